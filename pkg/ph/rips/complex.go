package rips

import (
	"slices"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/field"
)

// A flagComplex is the filtered Rips complex, implicitly: it turns simplices
// into keys and back.
type flagComplex[T tail] struct {
	*job
	*linkTrees
	layout
}

// pack returns the key of an edge with other vertices as classify leaves them.
func (c *flagComplex[T]) pack(rank uint32, others []uint32, path int) key[T] {
	k := key[T]{head: uint64(rank) << (c.rankShift % 64)}
	for i, v := range others {
		if i < path {
			v |= uint32(c.onPath)
		}
		k.flip(c.slots[i], uint64(v))
	}
	return k
}

// rankOf returns the rank of a simplex's longest edge.
func (c *flagComplex[T]) rankOf(k key[T]) uint32 { return uint32(k.head >> (c.rankShift % 64)) }

// vertexIn returns the vertex in a slot of a key.
func (c *flagComplex[T]) vertexIn(k key[T], s slot) uint32 { return uint32(k.from(s) & (c.onPath - 1)) }

// isUnpaired says whether a simplex is unpaired, given the last slot that it
// fills. It is if its path takes all of its vertices, so that none is left to be
// an apex. The simplex must not be lower.
func (c *flagComplex[T]) isUnpaired(k key[T], last slot) bool { return k.from(last)&c.onPath != 0 }

// diameter returns the length of a simplex's longest edge.
func (c *flagComplex[T]) diameter(k key[T]) float64 { return c.edges[c.rankOf(k)].Length }

// unpack fills simplex, which has the key's number of vertices, in ascending order.
func (c *flagComplex[T]) unpack(k key[T], simplex []uint32) {
	e := &c.edges[c.rankOf(k)]
	simplex[0], simplex[1] = e.A, e.B
	for i := range simplex[2:] {
		simplex[2+i] = c.vertexIn(k, c.slots[i])
	}
	sortVertices(simplex)
}

// others appends to dst the vertices of a simplex that are not on its longest edge.
func (c *flagComplex[T]) others(dst, simplex []uint32, rank uint32) []uint32 {
	a, b, n := c.edges[rank].A, c.edges[rank].B, len(dst)
	dst = slices.Grow(dst, len(simplex))[:n+len(simplex)]
	for _, v := range simplex {
		// One test, unlike two, compiles to no branch.
		if dst[n] = v; min(v^a, v^b) != 0 {
			n++
		}
	}
	return dst[:n]
}

// keyOf returns the key and the role of an ascending simplex whose longest
// edge is known, and the apex that pairs it.
func (c *flagComplex[T]) keyOf(simplex []uint32, rank uint32) (key[T], role, uint32) {
	var space [8]uint32
	others := c.others(space[:0], simplex, rank)
	r, path, apex := c.classify(rank, others)
	return c.pack(rank, others, path), r, apex
}

// sortVertices sorts a short list, and returns the number of swaps that it took.
func sortVertices[V uint32 | int](simplex []V) (swaps int) {
	for i := 1; i < len(simplex); i++ {
		for k := i; k > 0 && simplex[k] < simplex[k-1]; k-- {
			simplex[k], simplex[k-1] = simplex[k-1], simplex[k]
			swaps++
		}
	}
	return swaps
}

// bytesPerTerm is what a term of a returned chain costs, without its vertices.
const bytesPerTerm = 64

// export returns a chain of dimension d in terms of the points of the space.
func (c *flagComplex[T]) export(terms []term[T], d int) chain {
	if len(terms) == 0 {
		return nil
	}
	result, cells := make(chain, len(terms)), make([]int, len(terms)*(d+1))
	simplex := make([]uint32, d+1)
	for i, t := range terms {
		c.unpack(t.key, simplex)
		cell := cells[i*(d+1) : (i+1)*(d+1) : (i+1)*(d+1)]
		for k, v := range simplex {
			cell[k] = int(c.point[v])
		}
		result[i] = ph.Term[field.Residue]{Cell: cell, Coeff: c.Signed(sortVertices(cell), t.coeff)}
	}
	return result
}

// cell returns a simplex of dimension d as points of the space.
func (c *flagComplex[T]) cell(k key[T], d int) ph.Cell {
	return c.export([]term[T]{{key: k}}, d)[0].Cell
}

// termOf returns the term for a list of points in any order. It fails if
// points repeat, or are no simplex of the complex.
func (c *flagComplex[T]) termOf(cell ph.Cell, coeff field.Residue) (term[T], bool) {
	var space [8]uint32
	simplex := slices.Grow(space[:0], len(cell))
	for _, p := range cell {
		simplex = append(simplex, c.vertex[p])
	}
	coeff = c.Signed(sortVertices(simplex), coeff)
	rank := c.longest(simplex)
	if rank == absent {
		return term[T]{}, false
	}
	k, _, _ := c.keyOf(simplex, rank)
	return term[T]{k, coeff}, true
}
