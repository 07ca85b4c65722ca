package cubical_test

import (
	"context"
	"fmt"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/cubical"
)

// A dark ring closes when its brightest pixel enters, and is filled when the centre does.
func ExampleHomology() {
	img := ph.Must(cubical.FromRows([][]float64{
		{1, 2, 1},
		{1, 9, 3},
		{0, 1, 1},
	}))
	h := ph.Must(cubical.Homology(context.Background(), img, cubical.Options{MaxDim: 1, Cycles: true}))
	ring := h.Features[1][0]
	fmt.Println(img)
	fmt.Println(ring.Bar, "from pixel", ring.BirthCell, "to pixel", ring.DeathCell, "with", len(ring.Cycle), "edges")
	// Output:
	// image of 3×3 pixels from 0 to 9
	// [3,9) from pixel [1 2] to pixel [1 1] with 4 edges
}

// The bars of superlevel sets are those of the negated signal: one for each peak, as long as its prominence.
func ExampleSignal() {
	signal := cubical.Signal([]float64{0, 7, 2, 5, 1})
	h := ph.Must(cubical.Homology(context.Background(), signal, cubical.Options{Superlevel: true}))
	for _, peak := range h.Features[0] {
		fmt.Println("sample", peak.BirthCell[0], "stands out by", peak.Bar.Length())
	}
	// Output:
	// sample 1 stands out by +Inf
	// sample 3 stands out by 3
}

// Lowering the ridge between two valleys makes them one.
func ExampleMap() {
	before, after := cubical.Signal([]float64{0, 5, 2}), cubical.Signal([]float64{0, 3, 2})
	m := ph.Must(cubical.Map(context.Background(), before, after, cubical.Options{}))
	fmt.Println("shift", m.Shift, "kernel", m.Degree(0).Kernel().Barcode[0])
	// Output: shift 0 kernel [3,5)
}

// Two valleys swap their depths, and each is matched with itself.
func ExampleMatch() {
	a, b := cubical.Signal([]float64{1, 9, 0, 9, 2}), cubical.Signal([]float64{2, 9, 0, 9, 1})
	c := ph.Must(cubical.Match(context.Background(), a, b, cubical.Options{}))
	for _, p := range c.Matching(0).Pairs[1:] {
		f, g := c.A.Features[0][p.A], c.B.Features[0][p.B]
		fmt.Println(f.Bar, "at", f.BirthCell, "becomes", g.Bar, "at", g.BirthCell)
	}
	// Output:
	// [1,9) at [0] becomes [2,9) at [0]
	// [2,9) at [4] becomes [1,9) at [4]
}

// A valley moves to the right, beside a deeper one that stays.
func ExampleTrack() {
	frames := []cubical.Image{
		cubical.Signal([]float64{0, 9, 2, 3, 4}),
		cubical.Signal([]float64{0, 9, 3, 2, 3}),
		cubical.Signal([]float64{0, 9, 4, 3, 2}),
	}
	tracks := ph.Must(cubical.Track(context.Background(), frames, cubical.Options{}))
	fmt.Println(tracks)
	for _, s := range tracks.Sightings[3:] {
		fmt.Println("track", s.Track, "is at", s.BirthPixel, "in frame", s.Frame)
	}
	// Output:
	// tracks in a sequence of 3, of shape 5, at ε up to 1
	//   H0: 2 in all, 2 through every frame
	// track 1 is at 2 in frame 0
	// track 1 is at 3 in frame 1
	// track 1 is at 4 in frame 2
}
