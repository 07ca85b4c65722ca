package cubical

import (
	"context"

	"github.com/barmap/barmap/internal/resource/memory"
	"github.com/barmap/barmap/pkg/ph/internal/partition"
)

// A forest records how the components of a view merge, by the elder rule. In the primal view that
// is degree 0. In the dual view the components are the holes of the image, so it is the top degree
// (Garin, Heiss, Maggs, Bleile and Robins).
//
// Its nodes are the critical vertices of the view, by their number in the layer. Node 0 is the
// ground: in the dual view the outside of the image, and the parent of whatever never merges.
type forest struct {
	view
	nodes, edges layer
	basins       basinStore
	parent       []int32 // by node: the elder node that it merges into
	saddle       []int32 // by node: the rank of the edge that merges it, or 0
	path         []int
}

// grow builds the forest of a view.
func (m *morse) grow(dual bool) (*forest, error) {
	nodeDim, edgeDim := 0, 1
	if dual {
		nodeDim, edgeDim = m.axes, m.axes-1
	}
	nodes, edges := m.layer(nodeDim, dual), m.layer(edgeDim, dual)
	n := len(nodes.cells) + 1
	if err := m.reserve(4*m.blocks + 12*n); err != nil {
		return nil, err
	}
	f := &forest{view: m.view(dual), nodes: nodes, edges: edges, parent: memory.Large[int32](n), saddle: memory.Large[int32](n)}
	if !m.wantLoops && !m.Cocycles && len(edges.cells) < m.blocks/64 {
		f.basins.landmarks = make(map[int]int32, 4*len(edges.cells))
	} else {
		f.basins.table = memory.Large[int32](m.blocks)
	}
	for node := int32(1); int(node) < n; node++ {
		f.basins.set(int(nodes.at(node).cell)>>f.axes, node)
	}
	// Basins are found by position first, while the paths to them are in the cache.
	for _, run := range m.scattered[edgeDim] {
		if err := m.Ctx.Err(); err != nil {
			return nil, err
		}
		for _, edge := range run {
			back, forth := f.ends(int(edge))
			f.basin(back)
			f.basin(forth)
		}
	}

	return f, f.merge(m.Ctx)
}

// merge joins the basins at the ends of each critical edge in turn, by union-find.
func (f *forest) merge(ctx context.Context) error {
	root := partition.New(len(f.parent))
	var buffer [2 * batch]int32
	for first, n := int32(1), int32(len(f.edges.cells)); first <= n; first += batch {
		if err := ctx.Err(); err != nil {
			return err
		}
		ends := buffer[:0]
		for edge := first; edge <= min(n, first+batch-1); edge++ {
			back, forth := f.ends(int(f.edges.at(edge).cell))
			ends = append(ends, int32(back>>f.axes), int32(forth>>f.axes))
		}
		// From blocks to nodes, and on to their roots or near them.
		for i, block := range ends {
			ends[i], _ = f.basins.get(int(block))
		}
		for range 2 {
			for i, node := range ends {
				ends[i] = root[node]
			}
		}
		for edge := first; len(ends) > 0; edge, ends = edge+1, ends[2:] {
			a, b := root.Find(ends[0]), root.Find(ends[1])
			if a == b {
				continue
			}
			elder, younger := min(a, b), max(a, b)
			root[younger], f.saddle[younger] = elder, f.edges.turn(edge)
			if f.dual || f.edges.at(edge).key != maskedKey {
				f.parent[younger] = elder
			}
		}
	}
	return nil
}

// home returns the node that a vertex belongs to once all cells of its value have entered the view.
func (f *forest) home(vertex int) int32 {
	node := f.basin(vertex)
	for ; node != 0; node = f.parent[node] {
		merged := uint64(maskedKey)
		if rank := f.saddle[node]; rank != 0 {
			merged = f.edges.cells[rank-1].key
		}
		if merged^f.reversal() > f.key(vertex)^f.reversal() {
			break
		}
	}
	return node
}

// ends returns the two vertices of an edge of the view.
func (f *forest) ends(edge int) (back, forth int) {
	axis := f.extent(edge) / 2 // 1, 2, 4 give 0, 1, 2
	return f.neighbour(edge, 2*axis), f.neighbour(edge, 2*axis+1)
}

// separate calls visit for each node whose region holds just one of the nodes a and b,
// and says whether that is a. The region of a node is its component just before it merges:
// the vertices whose home is the node or one of its descendants.
func (f *forest) separate(a, b int32, visit func(node int32, holdsA bool)) {
	for a != b {
		if a > b {
			visit(a, true)
			a = f.parent[a]
		} else {
			visit(b, false)
			b = f.parent[b]
		}
	}
}
