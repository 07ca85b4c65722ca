package alpha_test

import (
	"cmp"
	"fmt"
	"slices"
	"testing"

	"github.com/barmap/barmap/internal/testkit/corpus"
	"github.com/barmap/barmap/pkg/dataset"
	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/alpha"
	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/ph/metric"
)

// No bond of the glass changes, so a ring that closes at the same atoms is the same ring.
func TestRingsOfSilicaKeepTheirPlaces(t *testing.T) {
	frames := ph.Must(dataset.Groups(corpus.Path(t, "molecules", "silica.xyz"), "frame", dataset.Options{}))
	sides := [2]*metric.Points{frames[3].Space.(*metric.Points), frames[7].Space.(*metric.Points)}
	r := ph.Must(alpha.Compare(t.Context(), sides[0], sides[1], alpha.Options{MaxDim: 1}))
	centre := func(s int, cell ph.Cell) []float64 {
		sum := make([]float64, 3)
		for _, v := range cell {
			for axis, x := range sides[s].At(v) {
				sum[axis] += x / 3
			}
		}
		return sum
	}
	closedAt := map[string]int{}
	for j, f := range r.B.Features[1] {
		if f.Bar.Length() > 0.5 {
			closedAt[fmt.Sprint(f.DeathCell)] = j
		}
	}
	var same, kept, paired, far int
	for i, f := range r.A.Features[1] {
		partner := r.FatesA[1][i].Partner
		if f.Bar.Length() <= 0.5 {
			continue
		}
		if j, ok := closedAt[fmt.Sprint(f.DeathCell)]; ok {
			if same++; j == partner {
				kept++
			}
		}
		if partner >= 0 {
			if paired++; metric.Euclidean.Distance(centre(0, f.DeathCell), centre(1, r.B.Features[1][partner].DeathCell)) > 5 {
				far++
			}
		}
	}
	t.Logf("%d of %d that close at the same atoms are partners, and %d of %d partners are over 5 Å apart", kept, same, far, paired)
	if same < 500 || 100*kept < 95*same || 200*far > paired {
		t.Error("want 95%, and at most 0.5%")
	}
}

// The baseline carries the short cycle of each ring by its atoms, and takes a ring of the other side that has a third of them in common.
func TestRingsOfAKinaseAreFoundAsWellAsByTheirAtoms(t *testing.T) {
	var sides [2]metric.Space
	for s, name := range []string{"1ake.cif", "4ake.cif"} {
		sides[s] = ph.Must(dataset.Points(corpus.Path(t, "molecules", name)))
	}
	for s, side := range sides {
		var shared []int
		for i, label := range metric.NamesOf(side).Labels {
			if slices.Contains(metric.NamesOf(sides[1-s]).Labels, label) {
				shared = append(shared, i)
			}
		}
		sides[s] = ph.Must(metric.Subset(side, shared))
	}
	r := ph.Must(alpha.CompareLabels(t.Context(), sides[0], sides[1], alpha.Options{MaxDim: 1, Tight: true}))
	atoms := func(h ph.Homology[field.Residue], i int) (labels []string) {
		for _, term := range h.Features[1][i].Cycle {
			labels = append(labels, h.Label(term.Cell[0]), h.Label(term.Cell[1]))
		}
		return slices.Compact(slices.Sorted(slices.Values(labels)))
	}
	bars, order := r.A.Degree(1), make([]int, len(r.A.Features[1]))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(bars[j].Length(), bars[i].Length()) })
	var ours, carried int
	for _, i := range order[:56] {
		if r.FatesA[1][i].Partner >= 0 {
			ours++
		}
		own := atoms(r.A, i)
		for j, f := range r.B.Features[1] {
			if f.Bar.Length() < bars[i].Length()/5 {
				continue
			}
			other := atoms(r.B, j)
			if either := len(slices.Compact(slices.Sorted(slices.Values(slices.Concat(own, other))))); 3*(len(own)+len(other)-either) >= either {
				carried++
				break
			}
		}
	}
	t.Logf("of the 56 longest rings, %d have a partner, and %d are found by their atoms", ours, carried)
	if ours < carried || carried == 0 {
		t.Error("want as many")
	}
}

// The stable volume that HomCloud gives the second void has 95 atoms, and the region inside its cycle 217.
func TestAVoidOfSilicaHasAboutItsStableVolume(t *testing.T) {
	frame := ph.Must(dataset.Groups(corpus.Path(t, "molecules", "silica.xyz"), "frame", dataset.Options{}))[0]
	h := ph.Must(alpha.Homology(t.Context(), frame.Space, alpha.Options{MaxDim: 2, Bodies: true}))
	bars := h.Degree(2)
	second := slices.SortedFunc(slices.Values(bars), func(a, b ph.Bar) int { return cmp.Compare(b.Length(), a.Length()) })[1]
	atoms := slices.Compact(slices.Sorted(slices.Values(slices.Concat(h.Body(2, slices.Index(bars, second)).Cells...))))
	if len(atoms) < 75 || len(atoms) > 115 {
		t.Errorf("its body has %d atoms", len(atoms))
	}
}
