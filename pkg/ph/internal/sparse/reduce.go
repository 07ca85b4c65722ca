package sparse

import (
	"context"
	"errors"
	"slices"

	"github.com/barmap/barmap/internal/resource/memory"
	"github.com/barmap/barmap/pkg/ph/field"
)

// ErrTooLarge says that a reduction outgrew Options.MaxSize.
var ErrTooLarge = errors.New("the reduced matrix has too many entries")

// Options adapts Reduce. The zero value reduces every column just far enough
// to find its pivot.
type Options[E any] struct {
	// Expires, if not nil, gives for each row the first column from which
	// on its entries do not matter. They are dropped as they appear.
	Expires []int32
	// Passive, if not nil, marks columns that are reduced but never added to
	// others.
	Passive []bool
	// Exhaustive also clears the entries after a column's pivot that lie in
	// the row of an earlier pivot.
	Exhaustive bool
	// Direct clears each row with the reduced column that has its pivot there,
	// never with a shortcut, so that Reduce and ReduceWithT agree.
	// Exhaustive and Added imply it.
	Direct bool
	// MaxSize, if positive, is the most entries that the result may hold.
	MaxSize int
	// Added, if not nil, is told of every operation: c times the reduced
	// column src was added to column dst.
	Added func(c E, src, dst int)

	// withT carries an identity matrix below the rows. It holds no pivots, and
	// only follows the column operations.
	withT bool
}

// Reduce adds multiples of earlier columns to later ones until the first
// entries of the columns, their pivots, lie in different rows. It stops early
// only if ctx ends, or with ErrTooLarge.
func Reduce[E any](ctx context.Context, k field.Field[E], m Matrix[E], opts Options[E]) (Matrix[E], error) {
	if g, ok := k.(*guarded[E]); ok {
		return g.reduce(m, opts), nil
	}
	rows, size := m.Rows, m.Size()
	if opts.withT {
		rows, size = rows+m.Cols(), size+m.Cols()
	}
	if !slices.ContainsFunc(opts.Expires, func(end int32) bool { return int(end) < m.Cols() }) {
		opts.Expires = nil
	}
	r := reducer[E]{Options: opts, out: New[E](rows, m.Cols(), size), work: NewColumn(k, rows), clearers: memory.Large[clearer](m.Rows)}
	var stacked []Term[E]
	for j := range m.Cols() {
		if j%256 == 0 && ctx.Err() != nil {
			return Matrix[E]{}, ctx.Err()
		}
		col, start := m.Col(j), r.out.Size()
		if opts.withT && r.active(j) {
			stacked = append(append(stacked[:0], col...), Term[E]{int32(m.Rows + j), r.work.one})
			col = stacked
		}
		r.reduce(j, r.live(j, col))
		r.out.endSorted()
		if opts.MaxSize > 0 && r.out.Size() > opts.MaxSize {
			return Matrix[E]{}, ErrTooLarge
		}
		if col = r.out.terms[start:]; len(col) > 0 && int(col[0].Row) < m.Rows && r.active(j) {
			r.clearers[col[0].Row] = clearer{start, int32(len(col)), int32(j)}
		}
	}
	return r.out, nil
}

type reducer[E any] struct {
	Options[E]
	out       Matrix[E]
	work      *Column[E]
	clearers  []clearer // by row
	shortcuts []Term[E] // end to end
	// Scratch space for live and for shorten.
	alive, current []Term[E]
}

// A clearer says where the terms are that clear a row. If none do, its size is 0.
type clearer struct {
	start  int
	size   int32
	column int32 // of the output, or shortcut
}

const shortcut = -1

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

// clearer returns the column that clears the row. It is empty if there is none.
func (r *reducer[E]) clearer(row int32) []Term[E] {
	if int(row) >= len(r.clearers) {
		return nil
	}
	c := r.clearers[row]
	if c.column == shortcut {
		return r.shortcuts[c.start:][:c.size]
	}
	return r.out.terms[c.start:][:c.size]
}

// reduce appends the reduced form of col, which is column j, to the output.
func (r *reducer[E]) reduce(j int, col []Term[E]) {
	if len(col) == 0 || !r.Exhaustive && len(r.clearer(col[0].Row)) == 0 {
		r.out.terms = append(grow(r.out.terms, len(col)), col...)
		return
	}
	mayShorten := r.active(j) && !r.Direct && !r.Exhaustive && r.Added == nil
	r.work.add(r.work.one, col)
	for r.work.size > 0 {
		e := r.work.first()
		other := r.clearer(e.Row)
		if len(other) == 0 {
			if !r.Exhaustive {
				break
			}
			r.work.flip(e.Row)
			r.out.terms = append(r.out.terms, e)
			continue
		}
		c := r.work.cancel(e.Value, other[0].Value)
		if r.Added != nil {
			r.Added(c, int(r.clearers[e.Row].column), j)
		}
		other = r.live(j, other)
		if mayShorten && r.work.size <= len(other) {
			r.shorten(c, other)
		} else {
			r.work.add(c, other)
		}
	}
	r.out.terms = r.work.drain(grow(r.out.terms, r.work.size))
}

// grow makes room for n more terms. It doubles, where append would copy a long list many times.
func grow[E any](terms []Term[E], n int) []Term[E] {
	if len(terms)+n <= cap(terms) {
		return terms
	}
	return append(memory.Room[Term[E]](2*len(terms)+n), terms...)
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
	kept := &r.clearers[other[0].Row]
	if kept.size = int32(len(r.current)); kept.column == shortcut {
		copy(r.shortcuts[kept.start:], r.current)
	} else {
		kept.start, kept.column = len(r.shortcuts), shortcut
		r.shortcuts = append(grow(r.shortcuts, len(r.current)), r.current...)
	}
}

// ReduceWithT is Reduce that also returns the upper triangular T, with ones on
// its diagonal, for which the reduced matrix is mT. Passive columns have no row
// in T. If there is an Expires, it goes on with the rows of T.
func ReduceWithT[E any](ctx context.Context, k field.Field[E], m Matrix[E], opts Options[E]) (mt, t Matrix[E], err error) {
	opts.withT = true
	stacked, err := Reduce(ctx, k, m, opts)
	if err != nil {
		return mt, t, err
	}
	mt, t = stacked.split(m.Rows)
	return mt, t, nil
}

// Solve returns an x for which ax is y. If there is none, ok is false. It is
// quickest if the columns of a begin in different rows.
func Solve[E any](ctx context.Context, k field.Field[E], a, y Matrix[E], maxSize int) (x Matrix[E], ok bool, err error) {
	n := a.Cols()
	passive := slices.Concat(make([]bool, n), slices.Repeat([]bool{true}, y.Cols()))
	rest, t, err := ReduceWithT(ctx, k, Beside(a, y), Options[E]{Passive: passive, Direct: true, MaxSize: maxSize})
	if err != nil {
		return x, false, err
	}
	x = New[E](n, y.Cols(), 0)
	for j := range y.Cols() {
		if len(rest.Col(n+j)) > 0 {
			return Matrix[E]{}, false, nil
		}
		for _, e := range t.Col(n + j) {
			x.Push(int(e.Row), k.Neg(e.Value))
		}
		x.endSorted()
	}
	return x, true, nil
}
