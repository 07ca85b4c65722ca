package tda

import (
	"context"
	"errors"

	"github.com/barmap/barmap/internal/job"
	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/distance"
	"github.com/barmap/barmap/pkg/table"
)

// Bottleneck returns the bottleneck distance between two barcodes, or between two
// results in degree 1. For another degree k, give their Degree(k).
func Bottleneck[B Barcodes | ph.Barcode](a, b B) distance.Result {
	x, y := toMeasure("Bottleneck", a, b)
	return interruptible("Bottleneck", func(ctx context.Context) (distance.Result, error) { return distance.Bottleneck(ctx, x, y) })
}

// Wasserstein is [Bottleneck] for the Wasserstein distance, with the defaults of
// [distance.Options].
func Wasserstein[B Barcodes | ph.Barcode](a, b B) distance.Result {
	x, y := toMeasure("Wasserstein", a, b)
	return interruptible("Wasserstein", func(ctx context.Context) (distance.Result, error) {
		return distance.Wasserstein(ctx, x, y, distance.Options{})
	})
}

// Distance returns the table of the distances in each degree between two or more results
// of [Homology], or files of diagrams. An Order of +∞ gives the bottleneck distance.
func Distance[D Barcodes | string](diagrams []D, how distance.Options, opts ...Option) table.Table {
	c := newCall(optionsOf("Distance", opts, Dim(job.AllDegrees)), anyOf(diagrams)...)
	return Table(Must(run(c, func(ctx context.Context, j *job.Job) (job.Distances, error) { return j.Distances(ctx, c.names, how) }).Table()))
}

// toMeasure returns the barcodes of two arguments of one type, if they are on one scale.
func toMeasure(call string, first, second any) (x, y ph.Barcode) {
	a, computed := first.(Barcodes)
	if !computed {
		return first.(ph.Barcode), second.(ph.Barcode)
	}
	b := second.(Barcodes)
	checkDegree(call, 1, min(a.MaxDim(), b.MaxDim()))
	if a.Negated != b.Negated {
		check(call, errors.New("only one of the two is of superlevel sets; compute both alike"))
	}
	if a.options.Complex != b.options.Complex {
		check(call, errors.New("only one of the two is of an alpha complex, whose values are radii; compute both alike"))
	}
	if len(a.Shape) == 1 || len(b.Shape) == 1 {
		check(call, errors.New("a signal has no bars in degree 1; give the Degree(0) of each"))
	}
	return a.Homology.Degree(1), b.Homology.Degree(1)
}
