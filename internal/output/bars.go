package output

import (
	"fmt"
	"slices"

	"github.com/barmap/barmap/internal/job"
	"github.com/barmap/barmap/pkg/table"
)

// asked returns h without the cycles, unless the user asked for them. Maps and
// pages have cycles in any case.
func asked(h job.Homology, s job.Settings) job.Homology {
	if s.Cycles {
		return h
	}
	h.Features = slices.Clone(h.Features)
	for dim, features := range h.Features {
		if slices.ContainsFunc(features, func(f job.Feature) bool { return f.Cycle != nil }) {
			h.Features[dim] = slices.Clone(features)
			for i := range features {
				h.Features[dim][i].Cycle = nil
			}
		}
	}
	return h
}

// aboveRatio applies --ratio to a table: it keeps the rows in which a bar, with
// one of the suffixes, has death > ratio·birth.
func aboveRatio(t table.Table, ratio float64, suffixes ...string) table.Table {
	if ratio <= 1 {
		return t
	}
	keep := make([]bool, t.Len())
	for _, suffix := range suffixes {
		birth, _ := t.Column("birth" + suffix)
		death, _ := t.Column("death" + suffix)
		for row := range keep {
			keep[row] = keep[row] || !birth.IsNull(row) && death.Floats[row] > ratio*birth.Floats[row]
		}
	}
	return t.Filter(func(row int) bool { return keep[row] })
}

// filtration says in sentences how bars were computed.
func filtration(s job.Settings, ofImages bool) []string {
	kind := "Vietoris-Rips complexes"
	if ofImages {
		kind = "Sublevel sets"
		if s.Superlevel {
			kind = "Superlevel sets"
		}
		if s.Vertices {
			kind += " with pixels as vertices"
		}
	}
	sentences := []string{fmt.Sprintf("%s, over Z/%d, up to degree %d.", kind, s.Modulus, s.MaxDim)}
	if s.Threshold != nil {
		sentences = append(sentences, fmt.Sprintf("Bars that are alive at the threshold, %v, are censored.", *s.Threshold))
	}
	if s.Ratio > 1 {
		sentences = append(sentences, fmt.Sprintf("The table has only bars with death/birth > %v.", s.Ratio))
	}
	return sentences
}

// featureNames names what the bars of a degree are.
func featureNames(dim int) string {
	if names := []string{"components", "loops", "voids"}; dim < len(names) {
		return fmt.Sprintf("Degree %d: %s", dim, names[dim])
	}
	return fmt.Sprintf("Degree %d", dim)
}

// degreesToShow lists the degrees in which some side has a bar, with degree 0
// last, since it seldom tells as much. It is never empty.
func degreesToShow(sides ...job.Homology) []int {
	var degrees []int
	for dim := 1; dim <= sides[0].MaxDim(); dim++ {
		if slices.ContainsFunc(sides, func(h job.Homology) bool { return len(h.Features[dim]) > 0 }) {
			degrees = append(degrees, dim)
		}
	}
	return append(degrees, 0)
}
