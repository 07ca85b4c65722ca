package nearby

import (
	"context"
	"math"
	"slices"

	"github.com/barmap/barmap/internal/resource/parallel"
	"github.com/barmap/barmap/pkg/ph/metric"
)

// weightedFinder is finder for a space with births. Those never shorten a
// distance, so its edges are among those of the plain space.
func weightedFinder(w *metric.Weighted, radius float64) (jobs int, find func(job int, batch []Edge) []Edge) {
	jobs, plain := finder(w.Space, radius)
	return jobs, func(job int, batch []Edge) []Edge {
		found := plain(job, batch)
		kept := found[:len(batch)]
		for _, e := range found[len(batch):] {
			if e.Length >= 0 { // What is no distance is left for the caller to report.
				e.Length = w.Joined(int(e.A), int(e.B), e.Length)
			}
			if !(e.Length > radius) {
				kept = append(kept, e)
			}
		}
		return kept
	}
}

// Neighbourhoods calls visit with each point of s and the distances to its k
// nearest points, ascending. The point itself is one of those. k must be from 1 to
// s.Len(). It calls from several goroutines, and reuses the list.
func Neighbourhoods(ctx context.Context, s metric.Space, k, threads int, visit func(point int, distances []float64)) error {
	search := func(p int, best *least) {
		for q := range s.Len() {
			if q != p {
				best.offer(s.Distance(p, q))
			}
		}
	}
	switch s := s.(type) {
	case *metric.Points:
		if t := newTree(s); t != nil {
			search = t.neighbours
		}
	case *metric.Sparse:
		lengths := make([][]float64, s.N)
		for _, e := range s.Edges {
			lengths[e.I], lengths[e.J] = append(lengths[e.I], e.Length), append(lengths[e.J], e.Length)
		}
		search = func(p int, best *least) {
			for _, d := range lengths[p] {
				best.offer(d)
			}
		}
	}
	return parallel.Workers(ctx, threads, s.Len(), func() func(int) error {
		best := &least{k: k}
		return func(p int) error {
			best.values, best.bound = append(best.values[:0], 0), math.Inf(1)
			search(p, best)
			for len(best.values) < k {
				best.values = append(best.values, math.Inf(1))
			}
			best.trim()
			visit(p, best.values)
			return nil
		}
	})
}

// least keeps the k least of the values that it is offered, and for a while
// as many others. A NaN counts as least, so that it shows in the result.
type least struct {
	k      int
	values []float64
	bound  float64 // no greater value can be among them
}

func (l *least) offer(value float64) {
	if value >= l.bound {
		return
	}
	if l.values = append(l.values, value); len(l.values) >= 2*l.k {
		l.trim()
	}
}

func (l *least) trim() {
	slices.Sort(l.values)
	l.values, l.bound = l.values[:l.k], l.values[l.k-1]
}

// neighbours offers the distances from point p to the others.
func (t *tree) neighbours(p int, best *least) {
	limit := func() float64 {
		if best.bound == 0 {
			return -1 // None is nearer, however often the point repeats.
		}
		return t.limit(best.bound)
	}
	t.Search(t.places.At(p), limit, func(points []uint32) {
		for _, q := range points {
			if int(q) != p {
				best.offer(t.source.Distance(p, int(q)))
			}
		}
	})
}
