package program

import (
	"reflect"
	"strings"
	"testing"
)

func TestSplitFindsCommands(t *testing.T) {
	for source, want := range map[string][]Command{
		"x := 1\n!ls \\\n -l\n//gonb:%env A \"b \\\"c\\n\"": {{Line: 2, Name: "!", Args: []string{"ls   -l"}}, {Line: 4, Name: "%env", Args: []string{"A", "b \"c\n"}}},
		"!*go get\n%% -n \"\"":                              {{Line: 1, Name: "!*", Args: []string{"go get"}}, {Line: 2, Name: "%%", Args: []string{"-n", ""}}},
		"%%writefile -a f\n!not a command":                  {{Line: 1, Name: "%%writefile", Args: []string{"-a", "f"}, Input: "!not a command\n"}},
		" %env indented\n!":                                 nil,
	} {
		if got := Split(1, source).Commands; !reflect.DeepEqual(got, want) {
			t.Errorf("%q:\n got %#v\nwant %#v", source, got, want)
		}
	}
}

func add(t *testing.T, sources ...string) Program {
	t.Helper()
	var p Program
	for i, source := range sources {
		var err error
		if p, err = p.Add(Split(i+1, source)); err != nil {
			t.Fatal(err)
		}
	}
	return p
}

func TestActs(t *testing.T) {
	for source, want := range map[string]bool{
		"import \"os\"\nconst a = 1\ntype T int\nfunc f() {}": false,
		"var ctx = context.Background()\nvar n int":           false,
		"var x = f()":      true,
		"var x, y = f()":   true,
		"func init_a() {}": true,
		"%%\nf()":          true,
		`import _ "a/b"`:   true,
	} {
		if got := add(t, source).Acts(); got != want {
			t.Errorf("%q acts: %v", source, got)
		}
	}
	if add(t, "%%\nf()", "const a = 1").Acts() {
		t.Error("main was carried over")
	}
}

// catalog has the given paths, by name.
type catalog map[string]string

func (c catalog) Find(name string, _ []string) string { return c[name] }

func (catalog) Name(path string) string { return map[string]string{"x.org/other": "odd"}[path] }

func TestSourceImportsWhatIsUsed(t *testing.T) {
	p := add(t, `import ("os"; "math/rand"; "x.org/other"; "x.org/go-yaml.v3"; _ "image/png")`,
		"var table struct{ n int }\n%%\nlog := table\nfmt.Println(rand.Int(), odd.Y, yaml.Z, table.n, log.n)")
	_, got, err := p.Source(catalog{"flag": "flag", "fmt": "fmt", "log": "log", "rand": "crypto/rand", "table": "x.org/table"})
	if want := "math/rand x.org/other x.org/go-yaml.v3 image/png flag fmt"; err != nil || strings.Join(got, " ") != want {
		t.Errorf("got %s, %v; want %s", got, err, want)
	}
}

// Whatever parses as a cell must still parse once it is taken apart, joined to
// another and put together again.
func FuzzCells(f *testing.F) {
	f.Add("import f \"fmt\"\nconst (\n a = iota // x\n b\n)\nvar c, d = g()", "const a = 2\nvar d, e int = 1, 2\n%% -x \"y\\t\"\nf.Println(a)")
	f.Add("//go:noinline\nfunc (t *T[E]) M() {}\nfunc init_x() {}\ntype (T[E any] struct{}; U = int)", "!ls \\\n-l\n%exec run 1")
	f.Add("%%bash\nls", "package main\n//gonb:%%\nvar s = `\n`")
	f.Fuzz(func(t *testing.T, first, second string) {
		var p Program
		for i, source := range []string{first, second} {
			next, err := p.Add(Split(i+1, source))
			if err != nil {
				continue
			}
			p, _ = next.Remove("b")
			code := next.compose(next.imports)
			if _, err := parse(code); err != nil {
				t.Fatalf("%v in\n%s", err, code)
			}
			if _, _, err := next.Source(catalog{}); err != nil {
				t.Fatal(err)
			}
		}
	})
}
