package metric

import (
	"cmp"
	"math"
	"slices"

	"github.com/barmap/barmap/pkg/ph/internal/kdtree"
)

// picked is the gap of a point that is in the sample.
const picked = -1

// A traversal knows how far each point is from a growing sample. It keeps the
// points in the order of a tree, and names them by their places there.
type traversal struct {
	Space
	whole    []uint32 // by place: the point of the space that was given
	gap      []float64
	boxes    []kdtree.Node
	farthest []int // by box: the place of its first point with the greatest gap

	points *Points   // nil if there is only one box
	corner []float64 // scratch
}

func newTraversal(s Space, n int) *traversal {
	const fewPicks, fewCoordinates, leafSize = 64, 8, 32
	t := &traversal{Space: s, gap: slices.Repeat([]float64{math.Inf(1)}, s.Len()), boxes: []kdtree.Node{{Hi: s.Len()}}}
	if p, ok := s.(*Points); ok && min(n, p.Len()) > fewPicks && p.Dim <= fewCoordinates && p.Metric.Is(Normed) {
		tree := kdtree.New(p.Coords, p.Dim, leafSize)
		t.points, t.corner = &Points{Dim: p.Dim, Coords: make([]float64, 0, len(p.Coords)), Metric: p.Metric}, make([]float64, p.Dim)
		for _, i := range tree.Points {
			t.points.Coords = append(t.points.Coords, p.At(int(i))...)
		}
		t.Space, t.whole, t.boxes = t.points, tree.Points, tree.Nodes
	}
	for i := len(t.whole); i < s.Len(); i++ {
		t.whole = append(t.whole, uint32(i))
	}
	for _, b := range t.boxes {
		t.farthest = append(t.farthest, b.Lo)
	}
	return t
}

// approach lowers the gaps in a box for a point that has just been picked.
func (t *traversal) approach(box, last int) error {
	b := &t.boxes[box]
	if t.points != nil && t.outOfReach(box, last) {
		return nil
	}
	if b.Right != 0 {
		err := cmp.Or(t.approach(box+1, last), t.approach(b.Right, last))
		t.farthest[box] = t.farther(t.farthest[box+1], t.farthest[b.Right])
		return err
	}
	farthest := b.Lo
	for i := b.Lo; i < b.Hi; i++ {
		if t.gap[i] == picked {
			continue
		}
		d := t.Distance(i, last)
		if !(d >= 0) {
			return checkDistance(int(t.whole[i]), int(t.whole[last]), d)
		}
		t.gap[i] = min(t.gap[i], d)
		farthest = t.farther(farthest, i)
	}
	t.farthest[box] = farthest
	return nil
}

// outOfReach reports whether a point is outside a box by more than any gap in it.
func (t *traversal) outOfReach(box, point int) bool {
	const rounding = 1 - 1e-12
	b, x := &t.boxes[box], t.points.At(point)
	for k := range x {
		t.corner[k] = min(max(x[k], b.Low[k]), b.High[k])
	}
	return rounding*t.points.Metric.Distance(t.corner, x) > max(0, t.gap[t.farthest[box]])
}

func (t *traversal) farther(i, j int) int {
	if t.gap[j] > t.gap[i] || t.gap[j] == t.gap[i] && t.whole[j] < t.whole[i] {
		return j
	}
	return i
}
