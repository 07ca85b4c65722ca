package ph

import (
	"slices"

	"github.com/barmap/barmap/internal/resource/memory"
	"github.com/barmap/barmap/pkg/ph/internal/sparse"
)

// An elimination reduces the rows of both maps of a cospan, as common bars claim their columns.
// It keeps what it reads in the order of their turns, which spares most cache misses.
type elimination[E any] struct {
	rows    []int   // by turn: the common bar
	bars    Barcode // by turn
	byTurn  [2]sparse.Matrix[E]
	claims  [2]*sparse.Claims[E]
	columns [2][]int // by common bar: the column that it has claimed, or -1
	paired  []int    // the common bars that have claimed partners
}

// newElimination takes the common bars in the order of their turns.
func (c *cospan[E]) newElimination(rows []int) *elimination[E] {
	e := &elimination[E]{
		rows: rows, bars: c.common.pick(rows),
		paired: make([]int, 0, min(len(c.maps[0].domain), len(c.maps[1].domain))),
	}
	turns := sparse.Positions(rows, len(c.common))
	bothSides(func(s int) {
		f := c.maps[s]
		e.columns[s] = memory.Filled(len(c.common), -1)
		e.byTurn[s], e.claims[s] = f.x.m.TransposeTo(turns), sparse.NewClaims(f.x.k, len(f.domain))
	})
	return e
}

func (e *elimination[E]) row(s, turn int) []sparse.Term[E] {
	if e.byTurn[s].Cols() == 0 {
		return nil
	}
	return e.byTurn[s].Col(turn)
}

// offers returns what is left of the two rows of a turn. It is valid until the next call.
func (e *elimination[E]) offers(turn int) [2][]sparse.Term[E] {
	return [2][]sparse.Term[E]{e.claims[0].Rest(e.row(0, turn)), e.claims[1].Rest(e.row(1, turn))}
}

// mutualOffers is offers, but returns nothing as soon as one side proves to have nothing left.
func (e *elimination[E]) mutualOffers(turn int) (rows [2][]sparse.Term[E]) {
	first := 0
	if len(e.row(1, turn)) < len(e.row(0, turn)) {
		first = 1
	}
	for _, s := range [...]int{first, 1 - first} {
		if rows[s] = e.claims[s].Rest(e.row(s, turn)); len(rows[s]) == 0 {
			return [2][]sparse.Term[E]{}
		}
	}
	return rows
}

// claim gives a turn an entry of its latest offer on side s.
func (e *elimination[E]) claim(s, turn int, row []sparse.Term[E], at int) {
	e.claims[s].Claim(row, at)
	e.columns[s][e.rows[turn]] = int(row[at].Row)
}

// pair gives a turn an entry of each of its latest offers, as partners.
func (e *elimination[E]) pair(turn int, rows [2][]sparse.Term[E], at [2]int) {
	e.claim(0, turn, rows[0], at[0])
	e.claim(1, turn, rows[1], at[1])
	e.paired = append(e.paired, e.rows[turn])
}

// pairIfOffered gives a turn two bars as partners, if both are still on offer to it.
func (e *elimination[E]) pairIfOffered(turn int, bars [2]int32) {
	if e.claims[0].Has(bars[0]) || e.claims[1].Has(bars[1]) {
		return
	}
	offers, at := e.mutualOffers(turn), [2]int{}
	for s, row := range offers {
		if at[s] = slices.IndexFunc(row, func(t sparse.Term[E]) bool { return t.Row == bars[s] }); at[s] < 0 {
			return
		}
	}
	e.pair(turn, offers, at)
}
