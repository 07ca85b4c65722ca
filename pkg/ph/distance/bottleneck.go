package distance

import (
	"context"
	"math"

	"github.com/barmap/barmap/pkg/ph"
)

// Bottleneck returns the infimum of the ε for which a and b have an
// ε-matching (Moy, section 2), and a matching that is as good as any.
//
// The distance is computed exactly, then rounded up to a float64. Open and
// closed ends do not change it, but decide whether it is attained. The time is
// close to linear in practice.
func Bottleneck(ctx context.Context, a, b ph.Barcode) (Result, error) {
	return Wasserstein(ctx, a, b, Options{Order: math.Inf(1)})
}

// bottleneckPairs returns a matching of finite bars whose dearest pair or
// unmatched bar, in the given norm, is as cheap as can be.
//
// It bisects between a limit that no matching stays below and the cost of the
// best matching so far. Only a failure to get below that very cost proves it
// least, so that is tried whenever the bisection seems to have stalled.
func bottleneckPairs(ctx context.Context, a, b ph.Barcode, norm float64, round func()) ([]ph.Pair, error) {
	g := newGraph(a, b, norm)
	best, cost := g.matching()
	floor, failures := 0.0, 0
	for cost.Compare(ph.Before(0)) > 0 {
		round()
		middle := floor/2 + cost.Value()/2
		limit := ph.Before(middle)
		last := failures >= 2 || middle <= floor || middle >= cost.Value()
		if last {
			limit, failures = cost, 0
		}
		ok, err := g.matchBelow(ctx, limit)
		switch {
		case err != nil:
			return nil, err
		case ok:
			best, cost = g.matching()
			failures = 0
		case last:
			return g.renumber(best), nil
		default:
			floor = middle
			failures++
		}
	}
	return g.renumber(best), nil
}
