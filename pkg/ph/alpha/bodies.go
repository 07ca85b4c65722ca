package alpha

import (
	"github.com/barmap/barmap/pkg/ph/internal/body"
	"github.com/barmap/barmap/pkg/ph/internal/delaunay"
)

func (j *job) work() body.Work { return body.Work{Ctx: j.Ctx, Threads: j.Threads} }

// newCloud returns what the bodies of the features are found from.
func (a *analysis) newCloud(h homology) *body.Cloud {
	c := &body.Cloud{Space: a.points, Homology: h, Balls: true}
	if a.filtration == nil {
		return c
	}
	c.Merges = make([]body.Merge, 0, a.points.Len())
	for point, v := range a.VertexOf {
		if first := a.original[v]; first != int32(point) {
			c.Merges = append(c.Merges, body.Merge{Ends: [2]int32{first, int32(point)}, Bar: none})
		}
	}
	for bar, p := range a.components.pairs {
		if p.killer != none && p.death <= a.threshold {
			e := a.edges[p.killer]
			c.Merges = append(c.Merges, body.Merge{Ends: [2]int32{a.original[e.A], a.original[e.B]}, Length: p.death, Bar: int32(bar)})
		}
	}
	if a.holes != nil {
		c.Alpha = &body.Alpha{Triangulation: a.Triangulation, Radii: a.radii}
		for _, p := range a.holes.pairs {
			c.Alpha.Peaks = append(c.Alpha.Peaks, p.killer)
			facet := a.facets[p.creator]
			c.Alpha.Passes = append(c.Alpha.Passes, [2]int32{delaunay.Facet(facet.A).Cell(), delaunay.Facet(facet.B).Cell()})
		}
	}
	return c
}
