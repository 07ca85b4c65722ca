package ph

import (
	"fmt"
	"math"
)

// Places says where the vertices of two data sets lie in their common space.
//
// Only a hole of the top degree has a place, which is where it closes: a loop in
// the plane, or a void in space. A loop round a torus may close anywhere on it.
type Places struct {
	// Dim is the number of coordinates, so that the top degree is Dim-1.
	Dim int
	// To[0][v] is the common vertex of vertex v of A, and To[1] is that for B.
	// Either is nil for a side that has the common vertices themselves.
	To [2][]int
	// Distance is between two common vertices, on the scale of the common bars.
	Distance func(u, v int) float64
}

// placed reports whether the features of h in a degree have places.
func placed[E any](p Places, h Homology[E], degree int) bool {
	if p.Distance == nil {
		return h.Cells == Cubes && (degree == 0 || degree == len(h.Shape)-1)
	}
	return degree > 0 && degree == p.Dim-1
}

// checkPlaces reports a death cell with a vertex that has no place.
func checkPlaces[E any](p Places, a, b Homology[E]) error {
	for s, h := range []Homology[E]{a, b} {
		for _, features := range h.Features {
			for _, f := range features {
				for _, v := range f.DeathCell {
					if v < 0 || p.To[s] != nil && v >= len(p.To[s]) {
						return fmt.Errorf("vertex %d of %c has no place in the common space", v, 'A'+s)
					}
				}
			}
		}
	}
	return nil
}

func (p Places) vertex(side, v int) int {
	if p.To[side] == nil {
		return v
	}
	return p.To[side][v]
}

// apart returns the distance between the centres of a simplex of A and one of B.
// It needs no coordinates: in a Euclidean space, the mean square distance between
// two sets of points is that of their centres plus the variance of each.
func (p Places) apart(cells [2]Cell) float64 {
	meanSquare := func(s, t int) (sum float64) {
		for _, u := range cells[s] {
			for _, v := range cells[t] {
				if u, v := p.vertex(s, u), p.vertex(t, v); u != v {
					d := p.Distance(u, v)
					sum += d * d
				}
			}
		}
		return sum / float64(len(cells[s])*len(cells[t]))
	}
	// Rounding depends on the order of the terms, which swapping A and B must not change.
	between := (meanSquare(0, 1) + meanSquare(1, 0)) / 2
	return math.Sqrt(max(0, between-(meanSquare(0, 0)+meanSquare(1, 1))/2))
}
