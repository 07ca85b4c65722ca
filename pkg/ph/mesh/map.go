package mesh

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/ph/internal/body"
	"github.com/barmap/barmap/pkg/ph/internal/exact"
	"github.com/barmap/barmap/pkg/ph/internal/pairing"
)

type inducedMap = ph.InducedMap[field.Residue]

// Map returns the map that sends each vertex of a to the same vertex of b, which
// must have all the simplices of a. Its shift is the most by which a vertex enters
// later in b than in a, rounded up, or 0 if none does. Under a threshold, b is
// followed that much further than a.
func Map(ctx context.Context, a, b Function, opts Options) (ph.InducedMap[field.Residue], error) {
	j, err := newJob(ctx, opts, a, b)
	if err != nil {
		return inducedMap{}, err
	}
	shift, err := j.delay(a, b, "A", "B")
	if err != nil {
		return inducedMap{}, err
	}
	reach := j.threshold
	if !math.IsInf(reach, 0) {
		reach = min(-exact.SumUp(-reach, -shift), math.MaxFloat64) // rounded down
	}
	from, err := j.newSide(a, j.threshold, j.Cycles, j.Bodies)
	if err != nil {
		return inducedMap{}, err
	}
	to, err := j.newSide(b, reach, j.Cycles, j.Bodies)
	if err != nil {
		return inducedMap{}, err
	}
	m, err := from.mapInto(to, shift, ph.After(never))
	if err != nil {
		return inducedMap{}, err
	}
	return ph.FatesOn(ctx, m, body.Surfaces(j.work(), [2]*body.Surface{from.surface(a), to.surface(b)}))
}

// Match interleaves two functions on one complex at their largest difference,
// rounded up. The matching of the result comes from the pivots of the maps, and
// moves no bar by more than that. Partners need not be in the same place;
// [Compare] finds those.
func Match(ctx context.Context, a, b Function, opts Options) (c ph.Match[field.Residue], _ error) {
	j, err := newJob(ctx, opts, a, b)
	if err != nil {
		return c, err
	}
	functions, names := [2]Function{a, b}, [2]string{"A", "B"}
	var sides [2]side
	var epsilon float64
	for s, f := range functions {
		delay, err := j.delay(f, functions[1-s], names[s], names[1-s])
		if err != nil {
			return c, err
		}
		epsilon = max(epsilon, delay)
		if sides[s], err = j.newSide(f, j.threshold, j.Cycles, j.Bodies); err != nil {
			return c, err
		}
	}
	var maps [2]inducedMap
	for s := range maps {
		if maps[s], err = sides[s].mapInto(sides[1-s], epsilon, ph.After(j.threshold)); err != nil {
			return c, err
		}
	}
	c = ph.Match[field.Residue]{A: sides[0].homology, B: sides[1].homology, Epsilon: epsilon}
	for d, forward := range maps[0].Morphisms {
		c.Interleavings = append(c.Interleavings, ph.Interleaving[field.Residue]{Epsilon: epsilon, Forward: forward, Backward: maps[1].Morphisms[d]})
	}
	return c, nil
}

// Compare says which feature of a is which of b, for two functions on the same
// vertices. Both are mapped into the function that has the simplices of either,
// and in which each vertex enters as soon as it does in either.
func Compare(ctx context.Context, a, b Function, opts Options) (r ph.Registration[field.Residue], _ error) {
	j, err := newJob(ctx, opts, a, b)
	if err != nil {
		return r, err
	}
	common := Function{Names: a.Names, Values: slices.Clone(a.Values), Simplices: a.Simplices}
	for v, x := range b.Values {
		if j.oriented(x) < j.oriented(common.Values[v]) {
			common.Values[v] = x
		}
	}
	if !sameSimplices(a, b) {
		common.Simplices = slices.Concat(a.Simplices, b.Simplices)
	}
	z, err := j.newSide(common, j.threshold, false, false)
	if err != nil {
		return r, err
	}
	var maps [2]inducedMap
	var surfaces [2]*body.Surface
	for s, f := range []Function{a, b} {
		from, err := j.newSide(f, j.threshold, j.Cycles, j.Bodies)
		if err != nil {
			return r, err
		}
		if maps[s], err = from.mapInto(z, 0, ph.After(never)); err != nil {
			return r, err
		}
		surfaces[s] = from.surface(f)
	}
	return ph.RegisterOn(ctx, maps[0], maps[1], body.Surfaces(j.work(), surfaces))
}

func sameSimplices(a, b Function) bool {
	return slices.EqualFunc(a.Simplices, b.Simplices, slices.Equal)
}

