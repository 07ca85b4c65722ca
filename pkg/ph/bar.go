package ph

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/barmap/barmap/internal/resource/memory"
	"github.com/barmap/barmap/internal/words"
)

// A Bar is the interval between two cuts. Birth must not lie after Death; if
// they are equal, the bar is empty.
type Bar struct {
	Birth, Death Cut
}

// Span returns [b,d), the kind of bar that persistent homology gives. Either
// end may be infinite.
func Span(b, d float64) Bar { return Bar{Before(b), Before(d)} }

// Empty reports whether b contains no number.
func (b Bar) Empty() bool { return !b.Birth.less(b.Death) }

// Contains reports whether b is alive at t.
func (b Bar) Contains(t float64) bool { return b.aliveAfter(Before(t)) && !math.IsInf(t, 0) }

// aliveAfter reports whether b is alive immediately after c.
func (b Bar) aliveAfter(c Cut) bool { return !c.less(b.Birth) && c.less(b.Death) }

// Censored reports whether b was cut off by a threshold; see [Censored].
func (b Bar) Censored() bool { return b.Death.Censored() || b.Birth.Censored() }

// Length returns the distance between the ends of b, rounded once.
func (b Bar) Length() float64 {
	if b.Empty() {
		return 0
	}
	if b.Birth.details().low == 0 && b.Death.details().low == 0 {
		return b.Death.value - b.Birth.value
	}
	length := b.Death.Shift(-b.Birth.value)
	for _, term := range b.Birth.Remainder() {
		length = length.Shift(-term)
	}
	return length.value
}

// Shift adds e to both ends.
func (b Bar) Shift(e float64) Bar { return Bar{b.Birth.Shift(e), b.Death.Shift(e)} }

// Dual reflects b in 0.
func (b Bar) Dual() Bar { return Bar{b.Death.Neg(), b.Birth.Neg()} }

// Compare orders bars by birth, then by death.
func (b Bar) Compare(c Bar) int {
	if order := b.Birth.Compare(c.Birth); order != 0 {
		return order
	}
	return b.Death.Compare(c.Death)
}

// String writes b as an interval: "[0,4)", "(1,inf)". A censored end is written
// "inf*". Ends that have a [Cut.Remainder] are rounded.
func (b Bar) String() string { return b.format(formatNumber) }

func (b Bar) format(label func(float64) string) string {
	end := func(c Cut) string {
		switch {
		case c.Censored():
			return formatNumber(c.value) + "*"
		case c.IsInf():
			return formatNumber(c.value)
		}
		return label(c.value)
	}
	left, right := "[", ")"
	if b.Birth.IsAfter() || b.Birth.IsInf() {
		left = "("
	}
	if b.Death.IsAfter() {
		right = "]"
	}
	return left + end(b.Birth) + "," + end(b.Death) + right
}

// exactString is String with the remainders spelled out, for errors that would
// otherwise seem to call equal bars different.
func (b Bar) exactString() string {
	if birth, death := b.Birth.Remainder(), b.Death.Remainder(); birth != nil || death != nil {
		return fmt.Sprintf("%v (rounded; the ends are further off by %v and %v)", b, b.Birth.details().low, b.Death.details().low)
	}
	return b.String()
}

func (b Bar) check() error {
	switch {
	case math.IsNaN(b.Birth.value) || math.IsNaN(b.Death.value):
		return fmt.Errorf("%v has an end that is not a number", b)
	case b.Death.less(b.Birth):
		return fmt.Errorf("%s dies before it is born", b.exactString())
	}
	return nil
}

// A Barcode is an indexed multiset of bars. It stands for the direct sum of
// their interval modules. Its methods leave it as it is.
type Barcode []Bar

// Check returns an error that names the first bar that has a NaN for an end or
// dies before it is born.
func (bc Barcode) Check() error {
	for i, b := range bc {
		if err := b.check(); err != nil {
			return fmt.Errorf("bar %d: %w", i, err)
		}
	}
	return nil
}

