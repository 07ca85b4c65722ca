package rips

import (
	"fmt"
	"math"
	"sync"

	"github.com/barmap/barmap/internal/resource/parallel"
	"github.com/barmap/barmap/pkg/ph/internal/exact"
	"github.com/barmap/barmap/pkg/ph/internal/nearby"
	"github.com/barmap/barmap/pkg/ph/metric"
)

// A side is one of the two spaces of a map, with the name that errors use.
type side struct {
	name string
	metric.Space
}

// fibres returns the partners of each point: where it goes, and what comes to it.
func fibres(to, back []int) [][]int {
	partners := make([][]int, len(to))
	for i := range to {
		partners[i] = to[i : i+1 : i+1]
	}
	for p, i := range back {
		if to[i] != p {
			partners[i] = append(partners[i], p)
		}
	}
	return partners
}

// stretch returns the most by which a distance of from, within the threshold,
// is exceeded by one between partners of its ends. It is rounded up.
func (j *job) stretch(from, into side, partners [][]int) (float64, error) {
	var mu sync.Mutex
	var most float64
	measure := func(edges []nearby.Edge) error {
		var local float64
		for _, e := range edges {
			for _, p := range partners[e.A] {
				for _, q := range partners[e.B] {
					d := into.Distance(p, q)
					if !(d < math.Inf(1)) {
						return fmt.Errorf("rows %d and %d of %s are at distance %v, but their partners, rows %d and %d of %s, are never joined; "+
							"add that distance, or set a threshold below the first", from.Row(int(e.A)), from.Row(int(e.B)), from.name, e.Length,
							into.Row(p), into.Row(q), into.name)
					}
					if d-e.Length >= local {
						local = max(local, exact.SumUp(d, -e.Length))
					}
				}
				if len(partners[e.B]) > 64 && j.Ctx.Err() != nil {
					return j.Ctx.Err()
				}
			}
		}
		mu.Lock()
		defer mu.Unlock()
		most = max(most, local)
		return nil
	}
	err := parallel.For(j.Ctx, j.Threads, len(partners), func(i int) error {
		if birth := birthsOf(from.Space)(i); birth <= j.threshold {
			return measure([]nearby.Edge{{Length: birth, A: uint32(i), B: uint32(i)}})
		}
		return nil
	})
	if err != nil {
		return 0, err
	}
	if moves, ok := movesOf(from.Space, into.Space, partners); ok && (len(moves.moved) == 0 || math.IsInf(j.threshold, 1)) {
		err = j.edgesThatMayGrow(moves, measure, func() float64 {
			mu.Lock()
			defer mu.Unlock()
			return most
		})
	} else {
		err = nearby.Edges(j.Ctx, from.Space, j.threshold, j.Threads, measure)
	}
	return most, err
}
