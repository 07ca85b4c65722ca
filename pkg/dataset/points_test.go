package dataset_test

import (
	"crypto/sha256"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/barmap/barmap/pkg/dataset"
	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/metric"
)

const (
	body  = "Zoë,1.5,-2\nSite 12,1234.25,0.125\nC,3,4.5\n"
	clean = "name,x,y\n" + body
)

func encoded(e encoding.Encoding, text string) string { return ph.Must(e.NewEncoder().String(text)) }

func replaced(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }

func TestTablesAsPeopleSaveThem(t *testing.T) {
	for name, content := range map[string]string{
		"clean":                     clean,
		"semicolons":                replaced(",", ";"),
		"tabs":                      replaced(",", "\t"),
		"bars":                      replaced(",", " | "),
		"spaces":                    replaced(",", "   ", "Site 12", `"Site 12"`),
		"spaces after commas":       replaced(",", ", "),
		"decimal commas":            replaced(",", ";", ".", ","),
		"decimal commas with tabs":  replaced(",", "\t", ".", ","),
		"decimal commas in quotes":  "name,x,y\nZoë,\"1,5\",-2\nSite 12,\"1234,25\",\"0,125\"\nC,3,\"4,5\"\n",
		"thousands":                 replaced("1234.25", `"1,234.25"`),
		"thousands, continental":    replaced("1234.25", "1.234,25", ",", ";", ".", ","),
		"thousands with a space":    replaced("1234.25", "1\u00a0234,25", ",", ";", ".", ","),
		"all in quotes":             strings.TrimSuffix(`"`+replaced(",", `","`, "\n", "\"\n\""), `"`),
		"byte-order mark":           "\ufeff" + clean,
		"UTF-16":                    encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), replaced(",", "\t", "\n", "\r\n")),
		"UTF-16, big-endian":        encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), clean),
		"UTF-16 without a mark":     encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), clean),
		"Windows-1252":              encoded(charmap.Windows1252, clean),
		"CRLF":                      replaced("\n", "\r\n"),
		"CR":                        replaced("\n", "\r"),
		"no last line end":          strings.TrimSpace(clean),
		"no header":                 body,
		"title":                     "Survey of 2024\n\n" + clean,
		"title, padded":             "Survey,,\n,,\n" + clean,
		"title and no header":       "Survey of 2024\n" + body,
		"export details":            "Exported:,2024-05-01\nRows:,3\n\n" + clean,
		"groups above the header":   "site,position,position\n" + clean,
		"units below the header":    "name,x,y\n,km,km\n" + body,
		"comments":                  "# a, b, c\n% d\n" + replaced("-2\n", "-2 # first\n// e\n"),
		"empty rows":                "\n" + replaced("-2\n", "-2\n\n  \n,,\n") + ",,\n\n",
		"empty column at the end":   replaced("\n", ",\n"),
		"empty column at the start": strings.TrimSuffix(","+replaced("\n", "\n,"), ","),
		"Excel's sep line":          "sep=;\n" + replaced(",", ";"),
		"row of totals":             clean + "Total,1238.75,2.625\n",
		"other spellings":           replaced("-2", "−2", "1.5", "+15E-1", "4.5", "0.45D+01", "C,3", "C,３"),
		"gzip":                      gzipped(t, clean),
		"index of to_csv":           ",name,x,y\n0,Zoë,1.5,-2\n1,Site 12,1234.25,0.125\n2,C,3,4.5\n",
		"index read and saved":      "Unnamed: 0,name,x,y\n0,Zoë,1.5,-2\n5,Site 12,1234.25,0.125\n2,C,3,4.5\n",
		"numbered columns":          ",0,1\n" + body,
		"row names of R":            "x,y\n" + body,
		"serial numbers":            "ID,name,x,y\n1,Zoë,1.5,-2\n2,Site 12,1234.25,0.125\n3,C,3,4.5\n",
	} {
		t.Run(name, func(t *testing.T) {
			d, _ := read(t, dataset.Read, content, options{})
			p := d.Space.(*metric.Points)
			equal(t, p.Coords, []float64{1.5, -2, 1234.25, 0.125, 3, 4.5})
			equal(t, p.Names, metric.Names{Labels: []string{"Zoë", "Site 12", "C"}})
		})
	}
}

