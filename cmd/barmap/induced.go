package main

import (
	"context"
	"math"

	"github.com/spf13/cobra"

	"github.com/barmap/barmap/cmd/barmap/internal/output"
	"github.com/barmap/barmap/internal/job"
	"github.com/barmap/barmap/pkg/dataset"
)

func mapCommand() *cobra.Command {
	c := newComputation(&cobra.Command{
		Use:   "map A B",
		Short: "Compute the map between two barcodes: its image, kernel and cokernel",
		Long: `Send the points of A to those of B, or each pixel to the same pixel, and compute
the map on persistent homology, with the least shift that it needs. The image is
what survives, the kernel what is destroyed, and the cokernel what is new. In the
table, birth and death are on the scale of A. If there is a shift, own_birth and
own_death give each bar on the scale of its own data set.`,
		Example: `  barmap map some.csv all.csv -o map.html
  barmap map before.csv after.csv --via rows --threshold 2
  barmap map monday.png tuesday.png`,
		Args: files(2, 2, "two files, A and B"),
	})
	c.group("Homology", viaFlag, homologyFlags, ripsFlags, minLengthFlag, cycleFlags, bodiesFlag)
	c.dataGroups()
	c.compute = func(ctx context.Context, j *job.Job, paths []string) (output.Result, error) {
		r, err := j.Map(ctx, paths[0], paths[1])
		if err != nil {
			return nil, err
		}
		return output.Map(r, c.settings), nil
	}
	return c.finish()
}

func matchCommand() *cobra.Command {
	c := newComputation(&cobra.Command{
		Use:   "match A B",
		Short: "Interleave two data sets, and pair their bars within ε",
		Long: `Interleave A and B by a correspondence of their points or pixels, and pair their
bars by the pivots of that interleaving. The table has every bar once, with empty
cells opposite one that has no partner.

ε is the worst disagreement between A and B, and only bars longer than 2ε are sure
of a partner. A against B need not give the reverse of B against A. To learn which
feature is which, use compare.`,
		Example: `  barmap match before.csv after.csv --via rows --cycles
  barmap match monday.png tuesday.png --superlevel -o match.html`,
		Args: files(2, 2, "two files, A and B (for a sequence, use follow)"),
	})
	c.group("Homology", viaFlag, homologyFlags, ripsFlags, minLengthFlag, cycleFlags)
	c.dataGroups()
	c.compute = func(ctx context.Context, j *job.Job, paths []string) (output.Result, error) {
		r, err := j.Match(ctx, paths[0], paths[1])
		return output.Match(r, c.settings), err
	}
	return c.finish()
}

func trackCommand() *cobra.Command {
	c := newComputation(&cobra.Command{
		Use:    "track FRAME...",
		Hidden: true,
		Short:  "Chain the matchings of successive images into tracks",
		Long: `Match each frame with the next, and chain the pairs into tracks. The table has a
row for each feature of each frame. Frames count from 0, in the order given. A
single file is a stack of frames along its first axis.

Only bars longer than twice the largest change of a pixel are sure to go on. For
features that move, use follow.`,
		Example: `  barmap track frame-*.png --superlevel -o tracks.csv
  barmap track film.npy -o tracks.html`,
		Args: files(1, math.MaxInt, "a file for each frame, or one of them all"),
	})
	c.group("Homology", homologyFlags, minLengthFlag)
	c.group("Images", imageFlags, fixedFormatFlag(dataset.Pixels))
	c.compute = func(ctx context.Context, j *job.Job, paths []string) (output.Result, error) {
		r, err := j.Tracks(ctx, paths)
		return output.Tracks(r, c.settings), err
	}
	return c.finish()
}
