package ph

import (
	"fmt"
	"slices"

	"github.com/barmap/barmap/internal/resource/memory"
	"github.com/barmap/barmap/pkg/ph/internal/sparse"
)

// A Submodule is a part of a persistence module: an image or a kernel.
type Submodule[E any] struct {
	// Barcode has no empty bars, and is in order of birth.
	Barcode Barcode
	// Inclusion is the injective morphism from Barcode to the whole module.
	Inclusion Morphism[E]
	// Parents gives, for each bar, the bar of the whole module that it dies
	// with: the row of its pivot in Inclusion.
	Parents []int
}

// A Quotient is a persistence module with a part divided out: a cokernel or a
// coimage. It is the dual of a [Submodule].
type Quotient[E any] struct {
	// Barcode has no empty bars, and is in order of death, from the latest.
	Barcode Barcode
	// Projection is the surjective morphism from the whole module to Barcode.
	Projection Morphism[E]
	// Parents gives, for each bar, the bar of the whole module that it is
	// born with: the column of its pivot in Projection.
	Parents []int
}

// Image returns the part of the codomain that f reaches. Its nth bar runs from
// the birth of the column of f.Pivots()[n] to the death of that pivot's row, and
// is included by that column of XT (Moy, Theorem 9.2, second form). The map from
// the domain onto the image is f.Image().Factor(f).
func (f Morphism[E]) Image() Submodule[E] { return f.standardForm().reduce().image(f.codomain) }

// image is given the codomain in its first order.
func (r echelon[E]) image(whole Barcode) Submodule[E] {
	cols := r.pivotColumns()
	s := Submodule[E]{Barcode: memory.Room[Bar](len(cols)), Parents: memory.Room[int](len(cols))}
	for _, n := range cols {
		i := r.xt.Col(n)[0].Row
		s.Barcode = append(s.Barcode, Bar{r.domain[n].Birth, r.codomain[i].Death})
		s.Parents = append(s.Parents, r.rows[i])
	}
	s.Inclusion = Morphism[E]{s.Barcode.clone(), whole, r.x.with(r.xt.Move(len(r.rows), r.rows, cols)), r.canonical}
	return s
}

// Coimage returns the image as a quotient of the domain, projected onto by the
// pivot rows of SX (Moy, Theorem 9.2, first form). It has the bars of
// [Morphism.Image]. Its map into the codomain is f.Coimage().Factor(f).
func (f Morphism[E]) Coimage() Quotient[E] { return f.Dual().Image().dual(f.domain) }

// Kernel returns the part of the domain that f sends to zero. Column j of T is
// sent to zero once the row of its pivot has died, or from its birth if it has
// none, and the kernel is what those columns span (Moy, Theorem 9.3).
func (f Morphism[E]) Kernel() Submodule[E] { return f.standardForm().kernel(f.domain) }

// kernel is given the domain in its first order.
func (s standardForm[E]) kernel(whole Barcode) Submodule[E] {
	// Among bars that die together T is triangular by birth, so canonical ties
	// find it nearly reduced, where others could fill it in.
	rows := s.domain.byDeath(true)
	dying, expires := s.domain.permute(rows), memory.Large[int32](len(rows))
	for n, end := range expiries(dying, s.domain) {
		expires[rows[n]] = end
	}
	r := s.reduceWithT(expires, nil)
	generators, cols := r.generators()
	order := generators.byBirth(true)
	t := r.t.Select(rows, through(cols, order))
	span := Morphism[E]{generators.permute(order), dying, s.x.with(t), s.canonical}
	return standardForm[E]{span, through(s.cols, rows), order}.reduce().image(whole)
}

// generators returns the columns of T that are sent to zero before they are dead, each with a bar from then on.
func (r echelon[E]) generators() (bars Barcode, cols []int) {
	bars, cols = memory.Large[Bar](len(r.domain)), memory.Room[int](len(r.domain))
	for n := range bars {
		birth := r.domain[n].Birth
		if col := r.xt.Col(n); len(col) > 0 {
			birth = r.codomain[col[0].Row].Death
		}
		bars[n] = Bar{birth, infinity()}
	}
	for n, bar := range bars {
		if slices.ContainsFunc(r.t.Col(n), func(e sparse.Term[E]) bool { return bar.Birth.less(r.domain[e.Row].Death) }) {
			bars[len(cols)], cols = bar, append(cols, n)
		}
	}
	return bars[:len(cols)], cols
}

// Cokernel returns the quotient of the codomain by the image of f. It is the
// kernel of the dual map, dualised (Moy, Theorem 9.4).
func (f Morphism[E]) Cokernel() Quotient[E] { return f.standardForm().cokernel(f.codomain) }

// cokernel is given the codomain in its first order.
func (s standardForm[E]) cokernel(whole Barcode) Quotient[E] {
	return s.dual().kernel(nil).dual(whole)
}

