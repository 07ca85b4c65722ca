package summary

import (
	"fmt"
	"slices"

	"github.com/barmap/barmap/pkg/ph"
)

// A Kind names a summary.
type Kind string

// The kinds of summary.
const (
	Landscapes  Kind = "landscape"
	Images      Kind = "image"
	BettiCurves Kind = "betti"
	Entropies   Kind = "entropy"
)

// checkKinds returns the kinds, or all of them if there are none.
func checkKinds(kinds []Kind) ([]Kind, error) {
	all := []Kind{Landscapes, Images, BettiCurves, Entropies}
	for i, k := range kinds {
		if !slices.Contains(all, k) {
			return nil, fmt.Errorf("%q is no summary; use landscape, image, betti or entropy", k)
		}
		if slices.Contains(kinds[:i], k) {
			return nil, fmt.Errorf("the summary %q is named twice", k)
		}
	}
	if len(kinds) == 0 {
		return all, nil
	}
	return kinds, nil
}

func (k Kind) shape(g Grid) (rows, columns int) {
	switch k {
	case Landscapes:
		return g.Layers, g.Resolution
	case Images:
		return g.Pixels, g.Pixels
	case BettiCurves:
		return 1, g.Resolution
	}
	return 1, 1
}

// names returns a column name for each of values.
func (k Kind) names(degree int, g Grid) []string {
	rows, columns := k.shape(g)
	names := make([]string, rows*columns)
	for n := range names {
		i, j, place := n/columns, n%columns, ""
		switch k {
		case Landscapes:
			place = fmt.Sprintf("%d_%d", i, j)
		case Images:
			place = fmt.Sprintf("_%d_%d", i, j)
		case BettiCurves:
			place = fmt.Sprintf("_%d", j)
		}
		names[n] = fmt.Sprintf("h%d_%s%s", degree, k, place)
	}
	return names
}

// values returns the summary of b, row after row.
func (k Kind) values(g Grid, b ph.Barcode) ([]float64, error) {
	switch k {
	case Landscapes:
		l, err := g.Landscape(b)
		return slices.Concat(l.Layers...), err
	case Images:
		img, err := g.Image(b)
		return slices.Concat(img.Values...), err
	case BettiCurves:
		c, err := g.Betti(b)
		return c.Values, err
	}
	entropy, err := g.Entropy(b)
	return []float64{entropy}, err
}
