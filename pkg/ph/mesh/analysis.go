package mesh

import (
	"cmp"
	"slices"

	"github.com/barmap/barmap/internal/resource/memory"
	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/ph/internal/partition"
	"github.com/barmap/barmap/pkg/ph/metric"
)

// An analysis is the filtration of one function, with its simplices paired.
type analysis struct {
	*job
	names     metric.Names
	threshold float64
	vertex    []int32   // by rank
	value     []float64 // by rank, on the scale of the bars
	rank      []int32   // by vertex; none beyond the threshold
	dims      []*dimension
	// withCycles says that reduced boundaries are kept whole.
	withCycles bool
	elder      []int32 // by rank: the vertex that began the component which this one's joined
	forest     *forest // nil until a loop is needed
}

// A dimension is a layer with what the reduction has found out about it.
type dimension struct {
	*layer
	negative []bool
	// killer holds the simplex of the next dimension that ends each one's class, or none.
	killer []int32
	// bars lists the simplices that begin a bar, in the order of the bars.
	bars []int32
	// reducedAt is the place in reduced of the boundary with each pivot. It is
	// none if that boundary needed no reduction, as most do.
	reducedAt []int32
	reduced   []reducedBoundary
	additions map[int32][]term // the added of each reduced boundary, by its simplex, once a cycle needs them
	work      *column
}

// A term is a simplex of some dimension, with its coefficient.
type term struct {
	simplex int32
	coeff   field.Residue
}

// What a vertex and a simplex cost, apart from their layers and reduced boundaries.
const (
	bytesPerVertex  = 48
	bytesPerSimplex = 16
)

// analyse pairs the simplices of f, which has been checked, up to a threshold.
func (j *job) analyse(f Function, threshold float64, withCycles bool) (*analysis, error) {
	if err := j.take(bytesPerVertex * len(f.Values)); err != nil {
		return nil, err
	}
	a := &analysis{job: j, names: f.Names, threshold: threshold, withCycles: withCycles}
	a.rankVertices(f.Values)
	n := len(a.vertex)
	vertices := &layer{size: 1, start: make([]int32, n+1)}
	for r := range vertices.start {
		vertices.start[r] = int32(r)
	}
	vertices.ranks = vertices.start[:n]

	// The last layer is empty, or one above the highest degree. Edges are always there.
	for l := vertices; ; {
		if err := j.take(bytesPerSimplex * l.Len()); err != nil {
			return nil, err
		}
		a.dims = append(a.dims, &dimension{layer: l, negative: make([]bool, l.Len()), killer: nones(l.Len())})
		if l.size > j.MaxDim+1 || l.size > 1 && l.Len() == 0 {
			break
		}
		var err error
		if l, err = j.newLayer(f.Simplices, a.rank, n, l.size+1); err != nil {
			return nil, err
		}
	}
	a.joinComponents()
	for d := len(a.dims) - 2; d > 0; d-- {
		if err := a.reduce(d); err != nil {
			return nil, err
		}
	}
	for d := range len(a.dims) - 1 {
		a.listBars(d)
	}
	return a, j.Ctx.Err()
}

func (a *analysis) rankVertices(values []float64) {
	type entry struct {
		value  float64
		vertex int32
	}
	order := memory.Room[entry](len(values))
	for v, x := range values {
		if x = a.oriented(x); x <= a.threshold {
			order = append(order, entry{x, int32(v)})
		}
	}
	slices.SortFunc(order, func(e, f entry) int {
		switch {
		case e.value < f.value:
			return -1
		case e.value > f.value:
			return 1
		}
		return int(e.vertex - f.vertex)
	})
	a.vertex, a.value, a.rank = make([]int32, len(order)), memory.Large[float64](len(order)), nones(len(values))
	for r, e := range order {
		a.vertex[r], a.value[r], a.rank[e.vertex] = e.vertex, e.value, int32(r)
	}
}

// joinComponents pairs vertices with edges, by union-find and the elder rule.
func (a *analysis) joinComponents() {
	vertices, edges := a.dims[0], a.dims[1]
	parent := partition.New(vertices.Len())
	a.elder = nones(len(parent))
	for e := range int32(edges.Len()) {
		if p, q := parent.Find(edges.at(e)[0]), parent.Find(edges.at(e)[1]); p != q {
			young, elder := max(p, q), min(p, q)
			parent[young], a.elder[young], vertices.killer[young], edges.negative[e] = elder, elder, e, true
		}
	}
}

// top returns the highest rank of simplex i of dimension d.
func (a *analysis) top(d int, i int32) int32 { return a.dims[d].at(i)[0] }

// span returns the birth and death of the class that simplex i of dimension d begins.
func (a *analysis) span(d int, i int32) (birth, death float64) {
	if killer := a.dims[d].killer[i]; killer != none {
		return a.value[a.top(d, i)], a.value[a.top(d+1, killer)]
	}
	return a.value[a.top(d, i)], never
}

// listBars finds the classes of degree d that last, by birth and then by death.
func (a *analysis) listBars(d int) {
	dim := a.dims[d]
	byDeath := func(i, j int32) int {
		_, x := a.span(d, i)
		_, y := a.span(d, j)
		return cmp.Or(cmp.Compare(x, y), cmp.Compare(i, j))
	}
	// Simplices come by birth already, so only the bars from tied on may be out of order.
	tied, born := 0, 0.0
	for i := range int32(dim.Len()) {
		if dim.negative[i] {
			continue
		}
		if birth, death := a.span(d, i); death > birth {
			if birth != born {
				slices.SortFunc(dim.bars[tied:], byDeath)
				tied, born = len(dim.bars), birth
			}
			dim.bars = append(dim.bars, i)
		}
	}
	slices.SortFunc(dim.bars[tied:], byDeath)
}

// bars returns the simplices that begin the bars of any degree.
func (a *analysis) bars(d int) []int32 {
	if d < 0 || d >= len(a.dims) {
		return nil
	}
	return a.dims[d].bars
}
