package chain

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/field"
)

// A Simplex is a set of vertices, in any order, that exists from Birth on.
// Vertices are numbers from 0. In results they are listed in ascending order,
// which is the simplex's orientation.
type Simplex struct {
	Vertices []int
	Birth    float64
}

// Simplicial returns the chain complex of a filtered simplicial complex. Every
// face of a simplex must be listed too, and be born no later; [Closure] adds
// those that are missing. Cells are indexed in the order given.
func Simplicial[E any](k field.Field[E], simplices []Simplex) (Complex[E], error) {
	c := Complex[E]{k: k, simplices: new(simplexSet)}
	if _, err := c.build(nil); err != nil {
		return Complex[E]{}, err
	}
	births, err := c.simplices.addAll(simplices)
	if err != nil {
		return Complex[E]{}, err
	}
	cells := make([][]Generator[E], len(births))
	for n := range cells {
		cells[n] = make([]Generator[E], len(births[n]))
		for j, s := range c.simplices.byDim[n] {
			boundary, err := boundaryOf(k, c.simplices, s)
			if err != nil {
				return Complex[E]{}, err
			}
			cells[n][j] = Generator[E]{ph.Span(births[n][j], math.Inf(1)), boundary}
		}
	}
	return c.build(cells)
}

// Simplices returns the cells of a complex from [Simplicial], by degree and then
// by index. For any other complex it returns nil.
func (c Complex[E]) Simplices() []Simplex {
	if c.simplices == nil {
		return nil
	}
	var simplices []Simplex
	for n := range c.boundaries {
		for j, bar := range c.Chains(n) {
			simplices = append(simplices, Simplex{c.cell(n, j), bar.Birth.Value()})
		}
	}
	return simplices
}

// Closure returns the simplices, by dimension, with all their faces. A face that
// was not listed is born with the first simplex that has it.
func Closure(simplices []Simplex) ([]Simplex, error) {
	var set simplexSet
	births, err := set.addAll(simplices)
	if err != nil {
		return nil, err
	}
	listed := make([]int, len(births))
	for n := range listed {
		listed[n] = len(births[n])
	}
	if top := len(births) - 1; top >= maxVertices {
		return nil, fmt.Errorf("simplex %v has too many faces to list; the limit is %d vertices, so list its small faces instead", set.byDim[top][0], maxVertices)
	}
	for n := len(births) - 1; n > 0; n-- {
		for j, s := range set.byDim[n] {
			for omit := range s {
				if i, isNew := set.add(facet(s, omit)); isNew {
					births[n-1] = append(births[n-1], births[n][j])
				} else if i >= listed[n-1] {
					births[n-1][i] = min(births[n-1][i], births[n][j])
				}
			}
		}
	}
	var closed []Simplex
	for n := range births {
		for j, s := range set.byDim[n] {
			closed = append(closed, Simplex{s, births[n][j]})
		}
	}
	return closed, nil
}

// maxVertices bounds the simplices whose faces Closure lists, at a million each.
const maxVertices = 20

// LowerStar returns the sublevel filtration of a function on vertices: vertex v
// is born at values[v], and every other simplex with its last vertex. It has all
// the vertices, and the given simplices with their faces.
func LowerStar[E any](k field.Field[E], values []float64, simplices [][]int) (Complex[E], error) {
	all := make([][]int, len(values), len(values)+len(simplices))
	for v, value := range values {
		if all[v] = []int{v}; math.IsNaN(value) {
			return Complex[E]{}, fmt.Errorf("the value of vertex %d is not a number", v)
		}
	}
	closed, err := span(append(all, simplices...))
	if err != nil {
		return Complex[E]{}, err
	}
	for j, s := range closed {
		closed[j].Birth = math.Inf(-1)
		for _, v := range s.Vertices {
			if v >= len(values) {
				return Complex[E]{}, fmt.Errorf("vertex %d has no value: there are only %d values", v, len(values))
			}
			closed[j].Birth = max(closed[j].Birth, values[v])
		}
	}
	return Simplicial(k, closed)
}

// span returns the simplices, which may repeat, and their faces, once each.
func span(simplices [][]int) ([]Simplex, error) {
	var seen simplexSet
	var distinct []Simplex
	for _, vertices := range simplices {
		s, err := orient(vertices)
		if err != nil {
			return nil, err
		}
		if _, isNew := seen.add(s); isNew {
			distinct = append(distinct, Simplex{Vertices: s})
		}
	}
	return Closure(distinct)
}

