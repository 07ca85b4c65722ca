// Package mesh computes the persistent homology of a function on the vertices of
// a mesh, a graph or any simplicial complex, its extended persistence, and the
// maps and comparisons between two such functions.
//
// The filtration is the lower star: a simplex enters with the highest of its
// vertices, so births and deaths are the function's own values. Bars are closed
// at birth and open at death, and those of length zero are left out.
//
// # Terminology
//
//   - Rank: a vertex's position among all, by value and then by number.
//   - Layer: the simplices of one dimension. Each lists its ranks from the highest,
//     and their lexicographic order is the order of the filtration.
//   - Negative: a simplex that ends a class. Every other one begins a class.
//   - Pivot: the last simplex of a chain.
package mesh

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/ph/metric"
)

// A Function has a value at each vertex of a simplicial complex.
type Function struct {
	// Names names the vertices, and may be left out.
	metric.Names
	// Values[v] is the value at vertex v.
	Values []float64
	// Simplices lists edges, triangles and so on by their vertices, from 0 and in
	// any order. Their faces are implied, and they may repeat.
	Simplices [][]int
}

// OnPolygons returns a function on a surface. A polygon is cut into the fan of
// triangles around its first corner, and one with two corners is an edge.
func OnPolygons(polygons [][]int, values []float64) Function {
	isSimplex := func(p []int) bool { return len(p) <= 3 && distinct(p) }
	f := Function{Values: values, Simplices: polygons}
	if !slices.ContainsFunc(polygons, func(p []int) bool { return !isSimplex(p) }) {
		return f
	}
	f.Simplices = make([][]int, 0, len(polygons))
	for _, p := range polygons {
		if isSimplex(p) {
			f.Simplices = append(f.Simplices, p)
			continue
		}
		for i := 2; i < len(p); i++ {
			// Exported meshes often have triangles that have collapsed to an edge.
			triangle := []int{p[0], p[i-1], p[i]}
			slices.Sort(triangle)
			f.Simplices = append(f.Simplices, slices.Compact(triangle))
		}
	}
	return f
}

// OnGraph returns a function on the nodes of a network, with their names. Only
// the presence of an edge counts, and no triangle is filled in.
func OnGraph(g *metric.Sparse, values []float64) Function {
	f := Function{Names: g.Names, Values: values}
	ends := make([]int, 0, 2*len(g.Edges))
	for _, e := range g.Edges {
		if !math.IsInf(e.Length, 1) {
			ends = append(ends, e.I, e.J)
		}
	}
	f.Simplices = slices.Collect(slices.Chunk(ends, 2))
	return f
}

func distinct(vertices []int) bool {
	if len(vertices) > 8 {
		return len(slices.Compact(slices.Sorted(slices.Values(vertices)))) == len(vertices)
	}
	for i, v := range vertices {
		if slices.Contains(vertices[:i], v) {
			return false
		}
	}
	return true
}

// Check reports the first value that is not finite, or list that is no simplex.
func (f Function) Check() error {
	if len(f.Values) > math.MaxInt32 {
		return errors.New("there are too many vertices; the limit is 2,147,483,647")
	}
	for v, x := range f.Values {
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return fmt.Errorf("the value at vertex %d (from 0) is %v; give a finite number", f.Row(v), x)
		}
	}
	for i, s := range f.Simplices {
		switch {
		case len(s) == 0 || !distinct(s):
			return fmt.Errorf("simplex %d (from 0) is %v; give one or more different vertices", i, s)
		case slices.Min(s) < 0 || slices.Max(s) >= len(f.Values):
			return fmt.Errorf("simplex %d (from 0) is %v, but there are values for %d vertices, which count from 0", i, s, len(f.Values))
		}
	}
	return nil
}

func (f Function) String() string {
	kind := "mesh"
	if !slices.ContainsFunc(f.Simplices, func(s []int) bool { return len(s) > 2 }) {
		kind = "graph"
	}
	if len(f.Values) == 1 {
		return "a function on a " + kind + " of 1 vertex"
	}
	return fmt.Sprintf("a function on a %s of %d vertices", kind, len(f.Values))
}

// Homology returns the persistent homology of the sublevel sets of f, with the
// birth and death simplex of each bar.
func Homology(ctx context.Context, f Function, opts Options) (ph.Homology[field.Residue], error) {
	j, err := newJob(ctx, opts, f)
	if err != nil {
		return homology{}, err
	}
	if j.Bodies {
		s, err := j.newSide(f, j.threshold, j.Cycles, true)
		return s.homology, err
	}
	a, err := j.analyse(f, j.threshold, j.Cycles)
	if err != nil {
		return homology{}, err
	}
	return j.describe(a, j.Cycles)
}
