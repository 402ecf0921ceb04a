package main

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"
)

// call compiles one, and returns its results.
func (f *body) call(e *ast.CallExpr) []value { return f.callInto(e, nil) }

// callInto is call with homes that the results may go to. If they do, it returns none.
func (f *body) callInto(e *ast.CallExpr, results record) []value {
	if f.Types[e.Fun].IsType() {
		return []value{f.convert(e)}
	}
	if name, ok := e.Fun.(*ast.Ident); ok && f.Types[e.Fun].IsBuiltin() {
		return []value{f.builtin(e, name.Name)}
	}
	var args []value
	if method, ok := e.Fun.(*ast.SelectorExpr); ok && f.Selections[method] != nil && f.Selections[method].Kind() == types.MethodVal {
		args = append(args, f.receiver(method))
	}
	target := f.eval(e.Fun)
	args = append(args, f.evalAll(e.Args)...)
	callee, isOurs := target.(function)
	if !isOurs {
		return []value{f.callLibrary(e, args)}
	}
	decl, asShared := callee.decl, slices.Clone(args)
	for i, param := range callee.params() {
		asShared[i] = f.asShared(args[i], param.Type())
	}
	switch {
	case decl == nil:
	case isShared(asShared...) && !f.funcTouchesLanes(decl):
		return f.callOnce(decl, asShared)
	case isMarked(decl.Doc, "serial"):
		f.callSerially(callee, args)
		return nil
	case isMarked(decl.Doc, "lookup"):
		return []value{f.lookUp(callee, args[0].(shared), args[1].(*node))}
	case f.isOutlined(decl, args):
		return f.callRoutine(callee, args, results)
	}
	return f.inline(callee, args, results)
}

// receiver is that of a method call, as a pointer if the method takes one.
func (f *body) receiver(method *ast.SelectorExpr) value {
	selection := f.Selections[method]
	path, t := selection.Index()[:len(selection.Index())-1], selection.Recv()
	place := f.follow(method, f.place(method.X), t, path)
	v := f.read(place)
	for _, i := range path {
		t = structOf(t).Field(i).Type()
	}
	switch takesPointer := isPointer(selection.Obj().(*types.Func).Signature().Recv().Type()); {
	case takesPointer && !isPointer(t):
		return addressOf(method, place)
	case !takesPointer && isPointer(t):
		return f.target(v)
	}
	return v
}

func (f *body) convert(e *ast.CallExpr) value {
	v, from, to := f.eval(e.Args[0]), f.TypeOf(e.Args[0]), f.TypeOf(e)
	if types.Identical(from, to) {
		return v
	} else if s, ok := v.(shared); ok {
		return shared{text: f.typeText(to) + "(" + s.text + ")"}
	}
	return f.convertBits(e, v, from, to)
}

func (f *body) builtin(e *ast.CallExpr, name string) value {
	args := f.evalAll(e.Args)
	switch rows, hasRows := args[0].(rowSlice); {
	case name == "len":
		return f.lengthOf(e.Args[0], args[0])
	case name == "clear" && hasRows:
		index := shared{text: f.newName("i")}
		f.repeat(fmt.Sprintf("for %s := range %s {", index.text, rows.text), false, func(*loop) {
			f.store(f.element(e, rows, index).(*home), f.leaf(opNumber, "float64(0)"))
		})
		return nil
	case (name == "min" || name == "max") && isShared(args...):
		return shared{text: name + "(" + textsOf(args) + ")"}
	}
	panic(refuse(e, "a kernel cannot call %s with these arguments", name))
}

// callLibrary compiles a call to package math.
func (f *body) callLibrary(e *ast.CallExpr, args []value) value {
	switch name := types.ExprString(e.Fun); {
	case strings.HasPrefix(name, "math.") && isShared(args...):
		return shared{text: name + "(" + textsOf(args) + ")"}
	case name == "math.Sqrt":
		return f.compute(opSqrt, args[0].(*node))
	case name == "math.Abs":
		return f.compute(opBitAnd, args[0].(*node), f.leaf(opNumber, "lanes.AllButSign"))
	default:
		panic(refuse(e, "a kernel cannot call %s with these arguments", name))
	}
}

// textsOf lists shared values.
func textsOf(values []value) string {
	var texts []string
	for _, v := range values {
		texts = append(texts, v.(shared).text)
	}
	return strings.Join(texts, ", ")
}

// callText is the Go for a call of the source's own function with shared arguments.
func callText(decl *ast.FuncDecl, args []value) string {
	if decl.Recv != nil {
		return textsOf(args[:1]) + "." + decl.Name.Name + "(" + textsOf(args[1:]) + ")"
	}
	return decl.Name.Name + "(" + textsOf(args) + ")"
}

// callOnce makes a call for all lanes.
func (f *body) callOnce(decl *ast.FuncDecl, args []value) (results []value) {
	if f.calledAsTheyAre = append(f.calledAsTheyAre, decl); !f.isFormula(decl) {
		f.requireLanes()
	}
	call := step{text: callText(decl, args), operator: ":=", isPure: decl.Type.Results != nil}
	for range decl.Type.Results.NumFields() {
		name := f.newName(decl.Name.Name)
		call.results, results = append(call.results, name), append(results, shared{text: name})
	}
	f.steps = append(f.steps, call)
	return results
}

// isFormula reports whether a function only works a little on numbers, so that it can do no harm where no lane needs it.
func (s *source) isFormula(decl *ast.FuncDecl) bool {
	takesMore := slices.ContainsFunc(s.declared(decl).params(), func(param *types.Var) bool { return !fitsRow(param.Type()) })
	return !takesMore && s.isCheapFunc(decl) && !contains(decl.Body, func(n ast.Node) bool {
		switch n.(type) {
		case *ast.AssignStmt, *ast.CallExpr, *ast.SelectorExpr:
			return true
		}
		return false
	})
}

// callSerially makes a call for each lane.
func (f *body) callSerially(callee function, args []value) {
	if f.calledAsTheyAre = append(f.calledAsTheyAre, callee.decl); f.funcTouchesLanes(callee.decl) {
		panic(refuse(callee.decl, "a lanes:serial function cannot use the fields of a lanes:each struct"))
	}
	for i, param := range callee.params() {
		args[i] = f.asShared(atLane(args[i]), param.Type())
	}
	f.split()
	text := fmt.Sprintf("for left := %s; left != 0; left &= left - 1 {\nlane := left.First()\n%s\n}",
		maskText(f.region.mask), callText(callee.decl, args))
	f.steps = append(f.steps, step{text: text, writes: map[any]bool{elements{}: true}})
}

// atLane is what the Go variable lane has of a value.
func atLane(v value) value {
	switch v := v.(type) {
	case ownLane:
		return shared{text: "lane"}
	case *node:
		if v.op == opNumber {
			return shared{text: v.text}
		}
		return shared{text: "(" + v.name + ")[lane]"}
	case record:
		r := make(record, len(v))
		for i := range v {
			r[i] = atLane(v[i])
		}
		return r
	}
	return v
}
