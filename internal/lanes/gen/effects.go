package main

import (
	"go/ast"
	"go/types"
)

// touchesLanes reports whether some code, or what it may call, uses a field of which each lane has its own.
func (s *source) touchesLanes(code ast.Node) bool {
	return contains(code, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.SelectorExpr:
			return s.selectsPerLane(n)
		case *ast.Ident:
			return s.funcNamed(n) != nil && s.funcTouchesLanes(s.funcNamed(n))
		case *ast.CallExpr:
			return s.isIndirect(n)
		}
		return false
	})
}

func (s *source) funcTouchesLanes(f *ast.FuncDecl) bool { return s.usesLanes.of(f, s.touchesLanes) }

// isIndirect reports whether a call is of a function value.
func (s *source) isIndirect(call *ast.CallExpr) bool {
	name, _ := ast.Unparen(call.Fun).(*ast.Ident)
	if selector, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok {
		name = selector.Sel
	}
	_, isFunc := s.Uses[name].(*types.Func)
	return !isFunc && !s.Types[call.Fun].IsType() && !s.Types[call.Fun].IsBuiltin()
}

func (s *source) selectsPerLane(e *ast.SelectorExpr) bool {
	selection := s.Selections[e]
	if selection == nil || selection.Kind() != types.FieldVal {
		return false
	}
	owner := selection.Recv()
	for _, i := range selection.Index() {
		if s.isPerLane[pointee(owner)] {
			return true
		}
		owner = structOf(owner).Field(i).Type()
	}
	return false
}

// holdsPerLane reports whether a copy of a value would have to copy the fields of each lane.
func (s *source) holdsPerLane(t types.Type) bool {
	if structOf(t) == nil || isPointer(t) {
		return false
	}
	for field := range structOf(t).Fields() {
		if s.holdsPerLane(field.Type()) {
			return true
		}
	}
	return s.isPerLane[t]
}

// changedBy lists the fields and variables that an assignment changes, wholly or in part.
func (s *source) changedBy(target ast.Expr) []types.Object {
	switch target := ast.Unparen(target).(type) {
	case *ast.Ident:
		if object := s.Uses[target]; object != nil {
			return []types.Object{object}
		}
	case *ast.IndexExpr:
		return s.changedBy(target.X)
	case *ast.SelectorExpr:
		if field := s.Selections[target]; field != nil && !field.Indirect() {
			return append(s.changedBy(target.X), field.Obj())
		}
		return s.changedBy(target.Sel)
	}
	return nil
}

// checkSharedReads refuses a kernel that reads what one of its calls changes, as it may read a shared value at any time.
func (p *program) checkSharedReads() {
	seen := map[*ast.FuncDecl]bool{}
	var visit func(*ast.FuncDecl)
	visit = func(f *ast.FuncDecl) {
		if f == nil || seen[f] {
			return
		}
		seen[f] = true
		for n := range ast.Preorder(f.Body) {
			switch n := n.(type) {
			case *ast.Ident:
				visit(p.funcNamed(n))
			case *ast.AssignStmt:
				p.refuseReadsOf(f, n.Lhs...)
			case *ast.IncDecStmt:
				p.refuseReadsOf(f, n.X)
			}
		}
	}
	for _, f := range p.calledAsTheyAre {
		visit(f)
	}
}

func (p *program) refuseReadsOf(in *ast.FuncDecl, targets ...ast.Expr) {
	for _, target := range targets {
		changed := p.changedBy(target)
		if isLocal := len(changed) > 0 && changed[0].Parent() != nil && changed[0].Parent() != p.pkg.Scope(); isLocal {
			continue
		}
		for _, object := range changed {
			if at := p.sharedReads[object]; at != nil {
				panic(refuse(at, "a kernel cannot read %s, which its call of %s changes", object.Name(), in.Name))
			}
		}
	}
}
