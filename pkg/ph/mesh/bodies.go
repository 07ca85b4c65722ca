package mesh

import (
	"slices"

	"github.com/barmap/barmap/pkg/ph/internal/body"
)

func (j *job) work() body.Work { return body.Work{Ctx: j.Ctx, Threads: 1} }

// surface returns what the bodies of the features are found from.
func (s side) surface(f Function) *body.Surface {
	b := &body.Surface{Values: make([]float64, len(f.Values)), Homology: s.homology}
	for v, x := range f.Values {
		b.Values[v] = s.oriented(x)
	}
	b.Edges = func(visit func(u, v int32)) {
		for ends := range slices.Chunk(s.dims[1].ranks, 2) {
			visit(s.vertex[ends[0]], s.vertex[ends[1]])
		}
	}
	b.Lining = func(d, bar int) (vertices []int32) {
		for _, t := range s.cycle(d, s.bars(d)[bar]) {
			for _, r := range s.dims[d].at(t.simplex) {
				vertices = append(vertices, s.vertex[r])
			}
		}
		slices.Sort(vertices)
		return slices.Compact(vertices)
	}
	return b
}
