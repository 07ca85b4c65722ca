package ph

import (
	"math"
	"slices"

	"github.com/barmap/barmap/internal/partner"
	"github.com/barmap/barmap/internal/resource/memory"
	"github.com/barmap/barmap/pkg/ph/internal/sparse"
)

// This file reads from the two matrices of a cospan where each feature lies in the common space.

// nesting returns Within[k] if it is a forest on n bars, and otherwise one in which no bar is nested.
func (h Homology[E]) nesting(k, n int) []int {
	if k < 0 || k >= len(h.Within) || len(h.Within[k]) != n {
		return memory.Filled(n, -1)
	}
	within, visitor := h.Within[k], make([]int32, n)
	for start := range int32(n) {
		i := int(start)
		for ; i >= 0 && i < n && visitor[i] == 0; i = within[i] {
			visitor[i] = start + 1
		}
		if i >= n || i >= 0 && visitor[i] == start+1 {
			return memory.Filled(n, -1)
		}
	}
	return within
}

// findHomes finds the component of Z in which each component of side s is born or, in
// a higher degree, the innermost hole of side s around each hole of Z. Either may be none.
//
// The cycle of a component is its own point less that of the one that it merges into. So its column lists
// the bars of Z on the way between their two homes, and one home gives the other. For holes, a row does that.
func (c *cospan[E]) findHomes(s int) {
	f := c.maps[s]
	lists, from, to := f.x.m, c.within[s], c.within[2]
	unlisted := func(i, home int) bool { return !f.domain[i].Birth.less(c.common[home].Death) }
	further := func(x, y int) bool { return c.common[x].Death.less(c.common[y].Death) }
	if c.degree > 0 {
		lists, from, to = lists.Transpose(), to, from
		unlisted = func(z, home int) bool { return !f.domain[home].Birth.less(c.common[z].Death) }
		further = func(x, y int) bool { return f.domain[y].Birth.less(f.domain[x].Birth) }
	}
	const unknown = -2
	homes, listed := memory.Filled[int32](len(from), unknown), make([]bool, len(to))
	var find func(i int) int
	find = func(i int) int {
		if i < 0 {
			return -1
		} else if homes[i] != unknown {
			return int(homes[i])
		}
		home, inner := find(from[i]), -1
		var list []sparse.Term[E]
		if i < lists.Cols() {
			list = lists.Col(i)
		}
		for _, t := range list {
			listed[t.Row] = true
		}
		for ; home >= 0 && (listed[home] || unlisted(i, home)); home = to[home] {
			listed[home] = false
		}
		for _, t := range list {
			if x := int(t.Row); listed[x] && (inner < 0 || further(x, inner) || !further(inner, x) && to[x] == inner) {
				inner = x
			}
			listed[t.Row] = false
		}
		if inner >= 0 {
			home = inner
		}
		homes[i] = int32(home)
		return home
	}
	for i := range homes {
		find(i)
	}
	c.homes[s] = homes
}

// inCommon takes the bars of Z for the sites. A component has those that it is in, for as long as it is.
// A hole has those that it surrounds, for as long as they last.
func (c *cospan[E]) inCommon() partner.View {
	const mostInOne = 32 // An old component of a noisy image takes in most of the others.
	v := partner.View{Weight: 1}
	for s, f := range c.maps {
		if c.degree == 0 {
			v.Sides[s] = partner.Collect(len(c.common), func(add func(site, bar int32, depth float32)) {
				for i, bar := range f.domain {
					spent := 0.0
					for z := int(c.homes[s][i]); z >= 0 && spent < 1; z = c.within[2][z] {
						if until := min((c.common[z].Death.value-bar.Birth.value)/c.lengths[s][i], 1); until > spent {
							add(int32(z), int32(i), float32(until-spent))
							spent = until
						}
					}
				}
			})
			v.Sides[s].Limit(mostInOne, c.lengths[s])
			continue
		}
		b := partner.Basins{Owner: c.homes[s], Sign: -1}
		for _, z := range c.common {
			b.Values = append(b.Values, z.Death.value)
		}
		for i, bar := range f.domain {
			b.Bottom, b.Brim, b.Heir = append(b.Bottom, -bar.Birth.value-c.lengths[s][i]), append(b.Brim, -bar.Birth.value), append(b.Heir, int32(c.within[s][i]))
		}
		v.Sides[s] = b.Bodies()
		v.Sides[s].Limit(mostInOne, c.lengths[s])
	}
	return v
}

const (
	// classWeight is the overlap that two features have by their class alone. It is low, so that bodies that do meet prevail.
	classWeight = 0.2
	// mostByClass is how many of the longest bars have their class for a body. Few loops go round a data set
	// as a whole, and among many like ones, such as the rings of a glass, pivots swap partners.
	mostByClass = 32
	// shortForClass is by how much the longest bar outlasts those that are too short to go round the data.
	shortForClass = 5
)

