package table

import (
	"fmt"
	"slices"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/field"
)

func checkMatch[E any](c ph.Match[E]) error {
	sameBirths := func(a, b ph.Barcode) bool {
		return slices.EqualFunc(a, b, func(x, y ph.Bar) bool { return x.Birth == y.Birth })
	}
	for dim := range max(len(c.Interleavings), len(c.A.Features), len(c.B.Features)) {
		v := c.Degree(dim)
		if err := checkShapes(v); err != nil {
			return fmt.Errorf("degree %d: %w", dim, err)
		}
		if v.Epsilon != c.Epsilon || !sameBirths(v.Forward.Domain(), c.A.Degree(dim)) || !sameBirths(v.Backward.Domain(), c.B.Degree(dim)) {
			return fmt.Errorf("the interleaving of degree %d is not between the bars of A and B at ε = %v", dim, c.Epsilon)
		}
	}
	return checkPair(c.A, c.B)
}

func fromMatch[E any](c ph.Match[E]) (Stream, error) {
	if err := checkMatch(c); err != nil {
		return Stream{}, err
	}
	matchings := make([]ph.Matching, len(c.Interleavings))
	forward, backward := make([]ph.Morphism[E], len(matchings)), make([]ph.Morphism[E], len(matchings))
	forwardTies, backwardTies := true, true
	for dim, v := range c.Interleavings {
		matchings[dim], forward[dim], backward[dim] = v.Matching(), v.Forward, v.Backward
		forwardTies, backwardTies = forwardTies && v.Forward.IsCanonical(), backwardTies && v.Backward.IsCanonical()
	}
	s, rows, err := matchingSheet("comparison", matchings, true)
	if err != nil {
		return Stream{}, err
	}
	s.negate(c.A.Negated)
	s.note("epsilon", string(appendFloat(nil, c.Epsilon, -1)))
	addSide(s, "_a", "forward", c.A, forward, func(row int) place { return place{rows[row].dim, rows[row].A} })
	addSide(s, "_b", "backward", c.B, backward, func(row int) place { return place{rows[row].dim, rows[row].B} })
	s.text("field", orDefault(c.A.Field).String())
	if !forwardTies || !backwardTies {
		s.addTies(forwardTies, backwardTies)
	}
	return s.doneMatching(), nil
}

// addSide adds the features of one side of a comparison, and the morphisms that leave it.
func addSide[E any](s *sheet, suffix, direction string, h ph.Homology[E], out []ph.Morphism[E], at func(row int) place) {
	k, names := orDefault(h.Field), namesOf(h)
	feature := func(row int) featureRow[E] {
		if p := at(row); p.bar >= 0 {
			return featureRow[E]{&h.Features[p.dim][p.bar], names, names}
		}
		return featureRow[E]{}
	}
	addFeatures(s, suffix, []*vertexNames{names}, feature)

	cutoff := func(row int) (ph.Cut, bool) {
		if p := at(row); p.bar >= 0 && out[p.dim].Domain()[p.bar].Death != feature(row).Bar.Death {
			return out[p.dim].Domain()[p.bar].Death, true
		}
		return ph.Cut{}, false
	}
	if s.some(func(row int) bool { _, ok := cutoff(row); return ok }) {
		s.end(cutoffEnd(suffix), true, cutoff)
	}

	columns := make([][][]ph.Entry[E], len(out))
	for dim, f := range out {
		columns[dim] = matrixColumns(f)
	}
	addImages(s, k, direction, "_bars", func(row int) []ph.Entry[E] {
		if p := at(row); p.bar >= 0 {
			return columns[p.dim][p.bar]
		}
		return nil
	})
	addChains(s, k, suffix, []*vertexNames{names}, feature)
	addNesting(s, suffix, func(row int) (place, int) { return at(row), 0 }, h)
	describe(s, suffix, h, names)
}

func readMatch[E any](s *source, k field.Field[E]) (c ph.Match[E]) {
	a, b := s.sides()
	s.required("bar_a")
	s.required("bar_b")
	forward, backward := readImages(s, k, "forward", "_bars", a, b.find), readImages(s, k, "backward", "_bars", b, a.find)
	c.Epsilon = s.delay("epsilon")
	barsA, barsB, interleaving := s.cutOff(a, "_a"), s.cutOff(b, "_b"), interleavings(s, k, c.Epsilon, true)
	for dim := range s.degrees {
		c.Interleavings = append(c.Interleavings, interleaving(barsA[dim], barsB[dim], forward[dim], backward[dim]))
	}
	c.A, c.B = readFeatures(s, k, a, "_a", "_a"), readFeatures(s, k, b, "_b", "_b")
	return c
}
