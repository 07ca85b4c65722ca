package distance

import (
	"context"
	"math"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/field"
)

// A Witness is an interleaving distance, with an interleaving that shows it.
type Witness[E any] struct {
	Result
	// Interleaving is at Matching.Epsilon: the distance if that is attained,
	// and otherwise as little above it as a float64 can be. If the distance is
	// +Inf there is no interleaving, and this is the zero value.
	Interleaving ph.Interleaving[E]
}

// Interleaving returns the interleaving distance between the modules over k
// whose barcodes are a and b. By the isometry theorem it is their bottleneck
// distance, and an ε-interleaving exists exactly if an ε-matching does (Moy,
// section 5).
func Interleaving[E any](ctx context.Context, k field.Field[E], a, b ph.Barcode) (Witness[E], error) {
	r, err := Bottleneck(ctx, a, b)
	if err != nil || math.IsInf(r.Distance, 1) {
		return Witness[E]{Result: r}, err
	}
	v, err := ph.Interleave(k, r.Matching)
	if err != nil {
		return Witness[E]{}, err
	}
	return Witness[E]{r, v}, nil
}

// String gives the distance, and says if it is not attained.
func (w Witness[E]) String() string { return w.describe("interleaving distance") }
