package main

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// A choice is an if or a switch statement. It runs the first clause whose condition holds.
type choice struct {
	init      ast.Stmt
	tag       ast.Expr // if set, a condition is that this equals the clause's expression
	clauses   []clause
	otherwise []ast.Stmt
}

type clause struct {
	cond ast.Expr
	body []ast.Stmt
}

// choiceOf is nil for any other statement.
func (f *body) choiceOf(s ast.Stmt) *choice {
	switch s := s.(type) {
	case *ast.IfStmt:
		c := &choice{init: s.Init, clauses: []clause{{s.Cond, s.Body.List}}}
		if s.Else != nil {
			c.otherwise = []ast.Stmt{s.Else}
		}
		return c
	case *ast.SwitchStmt:
		if has(s, token.BREAK, token.FALLTHROUGH) {
			panic(refuse(s, "a switch in a kernel can have no break or fallthrough"))
		}
		c := &choice{init: s.Init, tag: s.Tag}
		for _, item := range s.Body.List {
			item := item.(*ast.CaseClause)
			if item.List == nil {
				c.otherwise = []ast.Stmt{&ast.BlockStmt{List: item.Body}}
			}
			for _, cond := range item.List {
				c.clauses = append(c.clauses, clause{cond, item.Body})
			}
		}
		return c
	}
	return nil
}

// allLeave reports whether each clause ends in a return, a break or a continue.
func (c *choice) allLeave() bool {
	for _, clause := range c.clauses {
		if len(clause.body) == 0 {
			return false
		}
		switch clause.body[len(clause.body)-1].(type) {
		case *ast.ReturnStmt, *ast.BranchStmt:
		default:
			return false
		}
	}
	return true
}

func (f *body) choice(c *choice) {
	f.statement(c.init)
	var tag value
	if c.tag != nil {
		tag = f.eval(c.tag)
	}
	var from func(i int)
	from = func(i int) {
		if i == len(c.clauses) {
			f.statements(c.otherwise)
			return
		}
		cond, isCheap := f.eval(c.clauses[i].cond), f.isCheap(&ast.BlockStmt{List: c.otherwise})
		if tag != nil {
			cond = f.binary(c.tag, token.EQL, tag, cond, f.TypeOf(c.tag))
		}
		for _, later := range c.clauses[i:] {
			isCheap = isCheap && f.isCheap(&ast.BlockStmt{List: later.body})
		}
		var otherwise func()
		if i+1 < len(c.clauses) || len(c.otherwise) > 0 {
			otherwise = func() { from(i + 1) }
		}
		f.branch(cond, isCheap, func() { f.statements(c.clauses[i].body) }, otherwise)
	}
	from(0)
}

// branch compiles two alternatives, either of which may be nil. A shared condition makes a Go if statement,
// unless they are so cheap that it is quicker to work out both than to end the pass.
func (f *body) branch(cond value, isCheap bool, then, otherwise func()) {
	if s, ok := cond.(shared); ok && s.constant == nil && !isCheap {
		if then == nil {
			s.text, then, otherwise = "!"+s.text, otherwise, nil
		}
		f.split()
		inside := new(block)
		f.enclose(inside, "if "+s.text+" {")
		if f.scoped(then); otherwise != nil {
			f.enclose(inside, "} else {")
			f.scoped(otherwise)
		}
		f.enclose(inside, "}")
		return
	}
	mask := f.nodeOf(nil, cond, types.Typ[types.Bool])
	if then != nil {
		f.within(mask, then)
	}
	if otherwise != nil {
		f.within(f.not(mask), otherwise)
	}
}

// isCheap reports whether some code only moves, adds, multiplies and compares a few numbers that may vary.
func (s *source) isCheap(code ast.Node) bool {
	const mostOperators = 4
	operators := 0
	return !contains(code, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.BinaryExpr:
			operators++
			return n.Op == token.QUO || operators > mostOperators
		case *ast.AssignStmt:
			return slices.ContainsFunc(n.Lhs, func(e ast.Expr) bool { return s.TypeOf(e) != nil && !mayVary(s.TypeOf(e)) })
		case *ast.CallExpr:
			callee := s.funcNamed(n.Fun)
			return !s.Types[n.Fun].IsType() && (callee == nil || !s.isCheapFunc(callee))
		case *ast.IndexExpr, *ast.StarExpr, *ast.ForStmt, *ast.RangeStmt, *ast.IncDecStmt:
			return true
		}
		return false
	})
}

func (s *source) isCheapFunc(f *ast.FuncDecl) bool { return s.cheapFuncs.of(f, s.isCheap) }
