package body

import (
	"github.com/barmap/barmap/internal/partner"
	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/ph/metric"
)

type registration = ph.Registration[field.Residue]

// AlignImages pairs the features of two images after a motion of some kind. shown are their homologies as the result has them.
func AlignImages(w Work, sides [2]*Image, shown [2]homology, kind ph.Alignment) (registration, error) {
	m, err := estimate(w, kind, sides[0], sides[1])
	if err != nil {
		return registration{}, err
	}
	return registerMoved(w, shown[0], shown[1], images(w, sides, m), m.Result())
}

// AlignClouds pairs the features of two clouds in one space after a motion of some kind.
func AlignClouds(w Work, sides [2]*Cloud, kind ph.Alignment) (registration, error) {
	m, err := estimate(w, kind, sides[0], sides[1])
	if err != nil {
		return registration{}, err
	}
	return registerMoved(w, sides[0].Homology, sides[1].Homology, clouds(w, sides, Meeting{}, m), m.Result())
}

// Carry pairs the features of two clouds of the same points, which have moved as they will.
func Carry(w Work, sides [2]*Cloud, same metric.Common) (registration, error) {
	return registerMoved(w, sides[0].Homology, sides[1].Homology, Clouds(w, sides, Meeting{Common: &same, Carried: true}), ph.Motion{})
}

// registerMoved pairs the features of two data sets that have moved. Their union would say nothing
// of them, so the common space has no bars.
func registerMoved(w Work, a, b homology, ground partner.Ground, m ph.Motion) (registration, error) {
	common := homology{Field: a.Field, Features: make([][]feature, len(a.Features)), Cells: a.Cells, Shape: a.Shape, Negated: a.Negated}
	maps := [2]ph.InducedMap[field.Residue]{{Domain: a, Codomain: common}, {Domain: b, Codomain: common}}
	for s, from := range maps {
		for degree := range from.Domain.Features {
			f, err := ph.NewMorphism(a.Field, from.Domain.Degree(degree), nil, nil)
			if err != nil {
				return registration{}, err
			}
			maps[s].Morphisms = append(maps[s].Morphisms, f.Canonical())
		}
	}
	r, err := ph.RegisterOn(w.Ctx, maps[0], maps[1], ground)
	r.Motion = m
	return r, err
}
