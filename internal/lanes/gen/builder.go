package main

import (
	"fmt"
	"go/ast"
	"maps"
)

// A builder writes one function of the generated code, as a list of steps.
type builder struct {
	*program
	steps []step
	// named holds the nodes and the local homes by their names, and numbered counts the names given.
	named    map[string]any
	numbered int

	pass   *pass   // being built; it is not yet among the steps
	region *region // being compiled
	root   *region
	variant
	loops int // how many Go loops are open
	// safe holds the pointers that are known not to be nil, and the elements that are known to exist.
	safe map[string]bool
	// inlining holds the functions whose calls are being compiled.
	inlining []*ast.BlockStmt
	// callees are the routines that this one calls.
	callees []*routine
}

// A step is a line of Go, or a pass.
type step struct {
	text string
	// results are the variables that the line declares, if it has an operator. If it is pure, it is dropped when they are not used.
	results  []string
	operator string
	isPure   bool

	pass *pass
	// writes holds the classes of the homes that the step may change.
	writes map[any]bool
	// nesting is 1 if the step opens a Go loop, and −1 if it closes one.
	nesting int
	// encloses is set on the lines of an if statement, which is dropped if nothing is left within it.
	encloses, within *block
}

// A block is the inside of a Go if statement.
type block struct{ outer *block }

// A pass is a stretch of arithmetic that becomes one loop over the lanes. It skips vectors that have no lane of its region.
type pass struct {
	nodes []*node
	guard *region
	// searches are the steps that complete its look-ups.
	searches []step
	known    map[nodeKey]*node
	// held is what the pass knows of the homes that it has used, by their texts, and flags lists those that it set among the bools.
	held  map[string]*content
	flags []*home
}

// A region is code that runs in some of its parent's lanes. It starts as part of the parent's pass. If it needs more than
// that, it gets a guard: a Go if statement that skips it when it has no lane.
type region struct {
	parent     *region
	cond, mask *node // the second is the first and the parent's mask
	// firstMask is the mask before any guard gave it a name.
	firstMask *node
	isGuarded bool
	block     *block // of the guard
	// safeBefore is what was known when the region began.
	safeBefore map[string]bool
}

func (r *region) isWithin(outer *region) bool {
	return r == outer || r != nil && r.parent.isWithin(outer)
}

// around is the smallest region that holds two.
func (r *region) around(other *region) *region {
	if other.isWithin(r) {
		return r
	}
	return r.parent.around(other)
}

// guard is the nearest region that has one.
func (r *region) guard() *region {
	if r.isGuarded {
		return r
	}
	return r.parent.guard()
}

func (p *program) newBuilder(v variant) *builder {
	root := &region{mask: &node{op: opMask, text: "active"}, isGuarded: true}
	b := &builder{program: p, variant: v, named: map[string]any{}, region: root, root: root, safe: map[string]bool{}}
	b.startPass()
	return b
}

func (b *builder) newName(stem string) string {
	b.numbered++
	return fmt.Sprintf("%s_%d", stem, b.numbered)
}

func (b *builder) emit(format string, args ...any) {
	b.steps = append(b.steps, step{text: fmt.Sprintf(format, args...)})
}

// enclose writes a line of an if statement.
func (b *builder) enclose(inside *block, line string) {
	b.steps = append(b.steps, step{text: line, encloses: inside})
}

// declare gives a Go expression a name. It is worked out ahead of the pass being built.
func (b *builder) declare(stem, text string) string {
	name := b.newName(stem)
	b.steps = append(b.steps, step{results: []string{name}, operator: ":=", text: text, isPure: true})
	return name
}

func (b *builder) startPass() {
	b.pass = &pass{known: map[nodeKey]*node{}, held: map[string]*content{}}
}

// flush ends the pass being built.
func (b *builder) flush() {
	p, writes := b.pass, map[any]bool{}
	p.guard = b.region.guard()
	for _, n := range p.nodes {
		if n.op == opStore {
			writes[n.home.class] = true
		}
	}
	b.steps = append(append(b.steps, step{pass: p, writes: writes}), p.searches...)
	for _, h := range p.flags {
		text := maskText(p.held[h.text].whole)
		if !h.region.isWithin(p.guard) { // the pass knows nothing of the other lanes
			text = fmt.Sprintf("%s&^%s | %s&%[2]s", h.text, maskText(p.guard.mask), text)
		}
		b.steps = append(b.steps, step{results: []string{h.text}, operator: "=", text: text, isPure: h.isLocal})
	}
	b.startPass()
}

// split ends the pass for some Go that must run only if the region has a lane.
func (b *builder) split() {
	if b.flush(); !b.region.isGuarded {
		name := b.newName("active")
		b.region.block = new(block)
		b.enclose(b.region.block, fmt.Sprintf("if %s := %s; %[1]s != 0 {", name, maskText(b.region.mask)))
		b.region.mask, b.region.isGuarded = &node{op: opMask, text: name}, true
	}
}

// requireLanes is called before Go that may be safe only because some lane has come to it, such as an index.
func (b *builder) requireLanes() {
	if !b.region.isGuarded {
		b.split()
	}
}

// vouchFor is requireLanes for a pointer that is about to be followed or an element to be used, unless that has been done before.
func (b *builder) vouchFor(text string) {
	if !b.safe[text] {
		b.requireLanes()
		b.safe[text] = true
	}
}

func (b *builder) deref(pointer shared) {
	if pointer.pointsTo == "" {
		b.vouchFor(pointer.text)
	}
}

// within compiles code for the lanes in which a condition holds.
func (b *builder) within(cond *node, code func()) {
	switch cond {
	case noLanes:
		return
	case allLanes:
		code()
		return
	}
	r := &region{parent: b.region, cond: cond, mask: b.and(b.region.mask, cond), safeBefore: maps.Clone(b.safe)}
	b.region, r.firstMask = r, r.mask
	if code(); r.isGuarded {
		b.flush()
		b.enclose(r.block, "}")
	}
	b.region, b.safe = r.parent, r.safeBefore
}

// scoped compiles the body of a Go if or for statement.
func (b *builder) scoped(code func()) {
	before := maps.Clone(b.safe)
	code()
	b.flush()
	b.safe = before
}

// lanesAmong is a mask of the current lanes that is right within an outer region, or everywhere if that is nil.
func (b *builder) lanesAmong(outer *region) *node {
	mask := allLanes
	for r := b.region; r != outer; r = r.parent {
		if r.isGuarded {
			return b.and(r.mask, mask)
		}
		mask = b.and(r.cond, mask)
	}
	return mask
}