func TestBareNumbers(t *testing.T) {
	for name, c := range map[string]struct {
		content string
		opts    options
		dim     int
		coords  []float64
	}{
		"one column":                   {"1\n2.5\n", options{}, 1, []float64{1, 2.5}},
		"thousands, shown":             {"1.234,5;2.000\n3.000;4\n", options{}, 2, []float64{1234.5, 2000, 3000, 4}},
		"units that are dashes":        {"x,y\n-,-\n1,2\n", options{}, 2, []float64{1, 2}},
		"rows end in a comma":          {"x,y\n1,2,\n3,4,\n", options{}, 2, []float64{1, 2, 3, 4}},
		"one point":                    {"1 2", options{}, 2, []float64{1, 2}},
		"whole numbers":                {"1,5\n2,25\n", options{}, 2, []float64{1, 5, 2, 25}},
		"one column, decimal comma":    {"x\n1,5\n2,25\n", options{Decimal: "comma"}, 1, []float64{1.5, 2.25}},
		"spaces and decimal commas":    {"1,5 2,5\n3,5 4\n", options{}, 2, []float64{1.5, 2.5, 3.5, 4}},
		"thousands, as told":           {"1,234\t5\n2,345\t6\n", options{Decimal: "point"}, 2, []float64{1234, 5, 2345, 6}},
		"late decimal comma":           {strings.Repeat("\n#\n", 99) + "1;2\n3;4,5\n", options{}, 2, []float64{1, 2, 3, 4.5}},
		"index of an array":            {",0,1\n0,5,6\n1,7,8\n", options{}, 2, []float64{5, 6, 7, 8}},
		"index of a series":            {",0\n0,5\n1,7\n", options{}, 1, []float64{5, 7}},
		"two levels of index":          {",,x\n0,3,5\n0,4,7\n", options{}, 1, []float64{5, 7}},
		"header of an array":           {"0,1,2\n1.,2.,3.\n1.,2.,4.\n1.,2.,5.\n", options{}, 3, []float64{1, 2, 3, 1, 2, 4, 1, 2, 5}},
		"header, as told":              {"400,410\n1,2\n", options{Header: "yes"}, 2, []float64{1, 2}},
		"header on a line":             {"1\n2,3,4\nx,y\n1,2\n", options{Header: "3"}, 2, []float64{1, 2}},
		"header of savetxt":            {"# x y\n1 2\n3 4\n", options{Columns: says("Y")}, 1, []float64{2, 4}},
		"any separator, as in Ripser":  {"1:2, 3\n4 5;6\n", options{Format: "point"}, 3, []float64{1, 2, 3, 4, 5, 6}},
		"dates":                        {"2024-05-01 12:30:00,1,2\n2024-05-02 12:30:00,3,4\n", options{Format: "point"}, 2, []float64{1, 2, 3, 4}},
		"a line break in quotes":       {"\"a\n\"\"b\"\", c\",1\nd,2\n", options{}, 1, []float64{1, 2}},
		"names that look like numbers": {"00M,1\n1E2,2\nABC,3\nNAN,4\nXYZ,5\n", options{}, 1, []float64{1, 2, 3, 4, 5}},
	} {
		t.Run(name, func(t *testing.T) {
			p, _ := read(t, dataset.Points, c.content, c.opts)
			equal(t, p.Dim, c.dim)
			equal(t, p.Coords, c.coords)
		})
	}
}

