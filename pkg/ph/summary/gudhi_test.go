package summary_test

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"os/exec"
	"testing"

	"github.com/barmap/barmap/internal/diagrams"
	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/summary"
)

func TestFeaturesEqualGUDHIs(t *testing.T) {
	python := os.Getenv("BARMAP_PYTHON")
	if python == "" {
		t.Skip("BARMAP_PYTHON is not set, so there is no GUDHI to compare with")
	}
	const probe = "from importlib.util import find_spec; assert find_spec('gudhi') and find_spec('sklearn')"
	if exec.Command(python, "-c", probe).Run() != nil {
		t.Skip("BARMAP_PYTHON lacks gudhi or scikit-learn")
	}
	var smooth, whole [][]ph.Barcode
	for _, kind := range diagrams.Kinds() {
		a, b := kind.Pair(60, 1)
		if kind.Name == "ties" {
			whole = append(whole, []ph.Barcode{a}, []ph.Barcode{b[:2]}, []ph.Barcode{nil})
		} else {
			smooth = append(smooth, []ph.Barcode{a}, []ph.Barcode{b[:2]})
		}
	}
	for name, c := range map[string]struct {
		sets [][]ph.Barcode
		grid summary.Grid
	}{
		"defaults":           {smooth, summary.Grid{}},
		"a narrower range":   {smooth, summary.Grid{Min: 0.2, Max: 0.7, Resolution: 17, Layers: 3, Pixels: 7, Longest: 0.3, Bandwidth: 0.04, Unweighted: true}},
		"ends on the scales": {whole, summary.Grid{Max: 64, Resolution: 65}},
	} {
		t.Run(name, func(t *testing.T) {
			got := ph.Must(summary.Features(t.Context(), c.sets, summary.Options{Grid: c.grid}))
			want := runGUDHI(t, python, c.sets, got.Grids[0], c.grid.Max == 0)
			for i, row := range got.Rows {
				if len(row) != len(want[i]) {
					t.Fatalf("%d features; GUDHI has %d", len(row), len(want[i]))
				}
				for j, x := range row {
					if !(math.Abs(x-want[i][j]) <= 1e-12*max(1, want[i][j])) {
						t.Fatalf("data set %d: %s is %v; GUDHI has %v", i, got.Columns[j], x, want[i][j])
					}
				}
			}
		})
	}
}

func runGUDHI(t *testing.T, python string, sets [][]ph.Barcode, grid summary.Grid, fit bool) (rows [][]float64) {
	t.Helper()
	ends := make([][]float64, len(sets))
	for i, set := range sets {
		ends[i] = []float64{}
		for _, bar := range set[0] {
			ends[i] = append(ends[i], bar.Birth.Value(), bar.Death.Value())
		}
	}
	cmd := exec.Command(python, "testdata/gudhi_summaries.py")
	cmd.Stdin = bytes.NewReader(ph.Must(json.Marshal(map[string]any{"Diagrams": ends, "Grid": grid, "Fit": fit})))
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	if err == nil {
		err = json.Unmarshal(out, &rows)
	}
	if err != nil {
		t.Fatal(err)
	}
	return rows
}
