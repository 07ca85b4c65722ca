package cubical

import (
	"math"
	"slices"
	"testing"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/field"
)

// Asking for cycles makes the forests keep a table of all basins.
func TestWalksBetweenLandmarksEqualTheTableOfBasins(t *testing.T) {
	for _, shape := range [][]int{{9000}, {170, 190}, {40, 44, 48}} {
		img := Image{Shape: shape, Values: make([]float64, shape[0])}
		for _, n := range shape[1:] {
			img.Values = slices.Repeat(img.Values, n)
		}
		for i := range img.Values {
			for axis, x := range img.Position(i) {
				img.Values[i] += math.Sin(float64(x)/float64(4+16/len(shape)/len(shape)+axis)) * (1 + float64(x)/99)
			}
		}
		for _, opts := range []Options{{MaxDim: 2}, {MaxDim: 2, Vertices: true, Superlevel: true}} {
			walked := ph.Must(analyse(ph.Must(newJob(t.Context(), opts, shape)), img, false)).homology
			opts.Cycles = true
			tabled := ph.Must(analyse(ph.Must(newJob(t.Context(), opts, shape)), img, false))
			if edges := len(tabled.cells[1]); edges == 0 || edges >= tabled.blocks/64 {
				t.Fatalf("%v has %d critical edges, so it does not test the walks", shape, edges)
			}
			for degree, want := range tabled.homology.Features {
				if !slices.EqualFunc(walked.Features[degree], want, func(f, g ph.Feature[field.Residue]) bool {
					return f.Bar == g.Bar && slices.Equal(f.BirthCell, g.BirthCell) && slices.Equal(f.DeathCell, g.DeathCell)
				}) {
					t.Errorf("%v, %+v: the features of degree %d differ", shape, opts, degree)
				}
			}
		}
	}
}
