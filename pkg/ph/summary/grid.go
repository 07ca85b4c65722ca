package summary

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/barmap/barmap/pkg/ph"
)

// A Grid says where barcodes are sampled. Set the fields that you care about,
// and let [Grid.Fit] fill in those left at zero.
type Grid struct {
	// Min and Max are the first and last scale. If both are 0, Fit takes
	// the least and the greatest finite end of the bars that count.
	Min, Max float64
	// Resolution is the number of scales of a landscape or Betti curve: 100.
	Resolution int
	// Layers is the number of landscape functions: 5.
	Layers int

	// Pixels is the width and height of an image: 20. Its columns are births
	// from Min to Max, and its rows are lengths from 0 to Longest.
	Pixels int
	// Longest is the length at an image's last row: Max-Min.
	Longest float64
	// Bandwidth is the standard deviation of a bar's Gaussian in an image:
	// the distance between two columns.
	Bandwidth float64
	// Unweighted gives every bar of an image the weight 1, not its length.
	Unweighted bool

	// Infinite says what becomes of infinite and censored bars: Refuse.
	Infinite Infinite
}

// maxValues is the most numbers in one summary of one barcode.
const maxValues = 1 << 24

// Fit returns g with its zero fields filled in, so that it spans all the
// barcodes. A fitted grid is not changed by fitting it again. If the bars have
// just one finite end x, or none (x = 0), the range is from x to x+max(1,|x|).
func (g Grid) Fit(barcodes ...ph.Barcode) (Grid, error) {
	if g.Min == 0 && g.Max == 0 {
		lo, hi := math.Inf(1), math.Inf(-1)
		for i, b := range barcodes {
			bars, err := g.Infinite.kept(b)
			if err != nil {
				return Grid{}, fmt.Errorf("barcode %d: %w", i, err)
			}
			for _, bar := range bars {
				for _, x := range [2]float64{bar.Birth.Value(), bar.Death.Value()} {
					if !math.IsInf(x, 0) {
						lo, hi = min(lo, x), max(hi, x)
					}
				}
			}
		}
		if lo > hi {
			lo, hi = 0, 0
		}
		if lo == hi {
			hi += max(1, math.Abs(lo))
		}
		g.Min, g.Max = lo, hi
	}
	g.Resolution = cmp.Or(g.Resolution, 100)
	g.Layers = cmp.Or(g.Layers, 5)
	g.Pixels = cmp.Or(g.Pixels, 20)
	g.Longest = cmp.Or(g.Longest, g.Max-g.Min)
	g.Bandwidth = cmp.Or(g.Bandwidth, (g.Max-g.Min)/float64(g.Pixels-1))
	if err := g.check(); err != nil {
		return Grid{}, err
	}
	return g, nil
}

func (g Grid) check() error {
	positive := func(x float64) bool { return x > 0 && !math.IsInf(x, 1) }
	switch {
	case !positive(g.Max - g.Min):
		return fmt.Errorf("the grid runs from %v to %v; it needs a finite range that starts below its end", g.Min, g.Max)
	case g.Resolution < 2 || g.Layers < 1 || g.Layers > maxValues/g.Resolution:
		return fmt.Errorf("the grid has resolution %d and %d layers; it needs at least 2 and 1, and at most %d values in all", g.Resolution, g.Layers, maxValues)
	case g.Pixels < 2 || g.Pixels > maxValues/g.Pixels:
		return fmt.Errorf("the grid's images are %d pixels wide; they need at least 2, and at most %d values in all", g.Pixels, maxValues)
	case !positive(g.Longest):
		return fmt.Errorf("the grid's longest length is %v; it must be positive and finite", g.Longest)
	case !positive(g.Bandwidth):
		return fmt.Errorf("the grid's bandwidth is %v; it must be positive and finite", g.Bandwidth)
	case !g.Infinite.valid():
		return fmt.Errorf("%v is no treatment of infinite bars; use Drop, Clip or Refuse", g.Infinite)
	}
	return nil
}

// String describes the grid in one line.
func (g Grid) String() string {
	return fmt.Sprintf("%d scales from %.6g to %.6g, %d layers, %d×%d pixels with bandwidth %.3g, infinite bars: %v",
		g.Resolution, g.Min, g.Max, g.Layers, g.Pixels, g.Pixels, g.Bandwidth, g.Infinite)
}

// prepare fills in the defaults of g, and returns the bars of b that count.
// It never takes a range from b alone, which would give each barcode its own.
func (g *Grid) prepare(b ph.Barcode) (bars ph.Barcode, err error) {
	if g.Min == 0 && g.Max == 0 {
		return nil, errors.New("the grid has no range; set Min and Max, or Fit it to all the barcodes first")
	}
	if *g, err = g.Fit(); err != nil {
		return nil, err
	}
	return g.Infinite.kept(b)
}

// ends returns the ends of a bar, with the grid's in place of infinite ones.
// A bar beyond the end of the grid is clipped to length 0.
func (g Grid) ends(bar ph.Bar) (birth, death float64) {
	birth, death = bar.Birth.Value(), bar.Death.Value()
	if math.IsInf(birth, -1) {
		birth = min(g.Min, death)
	}
	if math.IsInf(death, 1) {
		death = max(g.Max, birth)
	}
	return birth, death
}
