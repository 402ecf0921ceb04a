package main

import (
	"fmt"
	"go/ast"
	"go/types"
	"maps"
	"slices"
	"strings"
)

// A program is the generated code of a package.
type program struct {
	*source
	routines []*routine          // each after those that it calls
	outlined map[string]*routine // by name and parameters

	loopNames map[string]string // by assembly code
	assembly  []*assemblyLoop

	memos    int
	memoType string
}

// A routine is a function of the generated Go.
type routine struct {
	name, header, code string
	isKernel           bool
	// rows counts those of the frame that it and its callees use, and writes holds the classes of the homes that they change.
	rows   int
	writes map[any]bool
}

// isOutlined reports whether a call is to a routine, and not inlined.
func isOutlined(decl *ast.FuncDecl, args []value) bool {
	hasLoop := contains(decl.Body, func(n ast.Node) bool {
		_, isFor := n.(*ast.ForStmt)
		_, isRange := n.(*ast.RangeStmt)
		return isFor || isRange
	})
	takesFunction := slices.ContainsFunc(args, func(v value) bool { _, ok := v.(function); return ok })
	return isMarked(decl.Doc, "outline") || hasLoop && !takesFunction
}

// A parameterList takes arguments apart for a routine. Numbers and bools always vary there, so that one routine serves most calls.
type parameterList struct {
	caller *builder
	// declared has the routine's parameters, and passed the caller's Go for each.
	declared, passed []string
}

// add passes an argument of a type. It returns a function that gives its value within the routine.
func (l *parameterList) add(name string, v value, t types.Type) func(*builder) value {
	pass := func(kind, text string) string {
		param := fmt.Sprintf("%s%d", name, len(l.declared))
		l.declared, l.passed = append(l.declared, param+" "+kind), append(l.passed, text)
		return param
	}
	c := l.caller
	if isLane(t) {
		return func(*builder) value { return ownLane{} }
	} else if isBool(t) {
		param := pass("lanes.Mask", maskText(c.nodeOf(nil, v, t)))
		return func(b *builder) value { return b.leaf(opMask, param) }
	} else if fitsRow(t) {
		param := pass("*lanes.Row", c.rowText(c.nodeOf(nil, v, t)))
		return func(b *builder) value { return b.read(&home{text: param, class: param}) }
	}
	switch v := c.asShared(v, t).(type) {
	case rowSlice:
		param := pass("[]lanes.Row", v.text)
		return func(*builder) value { return rowSlice{param} }
	case record:
		var fields []func(*builder) value
		for i := range v {
			fields = append(fields, l.add(structOf(t).Field(i).Name(), v[i], structOf(t).Field(i).Type()))
		}
		return func(b *builder) value { return record(valuesOf(fields, b)) }
	default:
		param := pass(c.typeText(t), v.(shared).text)
		return func(*builder) value { return shared{text: param} }
	}
}

func valuesOf(parameters []func(*builder) value, b *builder) (values []value) {
	for _, parameter := range parameters {
		values = append(values, parameter(b))
	}
	return values
}

// homesIn lists those of a record, or a single one.
func homesIn(v value) (homes []*home) {
	if h, ok := v.(*home); ok {
		return []*home{h}
	}
	for _, field := range v.(record) {
		homes = append(homes, homesIn(field)...)
	}
	return homes
}

func (b *builder) newResults(decl *ast.FuncDecl) (results record) {
	for result := range b.TypeOf(decl.Name).(*types.Signature).Results().Variables() {
		if !mayVary(result.Type()) {
			panic(refuse(decl, "a function with a loop cannot return a %v to a kernel", result.Type()))
		}
		results = append(results, b.newHomes("result", result.Type()))
	}
	return results
}

// callRoutine calls the routine for a function, and compiles that if this is the first call with such arguments.
// A routine writes its numbers to rows of the caller, and returns its bools.
func (b *builder) callRoutine(decl *ast.FuncDecl, args []value) []value {
	list := parameterList{caller: b}
	var parameters []func(*builder) value
	for i, param := range b.paramsOf(decl) {
		parameters = append(parameters, list.add(param.Name(), args[i], param.Type()))
	}
	key := fmt.Sprint(decl.Pos(), list.declared)
	if b.outlined[key] == nil {
		r := &routine{}
		b.outlined[key] = r
		b.compileRoutine(r, decl, list.declared, parameters)
		r.name = fmt.Sprintf("%sVector%d", decl.Name.Name, len(b.routines))
	}
	callee, results := b.outlined[key], b.newResults(decl)
	if callee.name == "" {
		panic(refuse(decl, "a kernel cannot recurse"))
	}
	b.split()
	call := step{operator: "=", writes: maps.Clone(callee.writes)}
	for _, h := range homesIn(results) {
		if h.isBlank, call.writes[h] = false, true; h.isBool {
			call.results = append(call.results, h.text)
		} else {
			list.passed = append(list.passed, h.text)
		}
	}
	call.text = fmt.Sprintf("%s(f, %s, %s)", callee.name, maskText(b.region.mask), strings.Join(list.passed, ", "))
	b.steps, b.callees = append(b.steps, call), append(b.callees, callee)
	return b.read(results).(record)
}

func (p *program) compileKernel(decl *ast.FuncDecl) {
	var declared []string
	var parameters []func(*builder) value
	for _, param := range p.paramsOf(decl) {
		name, t := param.Name()+"0", param.Type()
		switch {
		case isLane(t):
			parameters = append(parameters, func(*builder) value { return ownLane{} })
		case hasInfo(t, types.IsFloat):
			declared = append(declared, name+" *lanes.Row")
			parameters = append(parameters, func(b *builder) value { return b.read(&home{text: name, class: name}) })
		default:
			declared = append(declared, name+" "+p.typeText(t))
			parameters = append(parameters, func(*builder) value { return shared{text: name} })
		}
	}
	r := &routine{name: fmt.Sprintf("(%s) %sTogether", declared[0], decl.Name.Name), isKernel: true}
	p.compileRoutine(r, decl, declared[1:], parameters)
}

func (p *program) compileRoutine(r *routine, decl *ast.FuncDecl, declared []string, parameters []func(*builder) value) {
	b := p.newBuilder()
	b.isKernel = r.isKernel
	f := &body{builder: b, scope: scope{}, signature: p.TypeOf(decl.Name).(*types.Signature), results: b.newResults(decl)}
	var returned []string
	for i, h := range homesIn(record(f.results)) {
		if h.isBool {
			returned = append(returned, h.text+" & active")
			continue
		}
		h.text, h.isLocal = fmt.Sprintf("out%d", i), false
		declared = append(declared, h.text+" *lanes.Row")
	}
	f.run(decl.Type, decl.Recv, decl.Body, valuesOf(parameters, b))
	if b.flush(); returned != nil {
		b.emit("return %s", strings.Join(returned, ", "))
	}
	r.header = fmt.Sprintf("(f *frame, active lanes.Mask, %s) (%s)", strings.Join(declared, ", "), strings.Repeat("lanes.Mask, ", len(returned)))
	b.finish(r)
	p.routines = append(p.routines, r)
}
