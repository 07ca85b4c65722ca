// Package kdtree lays out points as a k-d tree (Bentley). It holds only the shape
// and the boxes: each user keeps what else it knows of a node in a slice of its own.
package kdtree

import "slices"

// A Tree holds no node if it has no points.
type Tree struct {
	// Points lists the points leaf by leaf. A position here is a place.
	Points []uint32
	// Nodes are in preorder, so the root is first and a left child follows its parent.
	Nodes []Node

	coords        []float64
	dim, leafSize int
}

// A Node is the box around the points from place Lo up to Hi.
type Node struct {
	Low, High []float64
	Lo, Hi    int
	// Right is the node's right child, or 0 in a leaf.
	Right int
}

// New returns the tree of points that are listed one after another. All its leaves but the last are full.
func New(coords []float64, dim, leafSize int) *Tree {
	t := &Tree{Points: make([]uint32, len(coords)/max(dim, 1)), coords: coords, dim: dim, leafSize: leafSize}
	for i := range t.Points {
		t.Points[i] = uint32(i)
	}
	if len(t.Points) > 0 {
		t.split(0, len(t.Points))
	}
	return t
}

func (t *Tree) at(point uint32) []float64 { return t.coords[int(point)*t.dim:][:t.dim] }

// split adds the subtree of some places, which it halves along their widest axis.
func (t *Tree) split(lo, hi int) {
	points := t.Points[lo:hi]
	box := slices.Repeat(t.at(points[0]), 2)
	n := Node{Low: box[:t.dim], High: box[t.dim:], Lo: lo, Hi: hi}
	for _, p := range points {
		for c, x := range t.at(p) {
			if x < n.Low[c] {
				n.Low[c] = x
			} else if x > n.High[c] {
				n.High[c] = x
			}
		}
	}
	at := len(t.Nodes)
	if t.Nodes = append(t.Nodes, n); len(points) <= t.leafSize {
		return
	}
	axis := 0
	for c := range n.Low {
		if n.High[c]-n.Low[c] > n.High[axis]-n.Low[axis] {
			axis = c
		}
	}
	half := (len(points)/2 + t.leafSize - 1) / t.leafSize * t.leafSize
	t.partition(points, half, axis)
	t.split(lo, lo+half)
	t.Nodes[at].Right = len(t.Nodes)
	t.split(lo+half, hi)
}

// partition moves the k lowest points along an axis to the front (Hoare's selection).
func (t *Tree) partition(points []uint32, k, axis int) {
	value := func(i int) float64 { return t.coords[int(points[i])*t.dim+axis] }
	for lo, hi := 0, len(points)-1; lo < hi; {
		pivot, i, j := value(k), lo, hi
		for i <= j {
			for value(i) < pivot {
				i++
			}
			for value(j) > pivot {
				j--
			}
			if i <= j {
				points[i], points[j] = points[j], points[i]
				i, j = i+1, j-1
			}
		}
		if j < k {
			lo = i
		}
		if k < i {
			hi = j
		}
	}
}

// Gap returns the squared distance between the node's box and another.
func (n *Node) Gap(low, high []float64) (sum float64) {
	for c := range low {
		if d := low[c] - n.High[c]; d > 0 {
			sum += d * d
		} else if d := n.Low[c] - high[c]; d > 0 {
			sum += d * d
		}
	}
	return sum
}

// Search visits the points of each leaf whose squared distance from x is at most
// limit(), which may fall as it goes. Nearer leaves tend to come first.
func (t *Tree) Search(x []float64, limit func() float64, visit func(points []uint32)) {
	if len(t.Nodes) > 0 {
		t.search(0, x, limit, visit)
	}
}

func (t *Tree) search(at int, x []float64, limit func() float64, visit func([]uint32)) {
	n := &t.Nodes[at]
	if n.Right == 0 {
		visit(t.Points[n.Lo:n.Hi])
		return
	}
	near, far := at+1, n.Right
	toNear, toFar := t.Nodes[near].Gap(x, x), t.Nodes[far].Gap(x, x)
	if toFar < toNear {
		near, far, toNear, toFar = far, near, toFar, toNear
	}
	if toNear <= limit() {
		t.search(near, x, limit, visit)
	}
	if toFar <= limit() {
		t.search(far, x, limit, visit)
	}
}
