package table_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/barmap/barmap/internal/testkit/tabletest"
	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/cubical"
	"github.com/barmap/barmap/pkg/ph/metric"
	"github.com/barmap/barmap/pkg/ph/rips"
	"github.com/barmap/barmap/pkg/table"
)

func TestAResultIsWrittenAsItsTable(t *testing.T) {
	random, img := rand.New(rand.NewPCG(1, 2)), cubical.Image{Shape: []int{150, 150}}
	for range 150 * 150 {
		img.Values = append(img.Values, random.NormFloat64())
	}
	points, threshold := &metric.Points{Dim: 3, Coords: img.Values[:300]}, 0.5
	results := []any{
		ph.Must(cubical.Homology(t.Context(), img, cubical.Options{MaxDim: 2})),
		ph.Must(cubical.Homology(t.Context(), img, cubical.Options{MaxDim: 1, Superlevel: true, Modulus: 3, Threshold: &threshold})),
		ph.Must(rips.Homology(t.Context(), points, rips.Options{MaxDim: 2})),
		ph.Must(rips.Homology(t.Context(), points, rips.Options{MaxDim: 1, Cycles: true})),
	}
	for _, sample := range tabletest.Samples() {
		results = append(results, sample.Value)
	}
	for i, result := range results {
		var got, want strings.Builder
		if err := ph.Must(table.From(result)).WriteCSV(&want); err != nil {
			t.Fatal(err)
		}
		if err := table.WriteCSV(&got, result); err != nil || got.String() != want.String() {
			t.Errorf("result %d gives %.300q (%v), want %.300q", i, got.String(), err, want.String())
		}
	}
	if err := table.WriteCSV(new(strings.Builder), 7); err == nil {
		t.Error("a number was written as a table")
	}
}
