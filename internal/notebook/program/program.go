package program

import (
	"cmp"
	"fmt"
	"go/token"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/imports"
)

// An Import is an import declaration.
type Import struct {
	Name string // "" for the package's own
	Path string
	mark string // a line directive, if a cell declared it
}

// key is the name under which a later import replaces this one.
func (i Import) key() string {
	if i.Name == "." || i.Name == "_" {
		return i.Name + "~" + i.Path
	}
	dir, name := path.Split(i.Path)
	if len(name) > 1 && name[0] == 'v' && strings.Trim(name[1:], "0123456789") == "" {
		name = path.Base(dir)
	}
	return cmp.Or(i.Name, name)
}

// A Program is the code of one cell, with what the cells before it declared.
// The zero value is the state before the first cell. It is immutable.
type Program struct {
	imports []Import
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
	kept := slices.DeleteFunc(slices.Clone(p.imports), func(i Import) bool { return i.key() == name })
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

// merge returns both lists of imports in one, in which the later wins.
func merge(earlier, later []Import) []Import {
	all := slices.Clone(earlier)
	for _, imp := range later {
		all = append(slices.DeleteFunc(all, func(old Import) bool { return old.key() == imp.key() }), imp)
	}
	return all
}

// Imports returns the imports that cells have declared.
func (p Program) Imports() []Import { return p.imports }

// Acts reports whether running the program could show anything. If not, it is
// enough to compile it.
func (p Program) Acts() bool {
	return p.main != "" ||
		slices.ContainsFunc(p.decls, func(d declaration) bool { return d.acts }) ||
		slices.ContainsFunc(p.imports, func(i Import) bool { return i.Name == "_" })
}

// Source returns the program as a main.go for dir, with just the imports that
// it uses. A package that no cell has imported is looked for among known, and
// then by goimports. The names in known also say what imported paths declare.
func (p Program) Source(dir string, known []Import) (string, error) {
	declared := slices.Clone(p.imports)
	for i, imp := range declared {
		if k := slices.IndexFunc(known, func(k Import) bool { return k.Path == imp.Path }); k >= 0 && imp.Name == "" {
			declared[i].Name = known[k].Name
		}
	}
	// goimports reformats, which would move the columns, so only its choice is kept.
	fixed, err := imports.Process(filepath.Join(dir, "main.go"), []byte(p.compose(merge(known, declared), false)), nil)
	if err != nil {
		return "", err
	}
	src, err := parse(string(fixed))
	if err != nil {
		return "", err
	}
	used := src.imports()
	for i, imp := range used {
		used[i].mark = ""
		if k := slices.IndexFunc(declared, func(d Import) bool { return d.Path == imp.Path }); k >= 0 {
			used[i].mark = declared[k].mark
		}
	}
	return p.compose(used, true), nil
}

func (p Program) compose(imports []Import, markImports bool) string {
	var text strings.Builder
	text.WriteString("package main\n\n")
	for _, imp := range imports {
		if !markImports {
			imp.mark = ""
		} else if imp.mark == "" {
			imp.mark = "/*line main.go:1:1*/"
		}
		fmt.Fprintf(&text, "import %s%s %q\n", imp.mark, imp.Name, imp.Path)
	}
	// GoNB sorts by name, and that decides the order of initialisation.
	byName := func(a, b declaration) int { return strings.Compare(a.names[0], b.names[0]) }
	for _, d := range slices.SortedStableFunc(slices.Values(p.decls), byName) {
		fmt.Fprintf(&text, "\n%s\n", d)
	}
	fmt.Fprintf(&text, "\n%s\n", cmp.Or(p.main, mainOpening+" }"))
	return text.String()
}
