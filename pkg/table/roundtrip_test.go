package table_test

import (
	"encoding/csv"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/barmap/barmap/internal/testkit/prop"
	"github.com/barmap/barmap/internal/testkit/tabletest"
	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/chain"
	"github.com/barmap/barmap/pkg/ph/cubical"
	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/ph/metric"
	"github.com/barmap/barmap/pkg/ph/rips"
	"github.com/barmap/barmap/pkg/table"
)

// parse reads CSV as columns of text, with nulls for empty cells.
func parse(text string) (table.Table, error) {
	records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil || len(records) == 0 {
		return table.Table{}, err
	}
	var columns []table.Column
	for j, name := range records[0] {
		c := table.Strings(name, nil)
		for _, record := range records[1:] {
			c.Strings, c.Null = append(c.Strings, record[j]), append(c.Null, record[j] == "")
		}
		columns = append(columns, c)
	}
	return table.New(columns...)
}

func lines(text ...string) table.Table { return must(parse(strings.Join(text, "\n"))) }

func shuffled(t table.Table) table.Table {
	order := rand.New(rand.NewPCG(1, 2)).Perm(t.Len())
	return t.Sort(func(i, j int) int { return order[i] - order[j] })
}

func TestSamplesReadBackEqual(t *testing.T) {
	for _, s := range tabletest.Samples() {
		written := must(s.Write(s.Value))
		for change, tab := range map[string]table.Table{
			"as written":       written,
			"without metadata": {Columns: written.Columns},
			"shuffled":         shuffled(written),
			"through CSV":      must(parse(csvOf(t, written))),
		} {
			t.Run(s.Name+" "+change, func(t *testing.T) {
				got, err := s.Read(tab)
				if err != nil {
					t.Fatal(err)
				}
				if err := tabletest.Diff(got, s.Value); err != nil {
					t.Error(err)
				}
			})
		}
	}
}

// roundTrip checks that a result comes back from its table, in any order of the rows.
func roundTrip[T any](t rapid.TB, want T, read func(table.Table) (T, error)) {
	t.Helper()
	tab, err := table.From(want)
	if err != nil {
		t.Fatal(err)
	}
	got, err := read(shuffled(tab))
	if err == nil {
		err = tabletest.Diff(got, want)
	}
	if err != nil {
		t.Fatalf("%T: %v\n%v", want, err, tab)
	}
}

func TestEmptyResultsKeepWhatDescribesThem(t *testing.T) {
	z5 := must(field.Mod(5))
	none := must(ph.NewMorphism(z5, nil, nil, nil)).Canonical()
	h := ph.Homology[field.Residue]{Field: z5, Features: make([][]ph.Feature[field.Residue], 2), Cells: ph.Cubes, Shape: []int{1, 1}}
	v := ph.Interleaving[field.Residue]{Epsilon: 2, Forward: none, Backward: none}
	roundTrip(t, ph.Barcode{}, table.Table.Barcode)
	roundTrip(t, []ph.Barcode{nil, nil, nil}, table.Table.Barcodes)
	roundTrip(t, []ph.Matching{{Epsilon: 1}, {Epsilon: math.Inf(1)}, {Epsilon: 1}}, table.Table.Matchings)
	roundTrip(t, none, table.Table.Morphism)
	roundTrip(t, h, table.Table.Homology)
	roundTrip(t, v, table.Table.Interleaving)
	roundTrip(t, ph.InducedMap[field.Residue]{Domain: h, Codomain: h, Shift: 3, Morphisms: []ph.Morphism[field.Residue]{none, none}}, table.Table.InducedMap)
	roundTrip(t, ph.Match[field.Residue]{A: h, B: h, Epsilon: 2, Interleavings: []ph.Interleaving[field.Residue]{v, v}}, table.Table.Match)
	roundTrip(t, must(chain.Simplicial(z5, nil)), table.Table.Complex)

	for _, zero := range []any{
		ph.Homology[field.Residue]{}, ph.Morphism[field.Rat]{}, ph.InducedMap[field.Rat]{}, ph.Match[field.Residue]{},
		ph.Interleaving[field.Residue]{}, ph.Matching{}, chain.Complex[field.Rat]{}, cubical.Tracks{}, table.Table{},
	} {
		if tab, err := table.From(zero); err != nil || tab.Len() != 0 {
			t.Errorf("the zero %T gives %v, %v", zero, tab, err)
		}
	}
}

