package summary

import (
	"fmt"
	"slices"

	"github.com/barmap/barmap/pkg/ph"
)

// A Curve is a function of the scale.
type Curve struct {
	Scales, Values []float64
}

// Betti returns the number of bars of b that contain each scale. Open and
// closed ends count as such, and a clipped bar contains the end of the grid.
func (g Grid) Betti(b ph.Barcode) (Curve, error) {
	bars, err := g.prepare(b)
	if err != nil {
		return Curve{}, err
	}
	scales := spaced(g.Min, g.Max, g.Resolution)
	firstBeyond := func(c ph.Cut) int {
		i, _ := slices.BinarySearchFunc(scales, c, func(t float64, c ph.Cut) int { return ph.Before(t).Compare(c) })
		return i
	}
	steps := make([]float64, len(scales)+1)
	for _, bar := range bars {
		steps[firstBeyond(bar.Birth)]++
		steps[firstBeyond(bar.Death)]--
	}
	for i := range scales {
		steps[i+1] += steps[i]
	}
	return Curve{scales, steps[:len(scales)]}, nil
}

// String gives the curve's size and its greatest value.
func (c Curve) String() string {
	return fmt.Sprintf("curve at %s, up to %.6g", describe(c.Scales, "scales"), peak(c.Values))
}
