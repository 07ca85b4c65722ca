package partner

import (
	"cmp"
	"slices"

	"github.com/barmap/barmap/internal/resource/memory"
)

// Bodies are those of all the features of one data set in one degree, listed by site.
type Bodies struct {
	// Mass is the area or the volume of each site. Nil means 1.
	Mass []float32
	// Reach is the distance at which each feature no longer meets a site. It is needed only for links with gaps.
	Reach []float32

	start  []int32 // the shares of site i are shares[start[i]:start[i+1]]
	shares []Share
}

// A Share is the depth of a site in the body of a feature.
type Share struct {
	Bar   int32
	Depth float32
}

// Collect returns the bodies that list describes. It calls list twice, and needs the same both times.
func Collect(sites int, list func(add func(site, bar int32, depth float32))) Bodies {
	start, shares := Group(sites, func(add func(int32, Share)) {
		list(func(site, bar int32, depth float32) { add(site, Share{bar, depth}) })
	})
	return Bodies{start: start, shares: shares}
}

// Group sorts items by their keys, which are below n, by counting. It calls list twice.
func Group[T any](n int, list func(add func(key int32, item T))) (start []int32, items []T) {
	start = memory.Large[int32](n + 2)
	list(func(key int32, _ T) { start[key+2]++ })
	for i := range n {
		start[i+2] += start[i+1]
	}
	items = memory.Large[T](int(start[n+1]))
	list(func(key int32, item T) { items[start[key+1]] = item; start[key+1]++ })
	return start[:n+1], items
}

// Limit leaves each site in at most n bodies: those in which its depth times the bar's length is greatest.
// Every two bodies at a site meet, so one that thousands share would cost millions.
func (b *Bodies) Limit(n int, lengths []float64) {
	kept, first := b.shares[:0], int32(0)
	for site := range b.Sites() {
		shares := b.shares[first:b.start[site+1]]
		if first = b.start[site+1]; len(shares) > n {
			slices.SortStableFunc(shares, func(x, y Share) int {
				return cmp.Compare(float64(y.Depth)*lengths[y.Bar], float64(x.Depth)*lengths[x.Bar])
			})
		}
		kept = append(kept, shares[:min(n, len(shares))]...)
		b.start[site+1] = int32(len(kept))
	}
	b.shares = kept
}

// Sites returns their number.
func (b *Bodies) Sites() int { return max(len(b.start)-1, 0) }

// At returns the features that have a site in their bodies.
func (b *Bodies) At(site int32) []Share { return b.shares[b.start[site]:b.start[site+1]] }

// MassOf returns that of a site.
func (b *Bodies) MassOf(site int32) float64 {
	if b.Mass == nil {
		return 1
	}
	return float64(b.Mass[site])
}

// A View gives the features of both sides bodies of one kind.
type View struct {
	Sides [2]Bodies
	// Links say where each site of a side lies on the other. They are nil if both have the same sites.
	Links [2][]Link
	// Weight is the view's share in an overlap.
	Weight float64
	// Nowhere says that its bodies do not show the extent of a feature, and so tell no parts.
	Nowhere bool
}

// A Link is the site of the other side, or None, and how far away that is.
type Link struct {
	Site int32
	Gap  float32
}
