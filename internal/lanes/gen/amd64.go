package main

import (
	"fmt"
	"slices"
	"strings"
)

// A target is an instruction set.
type target struct {
	label, vectorPrefix    string
	width, vectorRegisters int
	// Without mask registers, a mask is a vector whose lanes have all their bits or none.
	hasMaskRegisters bool
}

var (
	avx512 = target{label: "avx512", vectorPrefix: "Z", width: 8, vectorRegisters: 32, hasMaskRegisters: true}
	avx2   = target{label: "avx2", vectorPrefix: "Y", width: 4, vectorRegisters: 16}
)

// In a loop CX is the first lane of the vector, SI the mask from that lane on, R14 the table of AVX2 masks, and AX free.
// These point to the first rows.
var rowRegisters = []string{"BX", "DX", "DI", "R8", "R9", "R10", "R11", "R12", "R13"}

var (
	arithmetic = map[op]string{
		opAdd: "VADDPD", opSub: "VSUBPD", opMul: "VMULPD", opDiv: "VDIVPD", opMin: "VMINPD", opMax: "VMAXPD",
		opBitAnd: "VANDPD", opBitXor: "VXORPD", opAddBits: "VPADDQ", opMulBits: "VPMULLQ", opMulHalves: "VPMULUDQ", opShiftRight: "VPSRLVQ",
		opSqrt: "VSQRTPD", opHighHalf: "VPSRLQ $32,", opToHighHalf: "VPSLLQ $32,",
	}
	// Each comparison has the predicate for VCMPPD, and that for its operands the other way round.
	predicates = map[op][2]int{opLess: {17, 30}, opLessOrEqual: {18, 29}, opEqual: {0, 0}, opNotEqual: {4, 4}}
	maskLogic  = map[op][2]string{opAnd: {"KANDB", "VANDPD"}, opOr: {"KORB", "VORPD"}, opAndNot: {"KANDNB", "VANDNPD"}}
)

func (l *assemblyLoop) paramAt(i int) string { return fmt.Sprintf("a%d+%d(FP)", i, 8+8*i) }

func (l *assemblyLoop) resultAt(i int) string {
	return fmt.Sprintf("r%d+%d(FP)", i, 8+8*len(l.params)+8*i)
}

// rowRegister is the one that points to the row of a parameter, or "".
func (l *assemblyLoop) rowRegister(param int) string {
	rows := strings.Count(strings.Join(l.params[:param], ""), "*")
	if l.params[param][0] != '*' || rows >= len(rowRegisters) {
		return ""
	}
	return rowRegisters[rows]
}

// resultHome is where a result is gathered: in a register if the rows leave one.
func (l *assemblyLoop) resultHome(i int) string {
	if at := strings.Count(strings.Join(l.params, ""), "*") + i; at < len(rowRegisters) {
		return rowRegisters[at]
	}
	return l.resultAt(i)
}

func (l *assemblyLoop) epilogue() (code []string) {
	for i := range l.results {
		if l.resultHome(i) != l.resultAt(i) {
			code = append(code, fmt.Sprintf("MOVQ %s, %s", l.resultHome(i), l.resultAt(i)))
		}
	}
	return append(code, "VZEROUPPER", "RET")
}

// assemble returns all of a loop's TEXT block that follows its name.
func (l *assemblyLoop) assemble() string {
	code := []string{"MOVQ active+0(FP), SI", "XORL CX, CX"}
	for i := range l.params {
		if register := l.rowRegister(i); register != "" {
			code = append(code, fmt.Sprintf("MOVQ %s, %s", l.paramAt(i), register))
		}
	}
	for i := range l.results {
		code = append(code, "MOVQ CX, "+l.resultHome(i))
	}
	wide, wideStack := l.withMaskedStores().assembleFor(avx512)
	narrow, narrowStack := l.withHalfProducts().assembleFor(avx2)
	code = slices.Concat(code, []string{"CMPB ·instructionSet(SB), $AVX512", "JNE avx2"}, wide, []string{"avx2:"}, narrow)
	flags, stack := "NOSPLIT, ", max(wideStack, narrowStack)
	if stack > 0 {
		flags = ""
	}
	return fmt.Sprintf("%s$%d-%d\n\t%s\n", flags, stack, 8*(1+len(l.params)+l.results), strings.Join(code, "\n\t"))
}

// withMaskedStores returns the loop with one store under a mask for each that blends a value with what its row holds.
func (l *assemblyLoop) withMaskedStores() *assemblyLoop {
	merged := *l
	merged.instructions = slices.Clone(l.instructions)
	for i, store := range l.instructions {
		if store.op != opStore || store.args[0].op != opSelect {
			continue
		}
		mask, chosen, kept := store.args[0].args[0], store.args[0].args[1], store.args[0].args[2]
		mayChangeRow := func(in *instruction) bool { return in.op == opStore && in.class == store.class }
		if kept.op == opLoad && kept.param == store.param && !slices.ContainsFunc(l.instructions[:i], mayChangeRow) {
			merged.instructions[i] = &instruction{op: opStore, args: []*instruction{chosen, mask}, param: store.param, class: store.class}
		}
	}
	merged.instructions = withoutUnused(merged.instructions)
	return &merged
}

