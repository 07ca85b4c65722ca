package body

import (
	"math"
	"slices"

	"github.com/barmap/barmap/internal/partner"
	"github.com/barmap/barmap/internal/queue"
)

// An arc is an edge that ends a component or begins a loop, seen from one end.
type arc struct {
	to     int32
	loop   int32 // that it begins, or none
	length float64
}

// loops returns the lining of each loop: the shortest way round from one end of its birth edge to the
// other, along the edges that have joined components or begun loops before it.
func (c *Cloud) loops(w Work) ([][]int32, error) {
	features, n := c.Homology.Features[1], c.Space.Len()
	start, arcs := partner.Group(n, func(add func(int32, arc)) {
		both := func(u, v, loop int32, length float64) { add(u, arc{v, loop, length}); add(v, arc{u, loop, length}) }
		for _, m := range c.Merges {
			both(m.Ends[0], m.Ends[1], none, m.Length)
		}
		for bar, f := range features {
			both(int32(f.BirthCell[0]), int32(f.BirthCell[1]), int32(bar), f.Bar.Birth.Value())
		}
	})
	linings := make([][]int32, len(features))
	return linings, w.chunks(len(features), func() func(lo, hi int) {
		s := search{start: start, arcs: arcs, steps: make([][2]step, n)}
		return func(lo, hi int) {
			for bar := lo; bar < hi && w.Ctx.Err() == nil; bar++ {
				if f := features[bar]; f.DeathCell == nil && !c.Balls && f.Cycle != nil {
					linings[bar] = verticesOf(f) // The engine has sought a short one.
				} else {
					linings[bar] = s.round(int32(bar), [2]int32{int32(f.BirthCell[0]), int32(f.BirthCell[1])}, f.Bar.Birth.Value())
				}
			}
		}
	})
}

func verticesOf(f feature) []int32 {
	vertices := make([]int32, 0, 2*len(f.Cycle))
	for _, t := range f.Cycle {
		for _, v := range t.Cell {
			vertices = append(vertices, int32(v))
		}
	}
	slices.Sort(vertices)
	return slices.Compact(vertices)
}

// A search is Dijkstra's, from both ends at once.
type search struct {
	start  []int32
	arcs   []arc
	steps  [][2]step // by point and end
	queues [2]queue.Queue
}

type step struct {
	distance     float64
	before, seen int32 // seen is one more than the loop whose search was last here
}

// round returns the points of the shortest way between the ends of a loop's birth edge.
func (s *search) round(loop int32, ends [2]int32, birth float64) (way []int32) {
	for side, end := range ends {
		s.steps[end][side], s.queues[side] = step{0, none, loop + 1}, append(s.queues[side][:0], queue.Item{Value: end})
	}
	shortest, meeting := math.Inf(1), ends
	for len(s.queues[0]) > 0 && len(s.queues[1]) > 0 && s.queues[0][0].Key+s.queues[1][0].Key < shortest {
		side := 0
		if len(s.queues[1]) < len(s.queues[0]) {
			side = 1
		}
		at := s.queues[side].Pop()
		if at.Key > s.steps[at.Value][side].distance {
			continue
		}
		for _, a := range s.arcs[s.start[at.Value]:s.start[at.Value+1]] {
			if a.loop >= loop || a.length > birth {
				continue
			}
			distance, next := at.Key+a.length, &s.steps[a.to]
			if other := next[1-side]; other.seen == loop+1 && distance+other.distance < shortest {
				shortest, meeting[side], meeting[1-side] = distance+other.distance, at.Value, a.to
			}
			if next[side].seen != loop+1 || distance < next[side].distance {
				next[side] = step{distance, at.Value, loop + 1}
				s.queues[side].Push(distance, a.to)
			}
		}
	}
	for side, p := range meeting {
		for ; p != none; p = s.steps[p][side].before {
			way = append(way, p)
		}
	}
	slices.Sort(way)
	return slices.Compact(way)
}
