package chain

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/barmap/barmap/internal/partner"
	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/ph/internal/body"
	"github.com/barmap/barmap/pkg/ph/internal/sparse"
)

// Compare says which feature of a is which of b, for two filtrations of one
// complex: they have the same cells in the same order, and differ only in their
// births. Both map into the filtration in which each cell has the earlier of its
// two births. The features come with their cycles.
func Compare[E any](ctx context.Context, a, b Complex[E], opts Options) (ph.Registration[E], error) {
	z, err := earliest(a, b)
	if err != nil {
		return ph.Registration[E]{}, err
	}
	opts.Cycles = true
	common, err := withBases(ctx, z, opts, "common")
	if err != nil {
		return ph.Registration[E]{}, err
	}
	var into [2]ph.InducedMap[E]
	for i, c := range []Complex[E]{a, b} {
		side, err := withBases(ctx, c, opts, "AB"[i:i+1])
		if err == nil {
			into[i], err = induce(side, common, 0, func(_ int, chains sparse.Matrix[E]) sparse.Matrix[E] { return chains })
		}
		if err != nil {
			return ph.Registration[E]{}, err
		}
	}
	sides := [2]*body.Surface{surface(a, into[0].Domain), surface(b, into[1].Domain)}
	if sides[0] == nil || sides[1] == nil {
		return ph.RegisterOn(ctx, into[0], into[1], partner.Ground{})
	}
	return ph.RegisterOn(ctx, into[0], into[1], body.Surfaces(body.Work{Ctx: ctx}, sides))
}

// surface returns a complex as a function on its vertices, or nil unless it is simplicial, its
// vertices count from 0, and each edge enters with the later of its ends.
func surface[E any](c Complex[E], h ph.Homology[E]) *body.Surface {
	cells := append(c.Generators(), nil, nil)
	f := &body.Surface{Homology: ph.Homology[field.Residue]{Within: h.Within, Features: make([][]ph.Feature[field.Residue], len(h.Features))}}
	for v, g := range cells[0] {
		if f.Values = append(f.Values, g.Bar.Birth.Value()); c.simplices == nil || c.cell(0, v)[0] != v || g.Bar.Birth.IsInf() {
			return nil
		}
	}
	for e, g := range cells[1] {
		if ends := c.cell(1, e); g.Bar.Birth.Value() != max(f.Values[ends[0]], f.Values[ends[1]]) {
			return nil
		}
	}
	for n, features := range h.Features {
		for _, x := range features {
			f.Homology.Features[n] = append(f.Homology.Features[n], ph.Feature[field.Residue]{Bar: x.Bar, BirthCell: x.BirthCell, DeathCell: x.DeathCell})
		}
	}
	f.Edges = func(visit func(u, v int32)) {
		for e := range cells[1] {
			visit(int32(c.cell(1, e)[0]), int32(c.cell(1, e)[1]))
		}
	}
	f.Lining = func(n, bar int) []int32 { return body.VerticesOf(h.Features[n][bar].Cycle) }
	return f
}

// earliest returns the complex of a and b, with the earlier birth of each cell.
func earliest[E any](a, b Complex[E]) (Complex[E], error) {
	k := a.Field()
	if l := b.Field(); k == nil || l == nil || k.Characteristic() != l.Characteristic() {
		return Complex[E]{}, fmt.Errorf("the fields of the complexes differ: %v and %v; build both over one field", k, l)
	}
	if !a.filtered() || !b.filtered() {
		return Complex[E]{}, errors.New("complexes whose cells die cannot be compared; give a chain map to Map instead")
	}
	const advice = "build both from the same cells, in the same order"
	cells, others := a.Generators(), b.Generators()
	if !slices.EqualFunc(cells, others, func(x, y []Generator[E]) bool { return len(x) == len(y) }) {
		return Complex[E]{}, fmt.Errorf("the first is a %v, and the second a %v; %s", a, b, advice)
	}
	sameFace := func(x, y Face[E]) bool { return x.Index == y.Index && k.Equal(x.Coeff, y.Coeff) }
	for n := range cells {
		for j, other := range others[n] {
			if !slices.Equal(a.cell(n, j), b.cell(n, j)) || !slices.EqualFunc(cells[n][j].Boundary, other.Boundary, sameFace) {
				return Complex[E]{}, fmt.Errorf("%s of A is not %s of B; %s", a.name(n, j), b.name(n, j), advice)
			}
			if other.Bar.Birth.Compare(cells[n][j].Bar.Birth) < 0 {
				cells[n][j].Bar = other.Bar
			}
		}
	}
	return Complex[E]{k: k, simplices: a.simplices}.build(cells)
}
