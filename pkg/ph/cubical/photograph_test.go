package cubical_test

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/barmap/barmap/pkg/dataset"
	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/cubical"
	"github.com/barmap/barmap/pkg/ph/field"
)

// driftingSky returns views of the deep field, each two columns on from the last and under new noise.
func driftingSky(frames int) (views []cubical.Image) {
	const rows, columns = 150, 180
	sky, noise := ph.Must(dataset.Image("../../../datasets/deep_field.png")), rand.New(rand.NewPCG(1, 2))
	for frame := range frames {
		view := cubical.Image{Shape: []int{rows, columns}}
		for i := range rows * columns {
			view.Values = append(view.Values, sky.Values[i/columns*sky.Shape[1]+i%columns+2*frame]+2*noise.NormFloat64())
		}
		views = append(views, view)
	}
	return views
}

// drifted reports whether a pixel is within 6 of where another has drifted in so many frames.
func drifted(from, to ph.Cell, frames int) bool {
	return math.Hypot(float64(from[0]-to[0]), float64(from[1]-2*frames-to[1])) <= 6
}

func TestSpotsOfAMovedPhotographArePairedInPlace(t *testing.T) {
	const longest = 25
	views := driftingSky(2)
	r := ph.Must(cubical.Compare(t.Context(), views[0], views[1], cubical.Options{MaxDim: 1}))
	bars := r.A.Degree(1)
	slices.SortFunc(bars, func(a, b ph.Bar) int { return cmp.Compare(b.Length(), a.Length()) })
	there := 0
	for _, p := range r.Pairs[1] {
		if a := r.A.Features[1][p.A]; a.Bar.Length() >= bars[longest-1].Length() && drifted(a.DeathCell, r.B.Features[1][p.B].DeathCell, 1) {
			there++
		}
	}
	if 10*there < 9*longest {
		t.Errorf("%d of the %d longest are paired in their place", there, longest)
	}
}

// A pit that has moved is two in the minimum. The shallow pit beside it in B, which also
// falls into the younger of those, must not take the deep one's partner.
func TestMovedPitIsNotPairedWithItsNeighbour(t *testing.T) {
	a := cubical.Signal([]float64{0, 99, 99, 99, 60, 11, 60, 70, 99, 99})
	b := cubical.Signal([]float64{0, 99, 99, 99, 30, 50, 45, 10, 99, 99})
	r := ph.Must(cubical.Compare(t.Context(), a, b, cubical.Options{}))
	if got, want := r.FatesA[0][1].Partner, slices.Index(r.B.Degree(0), ph.Span(10, 99)); got != want {
		t.Errorf("the pit %v has the partner %d of %v, want %d", r.A.Degree(0)[1], got, r.B.Degree(0), want)
	}
}

func TestBrightestGalaxiesKeepOneTrackEach(t *testing.T) {
	const frames, brightest = 8, 6
	views := driftingSky(frames)
	each := func(yield func(cubical.Image, error) bool) {
		for i := 0; i < frames && yield(views[i], nil); i++ {
		}
	}
	tracking := ph.Must(ph.Follow(t.Context(), each, func(ctx context.Context, a, b cubical.Image) (ph.Registration[field.Residue], error) {
		return cubical.Compare(ctx, a, b, cubical.Options{Superlevel: true})
	}, ph.FollowOptions{}))
	trails := slices.DeleteFunc(tracking.Trails, func(t ph.Track) bool { return t.Sightings[0].Frame > 0 })
	slices.SortFunc(trails, func(a, b ph.Track) int { return cmp.Compare(b.Sightings[0].Bar.Length(), a.Sightings[0].Bar.Length()) })
	for _, trail := range trails[:brightest] {
		first, last := trail.Sightings[0], trail.Sightings[len(trail.Sightings)-1]
		if len(trail.Sightings) != frames || !drifted(first.BirthCell, last.BirthCell, frames-1) {
			t.Errorf("the galaxy at %v is seen in %d frames, and last at %v", first.BirthCell, len(trail.Sightings), last.BirthCell)
		}
	}
}
