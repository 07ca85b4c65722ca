package rips_test

import (
	"context"
	"fmt"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/metric"
	"github.com/barmap/barmap/pkg/ph/rips"
)

var corners = [][]float64{{0, 0}, {6, 0}, {6, 8}, {0, 8}}

// The corners of a 6 by 8 rectangle make a loop from the long side, 8, until
// the diagonal, 10.
func ExampleHomology() {
	rectangle := ph.Must(metric.NewPoints(corners))
	h := ph.Must(rips.Homology(context.Background(), rectangle, rips.Options{MaxDim: 1, Cycles: true}))
	fmt.Println(h.Degree(1))
	fmt.Println(len(h.Features[1][0].Cycle), "edges")
	// Output:
	// {[8,10)}
	// 4 edges
}

// The centre is at distance 5 from each corner, so it fills the loop before that forms.
func ExampleInclusion() {
	rectangle := ph.Must(metric.NewPoints(corners))
	filled := ph.Must(metric.NewPoints(append(corners, []float64{3, 4})))
	f := ph.Must(rips.Inclusion(context.Background(), rectangle, filled, rips.Options{MaxDim: 1})).Degree(1)
	fmt.Println("kernel", f.Kernel().Barcode)
	fmt.Println("image", f.Image().Barcode)
	// Output:
	// kernel {[8,10)}
	// image {}
}

// In the Manhattan metric the diagonal grows from 10 to 14, so the map needs a shift of 4.
func ExampleMap() {
	rectangle := ph.Must(metric.NewPoints(corners))
	m := ph.Must(rips.Map(context.Background(), rectangle, rectangle.With(metric.Manhattan), []int{0, 1, 2, 3}, rips.Options{MaxDim: 1}))
	fmt.Println(m.Shift, m.Codomain.Degree(1), m.Degree(1).Image().Barcode)
	// Output: 4 {[8,14)} {[8,10)}
}

// Stretching one side by 1 stretches the Manhattan diagonal by 1.
func ExampleMatch() {
	a := ph.Must(metric.NewPoints(corners)).With(metric.Manhattan)
	b := ph.Must(metric.NewPoints([][]float64{{0, 0}, {6, 0}, {6, 9}, {0, 9}})).With(metric.Manhattan)
	c := ph.Must(rips.Match(context.Background(), a, b, ph.Must(rips.ByRows(a, b)), rips.Options{MaxDim: 1}))
	m := c.Matching(1)
	for _, p := range m.Pairs {
		fmt.Println(m.A[p.A], "becomes", m.B[p.B], "at ε =", m.Epsilon)
	}
	// Output: [8,14) becomes [9,15) at ε = 1
}
