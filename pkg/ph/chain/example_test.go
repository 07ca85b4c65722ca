package chain_test

import (
	"fmt"
	"math"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/chain"
	"github.com/barmap/barmap/pkg/ph/field"
)

// Three edges close a loop, and a triangle fills it.
func ExampleHomology() {
	simplices := ph.Must(chain.Closure([]chain.Simplex{
		{Vertices: []int{0, 1}, Birth: 0}, {Vertices: []int{1, 2}, Birth: 1}, {Vertices: []int{0, 2}, Birth: 2},
		{Vertices: []int{0, 1, 2}, Birth: 5},
	}))
	h := ph.Must(chain.Homology(ctx, ph.Must(chain.Simplicial(field.Q, simplices)), chain.Options{MaxDim: 1, Cycles: true}))
	loop := h.Features[1][0]
	fmt.Println(h.Degree(0), h.Degree(1))
	fmt.Println(loop.BirthCell, loop.DeathCell, loop.Cycle)
	// Output:
	// {[0,inf)} {[2,5)}
	// [0 2] [0 1 2] [{[0 1] -1} {[1 2] -1} {[0 2] 1}]
}

// The projective plane has one cell in each degree. Its disc goes twice round
// its loop, which kills the loop unless 2 is 0.
func ExampleNewComplex() {
	from := func(birth float64) ph.Bar { return ph.Span(birth, math.Inf(1)) }
	for _, p := range []int{2, 3} {
		plane := ph.Must(chain.NewComplex(ph.Must(field.Mod(p)), [][]chain.Generator[field.Residue]{
			{{Bar: from(0)}},
			{{Bar: from(1)}},
			{{Bar: from(2), Boundary: []chain.Face[field.Residue]{{Index: 0, Coeff: 1}, {Index: 0, Coeff: 1}}}},
		}))
		h := ph.Must(chain.Homology(ctx, plane, chain.Options{MaxDim: 2}))
		fmt.Println(h.Field, h.Degree(1), h.Degree(2))
	}
	// Output:
	// Z/2 {[1,inf)} {[2,inf)}
	// Z/3 {[1,2)} {}
}

// A signal with two dips.
func ExampleLowerStar() {
	signal := ph.Must(chain.LowerStar(field.Z2, []float64{1, 4, 0}, [][]int{{0, 1}, {1, 2}}))
	fmt.Println(ph.Must(chain.Homology(ctx, signal, chain.Options{})).Degree(0))
	// Output: {[0,inf), [1,4)}
}

// A hexagon winds twice round a triangle, so its loop goes to twice the
// triangle's: to zero over Z/2, but not over Q.
func ExampleMap() {
	hexagon := ph.Must(chain.LowerStar(field.Q, make([]float64, 6), [][]int{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 5}, {5, 0}}))
	triangle := ph.Must(chain.LowerStar(field.Q, make([]float64, 3), [][]int{{0, 1}, {1, 2}, {2, 0}}))
	wind := ph.Must(chain.VertexMap(hexagon, triangle, []int{0, 1, 2, 0, 1, 2}))
	fmt.Println(ph.Must(chain.Map(ctx, hexagon, triangle, wind, chain.Options{MaxDim: 1})).Degree(1))
	// Output:
	// to\from  [0,inf)
	// [0,inf)        2
}

// The ends of a path merge into a loop, which a second merge then collapses.
func ExampleTower() {
	tower := ph.Must(chain.Tower(field.Z2, []chain.Stage{
		{Time: 0, Simplices: [][]int{{0, 1}, {1, 2}, {2, 3}}},
		{Time: 1, Simplices: [][]int{{0, 1}, {1, 2}, {0, 2}}, VertexMap: []int{0, 1, 2, 0}},
		{Time: 2, Simplices: [][]int{{0, 1}}, VertexMap: []int{0, 1, 1}},
	}))
	h := ph.Must(chain.Homology(ctx, tower, chain.Options{MaxDim: 1, Cycles: true}))
	fmt.Println(h.Degree(0), h.Degree(1), h.Features[1][0].Cycle)
	// Output: {[0,inf)} {[1,2)} [{[0 1] 1} {[1 2] 1} {[0 2] 1}]
}
