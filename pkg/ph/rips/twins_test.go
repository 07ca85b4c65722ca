package rips

import (
	"math"
	"testing"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/distance"
	"github.com/barmap/barmap/pkg/ph/metric"
)

const perLoop = 30

// twinLoops returns two circles far apart, the left one first.
func twinLoops(left, right float64) *metric.Points {
	p := &metric.Points{Dim: 2}
	for loop, radius := range []float64{left, right} {
		for i := range perLoop {
			y, x := math.Sincos(2 * math.Pi * float64(i) / perLoop)
			p.Coords = append(p.Coords, 10*float64(loop)+radius*x, radius*y)
		}
	}
	return p
}

func TestTwinLoopsAreMatchedWithThemselves(t *testing.T) {
	a, b := twinLoops(1, 1.1), twinLoops(1.1, 1)
	c := ph.Must(Match(ctx, a, b, ph.Must(ByRows(a, b)), Options{MaxDim: 1}))
	loopOf := func(f feature) int {
		loop := f.Cycle[0].Cell[0] / perLoop
		for _, term := range f.Cycle {
			if term.Cell[0]/perLoop != loop || term.Cell[1]/perLoop != loop {
				t.Fatalf("cycle %v is on both loops", f.Cycle)
			}
		}
		return loop
	}
	sameLoop := func(m ph.Matching) (count int) {
		for _, p := range m.Pairs {
			if loopOf(c.A.Features[1][p.A]) == loopOf(c.B.Features[1][p.B]) {
				count++
			}
		}
		return count
	}
	if m := ph.Must(distance.Bottleneck(ctx, c.A.Degree(1), c.B.Degree(1))).Matching; len(m.Pairs) != 2 || sameLoop(m) != 0 {
		t.Fatalf("the bottleneck matching should swap the loops, but is %v", m)
	}
	if m := c.Matching(1); sameLoop(m) != 2 {
		t.Errorf("the pivots should pair each loop with itself, but give %v", m)
	}
}
