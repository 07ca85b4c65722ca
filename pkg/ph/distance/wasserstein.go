package distance

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/barmap/barmap/pkg/ph"
)

// Options choose a Wasserstein distance. The zero value is the exact distance
// of order 1 in the maximum norm.
type Options struct {
	// Order is the power, at least 1, to which each move is raised: 1.
	// With math.Inf(1) only the longest move counts, as in [Bottleneck].
	Order float64
	// Norm is the p, at least 1, of the p-norm that measures a move in the
	// plane of births and deaths: math.Inf(1).
	Norm float64
	// RelativeError, if positive, accepts a distance that is too large by at
	// most this fraction, to save time. An infinite Order is always exact.
	RelativeError float64
	// Threads is how many distances [Pairwise] computes at once: all cores.
	Threads int
	// Progress, if not nil, is told of each round of the search, with a total
	// of 0 until the last. [Pairwise] tells it of finished distances instead.
	Progress ph.Progress
}

// resolve fills in the defaults.
func (o Options) resolve() (Options, error) {
	o.Order, o.Norm = cmp.Or(o.Order, 1), cmp.Or(o.Norm, math.Inf(1))
	switch {
	case !(o.Order >= 1):
		return o, fmt.Errorf("the order of a Wasserstein distance must be at least 1, or inf; it is %v", o.Order)
	case !(o.Norm >= 1):
		return o, fmt.Errorf("the ground norm must be at least 1, or inf; it is %v", o.Norm)
	case !(o.RelativeError >= 0) || math.IsInf(o.RelativeError, 1):
		return o, fmt.Errorf("the relative error must be 0 (exact) or a fraction such as 0.01; it is %v", o.RelativeError)
	case math.IsInf(o.Order, 1):
		o.RelativeError = 0
	}
	return o, nil
}

// Wasserstein returns the least (Σ move^Order)^(1/Order) over all matchings
// of a and b, and a matching that attains it. A matched bar moves to its
// partner, and an unmatched one to the nearest point of the diagonal.
//
// With a finite order, ends count as their float64 values, whether open or
// closed, and the result is exact but for the rounding of sums and powers.
func Wasserstein(ctx context.Context, a, b ph.Barcode, opts Options) (Result, error) {
	opts, err := opts.resolve()
	if err != nil {
		return Result{}, err
	}
	x, err := newDiagram(a)
	if err != nil {
		return Result{}, fmt.Errorf("first barcode: %w", err)
	}
	y, err := newDiagram(b)
	if err != nil {
		return Result{}, fmt.Errorf("second barcode: %w", err)
	}
	return measure(ctx, x, y, opts)
}

// measure is Wasserstein for checked input.
func measure(ctx context.Context, a, b *diagram, opts Options) (Result, error) {
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}
	inf := math.Inf(1)
	r := Result{Distance: inf, Order: opts.Order, Norm: opts.Norm, Matching: ph.Matching{A: a.all, B: b.all, Epsilon: inf}}
	pairs, ok := matchRays(a, b)
	if !ok {
		return r, nil
	}
	finite, err := finitePairs(ctx, a.finite, b.finite, opts)
	if err != nil {
		return Result{}, err
	}
	for _, p := range finite {
		pairs = append(pairs, ph.Pair{A: a.index[p.A], B: b.index[p.B]})
	}
	slices.SortFunc(pairs, func(p, q ph.Pair) int { return p.A - q.A })
	cost := matchingCost(a.all, b.all, pairs)
	r.Matching.Pairs, r.Matching.Epsilon = pairs, leastEpsilon(cost)
	if opts.Order == inf && opts.Norm == inf {
		r.Distance, r.Attained = infimum(cost), !cost.IsAfter()
	} else {
		r.Distance = powerSum(moves(a.all, b.all, pairs, opts.Norm), opts.Order)
		r.Attained, r.RelativeError = true, opts.RelativeError
	}
	if r.Distance == inf {
		return Result{}, fmt.Errorf("the distance is finite but above %g, the largest float64; scale the bars down", math.MaxFloat64)
	}
	return r, nil
}

// finitePairs returns the best matching of two barcodes of finite bars.
func finitePairs(ctx context.Context, a, b ph.Barcode, opts Options) ([]ph.Pair, error) {
	if len(a) == 0 || len(b) == 0 {
		return nil, nil
	}
	if pairs := pairEqual(a, b); pairs != nil {
		return pairs, nil
	}
	round := func() {}
	if opts.Progress != nil {
		rounds := 0
		round = func() {
			opts.Progress("matching", rounds, 0)
			rounds++
		}
		defer func() { opts.Progress("matching", rounds+1, rounds+1) }()
	}
	var start []ph.Pair
	if opts.Order > highOrder {
		var err error
		if start, err = bottleneckPairs(ctx, a, b, opts.Norm, round); err != nil || math.IsInf(opts.Order, 1) {
			return start, err
		}
	}
	return improve(ctx, a, b, start, opts, round)
}

// highOrder is the order above which the bottleneck matching is worth finding
// first, to learn the size of the moves that matter.
const highOrder = 4
