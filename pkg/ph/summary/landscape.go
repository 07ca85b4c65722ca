package summary

import (
	"fmt"
	"math"
	"slices"

	"github.com/barmap/barmap/pkg/ph"
)

// A Landscape is a sequence of functions of the scale, each below the last.
type Landscape struct {
	Scales []float64
	Layers [][]float64 // Layers[k][i] is function k at Scales[i]
}

// Landscape returns Bubenik's persistence landscape of b. A bar from x to y
// is the tent max(0, min(t-x, y-t)), and layer k is at each t the height of
// the highest tent but k. As in GUDHI, the heights are multiplied by √2.
func (g Grid) Landscape(b ph.Barcode) (Landscape, error) {
	bars, err := g.prepare(b)
	if err != nil {
		return Landscape{}, err
	}
	l := Landscape{Scales: spaced(g.Min, g.Max, g.Resolution), Layers: zeros(g.Layers, g.Resolution)}
	for _, bar := range bars {
		birth, death := g.ends(bar)
		i, _ := slices.BinarySearch(l.Scales, birth)
		for ; i < len(l.Scales) && l.Scales[i] < death; i++ {
			l.insert(i, math.Sqrt2*min(l.Scales[i]-birth, death-l.Scales[i]))
		}
	}
	return l, nil
}

// insert puts height among the layers at scale i, pushing lower ones down.
func (l Landscape) insert(i int, height float64) {
	for k := len(l.Layers) - 1; k >= 0 && l.Layers[k][i] < height; k-- {
		if k+1 < len(l.Layers) {
			l.Layers[k+1][i] = l.Layers[k][i]
		}
		l.Layers[k][i] = height
	}
}

// String gives the landscape's size and its greatest value.
func (l Landscape) String() string {
	return fmt.Sprintf("landscape of %d layers at %s, up to %.6g", len(l.Layers), describe(l.Scales, "scales"), peak(l.Layers...))
}
