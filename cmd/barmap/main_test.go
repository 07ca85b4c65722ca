package main

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// asCommand, in the environment, turns the test binary into the barmap command.
const asCommand = "BARMAP_TEST_AS_COMMAND"

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		main()
	}
	os.Exit(m.Run())
}

// An outcome is what a command line leaves behind.
type outcome struct {
	t              *testing.T
	args           []string
	status         int
	stdout, stderr string
}

func barmap(t *testing.T, args ...string) outcome { return pipe(t, "", args...) }

func pipe(t *testing.T, stdin string, args ...string) outcome {
	var stdout, stderr strings.Builder
	status := execute(t.Context(), args, strings.NewReader(stdin), &stdout, &stderr)
	return outcome{t, args, status, stdout.String(), stderr.String()}
}

func (o outcome) done() outcome {
	o.t.Helper()
	if o.status != exitDone {
		o.t.Fatalf("barmap %q: exit status %d\n%s", o.args, o.status, o.stderr)
	}
	return o
}

// says checks that standard error holds each of the phrases.
func (o outcome) says(phrases ...string) outcome {
	o.t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(o.stderr, phrase) {
			o.t.Errorf("barmap %q does not say %q:\n%s", o.args, phrase, o.stderr)
		}
	}
	return o
}

// fails checks the exit status, that there is no result, and that the error has one or two lines.
func (o outcome) fails(status int) outcome {
	o.t.Helper()
	_, message, _ := strings.Cut(o.stderr, "barmap: ")
	if lines := strings.Count(message, "\n"); o.status != status || o.stdout != "" || lines < 1 || lines > 2 {
		o.t.Errorf("barmap %q: exit status %d, want %d, and %d bytes of output\n%s", o.args, o.status, status, len(o.stdout), o.stderr)
	}
	return o
}

func (o outcome) rows() rows {
	o.t.Helper()
	return parseCSV(o.t, o.done().stdout)
}

// A row holds the cells of a CSV table by the names of their columns.
type (
	row  map[string]string
	rows []row
)

func parseCSV(t *testing.T, text string) (table rows) {
	t.Helper()
	records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil || len(records) == 0 {
		t.Fatalf("no CSV table: %v", err)
	}
	for _, record := range records[1:] {
		r := make(row)
		for i, name := range records[0] {
			r[name] = record[i]
		}
		table = append(table, r)
	}
	return table
}

// number is NaN for a cell that is empty or missing.
func (r row) number(column string) float64 {
	x, err := strconv.ParseFloat(r[column], 64)
	if err != nil {
		return math.NaN()
	}
	return x
}

// numbers reads a cell that holds a list.
func (r row) numbers(column string) (list []float64) {
	for word := range strings.FieldsSeq(r[column]) {
		list = append(list, row{"": word}.number(""))
	}
	return list
}

func (table rows) where(column, value string) rows {
	return slices.DeleteFunc(slices.Clone(table), func(r row) bool { return r[column] != value })
}

// cells lists the named cells of each row, as in "0,1 2,inf".
func (table rows) cells(columns ...string) string {
	var lines []string
	for _, r := range table {
		var cells []string
		for _, column := range columns {
			cells = append(cells, r[column])
		}
		lines = append(lines, strings.Join(cells, ","))
	}
	return strings.Join(lines, " ")
}

func equal[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-9) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// inFolder moves the test into a new folder with files, given as name and content in turn.
func inFolder(t *testing.T, files ...string) {
	t.Chdir(t.TempDir())
	for file := range slices.Chunk(files, 2) {
		write(t, file[0], file[1])
	}
}

func write(t *testing.T, path, content string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// folder lists the files of the working folder, hidden ones too.
func folder() string {
	names, _ := filepath.Glob("*")
	return strings.Join(names, " ")
}

// The corners of a 3×4 rectangle have a loop from the longer side, 4, to the diagonal, 5.
// Its centre fills the loop before that is born.
const (
	rectangle = "x,y\n0,0\n3,0\n3,4\n0,4\n"
	centred   = rectangle + "1.5,2\n"
)

// circle returns the rows of a regular polygon. If 3 divides n, its loop dies at √3·radius.
func circle(n int, centre, radius float64) string {
	var text strings.Builder
	for i := range n {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(n))
		fmt.Fprintf(&text, "%v,%v\n", centre+radius*cos, radius*sin)
	}
	return text.String()
}

// pits returns a picture with a deep pit at (1,1), and two others at (1,3) and (1,5).
func pits(left, right int) string {
	return fmt.Sprintf("9 9 9 9 9 9 9\n9 0 9 %d 9 %d 9\n9 9 9 9 9 9 9\n", left, right)
}
