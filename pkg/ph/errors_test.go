package ph_test

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/field"
)

func failure[T any](_ T, err error) error { return err }

func TestErrorsNameThePlace(t *testing.T) {
	type entries = []ph.Entry[field.Residue]
	type interleaving = ph.Interleaving[field.Residue]
	type matrices = []ph.Matrix[field.Residue]
	z2, z3, nan := field.Z2, ph.Must(field.Mod(3)), math.NaN()
	u, v := bars("[0,4) [1,3)"), bars("[0,2)")
	f, id, id3 := ph.Must(ph.FromRows(z2, u, v, [][]int{{1, 1}})), ph.Must(ph.Identity(z2, u)), ph.Must(ph.Identity(z3, u))
	late := ph.Must(ph.ShiftMap(z2, u, 1))
	one, none := ph.Must(ph.MatrixFromRows(z2, [][]int{{1}})), ph.Must(ph.MatrixFromRows(z2, [][]int{{0}}))
	line := ph.Must(ph.Decompose(z2, ph.Sequence(one)))
	names := ph.Must(ph.NewScale([]string{"b", "a"}, cmp.Compare))
	constant := func(int) float64 { return 1 }
	units := ph.Rule{Bar: func(int) ph.Bar { return ph.Span(0, 1) }, Length: constant}

	for want, err := range map[string]error{
		"entry (2,0) must be zero: [1,5) is born after [0,4), so there is no map from [0,4) to it": failure(
			ph.FromRows(z2, bars("[0,4)"), bars("[0,1) [0,2) [1,5)"), [][]int{{1}, {1}, {1}})),
		"[1,2) (rounded; the ends are further off by 1e-30 and 1e-30) is born after [1,2)": failure(
			ph.FromRows(z2, bars("[1,2)"), bars("[1,2)").Shift(1e-30), [][]int{{1}})),
		"entry (1,0) lies outside the 1×2 matrix":                   failure(ph.NewMorphism(z2, u, v, entries{{Row: 1, Value: 1}})),
		"entry (0,0) is given twice":                                failure(ph.NewMorphism(z2, u, v, entries{{Value: 1}, {Value: 1}})),
		"domain: bar 0: [2,1) dies before it is born":               failure(ph.NewMorphism(z2, ph.Barcode{ph.Span(2, 1)}, v, nil)),
		"codomain: bar 0: [NaN,1) has an end that is not a number":  failure(ph.NewMorphism(z2, u, ph.Barcode{ph.Span(nan, 1)}, nil)),
		"no field was given":                                        failure(ph.FromRows[field.Rat](nil, u, v, [][]int{{1, 1}})),
		"row 0 has 1 number, but the matrix has 2 columns":          failure(ph.FromRows(z2, u, v, [][]int{{1}})),
		"the matrix has 0 rows, but the codomain has 1 bar":         failure(ph.FromRows(z2, u, v, nil)),
		"a matrix cannot be -1×2":                                   failure(ph.NewMatrix(z2, -1, 2, nil)),
		"the domain of f has 2 bars, but the codomain of g has 1":   failure(f.Compose(f)),
		"bar 0 is [0,4) in the domain of f, but [-1,3) in the codo": failure(f.Compose(late)),
		"cannot compose f∘g: the fields differ: Z/2 and Z/3":        failure(f.Compose(id3)),
		"cannot add f+g: the fields differ: Z/2 and Z/3":            failure(id.Add(id3)),
		"cannot add f+g: the codomain of f has 1 bar":               failure(f.Add(id)),
		"cannot factor: the fields differ":                          failure(f.Kernel().Factor(id3)),
		"cannot multiply a 1×2 matrix by a 1×2 one":                 failure(f.Matrix().Mul(f.Matrix())),
		"column 0, [0,4), is sent outside the submodule":            failure(f.Kernel().Factor(id)),
		"row 0, [0,4), is not zero on the part divided out":         failure(id.Cokernel().Factor(id)),
		"coordinate 1 must be zero: [1,3) is not yet born at 0.5":   failure(f.Apply(0.5, []field.Residue{0, 1})),
		"the element has 0 coordinates":                             failure(f.Apply(0, nil)),
		"ε is -1; it must be finite and at least 0":                 failure(ph.ShiftMap(z2, u, -1)),
		"ε is NaN": failure(ph.Smoothing(z2, u, nan)),

		"entry (0,0) of Backward∘Forward, from [0,4) to [-2,2), is 0, but in the shift map it is 1": interleaving{1, late, late.Times(0)}.Check(),
		"bar 0 is [0,4) in the codomain of Forward, but [-1,3) in":                                  interleaving{1, id, id}.Check(),
		"not an interleaving at ε = 0: the fields differ":                                           interleaving{0, id, id3}.Check(),

		"cannot join the matchings: B of the first has 1 bar": failure(ph.Matching{B: v, Epsilon: 9}.Then(ph.Matching{})),
		"bar 0 of B, [0,2), is paired twice":                  ph.Matching{A: u, B: v, Pairs: []ph.Pair{{}, {A: 1}}, Epsilon: 9}.Check(),
		"a pair names bar 5 of A, which has 2 bars":           ph.Matching{A: u, B: v, Pairs: []ph.Pair{{A: 5}}, Epsilon: 9}.Check(),
		"bar 0 of A, [0,4), is paired with bar 0 of B, [0,2), but their deaths are not within ε = 1": failure(
			ph.Interleave(z2, ph.Matching{A: u, B: v, Pairs: []ph.Pair{{}}, Epsilon: 1})),

		"the map from stage 1: the matrix is 1×2, but must be 1×1":           failure(ph.Decompose(z2, ph.Sequence(one, f.Matrix()))),
		"the map from stage 0: the fields differ":                            failure(ph.Decompose(z3, ph.Sequence(one))),
		"the square from stage 0 to stage 1 does not commute in entry (0,0)": failure(ph.MorphismOf(z2, line, line, matrices{one, none})),
		"codomain: its bases do not fit":                                     failure(ph.MorphismOf(z2, line, ph.Decomposition[field.Residue]{Module: line.Module}, nil)),

		`bar 1: "[2,x)" is not a bar: "x" is not a number`:          failure(ph.ParseBarcode("[0,1) [2,x)")),
		`"(1,1)" is not a bar: it dies before it is born`:           failure(ph.ParseBar("(1,1)")),
		"c is not on the scale":                                     failure(names.Span("a", "c")),
		"[b,a) dies before it is born":                              failure(names.Span("b", "a")),
		"a is listed twice":                                         failure(ph.ListedScale("a", "b", "a")),
		"its rule needs a Distance":                                 failure(units.Window(ph.Span(0, 1))),
		"bar 0 of the rule: [0,1) comes nearer to 0 than the promi": failure(ph.Rule{Bar: units.Bar, Distance: constant}.Window(ph.Span(0, 1))),
		"the rule still promises no end":                            failure(units.Smooth(0.5)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error: %v\nwant one with: %s", err, want)
		}
	}
}

