package ph

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/barmap/barmap/internal/words"
	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/ph/internal/sparse"
)

// A Morphism is a map between persistence modules, as a matrix with a column
// for each bar of the domain and a row for each bar of the codomain (Moy,
// Theorem 3.2). The zero value maps the empty barcode to itself.
type Morphism[E any] struct {
	domain, codomain Barcode
	x                Matrix[E] // holds free entries only
	canonical        bool
}

// NewMorphism returns the morphism with the given entries, in any order, and
// zeros elsewhere. Trivial entries are dropped. A nonzero value in a forced
// entry is an error, and so is a position given twice.
func NewMorphism[E any](k field.Field[E], domain, codomain Barcode, entries []Entry[E]) (Morphism[E], error) {
	x, err := NewMatrix(k, len(codomain), len(domain), entries)
	if err != nil {
		return Morphism[E]{}, err
	}
	return represent(domain.clone(), codomain.clone(), x)
}

// FromRows is [NewMorphism] for a matrix that is written out in integers, with
// a row for each bar of the codomain.
func FromRows[E any](k field.Field[E], domain, codomain Barcode, rows [][]int) (Morphism[E], error) {
	if len(rows) != len(codomain) {
		return Morphism[E]{}, fmt.Errorf("the matrix has %s, but the codomain has %s; give one row for each", words.Count(len(rows), "row"), words.Count(len(codomain), "bar"))
	}
	x, err := matrixFromRows(k, rows, len(domain))
	if err != nil {
		return Morphism[E]{}, err
	}
	return represent(slices.Clone(domain), slices.Clone(codomain), x)
}

// represent checks that x, of the right shape, represents a morphism, and
// returns that. It keeps the barcodes.
func represent[E any](domain, codomain Barcode, x Matrix[E]) (Morphism[E], error) {
	if err := domain.Check(); err != nil {
		return Morphism[E]{}, fmt.Errorf("domain: %w", err)
	}
	if err := codomain.Check(); err != nil {
		return Morphism[E]{}, fmt.Errorf("codomain: %w", err)
	}
	trivial := false
	for j, from := range domain {
		for _, e := range x.m.Col(j) {
			to := codomain[e.Row]
			if KindOf(from, to) != Forced {
				trivial = trivial || !from.Birth.less(to.Death)
				continue
			}
			verb := "dies"
			if from.Birth.less(to.Birth) {
				verb = "is born"
			}
			return Morphism[E]{}, fmt.Errorf("entry (%d,%d) must be zero: %s %s after %s, so there is no map from %v to it",
				e.Row, j, to.exactString(), verb, from.exactString(), from)
		}
	}
	if !trivial {
		return Morphism[E]{domain, codomain, x, false}, nil
	}
	return Morphism[E]{x: x}.with(domain, codomain, x.m), nil
}

// with returns the morphism that m is known to represent, with the field and
// the tie-breaking of f.
func (f Morphism[E]) with(domain, codomain Barcode, m sparse.Matrix[E]) Morphism[E] {
	m = m.Filter(func(i, j int, _ E) bool { return domain[j].Birth.less(codomain[i].Death) })
	return Morphism[E]{domain, codomain, f.x.with(m), f.canonical}
}

// Identity returns the identity morphism of a barcode.
func Identity[E any](k field.Field[E], bc Barcode) (Morphism[E], error) { return ShiftMap(k, bc, 0) }

// ShiftMap returns the morphism from bc to bc.Shift(-e) that lets time pass by
// e, which is at least 0. Its matrix is the identity (Moy, section 2.5).
func ShiftMap[E any](k field.Field[E], bc Barcode, e float64) (Morphism[E], error) {
	if err := checkEpsilon(e); err != nil {
		return Morphism[E]{}, err
	}
	return diagonal(k, slices.Clone(bc), bc.Shift(-e))
}

// diagonal returns the morphism that the identity matrix represents.
func diagonal[E any](k field.Field[E], domain, codomain Barcode) (Morphism[E], error) {
	x, err := NewMatrix(k, len(codomain), len(domain), nil)
	if err != nil {
		return Morphism[E]{}, err
	}
	return represent(domain, codomain, x.with(sparse.Identity(k, len(domain))))
}

func checkEpsilon(e float64) error {
	if !(e >= 0) || math.IsInf(e, 1) {
		return fmt.Errorf("ε is %v; it must be finite and at least 0", e)
	}
	return nil
}

// Field returns the field of the entries.
func (f Morphism[E]) Field() field.Field[E] { return f.x.Field() }

// Domain returns the bars of the columns. They must not be changed.
func (f Morphism[E]) Domain() Barcode { return slices.Clip(f.domain) }

// Codomain returns the bars of the rows. They must not be changed.
func (f Morphism[E]) Codomain() Barcode { return slices.Clip(f.codomain) }

// Hom returns the space that f lies in, which knows the kinds of its entries.
func (f Morphism[E]) Hom() Hom { return Hom{f.Domain(), f.Codomain()} }

// Matrix returns the matrix of f, with zeros for its trivial entries.
func (f Morphism[E]) Matrix() Matrix[E] { return f.x }

// At returns the entry in row i and column j. It is zero unless it is free.
func (f Morphism[E]) At(i, j int) E { return f.x.At(i, j) }

