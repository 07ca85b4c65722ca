package rips

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/ph/internal/body"
	"github.com/barmap/barmap/pkg/ph/internal/exact"
	"github.com/barmap/barmap/pkg/ph/internal/nearby"
	"github.com/barmap/barmap/pkg/ph/internal/pairing"
	"github.com/barmap/barmap/pkg/ph/internal/sparse"
	"github.com/barmap/barmap/pkg/ph/metric"
)

// Map returns the map on homology that is induced by sending point i of a to
// point to[i] of b. Points may merge.
//
// Its shift is the most by which a distance grows, rounded up, and 0 if none
// does. Under a threshold T only the distances of a up to T count, and b is
// followed up to T plus the shift.
func Map(ctx context.Context, a, b metric.Space, to []int, opts Options) (ph.InducedMap[field.Residue], error) {
	var none ph.InducedMap[field.Residue]
	j, err := newJobForTwo(ctx, a, b, opts)
	if err != nil {
		return none, err
	}
	if err := checkVertexMap(to, "A", a, "B", b); err != nil {
		return none, err
	}
	domain, err := j.analyse(a, j.side(j.threshold))
	if err != nil {
		return none, err
	}
	shift, err := j.stretch(side{"A", a}, side{"B", b}, fibres(to, nil))
	if err != nil {
		return none, err
	}
	// T+shift, rounded down: no distance lies between that and the exact sum.
	reach := j.threshold
	if !math.IsInf(reach, 1) {
		reach = min(-exact.SumUp(-j.threshold, -shift), math.MaxFloat64)
	}
	want := j.side(reach)
	want.codomain = true
	codomain, err := j.analyse(b, want)
	if err != nil {
		return none, err
	}
	m := ph.InducedMap[field.Residue]{Domain: domain.shown(), Codomain: codomain.shown(), Shift: shift}
	for d := range j.MaxDim + 1 {
		f, err := j.induced(d, domain, codomain, to, shift, ph.After(math.Inf(1)))
		if err != nil {
			return none, err
		}
		m.Morphisms = append(m.Morphisms, f)
	}
	var how body.Meeting
	if inPlace, err := j.goesToNearest(a, b, to); err != nil {
		return none, err
	} else if !inPlace {
		how.ByRows, how.Common = true, &metric.Common{Space: b, To: [2][]int{to, sparse.Range(b.Len())}, Units: [2]float64{1, 1}}
	}
	return ph.FatesOn(ctx, m, body.Clouds(j.work(), [2]*body.Cloud{domain.cloud, codomain.cloud}, how))
}

// goesToNearest reports whether two sets of points are in one space, and each of a is sent to one of b that is nearest to it.
// Then features are compared where they are, and otherwise by the points that they have.
func (j *job) goesToNearest(a, b metric.Space, to []int) (bool, error) {
	p, q, ok := comparablePoints(a, b)
	if !ok || b.Len() == 0 {
		return false, nil
	}
	nearest, err := nearby.Nearest(j.Ctx, p, q, j.Threads)
	for i := 0; err == nil && i < len(to); i++ {
		if q.Metric.Distance(p.At(i), q.At(to[i])) > q.Metric.Distance(p.At(i), q.At(nearest[i])) {
			return false, nil
		}
	}
	return true, err
}

// Inclusion returns the map that sends each point of a to the same point in b,
// as [BySubset] finds it.
func Inclusion(ctx context.Context, a, b metric.Space, opts Options) (ph.InducedMap[field.Residue], error) {
	to, err := locate(a, b)
	if err != nil {
		return ph.InducedMap[field.Residue]{}, err
	}
	return Map(ctx, a, b, to, opts)
}

