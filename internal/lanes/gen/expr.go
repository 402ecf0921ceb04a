package main

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"
)

// A body is one function of the source, while it is compiled into a builder.
type body struct {
	*builder
	scope scope
	// results are where return statements put their values. With only one, at the end, there are none, and it sets returned.
	results   record
	returned  []value
	signature *types.Signature
	// running tells which lanes have not returned, and open has the loops around the statement being compiled.
	running *home
	open    []*loop
}

// eval compiles an expression for its value.
func (f *body) eval(e ast.Expr) value { return f.read(f.place(e)) }

// place is eval, but gives the home or the variable that an expression names.
func (f *body) place(e ast.Expr) value {
	if known := f.Types[e]; known.Value != nil {
		return f.constantOf(known.Value, known.Type)
	} else if known.IsNil() {
		return sharedNil
	}
	if decl := f.funcNamed(e); decl != nil {
		return f.declared(decl)
	}
	switch e := e.(type) {
	case *ast.ParenExpr:
		return f.place(e.X)
	case *ast.Ident:
		return f.variableNamed(e)
	case *ast.SelectorExpr:
		if selection := f.Selections[e]; selection != nil {
			return f.follow(e, f.place(e.X), selection.Recv(), selection.Index())
		}
		return shared{text: types.ExprString(e)}
	case *ast.IndexExpr:
		return f.element(e, f.eval(e.X), f.eval(e.Index))
	case *ast.SliceExpr:
		return f.slice(e)
	case *ast.StarExpr:
		return f.target(f.eval(e.X))
	case *ast.UnaryExpr:
		return f.unary(e)
	case *ast.BinaryExpr:
		if e.Op == token.LAND || e.Op == token.LOR {
			return f.shortCircuit(e)
		}
		return f.binary(e, e.Op, f.eval(e.X), f.eval(e.Y), f.TypeOf(e.X))
	case *ast.CompositeLit:
		return f.composite(e)
	case *ast.FuncLit:
		return function{signature: f.TypeOf(e).(*types.Signature), code: e.Body, scope: f.scope}
	case *ast.CallExpr:
		return f.call(e)[0]
	}
	panic(refuse(e, "a kernel cannot have such an expression"))
}

func (f *body) variableNamed(name *ast.Ident) value {
	object := f.ObjectOf(name)
	if v, ok := f.scope[object]; ok {
		return v
	}
	if f.isTable(object) {
		return tableEntry{f.tables[object]}
	}
	f.sharedReads[object] = name
	return shared{text: name.Name}
}

func (s *source) constantOf(v constant.Value, t types.Type) shared {
	text := v.ExactString()
	if hasInfo(t, types.IsFloat) {
		x, _ := constant.Float64Val(v)
		text = strconv.FormatFloat(x, 'g', -1, 64)
	}
	if t = types.Default(t); !isBool(t) && t != types.Typ[types.Int] {
		text = s.typeText(t) + "(" + text + ")"
	}
	return shared{text: text, constant: v}
}

func (s *source) zeroOf(t types.Type) value {
	switch under := t.Underlying().(type) {
	case *types.Struct:
		var r record
		for field := range under.Fields() {
			r = append(r, s.zeroOf(field.Type()))
		}
		return r
	case *types.Basic:
		if isBool(t) {
			return sharedBool(false)
		}
		return s.constantOf(constant.MakeInt64(0), t)
	}
	return sharedNil
}

// follow selects fields from a value of a type, one within another.
func (f *body) follow(at ast.Node, v value, t types.Type, path []int) value {
	for _, i := range path {
		v, t = f.field(at, v, t, i), structOf(t).Field(i).Type()
	}
	return v
}

// field is field i of a value of a struct type, or of a pointer to one.
func (b *builder) field(at ast.Node, v value, t types.Type, i int) value {
	field := structOf(t).Field(i)
	switch v := v.(type) {
	case record:
		return v[i]
	case entry:
		return b.fieldsOf(v)[i]
	case *variable:
		return b.field(at, b.read(v), t, i)
	case tableEntry:
		for place, element := range v.Elts {
			if j, given := fieldGiven(structOf(t), place, element); j == i {
				return (&body{builder: b, scope: scope{}}).eval(given)
			}
		}
		return b.zeroOf(field.Type())
	case shared:
		owner := v.text
		if isPointer(t) {
			if b.deref(v); v.pointsTo != "" {
				owner = v.pointsTo
			}
		}
		if v.toUsual == "." {
			return sharedBool(false)
		} else if b.isPerLane[pointee(t)] {
			return b.fieldHome(owner+".rows", field)
		}
		selected := shared{text: owner + "." + field.Name()}
		if rest, leadsOn := strings.CutPrefix(v.toUsual, "."+field.Name()+"."); leadsOn {
			selected.toUsual = "." + rest
		}
		b.sharedReads[field] = at
		return selected
	}
	panic(refuse(at, "a kernel cannot select from this"))
}

