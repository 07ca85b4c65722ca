package output

import (
	"fmt"
	"slices"

	"github.com/barmap/barmap/internal/job"
	"github.com/barmap/barmap/internal/words"
	"github.com/barmap/barmap/pkg/table"
	"github.com/barmap/barmap/pkg/viz"
)

type tracks struct {
	job.Tracks
	settings job.Settings
}

// Tracks returns the result of barmap track.
func Tracks(r job.Tracks, s job.Settings) Result { return tracks{r, s} }

func (r tracks) digest(table.Table) digest {
	var spans []span
	for _, s := range r.Tracked.Sightings {
		if len(spans) == 0 || spans[len(spans)-1].track != s.Track {
			spans = append(spans, span{track: s.Track, dim: s.Dim, first: s.Frame})
		}
		last := &spans[len(spans)-1]
		last.last, last.frames, last.length = s.Frame, last.frames+1, last.length+s.Bar.Length()
	}
	var sizes [][]int
	for _, s := range spans {
		for len(sizes) <= s.dim {
			sizes = append(sizes, []int{len(sizes), 0, 0})
		}
		sizes[s.dim][1]++
		if s.last-s.first+1 == len(r.Frames) {
			sizes[s.dim][2]++
		}
	}

	return digest{
		title: fmt.Sprintf("Tracks through %s", words.Count(len(r.Frames), "frame")),
		lead: slices.Concat(
			[]string{fmt.Sprintf("The first frame, from %s: %v.", r.Names[0], r.Frames[0])},
			filtration(r.settings, r.Filtration),
			[]string{fmt.Sprintf("From one frame to the next, a pixel changes by at most %.6g.", slices.Max(append([]float64{0}, r.Tracked.Epsilon...)))}),
		listings: []listing{
			{"Tracks in each degree", counts([]string{"dim", "tracks", "in_every_frame"}, sizes)},
			strongest(spans),
		},
	}
}

func (r tracks) picture() ([]viz.Item, error) {
	return []viz.Item{viz.Tracks(r.Tracked, r.Frames...)}, nil
}

func (r tracks) sections() ([]viz.Item, error) {
	last := len(r.Frames) - 1
	return []viz.Item{
		viz.Markdown("## The tracks\n\nEach frame is interleaved with the next, pixel by pixel, and their bars are paired by pivots. " +
			"A track is a chain of such pairs. A bar that is longer than twice the largest change of a pixel is sure to go on in the next frame. " +
			"Shorter ones may break off: to follow features that move, use `barmap follow`."),
		viz.Tracks(r.Tracked, r.Frames...),
		viz.Markdown("## The first and the last frame"),
		viz.Image(r.Frames[0]).Title("Frame 0"),
		viz.Image(r.Frames[last]).Title(fmt.Sprintf("Frame %d", last)),
	}, nil
}
