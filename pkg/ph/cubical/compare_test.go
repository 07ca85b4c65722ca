package cubical_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/barmap/barmap/internal/testkit/prop"
	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/cubical"
	"github.com/barmap/barmap/pkg/ph/field"
	"pgregory.net/rapid"
)

func TestComparingMapsBothImagesIntoTheirMinimum(t *testing.T) {
	prop.Check(t, func(r *rapid.T) {
		a, opts, rng := drawCase(r)
		b := randomImage(rng, a.Shape, 3*rng.IntN(2), 0.1)
		a.Values[0], b.Values[0] = 0, 0
		if rng.IntN(2) == 0 {
			opts.Threshold = new(float64)
		}
		common := cubical.Image{Shape: a.Shape, Values: slices.Clone(a.Values)}
		for i, y := range b.Values {
			if at := a.Position(i); filtrationValue(b, opts, at) < filtrationValue(a, opts, at) {
				common.Values[i] = y
			}
		}
		c, err := cubical.Compare(t.Context(), a, b, opts)
		if err != nil {
			r.Fatal(err)
		}
		for side, got := range [][]ph.Morphism[field.Residue]{c.FromA, c.FromB} {
			want := ph.Must(cubical.Map(t.Context(), []cubical.Image{a, b}[side], common, opts))
			if want.Shift != 0 || !slices.EqualFunc(got, want.Morphisms, ph.Morphism[field.Residue].Equal) {
				r.Fatalf("side %d: got %v, want %v", side, got, want)
			}
		}
	})
}

func TestComparingExplainsWhatItRefuses(t *testing.T) {
	threshold := 2.0
	for want, b := range map[string][]float64{
		"crop or resample":                          {1, 2, 3},
		"every pixel of the second image is masked": {inf, -inf},
		"no pixel of the second image enters":       {3, 4},
		"the second image: sample 1":                {0, math.NaN()},
	} {
		_, err := cubical.Compare(t.Context(), cubical.Signal([]float64{1, 2}), cubical.Signal(b), cubical.Options{Threshold: &threshold})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", b, err, want)
		}
	}
}
