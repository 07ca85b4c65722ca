package cubical

import (
	"math/bits"
	"slices"

	"github.com/barmap/barmap/pkg/ph/field"
)

// An accumulator is a dense column under a 64-ary tree of bits, which finds its highest term
// in a few steps (the bit tree of PHAT: Bauer, Kerber, Reininghaus and Wagner). Row 0 is unused.
type accumulator struct {
	k      field.Prime
	values []field.Residue
	levels [][]uint64 // leaves first
	terms  []term
}

func newAccumulator(k field.Prime, rows int) *accumulator {
	a := &accumulator{k: k, values: make([]field.Residue, rows)}
	for len(a.levels) == 0 || rows > 1 {
		rows = (rows + 63) / 64
		a.levels = append(a.levels, make([]uint64, rows))
	}
	return a
}

func (a *accumulator) add(row int32, value field.Residue) {
	old := a.values[row]
	sum := a.k.Add(old, value)
	a.values[row] = sum
	if old == 0 || sum == 0 {
		a.toggle(uint32(row))
	}
}

func (a *accumulator) toggle(i uint32) {
	for _, level := range a.levels {
		bit := uint64(1) << (i % 64)
		i /= 64
		level[i] ^= bit
		if level[i]&^bit != 0 {
			return
		}
	}
}

// top returns the highest term, or one in row 0 if there is none.
func (a *accumulator) top() term {
	i := 0
	for _, level := range slices.Backward(a.levels) {
		if level[i] == 0 {
			return term{}
		}
		i = 64*i + bits.Len64(level[i]) - 1
	}
	return term{int32(i), a.values[i]}
}

// drain empties the accumulator, and returns its terms, highest first, until the next drain.
func (a *accumulator) drain() []term {
	a.terms = a.terms[:0]
	for t := a.top(); t.at != 0; t = a.top() {
		a.terms = append(a.terms, t)
		a.values[t.at] = 0
		a.toggle(uint32(t.at))
	}
	return a.terms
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
