package runner

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/barmap/barmap/internal/notebook"
	"github.com/barmap/barmap/internal/notebook/notebooktest"
)

// offline returns options for a run in a new folder that cannot fetch modules.
func offline(t *testing.T) Options {
	return Options{Dir: t.TempDir(), Env: []string{"GOPROXY=off"}}
}

// inBoth runs a test in the runner and, if it is installed, in the real kernel,
// which is the authority on what a notebook means.
func inBoth(t *testing.T, test func(t *testing.T, run func(*notebook.Notebook) error)) {
	t.Parallel()
	t.Run("runner", func(t *testing.T) {
		t.Parallel()
		test(t, func(nb *notebook.Notebook) error {
			_, err := Run(t.Context(), nb, offline(t))
			return err
		})
	})
	t.Run("gonb", func(t *testing.T) {
		notebooktest.NeedGoNB(t)
		t.Parallel()
		test(t, func(nb *notebook.Notebook) error {
			_, err := RunInJupyter(t.Context(), nb, "gonb", offline(t))
			return err
		})
	})
}

func TestCellsMeanWhatTheyDoInGoNB(t *testing.T) {
	inBoth(t, func(t *testing.T, run func(*notebook.Notebook) error) {
		nb := notebooktest.New(
			`import ("os"; str "strings")
const (low = iota; high)
type box[E any] struct{ e E }
func (b *box[E]) get() E { return b.e }
func say(s string) string { fmt.Print(s, " "); return s }
func pair() (int, int) { return 1, 2 }
var n = flag.Int("n", 0, "")`,
			"md:Values do not carry over, and variables are set in the order of their names.",
			"var z, a = say(\"z\"), say(\"a\")\nvar p, q = pair()\nfunc init_one() { say(\"init\") }\n%% -n 4\np++\nfmt.Println(*n, p, q, high, str.ToUpper(z))",
			"var z, q = \"new\", 7\nfunc (b *box[E]) get() (e E) { return }\n%rm a init_one\n"+
				"func main() { p := (&box[int]{5}).get(); fmt.Println(*n, p, q, z) }",
			"%%writefile note.txt\nfrom a file",
			"!false\n!mkdir sub && \\\n mv note.txt sub\n%env WHO=me\n!*test -f go.mod && echo $WHO",
			"%%bash\necho script",
			"func show() { data, _ := os.ReadFile(flag.Arg(0)); fmt.Print(string(data)) }\n%cd sub\n%exec show note.txt",
			"%reset\nfunc say() {}\n//gonb:%%\nfmt.Println(os.Getenv(\"WHO\"), filepath.Base(os.Getenv(\"GONB_DIR\")))",
		)
		if err := run(nb); err != nil {
			t.Fatal(err)
		}
		got := notebooktest.Printed(nb)
		for _, want := range []string{"a z init 4 2 2 1 Z\n", "0 0 7 new\n", "Set: WHO=\"me\"\nme\nscript\n", "from a file\n", "me sub\n"} {
			var found bool
			if _, got, found = strings.Cut(got, want); !found {
				t.Fatalf("%q is missing or out of order in\n%s", want, notebooktest.Printed(nb))
			}
		}
		if count := nb.Cells[8].Count; count != 8 {
			t.Errorf("the eighth code cell has the count %d", count)
		}
	})
}

func TestAnAmbiguousPackageIsChosenByItsExports(t *testing.T) {
	inBoth(t, func(t *testing.T, run func(*notebook.Notebook) error) {
		pathOf := func(value string) string { return "fmt.Println(reflect.TypeOf(" + value + ").PkgPath())\n" }
		nb := notebooktest.New("%%\n"+pathOf("rand.Rand{}")+pathOf("template.HTML(``)")+pathOf("scanner.ErrorList{}"),
			"%%\nrand.NewSource(1)\n"+pathOf("rand.Rand{}")+pathOf("scanner.Position{}"))
		if err := run(nb); err != nil {
			t.Fatal(err)
		}
		if got, want := notebooktest.Printed(nb), "math/rand/v2\nhtml/template\ngo/scanner\nmath/rand\ntext/scanner\n"; got != want {
			t.Errorf("got\n%swant\n%s", got, want)
		}
	})
}