// Rank returns the number of bars alive at t: the dimension of the module there.
func (bc Barcode) Rank(t float64) int {
	rank := 0
	for _, b := range bc {
		if b.Contains(t) {
			rank++
		}
	}
	return rank
}

// Shift adds e to every end. The paper's shifted module, whose space at t is
// that of bc at t+ε, is bc.Shift(-ε).
func (bc Barcode) Shift(e float64) Barcode {
	return bc.each(func(b Bar) Bar { return b.Shift(e) })
}

// Dual returns the barcode of the dual module, with the reversed line
// identified with the reals by t ↦ -t (Moy, section 4.2).
func (bc Barcode) Dual() Barcode { return bc.each(Bar.Dual) }

// DropEmpty returns the bars that are not empty, in their order.
func (bc Barcode) DropEmpty() Barcode { return bc.pick(bc.where(nonEmpty)) }

// Sorted returns the bars by birth, then death.
func (bc Barcode) Sorted() Barcode {
	sorted := slices.Clone(bc)
	slices.SortStableFunc(sorted, Bar.Compare)
	return sorted
}

// Equal reports whether both barcodes have the same bar at every index.
func (bc Barcode) Equal(other Barcode) bool { return slices.CompareFunc(bc, other, Bar.Compare) == 0 }

// Isomorphic reports whether both barcodes describe the same module: they have
// the same bars, apart from order and empty ones.
func (bc Barcode) Isomorphic(other Barcode) bool {
	return bc.DropEmpty().Sorted().Equal(other.DropEmpty().Sorted())
}

// String lists every bar in order: "{[0,4), [1,3)}".
func (bc Barcode) String() string { return bc.format(formatNumber) }

func (bc Barcode) format(label func(float64) string) string {
	bars := make([]string, len(bc))
	for i, b := range bc {
		bars[i] = b.format(label)
	}
	return "{" + strings.Join(bars, ", ") + "}"
}

// brief is String for a few bars, and a summary for many.
func (bc Barcode) brief() string {
	if len(bc) == 0 || printable(len(bc), 1) {
		return bc.String()
	}
	longest := slices.MaxFunc(bc, func(a, b Bar) int { return cmp.Compare(a.Length(), b.Length()) })
	return fmt.Sprintf("%d bars, the longest %v", len(bc), longest)
}

func nonEmpty(b Bar) bool { return !b.Empty() }

// each returns the image of every bar under change.
func (bc Barcode) each(change func(Bar) Bar) Barcode {
	if bc == nil {
		return nil
	}
	out := memory.Large[Bar](len(bc))
	for i, b := range bc {
		out[i] = change(b)
	}
	return out
}

// clone is slices.Clone for a barcode that may be large.
func (bc Barcode) clone() Barcode {
	if len(bc) == 0 {
		return slices.Clone(bc)
	}
	return append(memory.Room[Bar](len(bc)), bc...)
}

// where returns the indices of the bars that keep accepts.
func (bc Barcode) where(keep func(Bar) bool) []int {
	var indices []int
	for i, b := range bc {
		if keep(b) {
			indices = append(indices, i)
		}
	}
	return indices
}

// pick returns the bars at the given indices.
func (bc Barcode) pick(indices []int) Barcode {
	out := memory.Room[Bar](len(indices))
	for _, i := range indices {
		out = append(out, bc[i])
	}
	return out
}

// differ returns an error that says where two barcodes first differ, if they do.
func differ(aName string, a Barcode, bName string, b Barcode) error {
	if len(a) != len(b) {
		return fmt.Errorf("%s has %s, but %s has %d", aName, words.Count(len(a), "bar"), bName, len(b))
	}
	for i := range a {
		if a[i].Compare(b[i]) != 0 {
			return fmt.Errorf("bar %d is %s in %s, but %s in %s", i, a[i].exactString(), aName, b[i].exactString(), bName)
		}
	}
	return nil
}
