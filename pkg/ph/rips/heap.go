package rips

import "github.com/barmap/barmap/pkg/ph/field"

// A heap is a working column: a sum of terms, of which the least is at hand.
// Terms of one simplex are added up only when they come to the top. It cannot be a
// [sparse.Column], which needs a number for each row: the simplices are never listed.
type heap[T tail] []term[T]

func (h *heap[T]) push(t term[T]) {
	*h = append(*h, t)
	h.rise(len(*h)-1, t)
}

// rise puts t into the hole at i, or above it.
func (h heap[T]) rise(i int, t term[T]) {
	for i > 0 && t.key.less(h[(i-1)/2].key) {
		h[i], i = h[(i-1)/2], (i-1)/2
	}
	h[i] = t
}

// pop removes the top. The hole sinks to a leaf before the last term fills it,
// which saves half of the comparisons (Floyd).
func (h *heap[T]) pop() term[T] {
	terms := *h
	top, last := terms[0], len(terms)-1
	i := 0
	for child := 1; child < last; i, child = child, 2*child+1 {
		if terms[child+1].key.less(terms[child].key) {
			child++
		}
		terms[i] = terms[child]
	}
	terms.rise(i, terms[last])
	*h = terms[:last]
	return top
}

// pivot removes and returns the least simplex whose terms do not cancel.
func (h *heap[T]) pivot(k field.Prime) (sum term[T], ok bool) {
	for len(*h) > 0 {
		sum = h.pop()
		for len(*h) > 0 && (*h)[0].key == sum.key {
			sum.coeff = k.Add(sum.coeff, h.pop().coeff)
		}
		if sum.coeff != 0 {
			return sum, true
		}
	}
	return sum, false
}
