package main

import (
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/barmap/barmap/cmd/barmap/internal/output"
	"github.com/barmap/barmap/internal/job"
	"github.com/barmap/barmap/pkg/ph/summary"
)

func featuresCommand() *cobra.Command {
	c := newComputation(&cobra.Command{
		Use:   "features [FILE]...",
		Short: "Turn many data sets into one table of feature vectors",
		Long: `Write a row for each data set: its name in the column "group", then landscapes,
persistence images, Betti curves and entropy, on one grid for each degree. A data
set is a file or a group of --by, and holds points, distances, an image or a diagram.`,
		Example: `  barmap features scans.csv --by patient --infinite drop -o features.parquet
  barmap features *.png --summaries betti,entropy --infinite clip --range 0,255`,
	})
	var s job.Summaries
	s.Grid.Infinite = summary.Drop
	c.group("Features", func(flags *pflag.FlagSet, _ *job.Settings) {
		flags.StringSliceVar(&s.Kinds, "summaries", nil, "a `LIST` of landscape, image, betti and entropy (default: all)")
		parsedVar(flags, &s.Grid.Infinite, summary.ParseInfinite, "infinite", "`WHAT` becomes of infinite and censored bars: drop (default), clip to the grid's end, or refuse")
		flags.StringArrayVar(&s.Ranges, "range", nil, "the grid's ends, `MIN,MAX`: once for all degrees, or once for each (default: fitted to the data)")
		flags.IntVar(&s.Grid.Resolution, "resolution", 0, "sample landscapes and Betti curves at `N` scales (default 100)")
		flags.IntVar(&s.Grid.Layers, "layers", 0, "keep `N` layers of a landscape (default 5)")
		flags.IntVar(&s.Grid.Pixels, "pixels", 0, "make persistence images `N` pixels wide and high (default 20)")
		flags.Float64Var(&s.Grid.Bandwidth, "bandwidth", 0, "blur a bar in an image by this standard deviation, `SIGMA` (default: one pixel)")
		flags.BoolVar(&s.Grid.Unweighted, "unweighted", false, "give every bar in an image the weight 1, not its length")
	}, byFlag)
	c.group("Homology", homologyFlags, ripsFlags)
	c.dataGroups()

	var opts summary.Options
	c.check = func([]string) (err error) {
		opts, err = s.Options(c.settings.MaxDim)
		return err
	}
	c.compute = func(ctx context.Context, j *job.Job, paths []string) (output.Result, error) {
		r, err := j.Features(ctx, paths, opts)
		return output.Features(r), err
	}
	return c.finish()
}
