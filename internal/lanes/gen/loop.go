package main

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
)

// A loop is a for statement that is being compiled. Its masks tell which lanes will take another turn,
// and which have not left this one.
type loop struct{ looping, inTurn *home }

func (l *loop) leave(b *builder) {
	b.store(l.looping, noLanes)
	b.store(l.inTurn, noLanes)
}

func (f *body) leaveLoop(s *ast.BranchStmt) {
	switch {
	case len(f.open) == 0 || s.Label != nil:
		panic(refuse(s, "a kernel can break or continue only its innermost loop, and no loop over a table"))
	case s.Tok == token.BREAK:
		f.open[len(f.open)-1].leave(f.builder)
	default:
		f.store(f.open[len(f.open)-1].inTurn, noLanes)
	}
}

// repeat compiles a Go loop with a header. If lanes may drop out of it, it ends when none is left.
func (f *body) repeat(header string, mayDropOut bool, turn func(l *loop)) {
	l := &loop{looping: f.newHome("looping", true)}
	f.store(l.looping, allLanes)
	f.split()
	f.steps = append(f.steps, step{text: header, nesting: 1})
	f.loops, f.open = f.loops+1, append(f.open, l)
	outer := f.region
	if mayDropOut {
		name := f.newName("active")
		f.emit("%s := %s & %s\nif %[1]s == 0 {\nbreak\n}", name, maskText(outer.mask), l.looping.text)
		mask := &node{op: opMask, text: name}
		f.region = &region{parent: outer, cond: mask, mask: mask, isGuarded: true}
	}
	f.scoped(func() {
		l.inTurn = f.newHome("inTurn", true)
		f.store(l.inTurn, allLanes)
		turn(l)
	})
	f.region, f.loops, f.open = outer, f.loops-1, f.open[:len(f.open)-1]
	f.steps = append(f.steps, step{text: "}", nesting: -1})
}

func (f *body) forLoop(s *ast.ForStmt) {
	f.statement(s.Init)
	breaks, condVaries := has(s.Body, token.RETURN, token.BREAK), s.Cond != nil && f.varies(s.Cond)
	f.repeat("for {", breaks || condVaries, func(l *loop) {
		goesOn := allLanes
		if condVaries {
			goesOn = f.nodeOf(s.Cond, f.eval(s.Cond), types.Typ[types.Bool])
			f.store(l.looping, goesOn)
		} else if s.Cond != nil {
			f.emit("if !%s {\nbreak\n}", f.sharedText(s.Cond))
		}
		f.within(goesOn, func() {
			f.statements(s.Body.List)
			if stays := allLanes; s.Post != nil {
				if breaks {
					stays = f.read(l.looping).(*node)
				}
				f.within(stays, func() { f.advance(s) })
			}
		})
	})
}

// advance compiles a loop's post statement. The loop's own shared variables may change there whichever lanes are left,
// as those that have dropped out do not see them again.
func (f *body) advance(s *ast.ForStmt) {
	if init, ok := s.Init.(*ast.AssignStmt); ok && init.Tok == token.DEFINE {
		for _, name := range init.Lhs {
			if v, ok := f.scope[f.Defs[name.(*ast.Ident)]].(*variable); ok {
				v.region = f.region
			}
		}
	}
	f.statement(s.Post)
}

func (f *body) rangeLoop(s *ast.RangeStmt) {
	over, index := f.eval(s.X), shared{text: f.newName("i")}
	turn := func(index shared) {
		if s.Key != nil {
			f.define(s.Key.(*ast.Ident), index)
		}
		if s.Value != nil {
			f.define(s.Value.(*ast.Ident), f.read(f.element(s, over, index)))
		}
		f.statements(s.Body.List)
	}
	if table, ok := over.(tableEntry); ok {
		if mayLeave(s.Body) {
			panic(refuse(s, "a loop over a table must run to its end"))
		}
		for i := range table.Elts {
			turn(f.constantOf(constant.MakeInt64(int64(i)), types.Typ[types.Int]))
		}
		return
	}
	header := fmt.Sprintf("for %s, end := 0, %s; %[1]s < end; %[1]s++ {", index.text, f.lengthOf(s.X, over).text)
	f.repeat(header, has(s.Body, token.RETURN, token.BREAK), func(*loop) { turn(index) })
}

// lengthOf is that of a slice or an array, or an integer itself.
func (f *body) lengthOf(e ast.Expr, v value) shared {
	switch v := v.(type) {
	case rowSlice:
		return shared{text: "len(" + v.text + ")"}
	case shared:
		if hasInfo(f.TypeOf(e), types.IsInteger) {
			return v
		}
		return shared{text: "len(" + v.text + ")"}
	}
	panic(refuse(e, "a length must be the same for all candidates"))
}
