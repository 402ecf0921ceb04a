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
	entries  []*routine          // the methods that the package calls
	outlined map[string]*routine // by name and parameters

	loopNames map[string]string // by assembly code
	assembly  []*assemblyLoop

	at ast.Node // the statement being compiled
	// sharedReads tells where kernels read each shared field, and calledAsTheyAre lists the functions that they leave to Go.
	sharedReads     map[types.Object]ast.Node
	calledAsTheyAre []*ast.FuncDecl

	memos    int
	memoType string
}

// A routine is a function of the generated Go.
type routine struct {
	name, results, code string
	params              []string // after the frame and the mask
	// rows counts those of the frame that it and its callees use, and writes holds the classes of the homes that they change.
	rows   int
	writes map[any]bool
}

// isOutlined reports whether a call is to a routine, and not inlined.
func (s *source) isOutlined(decl *ast.FuncDecl, args []value) bool {
	hasLoop := contains(decl.Body, func(n ast.Node) bool {
		if over, isRange := n.(*ast.RangeStmt); isRange {
			name, _ := over.X.(*ast.Ident)
			return !s.isTable(s.Uses[name])
		}
		_, isFor := n.(*ast.ForStmt)
		return isFor
	})
	takesFunction := slices.ContainsFunc(args, func(v value) bool { _, ok := v.(function); return ok })
	return isMarked(decl.Doc, "outline") || hasLoop && !takesFunction
}

// A parameterList takes arguments apart for a routine. Numbers and bools always vary there, so that one routine serves most calls.
type parameterList struct {
	caller *builder
	// declared has the routine's parameters, and passed the caller's Go for each.
	declared, passed []string
	assumed          string // what the routine may take for granted of its shared parameters
}

// add passes an argument of a type. It returns a function that gives its value within the routine.
func (l *parameterList) add(name string, v value, t types.Type) func(*builder) value {
	pass := func(kind, text string) string {
		param := fmt.Sprintf("%s%d", name, len(l.declared))
		l.declared, l.passed = append(l.declared, param+" "+kind), append(l.passed, text)
		return param
	}
	c := l.caller
	switch {
	case v == ownLane{}:
		return func(*builder) value { return ownLane{} }
	case isBool(t):
		param := pass("lanes.Mask", maskText(c.nodeOf(nil, v, t)))
		return func(b *builder) value { return b.leaf(opMask, param) }
	case fitsRow(t):
		param := pass("*lanes.Row", c.rowText(c.nodeOf(nil, v, t)))
		return func(b *builder) value { return b.read(&home{text: param, class: param}) }
	}
	if e, ok := v.(entry); ok {
		v = c.read(c.fieldsOf(e))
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
		param := shared{text: pass(c.typeText(t), v.(shared).text), toUsual: v.(shared).toUsual}
		l.assumed += param.toUsual + ","
		return func(*builder) value { return param }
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

// mayOverwrite reports whether a routine may write whole vectors to some homes.
func (b *builder) mayOverwrite(homes record) bool {
	return !slices.ContainsFunc(homesIn(homes), func(h *home) bool { return !b.mayStoreWhole(h) })
}

// callRoutine calls the routine for a function, and compiles that if this is the first call with such arguments.
// A routine writes its numbers to rows of the caller, and returns its bools. It treats results as callInto does.
func (b *builder) callRoutine(callee function, args []value, results record) []value {
	list := parameterList{caller: b}
	var parameters []func(*builder) value
	for i, param := range callee.params() {
		parameters = append(parameters, list.add(param.Name(), args[i], param.Type()))
	}
	isWhole := b.isWhole && b.region == b.root
	key := fmt.Sprint(callee.code.Pos(), isWhole, list.declared, list.assumed)
	if r, isBegun := b.outlined[key]; !isBegun {
		b.outlined[key] = nil
		b.outlined[key] = b.compileRoutine(callee, isWhole, list.declared, parameters)
	} else if r == nil {
		panic(refuse(callee.code, "a kernel cannot recurse"))
	}
	isDirect := results != nil && b.mayOverwrite(results)
	if !isDirect {
		results = b.newResults(callee)
	}
	b.split()
	r := b.outlined[key]
	call := step{operator: "=", writes: maps.Clone(r.writes)}
	for _, h := range homesIn(results) {
		if h.isBlank, call.writes[h] = false, true; h.isBool {
			call.results = append(call.results, h.text)
		} else {
			list.passed = append(list.passed, h.text)
		}
	}
	call.text = fmt.Sprintf("%s(f, %s, %s)", r.name, maskText(b.region.mask), strings.Join(list.passed, ", "))
	if b.steps, b.callees = append(b.steps, call), append(b.callees, r); isDirect {
		return nil
	}
	return b.read(results).(record)
}

func (p *program) compileRoutine(of function, isWhole bool, declared []string, parameters []func(*builder) value) *routine {
	b := p.newBuilder(isWhole)
	f := b.newBody(of)
	f.results = b.newResults(of)
	var returned []string
	for i, h := range homesIn(f.results) {
		if h.isBool {
			returned = append(returned, h.text+" & active")
			continue
		}
		h.text, h.isLocal = fmt.Sprintf("out%d", i), false
		declared = append(slices.Clip(declared), h.text+" *lanes.Row")
	}
	f.run(of, valuesOf(parameters, b))
	if b.flush(); returned != nil {
		b.emit("return %s", strings.Join(returned, ", "))
	}
	r := &routine{params: declared, results: strings.Repeat("lanes.Mask, ", len(returned))}
	b.finish(r)
	isSame := func(other *routine) bool { return other.code == r.code && slices.Equal(other.params, r.params) }
	if i := slices.IndexFunc(p.routines, isSame); i >= 0 {
		return p.routines[i]
	}
	r.name, p.routines = fmt.Sprintf("%sVector%d", of.decl.Name.Name, len(p.routines)+1), append(p.routines, r)
	return r
}
