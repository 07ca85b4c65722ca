// Package kdtree lays out points of the plane as a balanced k-d tree. It holds
// only the shape: each user keeps its own summary of a node in a slice. Unlike the
// tree of the engines it is complete and has no boxes, since its users walk from a leaf
// up to the root as items come and go.
package kdtree

import "math"

// An Item is a point with the number that its owner knows it by.
type Item struct {
	At [2]float64
	ID int32
}

// A Tree is a complete binary tree. The root is node 1, the children of node k
// are 2k and 2k+1, and the last Leaves nodes are the leaves.
type Tree struct {
	Items  []Item // each node holds a contiguous run
	Leaves int    // a power of two
	starts []int32
}

// New reorders items into a tree with at most leafSize ≥ 2 of them in a leaf.
// No leaf is empty unless items is. Each split halves the wider side.
func New(items []Item, leafSize int) Tree {
	t := Tree{Items: items, Leaves: 1}
	for t.Leaves*leafSize < len(items) {
		t.Leaves *= 2
	}
	t.starts = make([]int32, t.Leaves+1)
	t.starts[t.Leaves] = int32(len(items))
	t.split(1, 0, len(items))
	return t
}

// Leaf returns the run of Items in node k, which must be a leaf.
func (t *Tree) Leaf(k int) (from, to int32) {
	return t.starts[k-t.Leaves], t.starts[k-t.Leaves+1]
}

func (t *Tree) split(k, from, to int) {
	if k >= t.Leaves {
		t.starts[k-t.Leaves] = int32(from)
		return
	}
	items := t.Items[from:to]
	partition(items, widerAxis(items), len(items)/2)
	t.split(2*k, from, from+len(items)/2)
	t.split(2*k+1, from+len(items)/2, to)
}

// widerAxis judges from a sample of the items, which is enough for a heuristic.
func widerAxis(items []Item) int {
	lo, hi := [2]float64{math.Inf(1), math.Inf(1)}, [2]float64{math.Inf(-1), math.Inf(-1)}
	for i, step := 0, 1+len(items)/64; i < len(items); i += step {
		for axis, x := range items[i].At {
			lo[axis], hi[axis] = min(lo[axis], x), max(hi[axis], x)
		}
	}
	if hi[1]-lo[1] > hi[0]-lo[0] {
		return 1
	}
	return 0
}

// partition moves the k least items along axis to the front: Hoare's
// selection, with pivots from a fixed pseudo-random sequence.
func partition(items []Item, axis, k int) {
	axis &= 1
	state := uint64(len(items))
	for lo, hi := 0, len(items)-1; lo < hi; {
		state = state*6364136223846793005 + 1442695040888963407
		pivot := items[lo+int((state>>32)*uint64(hi-lo+1)>>32)].At[axis]
		i, j := lo, hi
		for i <= j {
			for items[i].At[axis] < pivot {
				i++
			}
			for items[j].At[axis] > pivot {
				j--
			}
			if i <= j {
				items[i], items[j] = items[j], items[i]
				i, j = i+1, j-1
			}
		}
		switch {
		case k <= j:
			hi = j
		case k >= i:
			lo = i
		default:
			return
		}
	}
}
