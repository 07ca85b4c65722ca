package program

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strconv"
	"strings"
)

// A declaration is the unit that one cell hands to the next.
type declaration struct {
	kind token.Token // CONST, TYPE, VAR or FUNC
	// names are what it declares; a method's is "Type~Method", as in GoNB's %rm.
	names []string
	// The text is parts[0] + names[0] + parts[1] + … for a block of constants,
	// whose names are given up one by one, and just parts[0] otherwise.
	parts []string
	acts  bool // it may do something when the program starts
}

func (d declaration) String() string {
	var text strings.Builder
	for i, part := range d.parts {
		if i > 0 {
			text.WriteString(d.names[i-1])
		}
		text.WriteString(part)
	}
	return text.String()
}

// without returns what is left of d once name is declared anew. Variables that
// one call sets go together, while a constant leaves a blank, which keeps iota.
func (d declaration) without(name string) (_ declaration, left bool) {
	i := slices.Index(d.names, name)
	if i < 0 || name == "_" {
		return d, true
	}
	if d.kind != token.CONST {
		return d, false
	}
	d.names = slices.Clone(d.names)
	d.names[i] = "_"
	return d, slices.ContainsFunc(d.names, func(name string) bool { return name != "_" })
}

// A source is the parsed code of one cell.
type source struct {
	text  string
	files *token.FileSet
	file  *ast.File
}

func parse(code string) (source, error) {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "main.go", code, parser.ParseComments|parser.SkipObjectResolution)
	return source{code, files, file}, err
}

// mark returns a line directive which says that the code after it is at pos.
func (s source) mark(pos token.Pos) string {
	p := s.files.Position(pos)
	return fmt.Sprintf("/*line %s:%d:%d*/", p.Filename, p.Line, max(p.Column, 1))
}

func (s source) between(from, to token.Pos) string {
	file := s.files.File(from)
	return s.text[file.Offset(from):file.Offset(to)]
}

func (s source) textOf(n ast.Node) string { return s.between(n.Pos(), n.End()) }

// quote returns the text of a node, marked with its place.
func (s source) quote(n ast.Node) string { return s.mark(n.Pos()) + s.textOf(n) }

func (s source) imports() []importSpec {
	var imports []importSpec
	for _, spec := range s.file.Imports {
		imp := importSpec{mark: s.mark(spec.Pos())}
		imp.path, _ = strconv.Unquote(spec.Path.Value) // The parser has checked it.
		if spec.Name != nil {
			imp.name = spec.Name.Name
		}
		imports = append(imports, imp)
	}
	return imports
}

func (s source) declarations() []declaration {
	var all []declaration
	for _, decl := range s.file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			all = append(all, s.function(decl))
		case *ast.GenDecl:
			if decl.Tok == token.CONST {
				all = append(all, s.constants(decl))
				continue
			}
			for _, spec := range decl.Specs {
				switch spec := spec.(type) {
				case *ast.TypeSpec:
					all = append(all, declaration{kind: token.TYPE, names: []string{spec.Name.Name}, parts: []string{"type " + s.quote(spec)}})
				case *ast.ValueSpec:
					all = append(all, s.variables(spec)...)
				}
			}
		}
	}
	return all
}

func (s source) function(f *ast.FuncDecl) declaration {
	name, text, acts := f.Name.Name, s.quote(f), false
	switch {
	case f.Recv != nil && len(f.Recv.List) > 0:
		receiver, _, _ := strings.Cut(s.textOf(f.Recv.List[0].Type), "[")
		name = strings.Trim(receiver, "(*) \t") + "~" + name
	case name == "init" || strings.HasPrefix(name, "init_"):
		// init_x lets each cell have an init function that no other replaces.
		text, acts = s.mark(f.Pos())+"func init"+s.mark(f.Name.End())+s.between(f.Name.End(), f.End()), true
	}
	if f.Doc != nil { // It may hold directives for the compiler.
		text = s.textOf(f.Doc) + "\n" + text
	}
	return declaration{kind: token.FUNC, names: []string{name}, parts: []string{text}, acts: acts}
}

func (s source) constants(block *ast.GenDecl) declaration {
	d := declaration{kind: token.CONST}
	from := block.Pos()
	for _, spec := range block.Specs {
		for _, name := range spec.(*ast.ValueSpec).Names {
			d.names = append(d.names, name.Name)
			d.parts = append(d.parts, s.between(from, name.Pos()))
			from = name.End()
		}
	}
	d.parts = append(d.parts, s.between(from, block.End()))
	d.parts[0] = s.mark(block.Pos()) + d.parts[0]
	return d
}

// variables returns one declaration for each variable, or one for all if a
// single call sets them.
func (s source) variables(spec *ast.ValueSpec) []declaration {
	if len(spec.Values) > 0 && len(spec.Values) != len(spec.Names) {
		d := declaration{kind: token.VAR, parts: []string{"var " + s.quote(spec)}, acts: true}
		for _, name := range spec.Names {
			d.names = append(d.names, name.Name)
		}
		return []declaration{d}
	}
	var all []declaration
	for i, name := range spec.Names {
		text := "var " + s.quote(name)
		if spec.Type != nil {
			text += " " + s.quote(spec.Type)
		}
		acts := false
		if len(spec.Values) > 0 {
			text += " = " + s.quote(spec.Values[i])
			acts = !s.isInert(spec.Values[i])
		}
		all = append(all, declaration{kind: token.VAR, names: []string{name.Name}, parts: []string{text}, acts: acts})
	}
	return all
}

// isInert reports whether an expression plainly can neither print nor fail.
func (s source) isInert(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.BasicLit, *ast.FuncLit:
		return true
	case *ast.CallExpr:
		return s.textOf(e) == "context.Background()"
	}
	return false
}
