package ph_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/field"
)

func TestStandardOrderTellsTheLastBitsApart(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	cut := func() ph.Cut {
		x := []float64{math.Inf(-1), -1, 0, 1, math.Inf(1)}[random.IntN(5)]
		for range random.IntN(4) {
			x = math.Nextafter(x, 0.5)
		}
		return []ph.Cut{ph.Before(x), ph.After(x), ph.Before(x).Shift(1e-30)}[random.IntN(3)]
	}
	bars, indices := make(ph.Barcode, 1000), make([]int, 1000)
	for i := range bars {
		ends := []ph.Cut{cut(), cut()}
		slices.SortFunc(ends, ph.Cut.Compare)
		bars[i], indices[i] = ph.Bar{Birth: ends[0], Death: ends[1]}, i
	}
	rows, cols := ph.Must(ph.Identity(field.Z2, bars)).StandardOrder()
	if !slices.Equal(cols, slices.SortedStableFunc(slices.Values(indices), func(i, j int) int { return bars[i].Birth.Compare(bars[j].Birth) })) {
		t.Error("the columns are not by birth, and then by index")
	}
	if !slices.Equal(rows, slices.SortedStableFunc(slices.Values(indices), func(i, j int) int { return bars[j].Death.Compare(bars[i].Death) })) {
		t.Error("the rows are not by death from the latest, and then by index")
	}
}
