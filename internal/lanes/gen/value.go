package main

import (
	"go/ast"
	"go/constant"
	"go/types"
)

// A value is what the compiler knows of an expression. It is a *node, a *home or a *variable, or has one of the types here.
type value any

// A shared value is the same in all lanes.
type shared struct {
	text     string // a Go expression whose value does not change
	constant constant.Value
	// pointsTo is the expression whose address this is, if it is known.
	pointsTo string
	// toUsual is set if this is or holds a lanes:rare struct that is known to be all false. It has the selectors up to that one's fields.
	toUsual string
}

// A record is a struct, or a pointer to one, with a value for each field.
type record []value

// A rowSlice is a slice of which each lane has its own. Its text is a Go expression of type []lanes.Row.
type rowSlice struct{ text string }

// ownLane is the value of a lanes.Lane.
type ownLane struct{}

// A function is one that is known at compile time.
type function struct {
	signature *types.Signature
	code      *ast.BlockStmt
	// A function literal has the scope around it, and any other function a declaration.
	scope scope
	decl  *ast.FuncDecl
}

func (s *source) declared(decl *ast.FuncDecl) function {
	return function{signature: s.TypeOf(decl.Name).(*types.Signature), code: decl.Body, decl: decl}
}

// A tableEntry is a package-level table, or a row of one.
type tableEntry struct{ *ast.CompositeLit }

// A scope gives each variable's value.
type scope map[types.Object]value

// A variable is a shared one that changes. Only the region that declared it may assign to it.
type variable struct {
	name   string
	region *region
}

func sharedBool(b bool) shared {
	v := constant.MakeBool(b)
	return shared{text: v.String(), constant: v}
}

var sharedNil = shared{text: "nil"}

// isShared reports whether all the values are.
func isShared(values ...value) bool {
	for _, v := range values {
		if _, ok := v.(shared); !ok {
			return false
		}
	}
	return true
}

func pointee(t types.Type) types.Type {
	if p, ok := t.Underlying().(*types.Pointer); ok {
		return p.Elem()
	}
	return t
}

func isPointer(t types.Type) bool { return pointee(t) != t }

// structOf is the struct that a type is or points to, or nil.
func structOf(t types.Type) *types.Struct {
	s, _ := pointee(t).Underlying().(*types.Struct)
	return s
}

func hasInfo(t types.Type, info types.BasicInfo) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&info != 0
}

func isBool(t types.Type) bool { return hasInfo(t, types.IsBoolean) }

func isLane(t types.Type) bool {
	named, ok := t.(*types.Named)
	return ok && named.Obj().Name() == "Lane"
}

// fitsRow reports whether a row can hold the values of a type. It holds one of a named integer type as a float64.
func fitsRow(t types.Type) bool {
	_, isNamed := t.(*types.Named)
	return hasInfo(t, types.IsFloat) || isBits(t) || isNamed && hasInfo(t, types.IsInteger) && !isLane(t)
}

// mayVary reports whether the values of a type may differ among the lanes.
func mayVary(t types.Type) bool {
	if s := structOf(t); s != nil {
		for field := range s.Fields() {
			if !fitsRow(field.Type()) && !isBool(field.Type()) {
				return false
			}
		}
		return true
	}
	return fitsRow(t) || isBool(t)
}
