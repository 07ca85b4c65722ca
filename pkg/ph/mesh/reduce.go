package mesh

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/ph/internal/sparse"
)

// A reducedBoundary is the boundary of a simplex, plus multiples of the reduced
// boundaries of earlier ones, such that none of those has its pivot.
type reducedBoundary struct {
	terms []term // from the pivot down
	added []term // those earlier simplices, if cycles are wanted
	outer int32  // the pivot of the first reduced boundary that took this one in, or none
}

// reduce pairs the simplices of dimension d with those of the next, by the
// standard reduction of the boundary matrix, with three savings.
//
//   - A simplex that a higher one has claimed would reduce to zero (clearing, of
//     Chen and Kerber), so the dimensions go downwards.
//   - A boundary whose pivot is free stays as it is, and is not stored.
//   - A negative simplex is never a pivot, so it is kept only for the sake of
//     cycles (compression, of Bauer, Kerber and Reininghaus).
func (a *analysis) reduce(d int) error {
	rows, columns := a.dims[d], a.dims[d+1]
	rows.reducedAt = nones(rows.Len())
	stage := fmt.Sprintf("degree %d", d)
	var inner []int32
	var terms, added []term
	for j := range int32(columns.Len()) {
		if err := a.Tick(stage, int(j), columns.Len()); err != nil {
			return err
		}
		if columns.killer[j] != none {
			continue
		}
		pivot := rows.find(columns.at(j)[:d+1])
		if rows.killer[pivot] == none {
			rows.killer[pivot], columns.negative[j] = j, true
			continue
		}

		inner, added = inner[:0], added[:0]
		work := a.column(d, a.withCycles)
		work.addBoundary(j, 1)
		top, ok := work.pop()
		for ; ok && rows.killer[top.simplex] != none; top, ok = work.pop() {
			if x := work.cancel(top); a.withCycles {
				added = append(added, term{rows.killer[top.simplex], x})
				inner = append(inner, rows.reducedAt[top.simplex])
			}
		}
		if !ok {
			continue
		}
		pivot, terms = top.simplex, terms[:0]
		for ; ok; top, ok = work.pop() {
			terms = append(terms, top)
		}
		if err := cmp.Or(a.take(112+8*(len(terms)+len(added))), a.Ctx.Err()); err != nil {
			return err
		}
		for _, at := range inner {
			if at != none && rows.reduced[at].outer == none {
				rows.reduced[at].outer = pivot
			}
		}
		rows.killer[pivot], rows.reducedAt[pivot], columns.negative[j] = j, int32(len(rows.reduced)), true
		both := slices.Concat(terms, added)
		rows.reduced = append(rows.reduced, reducedBoundary{both[:len(terms)], both[len(terms):], none})
	}
	return nil
}

// A column is a chain under reduction. It is empty again once all its terms are popped.
type column struct {
	*analysis
	d     int
	whole bool // keep negative simplices
	sum   *sparse.Column[field.Residue]
	facet []int32
}

// column returns the one column of dimension d, which must be empty.
func (a *analysis) column(d int, whole bool) *column {
	dim := a.dims[d]
	if dim.work == nil {
		dim.work = &column{analysis: a, d: d, sum: sparse.NewColumn(a.K, dim.Len()), facet: make([]int32, d+1)}
	}
	dim.work.whole = whole
	return dim.work
}

func (c *column) add(t term) {
	if c.whole || !c.dims[c.d].negative[t.simplex] {
		c.sum.Add(t.simplex, t.coeff)
	}
}

// pop removes the pivot, unless the chain is zero.
func (c *column) pop() (term, bool) {
	t, ok := c.sum.Pop()
	return term{t.Row, t.Value}, ok
}

// addBoundary adds x times the boundary of a simplex of the next dimension.
func (c *column) addBoundary(simplex int32, x field.Residue) { c.addFacets(simplex, c.d+2, x) }

// addFacets adds the first n terms of that boundary. Its last term is its pivot.
func (c *column) addFacets(simplex int32, n int, x field.Residue) {
	ranks := c.dims[c.d+1].at(simplex)
	for omit := range n {
		put(c.facet, ranks[:omit])
		put(c.facet[omit:], ranks[omit+1:])
		c.add(term{c.dims[c.d].find(c.facet), c.Signed(omit, x)})
	}
}

// cancel adds the multiple of the reduced boundary with the pivot top, which
// has been popped, that cancels top. It returns the factor.
func (c *column) cancel(top term) field.Residue {
	rows := c.dims[c.d]
	at := rows.reducedAt[top.simplex]
	if at == none {
		x := c.Signed(c.d, top.coeff)
		c.addFacets(rows.killer[top.simplex], c.d+1, x)
		return x
	}
	terms := rows.reduced[at].terms
	x := c.K.Mul(c.K.Neg(top.coeff), c.K.Inv(terms[0].coeff))
	for _, t := range terms[1:] {
		c.add(term{t.simplex, c.K.Mul(x, t.coeff)})
	}
	return x
}