func TestAFailureIsNamedAtItsOwnLine(t *testing.T) {
	for name, c := range map[string]struct {
		cell          string
		at, line      int
		message, text string
	}{
		"compiler":     {"!true\nvar a, b = 1, 2\n%%\n\nfmt.Println(a, b, c)", 3, 5, "undefined: c", "fmt.Println(a, b, c)"},
		"syntax":       {"%%\nif true {\n\tf(1 2)\n}", 3, 3, "missing ','", "f(1 2)"},
		"earlier cell": {"type T string", 2, 3, "cannot use 1", "return 1"},
		"panic":        {"var list []int\n%%\n_ = list[f()]", 3, 3, "index out of range", "_ = list[f()]"},
	} {
		t.Run(name, func(t *testing.T) {
			inBoth(t, func(t *testing.T, run func(*notebook.Notebook) error) {
				after := filepath.Join(t.TempDir(), "after")
				err := run(notebooktest.New("md:Prose", "type T int\nfunc f() T {\n\treturn 1\n}", c.cell, "!touch '"+after+"'"))
				failure, ok := errors.AsType[*CellError](err)
				if !ok || failure.Cell != 3 {
					t.Fatalf("got %v", err)
				}
				if p := failure.Problems[0]; p.Cell != c.at || p.Line != c.line || !strings.Contains(p.Message, c.message) || p.Source != c.text {
					t.Errorf("got %+v", p)
				}
				if _, err := os.Stat(after); err == nil {
					t.Error("the next cell ran")
				}
			})
		})
	}
}

func TestErrorsInWords(t *testing.T) {
	t.Parallel()
	const library = "import \"github.com/barmap/barmap/pkg/ph\"\nvar b ph.Bar"
	for cell, want := range map[string]string{
		"var (\n\ta, b = 1, nope\n)":                       "cell 1, line 2:12: undefined: nope\n    a, b = 1, nope",
		"%%\nfmt.Fprintln(os.Stderr, \"why\")\nos.Exit(3)": "cell 1: exit status 3\nwhy",
		"%%\nfor { fmt.Printf(\"%99999d\", 0) }":           "printed more than 32 MiB",
		"%%\nfmt.Printn()":                                 "undefined: fmt.Printn",
		"%%\ngonbui.DisplayHTML(``)":                       "lacks GoNB's package gonbui",
		"%cd nowhere":                                      `cell 1, line 1: %cd: there is no folder "nowhere"`,
		"import \"example.invalid/x\"\nvar v = x.V":        "example.invalid/x",
		library:                     "begin it with\n" + ModuleLine,
		ModuleLine + "\n" + library: "and it is not there",
	} {
		if _, err := Run(t.Context(), notebooktest.New(cell), offline(t)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q:\n got %v\nwant %s", cell, err, want)
		}
	}
}

func TestWhatOnlyTheKernelHasIsRefusedBeforeAnyCellRuns(t *testing.T) {
	for cell, want := range map[string]string{
		"\n%wasm":                  "cell 2, line 2: barmap's runner lacks GoNB's %wasm; " + useKernel,
		"%test\nfunc TestX() {}":   "lacks GoNB's %test",
		"%with_inputs\n!read x":    "lacks GoNB's %with_inputs",
		"%%gx\n":                   "lacks GoNB's %%gx",
		"%matplotlib inline":       "%matplotlib is not a GoNB command",
		"var x int\n%%writefile f": "%%writefile must be the first line",
		"\n\nimport \"" + gonbModule + "/gonbui/widgets\"": "cell 2, line 3: barmap's runner lacks GoNB's package gonbui/widgets",
	} {
		opts := offline(t)
		if _, err := Run(t.Context(), notebooktest.New("!touch ran", cell), opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q:\n got %v\nwant %s", cell, err, want)
		}
		if _, err := os.Stat(filepath.Join(opts.Dir, "ran")); err == nil {
			t.Errorf("%q: a cell ran", cell)
		}
	}
}

