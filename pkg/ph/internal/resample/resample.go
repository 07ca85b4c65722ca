// Package resample is the bootstrap of every engine for points.
//
// A resample is a subset of the whole set, so their union is the whole set, and
// comparing the two takes one map: the inclusion of the resample.
package resample

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"sync"

	"github.com/barmap/barmap/internal/resource/parallel"
	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/ph/internal/body"
	"github.com/barmap/barmap/pkg/ph/internal/sparse"
	"github.com/barmap/barmap/pkg/ph/metric"
)

type inducedMap = ph.InducedMap[field.Residue]

// most is a bound on the resamples, far beyond any use.
const most = 1 << 24

// Check reports what is wrong with a request for resamples of n points.
func Check(r ph.Resampling, n int) error {
	switch {
	case r.Resamples < 0 || r.Resamples > most:
		return fmt.Errorf("the number of resamples must be from 1 to %d, or 0 for %d, not %d", most, ph.DefaultResamples, r.Resamples)
	case r.Seed <= -1<<53 || r.Seed >= 1<<53: // Tables that hold it pass through floats.
		return fmt.Errorf("the seed %d is too long; give one of at most 15 digits", r.Seed)
	case n == 0:
		return errors.New("there are no points to resample")
	}
	return nil
}

// Points returns resample number i: the distinct ones among n draws with
// replacement from n points, ascending. Repeats would change no bar.
func Points(n int, seed int64, i int) []int {
	random, drawn := rand.New(rand.NewPCG(uint64(seed), uint64(i))), make([]bool, n)
	for range n {
		drawn[random.IntN(n)] = true
	}
	var points []int
	for p := range drawn {
		if drawn[p] {
			points = append(points, p)
		}
	}
	return points
}

// Workers returns how many resamples to run at once, if the whole set took so
// many bytes and so many are left. A resample is taken to need no more than it.
func Workers(threads int, whole, room int64) int {
	return int(max(1, min(int64(parallel.Threads(threads)), room/max(1, whole))))
}

// Share returns the threads that each of the workers may use.
func Share(threads, workers int) int { return max(1, parallel.Threads(threads)/workers) }

// A Set is the whole set of points.
type Set struct {
	Len      int
	Homology ph.Homology[field.Residue]
	Whole    *body.Cloud
	Threads  int // for each resample
	// Include returns the map from some of the points into all of them, and their cloud.
	// It is called from several goroutines at once.
	Include func(points []int) (inducedMap, *body.Cloud, error)
}

// Prevalence compares s with its resamples, several at a time.
func (s Set) Prevalence(ctx context.Context, r ph.Resampling, workers int, progress ph.Progress) (ph.Prevalence[field.Residue], error) {
	if r.Resamples == 0 {
		r.Resamples = ph.DefaultResamples
	}
	p := ph.Prevalence[field.Residue]{Homology: s.Homology, Resampling: r}
	identity := inducedMap{Domain: s.Homology, Codomain: s.Homology}
	for k, features := range s.Homology.Features {
		f, err := ph.Identity(s.Homology.Field, s.Homology.Degree(k))
		if err != nil {
			return p, err
		}
		identity.Morphisms, p.Scores = append(identity.Morphisms, f), append(p.Scores, make([]float64, len(features)))
	}

	sum := orderedSum{scores: p.Scores, waiting: map[int][][]ph.Partners{}}
	done := parallel.Tally(progress, "resamples", r.Resamples)
	err := parallel.For(ctx, workers, r.Resamples, func(i int) error {
		defer done()
		points := Points(s.Len, r.Seed, i)
		inclusion, part, err := s.Include(points)
		if err != nil {
			return fmt.Errorf("in resample %d: %w", i, err)
		}
		var how body.Meeting
		if _, inSpace := metric.Plain(s.Whole.Space).(*metric.Points); !inSpace {
			how.Common = &metric.Common{Space: s.Whole.Space, To: [2][]int{sparse.Range(s.Len), points}, Units: [2]float64{1, 1}}
		}
		ground := body.Clouds(body.Work{Ctx: ctx, Threads: s.Threads}, [2]*body.Cloud{s.Whole, part}, how)
		comparison, err := ph.RegisterOn(ctx, identity, inclusion, ground)
		sum.add(i, comparison.Pairs)
		return err
	})
	if err != nil {
		return ph.Prevalence[field.Residue]{}, err
	}
	for _, scores := range p.Scores {
		for i := range scores {
			scores[i] /= float64(r.Resamples)
		}
	}
	return p, nil
}

// An orderedSum adds affinities in the order of the resamples, whenever those
// finish, so that its rounding does not depend on the number of threads.
type orderedSum struct {
	mu      sync.Mutex
	scores  [][]float64
	next    int
	waiting map[int][][]ph.Partners
}

func (s *orderedSum) add(resample int, pairs [][]ph.Partners) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.waiting[resample] = pairs
	for ; s.waiting[s.next] != nil; s.next++ {
		for k, pairs := range s.waiting[s.next] {
			for _, pair := range pairs {
				s.scores[k][pair.A] += pair.Affinity
			}
		}
		delete(s.waiting, s.next)
	}
}
