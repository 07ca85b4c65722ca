package table_test

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/barmap/barmap/pkg/table"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func csvOf(t *testing.T, tab table.Table) string {
	t.Helper()
	var b strings.Builder
	if err := tab.WriteCSV(&b); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func wantCSV(t *testing.T, tab table.Table, lines ...string) {
	t.Helper()
	if got, want := csvOf(t, tab), strings.Join(lines, "\n")+"\n"; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func wantError(t *testing.T, err error, words ...string) {
	t.Helper()
	for _, word := range words {
		if err == nil || !strings.Contains(err.Error(), word) {
			t.Errorf("got error %v, want one with %q", err, word)
		}
	}
}

func mixed() table.Table {
	return must(table.New(
		table.Strings("name", []string{"a", "b,c", `say "d"`}),
		table.Column{Name: "x", Floats: []float64{0.1, 0, math.Inf(-1)}, Null: []bool{false, true, false}},
		table.Column{Name: "rows", Type: table.Int, Ints: []int64{1, 2, 3}, Offsets: []int{0, 2, 2, 3}},
		table.Bools("ok", []bool{true, false, true}),
	))
}

func TestCSV(t *testing.T) {
	wantCSV(t, mixed(), "name,x,rows,ok", "a,0.1,1 2,true", `"b,c",,,false`, `"say ""d""",-inf,3,true`)
	wantCSV(t, must(table.New(table.Strings("only", []string{""}))), "only", `""`)
}

func TestCSVLabelsAreNeverFormulas(t *testing.T) {
	for label, want := range map[string]string{
		"=1+1": "'=1+1", "+A1": "'+A1", "-2+3": "'-2+3", "@SUM(A1)": "'@SUM(A1)", " =1": "' =1", "\t=1": "'\t=1",
		"＝1": "'＝1", "-inf": "'-inf", "-1/2": "'-1/2", "-3.5": "-3.5", "a=b": "a=b", "a;=1": "a;=1",
	} {
		list := table.Strings("list", []string{label})
		list.Offsets = []int{0, 1}
		text := csvOf(t, must(table.New(table.Strings(label, []string{label}), list)))
		got := must(csv.NewReader(strings.NewReader(text)).ReadAll())
		if !reflect.DeepEqual(got, [][]string{{want, "list"}, {want, want}}) {
			t.Errorf("%q is written as %q, want %q", label, got, want)
		}
	}
}

// FuzzCSV holds the writer against the standard library's reader.
func FuzzCSV(f *testing.F) {
	f.Add("=cmd", 0.1)
	f.Add("a\"b\n,", 1e-320)
	f.Add("", math.MaxFloat64)
	f.Add("-1", math.Copysign(0, -1))
	f.Fuzz(func(t *testing.T, label string, x float64) {
		text := csvOf(t, must(table.New(table.Strings("label", []string{label}), table.Floats("x", []float64{x}))))
		row := must(csv.NewReader(strings.NewReader(text)).ReadAll())[1]
		if want := strings.ReplaceAll(label, "\r\n", "\n"); row[0] != want && row[0] != "'"+want || strings.HasPrefix(row[0], "=") {
			t.Errorf("%q is written as %q", label, row[0])
		}
		if y := must(strconv.ParseFloat(row[1], 64)); math.Float64bits(y) != math.Float64bits(x) && !math.IsNaN(x) {
			t.Errorf("%v is written as %s", x, row[1])
		}
	})
}

func TestMalformedTablesAreRefused(t *testing.T) {
	x := table.Floats("x", []float64{1, 2})
	for want, c := range map[string]table.Column{
		"named":   x,
		"1 rows":  table.Ints("y", []int{1}),
		"nulls":   {Name: "y", Floats: []float64{1, 2}, Null: []bool{true}},
		"offsets": {Name: "y", Floats: []float64{1, 2}, Offsets: []int{0, 3, 2}},
		"unknown": {Name: "y", Type: 9},
	} {
		_, err := table.New(x, c)
		wantError(t, err, want)
	}
}

func TestRowsAndColumns(t *testing.T) {
	tab := mixed()
	picked := must(tab.Select("ROWS", "x"))
	wantCSV(t, picked.Filter(func(row int) bool { return row > 0 }), "rows,x", ",", "3,-inf")
	wantCSV(t, picked.Sort(func(i, j int) int { return cmp.Compare(j, i) }).Head(2), "rows,x", "3,-inf", ",")
	wantCSV(t, must(picked.Head(1).With(table.Ints("x", []int{7}), table.Ints("y", []int{8}))), "rows,x,y", "1 2,7,8")
	_, err := tab.Select("z")
	wantError(t, err, `"z"`, `"rows"`)
	if !reflect.DeepEqual(tab, mixed()) {
		t.Error("the table was changed")
	}
}

func TestStackAndSplit(t *testing.T) {
	a := must(mixed().Select("x", "rows")).WithMeta("same", "1").WithMeta("differs", "a")
	b := must(table.New(table.Floats("x", []float64{5}), table.Bools("ok", []bool{true}))).WithMeta("same", "1")
	stacked := must(table.Stack(table.Strings("set", []string{"a", "empty", "b"}), a, b.Head(0), b))
	wantCSV(t, stacked, "set,x,rows,ok", "a,0.1,1 2,", "a,,,", "a,-inf,3,", "b,5,,true")
	if !reflect.DeepEqual(stacked.Meta, map[string]string{"same": "1"}) {
		t.Errorf("metadata %v", stacked.Meta)
	}
	groups, parts, err := stacked.Split("set")
	if err != nil || !reflect.DeepEqual(groups.Strings, []string{"a", "b"}) {
		t.Fatal(groups, err)
	}
	wantCSV(t, parts[1], "x,rows,ok", "5,,true")

	_, err = table.Stack(table.Ints("X", []int{1}), a)
	wantError(t, err, "already")
	_, err = table.Stack(table.Ints("set", []int{1}), a, b)
	wantError(t, err, "one for each")
	_, err = table.Concat(a, must(table.New(table.Strings("x", nil))))
	wantError(t, err, "type")
}

func TestLongTablePrintsItsEnds(t *testing.T) {
	labels := make([]string, 1000)
	for i := range labels {
		labels[i] = fmt.Sprint("row", i, "\x1b[2J\n")
	}
	got := must(table.New(table.Strings("label", labels))).String()
	if strings.Count(got, "\n") > 40 || strings.Contains(got, "\x1b") || !strings.Contains(got, "row999") || !strings.Contains(got, "1000 rows") {
		t.Errorf("printed as\n%q", got)
	}
}
