package ph

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/barmap/barmap/internal/resource/memory"
	"github.com/barmap/barmap/internal/words"
	"github.com/barmap/barmap/pkg/ph/field"
)

// Progress is told how far a long call has come: done steps of total in the
// named stage. Calls never overlap, but may come from any goroutine.
type Progress func(stage string, done, total int)

// ErrMemory is wrapped by the error of a job that is refused for its size.
var ErrMemory = memory.ErrNotEnough

// A Cell names one generator of a chain complex. [CellKind] says how.
type Cell []int

// CellKind says what the numbers of a [Cell] mean.
type CellKind uint8

const (
	// Simplices are lists of vertices, ascending. That order is their orientation.
	Simplices CellKind = iota
	// Cubes belong to an image. A birth or death cell is a pixel, given by its
	// index along each axis. A cell of a chain is given by twice the
	// coordinates of its centre, where pixel p has its centre at p.
	Cubes
	// Generators hold one number: a position in the chain module of their degree.
	Generators
)

// A Term is a cell with its coefficient.
type Term[E any] struct {
	Cell  Cell
	Coeff E
}

// A Chain is a linear combination of cells of one dimension, or a cochain
// given by its nonzero values.
type Chain[E any] []Term[E]

// A Feature is a bar together with what makes it in the data.
type Feature[E any] struct {
	Bar Bar
	// BirthCell creates the class, and DeathCell ends it. DeathCell is nil
	// if the class never dies.
	BirthCell, DeathCell Cell
	// Cycle exists from the bar's birth and becomes a boundary at its death.
	// It may be nil unless cycles were asked for.
	Cycle Chain[E]
	// Cocycle is a cocycle until the bar's death, and is not zero on Cycle.
	// It is nil unless cocycles were asked for.
	Cocycle Chain[E]
}

// Homology is the persistent homology of one data set.
type Homology[E any] struct {
	Field field.Field[E]
	// Features[k] holds the nonempty bars of degree k, by birth and then by
	// death. Their positions index the rows and columns of every morphism
	// into or out of this homology.
	Features [][]Feature[E]
	// Within[k][i] is the feature that feature i of degree k is nested in, or -1:
	// the component that it merges into, or the hole that it is cut off from.
	// It comes with maps and with bodies, and is otherwise nil.
	Within [][]int
	// Bodies[k][i] is the body of feature i of degree k. It is nil unless bodies were asked for.
	Bodies [][]Body
	Cells  CellKind
	// Labels[v] names vertex v, and Rows[v] is its 0-based row in the table
	// that it came from. Either may be nil; see [Homology.Label] and [Homology.Row].
	Labels []string
	Rows   []int
	// Shape is the size of an image along each axis, and nil for other data.
	Shape []int
	// Negated says that the bars are on the scale of the negated data, as
	// for superlevel sets. Tables and figures show the data's own values.
	Negated bool
}

// MaxDim returns the highest degree that was computed.
func (h Homology[E]) MaxDim() int { return len(h.Features) - 1 }

// Degree returns the barcode in degree k, which is empty if k was not computed.
func (h Homology[E]) Degree(k int) Barcode {
	if k < 0 || k >= len(h.Features) {
		return nil
	}
	bars := memory.Large[Bar](len(h.Features[k]))
	for i := range bars {
		bars[i] = h.Features[k][i].Bar
	}
	return bars
}

// Row returns the row that vertex v came from.
func (h Homology[E]) Row(v int) int {
	if v >= 0 && v < len(h.Rows) {
		return h.Rows[v]
	}
	return v
}

// Label returns the name of vertex v, or its row if it has none.
func (h Homology[E]) Label(v int) string {
	if v >= 0 && v < len(h.Labels) {
		return h.Labels[v]
	}
	return strconv.Itoa(h.Row(v))
}

