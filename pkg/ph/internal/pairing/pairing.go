// Package pairing finds the matrix of an induced map from representatives
// alone, by evaluating the codomain's cocycles on the images of the domain's
// cycles. The engines share it; K is an engine's name for a cell.
//
// On one space, the cocycles evaluated on the cycles make a triangular matrix
// A that is seldom the identity. The matrix of f is A⁻¹X, where X holds the
// cocycles evaluated on the images. So the basis of a space is its cycles,
// whether it is a domain or a codomain, and the choice of cocycles drops out.
package pairing

import (
	"context"
	"fmt"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/ph/internal/sparse"
)

// A Term is a cell with its coefficient.
type Term[K any] struct {
	Cell  K
	Coeff field.Residue
}

// A Basis holds the representatives of one space in one degree.
type Basis[K any] struct {
	// Bars are ordered by birth and then by death. Equal bars must be
	// ordered so that no cocycle is nonzero on the cycle of an earlier bar;
	// the filtration order of their birth cells does that.
	Bars     ph.Barcode
	Cycles   [][]Term[K]
	Cocycles Cocycles[K]
}

// Morphism returns the map from domain to codomain.Bars.Shift(-shift) that
// sends bar j to the class of the cycle images[j], with canonical ties.
func Morphism[K any](ctx context.Context, k field.Prime, domain ph.Barcode, images [][]Term[K], codomain Basis[K], shift float64) (ph.Morphism[field.Residue], error) {
	var none ph.Morphism[field.Residue]
	bars := codomain.Bars.Shift(-shift)
	values := codomain.Cocycles(append(images[:len(images):len(images)], codomain.Cycles...))
	x, a := values[:len(images)], values[len(images):]

	var entries []ph.Entry[field.Residue]
	column := sparse.NewColumn(k, len(bars))
	for j, bar := range domain {
		if err := ctx.Err(); err != nil {
			return none, err
		}
		// Back-substitute among the bars that are alive when this one is born.
		add := func(terms []Term[int], c field.Residue, end int) {
			for _, t := range terms {
				if t.Coeff != 0 && t.Cell < end && bars[t.Cell].Death.Compare(bar.Birth) > 0 {
					column.Add(int32(t.Cell), k.Mul(c, t.Coeff))
				}
			}
		}
		add(x[j], 1, len(bars))
		for top, ok := column.Pop(); ok; top, ok = column.Pop() {
			i, v := int(top.Row), top.Value
			var diagonal field.Residue
			for _, t := range a[i] {
				if t.Cell == i {
					diagonal = k.Add(diagonal, t.Coeff)
				}
			}
			if diagonal == 0 {
				return none, fmt.Errorf("internal error: the cocycle of %v is zero on its own cycle", codomain.Bars[i])
			}
			v = k.Mul(v, k.Inv(diagonal))
			entries = append(entries, ph.Entry[field.Residue]{Row: i, Col: j, Value: v})
			add(a[i], k.Neg(v), i)
		}
	}
	f, err := ph.NewMorphism(k, domain, bars, entries)
	if err != nil {
		return none, err
	}
	return f.Canonical(), nil
}

// Until cuts bars off at end, in place.
func Until(bars ph.Barcode, end ph.Cut) ph.Barcode {
	for i := range bars {
		if end.Compare(bars[i].Death) < 0 {
			bars[i].Death = end
		}
	}
	return bars
}
