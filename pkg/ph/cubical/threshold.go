package cubical

import (
	"math"
	"slices"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/ph/internal/pairing"
)

// A threshold is applied to finished results. Every pixel must be looked at in any case,
// and so the bases and the matrices are exactly those of the run without it.

// limit returns the cut just after the last value that enters, on the scale of the bars.
func (o Options) limit() ph.Cut {
	if o.Threshold == nil {
		return ph.After(math.Inf(1))
	}
	return ph.After(o.sign() * *o.Threshold)
}

func unlimited(limit ph.Cut) bool { return math.IsInf(limit.Value(), 1) }

// bornBefore counts the bars, which are sorted by birth, that are born before limit.
func bornBefore(bars ph.Barcode, limit ph.Cut) int {
	n, _ := slices.BinarySearchFunc(bars, limit, func(b ph.Bar, c ph.Cut) int { return b.Birth.Compare(c) })
	return n
}

// censor returns h without the features that are born after limit, and with those alive there censored.
func censor(h ph.Homology[field.Residue], limit ph.Cut) ph.Homology[field.Residue] {
	if unlimited(limit) {
		return h
	}
	h.Features, h.Within = slices.Clone(h.Features), slices.Clone(h.Within)
	for degree, features := range h.Features {
		features = slices.Clone(features[:bornBefore(h.Degree(degree), limit)])
		for i := range features {
			if f := &features[i]; f.Bar.Death.Compare(limit) > 0 {
				f.Bar.Death, f.DeathCell = ph.Censored(), nil
			}
		}
		if h.Features[degree] = features; h.Within != nil {
			h.Within[degree] = h.Within[degree][:len(features)]
		}
	}
	return h
}

// censorMap cuts the domain of m at limit, and the codomain as much later as m shifts.
func censorMap(m ph.InducedMap[field.Residue], limit ph.Cut) (_ ph.InducedMap[field.Residue], err error) {
	if unlimited(limit) {
		return m, nil
	}
	m.Domain, m.Codomain = censor(m.Domain, limit), censor(m.Codomain, limit.Shift(m.Shift))
	for degree, f := range m.Morphisms {
		if m.Morphisms[degree], err = corner(f, m.Domain.Degree(degree), m.Codomain.Degree(degree).Shift(-m.Shift)); err != nil {
			return ph.InducedMap[field.Residue]{}, err
		}
	}
	return m, nil
}

// restrictedMorphisms is morphisms between the restrictions of a and b to the values
// up to the threshold, where a bar that is still alive ends.
func (a *analysis) restrictedMorphisms(b *analysis, shift float64) ([]ph.Morphism[field.Residue], error) {
	maps, err := a.morphisms(b, shift)
	limit := a.limit()
	restricted := func(bars ph.Barcode) ph.Barcode { return pairing.Until(bars[:bornBefore(bars, limit)], limit) }
	for degree := 0; degree < len(maps) && err == nil && !unlimited(limit); degree++ {
		maps[degree], err = corner(maps[degree], restricted(a.homology.Degree(degree)), restricted(b.homology.Degree(degree)).Shift(-shift))
	}
	return maps, err
}

// corner returns the morphism that the first columns and rows of f give between the given bars.
func corner(f ph.Morphism[field.Residue], domain, codomain ph.Barcode) (ph.Morphism[field.Residue], error) {
	entries := slices.DeleteFunc(f.Entries(), func(e ph.Entry[field.Residue]) bool { return e.Col >= len(domain) || e.Row >= len(codomain) })
	g, err := ph.NewMorphism(f.Field(), domain, codomain, entries)
	return g.Canonical(), err
}