func drawBarcode(t *rapid.T) ph.Barcode {
	cut := rapid.Custom(func(t *rapid.T) ph.Cut {
		x := rapid.SampledFrom([]float64{0, 0.1, 1, 2, 3, 1e17, math.Inf(1), math.Inf(-1)}).Draw(t, "x")
		c := rapid.SampledFrom([]ph.Cut{ph.Before(x), ph.Before(x), ph.After(x), ph.After(x), ph.Censored(), ph.Censored().Neg()}).Draw(t, "cut")
		for _, e := range rapid.SliceOfN(rapid.SampledFrom([]float64{0.1, -0.3, 1e-30}), 0, 2).Draw(t, "shifts") {
			c = c.Shift(e)
		}
		return c
	})
	return rapid.SliceOfN(rapid.Custom(func(t *rapid.T) ph.Bar {
		ends := []ph.Cut{cut.Draw(t, "one"), cut.Draw(t, "other")}
		slices.SortFunc(ends, ph.Cut.Compare)
		return ph.Bar{Birth: ends[0], Death: ends[1]}
	}), 0, 6).Draw(t, "bars")
}

func drawMorphism(t *rapid.T, from, to ph.Barcode) ph.Morphism[field.Rat] {
	var entries []ph.Entry[field.Rat]
	for j := range from {
		for i := range to {
			if ph.KindOf(from[j], to[i]) == ph.Free {
				x := rapid.SampledFrom([]string{"0", "1", "-7/3"}).Draw(t, "entry")
				entries = append(entries, ph.Entry[field.Rat]{Row: i, Col: j, Value: must(field.Q.Parse(x))})
			}
		}
	}
	return must(ph.NewMorphism(field.Q, from, to, entries))
}

func TestAnyMorphismReadsBackEqual(t *testing.T) {
	prop.Check(t, func(t *rapid.T) {
		a, b := drawBarcode(t), drawBarcode(t)
		roundTrip(t, []ph.Barcode{a, b}, table.Table.Barcodes)
		m := ph.Matching{A: a, B: b, Epsilon: 1}
		for j := range min(len(a), len(b)) {
			m.Pairs = append(m.Pairs, ph.Pair{A: len(a) - 1 - j, B: j})
		}
		roundTrip(t, m, table.Table.Matching)
		roundTrip(t, drawMorphism(t, a, b), func(t table.Table) (ph.Morphism[field.Rat], error) { return table.Over(field.Q, t).Morphism() })
		v := ph.Interleaving[field.Rat]{Epsilon: 0.7, Forward: drawMorphism(t, a, b.Shift(-0.7)), Backward: drawMorphism(t, b, a.Shift(-0.7))}
		roundTrip(t, v, func(t table.Table) (ph.Interleaving[field.Rat], error) { return table.Over(field.Q, t).Interleaving() })
	})
}

// drawPoints has ties and repeated points, and may have labels and rows of its own.
func drawPoints(t *rapid.T, n int) *metric.Points {
	coordinate := rapid.Map(rapid.IntRange(0, 4), func(i int) float64 { return float64(i) / 10 })
	points := must(metric.NewPoints(rapid.SliceOfN(rapid.SliceOfN(coordinate, 2, 2), n, n).Draw(t, "points")))
	if rapid.Bool().Draw(t, "labelled") {
		points.Labels = rapid.SliceOfN(rapid.SampledFrom([]string{"", "a", "b | c", "=d"}), n, n).Draw(t, "labels")
	}
	if rapid.Bool().Draw(t, "renumbered") {
		points.Rows = rapid.SliceOfNDistinct(rapid.IntRange(0, 40), n, n, rapid.ID).Draw(t, "rows")
	}
	return points
}

