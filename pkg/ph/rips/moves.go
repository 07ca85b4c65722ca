package rips

import (
	"cmp"
	"slices"

	"github.com/barmap/barmap/internal/resource/parallel"
	"github.com/barmap/barmap/pkg/ph/internal/nearby"
	"github.com/barmap/barmap/pkg/ph/metric"
)

// moves says how far points are from their partners, in coordinates that both share.
// By the triangle inequality, an edge grows by no more than the moves of its ends.
type moves struct {
	*metric.Points
	length       []float64 // to the farthest partner
	moved, still []uint32  // the former by falling length
	slack        float64   // for the rounding of distances
}

func movesOf(from, into metric.Space, partners [][]int) (m moves, ok bool) {
	a, _ := from.(*metric.Points)
	b, _ := into.(*metric.Points)
	if a == nil || b == nil || a.Dim != b.Dim || a.Metric != b.Metric || !a.Metric.Is(metric.Triangular) {
		return m, false
	}
	m = moves{Points: a, length: make([]float64, a.Len())}
	for i := range m.length {
		list := &m.still
		for _, p := range partners[i] {
			if !slices.Equal(a.At(i), b.At(p)) {
				list, m.length[i] = &m.moved, max(m.length[i], a.Metric.Distance(a.At(i), b.At(p)))
			}
		}
		*list, m.slack = append(*list, uint32(i)), max(m.slack, 1e-6*(a.Distance(0, i)+m.length[i]))
	}
	slices.SortFunc(m.moved, func(p, q uint32) int { return cmp.Compare(m.length[q], m.length[p]) })
	return m, m.slack < 1e100
}

// edgesThatMayGrow gives to measure at least the edges that grow by more than the most so far.
func (j *job) edgesThatMayGrow(m moves, measure func([]nearby.Edge) error, soFar func() float64) error {
	order := slices.Concat(m.moved, m.still)
	done := parallel.Tally(j.Progress, "shift", len(m.moved))
	return parallel.Workers(j.Ctx, j.Threads, len(m.moved), func() func(int) error {
		var batch []nearby.Edge
		return func(i int) error {
			defer done()
			p := order[i]
			least := soFar() - m.length[p] - m.slack
			batch = batch[:0]
			for _, q := range order[i+1:] {
				if m.length[q] < least {
					break
				}
				batch = append(batch, nearby.Edge{Length: m.Distance(int(p), int(q)), A: max(p, q), B: min(p, q)})
			}
			return measure(batch)
		}
	})
}
