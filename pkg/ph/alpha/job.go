package alpha

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"sync"

	"github.com/barmap/barmap/internal/resource/memory"
	"github.com/barmap/barmap/internal/resource/parallel"
	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/ph/metric"
)

// A job is one call: its options, its context and the memory that it has taken.
type job struct {
	Options
	ctx       context.Context
	k         field.Prime
	threshold float64
	account   *memory.Account
	points    int // in all of its sets
	bars      int // that it has found
	maps      bool
	progress  *sync.Mutex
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
	case !ok || p.Metric != metric.Euclidean:
		return nil, errors.New("an alpha complex needs points under the Euclidean metric; use Rips for other distances")
	case p.Len() > 0 && (p.Dim < 2 || p.Dim > 3):
		return nil, fmt.Errorf("an alpha complex needs 2 or 3 coordinates, not %d; use Rips", p.Dim)
	}
	return p, nil
}

// newJob checks the options.
func newJob(ctx context.Context, opts Options) (*job, error) {
	switch {
	case opts.MaxDim < 0 || opts.MaxDim > 1000:
		return nil, fmt.Errorf("the highest degree must be from 0 to 1000, not %d", opts.MaxDim)
	case opts.Threshold != nil && !(*opts.Threshold >= 0):
		return nil, fmt.Errorf("the threshold is a radius, so it cannot be %v", *opts.Threshold)
	case opts.MaxMemory < 0 || opts.Threads < 0:
		return nil, errors.New("threads and memory cannot be negative; 0 chooses the default")
	}
	opts.Cycles = opts.Cycles || opts.Tight
	j := &job{Options: opts, ctx: ctx, threshold: math.Inf(1), account: memory.NewAccount(opts.MaxMemory), progress: new(sync.Mutex)}
	if opts.Threshold != nil {
		j.threshold = *opts.Threshold
	}
	if opts.Modulus != 0 {
		var err error
		if j.k, err = field.Mod(opts.Modulus); err != nil {
			return nil, err
		}
	}
	return j, ctx.Err()
}

// collect frees the arrays of the stage before, so that the next can use their
// room. The collector would otherwise let the heap grow to twice what is live.
// A map has its peak later, when its parts are listed.
func (j *job) collect() {
	if j.points >= manyPoints && !j.maps {
		debug.FreeOSMemory()
	}
}

// report tells the caller of the progress of a stage, if that has a name, and fails if the context has ended.
func (j *job) report(stage string, done, total int) error {
	if j.Progress != nil && stage != "" {
		j.progress.Lock()
		defer j.progress.Unlock()
		j.Progress(stage, done, total)
	}
	return j.ctx.Err()
}

// tick is report for every step of a long loop.
func (j *job) tick(stage string, step, total int) error {
	if (step+1)%chunk != 0 && step+1 < total {
		return nil
	}
	return j.report(stage, step+1, total)
}

// chunks covers 0 to n with ranges of one chunk, in parallel.
func (j *job) chunks(stage string, n int, work func(lo, hi int) error) error {
	return j.workers(stage, n, chunk, func() func(lo, hi int) error { return work })
}

// workers is chunks with a size, and with state: each goroutine calls start once.
func (j *job) workers(stage string, n, size int, start func() func(lo, hi int) error) error {
	var mutex sync.Mutex
	done := 0
	return parallel.Workers(j.ctx, j.Threads, (n+size-1)/size, func() func(int) error {
		work := start()
		return func(i int) error {
			lo, hi := i*size, min(n, (i+1)*size)
			if err := work(lo, hi); err != nil {
				return err
			}
			mutex.Lock()
			defer mutex.Unlock()
			done += hi - lo
			return j.report(stage, done, n)
		}
	})
}
