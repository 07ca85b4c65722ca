package tda

import (
	"errors"
	"fmt"

	"github.com/barmap/barmap/pkg/dataset"
	"github.com/barmap/barmap/pkg/ph/cubical"
	"github.com/barmap/barmap/pkg/ph/metric"
	"github.com/barmap/barmap/pkg/table"
)

// A matrix is what gonum's mat.Matrix has that is needed here. Importing it would
// add LAPACK to every cell.
type matrix interface {
	Dims() (rows, columns int)
	At(i, j int) float64
}

func rowsOf(source any) ([][]float64, error) {
	switch v := source.(type) {
	case [][]float64:
		return v, nil
	case matrix:
		n, m := v.Dims()
		rows := make([][]float64, n)
		for i := range rows {
			rows[i] = make([]float64, m)
			for j := range rows[i] {
				rows[i][j] = v.At(i, j)
			}
		}
		return rows, nil
	}
	return nil, fmt.Errorf("cannot read a %T; give the path of a file, a [][]float64 or a mat.Matrix", source)
}

// told returns the options for reading a file, with its notes and warnings printed.
func told(call string, opts []dataset.Options) (o dataset.Options) {
	if len(opts) > 1 {
		check(call, errors.New("give at most one dataset.Options"))
	}
	if len(opts) == 1 {
		o = opts[0]
	}
	if o.Notice == nil {
		o.Notice = func(message string) { tell("note: " + message) }
		if o.Warning == nil {
			o.Warning = func(message string) { tell("warning: " + message) }
		}
	}
	return o
}

// load reads a file, or converts rows of numbers.
func load[D any](call string, source any, opts []dataset.Options,
	read func(string, ...dataset.Options) (D, error), convert func([][]float64) (D, error),
) D {
	if path, ok := source.(string); ok {
		data, err := read(path, told(call, opts))
		check(call, err)
		return data
	}
	if len(opts) > 0 {
		check(call, errors.New("dataset.Options are for files; for another metric, use the method With of the points"))
	}
	rows, err := rowsOf(source)
	check(call, err)
	data, err := convert(rows)
	check(call, err)
	return data
}

// Points returns a point cloud, with a point in each row of its source: the path of
// a file, a [][]float64 or a mat.Matrix of gonum's.
func Points(source any, opts ...dataset.Options) *metric.Points {
	return load("Points", source, opts, dataset.Points, metric.NewPoints)
}

// Distances is [Points] for a square matrix of distances.
func Distances(source any, opts ...dataset.Options) metric.Space {
	read := func(path string, opts ...dataset.Options) (metric.Space, error) {
		if opts[0].Format == "" {
			opts[0].Format = dataset.Distance
		}
		return dataset.Space(path, opts...)
	}
	return load("Distances", source, opts, read, func(rows [][]float64) (metric.Space, error) { return metric.NewDense(rows) })
}

// Image is [Points] for a picture, or for a file with a volume.
func Image(source any, opts ...dataset.Options) cubical.Image {
	return load("Image", source, opts, dataset.Image, cubical.FromRows)
}

// Column returns one column of a file, such as for [viz.Figure.ColorBy].
func Column(path, name string) table.Column {
	t, err := dataset.Table(path, told("Column", nil))
	check("Column", err)
	c, ok := t.Column(name)
	if !ok {
		check("Column", fmt.Errorf("%s has no column %q; it has %q", path, name, t.Names()))
	}
	return c
}

// dataOf converts an argument of a computation.
func dataOf(call string, source any) (d dataset.Data) {
	switch v := source.(type) {
	case dataset.Data:
		return v
	case metric.Space:
		check(call, metric.Check(v))
		d.Space = v
	case Function:
		d.Function, d.Domain = &v.Function, v.Domain
	case cubical.Image:
		d.Image = &v
	case []float64:
		d.Image = new(cubical.Signal(v))
	case [][]float64, matrix:
		d.Space = load(call, v, nil, nil, metric.NewPoints)
	case Barcodes:
		for k := range v.Features {
			d.Diagram = append(d.Diagram, v.Degree(k))
		}
	case string:
		check(call, fmt.Errorf("read the file first, with tda.Points(%q), tda.Distances or tda.Image", v))
	default:
		check(call, fmt.Errorf("cannot take a %T; give points, distances, an image, a [][]float64 or mat.Matrix of points, a []float64 signal or a path", source))
	}
	return d
}

func anyOf[D any](list []D) []any {
	sources := make([]any, len(list))
	for i, d := range list {
		sources[i] = d
	}
	return sources
}