func (l *assemblyLoop) assembleFor(t target) (code []string, stack int) {
	// Numbers stay in the registers that a first try leaves free.
	fixed, free := map[*instruction]string{}, t.vectorRegisters-l.allocate(t, nil).vectors.peak
	for _, in := range l.instructions {
		if in.op == opNumber && len(fixed) < free {
			fixed[in] = fmt.Sprint(t.vectorPrefix, t.vectorRegisters-1-len(fixed))
			code = append(code, fmt.Sprintf("VBROADCASTSD %s, %s", l.paramAt(in.param), fixed[in]))
		}
	}
	a := l.allocate(t, fixed)
	if slices.ContainsFunc(a.code, func(line string) bool { return strings.Contains(line, "R14") }) {
		code = append(code, "LEAQ vectorMasks<>(SB), R14")
	}
	vector, next := t.label+"Vector", t.label+"Next"
	head := []string{vector + ":", fmt.Sprintf("TESTL $%d, SI", 1<<t.width-1), "JEQ " + next}
	tail := []string{next + ":", fmt.Sprintf("ADDL $%d, CX", t.width), fmt.Sprintf("SHRQ $%d, SI", t.width), "JNE " + vector}
	return slices.Concat(code, head, a.code, tail, l.epilogue()), a.stack
}

func (l *assemblyLoop) allocate(t target, fixed map[*instruction]string) *allocator {
	a := newAllocator(t, l, fixed)
	for a.now = range l.instructions {
		a.translate(l.instructions[a.now])
	}
	return a
}

// translate writes an instruction. Go's assembler has the operands in the reverse of Intel's order.
func (a *allocator) translate(in *instruction) {
	switch {
	case in.op <= opLoad: // fetched on demand
	case in.op == opStore && in.isMask:
		a.emit("%s %s, AX", a.either("KMOVB", "VMOVMSKPD"), a.register(in.args[0]))
		a.emit("SHLXQ CX, AX, AX")
		a.emit("ORQ AX, %s", a.loop.resultHome(in.param))
	case in.op == opStore && len(in.args) > 1:
		a.beforeStore(in)
		mask, from := a.register(in.args[1]), a.register(in.args[0])
		a.emit("VMOVUPD %s, %s, %s", from, mask, a.address(in.param))
	case in.op == opStore:
		a.beforeStore(in)
		from := a.register(in.args[0])
		a.emit("VMOVUPD %s, %s", from, a.address(in.param))
	case len(in.args) == 1 && !in.isMask:
		a.emit("%s %s, %s", arithmetic[in.op], a.register(in.args[0]), a.result())
	case in.op == opSelect:
		a.translateSelect(in)
	case in.op == opNot:
		a.emit(a.either("KNOTB %s, %s", "VXORPD 480(R14), %s, %s"), a.register(in.args[0]), a.result())
	case in.op >= opAnd:
		names := maskLogic[in.op]
		a.emit("%s %s, %s, %s", a.either(names[0], names[1]), a.register(in.args[0]), a.register(in.args[1]), a.result())
	default:
		a.translateBinary(in)
	}
}

func (a *allocator) either(withMaskRegisters, without string) string {
	if a.hasMaskRegisters {
		return withMaskRegisters
	}
	return without
}

func (a *allocator) translateSelect(in *instruction) {
	mask, otherwise := a.register(in.args[0]), a.register(in.args[2])
	if chosen := a.operand(in.args[1]); a.hasMaskRegisters {
		a.emit("VBLENDMPD %s, %s, %s, %s", chosen, otherwise, mask, a.result())
	} else {
		a.emit("VBLENDVPD %s, %s, %s, %s", mask, chosen, otherwise, a.result())
	}
}

func (a *allocator) translateBinary(in *instruction) {
	x, y, swapped := in.args[0], in.args[1], 0
	if mayCommute := in.op == opAdd || in.op == opMul || in.isMask; mayCommute && a.isBestInMemory(x) {
		x, y, swapped = y, x, 1
	}
	name := arithmetic[in.op]
	if in.isMask {
		name = fmt.Sprintf("VCMPPD $%d,", predicates[in.op][swapped])
	}
	first := a.register(x)
	a.emit("%s %s, %s, %s", name, a.operand(y), first, a.result())
}

// address is that of the vector's lanes in the row of a parameter. It is good until AX is next used.
func (a *allocator) address(param int) string {
	register := a.loop.rowRegister(param)
	if register == "" {
		register = "AX"
		a.emit("MOVQ %s, AX", a.loop.paramAt(param))
	}
	return "(" + register + ")(CX*8)"
}

func (a *allocator) moveOf(in *instruction) string {
	if in.isMask {
		return a.either("KMOVB", "VMOVUPD")
	}
	return "VMOVUPD"
}

func (a *allocator) fetch(in *instruction, to string) {
	switch {
	case in.op == opNumber:
		a.emit("VBROADCASTSD %s, %s", a.loop.paramAt(in.param), to)
	case in.op == opLoad:
		a.emit("VMOVUPD %s, %s", a.address(in.param), to)
	case a.hasMaskRegisters:
		a.emit("SHRXQ CX, %s, AX", a.loop.paramAt(in.param))
		a.emit("KMOVB AX, %s", to)
	default:
		a.emit("SHRXQ CX, %s, AX", a.loop.paramAt(in.param))
		a.emit("ANDL $15, AX")
		a.emit("SHLL $5, AX")
		a.emit("VMOVUPD (R14)(AX*1), %s", to)
	}
}

// maskTable is the assembly for the AVX2 vector of each mask of four lanes.
func maskTable() string {
	var table strings.Builder
	for i := range 16 * 4 {
		fmt.Fprintf(&table, "DATA vectorMasks<>+%d(SB)/8, $%d\n", 8*i, -(i / 4 >> (i % 4) & 1))
	}
	return table.String() + "GLOBL vectorMasks<>(SB), RODATA|NOPTR, $512\n"
}
