package main

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"regexp"
	"slices"
)

// statements compiles a list. What follows a statement that some lanes may have left runs only in the others.
func (f *body) statements(list []ast.Stmt) {
	for i, s := range list {
		rest := list[i+1:]
		if c := f.choiceOf(s); c != nil && c.otherwise == nil && c.allLeave() {
			c.otherwise = rest
			f.choice(c)
			return
		}
		if f.statement(s); len(rest) > 0 && mayLeave(s) {
			f.within(f.read(f.going()).(*node), func() { f.statements(rest) })
			return
		}
	}
}

func (f *body) statement(s ast.Stmt) {
	if s == nil {
		return
	}
	f.at = s
	switch s := s.(type) {
	case *ast.BlockStmt:
		f.statements(s.List)
	case *ast.ExprStmt:
		f.call(s.X.(*ast.CallExpr))
	case *ast.DeclStmt:
		f.declaration(s.Decl.(*ast.GenDecl))
	case *ast.AssignStmt:
		f.assignment(s)
	case *ast.IncDecStmt:
		operator := map[token.Token]token.Token{token.INC: token.ADD, token.DEC: token.SUB}[s.Tok]
		f.update(s.X, operator, f.constantOf(constant.MakeInt64(1), f.TypeOf(s.X)))
	case *ast.IfStmt, *ast.SwitchStmt:
		f.choice(f.choiceOf(s))
	case *ast.ForStmt:
		f.forLoop(s)
	case *ast.RangeStmt:
		f.rangeLoop(s)
	case *ast.BranchStmt:
		f.leaveLoop(s)
	case *ast.ReturnStmt:
		f.leaveFunction(s)
	default:
		panic(refuse(s, "a kernel cannot have such a statement"))
	}
}

func (f *body) declaration(d *ast.GenDecl) {
	for _, spec := range d.Specs {
		variables, ok := spec.(*ast.ValueSpec)
		if !ok || d.Tok != token.VAR {
			continue
		}
		values := f.evalAll(variables.Values)
		for i, name := range variables.Names {
			if values == nil {
				f.define(name, f.zeroOf(f.TypeOf(name)))
			} else {
				f.define(name, values[i])
			}
		}
	}
}

func (f *body) assignment(s *ast.AssignStmt) {
	if s.Tok != token.ASSIGN && s.Tok != token.DEFINE {
		f.update(s.Lhs[0], s.Tok-token.ADD_ASSIGN+token.ADD, f.eval(s.Rhs[0]))
		return
	}
	values, places := f.evalAll(s.Rhs), make([]value, len(s.Lhs))
	for i, target := range s.Lhs {
		if name, ok := target.(*ast.Ident); !ok || name.Name != "_" && f.Defs[name] == nil {
			places[i] = f.place(target)
		}
	}
	for i, target := range s.Lhs {
		if places[i] == nil {
			f.define(target.(*ast.Ident), values[i])
		} else {
			f.assign(target, places[i], values[i], f.TypeOf(target))
		}
	}
}

// evalAll evaluates a list of expressions, or one call with several results.
func (f *body) evalAll(list []ast.Expr) (values []value) {
	for _, e := range list {
		if _, isTuple := f.TypeOf(e).(*types.Tuple); isTuple {
			return f.call(ast.Unparen(e).(*ast.CallExpr))
		}
		values = append(values, f.eval(e))
	}
	return values
}

func (f *body) update(target ast.Expr, operator token.Token, by value) {
	place, t := f.place(target), f.TypeOf(target)
	f.assign(target, place, f.binary(target, operator, f.read(place), by, t), t)
}

var isSelectorChain = regexp.MustCompile(`^(\(&)?[\w.]+\)?$`).MatchString

func (f *body) define(name *ast.Ident, v value) {
	if name.Name != "_" {
		f.bind(name, f.Defs[name], v)
	}
}

// bind gives a new variable its first value. One that is never assigned again needs no home.
func (f *body) bind(at ast.Node, object types.Object, v value) {
	s, isSharedValue := v.(shared)
	switch name, t := object.Name(), object.Type(); {
	case f.holdsPerLane(t):
		panic(refuse(at, "a kernel cannot copy a %s, which has fields for each lane; use a pointer", f.typeText(t)))
	case f.reassigned[object] && mayVary(t):
		f.scope[object] = f.newHomes(name, t)
		f.assign(at, f.scope[object], v, t)
	case f.reassigned[object] && isSharedValue:
		f.scope[object] = &variable{f.declare(name, s.text), f.region}
	case isSharedValue && s.constant == nil && !isSelectorChain(s.text):
		name = f.declare(name, s.text)
		f.scope[object], f.safe[name] = shared{text: name, toUsual: s.toUsual}, s.pointsTo != ""
	default:
		f.scope[object] = v
	}
}

// going tells which lanes have neither returned nor left this turn of the innermost loop.
func (f *body) going() *home {
	if len(f.open) > 0 {
		return f.open[len(f.open)-1].inTurn
	}
	return f.running
}

// mayLeave reports whether a statement has a return, or a break or continue for a loop around it.
func mayLeave(s ast.Stmt) bool { return has(s, token.RETURN, token.BREAK, token.CONTINUE) }

// has reports whether some code has a return, or a break or continue for a loop outside it, of the given kinds.
func has(code ast.Node, kinds ...token.Token) (found bool) {
	ast.Inspect(code, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit:
			return false
		case *ast.ForStmt:
			found = found || slices.Contains(kinds, token.RETURN) && has(n.Body, token.RETURN)
			return false
		case *ast.RangeStmt:
			found = found || slices.Contains(kinds, token.RETURN) && has(n.Body, token.RETURN)
			return false
		case *ast.ReturnStmt:
			found = found || slices.Contains(kinds, token.RETURN)
		case *ast.BranchStmt:
			found = found || slices.Contains(kinds, n.Tok)
		}
		return true
	})
	return found
}
