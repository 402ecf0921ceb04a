package main

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// inline compiles a function's code in the place of its call. It treats results as callInto does.
func (b *builder) inline(callee function, args []value, results record) []value {
	if slices.Contains(b.inlining, callee.code) {
		panic(refuse(callee.code, "a kernel cannot recurse"))
	}
	b.inlining = append(b.inlining, callee.code)
	defer func() { b.inlining = b.inlining[:len(b.inlining)-1] }()
	f := b.newBody(callee)
	if f.results = results; results != nil {
		f.run(callee, args)
		return nil
	}
	if !returnsOnlyAtEnd(callee.code) {
		f.results = b.newResults(callee)
	}
	if f.run(callee, args); f.results != nil {
		return b.read(f.results).(record)
	}
	return f.returned
}

func (b *builder) newBody(of function) *body {
	f := &body{builder: b, scope: of.scope, signature: of.signature}
	if f.scope == nil {
		f.scope = scope{}
	}
	return f
}

func returnsOnlyAtEnd(code *ast.BlockStmt) bool {
	list := code.List
	if len(list) > 0 {
		if _, endsInReturn := list[len(list)-1].(*ast.ReturnStmt); endsInReturn {
			list = list[:len(list)-1]
		}
	}
	return !has(&ast.BlockStmt{List: list}, token.RETURN)
}

func (b *builder) newResults(of function) (results record) {
	for result := range of.signature.Results().Variables() {
		if !mayVary(result.Type()) {
			panic(refuse(of.code, "a function that returns a %v to a kernel can have no loop, and no return but the last", result.Type()))
		}
		results = append(results, b.newHomes("result", result.Type()))
	}
	return results
}

// run binds a function's parameters and compiles its code.
func (f *body) run(of function, args []value) {
	for i, param := range of.params() {
		f.bind(of.code, param, args[i])
	}
	for result := range of.signature.Results().Variables() {
		f.bind(of.code, result, f.zeroOf(result.Type()))
	}
	f.running = f.newHome("running", true)
	f.store(f.running, allLanes)
	f.statements(of.code.List)
}

// params lists a function's receiver and parameters.
func (fn function) params() []*types.Var {
	params := slices.Collect(fn.signature.Params().Variables())
	if fn.signature.Recv() != nil {
		return slices.Insert(params, 0, fn.signature.Recv())
	}
	return params
}

func (f *body) leaveFunction(s *ast.ReturnStmt) {
	values := f.returnedBy(s)
	if f.results == nil {
		f.returned = values
	}
	for i := 0; i < len(f.results) && values != nil; i++ {
		f.assign(s, f.results[i], values[i], f.signature.Results().At(i).Type())
	}
	f.store(f.running, noLanes)
	for _, l := range f.open {
		l.leave(f.builder)
	}
}

// returnedBy evaluates what a statement returns. It gives nothing if a call has put that in the function's results.
func (f *body) returnedBy(s *ast.ReturnStmt) (values []value) {
	if len(s.Results) == 1 {
		if call, ok := s.Results[0].(*ast.CallExpr); ok {
			return f.callInto(call, f.results)
		}
	}
	for i := 0; i < f.signature.Results().Len() && s.Results == nil; i++ {
		values = append(values, f.read(f.scope[f.signature.Results().At(i)]))
	}
	return append(values, f.evalAll(s.Results)...)
}
