package distance

import (
	"fmt"
	"math"
	"slices"

	"github.com/barmap/barmap/pkg/ph"
)

// A diagram is a barcode with its bars sorted by kind. Empty ones are left out.
type diagram struct {
	all    ph.Barcode
	finite ph.Barcode
	index  []int    // finite[i] is all[index[i]]
	rays   [3][]int // the bars with an infinite birth, death, or both, in order of their other end
}

// maxBars keeps the bars of two diagrams countable in an int32.
const maxBars = 1 << 29

func newDiagram(bars ph.Barcode) (*diagram, error) {
	if len(bars) > maxBars {
		return nil, fmt.Errorf("it has %d bars, and the limit is %d", len(bars), maxBars)
	}
	if err := bars.Check(); err != nil {
		return nil, err
	}
	d := &diagram{all: bars, finite: make(ph.Barcode, 0, len(bars)), index: make([]int, 0, len(bars))}
	for i, bar := range bars {
		left, right := bar.Birth.IsInf(), bar.Death.IsInf()
		switch {
		case bar.Empty():
		case left && right:
			d.rays[2] = append(d.rays[2], i)
		case right:
			d.rays[1] = append(d.rays[1], i)
		case left:
			d.rays[0] = append(d.rays[0], i)
		default:
			d.finite, d.index = append(d.finite, bar), append(d.index, i)
		}
	}
	for _, rays := range d.rays {
		sortIndices(rays, bars)
	}
	return d, nil
}

func sortIndices(indices []int, bars ph.Barcode) {
	slices.SortFunc(indices, func(i, j int) int {
		if order := bars[i].Compare(bars[j]); order != 0 {
			return order
		}
		return i - j
	})
}

// pairEqual pairs each bar with its equal if a and b are one multiset, and
// otherwise returns nil. A checksum spares unequal barcodes the sorting.
func pairEqual(a, b ph.Barcode) []ph.Pair {
	if len(a) != len(b) {
		return nil
	}
	var checksum uint64
	for i := range a {
		checksum += math.Float64bits(a[i].Birth.Value()) - math.Float64bits(b[i].Birth.Value())
		checksum += 3 * (math.Float64bits(a[i].Death.Value()) - math.Float64bits(b[i].Death.Value()))
	}
	if checksum != 0 {
		return nil
	}
	x, y, pairs := make([]int, len(a)), make([]int, len(a)), make([]ph.Pair, len(a))
	for i := range a {
		x[i], y[i] = i, i
	}
	sortIndices(x, a)
	sortIndices(y, b)
	for k := range pairs {
		if a[x[k]].Compare(b[y[k]]) != 0 {
			return nil
		}
		pairs[k] = ph.Pair{A: x[k], B: y[k]}
	}
	return pairs
}

// matchRays pairs the infinite bars of each kind in order, which is optimal
// for every distance here. It reports false if their numbers differ.
func matchRays(a, b *diagram) ([]ph.Pair, bool) {
	var pairs []ph.Pair
	for kind, rays := range a.rays {
		if len(rays) != len(b.rays[kind]) {
			return nil, false
		}
		for k, i := range rays {
			pairs = append(pairs, ph.Pair{A: i, B: b.rays[kind][k]})
		}
	}
	return pairs, true
}

// pairsOf turns a partner (or -1) for each index into pairs.
func pairsOf[I int | int32](partner []I) []ph.Pair {
	pairs := make([]ph.Pair, 0, len(partner))
	for i, j := range partner {
		if j >= 0 {
			pairs = append(pairs, ph.Pair{A: i, B: int(j)})
		}
	}
	return pairs
}