func TestFaultyTables(t *testing.T) {
	refuses(t, dataset.Space, map[string]refusal{
		"typo":                       {replaced("4.5", "4.S"), options{}, says(":4:", `"y"`, `"4.S"`)},
		"typo in the first row":      {"1,2.O\n3,4\n5,6\n", options{}, says(":1:", `"2.O"`)},
		"typo in the only column":    {"1.O\n2\n3\n", options{}, says(":1:", `"1.O"`)},
		"typo below the header":      {"name,x\nA,abc\nB,2\nC,3\n", options{}, says(":2:", `"abc"`)},
		"typo in one row of two":     {"x,y\n1,2\n3,four\n", options{}, says(":3:", `"four"`)},
		"typo, with DropMissing":     {replaced("4.5", "4..5"), options{DropMissing: true}, says(":4:", `"4..5"`)},
		"typo after CR and comments": {"# c\r\rx\r1\r2\rz3\r", options{}, says(":6:")},
		"spreadsheet error":          {"x,y\n1,2\n#DIV/0!,3\n4,5\n", options{}, says(":3:", "#DIV/0!")},
		"units in every cell":        {"x,y\n1,2 km\n3,4 km\n", options{}, says(":2:", "2 km")},
		"empty cell":                 {replaced("0.125", ""), options{}, says(":3:", `"y" is empty`, "--drop-missing")},
		"empty first cell":           {",2.5\n1,2\n3,4\n", options{}, says(":1:", "empty")},
		"NaN":                        {replaced("0.125", "NaN"), options{}, says(":3:", "NaN", "--drop-missing")},
		"only NaN":                   {"x,y\n1,nan\n2,nan\n", options{}, says(":2:", "nan")},
		"gap in one column":          {"x\n1\n\"\"\n2\n", options{}, says(":3:", "empty")},
		"infinity":                   {replaced("0.125", "-inf"), options{}, says(":3:", "infinite")},
		"short row":                  {"1,2,3\n4,5\n6,7,8\n", options{}, says(":2:", "2 values", "3")},
		"short first row":            {"1,2\n3,4,5\n6,7,8\n", options{}, says(":1:", "2 values")},
		"short last row":             {"1,2\n3\n", options{Format: dataset.PointCloud}, says(":2:")},
		"long row":                   {"1 2\n3 4 5\n6 7\n", options{}, says(":2:", "3 values")},
		"rows longer than header":    {"x,y\n1,5,2,5\n3,5,4,5\n", options{}, says(":1:", "--header")},
		"spaces in the first label":  {"New York 1 2\nRome 3 4\nOslo 5 7\n", options{}, says(":1:", "quotes")},
		"first row unknown":          {"A,n.d.,n.d.\nB,1,2\nC,3,4\n", options{}, says(":1:", "n.d.")},
		"open quote":                 {"a,1\n\"b,2\nc,3\n", options{}, says(":2:", "quote")},
		"thousands or decimals":      {"1,234\t5\n2,345\t6\n", options{}, says(":1:", "--decimal")},
		"two decimal marks":          {"1,5;2,5\n3.5;4,5\n5,5;1,5\n", options{}, says(":2:", "--decimal")},
		"one column or two":          {"x\n1,5\n2,25\n", options{}, says("--decimal comma")},
		"header or point":            {"0,1\n.5,.5\n.1,.2\n.3,.4\n", options{}, says(":1:", "--header")},
		"empty":                      {"", options{}, says("empty")},
		"header alone":               {"x,y\n", options{}, says("no rows")},
		"no numbers":                 {"a,b\nc,d\n", options{}, says("no column")},
		"unknown column":             {clean, options{Columns: says("z")}, says(`"z"`, `"name", "x", "y"`)},
		"column twice":               {clean, options{Columns: says("x", "X")}, says("twice")},
		"column of text":             {clean, options{Columns: says("name")}, says(":2:", "Zoë")},
		"two columns of one name":    {"x,x\n1,2\n", options{Columns: says("x")}, says("both")},
		"all rows dropped":           {"x,y\n1,\n,2\n", options{DropMissing: true}, says("every row")},
		"workbook":                   {"PK\x03\x04\x14\x00", options{}, says("xlsx", "CSV")},
		"no direction":               {"0,0\n1,2\n", options{Metric: metric.Cosine}, says("row 0", "cosine")},
	})
}