// Entries returns the nonzero free entries, by column and then by row.
func (f Morphism[E]) Entries() []Entry[E] { return f.x.Entries() }

// IsZero reports whether f sends everything to zero.
func (f Morphism[E]) IsZero() bool { return f.x.m.Size() == 0 }

// Equal reports whether f and g are the same map: they have the same field and
// barcodes, and matrices that agree up to trivial entries.
func (f Morphism[E]) Equal(g Morphism[E]) bool {
	return f.domain.Equal(g.domain) && f.codomain.Equal(g.codomain) && f.x.Equal(g.x)
}

// Compose returns f∘g, which applies g first. Its matrix is the product of
// theirs. It is canonical if either is.
func (f Morphism[E]) Compose(g Morphism[E]) (Morphism[E], error) {
	if err := differ("the domain of f", f.domain, "the codomain of g", g.codomain); err != nil {
		return Morphism[E]{}, fmt.Errorf("cannot compose f∘g: %w", err)
	}
	product, err := f.x.Mul(g.x)
	if err != nil {
		return Morphism[E]{}, fmt.Errorf("cannot compose f∘g: %w", err)
	}
	f.canonical = f.canonical || g.canonical
	return f.with(g.domain, f.codomain, product.m), nil
}

// Add returns f+g, for morphisms between the same barcodes. It is canonical if
// either is.
func (f Morphism[E]) Add(g Morphism[E]) (Morphism[E], error) {
	k := f.Field()
	if err := cmp.Or(
		sameField(k, g.Field()),
		differ("the domain of f", f.domain, "that of g", g.domain),
		differ("the codomain of f", f.codomain, "that of g", g.codomain),
	); err != nil {
		return Morphism[E]{}, fmt.Errorf("cannot add f+g: %w", err)
	}
	f.canonical = f.canonical || g.canonical
	if !g.IsZero() {
		f.x.m = sparse.Combine(k, k.One(), f.x.m, k.One(), g.x.m)
	}
	return f, nil
}

// Times returns the scalar multiple cf.
func (f Morphism[E]) Times(c E) Morphism[E] {
	if !f.IsZero() {
		f.x.m = sparse.Combine(f.x.k, c, f.x.m, f.x.k.Zero(), f.x.m)
	}
	return f
}

// Apply returns the image under f of the element u at time t (Moy, equation
// 3.3). An element has a coordinate for each bar. Those of bars not yet born
// must be zero; those of dead bars are ignored in u, and zero in the result.
func (f Morphism[E]) Apply(t float64, u []E) ([]E, error) {
	if math.IsNaN(t) || math.IsInf(t, 0) {
		return nil, fmt.Errorf("the time is %v; it must be finite", t)
	}
	if len(u) != len(f.domain) {
		return nil, fmt.Errorf("the element has %s, but the domain has %s", words.Count(len(u), "coordinate"), words.Count(len(f.domain), "bar"))
	}
	k := f.x.k
	v := make([]E, len(f.codomain))
	for i := range v {
		v[i] = k.Zero()
	}
	for j, c := range u {
		if !k.IsZero(c) && Before(t).less(f.domain[j].Birth) {
			return nil, fmt.Errorf("coordinate %d must be zero: %v is not yet born at %v", j, f.domain[j], t)
		}
		for _, e := range f.x.m.Col(j) {
			if f.codomain[e.Row].Contains(t) {
				v[e.Row] = k.Add(v[e.Row], k.Mul(e.Value, c))
			}
		}
	}
	return v, nil
}

// Dual returns the dual morphism, from the dual of the codomain to the dual of
// the domain. Its matrix is the transpose (Moy, Lemma 4.4).
func (f Morphism[E]) Dual() Morphism[E] {
	return Morphism[E]{f.codomain.Dual(), f.domain.Dual(), f.x.Transpose(), f.canonical}
}

// Shift returns the same matrix with both barcodes shifted by e, which should
// be finite: if it is not, no bar keeps its meaning, and the result is zero.
func (f Morphism[E]) Shift(e float64) Morphism[E] {
	f.domain, f.codomain = f.domain.Shift(e), f.codomain.Shift(e)
	if math.IsNaN(e) || math.IsInf(e, 0) {
		f.x.m = sparse.Zero[E](len(f.codomain), len(f.domain))
	}
	return f
}

// DropEmpty returns f without the rows and columns of empty bars, which carry
// nothing (Moy, section 8).
func (f Morphism[E]) DropEmpty() Morphism[E] {
	return f.part(f.codomain.where(nonEmpty), f.domain.where(nonEmpty))
}

// part returns the morphism between some of the bars.
func (f Morphism[E]) part(rows, cols []int) Morphism[E] {
	return Morphism[E]{f.domain.pick(cols), f.codomain.pick(rows), f.x.with(f.x.m.Select(rows, cols)), f.canonical}
}

// String writes the matrix of a small morphism with the bars along its margins,
// a dot for a forced zero and ~ for a trivial entry. It sums a large one up.
func (f Morphism[E]) String() string {
	if !printable(len(f.codomain), len(f.domain)) {
		return fmt.Sprintf("morphism over %v from %s to %s, %d nonzero", f.Field(), words.Count(len(f.domain), "bar"), words.Count(len(f.codomain), "bar"), f.x.m.Size())
	}
	return f.Hom().table(".", func(i, j int) string { return f.x.k.Format(f.At(i, j)) })
}
