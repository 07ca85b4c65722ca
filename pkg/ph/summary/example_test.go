package summary_test

import (
	"context"
	"fmt"
	"math"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/summary"
)

func ExampleGrid() {
	bars := ph.Barcode{ph.Span(0, 4), ph.Span(1, 3)}
	grid := ph.Must(summary.Grid{Resolution: 5, Layers: 2}.Fit(bars))

	fmt.Println(ph.Must(grid.Betti(bars)).Values)
	landscape := ph.Must(grid.Landscape(bars))
	fmt.Println(landscape)
	fmt.Printf("%.2f\n", landscape.Layers)
	// Output:
	// [1 2 2 1 0]
	// landscape of 2 layers at 5 scales from 0 to 4, up to 2.82843
	// [[0.00 1.41 2.83 1.41 0.00] [0.00 0.00 1.41 0.00 0.00]]
}

func ExampleFeatures() {
	sets := [][]ph.Barcode{ // two data sets, with degree 0 only
		{{ph.Span(0, math.Inf(1)), ph.Span(0, 2)}},
		{{ph.Span(0, math.Inf(1))}},
	}
	m := ph.Must(summary.Features(context.Background(), sets, summary.Options{
		Grid:  summary.Grid{Resolution: 3, Infinite: summary.Clip},
		Kinds: []summary.Kind{summary.BettiCurves, summary.Entropies},
	}))
	fmt.Println(m.Columns)
	fmt.Printf("%.3g\n", m.Rows)
	fmt.Println(m.Notice)
	// Output:
	// [h0_betti_0 h0_betti_1 h0_betti_2 h0_entropy]
	// [[2 2 1 0.693] [1 1 1 0]]
	// clipped 2 infinite bars of degree 0 to the range from 0 to 2
}
