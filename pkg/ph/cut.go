package ph

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/big"
	"strconv"
	"unique"

	"github.com/barmap/barmap/pkg/ph/internal/exact"
)

// A Cut divides the real line in two, just before or just after a number, or
// at an infinity. Cuts are the ends of bars: the paper's decorated reals. The
// zero value is Before(0).
//
// Its position is an exact sum of float64s, so c.Shift(e).Shift(-e) == c for
// every finite e. Equal cuts are ==, except that == sees the mark of [Censored]
// and Compare does not.
type Cut struct {
	value float64 // the position, rounded to nearest
	// What else there is to say is shared between cuts, which keeps them at two
	// words. It is the zero Handle if it would be the zero detail.
	detail unique.Handle[cutDetail]
}

type cutDetail struct {
	low             float64 // the position less value, rounded to nearest
	tail            string  // what is left then, in the same way: 8 bytes a term
	after, censored bool
}

// justAfter is the detail of After(x) for a finite x.
var justAfter = unique.Make(cutDetail{after: true})

func newCut(value float64, d cutDetail) Cut {
	if value == 0 {
		value = 0 // never -0
	}
	if d == (cutDetail{}) {
		return Cut{value: value}
	}
	return Cut{value, unique.Make(d)}
}

func (c Cut) details() cutDetail {
	if c.detail == (unique.Handle[cutDetail]{}) {
		return cutDetail{}
	}
	return c.detail.Value()
}

// Before returns x⁻, the cut just before x: a closed birth or an open death.
// An infinite x gives that infinite cut.
func Before(x float64) Cut {
	if x == 0 {
		return Cut{}
	}
	return Cut{value: x}
}

// After returns x⁺, the cut just after x: an open birth or a closed death.
// An infinite x gives that infinite cut.
func After(x float64) Cut { return newCut(x, cutDetail{after: !math.IsInf(x, 0)}) }

// Censored returns +∞, marked as the death of a bar that was still alive when
// the computation reached its threshold. It compares equal to +∞, and the mark
// survives duals, images, kernels and cokernels.
func Censored() Cut { return newCut(math.Inf(1), cutDetail{censored: true}) }

// Value returns the position of c, rounded to the nearest float64. It is
// infinite only for the infinite cuts.
func (c Cut) Value() float64 { return c.value }

// Remainder returns what Value leaves out, largest term first: nothing, unless
// a shift did not fit a float64. To rebuild c, shift Before or After of its
// value by each term.
func (c Cut) Remainder() []float64 {
	d := c.details()
	if d.low == 0 {
		return nil
	}
	terms := []float64{d.low}
	for tail := []byte(d.tail); len(tail) > 0; tail = tail[8:] {
		terms = append(terms, math.Float64frombits(binary.LittleEndian.Uint64(tail)))
	}
	return terms
}

// IsAfter reports whether c lies just after its position. Infinite cuts do not.
func (c Cut) IsAfter() bool { return c.details().after }

// IsInf reports whether c is +∞ or -∞.
func (c Cut) IsInf() bool { return math.IsInf(c.value, 0) }

// Censored reports whether c is Censored() or its negative.
func (c Cut) Censored() bool { return c.details().censored }

// Compare returns -1, 0 or +1 as c lies before, at or after d. It is exact.
func (c Cut) Compare(d Cut) int {
	switch {
	case c.value < d.value:
		return -1
	case c.value > d.value:
		return +1
	case c == d:
		return 0
	}
	return c.compareDetails(d)
}

// compareDetails orders cuts that round to one value. Rounding keeps order, so
// the first term that differs decides.
func (c Cut) compareDetails(d Cut) int {
	x, y := c.details(), d.details()
	if order := cmp.Or(cmp.Compare(c.value, d.value), cmp.Compare(x.low, y.low)); order != 0 {
		return order
	}
	switch {
	case x.tail != y.tail:
		return c.exact().Cmp(d.exact())
	case x.after == y.after:
		return 0
	case x.after:
		return +1
	}
	return -1
}

func (c Cut) less(d Cut) bool { return c.Compare(d) < 0 }

// Neg reflects c in 0, so that x⁻ becomes (-x)⁺.
func (c Cut) Neg() Cut {
	switch {
	case c.detail == justAfter:
		return Before(-c.value)
	case c == Before(c.value) && !c.IsInf():
		return Cut{0 - c.value, justAfter} // never -0
	}
	d := c.details()
	d.after = !d.after && !c.IsInf()
	if d.tail != "" {
		sum := c.exact()
		return roundCut(sum.Neg(sum), d.after)
	}
	if d.low != 0 {
		d.low = -d.low
	}
	return newCut(-c.value, d)
}

// Shift returns c+e, exactly. An infinite cut stays where it is, and an
// infinite e takes any other to that infinity.
func (c Cut) Shift(e float64) Cut {
	if e == 0 || c.IsInf() {
		return c
	}
	if math.IsInf(e, 0) || math.IsNaN(e) || math.IsNaN(c.value) {
		return Before(c.value + e)
	}
	d := c.details()
	sum, carry := exact.TwoSum(c.value, e)
	low, lost := exact.TwoSum(carry, d.low)
	sum, low = exact.TwoSum(sum, low)
	if lost == 0 && d.tail == "" && !math.IsNaN(low) { // an overflow leaves a NaN
		if low == 0 {
			low = 0 // never -0
		}
		return newCut(sum, cutDetail{low: low, after: d.after})
	}
	exact := c.exact()
	return roundCut(exact.Add(exact, big.NewFloat(e)), d.after)
}

// exact returns the position of a finite cut.
func (c Cut) exact() *big.Float {
	const bits = 1074 + 1024 + 64 // every place of a float64, and room to carry
	sum := new(big.Float).SetPrec(bits).SetFloat64(c.value)
	for _, term := range c.Remainder() {
		sum.Add(sum, big.NewFloat(term))
	}
	return sum
}

// roundCut returns the cut at x, a sum of float64s, and uses x up.
func roundCut(x *big.Float, after bool) Cut {
	next := func() float64 {
		term, _ := x.Float64()
		term = max(-math.MaxFloat64, min(term, math.MaxFloat64))
		x.Sub(x, big.NewFloat(term))
		return term
	}
	value, d := next(), cutDetail{after: after}
	if x.Sign() != 0 {
		d.low = next()
	}
	var tail []byte
	for x.Sign() != 0 {
		tail = binary.LittleEndian.AppendUint64(tail, math.Float64bits(next()))
	}
	d.tail = string(tail)
	return newCut(value, d)
}

// String returns the rounded position with its side, such as "2⁻" or "inf".
func (c Cut) String() string {
	switch {
	case c.IsInf():
		return formatNumber(c.value)
	case c.IsAfter():
		return formatNumber(c.value) + "⁺"
	}
	return formatNumber(c.value) + "⁻"
}

// formatNumber writes the shortest decimal that reads back as x, with an
// exponent only if x is very large or very small.
func formatNumber(x float64) string {
	switch size := math.Abs(x); {
	case math.IsInf(x, 1):
		return "inf"
	case math.IsInf(x, -1):
		return "-inf"
	case size != 0 && (size < 1e-5 || size >= 1e15):
		return strconv.FormatFloat(x, 'e', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

func infinity() Cut { return Cut{value: math.Inf(1)} }
