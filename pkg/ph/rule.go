package ph

import (
	"cmp"
	"errors"
	"fmt"
	"math"
)

// A Rule gives an infinite barcode, a bar for each n = 0, 1, 2, …. A program
// can only look at finitely many of them, so a rule also says where the rest
// lie. That is a promise which no program can check in full: the methods check
// it on the bars that they visit, and their results are as true as it is.
//
// Nothing here computes with all the bars at once. There is no exact distance,
// matching or kernel for infinite barcodes, and no q-tame module that has no
// barcode.
type Rule struct {
	// Bar returns bar n.
	Bar func(n int) Bar
	// Distance, if not nil, promises that no bar from n on comes nearer to 0
	// than Distance(n). If it grows without bound, the barcode is locally
	// finite, and Window can be used.
	Distance func(n int) float64
	// Length, if not nil, promises that no bar from n on is longer than
	// Length(n). If it tends to 0, the module is q-tame, and Smooth can be
	// used.
	Length func(n int) float64
}

// maxRuleBars is how many bars of a rule are visited before giving up.
const maxRuleBars = 1 << 22

// Window returns the restriction of the barcode to a bounded window, without
// empty bars. It is exact there, and says nothing about the rest of the line:
// the distance between two windows is at most that between the whole barcodes
// (Moy, proof of Theorem 6.1).
func (r Rule) Window(window Bar) (Barcode, error) {
	if err := window.check(); err != nil {
		return nil, fmt.Errorf("the window: %w", err)
	}
	if r.Distance == nil || window.Birth.IsInf() || window.Death.IsInf() {
		return nil, errors.New("a window must be bounded, and its rule needs a Distance, or the bars in it could go on for ever")
	}
	return r.SmoothWindow(0, window)
}

// Smooth returns the e-smoothing of the barcode, for e > 0. It is finite, and
// within e of the whole barcode in the bottleneck and interleaving distances
// (Moy, Lemma 7.1). So the distance between two smoothings is within 2e of that
// between the whole barcodes (Moy, proof of Theorem 7.2).
func (r Rule) Smooth(e float64) (Barcode, error) {
	if r.Length == nil || e == 0 {
		return nil, errors.New("a smoothing needs an ε above 0 and a rule with a Length, or its bars could go on for ever")
	}
	return r.SmoothWindow(e, Span(math.Inf(-1), math.Inf(1)))
}

// SmoothWindow returns the e-smoothing of the barcode, restricted to the window.
// It stops as soon as either promise of the rule shows that the remaining bars
// leave nothing there.
func (r Rule) SmoothWindow(e float64, window Bar) (Barcode, error) {
	if r.Bar == nil {
		return nil, errors.New("the rule has no Bar function")
	}
	if err := cmp.Or(checkEpsilon(e), window.check()); err != nil {
		return nil, err
	}
	var bc Barcode
	distance, length := 0.0, math.Inf(1)
	for n := range maxRuleBars {
		if r.Distance != nil {
			distance = max(distance, r.Distance(n))
		}
		if r.Length != nil {
			length = min(length, r.Length(n))
		}
		b := r.Bar(n)
		if err := b.keeps(distance, length); err != nil {
			return nil, fmt.Errorf("bar %d of the rule: %w", n, err)
		}
		if length < 2*e || distance > max(-window.Birth.value, window.Death.value) {
			return bc, nil
		}
		if b = b.shrink(e); !b.Empty() && !b.Restrict(window).Empty() {
			bc = append(bc, b.Restrict(window))
		}
	}
	return nil, fmt.Errorf("after %d bars the rule still promises no end; raise ε, narrow the window, or give it a tighter Length or Distance", maxRuleBars)
}

// keeps checks a bar against the promises of its rule.
func (b Bar) keeps(distance, length float64) error {
	switch err := b.check(); {
	case err != nil:
		return err
	case math.IsNaN(distance) || math.IsNaN(length):
		return errors.New("its Distance or Length is not a number")
	case b.Empty():
	case max(b.Birth.value, -b.Death.value, 0) < distance:
		return fmt.Errorf("%v comes nearer to 0 than the promised %v", b, distance)
	case b.Length() > length:
		return fmt.Errorf("%v is longer than the promised %v", b, length)
	}
	return nil
}
