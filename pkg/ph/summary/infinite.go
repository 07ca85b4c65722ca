package summary

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/barmap/barmap/pkg/ph"
)

// Infinite says what becomes of a bar with an infinite or censored end.
type Infinite int

// The treatments of infinite bars.
const (
	Refuse Infinite = iota // return an error that wraps ErrInfinite
	Drop                   // leave the bar out
	Clip                   // end the bar where the grid ends
)

// ErrInfinite is wrapped by the error for an infinite bar under [Refuse].
var ErrInfinite = errors.New("choose whether to drop infinite bars or clip them to the grid")

func infiniteNames() []string { return []string{Refuse: "refuse", Drop: "drop", Clip: "clip"} }

func (i Infinite) valid() bool { return Refuse <= i && i <= Clip }

// String returns "refuse", "drop" or "clip".
func (i Infinite) String() string {
	if !i.valid() {
		return fmt.Sprintf("Infinite(%d)", int(i))
	}
	return infiniteNames()[i]
}

// ParseInfinite is the inverse of [Infinite.String].
func ParseInfinite(name string) (Infinite, error) {
	i := slices.Index(infiniteNames(), name)
	if i < 0 {
		return Refuse, fmt.Errorf("%q is no treatment of infinite bars; use drop, clip or refuse", name)
	}
	return Infinite(i), nil
}

func isInfinite(bar ph.Bar) bool {
	return bar.Birth.IsInf() || bar.Death.IsInf()
}

// kept returns the bars of b that count: neither empty nor dropped.
func (i Infinite) kept(b ph.Barcode) (ph.Barcode, error) {
	if err := b.Check(); err != nil {
		return nil, err
	}
	bars := make(ph.Barcode, 0, len(b))
	for k, bar := range b {
		switch {
		case bar.Empty():
		case !isInfinite(bar) || i == Clip:
			bars = append(bars, bar)
		case i == Refuse:
			return nil, fmt.Errorf("bar %d, %v, is infinite: %w", k, bar, ErrInfinite)
		}
	}
	return bars, nil
}

// notice says, for each degree, what the grids did with the infinite bars.
func notice(sets [][]ph.Barcode, grids []Grid) string {
	var parts []string
	for degree, g := range grids {
		count := 0
		for _, set := range sets {
			for _, bar := range inDegree(set, degree) {
				if isInfinite(bar) && !bar.Empty() {
					count++
				}
			}
		}
		bars := fmt.Sprintf("%d infinite bars of degree %d", count, degree)
		if count == 1 {
			bars = fmt.Sprintf("1 infinite bar of degree %d", degree)
		}
		switch {
		case count == 0:
		case g.Infinite == Drop:
			parts = append(parts, "dropped "+bars)
		default:
			parts = append(parts, fmt.Sprintf("clipped %s to the range from %v to %v", bars, g.Min, g.Max))
		}
	}
	return strings.Join(parts, "; ")
}
