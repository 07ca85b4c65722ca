// Package tabletest has a sample of each kind of result that a table stores.
//
// The files in pkg/arrowio/testdata/v1 hold these values, so a sample never
// changes, and no engine computes it. Add another instead.
package tabletest

import (
	"math"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/chain"
	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/table"
)

// A Sample is a result, with the ways to its table and back.
type Sample struct {
	Name  string
	Value any
	Write func(any) (table.Table, error)
	Read  func(table.Table) (any, error)
}

func sample[T any](name string, value T, read func(table.Table) (T, error)) Sample {
	return Sample{name, value, table.From, func(t table.Table) (any, error) { return read(t) }}
}

func overQ[T any](read func(table.Reader[field.Rat]) (T, error)) func(table.Table) (T, error) {
	return func(t table.Table) (T, error) { return read(table.Over(field.Q, t)) }
}

// Samples returns all samples.
func Samples() []Sample {
	cycles := sample("cycles", loops(), table.Table.Homology)
	cycles.Write = func(h any) (table.Table, error) { return table.Cycles(h.(homology)) }
	return []Sample{
		sample("barcode", awkwardBars(), table.Table.Barcode),
		sample("barcodes", []ph.Barcode{bars("[0,1) [0,inf)"), nil, awkwardBars()}, table.Table.Barcodes),
		sample("homology", loops(), table.Table.Homology),
		sample("homology_image", peaks(), table.Table.Homology),
		cycles,
		sample("morphism", morphism(z3(), "1", "2", "2").Canonical(), table.Table.Morphism),
		sample("morphism_q", morphism(field.Q, "-1/3", "2", "123456789012345678901234567890/97"), overQ(table.Reader[field.Rat].Morphism)),
		sample("map", inducedMap(), table.Table.InducedMap),
		sample("matching", matching(), table.Table.Matching),
		sample("comparison", comparison(), table.Table.Match),
		sample("registration", registration(), table.Table.Registration),
		sample("tracking", tracking(), table.Table.Tracking),
		sample("zigzag", zigzag(), table.Table.Zigzag),
		sample("interleaving", interleaving(), overQ(table.Reader[field.Rat].Interleaving)),
		sample("complex", triangle(), table.Table.Complex),
		sample("complex_q", dyingCells(), overQ(table.Reader[field.Rat].Complex)),
		sample("tower", tower(), table.Table.Complex),
		sample("prevalence", prevalence(), table.Table.Prevalence),
		sample("extended", extended(), table.Table.Extended),
	}
}

type (
	homology = ph.Homology[field.Residue]
	feature  = ph.Feature[field.Residue]
	terms    = ph.Chain[field.Residue]
	entries  = []ph.Entry[field.Residue]
)

func z3() field.Prime { return ph.Must(field.Mod(3)) }

func bars(text string) ph.Barcode { return ph.Must(ph.ParseBarcode(text)) }

func censored(birth float64) ph.Bar { return ph.Bar{Birth: ph.Before(birth), Death: ph.Censored()} }

// awkwardBars has every kind of end, out of order.
func awkwardBars() ph.Barcode {
	return append(bars("[3,4) (1,2] [1,1] (0,5) [2,2) [3,4) (-inf,0] (-inf,inf) [1e-320,1e300)"),
		censored(0.5), censored(0.5).Dual(), ph.Span(0.3, 1e16).Shift(0.1).Shift(1e-40))
}

func term(coeff field.Residue, cell ...int) ph.Term[field.Residue] {
	return ph.Term[field.Residue]{Cell: cell, Coeff: coeff}
}

// loops is a thresholded homology of five labelled points that are not the first five rows.
func loops() homology {
	return homology{
		Field:  z3(),
		Labels: []string{"=1+1", "Zürich", `a, "b"`, "007", "</script>"},
		Rows:   []int{0, 7, 2, 3, 9},
		Features: [][]feature{{
			{Bar: ph.Span(0, 1), BirthCell: ph.Cell{1}, DeathCell: ph.Cell{0, 1}, Cycle: terms{term(2, 0), term(1, 1)}},
			{Bar: ph.Span(0, 1), BirthCell: ph.Cell{4}, DeathCell: ph.Cell{3, 4}, Cycle: terms{term(2, 3), term(1, 4)}},
			{Bar: censored(0), BirthCell: ph.Cell{0}, Cycle: terms{term(1, 0)}},
		}, {{
			Bar: ph.Span(1.25, 2.5), BirthCell: ph.Cell{0, 3}, DeathCell: ph.Cell{0, 2, 3},
			Cycle:   terms{term(1, 0, 1), term(1, 1, 2), term(1, 2, 3), term(2, 0, 3)},
			Cocycle: terms{term(2, 0, 3)},
		}}},
	}
}

