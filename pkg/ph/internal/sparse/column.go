package sparse

import (
	"slices"

	"github.com/barmap/barmap/pkg/ph/field"
)

// A Column is the column being worked on, by the algebra and by the engines that number their cells.
// Adding a short column to a
// long one costs only the length of the short one. Over Z/2 the set of its rows
// is the whole column, and an addition flips them without any arithmetic.
type Column[E any] struct {
	bitTree
	k      field.Field[E]
	binary bool
	one    E
	values []E // valid for the rows in the set; unused over Z/2
}

// NewColumn returns a zero column.
func NewColumn[E any](k field.Field[E], rows int) *Column[E] {
	a := &Column[E]{bitTree: newBitTree(rows), k: k}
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
func (a *Column[E]) add(c E, col []Term[E]) {
	if a.binary {
		for _, e := range col {
			a.flip(e.Row)
		}
		return
	}
	for _, e := range col {
		a.Add(e.Row, a.k.Mul(c, e.Value))
	}
}

// Add adds a value that is not zero to a row.
func (a *Column[E]) Add(row int32, v E) {
	if a.binary {
		a.flip(row)
		return
	}
	if !a.has(row) {
		a.flip(row)
	} else if v = a.k.Add(v, a.values[row]); a.k.IsZero(v) {
		a.flip(row)
	}
	a.values[row] = v
}

// at returns the entry in a row that has one.
func (a *Column[E]) at(row int32) Term[E] {
	if a.binary {
		return Term[E]{row, a.one}
	}
	return Term[E]{row, a.values[row]}
}

// Last returns the entry in the greatest row, unless the column is zero.
func (a *Column[E]) Last() (_ Term[E], ok bool) {
	if a.size == 0 {
		return Term[E]{}, false
	}
	return a.at(a.greatest()), true
}

// Pop removes the entry that Last returns.
func (a *Column[E]) Pop() (Term[E], bool) {
	t, ok := a.Last()
	if ok {
		a.flip(t.Row)
	}
	return t, ok
}

// first returns the entry in the least row. The column must not be zero.
func (a *Column[E]) first() Term[E] { return a.at(a.least()) }

// cancel returns the multiple of b that, added to x, gives zero.
func (a *Column[E]) cancel(x, b E) E {
	if a.binary {
		return a.one
	}
	return a.k.Neg(a.k.Mul(x, a.k.Inv(b)))
}

// drain appends the column to dst, by row, and leaves it zero.
func (a *Column[E]) drain(dst []Term[E]) []Term[E] {
	dst = slices.Grow(dst, a.size)
	for a.size > 0 {
		e := a.first()
		a.flip(e.Row)
		dst = append(dst, e)
	}
	return dst
}
