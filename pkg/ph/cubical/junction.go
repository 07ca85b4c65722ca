package cubical

import "math/bits"

// A junction is what the gradient of a view does at a pixel of a picture, in steps to the blocks of its neighbours.
type junction struct {
	down    int32       // to one that enters the view earlier, or 0 at the bottom of a basin
	saddles int32       // the number of critical edges that the pixel owns
	ends    [3][2]int32 // of those, in the order of the view: to the earlier neighbours that their ends flow to
}

// sides holds the edges of a flat star, or the neighbours across them.
const sides star = 0b010_101_010 << 9

// junctions tabulates a view by pattern.
func (g *grid) junctions(v view) *[256]junction {
	s, all := newStencil(g), new([256]junction)
	step := func(bit int) int32 { return int32(bit%3 - 1 + (bit/3%3-1)*g.stride[1]) }
	first := bits.TrailingZeros32
	if v.dual {
		first = func(cells star) int { return bits.Len32(cells) - 1 }
	}
	for pattern := range all {
		at := flatStar{earlier: starOf(uint8(pattern)), ofPixels: v.flip == 0}
		at.owned = s.lowerStar(at.earlier)
		at.roles = match(at.owned)
		if v.dual {
			at.earlier ^= s.all &^ (1 << ownBit)
		}
		if at.ofPixels {
			at.earlier &= sides
		}
		j := &all[pattern]
		if at.earlier != 0 {
			j.down = step(first(at.earlier)) // The neighbour that is met first is the likeliest to know its basin.
		}
		for edges := at.critical & sides; edges != 0; edges &^= 1 << first(edges) {
			back, forth := at.outlets(first(edges))
			j.ends[j.saddles] = [2]int32{step(back), step(forth)}
			j.saddles++
		}
	}
	return all
}

// A flatStar is the lower star of a pixel of a picture, as a view has it.
type flatStar struct {
	roles
	owned    star
	earlier  star // the neighbours that enter the view before the pixel
	ofPixels bool // the vertices of the view are the pixels, and not their corners
}

// partner returns the edge that the gradient pairs with a vertex.
func (s flatStar) partner(vertex int) int {
	h := s.of(vertex).heading()
	return vertex + direction(h)*[...]int{1, 3}[h/2]
}

// outlets follows the gradient from the ends of an edge out of the star, and returns an earlier neighbour there for each.
func (s flatStar) outlets(edge int) (back, forth int) {
	if s.ofPixels {
		return s.partner(ownBit), edge
	}
	from := func(corner int) int {
		for s.owned>>corner&1 != 0 {
			corner = 2*s.partner(corner) - corner
		}
		column := corner%3 - 1
		return bits.TrailingZeros32(s.earlier & (1<<corner | 1<<(corner-column) | 1<<(ownBit+column)))
	}
	along := 3 / max(edge-ownBit, ownBit-edge)
	return from(edge - along), from(edge + along)
}