// peaks is a homology of the superlevel sets of an image.
func peaks() homology {
	return homology{Field: field.Z2, Cells: ph.Cubes, Shape: []int{3, 4}, Negated: true, Features: [][]feature{{
		{Bar: ph.Span(-9, math.Inf(1)), BirthCell: ph.Cell{0, 0}, Cycle: terms{term(1, -1, -1)}},
		{Bar: ph.Span(-7, 0), BirthCell: ph.Cell{2, 3}, DeathCell: ph.Cell{1, 2}, Cycle: terms{term(1, -1, -1), term(1, 3, 5)}},
	}}}
}

// morphism has a bar with no entry on each side, and ends that are exact sums.
func morphism[E any](k field.Field[E], x, y, z string) ph.Morphism[E] {
	return ph.Must(ph.NewMorphism(k, bars("[2,5) [9,9] (1,4]"), append(bars("[0,4) [7,8) [1,3]").Shift(-0.1), censored(8)), []ph.Entry[E]{
		{Row: 0, Col: 0, Value: ph.Must(k.Parse(x))},
		{Row: 2, Col: 0, Value: ph.Must(k.Parse(y))},
		{Row: 0, Col: 2, Value: ph.Must(k.Parse(z))},
	}))
}

// others is a second data set, without labels.
func others() homology {
	return homology{Field: z3(), Features: [][]feature{{
		{Bar: ph.Span(0, 1.05), BirthCell: ph.Cell{1}, DeathCell: ph.Cell{0, 1}},
		{Bar: ph.Span(0, 1.05), BirthCell: ph.Cell{2}, DeathCell: ph.Cell{1, 2}},
		{Bar: censored(0), BirthCell: ph.Cell{0}},
	}, {
		{Bar: ph.Span(1.2, 2.45), BirthCell: ph.Cell{0, 2}, DeathCell: ph.Cell{0, 1, 2}},
		{Bar: ph.Span(2, 2.125), BirthCell: ph.Cell{1, 3}, DeathCell: ph.Cell{1, 2, 3}},
	}}}
}

func inducedMap() ph.InducedMap[field.Residue] {
	m := ph.InducedMap[field.Residue]{Domain: loops(), Codomain: others(), Shift: 0.1}
	for dim, x := range []entries{
		{{Row: 0, Col: 0, Value: 1}, {Row: 1, Col: 0, Value: 2}, {Row: 2, Col: 2, Value: 1}},
		{{Row: 0, Col: 0, Value: 2}},
	} {
		f := ph.Must(ph.NewMorphism(z3(), m.Domain.Degree(dim), m.Codomain.Degree(dim).Shift(-m.Shift), x))
		m.Morphisms = append(m.Morphisms, f.Canonical())
	}
	return m
}

func matching() ph.Matching {
	return ph.Matching{
		A: append(bars("[0,4) [2,2.1) (1,3]"), censored(1)), B: append(bars("[1.05,3) [0.05,4.05] [7,7]"), censored(1)),
		Pairs: []ph.Pair{{A: 0, B: 1}, {A: 2, B: 0}, {A: 3, B: 3}}, Epsilon: 0.1,
	}
}

// comparison is under the threshold 3.
func comparison() ph.Match[field.Residue] {
	c := ph.Match[field.Residue]{A: loops(), B: others(), Epsilon: 0.1}
	for dim, pairs := range [][]ph.Pair{{{A: 0, B: 1}, {A: 1, B: 0}, {A: 2, B: 2}}, {{A: 0, B: 0}}} {
		m := ph.Matching{A: c.A.Degree(dim), B: c.B.Degree(dim), Pairs: pairs, Epsilon: c.Epsilon}
		if dim == 0 {
			m.A[2].Death, m.B[2].Death = ph.After(3), ph.After(3)
		}
		v := ph.Must(ph.Interleave(z3(), m))
		v.Forward, v.Backward = v.Forward.Canonical(), v.Backward.Canonical()
		c.Interleavings = append(c.Interleavings, v)
	}
	return c
}

func interleaving() ph.Interleaving[field.Rat] {
	v, x := ph.Must(ph.Interleave(field.Q, matching())), ph.Must(field.Q.Parse("-2/3"))
	v.Forward, v.Backward = v.Forward.Times(x), v.Backward.Times(field.Q.Inv(x)).Canonical()
	return v
}

func triangle() chain.Complex[field.Residue] {
	return ph.Must(chain.Simplicial(z3(), []chain.Simplex{
		{Vertices: []int{5}}, {Vertices: []int{0}}, {Vertices: []int{2}, Birth: 0.1},
		{Vertices: []int{2, 5}, Birth: 2}, {Vertices: []int{0, 2}, Birth: 1}, {Vertices: []int{0, 5}, Birth: 1},
		{Vertices: []int{0, 2, 5}, Birth: 3},
	}))
}