func TestColumnsAndLabels(t *testing.T) {
	const table = "Code,City,Pop (k),X_km,Y_km\n7,Oslo,700,1,2\n9,Bern,130,3,4\n"
	p, notices := read(t, dataset.Points, table, options{})
	equal(t, p.Columns, says("Code", "Pop (k)", "X_km", "Y_km"))
	mentions(t, notices, `coordinates from columns "Code", "Pop (k)", "X_km", "Y_km"`, `labels from "City"`)

	p, _ = read(t, dataset.Points, table, options{Columns: says("y_KM", "4"), Label: "code"})
	equal(t, p.Coords, []float64{2, 1, 4, 3})
	equal(t, p.Labels, says("7", "9"))
}

func TestHaversineFindsItsColumns(t *testing.T) {
	p, _ := read(t, dataset.Points, "height,Lon,Lat\n5,100,10\n6,120,20\n", options{Metric: metric.Haversine})
	equal(t, p.Coords, []float64{10, 100, 20, 120})
}

func TestRowsKeepTheirNumbers(t *testing.T) {
	p, notices := read(t, dataset.Points, "n,x,y\na,NA,0\nb,1,1\nc,2\nd,1,1\ne,,3\n", options{DropMissing: true})
	equal(t, p.Names, metric.Names{Labels: says("b", "d"), Rows: []int{1, 3}})
	equal(t, p.Distance(0, 1), 0) // repeated points stay
	mentions(t, notices, ":2:", "3 of 5")
}

func TestCodePage(t *testing.T) {
	content := encoded(charmap.Windows1250, "Łódź,1\nBrno,2\n")
	_, notices := read(t, dataset.Points, content, options{})
	mentions(t, notices, "--encoding")
	p, _ := read(t, dataset.Points, content, options{Encoding: "cp1250"})
	equal(t, p.Labels, says("Łódź", "Brno"))
}

func TestLabelThatStartsLikeAComment(t *testing.T) {
	p, notices := read(t, dataset.Points, "n,x\na,1\n#2,2\n\"#3\",3\n'=4,4\n", options{})
	equal(t, p.Labels, says("a", "#3", "=4"))
	mentions(t, notices, ":3:", "quotes")
}

func TestStandardInputAndItsHash(t *testing.T) {
	content, opened := gzipped(t, clean), ""
	p := ph.Must(dataset.Points("-", options{Stdin: strings.NewReader(content), Opened: func(name, sum string) { opened += name + " " + sum }}))
	equal(t, p.Len(), 3)
	equal(t, opened, fmt.Sprintf("standard input %x", sha256.Sum256([]byte(content))))
}

func TestWrongOptions(t *testing.T) {
	for _, o := range []options{{Format: "x"}, {Delimiter: "x"}, {Decimal: "x"}, {Header: "x"}, {Encoding: "x"}, {Channel: "x"}} {
		if _, err := dataset.Points(save(t, "f.csv", clean), o); err == nil || !strings.Contains(err.Error(), `"x"`) {
			t.Errorf("%+v: got the error %v", o, err)
		}
	}
}

