package main

import (
	"fmt"
	"slices"
	"strings"
)

// An assemblyLoop is a pass with its Go expressions made parameters. Passes that do the same share one.
type assemblyLoop struct {
	name string
	// params has the Go type of each parameter after the mask of the lanes to run, and results counts the masks returned.
	params       []string
	results      int
	instructions []*instruction
}

// An instruction is an operation of a loop. A store of a mask returns it, and one with a second argument keeps to that mask.
type instruction struct {
	op   op
	args []*instruction
	// param is the index of the row, number or mask that it loads or stores; for the store of a mask, of the result.
	param  int
	isMask bool
	// class is that of the home in the row, if it is one.
	class any
}

// A lowering makes a loop of a pass.
type lowering struct {
	*finisher
	assemblyLoop
	passed []string // the Go for each parameter
	of     map[*node]*instruction
	// inputs holds what comes from outside the pass, by its Go. It is loaded before anything is stored.
	inputs     map[string]*instruction
	inputOrder []*instruction
}

// callOf returns the step that calls a pass's loop, which has no text if nothing in the pass is needed.
func (f *finisher) callOf(p *pass) step {
	l := &lowering{finisher: f, of: map[*node]*instruction{}, inputs: map[string]*instruction{}}
	call := step{operator: ":="}
	for _, n := range p.nodes {
		if !f.needed[n] {
			continue
		}
		l.lower(n)
		if isUsedLater := f.isUsed[n.name] && !f.reloaded[n]; !isUsedLater {
			continue
		}
		store := &instruction{op: opStore, args: []*instruction{l.of[n]}, isMask: n.isMask()}
		if l.instructions = append(l.instructions, store); n.isMask() {
			store.param, l.results, call.results = l.results, l.results+1, append(call.results, n.name)
		} else {
			store.param = l.param("*lanes.Row", n.name)
		}
	}
	if l.instructions = slices.Concat(l.inputOrder, l.instructions); l.prune() {
		call.text = fmt.Sprintf("%s(%s, %s)", f.nameOf(&l.assemblyLoop), f.maskOf(p), strings.Join(l.passed, ", "))
	}
	return call
}

func (l *lowering) lower(n *node) {
	in := &instruction{op: n.op, isMask: n.isMask()}
	for _, arg := range n.args {
		if arg.pass == n.pass {
			in.args = append(in.args, l.of[arg])
		} else {
			in.args = append(in.args, l.input(arg))
		}
	}
	if n.op == opCopy {
		l.of[n] = in.args[0]
		return
	}
	if n.home != nil {
		in.param, in.class = l.param("*lanes.Row", n.home.text), n.home.class
	}
	l.of[n], l.instructions = in, append(l.instructions, in)
}

func (l *lowering) input(n *node) *instruction {
	text, in := outsideText(n), &instruction{op: opLoad}
	if l.reloaded[n] {
		text, in.class = n.home.text, n.home.class
	}
	if l.inputs[text] != nil {
		return l.inputs[text]
	}
	switch {
	case n.isMask():
		in.op, in.isMask, in.param = opMask, true, l.param("lanes.Mask", text)
	case n.op == opNumber:
		in.op, in.param = opNumber, l.param("float64", text)
	default:
		in.param = l.param("*lanes.Row", text)
	}
	l.inputs[text], l.inputOrder = in, append(l.inputOrder, in)
	return in
}

func (l *lowering) param(kind, text string) int {
	if i := slices.Index(l.passed, text); i >= 0 {
		return i
	}
	l.params, l.passed = append(l.params, kind), append(l.passed, text)
	return len(l.params) - 1
}

// prune drops the loads that only later passes need, with their parameters. It reports whether anything is left.
func (l *lowering) prune() bool {
	l.instructions = withoutUnused(l.instructions)
	kinds, texts := l.params, l.passed
	l.params, l.passed = nil, nil
	for _, in := range l.instructions {
		if in.op <= opLoad || in.op == opStore && !in.isMask {
			in.param = l.param(kinds[in.param], texts[in.param])
		}
	}
	return len(l.instructions) > 0
}

// withoutUnused drops the instructions on which no store depends.
func withoutUnused(list []*instruction) []*instruction {
	isUsed := map[*instruction]bool{}
	for _, in := range slices.Backward(list) {
		for _, arg := range in.args {
			isUsed[arg] = isUsed[arg] || isUsed[in] || in.op == opStore
		}
	}
	return slices.DeleteFunc(list, func(in *instruction) bool { return in.op != opStore && !isUsed[in] })
}

// nameOf is that of the loop, or of an earlier one with the same code.
func (p *program) nameOf(l *assemblyLoop) string {
	code := l.assemble()
	if p.loopNames[code] == "" {
		l.name = fmt.Sprintf("pass%d", len(p.assembly)+1)
		p.loopNames[code], p.assembly = l.name, append(p.assembly, l)
	}
	return p.loopNames[code]
}
