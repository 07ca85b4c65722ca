package main

import (
	"os"
	"strings"
	"testing"
)

// A mistake is a command line, and phrases of the error that it gives.
type mistake struct {
	line    string
	phrases []string
}

func says(line string, phrases ...string) mistake { return mistake{line, phrases} }

// checkMistakes also checks that a mistake leaves the files as they were.
func checkMistakes(t *testing.T, status int, mistakes ...mistake) {
	inFolder(t, "r.csv", rectangle, "c.csv", centred, "old.csv", "kept",
		"ragged.csv", "x,y\n0,0\n1,0,3\n1,1\n", "nan.csv", "x,y\n0,0\n1,NaN\n1,1\n", "via.csv", "0\n1\n2\n9\n",
		"pits.txt", pits(1, 2), "small.txt", "1 2 3\n4 5 6\n", "hole.txt", "1 2 3\n4 nan 6\n",
		"bars.csv", "dim,birth,death\n0,0,1\n", "skew.txt", "0 1 2\n1 0 3\n2 9 0\n", "circle.csv", circle(900, 0, 1))
	if err := os.Link("r.csv", "same.csv"); err != nil {
		t.Fatal(err)
	}
	before := folder()
	for _, m := range mistakes {
		barmap(t, append(strings.Fields(m.line), "-o", "old.csv", "-o", "new.html")...).fails(status).says(m.phrases...)
		equal(t, m.line+": files", folder(), before)
		equal(t, m.line+": old.csv", read(t, "old.csv"), "kept")
		equal(t, m.line+": r.csv", read(t, "r.csv"), rectangle)
	}
}

func TestBadInputExitsWith1AndWritesNothing(t *testing.T) {
	checkMistakes(t, exitFailed,
		says("barcode missing.csv", "missing.csv", "no such file"),
		says("barcode ragged.csv", "ragged.csv:3", "3 values"),
		says("barcode r.csv ragged.csv nan.csv c.csv", "ragged.csv:3"),
		says("barcode nan.csv", "nan.csv:3", `"y"`, "--drop-missing"),
		says("barcode skew.txt --format distance", "skew.txt", "symmetric"),
		says("barcode r.csv --complex cubical", "r.csv", "--complex cubical"),
		says("barcode r.csv --by who", "r.csv", `"who"`),
		says("barcode r.csv --superlevel", "r.csv", "--format image"),
		says("barcode r.csv --columns x --embed 9", "r.csv", "--embed"),
		says("barcode bars.csv", "bars.csv", "barcode already"),
		says("barcode hole.txt --format image", "hole.txt:2"),
		says("barcode circle.csv --dim 2 --max-memory 1M", "circle.csv", "memory", "--threshold", "--sample"),
		says("barcode r.csv -o nowhere/x.csv", "nowhere"),
		says("barcode r.csv --echarts missing.js", "missing.js"),
		says("barcode", "standard input", "empty"),
		says("map c.csv r.csv --via subset", "c.csv", "r.csv", "row 4", "not in B", "--via"),
		says("map r.csv c.csv --via rows", "4 points", "--via"),
		says("map r.csv c.csv --via via.csv", "via.csv:4", "9"),
		says("map r.csv c.csv --via neerest", "neerest", "nearest"),
		says("match pits.txt small.txt --format image", "pits.txt", "small.txt", "shape"),
		says("track pits.txt pits.txt small.txt", "small.txt", "shape"),
		says("distance bars.csv r.csv", "r.csv", "birth"),
		says("features bars.csv --threshold 1", "bars.csv", "--threshold"),
	)
}

func TestAWrongCommandLineExitsWith2AndWritesNothing(t *testing.T) {
	checkMistakes(t, exitUsage,
		says("barcod r.csv", "barcode"),
		says("barcode r.csv --dimension 2", "--dimension", "barmap barcode --help"),
		says("barcode r.csv --dim two", "--dim must be a whole number"),
		says("barcode r.csv --dim -1", "--dim"),
		says("barcode r.csv --modulus 4", "--modulus", "prime"),
		says("barcode r.csv --modulus 0", "--modulus", "prime"),
		says("barcode r.csv --modulus 65537", "--modulus", "65536"),
		says("barcode r.csv --threshold nan", "--threshold"),
		says("barcode r.csv --threshold -1", "--threshold"),
		says("barcode r.csv --format cloud", "point-cloud"),
		says("barcode r.csv --metric taxi", "manhattan"),
		says("barcode r.csv --max-memory lots", "--max-memory"),
		says("barcode r.csv --decimal colon", "point or comma"),
		says("barcode r.csv --complex cech", "--complex", "rips"),
		says("barcode r.csv --lag 2", "--embed"),
		says("barcode pits.txt --format image --sample 3", "--sample"),
		says("barcode r.csv -o bars.txt", ".parquet"),
		says("barcode r.csv -o ./r.csv", "overwrite an input"),
		says("barcode r.csv -o same.csv", "overwrite an input"),
		says("map r.csv c.csv --via via.csv -o via.csv", "overwrite an input"),
		says("map r.csv", "two files"),
		says("map - -", "only once"),
		says("match r.csv r.csv r.csv", "follow"),
		says("distance bars.csv", "two or more"),
		says("distance bars.csv bars.csv --wasserstein 0.5", "at least 1"),
		says("distance bars.csv bars.csv --relative-error 0.1", "--wasserstein"),
		says("distance bars.csv bars.csv bars.csv --matching", "--matching"),
		says("features r.csv --infinite keep", "clip"),
		says("features r.csv --summaries shape", "landscape"),
		says("features r.csv --range 2,1", "--range"),
		says("features r.csv --range 0,1 --range 0,1 --range 0,1", "3 times"),
	)
}

func TestStandardInputIsNotOverwritten(t *testing.T) {
	inFolder(t, "r.csv", rectangle)
	file, err := os.Open("r.csv")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	var out strings.Builder
	equal(t, "exit status", execute(t.Context(), []string{"barcode", "-o", "r.csv"}, file, &out, &out), exitUsage)
	equal(t, "r.csv", read(t, "r.csv"), rectangle)
}

func TestAWarningReachesTheReportUnlessStrictRefusesIt(t *testing.T) {
	inFolder(t, "p.csv", "name,lat,lon\na,10,179\nb,10,-179\nc,5,3\n")
	o := barmap(t, "barcode", "p.csv", "-o", "p.html").done().says("warning: ", "--metric haversine")
	equal(t, "a warning passed off as a note", strings.Contains(o.stderr, "note: warning"), false)
	equal(t, "a warning in the report", strings.Contains(read(t, "p.html"), "Warning:</strong> "), true)
	barmap(t, "barcode", "p.csv", "--strict").fails(exitFailed).says("--metric haversine")
}