// fieldGiven tells which field an element of a struct literal sets, and to what.
func fieldGiven(s *types.Struct, place int, element ast.Expr) (int, ast.Expr) {
	pair, isKeyed := element.(*ast.KeyValueExpr)
	if !isKeyed {
		return place, element
	}
	isKey := func(field *types.Var) bool { return field.Name() == pair.Key.(*ast.Ident).Name }
	return slices.IndexFunc(slices.Collect(s.Fields()), isKey), pair.Value
}

func (f *body) element(at ast.Node, of, index value) value {
	i, isSharedIndex := index.(shared)
	if table, ok := of.(tableEntry); ok && i.constant != nil {
		row, _ := constant.Int64Val(i.constant)
		return tableEntry{table.Elts[row].(*ast.CompositeLit)}
	}
	switch of := of.(type) {
	case rowSlice:
		if text := "&" + of.text + "[" + i.text + "]"; isSharedIndex {
			f.vouchFor(text)
			return f.outerHome(&home{text: text, class: elements{}})
		}
	case shared:
		if text := of.text + "[" + i.text + "]"; isSharedIndex {
			f.vouchFor(text)
			return shared{text: text}
		} else if text = "(*lanes.Row)(" + of.text + ")"; index == (ownLane{}) {
			f.vouchFor(text)
			return f.outerHome(&home{text: text, class: elements{}})
		}
	}
	panic(refuse(at, "an index must be the same for all candidates, or be the lane; loop over the choices instead"))
}

func (f *body) slice(e *ast.SliceExpr) value {
	of, bounds := f.eval(e.X), make([]string, 2)
	for i, bound := range []ast.Expr{e.Low, e.High} {
		if bound != nil {
			bounds[i] = f.sharedText(bound)
		}
	}
	f.requireLanes()
	if rows, ok := of.(rowSlice); ok {
		return rowSlice{rows.text + "[" + strings.Join(bounds, ":") + "]"}
	}
	return shared{text: of.(shared).text + "[" + strings.Join(bounds, ":") + "]"}
}

// sharedText is the Go for an expression that must not vary.
func (f *body) sharedText(e ast.Expr) string {
	v, ok := f.eval(e).(shared)
	if !ok {
		panic(refuse(e, "this must be the same for all candidates"))
	}
	return v.text
}

// target is what a pointer points to. A record stands for both.
func (b *builder) target(pointer value) value {
	if p, ok := pointer.(shared); ok {
		b.deref(p)
		return shared{text: "(*" + p.text + ")"}
	}
	return pointer
}

// addressOf is the opposite of target. A value that never changes can stand for its own address.
func addressOf(at ast.Node, place value) value {
	switch place := place.(type) {
	case shared:
		return shared{text: "(&" + place.text + ")", pointsTo: place.text, toUsual: place.toUsual}
	case record:
		for _, field := range place {
			addressOf(at, field)
		}
	case *home, *variable:
		panic(refuse(at, "a kernel cannot take the address of something that it changes"))
	}
	return place
}

func (f *body) composite(e *ast.CompositeLit) value {
	t := f.TypeOf(e)
	if structOf(t) == nil {
		panic(refuse(e, "a kernel can make no literal but a struct's"))
	}
	r := f.zeroOf(t).(record)
	for place, element := range e.Elts {
		i, given := fieldGiven(structOf(t), place, element)
		r[i] = f.eval(given)
	}
	return r
}

// asShared makes one Go expression of a record whose fields are all shared. It leaves any other value as it is.
func (s *source) asShared(v value, t types.Type) value {
	r, ok := v.(record)
	if !ok || isPointer(t) {
		return v
	}
	var fields []string
	for i, field := range r {
		text, ok := s.asShared(field, structOf(t).Field(i).Type()).(shared)
		if !ok {
			return v
		}
		fields = append(fields, text.text)
	}
	return shared{text: "(" + s.typeText(t) + "{" + strings.Join(fields, ", ") + "})"}
}

// varies reports whether an expression may differ among the lanes. It errs towards yes.
func (f *body) varies(e ast.Expr) bool {
	return f.touchesLanes(e) || contains(e, func(n ast.Node) bool {
		name, ok := n.(*ast.Ident)
		if !ok {
			return false
		}
		switch f.scope[f.ObjectOf(name)].(type) {
		case nil, shared, *variable:
			return false
		}
		return true
	})
}
