package main

import (
	"fmt"
	"go/ast"
	"go/types"
	"strings"
)

// compileKernel compiles a method, and writes the one that the package calls in its place.
func (p *program) compileKernel(decl *ast.FuncDecl) {
	var declared, passed []string
	var parameters []func(*builder) value
	method := p.declared(decl)
	for _, param := range method.params() {
		name, kind := param.Name()+"0", p.typeText(param.Type())
		parameter := func(*builder) value { return shared{text: name} }
		if isLane(param.Type()) {
			parameters = append(parameters, func(*builder) value { return ownLane{} })
			continue
		} else if hasInfo(param.Type(), types.IsFloat) {
			kind, parameter = "*lanes.Row", func(b *builder) value { return b.read(&home{text: name, class: name}) }
		}
		declared, passed, parameters = append(declared, name+" "+kind), append(passed, name), append(parameters, parameter)
	}
	entry := &routine{name: fmt.Sprintf("(%s) %sTogether", declared[0], decl.Name.Name), params: declared[1:]}
	call := func(receiver shared) string {
		parameters[0] = func(*builder) value { return receiver }
		r := p.compileRoutine(method, true, declared, parameters)
		text := fmt.Sprintf("%s(f, active, %s)\n", r.name, strings.Join(passed, ", "))
		if entry.results = r.results; r.results != "" {
			return "return " + text
		}
		return text
	}
	entry.code = call(shared{text: passed[0]})
	if path, rare := p.pathToRare(method.signature.Recv().Type()); rare != nil {
		entry.code = fmt.Sprintf("if %s%s == (%s{}) {\n%s} else {\n%s}\n",
			passed[0], path, p.typeText(rare), call(shared{text: passed[0], toUsual: path + "."}), entry.code)
	}
	p.entries = append(p.entries, entry)
}

// pathToRare finds the selectors that lead from a struct to a lanes:rare one within it.
func (s *source) pathToRare(from types.Type) (path string, rare types.Type) {
	if s.isRare[from] {
		return "", from
	}
	for field := range structOf(from).Fields() {
		if structOf(field.Type()) != nil && !isPointer(field.Type()) {
			if path, rare = s.pathToRare(field.Type()); rare != nil {
				return "." + field.Name() + path, rare
			}
		}
	}
	return "", nil
}