func dyingCells() chain.Complex[field.Rat] {
	b, half := bars("[0,inf) (0,5] [1,6)"), ph.Must(field.Q.Parse("1/2"))
	return ph.Must(chain.NewComplex(field.Q, [][]chain.Generator[field.Rat]{
		{{Bar: b[0]}, {Bar: b[1]}},
		{{Bar: b[2], Boundary: []chain.Face[field.Rat]{{Index: 1, Coeff: half}}}},
	}))
}

func tower() chain.Complex[field.Residue] {
	return ph.Must(chain.Tower(field.Z2, []chain.Stage{
		{Time: -1},
		{Time: 0, Simplices: [][]int{{1, 0}, {1, 2}, {2, 3}}},
		{Time: 1.5, Simplices: [][]int{{0, 1}, {1, 2}, {0, 2}}, VertexMap: []int{0, 1, 2, 0}},
	}))
}

// registration has a pair, a split, bars without partners, and a side on another scale.
func registration() ph.Registration[field.Residue] {
	r := ph.Registration[field.Residue]{A: loops(), B: others(), Common: others(), UnitA: 0.5, UnitB: 1, Rule: ph.ByPivots}
	scaled := []ph.Barcode{append(bars("[0,2) [0,2)"), censored(0)), {ph.Span(2.375, 5)}}
	for dim, x := range []entries{{{Row: 0, Col: 0, Value: 2}, {Row: 1, Col: 0, Value: 1}, {Row: 2, Col: 2, Value: 1}}, {{Row: 0, Col: 0, Value: 1}}} {
		common := r.Common.Degree(dim)
		var identity entries
		for i := range common {
			identity = append(identity, ph.Entry[field.Residue]{Row: i, Col: i, Value: 1})
		}
		r.FromA = append(r.FromA, ph.Must(ph.NewMorphism(z3(), scaled[dim], common, x)).Canonical())
		r.FromB = append(r.FromB, ph.Must(ph.NewMorphism(z3(), common, common, identity)).Canonical())
	}
	split := func(partner int) ph.Fate {
		return ph.Fate{Kind: ph.Splits, Partner: partner, A: []int{0}, B: []int{0, 1}}
	}
	r.Pairs = [][]ph.Partners{{{A: 0, B: 0, Common: 0, Affinity: 0.25}, {A: 2, B: 2, Common: 2, Affinity: 1}}, {{Affinity: 0.125}}}
	r.FatesA = [][]ph.Fate{{split(0), {Kind: ph.Vanishes, Partner: -1}, {Partner: 2}}, {{Kind: ph.Shrinks}}}
	r.FatesB = [][]ph.Fate{{split(0), split(-1), {Partner: 2}}, {{Kind: ph.Shrinks}, {Kind: ph.IsNew, Partner: -1}}}
	return r
}

func prevalence() ph.Prevalence[field.Residue] {
	return ph.Prevalence[field.Residue]{Homology: loops(), Scores: [][]float64{{0, 0.625, 1}, {0.1}}, Resampling: ph.Resampling{Resamples: 8, Seed: -7}}
}

// extended has every kind of pair, and one with equal ends.
func extended() ph.Extended {
	pair := func(kind ph.ExtendedKind, birth, death int) ph.ExtendedPair {
		values := []float64{-1, 0.1, 4, 4}
		return ph.ExtendedPair{Kind: kind, Birth: values[birth], Death: values[death], BirthVertex: birth, DeathVertex: death}
	}
	return ph.Extended{Labels: loops().Labels[:4], Rows: loops().Rows[:4], Pairs: [][]ph.ExtendedPair{
		{pair(ph.Ordinary, 1, 2), pair(ph.ExtendedPlus, 0, 2), pair(ph.ExtendedMinus, 3, 3)},
		{pair(ph.Relative, 2, 1), pair(ph.ExtendedMinus, 2, 0)},
	}}
}

// tracking has a bridged gap, and a trail that splits off another and merges into it again.
func tracking() ph.Tracking {
	return ph.Tracking{Frames: 4, Cells: ph.Cubes, Shape: []int{3, 4}, Negated: true, Trails: []ph.Track{
		{From: -1, Into: -1, Sightings: []ph.Sighting{
			{Bar: ph.Span(-9, math.Inf(1)), BirthCell: ph.Cell{0, 0}},
			{Frame: 2, Bar: ph.Span(-8, math.Inf(1)), BirthCell: ph.Cell{0, 1}, Affinity: 0.75},
		}},
		{Sightings: []ph.Sighting{{Frame: 2, Index: 1, Bar: ph.Span(-7, 0), BirthCell: ph.Cell{2, 3}, DeathCell: ph.Cell{1, 2}}}},
	}}
}

// zigzag has every kind of end, and a degree and a frame without bars.
func zigzag() ph.Zigzag {
	return ph.Zigzag{Frames: 5, MaxDim: 2, Scale: -0.1, Runs: []ph.Run{
		{Last: 3, Late: true}, {First: 1, Last: 2, Early: true}, {First: 1, Last: 2}, {Dim: 2, First: 2, Last: 2, Early: true, Late: true},
	}}
}
