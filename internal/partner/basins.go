package partner

import "github.com/barmap/barmap/internal/resource/memory"

// Basins divide the sites among the features, as water does a landscape.
type Basins struct {
	// Owner is the feature that each site drains to, or None. Its level is its value times Sign.
	Owner  []int32
	Values []float64
	Sign   float64
	// Each feature holds water from its Bottom up to its Brim.
	Bottom, Brim []float64
	// Heir is the feature into which it then spills, or None. That is at least as deep.
	Heir []int32
}

// Bodies gives each feature its basin, with each site as deep as the water is there. It also gets the water that it
// holds over a basin that spills into it: all of that if the basin is shallow, and so mere texture, and none if it is its equal.
func (b Basins) Bodies() Bodies {
	return b.bodies(b.steps())
}

// A step is what a body needs of one lake, in one piece of memory.
type step struct {
	brim, scale float64
	kept        float32 // of this body in its heir's
	heir        int32
}

func (b Basins) steps() []step {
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
	return steps
}

func (b Basins) bodies(steps []step) Bodies {
	bodies := Bodies{start: memory.Large[int32](len(b.Owner) + 1), shares: memory.Room[Share](2 * len(b.Owner))}
	for site, bar := range b.Owner {
		for level, kept := b.Sign*b.Values[site], float32(1); bar != None; bar = steps[bar].heir {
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

// Pool returns the view of two basins on the same sites, in which the sites of each block are one where they have the same
// owners and are under the same lakes. Depths are linear there, so that keeps each body's mass, and changes an overlap only where the
// two depths cross. blocks visits the runs of sites of each block in turn, and calls next at the end of each block.
func Pool(sides [2]Basins, blocks func(run func(lo, hi int), next func())) View {
	type pool struct {
		lakes  [4]int32 // the two owners, and the two that the sites are under
		values [2]float64
		mass   float64
	}
	steps, pooled := [2][]step{sides[0].steps(), sides[1].steps()}, sides
	for s := range pooled {
		pooled[s].Owner, pooled[s].Values = nil, nil
	}
	var pools []pool
	var masses []float32
	last := 0
	blocks(func(lo, hi int) {
		for site := lo; site < hi; site++ {
			x, y := sides[0].Values[site], sides[1].Values[site]
			a, b := sides[0].Owner[site], sides[1].Owner[site]
			lakes := [4]int32{a, b, over(steps[0], a, sides[0].Sign*x), over(steps[1], b, sides[1].Sign*y)}
			if lakes[2] == None && lakes[3] == None {
				continue
			}
			if last >= len(pools) || pools[last].lakes != lakes {
				for last = 0; last < len(pools) && pools[last].lakes != lakes; last++ {
				}
				if last == len(pools) {
					pools = append(pools, pool{lakes: lakes})
				}
			}
			p := &pools[last]
			p.values[0], p.values[1], p.mass = p.values[0]+x, p.values[1]+y, p.mass+1
		}
	}, func() {
		for _, p := range pools {
			masses = append(masses, float32(p.mass))
			for s := range pooled {
				pooled[s].Owner, pooled[s].Values = append(pooled[s].Owner, p.lakes[s]), append(pooled[s].Values, p.values[s]/p.mass)
			}
		}
		pools = pools[:0]
	})
	v := View{Weight: 1}
	for s := range pooled {
		v.Sides[s] = pooled[s].bodies(steps[s])
		v.Sides[s].Mass = masses
	}
	return v
}

// over returns the lowest lake from an owner up that a site is under, or None.
func over(steps []step, bar int32, level float64) int32 {
	for bar != None && level >= steps[bar].brim {
		bar = steps[bar].heir
	}
	return bar
}
