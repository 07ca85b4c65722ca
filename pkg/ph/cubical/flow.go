package cubical

import (
	"cmp"
	"slices"

	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/ph/internal/sparse"
)

// A term is a multiple of a cell, which is named by its number in the grid or by its rank.
type term struct {
	at    int32
	value field.Residue
}

// A flow pushes chains along the gradient of a view until they rest on critical cells (Forman).
// It takes the latest cell first, so that terms cancel before they spread.
type flow struct {
	view
	k       field.Prime
	pending []pendingTerm // a heap: cells have no numbers in the order of entry, which a dense column needs
	rest    []term        // the terms that have come to rest, in no order and perhaps with repeats
	swept   []term        // if sweep is set, the cells whose boundaries were added on the way
	sweep   bool
}

type pendingTerm struct {
	key, tie uint64 // the owner's key, then the owner and the cell; complemented in the dual view
	value    field.Residue
}

// cellBits is the part of a tie that holds the cell.
const cellBits = 1<<32 - 1

func (a pendingTerm) after(b pendingTerm) bool {
	return a.key > b.key || a.key == b.key && a.tie > b.tie
}

func (f *flow) place(cell int, value field.Residue) pendingTerm {
	owner := f.owner(cell)
	return pendingTerm{f.keys[owner] ^ f.reversal(), (uint64(owner)<<32 | uint64(cell)) ^ f.reversal(), value}
}

func (f *flow) cell(t pendingTerm) int { return int(uint32(t.tie ^ f.reversal())) }

// add adds a multiple of a cell to the chain. A cell that is paired with a face flows nowhere.
func (f *flow) add(cell int, value field.Residue) {
	switch a := f.arrows[cell]; {
	case a.role() == critical:
		f.rest = append(f.rest, term{int32(cell), value})
	case a.role() != absent && !f.hasFace(cell, a.heading()):
		f.push(f.place(cell, value))
	}
}

// addBoundary adds a multiple of the boundary of a cell, without the face under the heading except.
func (f *flow) addBoundary(cell int, value field.Residue, except heading) {
	for h := range 2 * f.axes {
		if h != except && f.hasFace(cell, h) {
			f.add(f.neighbour(cell, h), f.signed(cell, h, value))
		}
	}
}

const noHeading heading = -1

func (f *flow) signed(cell int, h heading, value field.Residue) field.Residue {
	if f.minus[f.kind(cell)][h] {
		return f.k.Neg(value)
	}
	return value
}

// advance replaces the latest pending cell by the other faces of its partner.
func (f *flow) advance() {
	top := f.pop()
	for len(f.pending) > 0 && f.pending[0].tie == top.tie {
		top.value = f.k.Add(top.value, f.pop().value)
	}
	if top.value == 0 {
		return
	}
	cell := f.cell(top)
	h := f.arrows[cell].heading()
	partner, back := f.neighbour(cell, h), opposite(h)
	value := f.k.Neg(f.signed(partner, back, top.value))
	if f.sweep {
		f.swept = append(f.swept, term{int32(partner), value})
	}
	f.addBoundary(partner, value, back)
}

// mayReach reports whether a pending term could still flow to a cell, or to a later one.
func (f *flow) mayReach(cell int) bool {
	if len(f.pending) == 0 {
		return false
	}
	first := f.place(cell, 0)
	first.tie &^= cellBits // within one lower star, the heap does not follow the gradient
	return !first.after(f.pending[0])
}

// lift returns the chain of the grid that a chain of the Morse complex stands for, as far as
// it lies later in the view than the key until. The result is valid until the next lift.
func (f *flow) lift(chain []term, until uint64) []term {
	f.sweep, f.swept = true, append(f.swept[:0], chain...)
	for _, t := range chain {
		f.addBoundary(int(t.at), t.value, noHeading)
	}
	until ^= f.reversal()
	for len(f.pending) > 0 && f.pending[0].key > until {
		f.advance()
	}
	f.sweep, f.pending, f.rest = false, f.pending[:0], f.rest[:0]
	return slices.DeleteFunc(collect(f.k, f.swept), func(t term) bool { return f.key(int(t.at))^f.reversal() <= until })
}

func (f *flow) push(t pendingTerm) {
	heap := append(f.pending, t)
	i := len(heap) - 1
	for ; i > 0 && t.after(heap[(i-1)/2]); i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i], f.pending = t, heap
}

func (f *flow) pop() pendingTerm {
	n := len(f.pending) - 1
	heap := f.pending
	top, last, i := heap[0], heap[n], 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && heap[child+1].after(heap[child]) {
			child++
		}
		if !heap[child].after(last) {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i], f.pending = last, heap[:n]
	return top
}

// collect sorts terms in place, highest first, adds up repeats and drops zeros.
func collect(k field.Prime, terms []term) []term {
	return sparse.Collect(terms,
		func(a, b term) int { return cmp.Compare(b.at, a.at) },
		func(a, b term) term { return term{a.at, k.Add(a.value, b.value)} },
		func(t term) bool { return t.value == 0 })
}
