package ph

import (
	"cmp"
	"slices"

	"github.com/barmap/barmap/pkg/ph/internal/sparse"
)

// minorPart is the most by which the longest part of a split or a merge outlasts another.
const minorPart = 3

// nesting returns Within[k] if it is a forest on n bars, and otherwise nil.
func (h Homology[E]) nesting(k, n int) []int {
	if k < 0 || k >= len(h.Within) || len(h.Within[k]) != n {
		return nil
	}
	within, visitor := h.Within[k], make([]int, n)
	for start := range n {
		i := start
		for ; i >= 0 && i < n && visitor[i] == 0; i = within[i] {
			visitor[i] = start + 1
		}
		if i >= n || i >= 0 && visitor[i] == start+1 {
			return nil
		}
	}
	return within
}

// branch turns into splits and merges the fates of the bars that have no
// partner, but are part of a pair's feature halfway through their lives, and no
// slivers beside the pair's bar on their own side. columns holds the bar of each
// side that each common bar has claimed.
func (c *cospan[E]) branch(pairs []Partners, columns [2][]int, fates [2][]Fate) {
	parts := [2]map[int][]int{{}, {}} // by the partner on the same side
	bothSides(func(s int) {
		note := func(part, whole int) {
			if bars := c.maps[s].domain; whole >= 0 && minorPart*c.seen(bars[part]) >= c.seen(bars[whole]) {
				parts[s][whole] = append(parts[s][whole], part)
			}
		}
		if c.degree == 0 {
			c.joinedComponents(s, columns, fates[s], note)
		} else {
			c.enclosedHoles(s, columns[s], fates, note)
		}
	})
	for _, p := range pairs {
		own := [2]int{p.A, p.B}
		var fate [2]Fate // of the parts on each side
		var longest [2]float64
		for s, f := range c.maps {
			extra := parts[s][own[s]]
			if extra == nil {
				continue
			}
			group := [2][]int{{p.A}, {p.B}}
			group[s] = append(slices.Clip(extra), own[s])
			slices.SortFunc(group[s], func(i, j int) int { return cmp.Or(cmp.Compare(c.seen(f.domain[j]), c.seen(f.domain[i])), i-j) })
			fate[s] = Fate{[2]FateKind{Merges, Splits}[s], -1, group[0], group[1]}
			for _, i := range extra {
				fates[s][i], longest[s] = fate[s], max(longest[s], c.seen(f.domain[i]))
			}
		}
		// If both sides have parts, the side with the longest gives the pair its fate.
		for s := range fate {
			if longest[s] > longest[1-s] {
				fates[0][p.A], fates[1][p.B] = fate[s], fate[s]
				fates[0][p.A].Partner, fates[1][p.B].Partner = p.B, p.A
			}
		}
	}
}

// midlife returns the value halfway through a bar, as far as the data go.
func (c *cospan[E]) midlife(b Bar) float64 { return b.Birth.value + c.seen(b)/2 }

// joinedComponents calls note with each unpaired component of side s, and the
// paired one of that side that shares its component of Z at its midlife, or -1.
func (c *cospan[E]) joinedComponents(s int, columns [2][]int, fates []Fate, note func(part, whole int)) {
	if c.within[s] == nil {
		return
	}
	f, sum := c.maps[s], newParity[E](len(c.common))
	for i, bar := range f.domain {
		if fates[i].Partner >= 0 {
			continue
		}
		// The cycle of a bar is its vertex less that of the bar that it is within.
		// So this sum is the image of the vertex: all the components that it comes to be in.
		first, t := -1, c.midlife(bar)
		for _, z := range sum.upFrom(f.x.m, i, c.within[s]) {
			if death := c.common[z].Death; death.value > t && (first < 0 || death.Compare(c.common[first].Death) < 0) {
				first = z
			}
		}
		if first >= 0 && columns[0][first] >= 0 && columns[1][first] >= 0 && c.maps[1-s].domain[columns[1-s][first]].Birth.value <= t {
			note(i, columns[s][first])
		}
	}
}

// enclosedHoles calls note with each unpaired hole of side s whose common hole
// lasts until its midlife, and the partner of the other side's innermost cycle
// around that hole, or -1.
func (c *cospan[E]) enclosedHoles(s int, columns []int, fates [2][]Fate, note func(part, whole int)) {
	if c.within[2] == nil || len(c.maps[1-s].domain) == 0 {
		return
	}
	others := c.maps[1-s].domain
	byRow, sum := c.maps[1-s].x.m.Transpose(), newParity[E](len(others))
	for z, i := range columns {
		if i < 0 || fates[s][i].Partner >= 0 {
			continue
		}
		bar := c.maps[s].domain[i]
		inner, t := -1, c.midlife(bar)
		if c.common[z].Death.value <= t {
			continue
		}
		// The cycle of a common hole surrounds those within it. So this sum is all the cycles around z.
		for _, j := range sum.upFrom(byRow, z, c.within[2]) {
			if others[j].Birth.value <= t && minorPart*c.seen(others[j]) >= c.seen(bar) && (inner < 0 || others[j].Birth.Compare(others[inner].Birth) > 0) {
				inner = j
			}
		}
		if inner >= 0 {
			note(i, fates[1-s][inner].Partner)
		}
	}
}

// A parity adds up columns modulo 2, with 1 for every entry that is not zero.
type parity[E any] struct {
	odd  []bool
	rows []int
}

func newParity[E any](rows int) *parity[E] { return &parity[E]{odd: make([]bool, rows)} }

// upFrom returns the rows of the sum of a column and all that it is within. They are valid until the next call.
func (p *parity[E]) upFrom(m sparse.Matrix[E], col int, within []int) []int {
	p.rows = p.rows[:0]
	for ; col >= 0; col = within[col] {
		for _, t := range m.Col(col) {
			if p.odd[t.Row] = !p.odd[t.Row]; p.odd[t.Row] {
				p.rows = append(p.rows, int(t.Row))
			}
		}
	}
	p.rows = slices.DeleteFunc(p.rows, func(row int) bool {
		keep := p.odd[row]
		p.odd[row] = false
		return !keep
	})
	return p.rows
}