func TestRipsResultsReadBackEqual(t *testing.T) {
	ctx := t.Context()
	prop.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 9).Draw(t, "n")
		a, b := drawPoints(t, n), drawPoints(t, n)
		opts := rips.Options{MaxDim: 2, Modulus: rapid.SampledFrom([]int{2, 5}).Draw(t, "p"), Cycles: true, Cocycles: rapid.Bool().Draw(t, "cocycles")}
		if rapid.Bool().Draw(t, "thresholded") {
			opts.Threshold = new(0.25)
		}
		h, rows := must(rips.Homology(ctx, a, opts)), must(rips.ByNearest(a, b))
		roundTrip(t, h, table.Table.Homology)
		if err := tabletest.Diff(must(shuffled(must(table.Cycles(h))).Homology()), h); err != nil {
			t.Fatal(err)
		}
		roundTrip(t, must(rips.Map(ctx, a, b, rows.Forward, opts)), table.Table.InducedMap)
		roundTrip(t, must(rips.Compare(ctx, a, b, opts)), table.Table.Registration)
		if r, err := rips.CompareRows(ctx, a, b, opts); err == nil { // Their rows may differ.
			roundTrip(t, r, table.Table.Registration)
		}
		c := must(rips.Match(ctx, a, b, rows, opts))
		roundTrip(t, c, table.Table.Match)
		for dim, m := range must(must(table.From(c)).Matchings()) {
			if err := tabletest.Diff(m, c.Matching(dim)); err != nil {
				t.Fatal(err)
			}
		}
	})
}

func TestImageResultsReadBackEqual(t *testing.T) {
	ctx := t.Context()
	prop.Check(t, func(t *rapid.T) {
		image := rapid.Map(rapid.SliceOfN(rapid.SampledFrom([]float64{0, 0.1, 0.7, 3}), 12, 12), func(values []float64) cubical.Image {
			return cubical.Image{Shape: []int{3, 4}, Values: values}
		})
		a, b := image.Draw(t, "a"), image.Draw(t, "b")
		opts := cubical.Options{MaxDim: 1, Superlevel: rapid.Bool().Draw(t, "superlevel"), Cycles: rapid.Bool().Draw(t, "cycles")}
		roundTrip(t, must(cubical.Homology(ctx, a, opts)), table.Table.Homology)
		roundTrip(t, must(cubical.Map(ctx, a, b, opts)), table.Table.InducedMap)
		roundTrip(t, must(cubical.Compare(ctx, a, b, opts)), table.Table.Registration)
		roundTrip(t, must(cubical.Match(ctx, a, b, opts)), table.Table.Match)
	})
}

func TestMapBetweenKindsOfCellReadsBackEqual(t *testing.T) {
	a := must(chain.LowerStar(field.Q, []float64{0, 1, 2}, [][]int{{0, 1}, {1, 2}, {0, 2}}))
	b := must(chain.NewComplex(field.Q, a.Generators()))
	m := must(chain.Map(t.Context(), a, b, must(chain.VertexMap(a, a, nil)), chain.Options{MaxDim: 1, Cycles: true}))
	roundTrip(t, m, func(t table.Table) (ph.InducedMap[field.Rat], error) { return table.Over(field.Q, t).InducedMap() })
}

// FuzzRead gives any table to every reader. What one accepts must have a table
// again, which reads as the same result.
func FuzzRead(f *testing.F) {
	samples := tabletest.Samples()
	for _, s := range samples {
		var text strings.Builder
		if err := must(s.Write(s.Value)).WriteCSV(&text); err != nil {
			f.Fatal(err)
		}
		f.Add(text.String(), "barmap.max_dim", "3")
	}
	f.Add("birth,death,birth_rows\n0,1,2", "barmap.vertices", `{"labels":4,"rows":4,"unlisted":[{"vertex":1,"row":5,"label":"x"}]}`)
	f.Add("birth_a,death_a,birth_b,death_b", "pandas", `{"attributes":{"barmap.epsilon":"1 2","barmap.version":1}}`)
	f.Fuzz(func(t *testing.T, text, key, value string) {
		tab, err := parse(text)
		if err != nil {
			return
		}
		for _, s := range samples {
			first, err := s.Read(tab.WithMeta(key, value))
			if err != nil {
				continue
			}
			again, err := table.From(first)
			if err != nil {
				t.Fatalf("%s: what was read has no table: %v", s.Name, err)
			}
			second, err := s.Read(again)
			if err != nil {
				t.Fatalf("%s: %v", s.Name, err)
			}
			if err := tabletest.Diff(second, first); err != nil {
				t.Fatalf("%s: %v", s.Name, err)
			}
		}
	})
}