// A simplexSet numbers simplices, whose vertices ascend, within each dimension.
type simplexSet struct {
	byDim [][]ph.Cell
	index map[string]int
}

func key(s ph.Cell) string {
	bytes := make([]byte, 0, 32)
	for _, v := range s {
		bytes = binary.AppendUvarint(bytes, uint64(v))
	}
	return string(bytes)
}

func (set *simplexSet) find(s ph.Cell) (int, bool) {
	j, ok := set.index[key(s)]
	return j, ok
}

func (set *simplexSet) add(s ph.Cell) (j int, isNew bool) {
	if j, ok := set.find(s); ok {
		return j, false
	}
	if set.index == nil {
		set.index = map[string]int{}
	}
	for len(set.byDim) < len(s) {
		set.byDim = append(set.byDim, nil)
	}
	n := len(s) - 1
	j = len(set.byDim[n])
	set.index[key(s)], set.byDim[n] = j, append(set.byDim[n], s)
	return j, true
}

// addAll fills an empty set, and returns the births in its numbering.
func (set *simplexSet) addAll(simplices []Simplex) (births [][]float64, err error) {
	for _, given := range simplices {
		s, err := orient(given.Vertices)
		if err != nil {
			return nil, err
		}
		if math.IsNaN(given.Birth) {
			return nil, fmt.Errorf("the birth of simplex %v is not a number", s)
		}
		if _, isNew := set.add(s); !isNew {
			return nil, fmt.Errorf("simplex %v is listed twice; keep its earlier birth", s)
		}
		for len(births) < len(s) {
			births = append(births, nil)
		}
		births[len(s)-1] = append(births[len(s)-1], given.Birth)
	}
	return births, nil
}

// dim returns the simplices of dimension n.
func (set *simplexSet) dim(n int) []ph.Cell {
	if n < 0 || n >= len(set.byDim) {
		return nil
	}
	return set.byDim[n]
}

// orient checks the vertices of a simplex, and returns them in ascending order.
func orient(vertices []int) (ph.Cell, error) {
	s := slices.Compact(slices.Sorted(slices.Values(vertices)))
	if len(s) == 0 || s[0] < 0 || len(s) < len(vertices) {
		return nil, fmt.Errorf("%v is not a simplex; give one or more different vertices, numbered from 0", vertices)
	}
	return s, nil
}

func facet(s ph.Cell, omit int) ph.Cell { return slices.Concat(s[:omit], s[omit+1:]) }

// boundaryOf returns the alternating sum of the facets of s.
func boundaryOf[E any](k field.Field[E], set *simplexSet, s ph.Cell) ([]Face[E], error) {
	if len(s) == 1 {
		return nil, nil
	}
	faces := make([]Face[E], len(s))
	for omit := range s {
		i, ok := set.find(facet(s, omit))
		if !ok {
			return nil, fmt.Errorf("simplex %v has the face %v, which is not listed; add it, or use Closure", s, facet(s, omit))
		}
		faces[omit] = Face[E]{i, k.FromInt(1 - 2*(omit%2))}
	}
	return faces, nil
}

// pushForward returns the matrix, in dimension n, of the simplicial map that
// sends vertex v to vertexMap[v], or to v if vertexMap is nil. A simplex whose
// vertices merge goes to zero.
func pushForward[E any](k field.Field[E], from, to *simplexSet, vertexMap []int, n int) (ph.Matrix[E], error) {
	var entries []ph.Entry[E]
	for j, s := range from.dim(n) {
		image, sign := slices.Clone(s), 1
		for a, v := range s {
			if vertexMap != nil {
				if v >= len(vertexMap) || vertexMap[v] < 0 {
					return ph.Matrix[E]{}, fmt.Errorf("the vertex map, of length %d, gives vertex %d no image", len(vertexMap), v)
				}
				image[a] = vertexMap[v]
			}
			for b := a; b > 0 && image[b] < image[b-1]; b-- {
				image[b], image[b-1], sign = image[b-1], image[b], -sign
			}
		}
		if image = slices.Compact(image); len(image) < len(s) {
			continue
		}
		i, ok := to.find(image)
		if !ok {
			return ph.Matrix[E]{}, fmt.Errorf("the map is not simplicial: it sends simplex %v to %v, which is not in the target", s, image)
		}
		entries = append(entries, ph.Entry[E]{Row: i, Col: j, Value: k.FromInt(sign)})
	}
	return ph.NewMatrix(k, len(to.dim(n)), len(from.dim(n)), entries)
}