func TestZeroValuesAreEmpty(t *testing.T) {
	var f ph.Morphism[field.Rat]
	var v ph.Interleaving[field.Rat]
	same(t, "f∘f+f", ph.Must(compose(f, f.Dual()).Add(f.Times(field.Q.One()))), f)
	same(t, "the factor", ph.Must(f.Cokernel().Factor(ph.Must(f.Kernel().Factor(f)))), ph.Must(f.Coimage().Representatives()))
	toNothing := ph.Must(ph.NewMorphism(field.Q, bars("[0,1)"), nil, nil))
	if kernel := compose(f, toNothing).Kernel(); kernel.String() != "{[0,1)}" || !ph.Must(f.Image().Factor(toNothing)).IsZero() {
		t.Errorf("after the zero value, the kernel is %v", kernel)
	}
	if v.Check() != nil || v.Matching().Check() != nil || v.InducedMatching().Check() != nil || len(f.ReduceRows().After(1).Entries()) > 0 {
		t.Error("the zero interleaving is not one between empty barcodes")
	}
	for _, zero := range []any{f, v, f.Hom(), f.Matrix(), f.Image(), f.ReduceColumns(), ph.Matching{}, ph.Module[field.Rat]{}, ph.Scale[int]{}} {
		if text := fmt.Sprint(zero); text == "" || strings.Contains(text, "PANIC") {
			t.Errorf("the zero %T prints as %q", zero, text)
		}
	}
}

func TestMorphismsKeepTheirOwnBars(t *testing.T) {
	u := bars("[0,4) [1,3)")
	f := ph.Must(ph.FromRows(field.Z2, u, bars("[0,2)"), [][]int{{3, 2}}))
	kernel := f.Kernel()
	u[0], kernel.Barcode[0] = ph.Bar{}, ph.Bar{}
	if f.Domain()[0].Empty() || kernel.Inclusion.Domain()[0].Empty() {
		t.Error("changing a caller's barcode changed a morphism")
	}
	if g := ph.Must(ph.NewMorphism(field.Z2, f.Domain(), f.Codomain(), []ph.Entry[field.Residue]{{Value: 7}, {Col: 1, Value: 4}})); g.At(0, 0) != 1 || !g.Equal(f) {
		t.Errorf("residues above the modulus are not reduced:\n%v", g)
	}
}
