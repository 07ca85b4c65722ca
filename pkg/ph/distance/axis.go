package distance

import (
	"math"
	"slices"

	"github.com/barmap/barmap/pkg/ph"
)

// An axis holds the distinct births, or deaths, of a barcode in order.
type axis struct {
	cuts   []ph.Cut
	values []float64
	reach  [][2]int32 // the first and last end of the other barcode within the limit of each
}

// newAxis sorts n ends, and tells ranked where each one went.
func newAxis(n int, end func(v int32) ph.Cut, ranked func(v, rank int32)) axis {
	type key struct {
		value float64
		v     int32
	}
	keys := make([]key, n)
	for v := range int32(n) {
		keys[v] = key{end(v).Value(), v}
	}
	slices.SortFunc(keys, func(x, y key) int {
		switch {
		case x.value < y.value:
			return -1
		case x.value > y.value:
			return 1
		}
		return end(x.v).Compare(end(y.v))
	})
	x := axis{cuts: make([]ph.Cut, 0, n), values: make([]float64, 0, n)}
	for i, k := range keys {
		if c := end(k.v); i == 0 || c.Compare(x.cuts[len(x.cuts)-1]) != 0 {
			x.cuts, x.values = append(x.cuts, c), append(x.values, k.value)
		}
		ranked(k.v, int32(len(x.cuts)-1))
	}
	x.reach = make([][2]int32, len(x.cuts))
	return x
}

// sweep finds the reach of every end of x in one pass over y.
func (x *axis) sweep(y *axis, limit ph.Cut) {
	bound := limit.Value()
	// beyond reports whether end j of q lies above end i of p by the limit or more.
	beyond := func(p *axis, i int, q *axis, j int) bool {
		s, t := p.values[i], q.values[j]
		if over := t - s - bound; math.Abs(over) > doubt(s, t) {
			return over > 0
		}
		return reaches(p.cuts[i], q.cuts[j], limit)
	}
	lo, hi := 0, 0
	for i := range x.values {
		for lo < len(y.values) && beyond(y, lo, x, i) {
			lo++
		}
		for hi < len(y.values) && !beyond(x, i, y, hi) {
			hi++
		}
		x.reach[i] = [2]int32{int32(lo), int32(hi - 1)}
	}
}

func reaches(lo, hi, limit ph.Cut) bool {
	return lo.Compare(hi) < 0 && gap(lo, hi).Compare(limit) >= 0
}
