package main

import (
	"fmt"
	"go/ast"
)

// A builder writes one function of the generated code, as a list of steps.
type builder struct {
	*program
	steps []step
	// named holds the nodes and the local homes by their names, and numbered counts the names given.
	named    map[string]any
	numbered int

	pass    *pass   // being built; it is not yet among the steps
	region  *region // being compiled
	root    *region
	isWhole bool // whether the routine runs all the lanes of its kernel
	loops   int  // how many Go loops are open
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

func (p *program) newBuilder(isWhole bool) *builder {
	root := &region{mask: &node{op: opMask, text: "active"}, isGuarded: true}
	b := &builder{program: p, isWhole: isWhole, named: map[string]any{}, region: root, root: root, safe: map[string]bool{}}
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
