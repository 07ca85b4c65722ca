package ph

import (
	"cmp"
	"math"
	"slices"

	"github.com/barmap/barmap/pkg/ph/internal/sparse"
)

// nearPixels is how far apart two features of images may lie, and be near each other.
const nearPixels = 6

// pairNear gives out the pairs that lie near each other, and returns the rows that are left.
func (c *cospan[E]) pairNear(e *elimination[E], rows []int) []int {
	for _, b := range c.bids(e, rows) {
		z := rows[b.turn]
		offers := e.offers(z)
		if at, score := c.nearPair(offers, c.common[z]); score > 0 && score >= b.score {
			e.pair(z, offers, at)
		}
	}
	return slices.DeleteFunc(rows, func(z int) bool { return e.columns[0][z] >= 0 })
}

// A bid is the turn of a common bar among the rows, and the least score that it will take.
type bid struct {
	turn  int
	score float64
}

// bids orders the rows. Holes keep their turns, and take any near pair. A component is on offer to all
// that it merges into, so there the best pair goes first, and one that has lost its best takes no other.
func (c *cospan[E]) bids(e *elimination[E], rows []int) []bid {
	bids := make([]bid, 0, len(rows))
	for turn, z := range rows {
		if c.degree > 0 {
			bids = append(bids, bid{turn: turn})
		} else if _, score := c.nearPair(e.offers(z), c.common[z]); score > 0 {
			bids = append(bids, bid{turn, score})
		}
	}
	slices.SortFunc(bids, func(x, y bid) int { return cmp.Or(cmp.Compare(y.score, x.score), x.turn-y.turn) })
	return bids
}

// nearPair returns the entries of the two rows of z with the best score, which is 0 if no two are near each
// other. A score is the product of nearness and the shorter length. A tie is left
// undecided, since either choice would favour one side.
func (c *cospan[E]) nearPair(rows [2][]sparse.Term[E], z Bar) (at [2]int, best float64) {
	tied, longest := false, [2]float64{c.longest(0, rows[0]), c.longest(1, rows[1])}
	for x, s := range rows[0] {
		a := c.maps[0].domain[s.Row]
		if c.seen(a) < best || c.passesOver(z, a, longest[0]) {
			continue
		}
		for y, t := range rows[1] {
			b := c.maps[1].domain[t.Row]
			if c.seen(b) < best || c.passesOver(z, b, longest[1]) || !c.vouches(z, a, b) && overlap(a, b) < c.alike {
				continue
			}
			score := min(c.seen(a), c.seen(b)) * c.nearness(int(s.Row), int(t.Row))
			if c.degree == 0 && z.Birth != a.Birth && z.Birth != b.Birth {
				score /= 2 // Both may be on offer to other components too, and belong to the one that they begin.
			}
			if score >= best {
				at, tied, best = [2]int{x, y}, score == best, score
			}
		}
	}
	if tied {
		return at, 0
	}
	return at, best
}

// place returns the cell where feature i of side s begins, if it is a component, and else where it closes.
func (c *cospan[E]) place(s, i int) Cell {
	if c.degree == 0 {
		return c.features[s][i].BirthCell
	}
	return c.features[s][i].DeathCell
}

// nearness is 1 if feature i of A has the place of feature j of B. It falls to 0 at a
// distance of nearPixels or, for points, of the greater of their deaths.
func (c *cospan[E]) nearness(i, j int) float64 {
	cells := [2]Cell{c.place(0, i), c.place(1, j)}
	if len(cells[0]) == 0 || len(cells[0]) != len(cells[1]) {
		return 0
	}
	if c.places.Distance != nil {
		return 1 - c.places.apart(cells)/max(c.maps[0].domain[i].Death.value, c.maps[1].domain[j].Death.value)
	}
	squares := 0
	for axis, x := range cells[0] {
		squares += (x - cells[1][axis]) * (x - cells[1][axis])
	}
	return 1 - math.Sqrt(float64(squares))/nearPixels
}
