package distance

import (
	"math"

	"github.com/barmap/barmap/pkg/ph"
)

// The cost of a pair of bars, or of an unmatched bar, is the set of all ε at
// which an ε-matching allows it. That set is a ray, so a cost is held as the
// cut where it starts: d⁻ if ε = d will do, and d⁺ if only larger ones will.
// Cuts are exact, and so are all the decisions taken on costs.

// gap returns the cost of moving one end onto another.
func gap(x, y ph.Cut) ph.Cut {
	switch x.Compare(y) {
	case 0:
		return ph.Before(0)
	case 1:
		return span(y, x, false)
	}
	return span(x, y, false)
}

// loneCost returns the cost of leaving unmatched a bar that is not empty: half its length.
func loneCost(bar ph.Bar) ph.Cut {
	return span(bar.Birth, bar.Death, true)
}

// span returns the distance from lo to hi, or half of it, as a cost. The
// distance itself is not enough when the interval between them is closed.
func span(lo, hi ph.Cut, halve bool) ph.Cut {
	if lo.IsInf() || hi.IsInf() {
		return ph.Before(math.Inf(1))
	}
	cost := ph.Before(0)
	if hi.IsAfter() && !lo.IsAfter() {
		cost = ph.After(0)
	}
	add := func(term float64) {
		if halve {
			term = halfRoundedUp(term)
		}
		cost = cost.Shift(term)
	}
	add(hi.Value())
	add(-lo.Value())
	for _, term := range hi.Remainder() {
		add(term)
	}
	for _, term := range lo.Remainder() {
		add(-term)
	}
	return cost
}

// halfRoundedUp is exact for all but the tiniest numbers.
func halfRoundedUp(x float64) float64 {
	half := x / 2
	if 2*half < x {
		return next(half)
	}
	return half
}

func later(x, y ph.Cut) ph.Cut {
	if x.Compare(y) < 0 {
		return y
	}
	return x
}

func next(x float64) float64 { return math.Nextafter(x, math.Inf(1)) }

// infimum returns where a cost starts, rounded up.
func infimum(cost ph.Cut) float64 {
	if ph.After(cost.Value()).Compare(cost) < 0 {
		return next(cost.Value())
	}
	return cost.Value()
}

// leastEpsilon returns the least float64 that a cost allows.
func leastEpsilon(cost ph.Cut) float64 {
	if ph.Before(cost.Value()).Compare(cost) < 0 {
		return next(cost.Value())
	}
	return cost.Value()
}

// matchingCost returns the greatest cost among the pairs and unmatched bars.
func matchingCost(a, b ph.Barcode, pairs []ph.Pair) ph.Cut {
	var worst dearest
	visit(a, b, pairs, func(x, y ph.Bar) {
		worst.gap(x.Birth, y.Birth)
		worst.gap(x.Death, y.Death)
	}, worst.lone)
	return worst.cost
}

// visit calls paired for each pair, and lone for each other bar that is not empty.
func visit(a, b ph.Barcode, pairs []ph.Pair, paired func(x, y ph.Bar), lone func(ph.Bar)) {
	matched := [2][]bool{make([]bool, len(a)), make([]bool, len(b))}
	for _, p := range pairs {
		matched[0][p.A], matched[1][p.B] = true, true
		paired(a[p.A], b[p.B])
	}
	for side, bars := range [2]ph.Barcode{a, b} {
		for i, bar := range bars {
			if !matched[side][i] && !bar.Empty() {
				lone(bar)
			}
		}
	}
}

// doubt bounds the error of a float64 estimate of a cost between ends x and y.
// Exact arithmetic is needed only where estimates differ by less than that.
func doubt(x, y float64) float64 { return math.Abs(x)*0x1p-49 + math.Abs(y)*0x1p-49 + 0x1p-1000 }

// A dearest keeps the greatest of the costs that it is shown.
type dearest struct{ cost ph.Cut }

func (d *dearest) gap(x, y ph.Cut) {
	if s, t := x.Value(), y.Value(); !(math.Abs(s-t)+doubt(s, t) < d.cost.Value()) {
		d.cost = later(d.cost, gap(x, y))
	}
}

func (d *dearest) lone(bar ph.Bar) {
	if s, t := bar.Birth.Value(), bar.Death.Value(); !(t/2-s/2+doubt(s, t) < d.cost.Value()) {
		d.cost = later(d.cost, loneCost(bar))
	}
}
