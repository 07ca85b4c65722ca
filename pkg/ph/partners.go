package ph

import (
	"cmp"
	"math"
	"slices"

	"github.com/barmap/barmap/internal/resource/memory"
	"github.com/barmap/barmap/internal/resource/parallel"
	"github.com/barmap/barmap/pkg/ph/internal/sparse"
)

// A leniency holds the ratios of lengths in the Local rule, which docs/compare.md explains.
type leniency struct {
	sliver  float64 // a hole passes over a bar if it is this many times as long
	dwarfed float64 // and if another bar on offer is this many times as long
	faint   float64 // the most by which the lengths of partners differ
	outlast float64 // the most by which the shorter partner outlasts both images
	alike   float64 // bars near each other that overlap this much need no lasting image
}

// leniencyFor tells pictures from other data, since the minimum of two pictures
// wears away a sharp spot that has moved, and their noise is born late in every hole.
func leniencyFor(cells CellKind) leniency {
	if cells == Cubes {
		return leniency{sliver: 3, dwarfed: 3, faint: 10, outlast: 10, alike: steady}
	}
	return leniency{sliver: 8, dwarfed: math.Inf(1), faint: 20, outlast: 2.5, alike: math.Inf(1)}
}

// A cospan is two morphisms of one degree with one codomain: A → Z ← B.
type cospan[E any] struct {
	degree int
	maps   [2]Morphism[E]
	common Barcode
	// within holds the nesting of the bars of A, B and Z. Any may be nil.
	within [3][]int
	// features are those of A and B, if they have places: pixels, or vertices in places.
	features [2][]Feature[E]
	places   Places
	spots    [2][]spot
	leniency
	// end stands in for an infinite death where lengths are compared.
	end float64
}

// newCospan takes the homologies of A, B and Z, in that order.
func newCospan[E any](degree int, f, g Morphism[E], spaces [3]Homology[E], places Places) *cospan[E] {
	c := &cospan[E]{degree: degree, maps: [2]Morphism[E]{f, g}, common: f.codomain, leniency: leniencyFor(spaces[0].Cells), end: math.Inf(-1)}
	if a, b := spaces[0], spaces[1]; placed(places, a, degree) && degree <= min(a.MaxDim(), b.MaxDim()) &&
		len(a.Features[degree]) == len(f.domain) && len(b.Features[degree]) == len(g.domain) {
		c.features, c.places = [2][]Feature[E]{a.Features[degree], b.Features[degree]}, places
	}
	first := math.Inf(1)
	for s, bars := range []Barcode{f.domain, g.domain, c.common} {
		c.within[s] = spaces[s].nesting(degree, len(bars))
		for _, b := range bars {
			for _, end := range []Cut{b.Birth, b.Death} {
				if !end.IsInf() {
					first, c.end = min(first, end.value), max(c.end, end.value)
				}
			}
		}
	}
	if !(c.end > first) {
		c.end = math.Inf(1)
	}
	return c
}

// bothSides does some work for A and for B at once.
func bothSides(work func(s int)) { parallel.Do(func() { work(0) }, func() { work(1) }) }

// seen is the length of a bar as far as the data go.
func (c *cospan[E]) seen(b Bar) float64 { return min(b.Death.value, c.end) - b.Birth.value }

// length is that too, but infinite for a hole that is never filled.
func (c *cospan[E]) length(b Bar) float64 {
	if b.Death.IsInf() && c.degree > 0 {
		return math.Inf(1)
	}
	return c.seen(b)
}

// read returns the pairs of a rule, in the order of A, and the fate of each bar of A and of B.
func (c *cospan[E]) read(rule PairRule) (pairs []Partners, a, b []Fate) {
	claimed := c.byPlace
	if rule == ByPivots {
		claimed = c.byPivots
	}
	columns, paired := claimed()
	commonOf := memory.Filled(len(c.maps[0].domain), -1)
	for _, z := range paired {
		commonOf[columns[0][z]] = z
	}
	pairs = memory.Room[Partners](len(paired))
	for i, z := range commonOf {
		if z >= 0 {
			j := columns[1][z]
			pairs = append(pairs, Partners{i, j, z, affinity(c.maps[0].domain[i], c.maps[1].domain[j], c.common[z])})
		}
	}
	fates := c.fates(pairs)
	c.branch(pairs, columns, fates)
	return pairs, fates[0], fates[1]
}

// byPivots gives each common bar the column of its pivot on each side, or -1,
// and lists the common bars that have both.
func (c *cospan[E]) byPivots() (columns [2][]int, paired []int) {
	for s, f := range c.maps {
		columns[s] = memory.Filled(len(c.common), -1)
		for _, p := range f.Pivots() {
			columns[s][p.Row] = p.Col
			if s == 1 && columns[0][p.Row] >= 0 {
				paired = append(paired, p.Row)
			}
		}
	}
	return columns, paired
}

