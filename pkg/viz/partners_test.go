package viz

import (
	"context"
	"testing"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/ph/metric"
	"github.com/barmap/barmap/pkg/ph/rips"
	"github.com/barmap/barmap/pkg/viz/internal/scene"
)

// movedRing compares two rings with a copy in which the right one has moved away.
func movedRing() (ph.Registration[field.Residue], *metric.Points) {
	away := rings(1.1, 1.4, 2)
	for i := 30; i < 60; i++ {
		away.Coords[2*i+1] += 5
	}
	return ph.Must(rips.Compare(context.Background(), rings(1, 1.4, 2), away, rips.Options{MaxDim: 1})), away
}

// forked has a track that splits off another, and merges into it again.
func forked() ph.Tracking {
	t := ph.Tracking{Frames: 6, Cells: ph.Cubes, Shape: []int{20, 40}, Trails: []ph.Track{{From: -1, Into: -1}, {}}}
	for frame := range t.Frames {
		t.Trails[0].Sightings = append(t.Trails[0].Sightings, ph.Sighting{Frame: frame, Bar: ph.Span(0, 3), BirthCell: ph.Cell{5, 6 * frame}})
		if frame == 2 || frame == 3 {
			t.Trails[1].Sightings = append(t.Trails[1].Sightings, ph.Sighting{Frame: frame, Bar: ph.Span(0, 1), BirthCell: ph.Cell{12, 6 * frame}})
		}
	}
	return t
}

func TestOnlyTheRingThatStaysIsDrawnAsAPair(t *testing.T) {
	r, away := movedRing()
	f := SideBySide(r, rings(1, 1.4, 2), away)
	for name, onTheLeft := range map[string]bool{"": true, noPartner: false} {
		loops := marks(f, named(name, scene.Lines))
		if len(loops) != 2 {
			t.Fatalf("%q: %d loops, want one on each side", name, len(loops))
		}
		for _, loop := range loops {
			if at := loop.Paths[0][0]; (at.X < 3) != onTheLeft {
				t.Errorf("%q: its loop passes %v", name, at)
			}
		}
	}
	wantTexts(t, RegistrationBars(r), "1 pair.", "vanishes", "new")
}

func TestTrailsShowSplitsAndMerges(t *testing.T) {
	f := Tracking(forked())
	wantTexts(t, f, "splits off track 0 in frame 2", "merges into track 0 after frame 3")
	if joins := marks(f, named("split or merge", scene.Lines)); len(joins) != 2 {
		t.Errorf("%d joins, want 2", len(joins))
	}
}
