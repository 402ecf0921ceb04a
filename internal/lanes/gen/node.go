package main

import "slices"

// An op is what a node computes.
type op uint8

const (
	// These have a Go expression in place of arguments.
	opNumber op = iota
	opMask

	opLoad
	opStore
	opCopy
	opAdd
	opSub
	opMul
	opDiv
	opMin // the first if it is less than the second, and else the second
	opMax
	opSqrt
	opBitAnd
	opBitXor
	opAddBits
	opMulBits
	opShiftRight
	opMulHalves // the low ones
	opHighHalf
	opToHighHalf
	opSelect // by a mask: the second argument in its lanes, and else the third

	// These and opMask give masks.
	opLess
	opLessOrEqual
	opEqual
	opNotEqual
	opAnd
	opAndNot
	opOr
	opNot
)

// A node is a varying number or a mask.
type node struct {
	op   op
	args []*node
	text string // of opNumber and opMask
	home *home  // of opLoad and opStore
	// pass is the one that computes it; nil if Go does.
	pass *pass
	// region is the smallest that holds all its uses.
	region *region
	// name is that of the row, or of the Go variable for a mask, in which later code finds it.
	name string
	// isOverwritten marks a store that a later one of the same pass makes needless.
	isOverwritten bool
}

func (n *node) isMask() bool { return n.op == opMask || n.op >= opLess }

var (
	allLanes = &node{op: opMask, text: "lanes.All"}
	noLanes  = &node{op: opMask, text: "lanes.Mask(0)"}
)

// nodeKey identifies the nodes of a pass that must be equal.
type nodeKey struct {
	op   op
	args [3]*node
	text string
}

// leaf is the node of a Go expression.
func (b *builder) leaf(op op, text string) *node {
	key := nodeKey{op: op, text: text}
	if b.pass.known[key] == nil {
		b.pass.known[key] = &node{op: op, text: text}
	}
	return b.pass.known[key]
}

// compute adds an operation to the pass being built, unless that has it already.
func (b *builder) compute(op op, args ...*node) *node {
	key := nodeKey{op: op}
	copy(key.args[:], args)
	if b.pass.known[key] == nil {
		b.pass.known[key] = b.add(&node{op: op, args: args})
	}
	return b.reuse(b.pass.known[key])
}

// reuse notes that the current region has a use for a node.
func (b *builder) reuse(n *node) *node {
	if n.pass == b.pass {
		n.region = n.region.around(b.region)
	}
	return n
}

func (b *builder) add(n *node) *node {
	n.pass, n.region, n.name = b.pass, b.region, b.newName("row")
	if n.isMask() {
		n.name = b.newName("mask")
	}
	b.pass.nodes, b.named[n.name] = append(b.pass.nodes, n), n
	return n
}

// logic is compute for an operation on masks. If none of them comes from the pass being built, Go does it.
func (b *builder) logic(op op, args ...*node) *node {
	n := &node{op: op, args: args}
	for _, arg := range args {
		if arg.pass == b.pass {
			return b.compute(op, args...)
		}
	}
	folded := b.leaf(opMask, maskText(n))
	if op == opNot {
		folded.args = args
	}
	return folded
}

// negated is the mask of which n is the opposite, or nil.
func negated(n *node) *node {
	if n.op == opNot || n.op == opMask && n.args != nil {
		return n.args[0]
	}
	return nil
}

func (b *builder) not(x *node) *node {
	switch {
	case x == allLanes:
		return noLanes
	case x == noLanes:
		return allLanes
	case negated(x) != nil:
		return negated(x)
	}
	return b.logic(opNot, x)
}

func (b *builder) and(x, y *node) *node {
	switch {
	case x == allLanes || y == noLanes || x == y:
		return y
	case y == allLanes || x == noLanes:
		return x
	case y.op == opNot:
		return b.logic(opAndNot, x, y.args[0])
	case x.op == opNot:
		return b.logic(opAndNot, y, x.args[0])
	}
	return b.logic(opAnd, x, y)
}

func (b *builder) or(x, y *node) *node {
	switch {
	case x == noLanes || y == allLanes || x == y:
		return y
	case y == noLanes || x == allLanes:
		return x
	}
	return b.logic(opOr, x, y)
}

// choose is x in the lanes of a mask, and y in the others.
func (b *builder) choose(mask, x, y *node) *node {
	switch {
	case mask == allLanes || x == y:
		return x
	case mask == noLanes:
		return y
	case negated(mask) != nil:
		return b.choose(negated(mask), y, x)
	case x == allLanes:
		return b.or(mask, y)
	case y == allLanes:
		return b.or(b.not(mask), x)
	case x.isMask():
		return b.or(b.and(mask, x), b.and(y, b.not(mask)))
	case mask.op == opLess && mask.args[0] == x && mask.args[1] == y:
		return b.compute(opMin, x, y)
	case mask.op == opLess && mask.args[0] == y && mask.args[1] == x:
		return b.compute(opMax, x, y)
	}
	return b.compute(opSelect, mask, x, y)
}

// maskText is a Go expression for a mask, good once its pass has run. A pass does only the logic among its own comparisons.
func maskText(n *node) string {
	switch {
	case n.op == opMask:
		return n.text
	case n.op == opNot:
		return "^" + maskText(n.args[0])
	case needsOtherMasks(n):
		operator := map[op]string{opAnd: " & ", opAndNot: " &^ ", opOr: " | "}[n.op]
		return "(" + maskText(n.args[0]) + operator + maskText(n.args[1]) + ")"
	}
	return n.name
}

// needsOtherMasks reports whether a mask is made of any that its pass does not compute.
func needsOtherMasks(n *node) bool {
	isOther := func(arg *node) bool { return arg.pass == nil || arg.pass != n.pass || needsOtherMasks(arg) }
	return n.op >= opAnd && slices.ContainsFunc(n.args, isOther)
}

// rowText is a Go expression of type *lanes.Row for a number, good once the pass being built has run.
func (b *builder) rowText(n *node) string {
	if n.op == opNumber {
		n = b.compute(opCopy, n)
	}
	return n.name
}
