package cubical

import (
	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/ph/internal/sparse"
)

// A dense is a working column whose rows count from 1.
type dense struct {
	*sparse.Column[field.Residue]
	terms []term
}

func newDense(k field.Prime, rows int) *dense { return &dense{Column: sparse.NewColumn(k, rows)} }

// top returns the highest term, or one in row 0 if there is none.
func (d *dense) top() term {
	t, _ := d.Last()
	return term{t.Row, t.Value}
}

// drain empties the column, and returns its terms, highest first, until the next drain.
func (d *dense) drain() []term {
	d.terms = d.terms[:0]
	for t, ok := d.Pop(); ok; t, ok = d.Pop() {
		d.terms = append(d.terms, term{t.Row, t.Value})
	}
	return d.terms
}

// An arena stores many short columns in few allocations. It looks at the job's budget and
// context at each of those.
type arena struct {
	*job
	free []term
}

func (a *arena) keep(column []term) ([]term, error) {
	n := len(column)
	if n > len(a.free) {
		size := max(n, 1024)
		if err := a.reserve(8 * size); err != nil {
			return nil, err
		}
		a.free = make([]term, size)
	}
	kept := a.free[:n:n]
	a.free = a.free[n:]
	copy(kept, column)
	return kept, nil
}
