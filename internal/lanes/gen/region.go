package main

import (
	"fmt"
	"maps"
)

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
