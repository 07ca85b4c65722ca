package tda

import (
	"context"
	"errors"
	"fmt"

	"github.com/barmap/barmap/pkg/dataset"
	"github.com/barmap/barmap/pkg/ph/mesh"
	"github.com/barmap/barmap/pkg/ph/metric"
)

// Network returns the network in a file: a list of edges, or a matrix.
func Network(path string, opts ...dataset.Options) *metric.Sparse {
	d, err := dataset.Read(path, told("Network", opts))
	check("Network", err)
	if _, isPoints := d.Space.(*metric.Points); isPoints || d.Space == nil {
		check("Network", fmt.Errorf("%v: that is no network; if its rows are edges, give dataset.Options{Format: dataset.Edges}", d))
	}
	return metric.Network(d.Space)
}

// Paths returns the lengths of the shortest paths between the nodes of a network.
func Paths(g *metric.Sparse) *metric.Dense {
	return interruptible("Paths", func(ctx context.Context) (*metric.Dense, error) {
		return metric.ShortestPaths(ctx, g, metric.PathOptions{})
	})
}

// A Function has a value at each vertex of a mesh or a network. [Homology], [Map]
// and [Compare] let the vertices enter in the order of their values.
type Function struct {
	mesh.Function
	// Domain is the network, or the vertices of the mesh as points.
	Domain metric.Space
}

// OnFile returns a column of the mesh or network in a file as a function: a
// coordinate, a property, "degree", or a column of [dataset.Options.Nodes].
func OnFile(path, column string, opts ...dataset.Options) Function {
	o := told("OnFile", opts)
	if o.Function = column; column == "" {
		check("OnFile", errors.New("name the column of the function"))
	}
	d, err := dataset.Read(path, o)
	check("OnFile", err)
	return Function{*d.Function, d.Domain}
}

// OnNodes returns the function that has the given value at each node of a network.
func OnNodes(g *metric.Sparse, values []float64) Function {
	check("OnNodes", g.Check())
	if len(values) != g.N {
		check("OnNodes", fmt.Errorf("there are %d nodes, but %d values; give one for each", g.N, len(values)))
	}
	return Function{mesh.OnGraph(g, values), g}
}
