package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/barmap/barmap/cmd/barmap/internal/output"
	"github.com/barmap/barmap/internal/job"
	"github.com/barmap/barmap/pkg/dataset"
	"github.com/barmap/barmap/pkg/ph/distance"
)

func distanceCommand() *cobra.Command {
	c := newComputation(&cobra.Command{
		Use:   "distance D1 D2 [D3]...",
		Short: "Measure the bottleneck or Wasserstein distance between diagrams",
		Long: `Measure the distance between two diagrams in each degree. They may come from
barmap, GUDHI, Ripser, giotto-tda, Cubical Ripser, DIPHA, Perseus or Hera; a file
of two bare columns is one diagram, of degree 0. More files, or the groups of --by,
give the distance between every two.`,
		Example: `  barmap distance a.csv b.csv
  barmap distance a.csv b.csv --wasserstein 2 --norm 2 --matching
  barmap distance bars.parquet --by group -o distances.html`,
	})
	opts := distance.Options{Order: math.Inf(1), Norm: math.Inf(1)}
	c.settings.MaxDim = job.AllDegrees
	c.group("Distance", func(flags *pflag.FlagSet, s *job.Settings) {
		parsedVar(flags, &opts.Order, parseExponent, "wasserstein", "the Wasserstein distance of order `Q`, in place of the bottleneck distance")
		parsedVar(flags, &opts.Norm, parseExponent, "norm", "measure each move in the `P`-norm (default inf)")
		parsedVar(flags, &opts.RelativeError, parseNumber, "relative-error", "to save time, accept a Wasserstein distance too large by this `FRACTION` (default: exact)")
		flags.BoolVar(&s.Matching, "matching", false, "write the pairs of bars, not only the distance")
		parsedVar(flags, &s.MaxDim, strconv.Atoi, "dim", "compare up to degree `K` (default: every degree in the files)")
	}, byFlag)
	c.group("Data", fixedFormatFlag(dataset.Bars), func(flags *pflag.FlagSet, s *job.Settings) {
		flags.StringSliceVar(&s.Read.Columns, "columns", nil, "the `LIST` of the columns of the degree, if any, the birth and the death, if they have other names")
	})

	c.Args = func(cmd *cobra.Command, paths []string) error {
		if c.settings.By != "" {
			return nil
		}
		return files(2, math.MaxInt, "two or more files, or --by")(cmd, paths)
	}
	c.check = func(paths []string) error {
		switch {
		case opts.RelativeError < 0 || math.IsInf(opts.RelativeError, 0):
			return fmt.Errorf("--relative-error must be a fraction such as 0.01, not %v", opts.RelativeError)
		case opts.RelativeError > 0 && math.IsInf(opts.Order, 1):
			return errors.New("the bottleneck distance is always exact; leave out --relative-error, or give --wasserstein")
		case c.settings.Matching && (len(paths) != 2 || c.settings.By != ""):
			return errors.New("--matching is for just two files, without --by")
		}
		return nil
	}
	c.compute = func(ctx context.Context, j *job.Job, paths []string) (output.Result, error) {
		r, err := j.Distances(ctx, paths, opts)
		return output.Distances(r), err
	}
	return c.finish()
}

func parseExponent(text string) (float64, error) {
	x, err := parseNumber(text)
	if err != nil || x < 1 {
		return 0, errors.New("give a number of at least 1, or inf")
	}
	return x, nil
}
