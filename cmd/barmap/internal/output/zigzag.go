package output

import (
	"fmt"

	"github.com/barmap/barmap/internal/job"
	"github.com/barmap/barmap/internal/words"
	"github.com/barmap/barmap/pkg/table"
	"github.com/barmap/barmap/pkg/viz"
)

type zigzag struct {
	job.Zigzag
	settings job.Settings
}

// Zigzag returns the result of barmap follow --zigzag.
func Zigzag(r job.Zigzag, s job.Settings) Result { return zigzag{r, s} }

func (r zigzag) digest(table.Table) digest {
	z := r.Barcode
	s := digest{
		title: fmt.Sprintf("Zigzag barcode of %s at the scale %v", words.Count(z.Frames, "frame"), z.Scale),
		lead:  append([]string{fmt.Sprintf("The first frame is %v.", r.First)}, filtration(r.settings, r.Filtration)...),
	}
	var rows [][]int
	for dim := range z.MaxDim + 1 {
		runs, whole, brief := z.Longest(dim), 0, 0
		for i, run := range runs {
			switch run.Frames() {
			case z.Frames:
				whole++
			case 1:
				brief++
			}
			if i < 5 {
				rows = append(rows, []int{dim, run.First, run.Last})
			}
		}
		answer := fmt.Sprintf("Of %s, %d ran from the first frame to the last, and %d lasted one frame.", words.Count(len(runs), "bar"), whole, brief)
		if len(runs) == 0 {
			answer = "No frame has any at this scale."
		}
		s.answer = append(s.answer, degreeHeading(dim)+". "+answer)
	}
	s.listings = []listing{{"The longest bars of each degree", counts([]string{"dim", "first", "last"}, rows)}}
	return s
}

func (r zigzag) opening() []viz.Item { return []viz.Item{viz.Zigzag(r.Barcode)} }

func (r zigzag) picture() ([]viz.Item, error) { return r.opening(), nil }

func (r zigzag) sections() ([]viz.Item, error) {
	return []viz.Item{viz.Markdown("## How to read this\n\n" +
		"Each frame is taken at the one scale, and joined to the next through a space that contains both. " +
		"As many bars cross a frame as it has features, and a bar goes on while its class is the same in that common space. " +
		"A bar counts a class, which may be a sum of several features, so it has no place. `barmap follow` without `--zigzag` says where features are.")}, nil
}