// String gives a line for each degree.
func (h Homology[E]) String() string {
	return byDegree(fmt.Sprintf("persistent homology over %v", h.Field), len(h.Features), func(k int) string {
		longest := -1
		for i, f := range h.Features[k] {
			if longest < 0 || f.Bar.Length() > h.Features[k][longest].Bar.Length() {
				longest = i
			}
		}
		if longest < 0 {
			return "no bars"
		}
		return fmt.Sprintf("%s, the longest %v", words.Count(len(h.Features[k]), "bar"), h.Features[k][longest].Bar)
	})
}

// An InducedMap is what a map of data sets does to their persistent homology.
type InducedMap[E any] struct {
	// Domain and Codomain are each on their own scale.
	Domain, Codomain Homology[E]
	// Shift is the delay that the map needs: what exists at t in the domain
	// has its image at t+Shift in the codomain.
	Shift float64
	// Morphisms[k] goes from Domain.Degree(k) to Codomain.Degree(k).Shift(-Shift),
	// so all of it is on the domain's scale.
	Morphisms []Morphism[E]
	// FatesA and FatesB hold what [InducedMap.Fates] returns, by degree. They are nil for a map without data.
	FatesA, FatesB [][]Fate

	parts []Parts[E] // by degree, after WithParts
}

// Degree returns the morphism in degree k, which is between empty barcodes if
// k was not computed.
func (m InducedMap[E]) Degree(k int) Morphism[E] {
	if k < 0 || k >= len(m.Morphisms) {
		return emptyMorphism(m.Domain.Field)
	}
	return m.Morphisms[k]
}

// String gives a line for each degree.
func (m InducedMap[E]) String() string {
	title := fmt.Sprintf("induced map over %v with shift %v", m.Domain.Field, m.Shift)
	return byDegree(title, len(m.Morphisms), func(k int) string {
		f := m.Morphisms[k]
		return fmt.Sprintf("%s to %s, with an image of %s",
			words.Count(len(f.Domain()), "bar"), words.Count(len(f.Codomain()), "bar"), words.Count(len(f.Pivots()), "bar"))
	})
}

// A Match is an interleaving of the persistent homology of two data sets.
// Its fields and methods are listed under [Comparison], the name that it was released with.
type Match[E any] = Comparison[E]

// Comparison is [Match].
//
// Deprecated: Use Match. The result of Compare is a [Registration].
type Comparison[E any] struct {
	A, B    Homology[E]
	Epsilon float64
	// Interleavings[k] is between the bars of A and B in degree k, in their
	// order. Under a threshold T it is between their restrictions to (-∞,T]:
	// a censored bar ends at T there, as nothing is known beyond.
	Interleavings []Interleaving[E]
}

// Degree returns the interleaving in degree k, which is between empty barcodes
// if k was not computed.
func (c Comparison[E]) Degree(k int) Interleaving[E] {
	if k < 0 || k >= len(c.Interleavings) {
		none := emptyMorphism(c.A.Field)
		return Interleaving[E]{Epsilon: c.Epsilon, Forward: none, Backward: none}
	}
	return c.Interleavings[k]
}

// Matching returns the matching in degree k that the pivots of the
// interleaving give. Its pairs index A.Features[k] and B.Features[k].
func (c Comparison[E]) Matching(k int) Matching { return c.Degree(k).Matching() }

// String gives a line for each degree.
func (c Comparison[E]) String() string {
	title := fmt.Sprintf("interleaving over %v at ε = %v", c.A.Field, c.Epsilon)
	return byDegree(title, len(c.Interleavings), func(k int) string {
		m := c.Matching(k)
		return fmt.Sprintf("%s and %s, %d matched", words.Count(len(m.A), "bar"), words.Count(len(m.B), "bar"), len(m.Pairs))
	})
}

func emptyMorphism[E any](k field.Field[E]) Morphism[E] {
	f, _ := NewMorphism(k, nil, nil, nil) // fails only without a field, and then f is the zero value
	return f
}

func byDegree(title string, degrees int, line func(k int) string) string {
	var s strings.Builder
	s.WriteString(title)
	for k := range degrees {
		fmt.Fprintf(&s, "\n  H%d: %s", k, line(k))
	}
	return s.String()
}
