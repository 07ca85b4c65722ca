package rips

import (
	"context"
	"math"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/ph/internal/body"
	"github.com/barmap/barmap/pkg/ph/internal/resample"
	"github.com/barmap/barmap/pkg/ph/metric"
)

// Bootstrap says how well each bar of s recurs when its points are drawn again
// with replacement. The bars of each resample are paired with those of s as
// [Compare] pairs them. The whole set is computed once, and its features have
// cycles. Points keep their weights, if they have any.
func Bootstrap(ctx context.Context, s metric.Space, r ph.Resampling, opts Options) (none ph.Prevalence[field.Residue], err error) {
	if err := metric.Check(s); err != nil {
		return none, err
	}
	if err := resample.Check(r, s.Len()); err != nil {
		return none, err
	}
	j, err := newJobForTwo(ctx, s, s, opts)
	if err != nil {
		return none, err
	}
	want := j.side(j.threshold)
	want.codomain = true
	whole, err := j.analyse(s, want)
	if err != nil {
		return none, err
	}
	workers := resample.Workers(j.Threads, j.MaxMemory-j.room(), j.room())
	each := Options{MaxDim: j.MaxDim, Threshold: j.Threshold, Modulus: j.Modulus, Threads: resample.Share(j.Threads, workers), MaxMemory: max(1, j.room()/int64(workers))}
	set := resample.Set{Len: s.Len(), Homology: whole.shown(), Whole: whole.cloud, Threads: each.Threads, Include: func(points []int) (ph.InducedMap[field.Residue], *body.Cloud, error) {
		return includeSubset(ctx, s, points, whole, each)
	}}
	return set.Prevalence(ctx, r, workers, j.Progress)
}

// includeSubset maps some points of s into all of them, whose analysis is given.
func includeSubset(ctx context.Context, s metric.Space, points []int, whole *analysis, opts Options) (m ph.InducedMap[field.Residue], _ *body.Cloud, err error) {
	j, err := newJob(ctx, opts)
	if err != nil {
		return m, nil, err
	}
	subset, err := metric.Subset(s, points)
	if err != nil {
		return m, nil, err
	}
	part, err := j.analyse(subset, j.side(j.threshold))
	if err != nil {
		return m, nil, err
	}
	m.Domain, m.Codomain = part.Homology, whole.Homology
	for d := range j.MaxDim + 1 {
		f, err := j.induced(d, part, whole, points, 0, ph.After(math.Inf(1)))
		if err != nil {
			return m, nil, err
		}
		m.Morphisms = append(m.Morphisms, f)
	}
	return m, part.cloud, nil
}