// delay returns the least δ ≥ 0 such that every simplex of a enters in b at most δ later.
func (j *job) delay(a, b Function, nameA, nameB string) (delta float64, err error) {
	for v := range a.Values {
		if x, y := j.oriented(a.Values[v]), j.oriented(b.Values[v]); y-x >= delta {
			delta = max(delta, exact.SumUp(y, -x))
		}
	}
	if math.IsInf(delta, 1) {
		return 0, fmt.Errorf("the difference between %s and %s overflows; scale their values down", nameA, nameB)
	}
	missing, err := j.missingSimplex(a, b)
	if missing != nil {
		names := make([]string, len(missing))
		for i, v := range missing {
			names[i] = a.Label(int(v))
		}
		err = fmt.Errorf("%s joins the vertices %q and %s does not, so that simplex has nowhere to go; compare the two instead, which takes the simplices of both", nameA, names, nameB)
	}
	return delta, err
}

// missingSimplex returns a simplex of a that bears on the degrees asked for and is not in b, or nil.
func (j *job) missingSimplex(a, b Function) (missing []int32, _ error) {
	if sameSimplices(a, b) {
		return nil, nil
	}
	numbers := make([]int32, len(a.Values))
	for v := range numbers {
		numbers[v] = int32(v)
	}
	for size, more := 2, true; more && missing == nil && size <= j.MaxDim+2; size++ {
		has, err := j.newLayer(b.Simplices, numbers, len(numbers), size)
		if err != nil {
			return nil, err
		}
		needs, err := j.newLayer(a.Simplices, numbers, len(numbers), size)
		if err != nil {
			return nil, err
		}
		for i := int32(0); missing == nil && int(i) < needs.Len(); i++ {
			if has.find(needs.at(i)) == none {
				missing = slices.Sorted(slices.Values(needs.at(i)))
			}
		}
		more = needs.Len() > 0
	}
	return missing, nil
}

// A side is the domain or the codomain of a map.
type side struct {
	*analysis
	homology homology
}

func (j *job) newSide(f Function, threshold float64, showCycles, showBodies bool) (s side, err error) {
	if s.analysis, err = j.analyse(f, threshold, true); err != nil {
		return s, err
	}
	s.homology, err = j.describe(s.analysis, showCycles)
	for d := range s.homology.Features {
		s.homology.Within = append(s.homology.Within, s.nesting(d))
	}
	if err == nil && showBodies {
		s.homology.Bodies, err = body.Describe(j.work(), s.surface(f))
	}
	return s, err
}

const bytesPerEntry = 64

// mapInto returns the map from s to another side, between their barcodes cut off at end.
func (s side) mapInto(to side, shift float64, end ph.Cut) (inducedMap, error) {
	m := inducedMap{Domain: s.homology, Codomain: to.homology, Shift: shift}
	for d := range s.MaxDim + 1 {
		domain, codomain := pairing.Until(s.homology.Degree(d), end), pairing.Until(to.homology.Degree(d), end).Shift(-shift)
		var entries []ph.Entry[field.Residue]
		if len(codomain) > 0 {
			inBars := to.inBars(d)
			for col, i := range s.bars(d) {
				before := len(entries)
				inBars(to.carry(s.analysis, d, s.cycle(d, i)), func(row int32, x field.Residue) {
					if codomain[row].Death.Compare(domain[col].Birth) > 0 {
						entries = append(entries, ph.Entry[field.Residue]{Row: int(row), Col: col, Value: x})
					}
				})
				if err := cmp.Or(s.take(bytesPerEntry*(len(entries)-before)), s.Ctx.Err()); err != nil {
					return inducedMap{}, err
				}
			}
		}
		f, err := ph.NewMorphism(s.K, domain, codomain, entries)
		if err != nil {
			return inducedMap{}, err
		}
		m.Morphisms = append(m.Morphisms, f.Canonical())
	}
	return m, nil
}

// inBars returns the function that writes a cycle of degree d in the cycles of the bars.
func (a *analysis) inBars(d int) func(cycle []term, visit func(bar int32, x field.Residue)) {
	barOf := a.barOf(d)
	if d > 0 {
		return func(cycle []term, visit func(int32, field.Residue)) {
			a.class(d, cycle, func(t term) {
				if bar := barOf[t.simplex]; bar != none {
					visit(bar, t.coeff)
				}
			})
		}
	}
	// A vertex is the sum of the cycles on its way up through the elders. The
	// ways of two vertices with opposite signs cancel from where they meet.
	first := a.firstComponents()
	return func(cycle []term, visit func(int32, field.Residue)) {
		ends := [2]term{{simplex: none}, {simplex: none}}
		for n, t := range cycle {
			ends[n] = term{a.dims[0].bars[first[t.simplex]], t.coeff}
		}
		for ends[0].simplex != ends[1].simplex {
			young := &ends[0]
			if ends[1].simplex > young.simplex {
				young = &ends[1]
			}
			visit(barOf[young.simplex], young.coeff)
			young.simplex = a.elder[young.simplex]
		}
	}
}
