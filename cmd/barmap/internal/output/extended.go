package output

import (
	"fmt"

	"github.com/barmap/barmap/internal/job"
	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/table"
	"github.com/barmap/barmap/pkg/viz"
)

type extended struct {
	job.Extended
	settings job.Settings
}

// Extended returns the result of barmap barcode --extended.
func Extended(r job.Extended, s job.Settings) Result { return extended{r, s} }

func (r extended) digest(t table.Table) digest {
	s := digest{title: "Extended persistence of " + nameList(r.Names, "data set")}
	if len(r.Results) == 1 {
		s.lead = []string{fmt.Sprintf("The data: %s.", r.About)}
	}
	s.lead = append(s.lead, fmt.Sprintf("Up through the values of %q and down again, over Z/%d, up to degree %d.", r.Function, r.settings.Modulus, r.settings.MaxDim))
	names, rows := []string{"dim"}, make([][]int, r.settings.MaxDim+1)
	for _, kind := range ph.ExtendedKinds() {
		names = append(names, kind.String())
	}
	for dim := range rows {
		rows[dim] = append([]int{dim}, make([]int, len(names)-1)...)
		for _, e := range r.Results {
			for _, p := range e.Pairs[dim] {
				rows[dim][1+p.Kind]++
			}
		}
	}
	s.listings = []listing{
		{"Pairs in each degree", counts(names, rows)},
		{"The longest pairs of each kind", pick(longest(t, "kind", 3, ""), job.GroupColumn+"|", "dim", "kind", "birth", "death", cell("birth", ""), cell("death", ""))},
	}
	return s
}

func (r extended) picture() (items []viz.Item, _ error) {
	names := shortNames(r.Names...)
	for i, e := range r.Results[:min(len(names), mostOverlaid)] {
		f := viz.Extended(e).Title("Extended persistence of " + names[i])
		if i == mostOverlaid-1 && len(names) > mostOverlaid {
			f = f.Note(fmt.Sprintf("These are the first %d of %d data sets.", mostOverlaid, len(names)))
		}
		items = append(items, f)
	}
	return items, nil
}

func (r extended) sections() ([]viz.Item, error) {
	figures, err := r.picture()
	return append([]viz.Item{viz.Markdown("## The diagram\n\nThe vertices enter from the lowest to the highest, and are then taken away from the highest to the lowest, so every feature ends. " +
		"In degree 0, an *ordinary* pair is a dip and the pass at which it joins a deeper one. In degree 1, a *relative* pair is a peak and its pass. " +
		"An *extended* pair gives the range of a component, or of a loop that is never filled.")}, figures...), err
}
