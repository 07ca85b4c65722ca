package cubical

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

func TestTheTableForPicturesEqualsTheGeneralMatching(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, vertices := range []bool{false, true} {
		g := newGrid([]int{80, 90}, vertices)
		g.keys = slices.Repeat([]uint64{paddingKey}, g.blocks)
		rows := func(visit func(first, n int)) { g.runs(0, 80*90, func(_, first, n int) { visit(first, n) }) }
		rows(func(first, n int) {
			for i := range n {
				g.keys[first+i] = rng.Uint64N(6)
			}
		})
		s := newStencil(g)
		gradient := func(row func(first, n int, found *criticalCells)) []any {
			var found criticalCells
			g.arrows = make([]arrow, 4*g.blocks)
			rows(func(first, n int) { row(first, n, &found) })
			return []any{g.arrows, found}
		}
		if !reflect.DeepEqual(gradient(s.lookUpRow), gradient(s.matchRow)) {
			t.Errorf("the gradients differ with vertices=%v", vertices)
		}
	}
}