// addClasses gives the longest thin features of side s one site each: the bar of Z that has its pivot among them.
// The gap is the share of its life that its image lacks. Components that die have no such bar, as their births tie.
func (c *cospan[E]) addClasses(v *partner.View, s int, thin func(bar int) bool) {
	f := c.maps[s]
	var pivots []Entry[E]
	if thin != nil && c.degree > 0 {
		tooShort := slices.Max(c.lengths[s]) / shortForClass
		if n := len(f.domain); n > mostByClass {
			tooShort = max(tooShort, slices.Sorted(slices.Values(c.lengths[s]))[n-mostByClass-1])
		}
		longest := slices.DeleteFunc(sparse.Range(len(f.domain)), func(i int) bool { return c.lengths[s][i] <= tooShort })
		pivots = f.with(f.domain.pick(longest), f.codomain, f.x.m.Select(sparse.Range(len(f.codomain)), longest)).Canonical().Pivots()
		for at, p := range pivots {
			pivots[at].Col = longest[p.Col]
		}
	}
	for i := 0; thin != nil && c.degree == 0 && i < len(f.domain); i++ {
		if z := int(c.homes[s][i]); z >= 0 && f.domain[i].Death.IsInf() && !f.domain[i].Censored() {
			for c.within[2][z] >= 0 {
				z = c.within[2][z]
			}
			pivots = append(pivots, Entry[E]{Row: z, Col: i})
		}
	}
	v.Links[s] = make([]partner.Link, len(c.common))
	v.Sides[s] = partner.Collect(len(c.common), func(add func(site, bar int32, depth float32)) {
		for _, p := range pivots {
			if bar := f.domain[p.Col]; thin(p.Col) {
				add(int32(p.Row), int32(p.Col), 1)
				v.Links[s][p.Row] = partner.Link{Site: int32(p.Row), Gap: float32(1 - overlap(bar, Bar{bar.Birth, c.common[p.Row].Death}))}
			}
		}
	})
	v.Sides[s].Reach = memory.Filled[float32](len(f.domain), 1)
}

// findFilled finds the holes of side s that have no hole of Z inside them. Of holes that one pixel or vertex parts at once,
// which has the others in its cycle is a matter of order, so there a column does not tell.
func (c *cospan[E]) findFilled(s int) {
	bars := c.maps[s].domain
	filled, passed := memory.Filled(len(bars), true), make([]bool, len(bars))
	for _, home := range c.homes[s] {
		if home < 0 {
			continue
		}
		filled[home] = false
		for i := int(home); !passed[i] && c.within[s][i] >= 0; i = c.within[s][i] {
			if passed[i] = true; bars[c.within[s][i]].Birth.less(bars[i].Birth) {
				filled[c.within[s][i]] = false
			}
		}
	}
	c.filled[s] = filled
}

// leastImage is the share of the shorter of two holes by rows that their images must last. Those of a ring
// against its own shuffled rows last up to about a third of it.
const leastImage = 0.4

// mayMeet reports whether a bar of A and one of B have a common bar: both have an image.
func (c *cospan[E]) mayMeet(a, b int, ground partner.Ground) bool {
	if c.degree == 0 && !ground.Points {
		return c.joined(a, b) >= 0
	}
	if c.filled[0] != nil && (c.filled[0][a] || c.filled[1][b]) {
		return false
	}
	columns := [2][]sparse.Term[E]{c.maps[0].x.m.Col(a), c.maps[1].x.m.Col(b)}
	if len(columns[0]) == 0 || len(columns[1]) == 0 || c.degree == 0 || !ground.ByRows {
		return len(columns[0]) > 0 && len(columns[1]) > 0
	}
	deaths := [2]float64{math.Inf(-1), math.Inf(-1)}
	for s, column := range columns {
		for _, t := range column {
			deaths[s] = max(deaths[s], c.common[t.Row].Death.value)
		}
	}
	birth := min(c.maps[0].domain[a].Birth.value, c.maps[1].domain[b].Birth.value)
	return min(deaths[0], deaths[1])-birth >= leastImage*min(c.lengths[0][a], c.lengths[1][b])
}

// joined returns the first component of Z that holds both a component of A and one of B, or -1.
func (c *cospan[E]) joined(a, b int) int {
	x, y := int(c.homes[0][a]), int(c.homes[1][b])
	for x != y && x >= 0 && y >= 0 {
		switch order := c.common[x].Death.Compare(c.common[y].Death); {
		case order < 0, order == 0 && x > y:
			x = c.within[2][x]
		default:
			y = c.within[2][y]
		}
	}
	return min(x, y)
}

// commonBars returns the function that gives the common bar of two that may meet. For holes and gaps it is
// the one that they agree with best, among their images and the last holes to close inside them.
func (c *cospan[E]) commonBars(gaps bool) func(a, b int) int {
	if c.degree == 0 && !gaps {
		return c.joined
	}
	var last [2][]int32
	for s, f := range c.maps {
		last[s] = memory.Filled[int32](len(f.domain), -1)
		for z := 0; c.degree > 0 && z < len(c.homes[s]); z++ {
			if i := c.homes[s][z]; i >= 0 && (last[s][i] < 0 || c.common[last[s][i]].Death.less(c.common[z].Death)) {
				last[s][i] = int32(z)
			}
		}
	}
	sides := make([]uint8, len(c.common)) // a bit for each that has the bar
	var offered []int32
	return func(a, b int) (best int) {
		offered = offered[:0]
		for s, i := range [2]int{a, b} {
			first := len(offered)
			for _, t := range c.maps[s].x.m.Col(i) {
				offered = append(offered, t.Row)
			}
			if last[s][i] >= 0 {
				offered = append(offered, last[s][i])
			}
			for _, z := range offered[first:] {
				sides[z] |= 1 << s
			}
		}
		most, shared := -1.0, false
		for _, z := range offered {
			score, both := affinity(c.maps[0].domain[a], c.maps[1].domain[b], c.common[z]), sides[z] == 3
			if !both {
				score /= 2
			}
			if score > most || score == most && (both && !shared || both == shared && int(z) < best) {
				best, most, shared = int(z), score, both
			}
		}
		for _, z := range offered {
			sides[z] = 0
		}
		return best
	}
}
