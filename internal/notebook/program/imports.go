package program

import (
	"cmp"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"path"
	"slices"
	"strings"
)

// An importSpec is an import declaration.
type importSpec struct {
	name string // "" for the package's own
	path string
	mark string // a line directive, if a cell declared it
}

// key is the name under which a later import replaces this one.
func (i importSpec) key() string {
	if i.name == "." || i.name == "_" {
		return i.name + "~" + i.path
	}
	dir, name := path.Split(i.path)
	if len(name) > 1 && name[0] == 'v' && strings.Trim(name[1:], "0123456789") == "" {
		name = path.Base(dir)
	}
	return cmp.Or(i.name, name)
}

// merge returns both lists of imports in one, in which the later wins.
func merge(earlier, later []importSpec) []importSpec {
	all := slices.Clone(earlier)
	for _, imp := range later {
		all = append(slices.DeleteFunc(all, func(old importSpec) bool { return old.key() == imp.key() }), imp)
	}
	return all
}

// A Catalog knows the packages that a cell can import.
type Catalog interface {
	// Name returns what the package at an import path is called, or "".
	Name(path string) string
	// Find returns the path of a package of that name with those exports, or "".
	Find(name string, exports []string) string
}

// Source returns the program as a Go file, and the paths that it imports. As
// goimports would, it drops unused imports and adds missing ones. goimports
// itself is not linked, because its tables would slow every barmap command.
func (p Program) Source(catalog Catalog) (source string, paths []string, err error) {
	file, err := parser.ParseFile(token.NewFileSet(), "main.go", p.compose(nil), 0)
	if err != nil {
		return "", nil, err
	}
	wanted := qualifiedNames(file)
	var used []importSpec
	for _, imp := range p.imports {
		name := imp.name
		if name == "" {
			name = cmp.Or(catalog.Name(imp.path), guessName(imp))
		}
		if wanted[name] != nil || name == "." || name == "_" {
			used = append(used, imp)
			delete(wanted, name)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(wanted)) {
		if found := catalog.Find(name, wanted[name]); found != "" {
			used = append(used, importSpec{path: found})
		}
	}
	for _, imp := range used {
		paths = append(paths, imp.path)
	}
	return p.compose(used), paths, nil
}

// guessName follows the custom for a package that is not downloaded yet:
// "go-yaml" and "yaml.v3" are both called yaml.
func guessName(imp importSpec) string {
	name := strings.TrimPrefix(imp.key(), "go-")
	return name[:strings.IndexAny(name+".", ".-")]
}

// qualifiedNames returns, for each x that the file uses as x.Name and does not
// declare, those names.
func qualifiedNames(file *ast.File) map[string][]string {
	names := map[string][]string{}
	for node := range ast.Preorder(file) {
		if selector, ok := node.(*ast.SelectorExpr); ok {
			if x, ok := selector.X.(*ast.Ident); ok && x.Obj == nil {
				names[x.Name] = append(names[x.Name], selector.Sel.Name)
			}
		}
	}
	return names
}
