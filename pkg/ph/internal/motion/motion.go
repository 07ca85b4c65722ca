// Package motion estimates how one set of points has moved to become another, with no correspondence between them.
//
// It goes in two steps. Guesses come from landmarks, which are the centres of the strongest features, and from
// turning one set about its centre. The best are then refined by iterated closest points (Besl and McKay), with
// weights that let points without a counterpart go. A smooth motion goes on from there, with ever narrower bumps.
package motion

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/barmap/barmap/internal/resource/parallel"
	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/internal/kdtree"
)

// A Point has 0 for the coordinates that its space lacks.
type Point [3]float64

func (p Point) plus(q Point, times float64) Point {
	return Point{p[0] + times*q[0], p[1] + times*q[1], p[2] + times*q[2]}
}

func (p Point) dot(q Point) float64 { return p[0]*q[0] + p[1]*q[1] + p[2]*q[2] }

func (p Point) squareTo(q Point) float64 { d := p.plus(q, -1); return d.dot(d) }

// A Sample is what is known of one data set.
type Sample struct {
	// Points must not be empty. Estimate sorts them.
	Points []Point
	// Landmarks are by degree, the strongest first.
	Landmarks [][]Point
}

// A Motion goes both ways. The nil one is no motion.
type Motion struct {
	result ph.Motion
	ways   [2]warp
}

// A Way moves a place, given by its coordinates.
type Way func(x []float64)

// Way returns that from side s to the other, or nil for no motion.
func (m *Motion) Way(s int) Way {
	if m == nil {
		return nil
	}
	return func(x []float64) {
		var p Point
		copy(p[:], x)
		p = m.ways[s].apply(p)
		copy(x, p[:])
	}
}

// Result describes the motion.
func (m *Motion) Result() ph.Motion {
	if m == nil {
		return ph.Motion{}
	}
	return m.result
}

// An estimate is the work on one pair of sets.
type estimate struct {
	ctx     context.Context
	threads int
	dim     int
	turns   bool
	from    []Point
	onto    target
	// grain is the distance below which two samples of one shape cannot be told apart.
	grain float64
}

// Estimate returns the motion of some kind from a to b, whose points have from 1 to 3 coordinates.
func Estimate(ctx context.Context, threads int, kind ph.Alignment, dim int, a, b Sample) (*Motion, error) {
	for _, s := range []Sample{a, b} { // So the order of the rows makes no difference.
		slices.SortFunc(s.Points, func(p, q Point) int {
			return cmp.Or(cmp.Compare(p[0], q[0]), cmp.Compare(p[1], q[1]), cmp.Compare(p[2], q[2]))
		})
	}
	e := &estimate{ctx: ctx, threads: threads, dim: dim, turns: kind == ph.AlignRigid && dim > 1, from: a.Points, onto: newTarget(slices.Compact(b.Points))}
	e.grain = e.onto.spacing() / 2
	best, err := e.bestRigid(a, b)
	if err != nil {
		return nil, err
	}
	m := &Motion{ways: [2]warp{{rigid: best}, {rigid: best.inverse()}}}
	if kind == ph.AlignSmooth {
		if m.ways, err = e.bestSmooth(best); err != nil {
			return nil, err
		}
	}
	points, mean := some(e.from, finePoints), Point{}
	for _, p := range points {
		q := m.ways[0].apply(p)
		mean, m.result.Distance = mean.plus(q.plus(p, -1), 1/float64(len(points))), m.result.Distance+q.squareTo(p)/float64(len(points))
	}
	m.result.Kind, m.result.Shift, m.result.Distance = kind, mean[:dim], math.Sqrt(m.result.Distance)
	if kind == ph.AlignRigid {
		m.result.Shift = best.shift[:dim]
		for _, row := range best.rows[:dim] {
			m.result.Rotation = append(m.result.Rotation, row[:dim]...)
		}
	}
	return m, nil
}

// each runs n tasks in parallel.
func (e *estimate) each(n int, task func(i int)) error {
	return parallel.For(e.ctx, e.threads, n, func(i int) error { task(i); return nil })
}

// some returns up to n of the points, spread over the list by the golden ratio, which no lattice falls in step with.
func some(points []Point, n int) []Point {
	if len(points) <= n {
		return points
	}
	chosen, stride := make([]Point, n), float64(len(points))/float64(n)
	for i := range chosen {
		_, offset := math.Modf(float64(i) * math.Phi)
		chosen[i] = points[min(int((float64(i)+offset)*stride), len(points)-1)]
	}
	return chosen
}

func median(values []float64) float64 {
	return slices.Sorted(slices.Values(values))[len(values)/2]
}

// extent returns the centre of some points and their typical distance from it, neither of which far outliers move.
func extent(points []Point) (centre Point, radius float64) {
	values := make([]float64, len(points))
	for axis := range centre {
		for i, p := range points {
			values[i] = p[axis]
		}
		centre[axis] = median(values)
	}
	for i, p := range points {
		values[i] = p.squareTo(centre)
	}
	square, sum, n := median(values), Point{}, 0.0
	for i, p := range points {
		if values[i] <= outlying*outlying*square {
			sum, n = sum.plus(p.plus(centre, -1), 1), n+1
		}
	}
	return centre.plus(sum, 1/n), math.Sqrt(square)
}

// outlying is the distance from the centre, in typical distances, beyond which a point is no part of a set's shape.
const outlying = 4

// A target is points among which the nearest are sought.
type target struct {
	points []Point
	tree   *kdtree.Tree
}

func newTarget(points []Point) target {
	coords := make([]float64, 0, 3*len(points))
	for _, p := range points {
		coords = append(coords, p[:]...)
	}
	return target{points, kdtree.New(coords, 3, 12)}
}

// nearest returns the nearest point whose squared distance is more than least, and that square.
func (t target) nearest(p Point, least float64) (found Point, square float64) {
	found, square = p, math.Inf(1)
	t.tree.Search(p[:], func() float64 { return square }, func(points []uint32) {
		for _, i := range points {
			if d := p.squareTo(t.points[i]); d < square && d > least {
				found, square = t.points[i], d
			}
		}
	})
	return found, square
}

// spacing returns the median distance from a point to the next, or 1 if there is just one.
func (t target) spacing() float64 {
	var squares []float64
	for _, p := range some(t.points, finePoints) {
		_, square := t.nearest(p, 0)
		squares = append(squares, square)
	}
	if square := median(squares); !math.IsInf(square, 1) {
		return math.Sqrt(square)
	}
	return 1
}

// A tie pulls a point towards a goal.
type tie struct {
	from, to Point
	weight   float64
}

// ties joins each point to the one nearest to where it has moved. The weights are Geman and McClure's, at twice the median distance.
// The misfit is the mean logarithm of the distances, which rewards a close fit of a part above a loose fit of the whole.
func (t target) ties(points []Point, move func(i int) Point, grain float64) (ties []tie, misfit float64) {
	ties, squares := make([]tie, len(points)), make([]float64, len(points))
	for i, p := range points {
		ties[i].from = p
		ties[i].to, squares[i] = t.nearest(move(i), -1)
		misfit += math.Log(squares[i]/(grain*grain)+1) / float64(len(points))
	}
	scale := 4*median(squares) + grain*grain
	for i, square := range squares {
		ties[i].weight = scale * scale / ((scale + square) * (scale + square))
	}
	return ties, misfit
}
