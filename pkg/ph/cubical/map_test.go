package cubical_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/barmap/barmap/internal/testkit/prop"
	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/cubical"
	"github.com/barmap/barmap/pkg/ph/field"
)

// drawNext draws an image near img.
func drawNext(rng *rand.Rand, img cubical.Image) cubical.Image {
	return perturbed(rng, img, []float64{0.3, 0.6, 1.1}[rng.IntN(3)], rng.IntN(2) == 0)
}

// By definition, a cycle of the domain is homologous in the codomain to the sum that its column gives.
func TestColumnsExpressCyclesInTheCodomain(t *testing.T) {
	prop.Check(t, func(r *rapid.T) {
		a, opts, rng := drawCase(r)
		b := drawNext(rng, a)
		for i, v := range b.Values {
			if math.IsInf(v, 0) && rng.IntN(4) == 0 {
				b.Values[i] = rng.NormFloat64()
			}
		}
		opts.Cycles = true
		m, p := ph.Must(cubical.Map(t.Context(), a, b, opts)), newPlain(b, opts)
		for degree, f := range m.Morphisms {
			if !f.Domain().Equal(m.Domain.Degree(degree)) || !f.Codomain().Equal(m.Codomain.Degree(degree).Shift(-m.Shift)) || !f.IsCanonical() {
				r.Fatalf("degree %d: %v is not a canonical map between the two barcodes", degree, f)
			}
			var cycles []vector
			for _, feature := range m.Domain.Features[degree] {
				cycles = append(cycles, p.vector(r, feature.Cycle, degree))
			}
			for _, e := range f.Entries() {
				p.add(cycles[e.Col], p.k.Neg(e.Value), p.vector(r, m.Codomain.Features[degree][e.Row].Cycle, degree))
			}
			for j, rest := range cycles {
				if ph.Before(p.bounds(rest)).Compare(f.Domain()[j].Birth.Shift(m.Shift)) > 0 {
					r.Fatalf("degree %d: column %d is wrong in\n%v", degree, j, f)
				}
			}
		}
	})
}

func TestMapsAreAFunctor(t *testing.T) {
	prop.Check(t, func(r *rapid.T) {
		a, opts, rng := drawCase(r)
		earlier := func(img cubical.Image) cubical.Image {
			next := drawNext(rng, img)
			for i, v := range img.Values {
				if (next.Values[i] > v) != opts.Superlevel {
					next.Values[i] = v
				}
			}
			return next
		}
		b := earlier(a)
		c := earlier(b)
		induced := func(from, to cubical.Image) []ph.Morphism[field.Residue] {
			return ph.Must(cubical.Map(t.Context(), from, to, opts)).Morphisms
		}
		aa, ab, bc, ac := induced(a, a), induced(a, b), induced(b, c), induced(a, c)
		for degree, f := range aa {
			if !f.Equal(ph.Must(ph.Identity(f.Field(), f.Domain()))) {
				r.Fatalf("the identity induces\n%v", f)
			}
			if product := ph.Must(bc[degree].Compose(ab[degree])); !product.Equal(ac[degree]) {
				r.Fatalf("the product is\n%v\nand the composite induces\n%v", product, ac[degree])
			}
		}
	})
}

func checkInterleaving(t rapid.TB, c ph.Match[field.Residue]) {
	for degree, v := range c.Interleavings {
		for _, err := range []error{v.Check(), c.Matching(degree).Check()} {
			if err != nil {
				t.Fatalf("degree %d: %v", degree, err)
			}
		}
	}
}

func TestMatchInterleavesAtTheLargestDifference(t *testing.T) {
	prop.Check(t, func(r *rapid.T) {
		a, opts, rng := drawCase(r)
		b := drawNext(rng, a)
		c := ph.Must(cubical.Match(t.Context(), a, b, opts))
		checkInterleaving(r, c)
		largest := new(big.Rat)
		for i, x := range a.Values {
			if !math.IsInf(x, 0) {
				d := new(big.Rat).SetFloat64(x)
				if d.Abs(d.Sub(d, new(big.Rat).SetFloat64(b.Values[i]))).Cmp(largest) > 0 {
					largest = d
				}
			}
		}
		enough := func(e float64) bool { return new(big.Rat).SetFloat64(e).Cmp(largest) >= 0 }
		if !enough(c.Epsilon) || enough(math.Nextafter(c.Epsilon, -1)) {
			r.Fatalf("ε is %v, and the largest difference is %s", c.Epsilon, largest.FloatString(30))
		}
	})
}

func TestLargerImagesInterleave(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for i, shape := range [][]int{{200, 180}, {200, 180}, {20, 18, 22}, {20, 18, 22}} {
		a := randomImage(rng, shape, 4*(i%2), 0.01)
		opts := cubical.Options{MaxDim: 2, Modulus: 3, Vertices: i%2 == 1}
		checkInterleaving(t, ph.Must(cubical.Match(t.Context(), a, perturbed(rng, a, 0.3, i%2 == 1), opts)))
	}
}

func TestTheShiftOfAMapIsTheLeast(t *testing.T) {
	a, b := cubical.Signal([]float64{0, 5, 1}), cubical.Signal([]float64{-3, 6, 1})
	for superlevel, want := range map[bool]float64{false: 1, true: 3} {
		if m := ph.Must(cubical.Map(t.Context(), a, b, cubical.Options{Superlevel: superlevel})); m.Shift != want {
			t.Errorf("Superlevel %v: the shift is %v, want %v", superlevel, m.Shift, want)
		}
	}
}

// A blob is a cone on a flat ground, with its tip at a pixel.
type blob struct {
	row, col int
	height   float64
}

func picture(blobs ...blob) cubical.Image {
	const rows, cols, radius = 20, 50, 5
	img := cubical.Image{Shape: []int{rows, cols}, Values: make([]float64, rows*cols)}
	for i := range img.Values {
		for _, b := range blobs {
			img.Values[i] += b.height * max(0, 1-math.Hypot(float64(i/cols-b.row), float64(i%cols-b.col))/radius)
		}
	}
	return img
}

// The two barcodes are equal, so a bottleneck matching pairs each blob with the other one.
func TestBlobsThatSwapDepthsKeepTheirIdentities(t *testing.T) {
	deepest := blob{10, 42, -30} // it takes the bar that never dies
	for degree, frames := range [][2]cubical.Image{
		{picture(blob{10, 8, -10}, blob{10, 25, -8}, deepest), picture(blob{10, 8, -8}, blob{10, 25, -10}, deepest)},
		{picture(blob{10, 8, 10}, blob{10, 25, 8}), picture(blob{10, 8, 8}, blob{10, 25, 10})},
	} {
		for _, opts := range []cubical.Options{{MaxDim: 1}, {MaxDim: 1, Vertices: true, Modulus: 3}} {
			c := ph.Must(cubical.Match(t.Context(), frames[0], frames[1], opts))
			pairs := c.Matching(degree).Pairs
			if c.Epsilon != 2 || !c.A.Degree(degree).Equal(c.B.Degree(degree)) || len(pairs) != 3-degree {
				t.Fatalf("degree %d: %v", degree, c)
			}
			for _, p := range pairs {
				a, b := c.A.Features[degree][p.A], c.B.Features[degree][p.B]
				tipA, tipB := []ph.Cell{a.BirthCell, a.DeathCell}[degree], []ph.Cell{b.BirthCell, b.DeathCell}[degree]
				if !slices.Equal(tipA, tipB) {
					t.Errorf("degree %d: the blob at %v is matched with the one at %v", degree, tipA, tipB)
				}
			}
		}
	}
}
