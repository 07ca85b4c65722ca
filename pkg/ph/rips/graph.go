package rips

import (
	"math"
	"math/bits"
	"slices"

	"github.com/barmap/barmap/internal/resource/parallel"
	"github.com/barmap/barmap/pkg/ph/internal/nearby"
	"github.com/barmap/barmap/pkg/ph/internal/simd"
)

// absent is the rank of a pair that is no edge, such as a vertex with itself.
const absent = math.MaxUint32

// A graph is the edges of the filtration, with distances replaced by ranks.
// Its vertices are the points of the space in the order of [walk].
//
// The ranks are a full matrix if that is at least an eighth full, and rows of
// blocks otherwise. Nothing that the engine returns depends on which.
type graph struct {
	n      int
	edges  []nearby.Edge // by rank, between vertices
	point  []uint32      // of each vertex
	vertex []uint32      // of each point
	ranks  []uint32

	stride int // of the matrix; 0 if there are blocks

	blocks []block
	start  []uint32 // the blocks of v are blocks[start[v]:start[v+1]]
}

// A block holds a vertex's neighbours among the vertices 64·id to 64·id+63.
type block struct {
	mask  uint64
	id    uint32
	first uint32 // where their ranks begin
}

// place returns where the rank of the neighbour at a bit of the mask is.
func (b *block) place(bit uint32) int {
	return int(b.first) + bits.OnesCount64(b.mask&bitsBelow(bit%64))
}

func bitsBelow(bit uint32) uint64 { return 1<<bit - 1 }

// newGraph takes over the edges, and renames their ends from points to vertices.
func (j *job) newGraph(order []uint32, edges []nearby.Edge, dense bool) (*graph, error) {
	g := &graph{n: len(order), edges: edges, point: order, vertex: make([]uint32, len(order))}
	for v, p := range order {
		g.vertex[p] = uint32(v)
	}
	for i := range edges {
		e := &edges[i]
		e.A, e.B = g.vertex[e.A], g.vertex[e.B]
	}
	if dense {
		return g, g.fillMatrix(j)
	}
	g.fillBlocks()
	return g, j.Ctx.Err()
}

// suitsMatrix says whether a graph is dense enough for a matrix of ranks, which
// then takes no more than 32 bytes for each edge.
func suitsMatrix(n, edges int) bool { return float64(edges) >= pairs(n)/4 }

func (g *graph) fillMatrix(j *job) error {
	g.stride = (g.n + simd.Lanes - 1) / simd.Lanes * simd.Lanes
	g.ranks = slices.Repeat([]uint32{absent}, g.n*g.stride)
	const size = 1 << 16
	return parallel.For(j.Ctx, j.Threads, (len(g.edges)+size-1)/size, func(part int) error {
		for r := part * size; r < min(len(g.edges), (part+1)*size); r++ {
			a, b := int(g.edges[r].A), int(g.edges[r].B)
			g.ranks[a*g.stride+b], g.ranks[b*g.stride+a] = uint32(r), uint32(r)
		}
		return nil
	})
}

func (g *graph) fillBlocks() {
	end := make([]uint32, g.n+1) // first where each row begins, and then where it ends
	for _, e := range g.edges {
		end[e.A+1]++
		end[e.B+1]++
	}
	for v := range g.n {
		end[v+1] += end[v]
	}
	first := slices.Clone(end)
	neighbours := make([]uint32, 2*len(g.edges))
	g.ranks = make([]uint32, 2*len(g.edges)+simd.Slack)
	for r, e := range g.edges {
		neighbours[end[e.A]], g.ranks[end[e.A]] = e.B, uint32(r)
		neighbours[end[e.B]], g.ranks[end[e.B]] = e.A, uint32(r)
		end[e.A]++
		end[e.B]++
	}
	g.start = make([]uint32, g.n+1)
	masks := make([]uint64, g.n/64+1)
	blockOf := make([]uint32, len(masks))
	var ids, ranks []uint32
	for v := range g.n {
		row := neighbours[first[v]:end[v]]
		ids, ranks = ids[:0], append(ranks[:0], g.ranks[first[v]:end[v]]...)
		for _, u := range row {
			if masks[u/64] == 0 {
				ids = append(ids, u/64)
			}
			masks[u/64] |= 1 << (u % 64)
		}
		slices.Sort(ids)
		at := first[v]
		for _, id := range ids {
			blockOf[id] = uint32(len(g.blocks))
			g.blocks = append(g.blocks, block{masks[id], id, at})
			at += uint32(bits.OnesCount64(masks[id]))
			masks[id] = 0
		}
		for i, u := range row {
			g.ranks[g.blocks[blockOf[u/64]].place(u)] = ranks[i]
		}
		g.start[v+1] = uint32(len(g.blocks))
	}
}

// findBlock returns the position of the block in the row of u that would hold
// v, or of another block if there is none. u must have a neighbour.
func (g *graph) findBlock(u, v uint32) uint32 {
	at := g.start[u]
	for n := g.start[u+1] - at; n > 1; n -= n / 2 {
		if mid := at + n/2; g.blocks[mid].id <= v/64 {
			at = mid
		}
	}
	return at
}

// rank returns the rank of the edge between two vertices, or absent.
func (g *graph) rank(u, v uint32) uint32 {
	if g.stride != 0 {
		return g.ranks[int(u)*g.stride+int(v)]
	}
	if g.start[u] == g.start[u+1] {
		return absent
	}
	if b := &g.blocks[g.findBlock(u, v)]; b.id == v/64 && b.mask>>(v%64)&1 != 0 {
		return g.ranks[b.place(v)]
	}
	return absent
}

// longest returns the rank of the longest edge of a simplex, or absent if it is none.
func (g *graph) longest(simplex []uint32) (rank uint32) {
	for i, u := range simplex {
		for _, v := range simplex[:i] {
			rank = max(rank, g.rank(u, v))
		}
	}
	return rank
}
