package rips

import (
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/barmap/barmap/internal/resource/parallel"
	"github.com/barmap/barmap/pkg/ph/internal/nearby"
	"github.com/barmap/barmap/pkg/ph/metric"
)

const (
	// What a vertex and an edge cost until the link trees are grown, counting
	// the copies that wait for the garbage collector.
	bytesPerVertex = 320
	bytesPerEdge   = 72

	maxVertices = 1 << 28
	maxEdges    = 1 << 30
)

// sortedEdges returns the edges of s up to a threshold, shortest first, but
// for those too long to matter. An edge's position in this list is its rank.
func (j *job) sortedEdges(s metric.Space, threshold float64) ([]nearby.Edge, error) {
	if s.Len() > maxVertices || j.take(s.Len()*bytesPerVertex) != nil {
		return nil, j.tooManyPoints(s, pointsFor(j.MaxMemory/bytesPerEdge))
	}
	room := min(j.room()/bytesPerEdge, maxEdges)
	radius := threshold
	if _, listed := s.(*metric.Sparse); !listed {
		var err error
		if radius, err = j.enclosingRadius(s, threshold); err != nil {
			return nil, err
		}
		if pairs(s.Len()) > float64(room) && sampleLengths(s).atLeast(radius) > float64(room) {
			return nil, j.tooManyEdges(s, room)
		}
	}
	var (
		mu      sync.Mutex
		batches [][]nearby.Edge
		count   int64
	)
	done := parallel.Tally(j.Progress, "distances", 2)
	err := nearby.Edges(j.Ctx, s, radius, j.Threads, func(batch []nearby.Edge) error {
		batch = slices.Clone(batch)
		mu.Lock()
		defer mu.Unlock()
		if count += int64(len(batch)); count > room {
			return errFull
		}
		batches = append(batches, batch)
		return nil
	})
	if errors.Is(err, errFull) {
		return nil, j.tooManyEdges(s, room)
	}
	if err != nil {
		return nil, err
	}
	if err := j.Account.Take(count * bytesPerEdge); err != nil {
		return nil, j.tooManyEdges(s, room)
	}
	done()
	defer done()
	return nearby.Sort(j.Ctx, batches, j.Threads)
}

func pairs(n int) float64 { return float64(n) * float64(n-1) / 2 }

// enclosingRadius returns a distance at which some point is joined to all
// others, or limit if it finds none below that. From there on the complex is a
// cone, so no bar is born and only one is alive (Henselman-Petrusek's
// observation, as used in Ripser).
//
// Any point gives such a distance. To find a central one without measuring all
// pairs, each round tries the point that is nearest to the far points met so far.
func (j *job) enclosingRadius(s metric.Space, limit float64) (float64, error) {
	const rounds = 16
	atLeast := make([]float64, s.Len()) // how far each point is from its farthest
	farthestFrom := func(v int) (farthest int) {
		var radius float64
		for u := range atLeast {
			d := s.Distance(u, v)
			if math.IsNaN(d) {
				d = math.Inf(1) // the search for edges reports it
			}
			if d > atLeast[u] {
				atLeast[u] = d
			}
			if d > radius {
				radius, farthest = d, u
			}
		}
		atLeast[v], limit = radius, min(limit, radius)
		return farthest
	}
	for range min(rounds, len(atLeast)) {
		least := slices.Min(atLeast)
		if least >= limit || j.Ctx.Err() != nil {
			break
		}
		farthestFrom(farthestFrom(slices.Index(atLeast, least)))
	}
	return limit, j.Ctx.Err()
}
