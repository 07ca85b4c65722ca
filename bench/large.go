//go:build linux

package main

import (
	"fmt"
	"slices"

	"github.com/barmap/barmap/internal/testkit/reference"
	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/metric"
)

// largeRips measures Rips barcodes that no peer can compute, so GUDHI's alpha barcode gives the scale.
func (b *bench) largeRips() error {
	header("Rips barcodes in degrees 0 and 1, with no threshold", "Input", "barmap, s", "barmap, MB", "GUDHI's alpha, s", "Its MB", "Speed-up", "Loops checked")
	defer fmt.Println()
	for _, c := range []struct {
		alphaCase
		threshold float64 // which leaves so few edges that the other engine takes it
	}{
		{scattered(100_000, 3), 0.07},
		{bell(200_000), 0.06},
		{scattered(100_000, 2), 0.016},
		{scattered(1_000_000, 2), 0.005},
	} {
		p := c.points()
		path, _, err := b.text("large.csv", p)
		if err != nil {
			return err
		}
		ours, bars, err := b.ours("barcode", path)
		if err != nil {
			return err
		}
		checked, err := b.checkUpTo(c.threshold, c.name, path, bars)
		if err != nil {
			return err
		}
		gudhi, err := b.componentsByAlpha(c.name, p, bars[reference.Key{}])
		if err != nil {
			return err
		}
		row(c.name, ours.time(), ours.memory(), gudhi.time(), gudhi.memory(), speedUp(ours, gudhi),
			fmt.Sprintf("%d of %d", checked, len(bars[reference.Key{Dim: 1}])))
	}
	return nil
}

// checkUpTo holds the loops that die by a threshold against those found with it, and counts them.
func (b *bench) checkUpTo(threshold float64, name, path string, full barcodes) (int, error) {
	once := *b
	once.runs, once.patience = 1, 10*b.patience
	_, cut, err := once.ours("barcode", "--threshold", fmt.Sprint(threshold), path)
	dead := func(bars barcodes) ph.Barcode {
		return slices.DeleteFunc(slices.Clone(bars[reference.Key{Dim: 1}]), func(bar ph.Bar) bool { return bar.Death.Value() > threshold })
	}
	if err == nil && !dead(full).Isomorphic(dead(cut)) {
		b.check(name, fmt.Errorf("the loops differ from those under the threshold %v", threshold))
	}
	return len(dead(cut)), err
}

// componentsByAlpha measures GUDHI's alpha barcode, whose degree 0 is that of Rips at half the scale.
func (b *bench) componentsByAlpha(name string, p *metric.Points, components ph.Barcode) (result, error) {
	r, theirs, err := b.alphaBars("GUDHI", "gudhi_alpha_complex", p)
	if r.finished() && err == nil {
		var halved ph.Barcode
		for _, bar := range components {
			halved = append(halved, ph.Span(0, bar.Death.Value()/2))
		}
		b.check(name+" against GUDHI", agreeNearly(barcodes{{}: halved}, barcodes{{}: theirs[reference.Key{}]}))
	}
	return r, err
}

func bell(n int) alphaCase {
	return alphaCase{fmt.Sprintf("%d Gaussian points in the plane", n), func() *metric.Points { return cloud(n, 2, seeded().NormFloat64) }}
}
