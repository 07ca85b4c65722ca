package mesh

import (
	"slices"

	"github.com/barmap/barmap/pkg/ph/field"
)

// cycle returns that of the bar which simplex i of dimension d begins. The cycle
// of a bar that never dies is that simplex, closed up by negative ones.
func (a *analysis) cycle(d int, i int32) []term {
	dim := a.dims[d]
	switch dies := dim.killer[i] != none; {
	case d == 0 && dies:
		return []term{{i, 1}, {a.elder[i], a.K.Neg(1)}}
	case d == 0:
		return []term{{i, 1}}
	case dies:
		// A boundary that was not reduced has its pivot in its own star, and so no bar.
		return dim.reduced[dim.reducedAt[i]].terms
	case d == 1:
		return a.loop(i)
	}
	return a.closeUp(d, i)
}

// closeUp reduces the boundary of simplex i to zero, and returns the simplices that this took.
func (a *analysis) closeUp(d int, i int32) []term {
	below := a.dims[d-1]
	boundary, used := a.column(d-1, false), a.column(d, true)
	boundary.addBoundary(i, 1)
	for top, ok := boundary.pop(); ok; top, ok = boundary.pop() {
		used.add(term{below.killer[top.simplex], boundary.cancel(top)})
	}
	// Each of those stands for itself and what its own reduction added.
	if below.additions == nil {
		below.additions = make(map[int32][]term, len(below.reduced))
		for _, r := range below.reduced {
			below.additions[below.killer[r.terms[0].simplex]] = r.added
		}
	}
	cycle := []term{{i, 1}}
	for t, ok := used.pop(); ok; t, ok = used.pop() {
		cycle = append(cycle, t)
		for _, earlier := range below.additions[t.simplex] {
			used.add(term{earlier.simplex, a.K.Mul(t.coeff, earlier.coeff)})
		}
	}
	return cycle
}

// A forest is the negative edges, with a root in each component.
type forest struct {
	up    []int32 // by rank: the edge towards the root, for all but a root
	depth []int32
}

// otherEnd returns the end of an edge that is not r.
func (a *analysis) otherEnd(edge, r int32) int32 {
	ends := a.dims[1].at(edge)
	return ends[0] ^ ends[1] ^ r
}

// newForest peels leaves until only roots remain. A vertex with one edge left
// finds it as the exclusive or of all that it has left.
func (a *analysis) newForest() *forest {
	n, edges := len(a.vertex), a.dims[1]
	f, degree := &forest{up: make([]int32, n), depth: make([]int32, n)}, make([]int32, n)
	for e := range int32(edges.Len()) {
		for _, r := range edges.at(e) {
			if edges.negative[e] {
				degree[r], f.up[r] = degree[r]+1, f.up[r]^e
			}
		}
	}
	var peeled []int32
	for first := range int32(n) {
		for r := first; degree[r] == 1; {
			parent := a.otherEnd(f.up[r], r)
			degree[r], degree[parent], f.up[parent] = 0, degree[parent]-1, f.up[parent]^f.up[r]
			peeled, r = append(peeled, r), parent
		}
	}
	for _, r := range slices.Backward(peeled) {
		f.depth[r] = f.depth[a.otherEnd(f.up[r], r)] + 1
	}
	return f
}

// loop returns an edge with the path through the forest between its ends.
func (a *analysis) loop(edge int32) []term {
	if a.forest == nil {
		a.forest = a.newForest()
	}
	// An edge runs from its higher rank to its lower. The walk goes on from the
	// lower end, and back from the higher one, until the two meet.
	ends, cycle := [2]int32(a.dims[1].at(edge)), []term{{edge, 1}}
	for ends[0] != ends[1] {
		side := 0
		if a.forest.depth[ends[1]] > a.forest.depth[ends[0]] {
			side = 1
		}
		up := a.forest.up[ends[side]]
		parent, coeff := a.otherEnd(up, ends[side]), field.Residue(1)
		if parent < ends[side] != (side == 1) {
			coeff = a.K.Neg(1)
		}
		cycle, ends[side] = append(cycle, term{up, coeff}), parent
	}
	return cycle
}

// class writes a cycle of degree d > 0 in the basis of all reduced boundaries and
// endless cycles. It visits each term, by the simplex that begins its class.
//
// Negative simplices are left out throughout, as a cycle is known by its others.
// Of an endless cycle that leaves just the one simplex.
func (a *analysis) class(d int, cycle []term, visit func(term)) {
	work := a.column(d, false)
	for _, t := range cycle {
		work.add(t)
	}
	for top, ok := work.pop(); ok; top, ok = work.pop() {
		if a.dims[d].killer[top.simplex] != none {
			top.coeff = a.K.Neg(work.cancel(top))
		}
		visit(top)
	}
}
