package distance_test

import (
	"context"
	"math"

	"pgregory.net/rapid"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/distance"
)

var (
	ctx = context.Background()
	inf = math.Inf(1)
)

// spans returns the bars [ends[0],ends[1]), [ends[2],ends[3]), …
func spans(ends ...float64) (bars ph.Barcode) {
	for i := 0; i < len(ends); i += 2 {
		bars = append(bars, ph.Span(ends[i], ends[i+1]))
	}
	return bars
}

// The values that ends are drawn from.
var (
	tied    = rapid.SampledFrom([]float64{0, 1, 2, 3, 4, 6})
	decimal = rapid.Map(rapid.IntRange(-10, 30), func(i int) float64 { return float64(i) / 10 })
	endless = rapid.OneOf(tied, decimal, tied, decimal, tied, rapid.SampledFrom([]float64{inf, inf, -inf}))
	wide    = rapid.OneOf(tied, decimal, rapid.Map(tied, func(x float64) float64 { return 1e16 + 2*x }),
		rapid.Map(tied, func(x float64) float64 { return x * 1e-20 }))
)

// barcodes draws at most n bars, with open and closed ends.
func barcodes(values *rapid.Generator[float64], n int) *rapid.Generator[ph.Barcode] {
	cut := rapid.Custom(func(t *rapid.T) ph.Cut {
		if rapid.Bool().Draw(t, "after") {
			return ph.After(values.Draw(t, "x"))
		}
		return ph.Before(values.Draw(t, "x"))
	})
	return rapid.Custom(func(t *rapid.T) ph.Barcode {
		bars := make(ph.Barcode, n-rapid.IntRange(0, n).Draw(t, "fewer"))
		for i := range bars {
			x, y := cut.Draw(t, "end"), cut.Draw(t, "end")
			if x.Compare(y) > 0 {
				x, y = y, x
			}
			bars[i] = ph.Bar{Birth: x, Death: y}
		}
		return bars
	})
}

type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

// checked returns a distance, having checked its matching against it.
func checked(t failer, a, b ph.Barcode, opts distance.Options) distance.Result {
	t.Helper()
	r, err := distance.Wasserstein(ctx, a, b, opts)
	if err != nil {
		t.Fatalf("%v", err)
	}
	if err := r.Matching.Check(); err != nil {
		t.Fatalf("%v: %v", r, err)
	}
	if cost := price(r.Matching, r.Order, r.Norm); r.Norm < inf || r.Order < inf {
		if !near(cost, r.Distance, 1e-12) {
			t.Fatalf("%v, but its matching costs %v", r, cost)
		}
	}
	return r
}

func bottleneck(t failer, a, b ph.Barcode) distance.Result {
	t.Helper()
	return checked(t, a, b, distance.Options{Order: inf})
}

func near(got, want, relative float64) bool {
	return got == want || want < inf && math.Abs(got-want) <= relative*want
}
