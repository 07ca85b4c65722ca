package viz

import (
	"fmt"
	"math"

	"github.com/barmap/barmap/pkg/ph/metric"
	"github.com/barmap/barmap/pkg/viz/internal/scene"
)

// A projection takes points of any dimension to the plane.
type projection struct {
	x, y  string // the labels of the axes
	place func(coords []float64) scene.XY
	depth func(coords []float64) float64 // nil unless there are three coordinates
	notes []scene.Note
}

func newProjection(sets []*metric.Points) projection {
	p := sets[0]
	column := func(i int, otherwise string) string {
		if i < len(p.Columns) && p.Columns[i] != "" {
			return p.Columns[i]
		}
		return otherwise
	}
	switch {
	case p.Dim < 2:
		return projection{x: column(0, "x"), place: func(c []float64) scene.XY { return xy(c[0], 0) }}
	case p.Metric.Is(metric.Geographic):
		return projection{x: column(1, "longitude"), y: column(0, "latitude"), place: func(c []float64) scene.XY { return xy(c[1], c[0]) }}
	case p.Dim == 2:
		return projection{x: column(0, "x"), y: column(1, "y"), place: func(c []float64) scene.XY { return xy(c[0], c[1]) }}
	}
	rows, unit := centredSample(sets)
	u, along := principalAxis(rows, make([]float64, p.Dim))
	v, across := principalAxis(rows, u)
	total := 0.0
	for _, row := range rows {
		total += dot(row, row)
	}
	text := fmt.Sprintf("Projected from %d dimensions.", p.Dim)
	if total > 0 {
		text = fmt.Sprintf("Projected from %d dimensions on the plane that keeps the most variance, about %.0f%%.", p.Dim, 100*(along+across)/total)
	}
	var depth func([]float64) float64
	if p.Dim == 3 {
		normal := []float64{u[1]*v[2] - u[2]*v[1], u[2]*v[0] - u[0]*v[2], u[0]*v[1] - u[1]*v[0]}
		depth = func(c []float64) float64 { return dot(normal, c) }
	}
	return projection{
		depth: depth,
		x:     "first principal component", y: "second principal component", notes: []scene.Note{{Text: text}},
		place: func(c []float64) (at scene.XY) {
			for d, x := range c {
				at = xy(at.X+u[d]*(x/unit), at.Y+v[d]*(x/unit))
			}
			return xy(at.X*unit, at.Y*unit)
		},
	}
}

// centredSample returns a few thousand of the points, less their mean, in a unit
// in which their squares cannot overflow.
func centredSample(sets []*metric.Points) (rows [][]float64, unit float64) {
	unit = math.SmallestNonzeroFloat64
	for _, p := range sets {
		for _, x := range p.Coords {
			unit = max(unit, math.Abs(x))
		}
		for i := 0; i < p.Len(); i += 1 + p.Len()/2000 {
			rows = append(rows, append([]float64(nil), p.At(i)...))
		}
	}
	centre := make([]float64, sets[0].Dim)
	for _, row := range rows {
		for d := range row {
			row[d] /= unit
		}
		addTimes(centre, 1/float64(len(rows)), row)
	}
	for _, row := range rows {
		addTimes(row, -1, centre)
	}
	return rows, unit
}

// principalAxis returns the unit vector, at right angles to avoid, along which
// the rows vary most, and their sum of squares along it. It uses power
// iteration: gonum's decompositions would add LAPACK to every notebook cell.
func principalAxis(rows [][]float64, avoid []float64) (axis []float64, squares float64) {
	next := make([]float64, len(avoid))
	for d := range next {
		next[d] = 1 + math.Sin(float64(d+1)+10*avoid[0])/2 // Any start that is not special will do.
	}
	axis = make([]float64, len(avoid))
	for range 60 {
		addTimes(next, -dot(next, avoid), avoid)
		norm := math.Sqrt(dot(next, next))
		if norm < 1e-100 {
			break
		}
		clear(axis)
		addTimes(axis, 1/norm, next)
		clear(next)
		squares = 0
		for _, row := range rows {
			along := dot(row, axis)
			addTimes(next, along, row)
			squares += along * along
		}
		addTimes(next, -dot(next, avoid), avoid) // Twice, as rounding leaves some when little else remains.
	}
	return axis, squares
}

func dot(a, b []float64) (sum float64) {
	for i := range a {
		sum += a[i] * b[i]
	}
	return sum
}

func addTimes(dst []float64, factor float64, src []float64) {
	for i := range dst {
		dst[i] += factor * src[i]
	}
}
