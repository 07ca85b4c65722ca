package metric

import (
	"context"
	"fmt"
	"math"
	"slices"
)

// A Sample is a subset of a space that stands in for the whole.
type Sample struct {
	// Space holds the chosen points, with their labels and rows.
	Space Space
	// Chosen lists them as points of the whole space, ascending.
	Chosen []int
	// Radius is the largest distance from any point to the sample.
	Radius float64
}

// Bound returns twice the radius. Given the triangle inequality, the Rips
// barcodes of the sample and of the whole are within this bottleneck distance
// (Chazal, de Silva and Oudot, "Persistence stability for geometric complexes").
func (s Sample) Bound() float64 { return 2 * s.Radius }

func (s Sample) String() string {
	return fmt.Sprintf("sample of %d points, within %.6g of every point; bars move by at most %.6g",
		len(s.Chosen), s.Radius, s.Bound())
}

// Farthest picks n points greedily: point 0, and then each time the point that
// is farthest from those picked (Gonzalez's traversal). It takes them all if
// there are no more than n. It measures n·s.Len() distances.
func Farthest(ctx context.Context, s Space, n int) (Sample, error) {
	if n < 1 {
		return Sample{}, fmt.Errorf("a sample needs at least 1 point, not %d", n)
	}
	if err := Check(s); err != nil {
		return Sample{}, err
	}
	const picked = -1
	gap := slices.Repeat([]float64{math.Inf(1)}, s.Len())
	var sample Sample
	for next := 0; len(sample.Chosen) < min(n, len(gap)); {
		if err := ctx.Err(); err != nil {
			return Sample{}, err
		}
		last := next
		sample.Chosen, gap[last] = append(sample.Chosen, last), picked
		for i := range gap {
			if gap[i] == picked {
				continue
			}
			d := s.Distance(i, last)
			if !(d >= 0) {
				return Sample{}, checkDistance(i, last, d)
			}
			if gap[i] = min(gap[i], d); gap[next] == picked || gap[i] > gap[next] || gap[i] == gap[next] && i < next {
				next = i
			}
		}
		sample.Radius = max(0, gap[next])
	}
	slices.Sort(sample.Chosen)
	var err error
	sample.Space, err = Subset(s, sample.Chosen)
	return sample, err
}