func TestGroups(t *testing.T) {
	const table = "run,name,x\n2,a,1\n1,b,2\n2.0,c,3\n,d,4\n"
	byRun := func(path string, opts ...options) ([]dataset.Data, error) {
		return dataset.Groups(path, "RUN", opts...)
	}
	groups, _ := read(t, byRun, table, options{DropMissing: true})
	equal(t, groups, []dataset.Data{
		{Name: "2", Space: &metric.Points{Names: metric.Names{Labels: says("a", "c"), Rows: []int{0, 2}}, Dim: 1, Coords: []float64{1, 3}, Columns: says("x")}},
		{Name: "1", Space: &metric.Points{Names: metric.Names{Labels: says("b"), Rows: []int{1}}, Dim: 1, Coords: []float64{2}, Columns: says("x")}},
	})
	groups, _ = read(t, byRun, "run,dim,birth,death\nb,1,1,2\na,0,0,3\n", options{})
	equal(t, groups, []dataset.Data{{Name: "b", Diagram: []ph.Barcode{nil, {ph.Span(1, 2)}}}, {Name: "a", Diagram: []ph.Barcode{{ph.Span(0, 3)}}}})
	groups, notices := read(t, byRun, "run,x\né,1\ne\u0301,2\nÉ,3\n", options{})
	equal(t, len(groups), 2)
	mentions(t, notices, ":4:", "two groups")
	refuses(t, byRun, map[string]refusal{
		"no group":  {table, options{}, says(":5:", `"run"`)},
		"no column": {clean, options{}, says(`"RUN"`)},
	})
}

func TestTable(t *testing.T) {
	got, notices := read(t, dataset.Table, ";n;x;ok;v\n0;a;1,5;True;1\n1;;;false;2b\n", options{})
	var csv strings.Builder
	if err := got.WriteCSV(&csv); err != nil {
		t.Fatal(err)
	}
	equal(t, csv.String(), "1,n,x,ok,v\n0,a,1.5,true,1\n1,,,false,2b\n")
	mentions(t, notices, ":3:", `"v"`)
}

func TestVertexMap(t *testing.T) {
	a, _ := read(t, dataset.Points, "1\n2\n3\n", options{})
	b, _ := read(t, dataset.Points, "1\nNA\n3\n4\n", options{DropMissing: true})
	vertexMap := func(path string, opts ...options) ([]int, error) { return dataset.VertexMap(path, a, b, opts...) }
	for _, content := range says("3\n0\n2\n", "3 0 2", "row\n3\n0\n2\n", "a,b\n0,3\n1,0\n2,2\n", ",0\n0,3\n1,0\n2,2\n", "3.000e+00\n0.0\n2.0\n") {
		got, _ := read(t, vertexMap, content, options{})
		equal(t, got, []int{2, 0, 1})
	}
	refuses(t, vertexMap, map[string]refusal{
		"too few":      {"0\n0\n", options{}, says("2 entries", "3 rows")},
		"too many":     {"0\n0\n0\n0\n", options{}, says("4 entries")},
		"out of range": {"0\n4\n0\n", options{}, says(":2:", "0 to 3")},
		"negative":     {"0\n0\n-1\n", options{}, says(":3:")},
		"fraction":     {"0.5\n0\n0\n", options{}, says(":1:")},
		"left out":     {"0\n1\n0\n", options{}, says(":2:", "left out")},
	})
}

func TestThreadsDoNotChangeTheResult(t *testing.T) {
	for name, row := range map[string]string{
		"plain":                 "%d.5,2\n",
		"gaps and comments":     "a,%d,2\n\n# c\nb,,3\n",
		"line breaks in quotes": "\"a\n1,2,3\n4,5,6\n\",%d,2\n",
	} {
		t.Run(name, func(t *testing.T) {
			var content strings.Builder
			for i := 0; content.Len() < 1<<20; i++ {
				fmt.Fprintf(&content, row, i)
			}
			want, _ := read(t, dataset.Points, content.String(), options{Threads: 1, DropMissing: true})
			for _, threads := range []int{2, 3, 4} {
				if got, _ := read(t, dataset.Points, content.String(), options{Threads: threads, DropMissing: true}); !reflect.DeepEqual(got, want) {
					t.Errorf("%d threads gave %v, and one %v", threads, got, want)
				}
			}
		})
	}
	refuses(t, dataset.Points, map[string]refusal{
		"late typo": {strings.Repeat("1,2\n", 1_100_000) + "1,x\n", options{Threads: 4}, says(":1100001:")},
	})
}
