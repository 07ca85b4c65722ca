package output

import (
	"fmt"
	"slices"
	"strings"

	"github.com/barmap/barmap/internal/job"
	"github.com/barmap/barmap/internal/words"
	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/summary"
	"github.com/barmap/barmap/pkg/table"
	"github.com/barmap/barmap/pkg/viz"
)

type features struct{ job.Features }

// Features returns the result of barmap features.
func Features(r job.Features) Result { return features{r} }

func (r features) digest(t table.Table) digest {
	s := digest{
		title: "Features of " + nameList(r.Names, "data set"),
		lead:  []string{fmt.Sprintf("Each data set is a row of %s, sampled on one grid for each degree.", words.Count(len(r.Matrix.Columns), "number"))},
	}
	for dim, g := range r.Matrix.Grids {
		s.lead = append(s.lead, fmt.Sprintf("Degree %d: %v.", dim, g))
	}
	sets := pick(t, job.GroupColumn)
	for dim := range r.Matrix.Grids {
		bars := make([]int, len(r.Barcodes))
		for i := range bars {
			bars[i] = len(r.Barcodes[i][dim])
		}
		sets.Columns = append(sets.Columns, table.Ints(fmt.Sprintf("bars_in_h%d", dim), bars))
		sets.Columns = append(sets.Columns, pick(t, fmt.Sprintf("h%d_entropy|", dim)).Columns...)
	}
	s.listings = []listing{{"The data sets", sets}}
	return s
}

func (r features) has(dim int, kind summary.Kind) bool {
	prefix := fmt.Sprintf("h%d_%s", dim, kind)
	return slices.ContainsFunc(r.Matrix.Columns, func(name string) bool { return strings.HasPrefix(name, prefix) })
}

// sample returns one summary, in one degree, of each of the first data sets.
func sample[S any](r features, dim int, of func(ph.Barcode) (S, error)) ([]S, error) {
	samples := make([]S, min(mostOverlaid, len(r.Barcodes)))
	for i := range samples {
		var err error
		if samples[i], err = of(r.Barcodes[i][dim]); err != nil {
			return nil, err
		}
	}
	return samples, nil
}

func (r features) bettiCurves(dim int) (viz.Item, error) {
	curves, err := sample(r, dim, r.Matrix.Grids[dim].Betti)
	return ofFirst(len(curves), r.Names, viz.BettiCurves(curves...).Title(fmt.Sprintf("Betti curves in degree %d", dim))), err
}

func (r features) picture() (items []viz.Item, err error) {
	items = make([]viz.Item, len(r.Matrix.Grids))
	for dim := range items {
		if items[dim], err = r.bettiCurves(dim); err != nil {
			return nil, err
		}
	}
	return items, nil
}

func (r features) sections() ([]viz.Item, error) {
	var items []viz.Item
	for dim, grid := range r.Matrix.Grids {
		curves, err := r.bettiCurves(dim)
		if err != nil {
			return nil, err
		}
		items = append(items, viz.Markdown("## %s\n\nA Betti curve counts the bars that are alive at each scale.", degreeHeading(dim)), curves)
		if r.has(dim, summary.Images) {
			images, err := sample(r, dim, grid.Image)
			if err != nil {
				return nil, err
			}
			items = append(items, viz.Markdown("A persistence image blurs each bar into a spot, at its birth and its length."),
				ofFirst(len(images), r.Names, viz.PersistenceImages(images...)))
		}
		if r.has(dim, summary.Landscapes) {
			landscape, err := grid.Landscape(r.Barcodes[0][dim])
			if err != nil {
				return nil, err
			}
			items = append(items, viz.Markdown("A landscape raises a tent over each bar. Its layers are the highest tent at each scale, the second highest, and so on."),
				viz.Landscape(landscape).Title("Landscape of "+r.Names[0]))
		}
	}
	return items, nil
}
