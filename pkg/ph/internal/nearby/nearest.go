package nearby

import (
	"context"
	"math"
	"slices"

	"github.com/barmap/barmap/internal/resource/parallel"
	"github.com/barmap/barmap/pkg/ph/metric"
)

// Nearest returns, for each point of from, the first of the nearest points of
// to, under the metric of to. Both must be of one dimension, and to not empty.
func Nearest(ctx context.Context, from, to *metric.Points, threads int) ([]int, error) {
	nearest := make([]int, from.Len())
	find := func(i int) int {
		c := candidate{distance: math.Inf(1)}
		for j := range to.Len() {
			c.offer(j, to.Metric.Distance(from.At(i), to.At(j)))
		}
		return c.point
	}
	if t := newTree(to); t != nil {
		places, _ := from.With(to.Metric).Flatten()
		find = func(i int) int { return t.nearest(places.At(i), from.At(i)) }
	}
	return nearest, parallel.For(ctx, threads, len(nearest), func(i int) error {
		nearest[i] = find(i)
		return nil
	})
}

// NearestWithin returns, for each of the points from of s, the position in to
// of the first nearest one. to must not be empty.
func NearestWithin(ctx context.Context, s metric.Space, from, to []int, threads int) ([]int, error) {
	if len(from) == 0 {
		return nil, nil
	}
	nearest := make([]int, len(from))
	switch s := s.(type) {
	case *metric.Points:
		var sets [2]*metric.Points
		for i, points := range [][]int{from, to} {
			subset, err := metric.Subset(s, points)
			if err != nil {
				return nil, err
			}
			sets[i] = subset.(*metric.Points)
		}
		return Nearest(ctx, sets[0], sets[1], threads)
	case *metric.Sparse:
		position := slices.Repeat([]int{-1}, s.N)
		for at, p := range slices.Backward(to) {
			position[p] = at
		}
		best := slices.Repeat([]candidate{{distance: math.Inf(1)}}, s.N)
		offer := func(p, q int, d float64) {
			if position[q] >= 0 {
				best[p].offer(position[q], d)
			}
		}
		for _, e := range s.Edges {
			offer(e.I, e.J, e.Length)
			offer(e.J, e.I, e.Length)
		}
		for i, p := range from {
			offer(p, p, 0)
			nearest[i] = best[p].point
		}
		return nearest, nil
	}
	return nearest, parallel.For(ctx, threads, len(from), func(i int) error {
		c := candidate{distance: math.Inf(1)}
		for at, q := range to {
			c.offer(at, s.Distance(from[i], q))
		}
		nearest[i] = c.point
		return nil
	})
}

type candidate struct {
	point    int
	distance float64
}

func (c *candidate) offer(point int, distance float64) {
	if distance < c.distance || distance == c.distance && point < c.point {
		*c = candidate{point, distance}
	}
}
