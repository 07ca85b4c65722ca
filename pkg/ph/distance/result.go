package distance

import (
	"fmt"
	"math"

	"github.com/barmap/barmap/pkg/ph"
)

// A Result is a distance, with the matching that realises it.
type Result struct {
	Distance float64
	// Attained is false if the distance is infinite, or if it is a bottleneck
	// distance d with ε-matchings for every ε > d but none for d itself. That
	// takes both kinds of end: it never happens when all bars are like [b,d).
	Attained bool
	// Order and Norm say which distance this is. Both are +Inf for the
	// bottleneck distance.
	Order, Norm float64
	// RelativeError is 0 if Distance is exact. Otherwise Distance is at least
	// the exact one, and at most 1+RelativeError times it.
	RelativeError float64
	// Matching passes its Check: its Epsilon is the least float64 for which
	// these pairs are an ε-matching. The pairs are in the order of A's bars.
	// A and B are the caller's barcodes, not copies. If Distance is +Inf, so is
	// Epsilon, and there are no pairs.
	Matching ph.Matching
}

// String names the distance, and says if it is approximate or not attained.
func (r Result) String() string {
	name := fmt.Sprintf("Wasserstein distance (order %s, norm %s)", number(r.Order), number(r.Norm))
	if math.IsInf(r.Order, 1) && math.IsInf(r.Norm, 1) {
		name = "bottleneck distance"
	}
	return r.describe(name)
}

func (r Result) describe(name string) string {
	s := name + " " + number(r.Distance)
	switch {
	case math.IsInf(r.Distance, 1):
		return s + ": the infinite bars cannot be matched"
	case r.RelativeError > 0:
		s += fmt.Sprintf(", at most %.4g%% too large", 100*r.RelativeError)
	case !r.Attained:
		s += fmt.Sprintf(", not attained (ε = %s works)", number(r.Matching.Epsilon))
	}
	if len(r.Matching.Pairs) == 1 {
		return s + ", with 1 pair"
	}
	return s + fmt.Sprintf(", with %d pairs", len(r.Matching.Pairs))
}

func number(x float64) string {
	if math.IsInf(x, 1) {
		return "inf"
	}
	return fmt.Sprint(x)
}
