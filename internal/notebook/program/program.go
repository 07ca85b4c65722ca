package program

import (
	"cmp"
	"fmt"
	"go/token"
	"slices"
	"strings"
)

// A Program is the code of one cell, with what the cells before it declared.
// The zero value is the state before the first cell. It is immutable.
type Program struct {
	imports []importSpec
	decls   []declaration
	main    string
}

// Add returns the program of the next cell. A syntax error is a
// [go/scanner.ErrorList].
func (p Program) Add(cell Cell) (Program, error) {
	src, err := parse(cell.Code)
	if err != nil {
		return p, err
	}
	next := Program{imports: merge(p.imports, src.imports()), decls: p.decls}
	for _, d := range src.declarations() {
		if d.kind == token.FUNC && d.names[0] == "main" {
			next.main = d.String()
			continue
		}
		for _, name := range d.names {
			next.decls = without(next.decls, name)
		}
		if len(d.names) > 0 {
			next.decls = append(slices.Clip(next.decls), d)
		}
	}
	return next, nil
}

// Remove forgets an import or declaration, and reports whether there was one.
func (p Program) Remove(name string) (_ Program, found bool) {
	kept := slices.DeleteFunc(slices.Clone(p.imports), func(i importSpec) bool { return i.key() == name })
	found = len(kept) < len(p.imports) ||
		slices.ContainsFunc(p.decls, func(d declaration) bool { return slices.Contains(d.names, name) })
	return Program{imports: kept, decls: without(p.decls, name)}, found
}

func without(decls []declaration, name string) []declaration {
	var kept []declaration
	for _, d := range decls {
		if d, left := d.without(name); left {
			kept = append(kept, d)
		}
	}
	return kept
}

// Acts reports whether running the program could show anything. If not, it is
// enough to compile it.
func (p Program) Acts() bool {
	return p.main != "" ||
		slices.ContainsFunc(p.decls, func(d declaration) bool { return d.acts }) ||
		slices.ContainsFunc(p.imports, func(i importSpec) bool { return i.name == "_" })
}

func (p Program) compose(imports []importSpec) string {
	var text strings.Builder
	text.WriteString("package main\n\n")
	for _, imp := range imports {
		fmt.Fprintf(&text, "import %s%s %q\n", cmp.Or(imp.mark, "/*line main.go:1:1*/"), imp.name, imp.path)
	}
	// GoNB sorts by name, and that decides the order of initialisation.
	byName := func(a, b declaration) int { return strings.Compare(a.names[0], b.names[0]) }
	for _, d := range slices.SortedStableFunc(slices.Values(p.decls), byName) {
		fmt.Fprintf(&text, "\n%s\n", d)
	}
	fmt.Fprintf(&text, "\n%s\n", cmp.Or(p.main, mainOpening+" }"))
	return text.String()
}
