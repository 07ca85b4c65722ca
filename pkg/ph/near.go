package ph

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/barmap/barmap/internal/resource/parallel"
	"github.com/barmap/barmap/pkg/ph/internal/sparse"
)

// nearPixels is how far apart two features of images may lie, and be near each other.
const nearPixels = 6

// pairNear gives out the pairs that lie near each other. Holes keep their turns. A component is on offer
// to all that it merges into, so there the best pair goes first, and one that has lost its best takes no other.
func (c *cospan[E]) pairNear(e *elimination[E]) {
	bothSides(func(s int) { c.spots[s] = c.locate(s) })
	if c.degree == 0 {
		for _, b := range c.bids(e) {
			e.pairIfOffered(int(b.turn), b.bars)
		}
		return
	}
	search := nearSearch[E]{cospan: c}
	for turn, z := range e.bars {
		offers := e.mutualOffers(turn)
		if at, score := search.nearPair(offers, z); score > 0 {
			e.pair(turn, offers, at)
		}
	}
}

// bids returns those of all common bars, the best first.
func (c *cospan[E]) bids(e *elimination[E]) []bid {
	const chunk = 1024
	bids := make([]bid, len(e.bars))
	_ = parallel.Workers(context.Background(), 0, (len(bids)+chunk-1)/chunk, func() func(int) error {
		search := nearSearch[E]{cospan: c}
		return func(i int) error {
			for turn := i * chunk; turn < min((i+1)*chunk, len(bids)); turn++ {
				rows := [2][]sparse.Term[E]{e.row(0, turn), e.row(1, turn)}
				if at, score := search.nearPair(rows, e.bars[turn]); score > 0 {
					bids[turn] = bid{score, int32(turn), [2]int32{rows[0][at[0]].Row, rows[1][at[1]].Row}}
				}
			}
			return nil
		}
	})
	bids = slices.DeleteFunc(bids, func(b bid) bool { return b.score == 0 })
	slices.SortFunc(bids, func(x, y bid) int { return cmp.Or(cmp.Compare(y.score, x.score), cmp.Compare(x.turn, y.turn)) })
	return bids
}

// A bid is the best pair of a common bar, before any is given out.
type bid struct {
	score float64
	turn  int32
	bars  [2]int32
}

// A nearSearch looks for near pairs, with scratch space of its own.
type nearSearch[E any] struct {
	*cospan[E]
	listed [2][]candidate
}

// nearPair returns the entries of the two rows of z with the best score, which is 0 if no two are near each
// other. A score is the product of nearness and the shorter length. A tie is left
// undecided, since either choice would favour one side.
func (c *nearSearch[E]) nearPair(rows [2][]sparse.Term[E], z Bar) (at [2]int, best float64) {
	if len(rows[0]) == 0 || len(rows[1]) == 0 {
		return at, 0
	}
	tied, as, bs := false, c.candidates(0, rows[0], z), c.candidates(1, rows[1], z)
	// An old component is offered thousands of bars, far too many to try each with each.
	sorted := min(len(as), len(bs)) > fewCandidates
	if sorted {
		slices.SortFunc(bs, func(x, y candidate) int { return cmp.Compare(x.pixel[0], y.pixel[0]) })
	}
	for _, x := range as {
		if x.seen < best {
			continue
		}
		around := bs
		if sorted {
			around = bs[firstFrom(bs, x.pixel[0]-nearPixels+1):firstFrom(bs, x.pixel[0]+nearPixels)]
		}
		for _, y := range around {
			if y.seen < best || x.pixel.squareTo(y.pixel) >= nearPixels*nearPixels {
				continue
			}
			score := min(x.seen, y.seen) * c.nearness(x, y)
			if !(score >= best) {
				continue
			}
			if score *= c.credit(z, x, y); score >= best {
				at, tied, best = [2]int{int(x.entry), int(y.entry)}, score == best, score
			}
		}
	}
	if tied {
		return at, 0
	}
	return at, best
}

// credit is the factor of a score, which is 0 unless z allows two candidates to be partners.
func (c *cospan[E]) credit(z Bar, x, y candidate) float64 {
	switch a, b := c.maps[0].domain[x.bar], c.maps[1].domain[y.bar]; {
	case !c.vouches(z, a, b) && overlap(a, b) < c.alike:
		return 0
	case c.degree == 0 && z.Birth != a.Birth && z.Birth != b.Birth:
		return 0.5 // Both may be on offer to other components too, and belong to the one that they begin.
	}
	return 1
}

// A spot is what the search for near pairs reads of a feature, in one piece of memory.
type spot struct {
	seen    float64
	pixel   pixel // zero for points
	endless bool
	placed  bool
}

// locate returns the spots of the features of side s.
func (c *cospan[E]) locate(s int) []spot {
	spots := make([]spot, len(c.features[s]))
	for i, bar := range c.maps[s].domain {
		cell := c.place(s, i)
		spots[i] = spot{seen: c.seen(bar), endless: math.IsInf(c.length(bar), 1), placed: len(cell) > 0}
		if c.places.Distance == nil {
			spots[i].pixel = pixelOf(cell)
		}
	}
	return spots
}

// A candidate is an entry of a row, with the spot of its bar.
type candidate struct {
	entry, bar int32
	spot
}

// fewCandidates is how many are tried one by one sooner than sorted.
const fewCandidates = 16

// candidates lists the entries of a row of side s that z does not pass over. They are valid until the next call for s.
func (c *nearSearch[E]) candidates(s int, row []sparse.Term[E], z Bar) []candidate {
	list, longest := c.listed[s][:0], c.longest(s, row)
	for entry, t := range row {
		if x := c.spots[s][t.Row]; x.placed && (x.endless || !c.passesOver(z, x.seen, longest)) {
			list = append(list, candidate{int32(entry), t.Row, x})
		}
	}
	c.listed[s] = list
	return list
}

// firstFrom returns the first of the sorted candidates whose pixel is in that row or a later one.
func firstFrom(sorted []candidate, row int32) int {
	i, _ := slices.BinarySearchFunc(sorted, row, func(x candidate, row int32) int { return cmp.Compare(x.pixel[0], row) })
	return i
}

// A pixel holds the coordinates of one, with 0 for the axes that the image lacks.
type pixel [3]int32

func pixelOf(cell Cell) (p pixel) {
	for axis, x := range cell[:min(len(cell), len(p))] {
		p[axis] = int32(x)
	}
	return p
}

func (p pixel) squareTo(q pixel) int64 {
	x, y, z := int64(p[0]-q[0]), int64(p[1]-q[1]), int64(p[2]-q[2])
	return x*x + y*y + z*z
}

// place returns the cell where feature i of side s begins, if it is a component, and else where it closes.
func (c *cospan[E]) place(s, i int) Cell {
	if c.degree == 0 {
		return c.features[s][i].BirthCell
	}
	return c.features[s][i].DeathCell
}

// nearness is 1 if a feature of A has the place of one of B. It falls to 0 at a
// distance of nearPixels or, for points, of the greater of their deaths.
func (c *cospan[E]) nearness(x, y candidate) float64 {
	if c.places.Distance == nil {
		return 1 - math.Sqrt(float64(x.pixel.squareTo(y.pixel)))/nearPixels
	}
	cells := [2]Cell{c.place(0, int(x.bar)), c.place(1, int(y.bar))}
	if len(cells[0]) != len(cells[1]) {
		return 0
	}
	return 1 - c.places.apart(cells)/max(c.maps[0].domain[x.bar].Death.value, c.maps[1].domain[y.bar].Death.value)
}
