package main

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"maps"
	"slices"
)

func (f *body) unary(e *ast.UnaryExpr) value {
	if e.Op == token.AND {
		return addressOf(e, f.place(e.X))
	}
	switch x := f.eval(e.X).(type) {
	case shared:
		if e.Op == token.NOT && x.constant != nil {
			return sharedBool(!constant.BoolVal(x.constant))
		}
		return shared{text: "(" + e.Op.String() + x.text + ")"}
	case *node:
		switch {
		case e.Op == token.NOT:
			return f.not(x)
		case e.Op == token.SUB && hasInfo(f.TypeOf(e), types.IsFloat):
			return f.compute(opMul, x, f.leaf(opNumber, "float64(-1)"))
		}
	}
	panic(refuse(e, "a kernel cannot apply %v to this", e.Op))
}

// binary applies an operator to two operands, of which the first has type t.
func (f *body) binary(at ast.Node, operator token.Token, x, y value, t types.Type) value {
	if isNil, isKnown := knownToBeNil(x); isKnown && isShared(y) && y == sharedNil {
		return sharedBool(isNil == (operator == token.EQL))
	}
	if x, y := f.asShared(x, t), f.asShared(y, t); isShared(x, y) {
		return f.sharedBinary(operator, x.(shared), y.(shared), t)
	}
	a, b := f.nodeOf(at, x, t), f.nodeOf(at, y, t)
	if isBool(t) {
		differ := f.choose(a, f.not(b), b)
		return map[token.Token]*node{token.NEQ: differ, token.EQL: f.not(differ)}[operator]
	}
	if op, ok := bitOperators[operator]; ok && t == types.Typ[types.Uint64] {
		return f.compute(op, a, b)
	} else if isBits(t) {
		panic(refuse(at, "a kernel cannot apply %v to a %v that differs among the candidates", operator, t))
	}
	switch operator {
	case token.LSS:
		return f.compute(opLess, a, b)
	case token.GTR:
		return f.compute(opLess, b, a)
	case token.LEQ:
		return f.compute(opLessOrEqual, a, b)
	case token.GEQ:
		return f.compute(opLessOrEqual, b, a)
	case token.EQL:
		return f.compute(opEqual, a, b)
	case token.NEQ:
		return f.compute(opNotEqual, a, b)
	}
	op, ok := map[token.Token]op{token.ADD: opAdd, token.SUB: opSub, token.MUL: opMul, token.QUO: opDiv}[operator]
	if !ok || !hasInfo(t, types.IsFloat) {
		panic(refuse(at, "a kernel cannot apply %v to a %v that differs among the candidates", operator, t))
	}
	return f.compute(op, a, b)
}

func knownToBeNil(v value) (isNil, isKnown bool) {
	switch v := v.(type) {
	case function, rowSlice:
		return false, true
	case shared:
		return true, v == sharedNil
	}
	return false, false
}

func (f *body) sharedBinary(operator token.Token, x, y shared, t types.Type) shared {
	text := "(" + x.text + " " + operator.String() + " " + y.text + ")"
	switch isComparison := operator.Precedence() == token.EQL.Precedence(); {
	case isComparison && x.constant != nil && y.constant != nil:
		return sharedBool(constant.Compare(x.constant, operator, y.constant))
	case operator == token.MUL && hasInfo(t, types.IsFloat): // so that Go fuses it with no sum
		text = "float64" + text
	case (operator == token.QUO || operator == token.REM) && hasInfo(t, types.IsInteger):
		f.requireLanes()
	}
	return shared{text: text}
}

// shortCircuit compiles && and ||. Only the lanes that the left side leaves open work out the right side.
func (f *body) shortCircuit(e *ast.BinaryExpr) value {
	isAnd, left := e.Op == token.LAND, f.eval(e.X)
	if l, ok := left.(shared); ok && l.constant != nil {
		if constant.BoolVal(l.constant) != isAnd {
			return left
		}
		return f.eval(e.Y)
	} else if ok && !f.varies(e.Y) {
		f.requireLanes()
		return f.sharedShortCircuit(e, l)
	}
	// Where the left side settles it, the right side's mask may hold anything.
	right := f.newHome("holds", true)
	findRight := func() { f.store(right, f.nodeOf(e, f.eval(e.Y), types.Typ[types.Bool])) }
	if isAnd {
		f.branch(left, f.isCheap(e.Y), findRight, nil)
	} else {
		f.branch(left, f.isCheap(e.Y), nil, findRight)
	}
	if right.isBlank {
		return left
	} else if isAnd {
		return f.and(f.nodeOf(e, left, types.Typ[types.Bool]), f.read(right).(*node))
	}
	return f.or(f.nodeOf(e, left, types.Typ[types.Bool]), f.read(right).(*node))
}

// sharedShortCircuit keeps any steps that the right side needs behind the left side's test.
func (f *body) sharedShortCircuit(e *ast.BinaryExpr, left shared) shared {
	at, known := len(f.steps), maps.Clone(f.safe)
	right := f.sharedText(e.Y)
	if f.safe = known; len(f.steps) == at {
		return shared{text: "(" + left.text + " " + e.Op.String() + " " + right + ")"}
	}
	result, test := f.newName("holds"), ""
	if e.Op == token.LOR {
		test = "!"
	}
	f.steps = slices.Insert(f.steps, at, step{text: fmt.Sprintf("%s := %s\nif %s%[1]s {", result, left.text, test)})
	f.emit("%s = %s\n}", result, right)
	return shared{text: result}
}
