package alpha

import (
	"slices"

	"github.com/barmap/barmap/internal/resource/memory"
)

// A graph lists the edges at each vertex, by their other ends.
type graph struct {
	first []int32 // by vertex, and one more
	arcs  []arc
}

// An arc is the other end of an edge in its high half, and the edge's rank in its low half.
type arc uint64

func (a arc) to() int32   { return int32(a >> 32) }
func (a arc) rank() int32 { return int32(uint32(a)) }

// newGraph lists each edge at its lesser end, and if bothWays is set at the other too.
func (j *job) newGraph(f *filtration, bothWays bool) (*graph, error) {
	g := &graph{first: make([]int32, f.Vertices()+1)}
	for _, e := range f.edges {
		if g.first[e.A]++; bothWays {
			g.first[e.B]++
		}
	}
	for v := range f.Vertices() {
		g.first[v+1] += g.first[v]
	}
	g.arcs = memory.Large[arc](int(g.first[f.Vertices()]))
	for rank, e := range f.edges {
		if err := j.Tick("", rank, len(f.edges)); err != nil {
			return nil, err
		}
		g.first[e.A]--
		if g.arcs[g.first[e.A]] = arc(e.B)<<32 | arc(rank); bothWays {
			g.first[e.B]--
			g.arcs[g.first[e.B]] = arc(e.A)<<32 | arc(rank)
		}
	}
	return g, j.Chunks("", int(f.Vertices()), chunk, func(lo, hi int) error {
		for v := lo; v < hi; v++ {
			slices.Sort(g.at(int32(v)))
		}
		return nil
	})
}

func (g *graph) at(v int32) []arc { return g.arcs[g.first[v]:g.first[v+1]] }

// rank returns that of the edge from u to v, or none.
func (g *graph) rank(u, v int32) int32 {
	arcs := g.at(u)
	for len(arcs) > 16 {
		if half := len(arcs) / 2; arcs[half].to() <= v {
			arcs = arcs[half:]
		} else {
			arcs = arcs[:half]
		}
	}
	for _, a := range arcs {
		if a.to() == v {
			return a.rank()
		}
	}
	return none
}
