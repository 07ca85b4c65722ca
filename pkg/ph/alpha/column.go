package alpha

import (
	"github.com/barmap/barmap/pkg/ph/field"
)

// A term is a simplex or a bar, with a coefficient.
type term struct {
	index int32
	coeff field.Residue
}

// A shelf holds many short lists of terms in a few large pages, which the
// garbage collector need not look into.
type shelf struct {
	j     *job
	pages [][]term
}

// A place is where a list is on a shelf. The zero place holds the empty list.
type place struct{ page, start, end int32 }

func (s *shelf) get(p place) []term {
	if p.end == 0 {
		return nil
	}
	return s.pages[p.page][p.start:p.end:p.end]
}

// put stores a copy of a list. It fails if memory has run out.
func (s *shelf) put(terms []term) (place, error) {
	const bytesPerTerm, smallest, largest = 8, 8, 16
	last := len(s.pages) - 1
	if last < 0 || len(s.pages[last])+len(terms) > cap(s.pages[last]) {
		size := max(len(terms), 1<<min(smallest+len(s.pages), largest))
		if err := s.j.take(size * bytesPerTerm); err != nil {
			return place{}, err
		}
		s.pages, last = append(s.pages, make([]term, 0, size)), last+1
	}
	start := len(s.pages[last])
	s.pages[last] = append(s.pages[last], terms...)
	return place{int32(last), int32(start), int32(start + len(terms))}, nil
}

// appendTimes appends c times some terms to a list.
func appendTimes(list []term, k field.Prime, c field.Residue, terms []term) []term {
	for _, t := range terms {
		if c != 1 {
			t.coeff = k.Mul(c, t.coeff)
		}
		list = append(list, t)
	}
	return list
}

// A sum adds up terms, and gives them back from the greatest index down. It is
// a binary heap in which terms of one index meet as they come to the top.
// It is not a sparse.Column, whose room for every row each of the many short searches would pay for.
type sum struct {
	k    field.Prime
	heap []term
}

func (s *sum) push(t term) {
	at := len(s.heap)
	s.heap = append(s.heap, t)
	for ; at > 0 && s.heap[(at-1)/2].index < t.index; at = (at - 1) / 2 {
		s.heap[at] = s.heap[(at-1)/2]
	}
	s.heap[at] = t
}

// add adds c times some terms.
func (s *sum) add(c field.Residue, terms []term) {
	for _, t := range terms {
		if c != 1 {
			t.coeff = s.k.Mul(c, t.coeff)
		}
		s.push(t)
	}
}

func (s *sum) removeTop() term {
	top, n := s.heap[0], len(s.heap)-1
	moved, at := s.heap[n], 0
	for child := 1; child < n; at, child = child, 2*child+1 {
		if s.heap[child+1].index > s.heap[child].index {
			child++
		}
		if s.heap[child].index <= moved.index {
			break
		}
		s.heap[at] = s.heap[child]
	}
	s.heap[at] = moved
	s.heap = s.heap[:n]
	return top
}

// pop removes the nonzero term of greatest index. Its coefficient is 0 if there is none.
func (s *sum) pop() (t term) {
	for t.coeff == 0 && len(s.heap) > 0 {
		for t = s.removeTop(); len(s.heap) > 0 && s.heap[0].index == t.index; {
			t.coeff = s.k.Add(t.coeff, s.removeTop().coeff)
		}
	}
	return t
}

// drain empties the sum, and appends c times its terms to a list.
func (s *sum) drain(list []term, c field.Residue) []term {
	for t := s.pop(); t.coeff != 0; t = s.pop() {
		if c != 1 {
			t.coeff = s.k.Mul(c, t.coeff)
		}
		list = append(list, t)
	}
	return list
}
