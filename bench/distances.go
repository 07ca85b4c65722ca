//go:build linux

package main

import (
	"context"
	"fmt"
	"math"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/distance"
)

// diagrams returns two diagrams of n points, as birth and death in turn. The
// second is drawn afresh, or is the first one moved a little.
func diagrams(n int, moved bool) (pair [2][]float64) {
	random := seeded()
	for side := range pair {
		for i := range n {
			birth, length := random.Float64(), 0.1*random.ExpFloat64()
			if side == 1 && moved {
				birth = pair[0][2*i] + 0.003*random.NormFloat64()
				length = math.Abs(pair[0][2*i+1] + 0.003*random.NormFloat64() - birth)
			}
			pair[side] = append(pair[side], birth, birth+length)
		}
	}
	return pair
}

func (b *bench) distances() error {
	header("Distances between diagrams", "Distance", "Diagrams", "barmap, s", "GUDHI", "Hera", "Speed-up on the fastest")
	defer fmt.Println()
	for _, c := range []struct {
		n           int
		wasserstein bool
	}{{10_000, false}, {100_000, false}, {10_000, true}} {
		for _, moved := range []bool{false, true} {
			if err := b.distanceCase(c.n, moved, c.wasserstein); err != nil {
				return err
			}
		}
	}
	return nil
}

func (b *bench) distanceCase(n int, moved, wasserstein bool) error {
	var t task
	var bars [2]ph.Barcode
	for side, values := range diagrams(n, moved) {
		input, err := b.array(fmt.Sprint("diagram", side), values, n, 2)
		if err != nil {
			return err
		}
		t.Inputs = append(t.Inputs, input)
		for i := range n {
			bars[side] = append(bars[side], ph.Span(values[2*i], values[2*i+1]))
		}
	}
	var d distance.Result
	ours, err := b.call(func() (err error) {
		if wasserstein {
			d, err = distance.Wasserstein(context.Background(), bars[0], bars[1], distance.Options{Order: 1, Norm: math.Inf(1), RelativeError: 0.01})
		} else {
			d, err = distance.Bottleneck(context.Background(), bars[0], bars[1])
		}
		return err
	})
	if err != nil {
		return err
	}
	name, tolerance := "bottleneck, exact", 1e-9
	var gudhi, hera result
	if wasserstein {
		name, tolerance = "Wasserstein 1, within 1%", 0.01
		hera = b.peer("Hera", "hera_wasserstein", t, b.patience)
	} else {
		b.check(name+": the matching", d.Matching.Check())
		hera = b.peer("Hera", "hera_bottleneck", t, b.patience)
		gudhi = b.peer("GUDHI", "gudhi_bottleneck", t, b.limit(hera))
	}
	for _, peer := range []result{gudhi, hera} {
		if peer.finished() && !(math.Abs(peer.Value-d.Distance) <= tolerance*min(peer.Value, d.Distance)) {
			b.check(name, fmt.Errorf("we give %v, and a peer %v", d.Distance, peer.Value))
		}
	}
	kind := "independent"
	if moved {
		kind = "one moved"
	}
	row(name, fmt.Sprintf("%d points, %s", n, kind), ours.time(), gudhi.time(), hera.time(), speedUp(ours, fastest(gudhi, hera)))
	return nil
}
