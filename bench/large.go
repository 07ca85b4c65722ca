//go:build linux

package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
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

// towns returns a hundred clusters in the unit square, whose widths differ by up to a hundred times.
func towns(n int) *metric.Points {
	random, p := seeded(), &metric.Points{Dim: 2}
	for range n {
		town := rand.New(rand.NewPCG(random.Uint64N(100), 0))
		width := math.Pow(10, -1.5-2*town.Float64())
		p.Coords = append(p.Coords, town.Float64()+width*random.NormFloat64(), town.Float64()+width*random.NormFloat64())
	}
	return p
}

// firstRelease is the commit of a barmap that lists all pairs of points.
const firstRelease = "2ee6999"

// besideRelease measures the command against that of the first release, whose bars it must equal exactly.
func (b *bench) besideRelease() error {
	build := exec.Command("sh", "-ec", `mkdir "$1"; git archive "$2" | tar -xf - -C "$1"; CGO_ENABLED=0 go build -C "$1" ./cmd/barmap`, "sh", b.path("release"), firstRelease)
	if build.Run() != nil {
		b.skipped["the first release"] = "it could not be built from the history"
		return nil //nolint:nilerr // a missing peer is skipped
	}
	header("Beside the first release, with no threshold", "Work", "barmap, s", "barmap, MB", "Release, s", "Release, MB", "Speed-up")
	defer fmt.Println()
	if err := b.onBoth("the airports map", "map", "datasets/airports_lettered.csv", "datasets/airports_all.csv"); err != nil {
		return err
	}
	for _, c := range []alphaCase{
		bell(10_000),
		{"10000 points in towns", func() *metric.Points { return towns(10_000) }},
		{"5000 points on a torus", func() *metric.Points { return torus(5000) }},
		{"20000 points on a torus", func() *metric.Points { return torus(20_000) }},
	} {
		path, _, err := b.text("large.csv", c.points())
		if err == nil {
			err = b.onBoth(c.name, "barcode", path)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) onBoth(name string, args ...string) error {
	ours, bars, err := b.ours(args...)
	if err != nil {
		return err
	}
	theirs, err := b.command(b.path("theirs.csv"), append([]string{b.path("release/barmap")}, args...)...)
	var want barcodes
	if err == nil && theirs.finished() {
		want, err = reference.Bars(b.path("theirs.csv"))
	}
	if err != nil {
		return err
	}
	for key := range want {
		if len(bars) != len(want) || !bars[key].Isomorphic(want[key]) {
			b.check(name, fmt.Errorf("%s degree %d differs from the release's", key.Part, key.Dim))
		}
	}
	row(name, ours.time(), ours.memory(), theirs.time(), theirs.memory(), speedUp(ours, theirs))
	return nil
}
