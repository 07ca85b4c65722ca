package output

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/barmap/barmap/internal/job"
	"github.com/barmap/barmap/pkg/ph"
)

// filtration says in sentences how bars were computed.
func filtration(s job.Settings, f job.Filtration) []string {
	sentences := []string{fmt.Sprintf("%s, over Z/%d, up to degree %d.", f.Name, s.Modulus, s.MaxDim)}
	if s.Threshold != nil {
		sentences = append(sentences, fmt.Sprintf("Bars that are alive at the threshold, %v, are censored.", *s.Threshold))
	}
	if s.Ratio > 1 {
		sentences = append(sentences, fmt.Sprintf("The table has only bars with death/birth > %v.", s.Ratio))
	}
	return sentences
}

// degreeHeading says what the bars of a degree are.
func degreeHeading(dim int) string {
	if names := []string{"components", "loops", "voids"}; dim < len(names) {
		return fmt.Sprintf("Degree %d: %s", dim, names[dim])
	}
	return fmt.Sprintf("Degree %d", dim)
}

// degreesToShow lists degree 0 and those in which some side has a bar, starting
// with the one that tells the most. For points, degree 0 seldom does.
func degreesToShow(sides ...job.Homology) []int {
	var degrees []int
	longest := make([]float64, sides[0].MaxDim()+1) // of the finite bars
	for dim := range longest {
		bars := 0
		for _, h := range sides {
			bars += len(h.Features[dim])
			for _, f := range h.Features[dim] {
				if !f.Bar.Death.IsInf() {
					longest[dim] = max(longest[dim], f.Bar.Length())
				}
			}
		}
		if dim > 0 && bars > 0 {
			degrees = append(degrees, dim)
		}
	}
	degrees = append(degrees, 0)
	if sides[0].Cells == ph.Cubes {
		slices.SortStableFunc(degrees, func(a, b int) int { return cmp.Compare(longest[b], longest[a]) })
	}
	return degrees
}
