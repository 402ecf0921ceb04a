package main

import (
	"fmt"
	"slices"
)

// A bank is a set of like registers, with what each holds.
type bank struct {
	prefix string
	first  int
	holds  []*instruction
	peak   int // how many have been needed
}

func (b *bank) name(i int) string { return fmt.Sprint(b.prefix, b.first+i) }

// An allocator gives registers to the instructions of a loop, in order. When none is free it takes the one whose value is
// needed last (Belady, 1966). Parameters and rows are fetched when they are first needed, and again rather than saved.
type allocator struct {
	target
	loop           *assemblyLoop
	vectors, masks *bank
	code           []string

	now  int
	uses map[*instruction][]int
	// fixed has the registers of the numbers that are broadcast once, before the loop.
	fixed map[*instruction]string
	// saved has the places on the stack of the values that had to leave their registers, and isStale marks the loads
	// whose rows may have been overwritten.
	saved   map[*instruction]string
	isStale map[*instruction]bool
	stack   int
}

func newAllocator(t target, loop *assemblyLoop, fixed map[*instruction]string) *allocator {
	a := &allocator{
		target: t, loop: loop, fixed: fixed,
		uses: map[*instruction][]int{}, saved: map[*instruction]string{}, isStale: map[*instruction]bool{},
	}
	a.vectors = &bank{prefix: t.vectorPrefix, holds: make([]*instruction, t.vectorRegisters-len(fixed))}
	if a.masks = a.vectors; t.hasMaskRegisters {
		a.masks = &bank{prefix: "K", first: 1, holds: make([]*instruction, 7)}
	}
	for i, in := range loop.instructions {
		for _, arg := range in.args {
			a.uses[arg] = append(a.uses[arg], i)
		}
	}
	return a
}

func (a *allocator) emit(format string, args ...any) {
	a.code = append(a.code, fmt.Sprintf(format, args...))
}

func (a *allocator) bankOf(in *instruction) *bank {
	if in.isMask {
		return a.masks
	}
	return a.vectors
}

// nextUse is the index of the next instruction that needs a value, from a given one on; −1 if there is none.
func (a *allocator) nextUse(in *instruction, from int) int {
	if i := slices.IndexFunc(a.uses[in], func(use int) bool { return use >= from }); i >= 0 {
		return a.uses[in][i]
	}
	return -1
}

// take frees a register for a value. It spares those that the instructions from a given one on need soonest.
func (a *allocator) take(in *instruction, from int) string {
	b := a.bankOf(in)
	free := slices.IndexFunc(b.holds, func(held *instruction) bool { return held == nil || a.nextUse(held, from) < 0 })
	if free < 0 {
		free = 0
		for i, held := range b.holds {
			if a.nextUse(held, from) > a.nextUse(b.holds[free], from) {
				free = i
			}
		}
		if held := b.holds[free]; a.saved[held] == "" && !a.canFetch(held) {
			a.saved[held], a.stack = fmt.Sprintf("%d(SP)", a.stack), a.stack+8*a.width
			a.emit("%s %s, %s", a.moveOf(held), b.name(free), a.saved[held])
		}
	}
	b.holds[free], b.peak = in, max(b.peak, free+1)
	return b.name(free)
}

func (a *allocator) canFetch(in *instruction) bool { return in.op <= opLoad && !a.isStale[in] }

// holding is the register that has a value, or "".
func (a *allocator) holding(in *instruction) string {
	if i := slices.Index(a.bankOf(in).holds, in); i >= 0 {
		return a.bankOf(in).name(i)
	}
	return a.fixed[in]
}

// register brings a value into one.
func (a *allocator) register(in *instruction) string {
	if held := a.holding(in); held != "" {
		return held
	}
	to := a.take(in, a.now)
	if a.saved[in] != "" {
		a.emit("%s %s, %s", a.moveOf(in), a.saved[in], to)
	} else {
		a.fetch(in, to)
	}
	return to
}

// isBestInMemory reports whether a value is in a row, and needed only by this instruction.
func (a *allocator) isBestInMemory(in *instruction) bool {
	return in.op == opLoad && a.canFetch(in) && a.holding(in) == "" && a.nextUse(in, a.now+1) < 0
}

// operand is register for the one operand of an instruction that may be in memory. It must be asked for last.
func (a *allocator) operand(in *instruction) string {
	if a.isBestInMemory(in) {
		return a.address(in.param)
	}
	return a.register(in)
}

// result takes the register for the instruction's own value.
func (a *allocator) result() string { return a.take(a.loop.instructions[a.now], a.now+1) }

// beforeStore fetches the loads that a store may overwrite, and that are still needed.
func (a *allocator) beforeStore(store *instruction) {
	for _, in := range a.loop.instructions[:a.now] {
		if in.op == opLoad && in.class != nil && in.class == store.class && a.canFetch(in) && a.nextUse(in, a.now+1) >= 0 {
			a.register(in)
			a.isStale[in] = true
		}
	}
}
