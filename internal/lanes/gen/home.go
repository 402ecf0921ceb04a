package main

import (
	"go/ast"
	"go/types"
	"slices"
)

// A home is where a varying variable, field or element is kept: a row, or for a bool a mask.
type home struct {
	text   string // a Go expression of type *lanes.Row, or a variable of type lanes.Mask
	isBool bool
	// class is the same for homes that may be the same memory.
	class any
	// region holds the only lanes that matter; it is nil if all do.
	region *region

	// A local home is declared at a step, within so many loops. It is blank until it is first assigned.
	isLocal, isBlank bool
	declaredAt       int
	loops            int
}

// elements is the class of all that are found by an index.
type elements struct{}

// content is what a pass knows to be in a home.
type content struct {
	class any
	whole *node
	// If it was last assigned in a region, inRegion is what the lanes of that have.
	region   *region
	inRegion *node
	// store is the last one, while nothing else may have read it.
	store *node
}

func (b *builder) newHome(stem string, isBool bool) *home {
	h := &home{text: b.newName(stem), isBool: isBool, region: b.region}
	h.isLocal, h.isBlank, h.declaredAt, h.loops = true, true, len(b.steps), b.loops
	h.class, b.named[h.text] = h, h
	return h
}

// newHomes makes the home for a value of a type, or a record of them.
func (b *builder) newHomes(stem string, t types.Type) value {
	s := structOf(t)
	if s == nil {
		return b.newHome(stem, isBool(t))
	}
	var r record
	for field := range s.Fields() {
		r = append(r, b.newHomes(field.Name(), field.Type()))
	}
	return r
}

// fieldHome is that of a field of a lanes:each struct, whose rows a Go expression gives.
func (b *builder) fieldHome(rows string, field *types.Var) value {
	text := rows + "." + field.Name()
	if _, isSlice := field.Type().(*types.Slice); isSlice {
		return rowSlice{text}
	}
	s := structOf(field.Type())
	if s == nil {
		return b.outerHome(&home{text: text, isBool: isBool(field.Type()), class: field})
	}
	var r record
	for inner := range s.Fields() {
		r = append(r, b.fieldHome(rows, inner))
	}
	return r
}

// outerHome completes a home that outlives the function. It may overwrite the lanes that the kernel was not given.
func (b *builder) outerHome(h *home) *home {
	if b.isWhole {
		h.region = b.root
	}
	return h
}

// read returns what a home, a variable or a record of them holds now. Any other value stands for itself.
func (b *builder) read(v value) value {
	switch v := v.(type) {
	case *variable:
		return shared{text: b.declare("now", v.name)}
	case *home:
		c := b.contentOf(v)
		if c.region != nil && b.region.isWithin(c.region) {
			return b.reuse(c.inRegion)
		}
		return b.reuse(c.whole)
	case record:
		r := make(record, len(v))
		for i := range v {
			r[i] = b.read(v[i])
		}
		return r
	}
	return v
}

// separate ends the pass if that holds a bool by another name that may be this one.
func (b *builder) separate(h *home) {
	for text, other := range b.pass.held {
		if h.isBool && other.class == h.class && text != h.text {
			b.flush()
			return
		}
	}
}

func (b *builder) contentOf(h *home) *content {
	b.separate(h)
	if c := b.pass.held[h.text]; c != nil {
		return c
	}
	c := &content{class: h.class}
	if h.isBool {
		c.whole = b.leaf(opMask, b.declare("was", h.text))
	} else {
		c.whole = b.add(&node{op: opLoad, home: h})
	}
	for _, other := range b.pass.held {
		if other.class == h.class {
			other.store = nil
		}
	}
	b.pass.held[h.text] = c
	return c
}

// assign stores a value of a type in the current lanes of a place.
func (b *builder) assign(at ast.Node, place, v value, t types.Type) {
	switch place := place.(type) {
	case *home:
		b.store(place, b.nodeOf(at, v, t))
	case record:
		for i := range place {
			b.assign(at, place[i], b.read(b.field(at, v, t, i)), structOf(t).Field(i).Type())
		}
	case *variable:
		if !isShared(v) || place.region != b.region {
			panic(refuse(at, "this would make a %v differ among the candidates", t))
		}
		b.steps = append(b.steps, step{results: []string{place.name}, operator: "=", text: v.(shared).text, isPure: true})
	default:
		panic(refuse(at, "a kernel may assign only to its own variables, to a row at its lane, and to the fields of a lanes:each struct"))
	}
}

// mayStoreWhole reports whether a home has nothing to keep outside the current lanes.
func (b *builder) mayStoreWhole(h *home) bool {
	isFirst := h.isBlank && h.loops == b.loops
	return isFirst || h.region == b.region
}

func (b *builder) store(h *home, n *node) {
	b.separate(h)
	c := &content{class: h.class, whole: n, region: b.region, inRegion: n}
	if !b.mayStoreWhole(h) {
		c.whole = b.choose(b.lanesAmong(h.region), n, b.contentOf(h).whole)
	}
	h.isBlank = false
	before := b.pass.held[h.text]
	if h.isBool {
		if !slices.ContainsFunc(b.pass.flags, func(other *home) bool { return other.text == h.text }) {
			b.pass.flags = append(b.pass.flags, h)
		}
	} else {
		for text, other := range b.pass.held {
			if other.class == h.class {
				delete(b.pass.held, text)
			}
		}
		c.store = b.add(&node{op: opStore, args: []*node{c.whole}, home: h})
		if before != nil && before.store != nil { // this one now stores that one's lanes too
			before.store.isOverwritten, c.store.region = true, before.store.region.around(b.region)
		}
	}
	b.pass.held[h.text] = c
}

// nodeOf makes a node of a number or a bool.
func (b *builder) nodeOf(at ast.Node, v value, t types.Type) *node {
	switch v := v.(type) {
	case *node:
		return v
	case shared:
		switch {
		case v.text == "true":
			return allLanes
		case v.text == "false":
			return noLanes
		case isBool(t):
			return b.leaf(opMask, "lanes.If("+v.text+")")
		case hasInfo(t, types.IsFloat):
			return b.leaf(opNumber, v.text)
		case isBits(t):
			return b.bitsOf(v.text)
		case fitsRow(t):
			return b.leaf(opNumber, "float64("+v.text+")")
		}
	}
	panic(refuse(at, "a %v cannot differ among the candidates", t))
}
