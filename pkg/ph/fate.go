package ph

import (
	"cmp"
	"context"
	"slices"

	"github.com/barmap/barmap/internal/partner"
	"github.com/barmap/barmap/internal/resource/memory"
	"github.com/barmap/barmap/pkg/ph/internal/sparse"
)

// A FateKind says what becomes of a feature on the way from A to B.
type FateKind uint8

// The kinds of fate. Partners have the same kind. In a split or a merge,
// one of the parts is the partner of the whole, and the others have none.
const (
	Stays    FateKind = iota // it has a partner of about its length
	Shrinks                  // the bar of B is the shorter
	Grows                    // the bar of B is the longer
	Splits                   // one feature of A is several of B
	Merges                   // several features of A are one of B
	Vanishes                 // a feature of A is none of B
	IsNew                    // a feature of B is none of A
)

var fateNames = [...]string{"stays", "shrinks", "grows", "splits", "merges", "vanishes", "new"}

// String returns the word that tables use.
func (k FateKind) String() string {
	if int(k) >= len(fateNames) {
		return "unknown"
	}
	return fateNames[k]
}

// A Fate is what becomes of one feature, or where it comes from.
type Fate struct {
	Kind FateKind
	// Partner is the index of the same feature on the other side, or -1.
	Partner int
	// A and B list the features of each side that take part in a split or a
	// merge, this one included, the longest first. A split has one of A and
	// several of B, and a merge the reverse. For other kinds they are nil.
	A, B []int
}

// Fates returns what becomes of each bar of the domain in degree k, and where
// each bar of the codomain comes from. Partners are read by the [Local] rule, as a
// comparison reads them. The shift is allowed for: it makes no feature shrink.
func (m InducedMap[E]) Fates(k int) (domain, codomain []Fate) {
	if f := m.Degree(k); k >= 0 && k < min(len(m.FatesA), len(m.FatesB)) && len(m.FatesA[k]) == len(f.domain) && len(m.FatesB[k]) == len(f.codomain) {
		return m.FatesA[k], m.FatesB[k]
	}
	f, same := m.cospan(k)
	_, fates, _ := newCospan(k, f, same, [3]Homology[E]{m.Domain, m.Codomain, m.Codomain}).read(context.Background(), partner.Ground{})
	return fates[0], fates[1]
}

// cospan returns the map in degree k, and the identity of its codomain.
func (m InducedMap[E]) cospan(k int) (f, same Morphism[E]) {
	f = m.Degree(k)
	return f, f.with(f.codomain, f.codomain, sparse.Identity(f.Field(), len(f.codomain)))
}

// FatesOn returns m with its fates, from the bodies that an engine has found. It is for the engines.
func FatesOn[E any](ctx context.Context, m InducedMap[E], ground partner.Ground) (InducedMap[E], error) {
	r := Registration[E]{A: m.Domain, B: m.Codomain, Common: m.Codomain}
	for k := range m.Morphisms {
		f, same := m.cospan(k)
		r.FromA, r.FromB = append(r.FromA, f), append(r.FromB, same)
	}
	ground.Moved = m.Shift != 0 && !ground.ByRows // It wears away the images of features that stay.
	r, err := r.read(ctx, Local, ground)
	if err != nil {
		return InducedMap[E]{}, err
	}
	m.FatesA, m.FatesB = r.FatesA, r.FatesB
	return m, nil
}

// steady is the least ratio of the lengths of two partners that stay.
const steady = 0.8

// fates returns the fate of each bar of A and of B.
func (c *cospan[E]) fates(answer partner.Answer) [2][]Fate {
	fates := [2][]Fate{memory.Filled(len(c.lengths[0]), Fate{Kind: Vanishes, Partner: -1}), memory.Filled(len(c.lengths[1]), Fate{Kind: IsNew, Partner: -1})}
	for _, p := range answer.Pairs {
		kind := Stays
		switch before, after := c.lengths[0][p.A], c.lengths[1][p.B]; {
		case c.maps[0].domain[p.A].Death.IsInf() && c.maps[1].domain[p.B].Death.IsInf():
		case after < steady*before:
			kind = Shrinks
		case before < steady*after:
			kind = Grows
		}
		fates[0][p.A], fates[1][p.B] = Fate{Kind: kind, Partner: p.B}, Fate{Kind: kind, Partner: p.A}
	}
	c.branch(answer.Wholes, fates)
	return fates
}

// branch turns into splits and merges the fates of the parts, and of the pairs that they are parts of.
// If both sides of a pair have parts, the side with the longest gives the pair its fate.
func (c *cospan[E]) branch(wholes [2][]int32, fates [2][]Fate) {
	longest := map[int]float64{} // by the pair's bar of A
	for s, kind := range [2]FateKind{Merges, Splits} {
		parts := map[int][]int{}
		for part, whole := range wholes[s] {
			if whole >= 0 {
				parts[int(whole)] = append(parts[int(whole)], part)
			}
		}
		longestFirst := func(i, j int) int { return cmp.Or(cmp.Compare(c.lengths[s][j], c.lengths[s][i]), i-j) }
		for whole, extra := range parts {
			var pair [2]int
			var group [2][]int
			pair[s], pair[1-s] = fates[1-s][whole].Partner, whole
			group[s], group[1-s] = append(slices.Clip(extra), pair[s]), []int{whole}
			slices.SortFunc(group[s], longestFirst)
			for _, i := range extra {
				fates[s][i] = Fate{kind, -1, group[0], group[1]}
			}
			if length := c.lengths[s][slices.MinFunc(extra, longestFirst)]; length > longest[pair[0]] {
				longest[pair[0]] = length
				fates[0][pair[0]], fates[1][pair[1]] = Fate{kind, pair[1], group[0], group[1]}, Fate{kind, pair[0], group[0], group[1]}
			}
		}
	}
}
