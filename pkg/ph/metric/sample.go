package metric

import (
	"context"
	"fmt"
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
// there are no more than n. It measures n·s.Len() distances, or far fewer for
// points with few coordinates.
func Farthest(ctx context.Context, s Space, n int) (Sample, error) {
	if n < 1 {
		return Sample{}, fmt.Errorf("a sample needs at least 1 point, not %d", n)
	}
	if err := Check(s); err != nil {
		return Sample{}, err
	}
	t := newTraversal(s, n)
	var sample Sample
	for next := slices.Index(t.whole, 0); len(sample.Chosen) < min(n, s.Len()); next = t.farthest[0] {
		if err := ctx.Err(); err != nil {
			return Sample{}, err
		}
		sample.Chosen, t.gap[next] = append(sample.Chosen, int(t.whole[next])), picked
		if err := t.approach(0, next); err != nil {
			return Sample{}, err
		}
		sample.Radius = max(0, t.gap[t.farthest[0]])
	}
	slices.Sort(sample.Chosen)
	var err error
	sample.Space, err = Subset(s, sample.Chosen)
	return sample, err
}
