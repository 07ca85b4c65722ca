package distance

import (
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
	bound, values := limit.Value(), y.values
	lo, hi := 0, 0
	for i, s := range x.values {
		// Ends nearer than near are within the limit, and those beyond far are not.
		slack := 2 * doubt(s, bound)
		near, far := bound-slack, bound+slack
		for ; lo < len(values); lo++ {
			if d := s - values[lo]; d < near || d <= far && !reaches(y.cuts[lo], x.cuts[i], limit) {
				break
			}
		}
		for ; hi < len(values); hi++ {
			if d := values[hi] - s; d > far || d >= near && reaches(x.cuts[i], y.cuts[hi], limit) {
				break
			}
		}
		x.reach[i] = [2]int32{int32(lo), int32(hi - 1)}
	}
}

// reaches reports whether hi lies above lo by the limit or more.
func reaches(lo, hi, limit ph.Cut) bool {
	return lo.Compare(hi) < 0 && gap(lo, hi).Compare(limit) >= 0
}
