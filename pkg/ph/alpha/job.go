package alpha

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime/debug"

	"github.com/barmap/barmap/pkg/ph/internal/work"
	"github.com/barmap/barmap/pkg/ph/metric"
)

// A job is one call, with its checked options.
type job struct {
	Options
	work.Job
	threshold float64
	points    int // in all of its sets
	bars      int // that it has found
	maps      bool
}

const (
	chunk      = 1 << 13 // simplices or bars that a goroutine takes at a time
	manyPoints = 50_000
)

// pointsOf returns s as points that have an alpha complex.
func pointsOf(s metric.Space) (*metric.Points, error) {
	if err := metric.Check(s); err != nil {
		return nil, err
	}
	p, ok := s.(*metric.Points)
	switch {
	case !ok || !p.Metric.Is(metric.Straight):
		return nil, errors.New("an alpha complex needs points under the Euclidean metric; use Rips for other distances")
	case p.Len() > 0 && (p.Dim < 2 || p.Dim > 3):
		return nil, fmt.Errorf("an alpha complex needs 2 or 3 coordinates, not %d; use Rips", p.Dim)
	}
	return p, nil
}

// newJob checks the options.
func newJob(ctx context.Context, o Options) (j *job, err error) {
	o.Cycles = o.Cycles || o.Tight
	if j = (&job{Options: o, threshold: math.Inf(1)}); o.Threshold != nil {
		j.threshold = *o.Threshold
	}
	if !(j.threshold >= 0) {
		return nil, fmt.Errorf("the threshold is a radius, so it cannot be %v", j.threshold)
	}
	j.Job, err = work.New(ctx, work.Options{MaxDim: o.MaxDim, Modulus: o.Modulus, Threads: o.Threads, MaxMemory: o.MaxMemory, Progress: o.Progress})
	return j, err
}

// collect frees the arrays of the stage before, so that the next can use their
// room. The collector would otherwise let the heap grow to twice what is live.
// A map has its peak later, when its parts are listed.
func (j *job) collect() {
	if j.points >= manyPoints && !j.maps {
		debug.FreeOSMemory()
	}
}
