package metric

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// An Edge is the distance between points I and J.
type Edge struct {
	I, J   int
	Length float64
}

// Sparse lists some distances. All others are infinite, not zero.
type Sparse struct {
	Names
	// N is the number of points.
	N int
	// Edges has each pair once, with I > J, ordered by I and then by J.
	// [NewSparse] brings edges into this form.
	Edges []Edge
}

// NewSparse returns the space of n points with the given distances, which may
// come in any order and either way round. A pair may be given twice, if it is
// as symmetric as [NewDense] asks; a point with itself only at distance 0.
func NewSparse(n int, edges []Edge) (*Sparse, error) {
	if n < 0 {
		return nil, fmt.Errorf("there cannot be %d points", n)
	}
	sorted := make([]Edge, 0, len(edges))
	var largest float64
	for _, e := range edges {
		if err := e.check(n); err != nil {
			return nil, err
		}
		if e.I != e.J {
			sorted = append(sorted, e)
		}
		if !math.IsInf(e.Length, 1) {
			largest = max(largest, e.Length)
		}
	}
	// Of two entries for one pair, that of the lower triangle comes first.
	slices.SortFunc(sorted, func(e, f Edge) int {
		return cmp.Or(byEnds(e.lower(), f.lower()), cmp.Compare(f.I, e.I), cmp.Compare(e.Length, f.Length))
	})
	s := &Sparse{N: n, Edges: sorted[:0]}
	for _, e := range sorted {
		e = e.lower()
		if last := len(s.Edges) - 1; last < 0 || byEnds(s.Edges[last], e) != 0 {
			s.Edges = append(s.Edges, e)
		} else if first := s.Edges[last].Length; math.Abs(first-e.Length) > tolerance*largest {
			return nil, fmt.Errorf("row %d, column %d (from 0) is given as both %v and %v; keep one", e.I, e.J, first, e.Length)
		}
	}
	return s, nil
}

func (e Edge) lower() Edge { return Edge{max(e.I, e.J), min(e.I, e.J), e.Length} }

func byEnds(e, f Edge) int {
	if e.I != f.I {
		return cmp.Compare(e.I, f.I)
	}
	return cmp.Compare(e.J, f.J)
}

func (e Edge) check(n int) error {
	if min(e.I, e.J) < 0 || max(e.I, e.J) >= n {
		return fmt.Errorf("row %d, column %d is outside a matrix of %d points, which count from 0", e.I, e.J, n)
	}
	if e.I == e.J && e.Length > 0 {
		return fmt.Errorf("row %d, column %d (from 0) is %v, but a point is at distance 0 from itself", e.I, e.J, e.Length)
	}
	return checkDistance(e.I, e.J, e.Length)
}

// Len returns the number of points.
func (s *Sparse) Len() int { return s.N }

// Distance returns the distance between points i and j, by binary search.
func (s *Sparse) Distance(i, j int) float64 {
	if i == j {
		return 0
	}
	if at, ok := slices.BinarySearchFunc(s.Edges, Edge{I: i, J: j}.lower(), byEnds); ok {
		return s.Edges[at].Length
	}
	return math.Inf(1)
}

// Check reports the first edge that is no distance, or is out of order.
func (s *Sparse) Check() error {
	if s == nil || s.N < 0 {
		return errors.New("the distances are nil, or of a negative number of points")
	}
	for at, e := range s.Edges {
		if err := e.check(s.N); err != nil {
			return err
		}
		if e.I <= e.J || at > 0 && byEnds(s.Edges[at-1], e) >= 0 {
			return fmt.Errorf("edge (%d,%d) is out of order; build the space with NewSparse", e.I, e.J)
		}
	}
	return nil
}

func (s *Sparse) subset(points []int, names Names) (Space, error) {
	copies := make(map[int][]int, len(points))
	var edges []Edge
	for i, p := range points {
		for _, j := range copies[p] {
			edges = append(edges, Edge{i, j, 0})
		}
		copies[p] = append(copies[p], i)
	}
	for _, e := range s.Edges {
		for _, i := range copies[e.I] {
			for _, j := range copies[e.J] {
				edges = append(edges, Edge{i, j, e.Length})
			}
		}
	}
	sub, err := NewSparse(len(points), edges)
	if err != nil {
		return nil, err
	}
	sub.Names = names
	return sub, nil
}

func (s *Sparse) String() string {
	return fmt.Sprintf("%d distances between %d points", len(s.Edges), s.N)
}
