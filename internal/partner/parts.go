package partner

import "github.com/barmap/barmap/internal/resource/memory"

// wholes returns the whole that each feature is a part of, or None. Of several, it is the one that covers the most of it.
// A part has no partner or, if overrule is set, only one that is mere texture beside it.
func (p Problem) wholes(candidates []candidate, pairs []Pair, overrule bool) (wholes [2][]int32) {
	partners := [2][]int32{memory.Filled[int32](len(p.Lengths[0]), None), memory.Filled[int32](len(p.Lengths[1]), None)}
	for _, q := range pairs {
		partners[0][q.A], partners[1][q.B] = int32(q.B), int32(q.A)
	}
	edges := memory.Filled[int32](len(partners[0]), None) // of each pair, by its bar of A
	for at, c := range candidates {
		if partners[0][c.bars[0]] == c.bars[1] {
			edges[c.bars[0]] = int32(at)
		}
	}
	isFree := func(s int, bar int32) bool {
		other := partners[s][bar]
		return other == None || overrule && p.Lengths[1-s][other] < leastPart*p.Lengths[s][bar]
	}
	for s := range wholes {
		wholes[s] = memory.Filled[int32](len(partners[s]), None)
		best := make([]float32, len(partners[s]))
		for _, c := range candidates {
			part, whole := c.bars[s], c.bars[1-s]
			if !isFree(s, part) || isFree(1-s, whole) || isFree(s, partners[1-s][whole]) || !p.mayBePart(c, s) || c.cover[s] <= best[part] {
				continue
			}
			if at := edges[[2]int32{partners[1-s][whole], whole}[s]]; at != None && p.addsTo(candidates[at], c, s) {
				wholes[s][part], best[part] = whole, c.cover[s]
			}
		}
	}
	return wholes
}

// addsTo reports whether a feature of side s belongs with the partner of a whole.
//
// Joined to that partner, its covered share c adds to the pair's intersection, and the rest to its union. That raises
// their overlap J if c/(1-c) > J. Half of that will do, since the parts of a division move apart.
func (p Problem) addsTo(pair, part candidate, s int) bool {
	if p.Lined && pair.cover[1-s]+part.cover[1-s] > 1+sharedWall {
		return false
	}
	return part.cover[s] > pair.overlap/2*(1-part.cover[s])
}