// Match returns the interleaving of a and b that a correspondence induces. Its
// matching comes from the pivots of the maps, even if another bar is closer. A
// pivot pairs bars, and where features nest it need not pair places.
//
// ε is the correspondence's distortion, rounded up: the most by which a
// distance between two points differs from that between partners of theirs.
// Under a threshold, only pairs of which one distance is within it count.
func Match(ctx context.Context, a, b metric.Space, c Correspondence, opts Options) (ph.Match[field.Residue], error) {
	var none ph.Match[field.Residue]
	j, err := newJobForTwo(ctx, a, b, opts)
	if err != nil {
		return none, err
	}
	sides, to := [2]side{{"A", a}, {"B", b}}, [2][]int{c.Forward, c.Backward}
	for i, s := range sides {
		if err := checkVertexMap(to[i], s.name, s, sides[1-i].name, sides[1-i]); err != nil {
			return none, err
		}
	}
	var analyses [2]*analysis
	for i, s := range sides {
		if analyses[i], err = j.analyse(s.Space, request{threshold: j.threshold, cycles: true, forMap: true, tight: j.Tight, codomain: true}); err != nil {
			return none, err
		}
	}
	result := ph.Match[field.Residue]{A: analyses[0].shown(), B: analyses[1].shown()}
	for i, s := range sides {
		stretch, err := j.stretch(s, sides[1-i], fibres(to[i], to[1-i]))
		if err != nil {
			return none, err
		}
		result.Epsilon = max(result.Epsilon, stretch)
	}
	for d := range j.MaxDim + 1 {
		var f [2]ph.Morphism[field.Residue]
		for i := range f {
			if f[i], err = j.induced(d, analyses[i], analyses[1-i], to[i], result.Epsilon, ph.After(j.threshold)); err != nil {
				return none, err
			}
		}
		result.Interleavings = append(result.Interleavings, ph.Interleaving[field.Residue]{Epsilon: result.Epsilon, Forward: f[0], Backward: f[1]})
	}
	return result, nil
}

func newJobForTwo(ctx context.Context, a, b metric.Space, opts Options) (*job, error) {
	if opts.Ratio > 1 {
		return nil, errors.New("a map needs all of its bars, so it takes no ratio; filter the result instead")
	}
	if err := checkBoth(a, b); err != nil {
		return nil, err
	}
	return newJob(ctx, opts)
}

// induced returns the morphism in degree d, between the barcodes cut off at end.
func (j *job) induced(d int, domain, codomain *analysis, to []int, shift float64, end ph.Cut) (ph.Morphism[field.Residue], error) {
	basis := pairing.Basis[ph.Cell]{Bars: pairing.Until(codomain.Degree(d), end), Cycles: cyclesOf(codomain.Features[d], nil), Cocycles: codomain.degrees[d].cocycles}
	if basis.Cocycles == nil {
		basis.Cocycles = func(cycles [][]pairing.Term[ph.Cell]) [][]pairing.Term[int] {
			return make([][]pairing.Term[int], len(cycles))
		}
	}
	return pairing.Morphism(j.Ctx, j.K, pairing.Until(domain.Degree(d), end), cyclesOf(domain.Features[d], to), basis, shift)
}

// cyclesOf returns the cycles of some features, moved by a vertex map unless that is nil.
func cyclesOf(features []feature, to []int) [][]pairing.Term[ph.Cell] {
	cycles := make([][]pairing.Term[ph.Cell], len(features))
	for i, f := range features {
		cycles[i] = make([]pairing.Term[ph.Cell], len(f.Cycle))
		for k, t := range f.Cycle {
			if to != nil {
				t.Cell = slices.Clone(t.Cell)
				for at, p := range t.Cell {
					t.Cell[at] = to[p]
				}
			}
			cycles[i][k] = pairing.Term[ph.Cell]{Cell: t.Cell, Coeff: t.Coeff}
		}
	}
	return cycles
}

func checkBoth(a, b metric.Space) error {
	if err := metric.Check(a); err != nil {
		return fmt.Errorf("in A: %w", err)
	}
	if err := metric.Check(b); err != nil {
		return fmt.Errorf("in B: %w", err)
	}
	return nil
}

func checkVertexMap(to []int, fromName string, from metric.Space, intoName string, into metric.Space) error {
	if len(to) != from.Len() {
		return fmt.Errorf("the map has %d entries, but %s has %d points; give one point of %s for each", len(to), fromName, from.Len(), intoName)
	}
	for i, p := range to {
		if p < 0 || p >= into.Len() {
			return fmt.Errorf("the map sends point %d of %s to %d, but %s has %d points, which count from 0", i, fromName, p, intoName, into.Len())
		}
	}
	return nil
}
