package body

import (
	"math"
	"slices"

	"github.com/barmap/barmap/internal/partner"
	"github.com/barmap/barmap/internal/resource/memory"
)

// A terrain is sites at levels, in which each feature is a lake. For holes the levels are negated, so
// that the lake rises from the hole's death to its birth.
type terrain struct {
	// The level of a site is its value times sign.
	values []float64
	sign   float64
	// down is the lowest neighbour of each site, or the site itself if none is lower.
	down []int32
	// around appends the sites to which water may run from one.
	around func(site int32, list []int32) []int32

	// By bar: the levels of its lake, a site at the bottom or none, and the bar that it is within.
	bottom, brim []float64
	seed         []int32
	within       []int
	// pass appends the sites on both sides of the place where a lake spills.
	pass func(bar int, list []int32) []int32
}

func (t *terrain) level(site int32) float64 { return t.sign * t.values[site] }

// addLake adds that of a feature. For a hole, it runs backwards.
func (t *terrain) addLake(f feature, isHole bool, seed int32) {
	bottom, brim := f.Bar.Birth.Value(), f.Bar.Death.Value()
	if isHole {
		bottom, brim = -brim, -bottom
	}
	if seed == none {
		bottom, brim = math.Inf(-1), math.Inf(-1)
	} else if math.IsInf(bottom, -1) {
		bottom = t.level(seed)
	}
	t.bottom, t.brim, t.seed = append(t.bottom, bottom), append(t.brim, brim), append(t.seed, seed)
}

// descend fills in down.
func (t *terrain) descend(w Work) error {
	t.down = memory.Large[int32](len(t.values))
	return w.chunks(len(t.values), func() func(lo, hi int) {
		var list []int32
		return func(lo, hi int) {
			for site := int32(lo); site < int32(hi); site++ {
				t.down[site], list = site, t.around(site, list[:0])
				for _, next := range list {
					if t.level(next) < t.level(t.down[site]) {
						t.down[site] = next
					}
				}
			}
		}
	})
}

// flood returns the basins of the lakes, and how deep each is. That is 0 for a bar without a basin. It uses up down.
func (t *terrain) flood() (partner.Basins, []float64) {
	lowest := t.limitEndless()
	b := partner.Basins{Owner: t.owners(lowest), Values: t.values, Sign: t.sign, Bottom: t.bottom, Brim: t.brim}
	depths := make([]float64, len(t.seed))
	for bar, seed := range t.seed {
		if seed != none {
			depths[bar] = t.brim[bar] - t.bottom[bar]
		}
	}
	b.Heir = t.heirs(b.Owner, depths)
	return b, depths
}

// limitEndless gives a brim to the lakes that never spill, so that they are like the others: that of the deepest one
// that does or, if that is lower, the mean of the levels above the lowest. It returns that lowest level.
func (t *terrain) limitEndless() (lowest float64) {
	lowest = math.Inf(1)
	for _, x := range t.values {
		if level := t.sign * x; level < lowest {
			lowest = level
		}
	}
	if !slices.Contains(t.brim, math.Inf(1)) {
		return lowest
	}
	highest, mean, above, share := lowest, 0.0, 0, 1/float64(len(t.values))
	for _, x := range t.values {
		if level := t.sign * x; level > lowest && level <= math.MaxFloat64 {
			if mean, above = mean+level*share, above+1; level > highest {
				highest = level
			}
		}
	}
	brim, deepest := mean/(share*float64(above)), 0.0
	floor := brim
	for bar, b := range t.brim {
		if depth := b - t.bottom[bar]; depth > deepest && !math.IsInf(b, 0) {
			brim, deepest = max(floor, b), depth
		}
	}
	for bar, bottom := range t.bottom {
		if !math.IsInf(t.brim[bar], 1) {
			continue
		}
		if t.brim[bar] = min(brim, highest); !(t.brim[bar] > bottom) {
			t.brim[bar] = highest
		}
		if !(t.brim[bar] > bottom) { // It is flat, so any depth will do.
			t.brim[bar] = bottom + max(1, math.Abs(bottom))
		}
	}
	return lowest
}

// owners returns the lake that each site drains to, or none, in the storage of down.
func (t *terrain) owners(lowest float64) []int32 {
	// Once a site's owner is known, down holds -2 less that, which is negative.
	down, shore := t.down, math.Inf(-1)
	var front, exits, list []int32
	for bar, site := range t.seed {
		for site >= 0 && down[site] != site {
			site = down[site]
		}
		if site >= 0 && !math.IsInf(t.level(site), 0) {
			down[site], front, shore = -2-int32(bar), append(front, site), max(shore, t.brim[bar])
		} else {
			t.seed[bar] = none
		}
	}
	// A flat drains to its seed or to its nearest exit. The lowest flat has no exit, and a dry one needs none.
	seeds := len(front)
	for i, next := range down {
		site := int32(i)
		if next != site || t.level(site) >= shore || t.level(site) == lowest {
			continue
		}
		list = t.around(site, list[:0])
		if at := slices.IndexFunc(list, func(next int32) bool { return t.values[next] == t.values[site] && down[next] != next }); at >= 0 {
			front, exits = append(front, site), append(exits, list[at])
		}
	}
	for i, exit := range exits {
		down[front[seeds+i]] = exit
	}
	for further := exits; len(front) > 0; front, further = further, front {
		further = further[:0]
		for _, site := range front {
			list = t.around(site, list[:0])
			way := site
			if down[site] < 0 {
				way = down[site]
			}
			for _, next := range list {
				if down[next] == next && t.values[next] == t.values[site] {
					down[next], further = way, append(further, next)
				}
			}
		}
	}
	for i, next := range down {
		site := int32(i)
		for next >= 0 && next != site {
			site, next = next, down[next]
		}
		owner := min(next, -2-none)
		for site = int32(i); site >= 0; {
			down[site], site = owner, down[site]
		}
	}
	for site, x := range down {
		down[site] = -2 - x
	}
	return down
}

// heirs returns the lake that each hands its basin to, if the shallowest go first: the one across its pass, or that one's heir.
func (t *terrain) heirs(owner []int32, depths []float64) []int32 {
	const unknown = none - 1
	heir := memory.Filled[int32](len(depths), unknown)
	var list []int32
	across := func(bar int) int32 {
		other, level := int32(t.within[bar]), math.Inf(1)
		list = t.pass(bar, list[:0])
		for _, site := range list {
			if t.level(site) < level && t.level(site) <= t.brim[bar] && !t.isWithin(int(owner[site]), bar) {
				other, level = owner[site], t.level(site)
			}
		}
		return other
	}
	var find func(bar int32) int32
	find = func(bar int32) int32 {
		if heir[bar] == unknown {
			heir[bar] = none // The way leads back here where three lakes meet.
			for _, h := range [...]int32{across(int(bar)), int32(t.within[bar])} {
				for h != none && h != bar && (depths[h] < depths[bar] || depths[h] == depths[bar] && h > bar) {
					h = find(h)
				}
				if h != bar {
					heir[bar] = h
					break
				}
			}
		}
		return heir[bar]
	}
	for bar, depth := range depths {
		if depth == 0 {
			heir[bar] = none
		}
	}
	for bar := range int32(len(heir)) {
		find(bar)
	}
	return heir
}

// isWithin reports whether a lake has run into another by the time that one spills.
func (t *terrain) isWithin(inner, outer int) bool {
	for inner != none && inner != outer && t.brim[inner] <= t.brim[outer] {
		inner = t.within[inner]
	}
	return inner == outer
}