// dual is given the dual of the whole module.
func (s Submodule[E]) dual(whole Barcode) Quotient[E] {
	bars := s.Barcode.Dual()
	return Quotient[E]{bars, Morphism[E]{whole, bars.clone(), s.Inclusion.x.Transpose(), s.Inclusion.canonical}, s.Parents}
}

// Factor returns g with its codomain narrowed to s: the morphism h for which
// s.Inclusion∘h is g (Moy, Theorem 9.5). It is an error if g reaches outside s;
// for the kernel of f, that is if f∘g is not zero.
func (s Submodule[E]) Factor(g Morphism[E]) (Morphism[E], error) {
	if err := differ("the codomain of the morphism", g.codomain, "the whole module", s.Inclusion.codomain); err != nil {
		return Morphism[E]{}, fmt.Errorf("cannot factor: %w", err)
	}
	h, stuck, err := s.Inclusion.solve(g)
	if stuck != nil {
		err = fmt.Errorf("column %d, %v, is sent outside the submodule: entry (%d,%d) is left over", stuck.Col, g.domain[stuck.Col], stuck.Row, stuck.Col)
	}
	if err != nil {
		return Morphism[E]{}, fmt.Errorf("cannot factor: %w", err)
	}
	return h, nil
}

// Factor returns the morphism that g induces on q: the h for which
// h∘q.Projection is g (Moy, Theorem 9.5). It is an error if g is not zero on the
// part that was divided out; for the cokernel of f, that is if g∘f is not zero.
func (q Quotient[E]) Factor(g Morphism[E]) (Morphism[E], error) {
	if err := differ("the domain of the morphism", g.domain, "the whole module", q.Projection.domain); err != nil {
		return Morphism[E]{}, fmt.Errorf("cannot factor: %w", err)
	}
	h, stuck, err := q.Projection.Dual().solve(g.Dual())
	if stuck != nil {
		err = fmt.Errorf("row %d, %v, is not zero on the part divided out: entry (%d,%d) is left over", stuck.Col, g.codomain[stuck.Col], stuck.Col, stuck.Row)
	}
	if err != nil {
		return Morphism[E]{}, fmt.Errorf("cannot factor: %w", err)
	}
	return h.Dual(), nil
}

// Representatives returns a morphism into the whole module whose column j is an
// element that projects to bar j of q at its birth. Such an element may outlive
// its bar, so the domain is q.Barcode with every death put off to +∞ (Moy,
// section 10.4).
func (q Quotient[E]) Representatives() (Morphism[E], error) {
	p := q.Projection
	immortal := p.codomain.each(func(b Bar) Bar { return Bar{b.Birth, infinity()} })
	h, stuck, err := p.solve(p.with(immortal, p.codomain, sparse.Identity(p.x.k, len(immortal))))
	if stuck != nil {
		return Morphism[E]{}, fmt.Errorf("the projection does not reach bar %d, %v", stuck.Col, p.codomain[stuck.Col])
	}
	return h, err
}

// solve returns an h for which f∘h is g, by reducing the columns of g against
// those of f that are born no later. If there is none, stuck is the first entry
// of g that cannot be cleared. Either f is injective, or no bar of the domain of
// g dies; otherwise the matrix found need not be a morphism.
func (f Morphism[E]) solve(g Morphism[E]) (h Morphism[E], stuck *Entry[E], err error) {
	k, n := f.Field(), len(f.domain)
	if err := sameField(k, g.Field()); err != nil {
		return h, nil, err
	}
	// With every death at +∞, the columns of f come first among equal births.
	// Canonical ties find the inclusion of a kernel already reduced.
	both := slices.Concat(f.domain, g.domain).each(func(b Bar) Bar { return Bar{b.Birth, infinity()} })
	joined := Morphism[E]{both, f.codomain, f.x.with(sparse.Beside(f.x.m, g.x.m)), true}
	s, passive := joined.standardForm(), make([]bool, len(both))
	for at, j := range s.cols {
		passive[at] = j >= n
	}
	r := s.reduceWithT(expiries(s.domain, s.domain), passive)
	for _, e := range r.pivots() {
		if e.Col >= n {
			return h, &Entry[E]{e.Row, e.Col - n, e.Value}, nil
		}
	}
	position := inverse(r.cols)
	if h, err = represent(g.domain, f.domain, f.x.with(r.t.Select(position[:n], position[n:]))); err != nil {
		return h, nil, err
	}
	if h.canonical = f.canonical || g.canonical; !h.IsZero() {
		h = h.Times(k.Neg(k.One()))
	}
	return h, nil, nil
}

// String lists the bars if they are few, and otherwise counts them.
func (s Submodule[E]) String() string { return s.Barcode.brief() }

// String lists the bars if they are few, and otherwise counts them.
func (q Quotient[E]) String() string { return q.Barcode.brief() }

func inverse(permutation []int) []int { return sparse.Positions(permutation, len(permutation)) }

// through returns the items of a list at some places.
func through(list, places []int) []int {
	items := memory.Large[int](len(places))
	for n, at := range places {
		items[n] = list[at]
	}
	return items
}
