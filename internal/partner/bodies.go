package partner

import "github.com/barmap/barmap/internal/resource/memory"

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

// Basins divide the sites among the features, as water does a landscape.
type Basins struct {
	// Owner is the feature that each site drains to, or None, and Level is its height.
	Owner []int32
	Level []float64
	// Each feature holds water from its Bottom up to its Brim.
	Bottom, Brim []float64
	// Heir is the feature into which it then spills, or None. That is at least as deep.
	Heir []int32
}

// Bodies gives each feature its basin, with each site as deep as the water is there. It also gets the water that it
// holds over a basin that spills into it: all of that if the basin is shallow, and so mere texture, and none if it is its equal.
func (b Basins) Bodies() Bodies {
	type step struct {
		brim, scale float64
		kept        float32 // of this body in its heir's
		heir        int32
	}
	steps := make([]step, len(b.Heir))
	for bar, heir := range b.Heir {
		steps[bar] = step{brim: b.Brim[bar], scale: 1 / (b.Brim[bar] - b.Bottom[bar]), heir: None}
		if heir == None {
			continue
		}
		if kept := 1 - (b.Brim[bar]-b.Bottom[bar])/(b.Brim[heir]-b.Bottom[heir]); kept > 0 {
			steps[bar].kept, steps[bar].heir = float32(kept), heir
		}
	}
	bodies := Bodies{start: memory.Large[int32](len(b.Owner) + 1), shares: memory.Room[Share](len(b.Owner))}
	for site, bar := range b.Owner {
		for level, kept := b.Level[site], float32(1); bar != None; bar = steps[bar].heir {
			s := &steps[bar]
			if level < s.brim {
				bodies.shares = append(bodies.shares, Share{bar, kept * float32(min((s.brim-level)*s.scale, 1))})
			}
			if kept = s.kept; level < s.brim {
				level = s.brim
			}
		}
		bodies.start[site+1] = int32(len(bodies.shares))
	}
	return bodies
}

func filled(n int, x int32) []int32 { return memory.Filled(n, x) }

// A Ground gives the features of two data sets their bodies.
type Ground struct {
	// Scene returns the bodies in one degree.
	Scene   func(degree, threads int) (Scene, error)
	Threads int
	// Moved says that the bodies meet after a motion, of which the maps know nothing.
	Moved bool
	// ByRows says that bodies meet because they have the same points, wherever those lie. Only the maps
	// can then tell a hole that is kept from one that has the same points in another order.
	ByRows bool
	// Points says that the sites have no order of their own, so that ties may have fallen differently on the two sides.
	Points bool
}

// A Scene is the bodies of both sides in one degree.
type Scene struct {
	Views []View
	// Lined is as in a [Problem].
	Lined bool
	// Lengths, if not nil, are the depths of the basins. They stand in for the lengths of bars that never die.
	Lengths [2][]float64
	// Thin says which features of each side have no basin. Their bodies may miss each other, as two loops round one handle do.
	Thin [2]func(bar int) bool
}
