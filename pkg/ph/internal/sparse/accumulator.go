package sparse

import (
	"slices"

	"github.com/barmap/barmap/pkg/ph/field"
)

// An accumulator is the column being worked on. Adding a short column to a
// long one costs only the length of the short one. Over Z/2 the set of its rows
// is the whole column, and an addition flips them without any arithmetic.
type accumulator[E any] struct {
	bitTree
	k      field.Field[E]
	binary bool
	one    E
	values []E // valid for the rows in the set; unused over Z/2
}

func newAccumulator[E any](k field.Field[E], rows int) *accumulator[E] {
	a := &accumulator[E]{bitTree: newBitTree(rows), k: k}
	if rows > 0 {
		_, residues := any(k).(field.Prime)
		a.binary, a.one = residues && k.Characteristic() == 2, k.One()
	}
	if !a.binary {
		a.values = make([]E, rows)
	}
	return a
}

// add adds c times col, for a nonzero c.
func (a *accumulator[E]) add(c E, col []Term[E]) {
	if a.binary {
		for _, e := range col {
			a.flip(e.Row)
		}
		return
	}
	for _, e := range col {
		v := a.k.Mul(c, e.Value)
		if !a.has(e.Row) {
			a.flip(e.Row)
		} else if v = a.k.Add(v, a.values[e.Row]); a.k.IsZero(v) {
			a.flip(e.Row)
		}
		a.values[e.Row] = v
	}
}

// first returns the entry in the least row. The column must not be zero.
func (a *accumulator[E]) first() Term[E] {
	row := a.least()
	if a.binary {
		return Term[E]{row, a.one}
	}
	return Term[E]{row, a.values[row]}
}

// cancel returns the multiple of b that, added to x, gives zero.
func (a *accumulator[E]) cancel(x, b E) E {
	if a.binary {
		return a.one
	}
	return a.k.Neg(a.k.Mul(x, a.k.Inv(b)))
}

// drain appends the column to dst, by row, and leaves it zero.
func (a *accumulator[E]) drain(dst []Term[E]) []Term[E] {
	dst = slices.Grow(dst, a.size)
	for a.size > 0 {
		e := a.first()
		a.flip(e.Row)
		dst = append(dst, e)
	}
	return dst
}
