package sparse

import (
	"context"
	"slices"

	"github.com/barmap/barmap/pkg/ph/field"
)

// Options adapts Reduce. The zero value reduces every column just far enough
// to find its pivot.
type Options[E any] struct {
	// Carried is the number of rows, at the bottom, that hold no pivots and
	// only follow the column operations. An identity matrix there becomes T.
	Carried int
	// Expires, if not nil, gives for each row the first column from which
	// on its entries do not matter. They are dropped as they appear.
	Expires []int32
	// Passive, if not nil, marks columns that are reduced but never added to
	// others.
	Passive []bool
	// Exhaustive also clears the entries after a column's pivot that lie in
	// the row of an earlier pivot.
	Exhaustive bool
	// Added, if not nil, is told of every operation: c times the reduced
	// column src was added to column dst.
	Added func(c E, src, dst int)
}

// Reduce adds multiples of earlier columns to later ones until the first
// entries of the columns, their pivots, lie in different rows. It stops early
// only if ctx ends.
func Reduce[E any](ctx context.Context, k field.Field[E], m Matrix[E], opts Options[E]) (Matrix[E], error) {
	r := reducer[E]{
		Options: opts,
		out:     New[E](m.Rows, m.Cols(), m.Size()),
		work:    newAccumulator(k, m.Rows),
		owner:   make([]int32, m.Rows-opts.Carried),
	}
	for j := range m.Cols() {
		if j%256 == 0 && ctx.Err() != nil {
			return Matrix[E]{}, ctx.Err()
		}
		r.reduce(j, r.live(j, m.Col(j)))
		r.out.endSorted()
		if col := r.out.Col(j); len(col) > 0 && int(col[0].Row) < len(r.owner) && r.active(j) {
			r.owner[col[0].Row] = int32(j + 1)
		}
	}
	return r.out, nil
}

type reducer[E any] struct {
	Options[E]
	out  Matrix[E]
	work *accumulator[E]
	// owner says what clears each row: nothing (0), column j of out (j+1),
	// or shortcuts[n] (-n-1).
	owner     []int32
	shortcuts [][]Term[E]
	// Scratch space for live and for shorten.
	alive, current []Term[E]
}

func (r *reducer[E]) active(j int) bool { return r.Passive == nil || !r.Passive[j] }

// live returns the entries of col that still matter in column j. The result
// lasts until the next call.
func (r *reducer[E]) live(j int, col []Term[E]) []Term[E] {
	if r.Expires == nil {
		return col
	}
	r.alive = r.alive[:0]
	for _, e := range col {
		if int(r.Expires[e.Row]) > j {
			r.alive = append(r.alive, e)
		}
	}
	return r.alive
}

// clearer returns the column that clears the row, or nil.
func (r *reducer[E]) clearer(row int32) []Term[E] {
	switch {
	case int(row) >= len(r.owner) || r.owner[row] == 0:
		return nil
	case r.owner[row] > 0:
		return r.out.Col(int(r.owner[row] - 1))
	}
	return r.shortcuts[-r.owner[row]-1]
}

// reduce appends the reduced form of col, which is column j, to the output.
func (r *reducer[E]) reduce(j int, col []Term[E]) {
	if len(col) == 0 || !r.Exhaustive && r.clearer(col[0].Row) == nil {
		r.out.terms = append(r.out.terms, col...)
		return
	}
	mayShorten := r.active(j) && !r.Exhaustive && r.Added == nil
	r.work.add(r.work.one, col)
	for r.work.size > 0 {
		e := r.work.first()
		other := r.clearer(e.Row)
		if other == nil {
			if !r.Exhaustive {
				break
			}
			r.work.flip(e.Row)
			r.out.terms = append(r.out.terms, e)
			continue
		}
		c := r.work.cancel(e.Value, other[0].Value)
		if r.Added != nil {
			r.Added(c, int(r.owner[e.Row]-1), j)
		}
		other = r.live(j, other)
		if mayShorten && r.work.size <= len(other) {
			r.shorten(c, other)
		} else {
			r.work.add(c, other)
		}
	}
	r.out.terms = r.work.drain(r.out.terms)
}

// shorten adds c times other to the working column, which has the same pivot
// and is no longer. Either could clear that row in later columns, so it keeps
// the better one for the purpose: the shorter, or else the one whose next entry
// lies further on. On the matrix of a graph this is the path splicing of Rem's
// union-find, without which a star costs quadratic time.
func (r *reducer[E]) shorten(c E, other []Term[E]) {
	r.current = r.work.drain(r.current[:0])
	r.work.add(r.work.one, r.current)
	r.work.add(c, other)
	if len(r.current) == len(other) && (len(other) == 1 || r.current[1].Row <= other[1].Row) {
		return
	}
	if owner := &r.owner[other[0].Row]; *owner > 0 {
		r.shortcuts = append(r.shortcuts, slices.Clone(r.current))
		*owner = int32(-len(r.shortcuts))
	} else {
		r.shortcuts[-*owner-1] = append(r.shortcuts[-*owner-1][:0], r.current...)
	}
}

// Stack returns a above b. They have the same number of columns.
func Stack[E any](a, b Matrix[E]) Matrix[E] {
	out := New[E](a.Rows+b.Rows, a.Cols(), a.Size()+b.Size())
	for j := range a.Cols() {
		out.terms = append(out.terms, a.Col(j)...)
		for _, e := range b.Col(j) {
			out.Push(a.Rows+int(e.Row), e.Value)
		}
		out.endSorted()
	}
	return out
}

// Split undoes Stack: it returns the first rows of m, and the others.
func (m Matrix[E]) Split(rows int) (top, bottom Matrix[E]) {
	above := 0
	for _, e := range m.terms {
		if int(e.Row) < rows {
			above++
		}
	}
	top, bottom = New[E](rows, m.Cols(), above), New[E](m.Rows-rows, m.Cols(), m.Size()-above)
	for j := range m.Cols() {
		for _, e := range m.Col(j) {
			if int(e.Row) < rows {
				top.terms = append(top.terms, e)
			} else {
				bottom.Push(int(e.Row)-rows, e.Value)
			}
		}
		top.endSorted()
		bottom.endSorted()
	}
	return top, bottom
}

// Beside returns the columns of a, then those of b. They have the same number
// of rows.
func Beside[E any](a, b Matrix[E]) Matrix[E] {
	out := Matrix[E]{Rows: a.Rows, ends: slices.Concat(a.ends, b.ends), terms: slices.Concat(a.terms, b.terms)}
	for j := a.Cols(); j < out.Cols(); j++ {
		out.ends[j] += a.Size()
	}
	return out
}
