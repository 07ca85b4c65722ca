package motion

import (
	"math"
	"slices"
)

// A warp is a rigid motion, plus layers of Gaussian bumps.
type warp struct {
	rigid
	layers []layer
}

// A layer has bumps of one width, each with a displacement.
type layer struct {
	width         float64
	nodes, shifts []Point
}

func (w *warp) apply(p Point) Point {
	q := w.rigid.apply(p)
	for _, l := range w.layers {
		for k, node := range l.nodes {
			q = q.plus(l.shifts[k], l.bump(p, node))
		}
	}
	return q
}

func (l *layer) bump(p, node Point) float64 {
	return math.Exp(-p.squareTo(node) / (2 * l.width * l.width))
}

// widths are those of the layers, in radii of the data. A wide layer carries the fit from where
// it has caught on into the places that have moved too far for their nearest points to be right.
var widths = [...]float64{3, 1.5, 0.75, 0.4}

const (
	// ridge keeps a bump that few points pull on near zero, and the normal equations well posed.
	ridge = 1e-3
	// overshoot lengthens each step, since a nearest point shows only the part of a motion that is across a wall. From 2 it would not settle.
	overshoot = 1.8
)

// newLayer spreads nodes over some points, and returns the height of each bump at each point.
func newLayer(points []Point, width, radius float64) (l layer, heights [][]float64) {
	const mostNodes = 100
	l.width = width
	apart := min(width, radius*0.75)
	for {
		l.nodes = nil
		for _, p := range points {
			if !slices.ContainsFunc(l.nodes, func(node Point) bool { return p.squareTo(node) < apart*apart }) {
				l.nodes = append(l.nodes, p)
			}
		}
		if len(l.nodes) <= mostNodes {
			break
		}
		apart *= 1.1
	}
	l.shifts, heights = make([]Point, len(l.nodes)), make([][]float64, len(points))
	for i, p := range points {
		heights[i] = make([]float64, len(l.nodes))
		for k, node := range l.nodes {
			heights[i][k] = l.bump(p, node)
		}
	}
	return l, heights
}

// displaced returns a point after the layer, given the heights of the bumps there.
func (l *layer) displaced(p Point, heights []float64) Point {
	for k, h := range heights {
		p = p.plus(l.shifts[k], h)
	}
	return p
}

// fit sets the displacements so that each tie is strained the least, by ridge regression.
func (l *layer) fit(ties []tie, heights [][]float64) {
	n := len(l.nodes)
	gram, total := make([]float64, n*n), 0.0
	clear(l.shifts)
	for i, t := range ties {
		total += t.weight
		for j, h := range heights[i] {
			l.shifts[j] = l.shifts[j].plus(t.to.plus(t.from, -1), t.weight*h)
			row := gram[j*n:][:j+1]
			for k, other := range heights[i][:j+1] {
				row[k] += t.weight * h * other
			}
		}
	}
	// Cholesky's factor replaces the lower triangle, and the solution the right side.
	for j := range n {
		gram[j*n+j] += ridge * total / float64(n)
		for k := range j + 1 {
			sum := gram[j*n+k]
			for m := range k {
				sum -= gram[j*n+m] * gram[k*n+m]
			}
			if k < j {
				gram[j*n+k] = sum / gram[k*n+k]
				l.shifts[j] = l.shifts[j].plus(l.shifts[k], -gram[j*n+k])
			} else {
				gram[j*n+j] = math.Sqrt(sum)
			}
		}
		l.shifts[j] = Point{}.plus(l.shifts[j], 1/gram[j*n+j])
	}
	for j := n - 1; j >= 0; j-- {
		for k := j + 1; k < n; k++ {
			l.shifts[j] = l.shifts[j].plus(l.shifts[k], -gram[k*n+j])
		}
		l.shifts[j] = Point{}.plus(l.shifts[j], 1/gram[j*n+j])
	}
}

// grow adds the layers to a rigid motion of some points. pull returns their ties, given where each is now.
func (e *estimate) grow(start rigid, points []Point, steps int, pull func(now []Point) []tie) warp {
	w, before, now := warp{rigid: start}, make([]Point, len(points)), make([]Point, len(points))
	for i, p := range points {
		now[i] = start.apply(p)
	}
	_, radius := extent(points)
	for _, width := range widths {
		if !(radius > 0) {
			break
		}
		l, heights := newLayer(points, width*radius, radius)
		copy(before, now)
		for step := 0; step < steps && e.ctx.Err() == nil; step++ {
			ties := pull(now)
			for i := range ties {
				if ties[i].from = before[i]; step < steps-1 {
					ties[i].to = now[i].plus(ties[i].to.plus(now[i], -1), overshoot)
				}
			}
			l.fit(ties, heights)
			for i := range now {
				now[i] = l.displaced(before[i], heights[i])
			}
		}
		w.layers = append(w.layers, l)
	}
	return w
}

// bestSmooth returns the flow and its inverse. It starts both from no motion and from a shift, which may suit only a part.
func (e *estimate) bestSmooth(shift rigid) (ways [2]warp, err error) {
	points := some(e.from, finePoints)
	centre, radius := extent(points)
	points = slices.DeleteFunc(slices.Clone(points), func(p Point) bool { return p.squareTo(centre) > outlying*outlying*radius*radius && radius > 0 })
	starts := []rigid{still, shift}
	warps, misfits := make([]warp, len(starts)), make([]float64, len(starts))
	if err := e.each(len(starts), func(i int) {
		warps[i] = e.grow(starts[i], points, fineSteps, func(now []Point) (ties []tie) {
			ties, misfits[i] = e.onto.ties(points, func(i int) Point { return now[i] }, e.grain)
			return ties
		})
	}); err != nil {
		return ways, err
	}
	ways[0] = warps[slices.Index(misfits, slices.Min(misfits))]
	ends, back := make([]Point, len(points)), make([]tie, len(points))
	for i, p := range points {
		ends[i], back[i] = ways[0].apply(p), tie{to: p, weight: 1}
	}
	ways[1] = e.grow(ways[0].inverse(), ends, 1, func([]Point) []tie { return back })
	return ways, e.ctx.Err()
}
