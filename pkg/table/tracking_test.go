package table_test

import (
	"testing"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/table"
)

// The columns of a table are filled at the same time, so they must share no scratch space.
func TestEachRowOfManyTracksHasItsOwnBarAndPixel(t *testing.T) {
	const n = 100_000
	tracking := ph.Tracking{Frames: 2, Cells: ph.Cubes, Shape: []int{n}}
	for i := range n {
		seen := ph.Sighting{Index: i, Bar: ph.Span(float64(i), n), BirthCell: ph.Cell{i}, DeathCell: ph.Cell{0}}
		tracking.Trails = append(tracking.Trails, ph.Track{Sightings: []ph.Sighting{seen}, From: -1, Into: -1})
	}
	for i, trail := range ph.Must(ph.Must(table.From(tracking)).Tracking()).Trails {
		if seen := trail.Sightings[0]; seen.Bar.Birth.Value() != float64(i) || seen.BirthCell[0] != i {
			t.Fatalf("track %d reads back as %+v", i, seen)
		}
	}
}
