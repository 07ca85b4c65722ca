package ph

import (
	"context"
	"slices"

	"github.com/barmap/barmap/internal/resource/memory"
	"github.com/barmap/barmap/pkg/ph/internal/sparse"
)

// A standardForm is a morphism whose rows and columns have been put in standard
// order. rows and cols say where they stood before.
type standardForm[E any] struct {
	Morphism[E]
	rows, cols []int
}

func (f Morphism[E]) standardForm() standardForm[E] {
	rows, cols := f.StandardOrder()
	f.domain, f.codomain, f.x.m = f.domain.permute(cols), f.codomain.permute(rows), f.x.m.Select(rows, cols)
	return standardForm[E]{f, rows, cols}
}

// dual needs no sorting: the order of the rows is that of the columns of the dual.
func (s standardForm[E]) dual() standardForm[E] { return standardForm[E]{s.Dual(), s.cols, s.rows} }

// permute is pick for a permutation. It may return bc itself.
func (bc Barcode) permute(order []int) Barcode {
	if slices.IsSorted(order) {
		return bc
	}
	return bc.pick(order)
}

// expiries returns, for each row, the first column that is born after its
// death. From there on the row is trivial. Both are in standard order.
func expiries(rows, cols Barcode) []int32 {
	expires, end := memory.Large[int32](len(rows)), len(cols)
	for i := range rows {
		for end > 0 && !cols[end-1].Birth.less(rows[i].Death) {
			end--
		}
		expires[i] = int32(end)
	}
	return expires
}

// An echelon is a column reduction that does only what pivots, images and
// kernels need: it stops at each column's pivot, and drops trivial entries as
// they appear. Its matrices are in standard order.
type echelon[E any] struct {
	standardForm[E]
	xt, t sparse.Matrix[E]
}

// reduce leaves out T.
func (s standardForm[E]) reduce() echelon[E] {
	opts := sparse.Options[E]{Expires: expiries(s.codomain, s.domain)}
	xt, _ := sparse.Reduce(context.Background(), s.x.k, s.x.m, opts) // only a deadline or a size limit fails it
	return echelon[E]{standardForm: s, xt: xt}
}

// reduceWithT is given the expiries of the rows of T. Passive columns are not
// added to others, and have no row in T.
func (s standardForm[E]) reduceWithT(expires []int32, passive []bool) echelon[E] {
	expires = append(append(memory.Room[int32](len(s.rows)+len(s.cols)), expiries(s.codomain, s.domain)...), expires...)
	xt, t := reduceWithT(s.x, sparse.Options[E]{Expires: expires, Passive: passive})
	return echelon[E]{s, xt, t}
}

func reduceWithT[E any](x Matrix[E], opts sparse.Options[E]) (xt, t sparse.Matrix[E]) {
	xt, t, _ = sparse.ReduceWithT(context.Background(), x.k, x.m, opts) // only a deadline or a size limit fails it
	return xt, t
}

// pivotColumns returns the places, in standard order, of the columns with a pivot.
func (r echelon[E]) pivotColumns() []int {
	return slices.DeleteFunc(sparse.Range(len(r.cols)), func(n int) bool { return len(r.xt.Col(n)) == 0 })
}

func (r echelon[E]) pivots() []Entry[E] {
	cols := r.pivotColumns()
	pivots := memory.Room[Entry[E]](len(cols))
	for _, n := range cols {
		first := r.xt.Col(n)[0]
		pivots = append(pivots, Entry[E]{r.rows[first.Row], r.cols[n], first.Value})
	}
	return pivots
}