// byPlace gives each common bar the column in its place on each side, or -1,
// and lists the common bars whose two columns are partners.
//
// It is a row reduction with other orders than the standard ones. A cycle also
// surrounds the younger holes inside it, so a hole, from the last to die, takes
// the latest born column. A component also holds those that have merged into
// it, so a component, from the first to die, takes the earliest born. Where
// features have places, the pairs that lie near each other are given out first.
func (c *cospan[E]) byPlace() (columns [2][]int, paired []int) {
	rows, _ := c.maps[0].Canonical().StandardOrder()
	if c.degree == 0 {
		slices.Reverse(rows)
	}
	e := c.newElimination(rows)
	if len(c.features[0]) > 0 && len(c.features[1]) > 0 {
		c.pairNear(e)
	}
	offered := e.offers
	if c.degree == 0 {
		offered = e.mutualOffers // A component that forms no pair claims nothing.
	}
	for turn, z := range e.bars {
		if e.columns[0][rows[turn]] >= 0 { // It has a near pair.
			continue
		}
		offers, at, chosen := offered(turn), [2]int{}, [2]Bar{}
		for s, f := range c.maps {
			if at[s] = c.choose(s, offers[s], z); at[s] >= 0 {
				chosen[s] = f.domain[offers[s][at[s]].Row]
			}
		}
		if at[0] >= 0 && at[1] >= 0 && c.vouches(z, chosen[0], chosen[1]) {
			e.pair(turn, offers, at)
			continue
		}
		for s := range c.maps {
			if c.degree > 0 && at[s] >= 0 {
				e.claim(s, turn, offers[s], at[s])
			}
		}
	}
	return e.columns, e.paired
}

// vouches reports whether z is evidence that a and b are one feature. It is not
// if one is faint beside the other, or if z dies as soon as both have come in.
func (c *cospan[E]) vouches(z, a, b Bar) bool {
	if z.Death.IsInf() && endless(a, b) {
		return true
	}
	shorter, longer := min(c.length(a), c.length(b)), max(c.length(a), c.length(b))
	image := max(c.length(Bar{a.Birth, z.Death}), c.length(Bar{b.Birth, z.Death}))
	if c.degree == 0 && a.Birth == b.Birth {
		// Births cannot tell such components apart, and any speck at the first point of a cluster would claim it.
		shorter = longer
	}
	return longer <= c.faint*shorter && shorter <= c.outlast*image
}

// endless reports whether neither bar dies, so that their lengths say nothing.
func endless(a, b Bar) bool { return a.Death.IsInf() && b.Death.IsInf() }

// longest returns the length of the longest bar in a row of side s, or 0 if that dwarfs no other.
func (c *cospan[E]) longest(s int, row []sparse.Term[E]) (length float64) {
	if c.degree == 0 || len(row) < 2 || math.IsInf(c.dwarfed, 1) {
		return 0
	}
	for _, t := range row {
		length = max(length, c.seen(c.maps[s].domain[t.Row]))
	}
	return length
}

// passesOver reports whether a bar of some length is a sliver beside z, or beside the longest on offer.
func (c *cospan[E]) passesOver(z Bar, length, longest float64) bool {
	return c.dwarfed*length < longest || c.sliver*length < c.length(z)
}

// choose returns the entry of a row of side s whose bar is in the place of z, or -1.
func (c *cospan[E]) choose(s int, row []sparse.Term[E], z Bar) int {
	bars, best, longest := c.maps[s].domain, -1, c.longest(s, row)
	for at, t := range row {
		bar := bars[t.Row]
		if c.degree > 0 && c.passesOver(z, c.length(bar), longest) {
			continue
		}
		if best < 0 {
			best = at
			continue
		}
		other := bars[row[best].Row]
		order := cmp.Or(bar.Birth.Compare(other.Birth), bar.Death.Compare(other.Death))
		if c.degree > 0 {
			order = -order
		}
		if order < 0 {
			best = at
		}
	}
	return best
}

// affinity is the product of how well two bars agree with each other, and each
// with its image in z (Reani and Bobrowski).
func affinity(a, b, z Bar) float64 {
	return overlap(a, b) * (overlap(a, Bar{a.Birth, z.Death}) * overlap(b, Bar{b.Birth, z.Death}))
}

// overlap is the length of the intersection of two bars over that of their union.
func overlap(a, b Bar) float64 {
	both := min(a.Death.value, b.Death.value) - max(a.Birth.value, b.Birth.value)
	either := max(a.Death.value, b.Death.value) - min(a.Birth.value, b.Birth.value)
	switch {
	case both == either:
		return 1
	case both > 0:
		return both / either
	}
	return 0
}
