package alpha

import (
	"math"
	"slices"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/ph/internal/geometry"
)

type entry = ph.Entry[field.Residue]

// bytesPerEntry counts an entry while it is collected, and in its morphism.
const bytesPerEntry = 64

// An inclusion is one union of balls within another. Their alpha complexes are not
// within each other, but each lies in its union and has the same homology.
type inclusion struct {
	*job
	cover
	a, b   *analysis
	vertex []int32 // of b, by vertex of a
}

// matrix returns the entries of the induced map in one degree.
func (in *inclusion) matrix(degree int) ([]entry, error) {
	switch columns, rows := in.a.shown(degree), in.b.shown(degree); {
	case len(columns) == 0 || len(rows) == 0:
		return nil, nil
	case degree == 0:
		return in.ofComponents()
	case degree == in.a.Dim-1:
		return in.ofHoles(len(columns), len(rows))
	default:
		return in.ofLoops(len(columns), len(rows))
	}
}

// gather calls list for ranges that cover 0 to n, in parallel, and joins the entries.
func (in *inclusion) gather(stage string, n int, list func(lo, hi int) []entry) ([]entry, error) {
	parts := make([][]entry, (n+chunk-1)/chunk)
	err := in.Chunks(stage, n, chunk, func(lo, hi int) error {
		parts[lo/chunk] = list(lo, hi)
		return in.take(len(parts[lo/chunk]) * bytesPerEntry)
	})
	if err != nil {
		return nil, err
	}
	return slices.Concat(parts...), nil
}

// ofComponents uses that a vertex is the sum of the cycles of the bars whose regions hold it.
func (in *inclusion) ofComponents() ([]entry, error) {
	from, into := in.a.components, in.b.components
	home := func(bar int32) int32 {
		if bar == none {
			return none
		}
		return into.home[in.vertex[from.pairs[bar].creator]]
	}
	return in.gather("mapping components", len(from.pairs), func(lo, hi int) (entries []entry) {
		for col := lo; col < hi; col++ {
			into.separate(home(int32(col)), home(from.parent[col]), func(row int32, sign int) {
				entries = append(entries, entry{Row: int(row), Col: col, Value: in.K.FromInt(sign)})
			})
		}
		return entries
	})
}

