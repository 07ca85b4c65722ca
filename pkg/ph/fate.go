package ph

import (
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
// each bar of the codomain comes from. Partners are read by the [Local] rule.
// The shift is allowed for: it makes no feature shrink.
func (m InducedMap[E]) Fates(k int) (domain, codomain []Fate) {
	f := m.Degree(k)
	same := f.with(f.codomain, f.codomain, sparse.Identity(f.Field(), len(f.codomain)))
	_, domain, codomain = newCospan(k, f, same, [3]Homology[E]{m.Domain, m.Codomain, m.Codomain}, Places{}).read(Local)
	return domain, codomain
}

// steady is the least ratio of the lengths of two partners that stay.
const steady = 0.8

// fates returns the fate of each bar of A and of B, but for splits and merges.
func (c *cospan[E]) fates(pairs []Partners) [2][]Fate {
	a := memory.Filled(len(c.maps[0].domain), Fate{Kind: Vanishes, Partner: -1})
	b := memory.Filled(len(c.maps[1].domain), Fate{Kind: IsNew, Partner: -1})
	for _, p := range pairs {
		kind := Stays
		switch before, after := c.length(c.maps[0].domain[p.A]), c.length(c.maps[1].domain[p.B]); {
		case endless(c.maps[0].domain[p.A], c.maps[1].domain[p.B]):
		case after < steady*before:
			kind = Shrinks
		case before < steady*after:
			kind = Grows
		}
		a[p.A], b[p.B] = Fate{Kind: kind, Partner: p.B}, Fate{Kind: kind, Partner: p.A}
	}
	return [2][]Fate{a, b}
}
