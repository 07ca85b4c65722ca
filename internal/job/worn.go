package job

import (
	"fmt"
	"slices"

	"github.com/barmap/barmap/pkg/ph"
)

// wornAway reports long features of two images that have no partner, though a like one without a partner lies
// next to them. Those are sharp spots that have moved by more than their width, which the common image does not join.
func wornAway(p Pair, r Registration) (notices []string) {
	const examined, fewest = 25, 3
	for dim := range r.Pairs {
		if dim > 0 && dim != len(r.A.Shape)-1 {
			continue // The loops of a volume have no place.
		}
		a, b := r.A.Features[dim], r.B.Features[dim]
		longest, strays := longestOf(a, examined), longestOf(b, 4*examined)
		strays = slices.DeleteFunc(strays, func(j int) bool { return r.FatesB[dim][j].Kind != ph.IsNew })
		worn := 0
		for _, i := range longest {
			if r.FatesA[dim][i].Kind == ph.Vanishes && slices.ContainsFunc(strays, func(j int) bool { return nextToItsLike(a[i], b[j], dim) }) {
				worn++
			}
		}
		if worn >= fewest {
			notices = append(notices, fmt.Sprintf("%s: in degree %d, %d of the %d longest features vanish right next to a new one like them; if those are sharp spots that have moved, align the images or blur both by a pixel",
				p.place(), dim, worn, len(longest)))
		}
	}
	return notices
}

// longestOf returns the indices of the n longest features, in one pass.
func longestOf[E any](features []ph.Feature[E], n int) (longest []int) {
	for i, f := range features {
		at, length := len(longest), f.Bar.Length()
		for at > 0 && features[longest[at-1]].Bar.Length() < length {
			at--
		}
		if at < n {
			longest = slices.Insert(longest[:min(len(longest), n-1)], at, i)
		}
	}
	return longest
}

// nextToItsLike reports whether two features of images have much the same bar, and lie within a few pixels.
func nextToItsLike[E any](a, b ph.Feature[E], dim int) bool {
	const alike, pixels = 0.8, 4
	from, to := a.DeathCell, b.DeathCell
	if dim == 0 {
		from, to = a.BirthCell, b.BirthCell
	}
	squares := 0
	for axis := range min(len(from), len(to)) {
		squares += (from[axis] - to[axis]) * (from[axis] - to[axis])
	}
	return from != nil && to != nil && squares <= pixels*pixels && a.Bar.Restrict(b.Bar).Length() >= alike*max(a.Bar.Length(), b.Bar.Length())
}
