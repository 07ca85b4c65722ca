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
	level []float64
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

// addLake adds that of a feature. For a hole, it runs backwards.
func (t *terrain) addLake(f feature, isHole bool, seed int32) {
	bottom, brim := f.Bar.Birth.Value(), f.Bar.Death.Value()
	if isHole {
		bottom, brim = -brim, -bottom
	}
	if seed == none {
		bottom, brim = math.Inf(-1), math.Inf(-1)
	} else if math.IsInf(bottom, -1) {
		bottom = t.level[seed]
	}
	t.bottom, t.brim, t.seed = append(t.bottom, bottom), append(t.brim, brim), append(t.seed, seed)
}

// descend fills in down.
func (t *terrain) descend(w Work) error {
	t.down = memory.Large[int32](len(t.level))
	return w.chunks(len(t.level), func() func(lo, hi int) {
		var list []int32
		return func(lo, hi int) {
			for site := int32(lo); site < int32(hi); site++ {
				t.down[site], list = site, t.around(site, list[:0])
				for _, next := range list {
					if t.level[next] < t.level[t.down[site]] {
						t.down[site] = next
					}
				}
			}
		}
	})
}

// flood returns the bodies of the lakes, and how deep each is. That is 0 for a bar without a basin.
func (t *terrain) flood() (partner.Bodies, []float64) {
	lowest := t.limitEndless()
	b := partner.Basins{Owner: t.owners(lowest), Level: t.level, Bottom: t.bottom, Brim: t.brim}
	depths := make([]float64, len(t.seed))
	for bar, seed := range t.seed {
		if seed != none {
			depths[bar] = t.brim[bar] - t.bottom[bar]
		}
	}
	b.Heir = t.heirs(b.Owner, depths)
	return b.Bodies(), depths
}

// limitEndless gives a brim to the lakes that never spill, so that they are like the others: that of the deepest one
// that does or, if that is lower, the mean of the levels above the lowest. It returns that lowest level.
func (t *terrain) limitEndless() (lowest float64) {
	lowest = math.Inf(1)
	for _, level := range t.level {
		if level < lowest {
			lowest = level
		}
	}
	if !slices.Contains(t.brim, math.Inf(1)) {
		return lowest
	}
	highest, mean, above, share := lowest, 0.0, 0, 1/float64(len(t.level))
	for _, level := range t.level {
		if level > lowest && level <= math.MaxFloat64 {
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

// owners returns the lake that each site drains to, or none.
func (t *terrain) owners(lowest float64) []int32 {
	const unknown = none - 1
	owner, shore := memory.Filled[int32](len(t.level), unknown), math.Inf(-1)
	var front, exits, list []int32
	for bar, site := range t.seed {
		for site != none && t.down[site] != site {
			site = t.down[site]
		}
		if site != none && owner[site] == unknown && !math.IsInf(t.level[site], 0) {
			owner[site], front, shore = int32(bar), append(front, site), max(shore, t.brim[bar])
		} else {
			t.seed[bar] = none
		}
	}
	// A flat drains to its seed or to its nearest exit. The lowest flat has no exit, and a dry one needs none.
	isFlat := func(site int32) bool { return t.down[site] == site && owner[site] == unknown }
	seeds := len(front)
	for site := range int32(len(owner)) {
		if level := t.level[site]; level < shore && level > lowest && isFlat(site) {
			list = t.around(site, list[:0])
			for _, next := range list {
				if t.level[next] == level && t.down[next] != next {
					front, exits = append(front, site), append(exits, next)
					break
				}
			}
		}
	}
	for i, exit := range exits {
		t.down[front[seeds+i]] = exit
	}
	for at := 0; at < len(front); at++ {
		list = t.around(front[at], list[:0])
		for _, next := range list {
			if t.level[next] == t.level[front[at]] && isFlat(next) {
				t.down[next], front = front[at], append(front, next)
			}
		}
	}
	for site := range int32(len(owner)) {
		if t.level[site] >= shore {
			owner[site] = none
			continue
		}
		end := site
		for owner[end] == unknown && t.down[end] != end {
			end = t.down[end]
		}
		owner[end] = max(owner[end], none)
		for at := site; at != end; at = t.down[at] {
			owner[at] = owner[end]
		}
	}
	return owner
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
			if t.level[site] < level && t.level[site] <= t.brim[bar] && !t.isWithin(int(owner[site]), bar) {
				other, level = owner[site], t.level[site]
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
