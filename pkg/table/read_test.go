package table_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/table"
)

func errorOf[T any](_ T, err error) error { return err }

func TestBareTablesRead(t *testing.T) {
	for want, tab := range map[string]table.Table{
		"[{[2,3), [0,inf)}]":      lines("Birth,DEATH,note", "2,3,x", "0,inf,y"),
		"[{}, {[2,3)}]":           lines("birth,death,homology_dimension", "2,3,1.0"),
		"[{[0,inf*), (1,2]}]":     lines("birth,death,censored,birth_closed,death_closed", "0,inf,True,,", "1,2,0,false,1"),
		"[{[0,1), [4,5), [2,3)}]": lines("birth,death,bar", "2,3,", "4,5,9", "0,1,7"),
		"[{[0,9)}]":               lines("birth,death,censored", "0,9,true"), // a user has replaced infinity
		"[{}]":                    lines("birth,death"),
	} {
		if got, err := tab.Barcodes(); err != nil || joined(got) != want {
			t.Errorf("got %v, %v; want %s", got, err, want)
		}
	}
}

func joined(byDegree []ph.Barcode) string {
	texts := make([]string, len(byDegree))
	for dim, bars := range byDegree {
		texts[dim] = bars.String()
	}
	return "[" + strings.Join(texts, ", ") + "]"
}

func TestFilteredMapIsTheSubmatrix(t *testing.T) {
	whole := sampleTable("map")
	part, bar := must(whole.Select("part")).Columns[0], must(whole.Select("bar")).Columns[0]
	m := must(whole.Filter(func(row int) bool { return part.Text(row) != "codomain" || bar.Ints[row] != 0 }).InducedMap())
	if got := fmt.Sprint(m.Degree(0).Entries(), m.Degree(1).Entries()); got != "[{0 0 2} {1 2 1}] []" {
		t.Errorf("the entries are %s", got)
	}
	if got := m.Codomain.Degree(1); !got.Equal(ph.Barcode{ph.Span(2, 2.125)}) {
		t.Errorf("the codomain is %v", got)
	}
}

func TestBadTablesAreExplained(t *testing.T) {
	const entry = "row,col,value,birth_domain,death_domain,birth_codomain,death_codomain,field"
	bars := sampleTable("barcodes")
	for want, err := range map[string]error{
		`no column "death"`:                   errorOf(lines("birth,end", "0,1").Barcodes()),
		`kind "morphism"`:                     errorOf(sampleTable("morphism").Barcodes()),
		`row 1, column "death": the value is`: errorOf(lines("birth,death", "0,1", "0,").Barcodes()),
		`row 0, column "birth": the value is`: errorOf(must(table.New(table.Floats("birth", []float64{math.NaN()}), table.Ints("death", []int{1}))).Barcode()),
		`"1o" is not a number`:                errorOf(lines("birth,death", "0,1o").Barcodes()),
		"row 0: the bar dies at 1, before":    errorOf(lines("birth,death", "2,1").Barcodes()),
		"1.5 is not a whole number":           errorOf(lines("dim,birth,death", "1.5,0,1").Barcodes()),
		"-1 is negative":                      errorOf(lines("dim,birth,death", "-1,0,1").Barcodes()),
		"above the limit":                     errorOf(lines("dim,birth,death", "1e12,0,1").Barcodes()),
		"neither true nor false":              errorOf(lines("birth,death,censored", "0,1,maybe").Barcodes()),
		"read it with Barcodes":               errorOf(bars.Barcode()),
		"several data sets":                   errorOf(must(table.Stack(table.Ints("group", []int{1, 2}), bars, bars)).Barcodes()),
		"keep the rows of one part":           errorOf(sampleTable("map").Barcodes()),
		"rows of its domain and codomain":     errorOf(must(sampleTable("map").Where("part", "image")).InducedMap()),
		"holds an interleaving":               errorOf(sampleTable("interleaving").Matching()),
		"format version 2":                    errorOf(bars.WithMeta("barmap.version", "2").Barcodes()),
		`format version "1.5"`:                errorOf(lines("birth,death").WithMeta("pandas", `{"attributes":{"barmap.version":1.5}}`).Barcodes()),
		"table.Over(field.Q, t)":              errorOf(sampleTable("morphism_q").Morphism()),
		"over Z/3, not over Q":                errorOf(table.Over(field.Q, sampleTable("morphism")).Morphism()),
		"prime":                               errorOf(lines(entry, "0,0,1,1,4,0,3,Z/4").Morphism()),
		"is not a field":                      errorOf(lines(entry, "0,0,1,1,4,0,3,R").Morphism()),
		`"Z/3" differs from "Z/2"`:            errorOf(lines(entry, "0,0,1,1,4,0,3,Z/2", "1,0,1,1,4,0,3,Z/3").Morphism()),
		"entry (0,0) must be zero":            errorOf(lines(entry, "0,0,1,0,4,1,5,").Morphism()),
		"is the bar [1,5) here, but [1,4)":    errorOf(lines(entry, "0,0,1,1,4,0,3,", "1,0,1,1,5,0,3,").Morphism()),
		"a bar on both sides":                 errorOf(lines(entry, ",0,1,1,4,,,").Morphism()),
		`row 0, column "value"`:               errorOf(lines(entry, "0,0,0.5,1,4,0,3,").Morphism()),
		"2 values do not fit the 3 numbers":   errorOf(lines("birth,death,cycle_rows,cycle_values", "0,1,0 1 2,1 1").Homology()),
		"above 2^24":                          errorOf(lines("birth,death,birth_rows,birth_labels", "0,1,1e15,x").Homology()),
		"the face 0, which is not in the":     errorOf(lines("dim,cell,birth,boundary_cells,boundary_values", "1,0,0,0,1").Complex()),
		"has the face [1], which is not":      errorOf(lines("vertices,birth", "0,0", "0 1,0").Complex()),
		"far larger than its table":           errorOf(lines("time,vertices,from_vertex,to_vertex", "0,,1e15,0").Complex()),
		"compute it with the option Cycles":   errorOf(table.Cycles(must(bars.Homology()))),
		"paired twice":                        errorOf(table.From(ph.Matching{A: make(ph.Barcode, 1), B: make(ph.Barcode, 2), Pairs: []ph.Pair{{}, {B: 1}}})),
		"a string has no table":               errorOf(table.From("bars")),
		"not between the bars of the domain":  errorOf(table.From(ph.InducedMap[field.Residue]{Domain: must(bars.Homology())})),
		"not between the bars of A and B":     errorOf(table.From(ph.Match[field.Residue]{A: must(bars.Homology())})),
		"not an interleaving":                 errorOf(table.From(ph.Interleaving[field.Residue]{Forward: must(sampleTable("morphism").Morphism())})),
	} {
		wantError(t, err, want)
	}
}
