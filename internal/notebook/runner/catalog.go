package runner

import (
	"cmp"
	"go/parser"
	"go/token"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/barmap/barmap/internal/sourcehash"
)

// A catalog is the [program.Catalog] of a module: the standard library, and then
// the modules that go.mod requires directly. It asks the go command as late and
// as seldom as it can.
type catalog struct {
	goTool  func(args ...string) (string, error)
	modules []string             // patterns for their packages
	lists   map[string][]listing // by pattern
}

// A listing is a package.
type listing struct{ name, path, dir string }

func (c *catalog) forgetModules() {
	c.modules = nil
	maps.DeleteFunc(c.lists, func(pattern string, _ []listing) bool { return pattern != "std" })
}

// list returns the packages that match a pattern and can be imported. What it
// cannot find is left for the build to complain about.
func (c *catalog) list(pattern string) []listing {
	if found, ok := c.lists[pattern]; ok {
		return found
	}
	out, _ := c.goTool("list", "-e", "-find", "-f", "{{.Name}} {{.ImportPath}} {{.Dir}}", "--", pattern)
	var found []listing
	for line := range strings.SplitSeq(out, "\n") {
		w := strings.SplitN(line, " ", 3)
		if len(w) == 3 && w[0] != "" && !strings.Contains("/"+w[1]+"/", "/internal/") && !strings.HasPrefix(w[1], "vendor/") {
			found = append(found, listing{w[0], w[1], w[2]})
		}
	}
	c.lists[pattern] = found
	return found
}

// Name is called for every import of every cell, so it skips the go command for
// the packages that are known to be called what their paths say.
func (c *catalog) Name(path string) string {
	if first, _, _ := strings.Cut(path, "/"); !strings.Contains(first, ".") || strings.HasPrefix(path, sourcehash.Library+"/") {
		return ""
	}
	if found := c.list(path); len(found) == 1 {
		return found[0].name
	}
	return ""
}

func (c *catalog) Find(name string, exports []string) string {
	switch name {
	case "flag": // Every main begins with it.
		return name
	case "gonbui":
		return gonbModule + "/gonbui"
	}
	fallback := "" // With it the compiler names the export that is missing.
	for _, pattern := range append([]string{"std"}, c.modules...) {
		candidates := slices.DeleteFunc(slices.Clone(c.list(pattern)), func(l listing) bool { return l.name != name })
		slices.SortStableFunc(candidates, func(a, b listing) int { return a.rank() - b.rank() })
		for _, l := range candidates {
			if fallback = cmp.Or(fallback, l.path); l.declares(exports) {
				return l.path
			}
		}
	}
	return fallback
}

// rank orders packages of one name as goimports does where it has a rule.
func (l listing) rank() int {
	if i := slices.Index([]string{"crypto/rand", "math/rand/v2", "math/rand"}, l.path); i >= 0 {
		return i
	}
	return len(l.path)
}

// declares reports whether the package has all the given top-level names.
func (l listing) declares(names []string) bool {
	entries, _ := os.ReadDir(l.dir)
	missing := slices.Clone(names)
	for _, entry := range entries {
		if len(missing) == 0 || filepath.Ext(entry.Name()) != ".go" || strings.HasSuffix(entry.Name(), "_test.go") {
			continue
		}
		if file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(l.dir, entry.Name()), nil, 0); err == nil {
			missing = slices.DeleteFunc(missing, func(name string) bool { return file.Scope.Lookup(name) != nil })
		}
	}
	return len(missing) == 0
}
