package main

import (
	"fmt"
	"go/ast"
	"go/build"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// A source is the package to compile, with its types and directives.
type source struct {
	files *token.FileSet
	pkg   *types.Package
	*types.Info

	funcs   map[types.Object]*ast.FuncDecl
	kernels []*ast.FuncDecl
	tables  map[types.Object]*ast.CompositeLit // package-level arrays
	// perLane lists the structs marked lanes:each, and isPerLane holds them as a set.
	perLane   []*types.Named
	isPerLane map[types.Type]bool
	isRare    map[types.Type]bool // the structs marked lanes:rare
	// reassigned holds the local variables that change, or have a field that does.
	reassigned map[types.Object]bool
	// These remember what funcTouchesLanes and isCheapFunc have found.
	usesLanes, cheapFuncs verdicts
}

// verdicts remember which functions have passed a test that follows their calls.
type verdicts map[*ast.FuncDecl]bool

func (v verdicts) of(f *ast.FuncDecl, test func(ast.Node) bool) bool {
	if _, isKnown := v[f]; !isKnown {
		v[f] = false // in case it calls itself
		v[f] = test(f.Body)
	}
	return v[f]
}

// A refusal is the panic with which the compiler gives up on some source.
type refusal struct {
	at    ast.Node
	cause string
}

func refuse(at ast.Node, format string, args ...any) refusal {
	return refusal{at, fmt.Sprintf(format, args...)}
}

// load reads a package without its generated files.
func load(dir string) (*source, error) {
	found, err := build.ImportDir(dir, 0)
	if err != nil {
		return nil, err
	}
	s := &source{
		files: token.NewFileSet(), funcs: map[types.Object]*ast.FuncDecl{}, tables: map[types.Object]*ast.CompositeLit{},
		isPerLane: map[types.Type]bool{}, isRare: map[types.Type]bool{},
		reassigned: map[types.Object]bool{}, usesLanes: verdicts{}, cheapFuncs: verdicts{},
		Info: &types.Info{
			Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
			Selections: map[*ast.SelectorExpr]*types.Selection{},
		},
	}
	var files []*ast.File
	for _, name := range slices.DeleteFunc(found.GoFiles, func(name string) bool { return strings.HasPrefix(name, generatedPrefix) }) {
		file, err := parser.ParseFile(s.files, filepath.Join(dir, name), nil, parser.ParseComments)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	config := types.Config{Importer: importer.ForCompiler(s.files, "gc", openCompiled), Error: func(fault error) {
		if lacksGeneratedName := strings.Contains(fault.Error(), "undefined"); err == nil && !lacksGeneratedName {
			err = fault
		}
	}}
	s.pkg, _ = config.Check(found.Name, s.files, files, s.Info)
	if err != nil {
		return nil, err
	}
	for _, file := range files {
		ast.Inspect(file, s.note)
	}
	return s, nil
}

// openCompiled has the go command compile an imported package.
func openCompiled(path string) (io.ReadCloser, error) {
	file, err := exec.Command("go", "list", "-export", "-f", "{{.Export}}", path).Output()
	if err != nil {
		return nil, err
	}
	return os.Open(strings.TrimSpace(string(file)))
}

// note takes down a declaration or an assignment.
func (s *source) note(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.FuncDecl:
		if s.funcs[s.Defs[n.Name]] = n; isMarked(n.Doc, "kernel") {
			s.kernels = append(s.kernels, n)
		}
	case *ast.GenDecl:
		if isMarked(n.Doc, "each") {
			named := s.Defs[n.Specs[0].(*ast.TypeSpec).Name].Type().(*types.Named)
			s.perLane, s.isPerLane[named] = append(s.perLane, named), true
		} else if isMarked(n.Doc, "rare") {
			s.isRare[s.Defs[n.Specs[0].(*ast.TypeSpec).Name].Type()] = true
		}
	case *ast.ValueSpec:
		for i, initial := range n.Values {
			if table, ok := initial.(*ast.CompositeLit); ok && s.Defs[n.Names[i]].Parent() == s.pkg.Scope() {
				s.tables[s.Defs[n.Names[i]]] = table
			}
		}
	case *ast.AssignStmt:
		for _, target := range n.Lhs {
			s.noteAssigned(target)
			s.noteChanged(target)
		}
	case *ast.IncDecStmt:
		s.noteAssigned(n.X)
		s.noteChanged(n.X)
	}
	return true
}

func (s *source) noteAssigned(target ast.Expr) {
	switch target := ast.Unparen(target).(type) {
	case *ast.Ident:
		s.reassigned[s.Uses[target]] = true
	case *ast.SelectorExpr:
		if field := s.Selections[target]; field != nil && !field.Indirect() {
			s.noteAssigned(target.X)
		}
	}
}

// noteChanged takes down the package variable, if any, of which an assignment changes a part.
func (s *source) noteChanged(target ast.Expr) {
	for _, object := range s.changedBy(target) {
		s.reassigned[object] = s.reassigned[object] || object.Parent() == s.pkg.Scope()
	}
}

// isTable reports whether a variable is a package-level array of structs that never changes.
func (s *source) isTable(object types.Object) bool {
	if s.tables[object] == nil || s.reassigned[object] {
		return false
	}
	array, ok := object.Type().(*types.Array)
	return ok && structOf(array.Elem()) != nil
}

func isMarked(doc *ast.CommentGroup, directive string) bool {
	return doc != nil && slices.ContainsFunc(doc.List, func(c *ast.Comment) bool { return c.Text == "//lanes:"+directive })
}

// funcNamed is the declaration of the function or method that an expression names, if it is of this package.
func (s *source) funcNamed(e ast.Expr) *ast.FuncDecl {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		return s.funcs[s.Uses[e]]
	case *ast.SelectorExpr:
		return s.funcs[s.Uses[e.Sel]]
	}
	return nil
}

// contains reports whether any node of some code passes a test.
func contains(code ast.Node, test func(ast.Node) bool) bool {
	for n := range ast.Preorder(code) {
		if test(n) {
			return true
		}
	}
	return false
}

func (s *source) typeText(t types.Type) string {
	return types.TypeString(t, func(p *types.Package) string {
		if p == s.pkg {
			return ""
		}
		return p.Name()
	})
}
