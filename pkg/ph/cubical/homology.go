package cubical

import (
	"context"
	"slices"
	"unsafe"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/field"
)

// Homology returns the persistent homology of an image in degrees 0 to opts.MaxDim.
// Every feature has the coordinates of its birth and death pixel. A feature that only
// masked pixels would end never dies, and has no death pixel.
func Homology(ctx context.Context, img Image, opts Options) (ph.Homology[field.Residue], error) {
	if err := img.Check(); err != nil {
		return ph.Homology[field.Residue]{}, err
	}
	j, err := newJob(ctx, opts, img.Shape)
	if err != nil {
		return ph.Homology[field.Residue]{}, err
	}
	a, err := analyse(j, img, false)
	if err != nil {
		return ph.Homology[field.Residue]{}, err
	}
	return a.homology, nil
}

// An analysis is the homology of an image, with what a map to or from it needs.
type analysis struct {
	*morse
	pairs    [maxAxes][]pair // by degree, in the order of the features
	homology ph.Homology[field.Residue]

	// The representatives in degree 1 of a volume, as chains of the grid.
	loopCycles, loopCocycles [][]term
}

// analyse computes the homology of a checked image.
func analyse(j *job, img Image, forMaps bool) (*analysis, error) {
	m, err := newMorse(j, img)
	if err != nil {
		return nil, err
	}
	m.wantLoops = j.Cycles || forMaps
	if err := m.pairCells(); err != nil {
		return nil, err
	}
	a := &analysis{morse: m, homology: ph.Homology[field.Residue]{
		Field:    j.k,
		Features: make([][]ph.Feature[field.Residue], j.MaxDim+1),
		Cells:    ph.Cubes,
		Shape:    slices.Clone(img.Shape),
		Negated:  j.Superlevel,
	}}
	degrees := min(j.MaxDim+1, m.axes)
	err = j.each("", degrees, func(degree int) error {
		a.pairs[degree] = m.positivePairs(degree)
		return j.reserve(8 * cap(a.pairs[degree]))
	})
	if err != nil {
		return nil, err
	}
	for degree := range degrees {
		if err := a.describe(degree); err != nil {
			return nil, err
		}
		if err := a.represent(degree, forMaps); err != nil {
			return nil, err
		}
	}
	return a, nil
}

// describe makes the features of a degree, with their bars and pixels.
func (a *analysis) describe(degree int) error {
	pairs, d := a.pairs[degree], a.axes
	if len(pairs) == 0 {
		return nil
	}
	if err := a.reserve(len(pairs) * (int(unsafe.Sizeof(ph.Feature[field.Residue]{})) + 16*d)); err != nil {
		return err
	}
	coordinates, features := large[int](2*d*len(pairs)), large[ph.Feature[field.Residue]](len(pairs))
	a.homology.Features[degree] = features
	return a.chunks("listing bars", len(pairs), chunk, stateless(func(lo, hi int) error {
		var deaths [batch]keyedCell
		for ; lo < hi; lo += batch {
			part := pairs[lo:min(lo+batch, hi)]
			for i, p := range part {
				deaths[i] = a.killer(degree, p.death)
			}
			for i, p := range part {
				f, at := &features[lo+i], coordinates[2*d*(lo+i):]
				birth, death := a.cells[degree][p.birth-1], deaths[i]
				f.Bar, f.BirthCell = ph.Span(valueOf(birth.key), valueOf(death.key)), at[:d:d]
				a.pixel(birth.owner, f.BirthCell)
				if death.key != maskedKey {
					f.DeathCell = at[d : 2*d : 2*d]
					a.pixel(death.owner, f.DeathCell)
				}
			}
		}
		return nil
	}))
}