// ofHoles uses that a class of the top degree is known by how often it winds
// round the centre of each peak of b. The outline of a region winds once round
// what is inside. So the coefficient of a bar of b is the winding round its own
// peak less that round its parent's, and it is enough to locate both in a.
func (in *inclusion) ofHoles(columns, rows int) ([]entry, error) {
	from, into := in.a.holes, in.b.holes
	homes := make([]int32, len(into.pairs)) // in a, of the peaks of b
	err := in.Chunks("locating holes", len(in.b.Cells), chunk, func(lo, hi int) error {
		found := int32(0)
		for c := int32(lo); c < int32(hi); c++ {
			if bar := into.home[c]; bar != none && into.pairs[bar].killer == c {
				centre := in.b.Centre(c)
				found = in.a.Locate(&centre, found)
				homes[bar] = from.home[found]
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return in.gather("mapping holes", rows, func(lo, hi int) (entries []entry) {
		for row := lo; row < hi; row++ {
			other := int32(none)
			if parent := into.parent[row]; parent != none {
				other = homes[parent]
			}
			from.separate(homes[row], other, func(col int32, sign int) {
				if int(col) < columns && from.pairs[col].birth+in.distance < into.pairs[row].death {
					entries = append(entries, entry{Row: row, Col: int(col), Value: in.K.FromInt(sign)})
				}
			})
		}
		return entries
	})
}

// ofLoops replaces each edge of a cycle of a by a path in b, and adds up the classes along it.
func (in *inclusion) ofLoops(columns, rows int) ([]entry, error) {
	used := make([]bool, len(in.a.edges))
	var cycle []term
	for col := range columns {
		cycle = in.a.loops.cycle(cycle[:0], col)
		for _, t := range cycle {
			used[t.index] = true
		}
	}
	// Edges are taken by place, and each range of vertices has a shelf for their images.
	images, shelves := make([]place, len(used)), make([]shelf, (len(in.vertex)+chunk-1)/chunk)
	err := in.Workers("following edges", len(in.vertex), chunk, func() func(lo, hi int) error {
		w := walker{inclusion: in, sum: sum{k: in.K}, visited: make([]int32, in.b.Vertices())}
		return func(lo, hi int) (err error) {
			shelves[lo/chunk].j = in.job
			for u := int32(lo); u < int32(hi); u++ {
				for _, e := range in.a.graph.at(u) {
					if e.to() > u && used[e.rank()] && err == nil {
						images[e.rank()], err = shelves[lo/chunk].put(w.image(e.rank()))
					}
				}
			}
			return err
		}
	})
	if err != nil {
		return nil, err
	}
	return in.gather("mapping loops", columns, func(lo, hi int) (entries []entry) {
		var cycle, class []term
		var lists [][]term
		s := sum{k: in.K}
		for col := lo; col < hi; col++ {
			cycle, lists, class = in.a.loops.cycle(cycle[:0], col), lists[:0], class[:0]
			for _, e := range cycle {
				lists = append(lists, shelves[in.a.edges[e.index].A/chunk].get(images[e.index]))
			}
			for i, e := range cycle {
				class = appendTimes(class, in.K, e.coeff, lists[i])
			}
			for _, t := range in.b.loops.classAt(&s, class, in.a.loops.pairs[col].birth+in.distance) {
				if int(t.index) < rows {
					entries = append(entries, entry{Row: int(t.index), Col: col, Value: t.coeff})
				}
			}
		}
		return entries
	})
}

// A walker finds paths in b for the edges of a.
//
// Any path will do that stays in the ball of which the edge is a diameter, along
// edges that have entered when that edge does. There is one: the Voronoi cells
// that the edge crosses. And it is homotopic to the edge, because the balls
// around all of its vertices then hold the edge's midpoint. With a shift, the
// same is true of a ball and a radius that are so much larger.
type walker struct {
	*inclusion
	sum     sum
	visited []int32 // by vertex of b: one more than the edge whose search was last there
	path    []arc
	options []option
	terms   []term
}

// An option is an edge that a path may take next.
type option struct {
	arc
	distance float64 // squared, from the goal
}

// image returns the class in b of an edge of a, when that enters. It searches
// depth first, and tries the vertex nearest to the goal first.
func (w *walker) image(rank int32) []term {
	b, edge := w.b, w.a.edges[rank]
	if edge.Length+w.shift() > b.Filled {
		return nil
	}
	start, goal := w.vertex[edge.A], w.vertex[edge.B]
	w.path, w.visited[start] = append(w.path[:0], arc(start)<<32), rank+1
	for at := start; at != goal; at = w.path[len(w.path)-1].to() {
		w.options = w.options[:0]
		for _, a := range b.graph.at(at) {
			if w.visited[a.to()] != rank+1 {
				w.options = append(w.options, option{a, geometry.SquaredDistance(&b.Points[a.to()], &b.Points[goal])})
			}
		}
		if next, ok := w.choose(edge, goal); ok {
			w.path, w.visited[next.to()] = append(w.path, next), rank+1
		} else {
			w.path = w.path[:len(w.path)-1]
		}
	}
	w.terms = w.terms[:0]
	for i, a := range w.path[1:] {
		w.terms = appendTimes(w.terms, w.K, w.direction(w.path[i].to(), a.to()), b.loops.class(a.rank()))
	}
	return b.loops.classAt(&w.sum, w.terms, edge.Length+w.distance)
}

// choose returns the nearest of the options that a path may take.
func (w *walker) choose(edge link, goal int32) (arc, bool) {
	radius := edge.Length + w.distance + w.margin/2
	for len(w.options) > 0 {
		best := 0
		for i, o := range w.options {
			if o.distance < w.options[best].distance {
				best = i
			}
		}
		a := w.options[best].arc
		if w.b.edges[a.rank()].Length <= radius && (a.to() == goal || w.inBall(edge, radius, a.to())) {
			return a, true
		}
		w.options = slices.Delete(w.options, best, best+1)
	}
	return 0, false
}

// inBall reports whether a path for an edge of a may pass through a vertex of b.
func (w *walker) inBall(edge link, radius float64, vertex int32) bool {
	u, v, p := &w.a.Points[edge.A], &w.a.Points[edge.B], &w.b.Points[vertex]
	if w.margin == 0 {
		return geometry.SideOfEdge(u, v, p) <= 0
	}
	twice := 0.0 // the distance from the edge's midpoint
	for k, x := range p {
		twice = math.Hypot(twice, (x-u[k])+(x-v[k]))
	}
	return twice <= 2*radius
}
