package output

import (
	"github.com/barmap/barmap/internal/job"
	"github.com/barmap/barmap/pkg/dataset"
	"github.com/barmap/barmap/pkg/ph/metric"
	"github.com/barmap/barmap/pkg/viz"
)

// clouds returns the points of both sides, if both have coordinates.
func clouds(p job.Pair) (a, b *metric.Points, ok bool) {
	a, b = job.Places(p.A), job.Places(p.B)
	return a, b, a != nil && b != nil
}

// networks returns the edges of both sides, if both can be drawn by them.
func networks(p job.Pair) (a, b *metric.Sparse, ok bool) {
	a, b = job.SmallNetwork(p.A), job.SmallNetwork(p.B)
	return a, b, a != nil && b != nil
}

// featuresOn draws the longest features on their data, if those can be drawn. The
// vertices of a function are coloured by it, and each degree has a figure.
func featuresOn(h job.Homology, d dataset.Data, s job.Settings) (items []viz.Item) {
	var f viz.Figure
	if points := job.Places(d); points != nil {
		f = viz.Features(h, points)
	} else if g := job.SmallNetwork(d); g != nil {
		f = viz.Features(h, g)
	} else if d.Image != nil {
		f = viz.Features(h, *d.Image)
	} else {
		return nil
	}
	if d.Function == nil {
		return []viz.Item{f}
	}
	for _, dim := range degreesToShow(h) {
		items = append(items, f.Degree(dim).ColorBy(s.Functions[0], d.Function.Values))
	}
	return items
}
