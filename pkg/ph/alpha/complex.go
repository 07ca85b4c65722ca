package alpha

import (
	"math"
	"slices"

	"github.com/barmap/barmap/internal/resource/memory"
	"github.com/barmap/barmap/pkg/ph/internal/delaunay"
	"github.com/barmap/barmap/pkg/ph/internal/geometry"
	"github.com/barmap/barmap/pkg/ph/internal/nearby"
)

// A link joins two nodes at a radius, which is its Length. As an edge it joins
// two vertices, A < B. As a facet it joins two cells, and A and B are its names
// as a [delaunay.Facet] of each.
type link = nearby.Edge

// never is the radius of the simplices that enter only when no hole is left.
var never = math.Inf(1)

// A filtration is a Delaunay triangulation with the radius at which each simplex
// enters: that of its least sphere if no point is inside, and otherwise that of
// its first coface.
type filtration struct {
	*delaunay.Triangulation
	original []int32   // by vertex: the first of the caller's points that is there
	radii    []float64 // by cell
	// Facets and edges are in the order in which they enter, and a position there
	// is a rank. In the plane they are the same simplices, with the same ranks.
	facets, edges []link
}

// filter builds the filtration of a triangulation.
func (j *job) filter(t *delaunay.Triangulation) (*filtration, error) {
	f := &filtration{Triangulation: t, original: memory.Large[int32](int(t.Vertices())), radii: memory.Large[float64](len(t.Cells))}
	for i, v := range slices.Backward(t.VertexOf) {
		f.original[v] = int32(i)
	}
	err := j.Chunks("measuring cells", len(t.Cells), chunk, func(lo, hi int) error {
		for c := lo; c < hi; c++ {
			f.radii[c] = f.cellRadius(&t.Cells[c].Vertices)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	facets := f.newFacetTable()
	err = j.Chunks("measuring facets", len(t.Cells), chunk, func(lo, hi int) error {
		f.measureFacets(facets, int32(lo), int32(hi))
		return nil
	})
	if err == nil && t.Dim == 3 {
		f.edges, err = j.measureEdges(f, facets)
	}
	if err != nil {
		return nil, err
	}
	if f.facets, err = j.sort(slices.Collect(slices.Chunk(facets.links, chunk))); err != nil || t.Dim == 3 {
		return f, err
	}
	j.collect()
	f.edges = memory.Large[link](len(f.facets))
	return f, j.Chunks("", len(f.edges), chunk, func(lo, hi int) error {
		for rank := lo; rank < hi; rank++ {
			v := f.Side(delaunay.Facet(f.facets[rank].A))
			f.edges[rank] = link{Length: f.facets[rank].Length, A: uint32(v[0]), B: uint32(v[1])}
		}
		return nil
	})
}

// sort returns the links that ever enter, in the order in which they do.
func (j *job) sort(batches [][]link) ([]link, error) {
	for i, batch := range batches {
		batches[i] = slices.DeleteFunc(batch, func(l link) bool { return l.Length == never })
	}
	j.collect()
	return nearby.Sort(j.Ctx, batches, j.Threads)
}

// capped returns a radius, or never if no hole is left by then.
func (f *filtration) capped(radius float64) float64 {
	if radius > f.Filled {
		return never
	}
	return radius
}

func (f *filtration) cellRadius(v *[4]int32) float64 {
	switch p := f.Points; {
	case v[f.Dim] >= f.Vertices():
		return never
	case f.Dim == 2:
		return f.capped(geometry.TriangleRadius(&p[v[0]], &p[v[1]], &p[v[2]]))
	default:
		return f.capped(geometry.TetrahedronRadius(&p[v[0]], &p[v[1]], &p[v[2]], &p[v[3]]))
	}
}

// A facetTable lists each inner facet under the earlier of its two cells.
type facetTable struct {
	cells []delaunay.Cell
	first []int32 // by cell
	links []link
}

func (f *filtration) newFacetTable() facetTable {
	t, n := facetTable{cells: f.Cells, first: memory.Large[int32](len(f.Cells))}, int32(0)
	for c := range int32(len(f.Cells)) {
		t.first[c] = n
		n += t.listedBefore(c, f.Dim+1)
	}
	t.links = memory.Large[link](int(n))
	return t
}

// listedBefore counts those of the first i facets of c that are listed under it.
func (t *facetTable) listedBefore(c int32, i int) (n int32) {
	for _, across := range t.cells[c].Across[:i] {
		if across.Cell() > c {
			n++
		}
	}
	return n
}

// radius returns that of the facet with the names f and g.
func (t *facetTable) radius(f, g delaunay.Facet) float64 {
	f = min(f, g)
	return t.links[t.first[f.Cell()]+t.listedBefore(f.Cell(), f.Omits())].Length
}

func (f *filtration) measureFacets(t facetTable, lo, hi int32) {
	at := t.first[lo]
	for c := lo; c < hi; c++ {
		for i, across := range f.Cells[c].Across[:f.Dim+1] {
			if across.Cell() > c {
				side := delaunay.FacetOf(c, i)
				t.links[at] = link{Length: f.facetRadius(side, across), A: uint32(side), B: uint32(across)}
				at++
			}
		}
	}
}

// facetRadius looks for a point in the facet's least sphere. If there is one,
// the apex of one of its two cells is there too, and that cell is the smaller.
func (f *filtration) facetRadius(side, across delaunay.Facet) float64 {
	v := f.Side(side)
	if v[f.Dim-1] >= f.Vertices() {
		return never
	}
	a, b, c := &f.Points[v[0]], &f.Points[v[1]], &f.Points[v[2]]
	first := min(f.radii[side.Cell()], f.radii[across.Cell()])
	for _, s := range [2]delaunay.Facet{side, across} {
		if f.radii[s.Cell()] > first {
			continue
		}
		apex := &f.Points[f.Cells[s.Cell()].Vertices[s.Omits()]]
		if f.Dim == 2 && geometry.SideOfEdge(a, b, apex) <= 0 || f.Dim == 3 && geometry.SideOfTriangle(a, b, c, apex) <= 0 {
			return first
		}
	}
	if f.Dim == 2 {
		return f.capped(geometry.EdgeRadius(a, b))
	}
	return f.capped(geometry.TriangleRadius(a, b, c))
}

// measureEdges returns the edges of a triangulation of space, in order.
func (j *job) measureEdges(f *filtration, facets facetTable) ([]link, error) {
	batches := make([][]link, (len(f.Cells)+chunk-1)/chunk)
	err := j.Chunks("measuring edges", len(f.Cells), chunk, func(lo, hi int) error {
		var ring []delaunay.Facet
		batch := make([]link, 0, (hi-lo)*5/4)
		// Bit 4·x+y says that the edge between the vertices at x < y has been gone round.
		seen := make([]uint16, hi-lo)
		for c := int32(lo); c < int32(hi); c++ {
			v := &f.Cells[c].Vertices
			for _, at := range &edgesOfCell {
				if seen[int(c)-lo]>>(4*at[0]+at[1])&1 != 0 || v[at[1]] >= f.Vertices() {
					continue
				}
				var first bool
				if ring, first = f.goRound(ring[:0], c, at, seen, int32(lo)); first {
					a, b := v[at[0]], v[at[1]]
					batch = append(batch, link{Length: f.edgeRadius(a, b, ring, &facets), A: uint32(a), B: uint32(b)})
				}
			}
		}
		batches[lo/chunk] = batch
		return nil
	})
	if err != nil {
		return nil, err
	}
	return j.sort(batches)
}

// edgesOfCell lists the positions of the ends of each edge, and then the other two.
var edgesOfCell = [6][4]int{{0, 1, 2, 3}, {0, 2, 1, 3}, {0, 3, 1, 2}, {1, 2, 0, 3}, {1, 3, 0, 2}, {2, 3, 0, 1}}

// goRound lists the facets around an edge of a cell, and marks the edge in the
// cells from lo on. It gives up if one of them comes before the cell given.
func (f *filtration) goRound(ring []delaunay.Facet, start int32, at [4]int, seen []uint16, lo int32) (_ []delaunay.Facet, first bool) {
	a, b := f.Cells[start].Vertices[at[0]], f.Cells[start].Vertices[at[1]]
	for exit := delaunay.FacetOf(start, at[2]); ; {
		ring = append(ring, exit)
		entry := f.Mirror(exit)
		c := entry.Cell()
		if c <= start {
			return ring, c == start
		}
		x, y := position(&f.Cells[c].Vertices, a), position(&f.Cells[c].Vertices, b)
		if int(c-lo) < len(seen) {
			seen[c-lo] |= 1 << ((4*x + y) & 15)
		}
		exit = delaunay.FacetOf(c, 0+1+2+3-x-y-entry.Omits())
	}
}

// position finds a vertex among four ascending ones without a branch, by counting the signs of differences.
func position(v *[4]int32, x int32) int {
	return int(uint32(v[0]-x)>>31 + uint32(v[1]-x)>>31 + uint32(v[2]-x)>>31)
}

func (f *filtration) edgeRadius(a, b int32, ring []delaunay.Facet, facets *facetTable) float64 {
	for _, side := range ring {
		if geometry.SideOfEdge(&f.Points[a], &f.Points[b], &f.Points[f.Cells[side.Cell()].Vertices[side.Omits()]]) <= 0 {
			first := never
			for _, side := range ring {
				first = min(first, facets.radius(side, f.Mirror(side)))
			}
			return first
		}
	}
	return f.capped(geometry.EdgeRadius(&f.Points[a], &f.Points[b]))
}