func TestTagsSkipACellOrLetItFail(t *testing.T) {
	inBoth(t, func(t *testing.T, run func(*notebook.Notebook) error) {
		nb := notebooktest.New("!echo skipped", "var x = nope", "!echo last")
		nb.Cells[0].Metadata["tags"], nb.Cells[1].Metadata["tags"] = []any{skipTag}, []any{mayFailTag}
		if err := run(nb); err != nil {
			t.Fatal(err)
		}
		outputs := nb.Cells[1].Outputs
		if got := notebooktest.Printed(nb); got != "last\n" || outputs[len(outputs)-1].Kind != notebook.Failure {
			t.Errorf("printed %q; the failing cell has %v", got, outputs)
		}
	})
}

func TestTextAndDisplaysKeepTheirOrder(t *testing.T) {
	t.Parallel()
	root, err := filepath.Abs("../../..")
	if err != nil {
		t.Fatal(err)
	}
	// The module's name gives the cell access to internal/display.
	nb := notebooktest.New(`!*go mod edit -module github.com/barmap/barmap/cell -require github.com/barmap/barmap@v0.0.0 -replace github.com/barmap/barmap='` + root + `'
import "github.com/barmap/barmap/internal/display"
func show(id string, i int) { display.Send(display.Message{DisplayID: id, Data: display.Bundle{display.Text: fmt.Sprint(i), display.PNG: []byte{255}}}) }
%%
show("first", -1)
for i := range 100 { fmt.Print(i); show(display.NewProgressID(), i); show("", i) }
show("first", -2)`)
	tools, err := Run(t.Context(), nb, offline(t))
	if err != nil {
		t.Fatal(err)
	}
	outputs := nb.Cells[0].Outputs
	if len(outputs) != 201 || outputs[0].Data["text/plain"] != "-2" || outputs[0].Data["image/png"] != "/w==" {
		t.Fatalf("%d outputs, of which the first is %v", len(outputs), outputs[0])
	}
	for i := range 100 {
		if text, shown := outputs[2*i+1], outputs[2*i+2]; text.Text != fmt.Sprint(i) || shown.Data["text/plain"] != text.Text {
			t.Fatalf("round %d gave %v and %v", i, text, shown)
		}
	}
	if m := tools.Modules[0]; m.Path != "github.com/barmap/barmap" || len(m.Hash) != 64 {
		t.Errorf("the modules are %v", tools.Modules)
	}
}

func TestAnInterruptEndsTheCellAndLeavesNothing(t *testing.T) {
	opts, tmp := offline(t), t.TempDir()
	t.Setenv("TMPDIR", tmp)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	go func() {
		for _, err := os.Stat(filepath.Join(opts.Dir, "up")); err != nil && ctx.Err() == nil; _, err = os.Stat(filepath.Join(opts.Dir, "up")) {
			time.Sleep(10 * time.Millisecond)
		}
		cancel()
	}()
	nb := notebooktest.New("%%\nsignal.Ignore(os.Interrupt)\nos.WriteFile(\"up\", nil, 0o600)\ntime.Sleep(time.Hour)")
	if _, err := Run(ctx, nb, opts); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if left, _ := os.ReadDir(tmp); len(left) > 0 {
		t.Errorf("%v is left", left)
	}
}

func TestAMissingKernelIsNamed(t *testing.T) {
	notebooktest.NeedGoNB(t)
	t.Parallel()
	if _, err := RunInJupyter(t.Context(), notebooktest.New("!true"), "absent", offline(t)); err == nil || !strings.Contains(err.Error(), `no Jupyter kernel "absent"`) {
		t.Errorf("got %v", err)
	}
}
