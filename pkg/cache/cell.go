package cache

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// A cell is the source of the running notebook cell, which the kernel leaves
// beside its executable.
type cell struct {
	dir string

	once   sync.Once
	err    error
	text   []byte
	others []byte // the other Go files in dir, which count as a whole
	file   *ast.File
	decls  map[string][]ast.Node // by name; a type's include its methods
}

func (c *cell) load() {
	entries, err := os.ReadDir(c.dir)
	for _, entry := range entries {
		if err == nil && filepath.Ext(entry.Name()) == ".go" {
			var data []byte
			if data, err = os.ReadFile(filepath.Join(c.dir, entry.Name())); entry.Name() == "main.go" {
				c.text = data
			} else {
				c.others = append(c.others, data...)
			}
		}
	}
	if c.err = err; err != nil {
		return
	}
	if c.file, c.err = parser.ParseFile(token.NewFileSet(), "main.go", c.text, 0); c.err != nil {
		return
	}
	c.decls = map[string][]ast.Node{}
	add := func(name *ast.Ident, node ast.Node) { c.decls[name.Name] = append(c.decls[name.Name], node) }
	for _, decl := range c.file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			add(owner(decl), decl)
		case *ast.GenDecl:
			for _, spec := range decl.Specs {
				switch spec := spec.(type) {
				case *ast.TypeSpec:
					add(spec.Name, spec)
				case *ast.ValueSpec:
					var node ast.Node = spec
					if decl.Tok == token.CONST { // Through iota it depends on its whole block.
						node = decl
					}
					for _, name := range spec.Names {
						add(name, node)
					}
				}
			}
		}
	}
}

// owner returns the name of a function, or that of a method's type.
func owner(f *ast.FuncDecl) *ast.Ident {
	if f.Recv != nil {
		for node := range ast.Preorder(f.Recv.List[0].Type) {
			if name, ok := node.(*ast.Ident); ok {
				return name
			}
		}
	}
	return f.Name
}

// reachedFrom returns the text of a declaration and of all that it uses, and the
// paths of the packages among that.
func (c *cell) reachedFrom(root string) (source string, imports []string, err error) {
	if c.once.Do(c.load); c.err != nil {
		return "", nil, c.err
	}
	if c.decls[root] == nil && c.others == nil {
		return "", nil, fmt.Errorf("%s is declared inside a function; declare it at the top level of a cell", root)
	}
	texts, qualifiers := map[string]string{}, map[string]bool{}
	for queue := []string{root}; len(queue) > 0; queue = queue[1:] {
		name := queue[0]
		if _, done := texts[name]; done {
			continue
		}
		texts[name] = ""
		for _, decl := range c.decls[name] {
			if spec, ok := decl.(*ast.ValueSpec); ok && !c.isFixed(spec) {
				return "", nil, fmt.Errorf("%s uses the variable %s, whose value the cache cannot see; pass it as an argument", root, name)
			}
			texts[name] += c.tokens(decl)
			queue = append(queue, c.uses(decl, qualifiers)...)
		}
	}
	for _, spec := range c.file.Imports {
		path := strings.Trim(spec.Path.Value, `"`)
		if spec.Name != nil && (spec.Name.Name == "." || qualifiers[spec.Name.Name]) ||
			spec.Name == nil && slices.ContainsFunc(strings.Split(path, "/"), func(part string) bool { return qualifiers[part] }) {
			imports = append(imports, path)
		}
	}
	slices.Sort(imports)
	for _, name := range slices.Sorted(maps.Keys(texts)) {
		source += texts[name]
	}
	return source + fmt.Sprint(imports) + string(c.others), imports, nil
}

// uses returns the top-level names in a declaration, and notes the names of
// packages. The parser's own resolution is enough to tell them from local ones,
// and spares every cell the linking of go/types.
func (c *cell) uses(decl ast.Node, qualifiers map[string]bool) (names []string) {
	for node := range ast.Preorder(decl) {
		switch node := node.(type) {
		case *ast.SelectorExpr:
			if x, ok := node.X.(*ast.Ident); ok && x.Obj == nil {
				qualifiers[x.Name] = true
			}
		case *ast.Ident:
			if node.Obj != nil && node.Obj == c.file.Scope.Lookup(node.Name) {
				names = append(names, node.Name)
			}
		}
	}
	return names
}

// isFixed reports whether a variable holds something that cannot change a result.
func (c *cell) isFixed(spec *ast.ValueSpec) bool {
	if len(spec.Names) != 1 || len(spec.Values) != 1 {
		return false
	}
	call, ok := spec.Values[0].(*ast.CallExpr)
	makers := []string{"context.Background", "viz.Context", "viz.Progress", "cache.Func"}
	return ok && slices.Contains(makers, strings.ReplaceAll(c.tokens(call.Fun), " ", ""))
}

// tokens returns the code of a node without its comments and layout.
func (c *cell) tokens(node ast.Node) string {
	text := c.text[node.Pos()-c.file.FileStart : node.End()-c.file.FileStart]
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(text)), text, nil, 0)
	var out strings.Builder
	for _, tok, literal := s.Scan(); tok != token.EOF; _, tok, literal = s.Scan() {
		if !tok.IsLiteral() {
			literal = tok.String()
		}
		out.WriteString(literal + " ")
	}
	return strings.TrimSuffix(out.String(), "; ")
}
