package main

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// A row holds the bits of a uint64 or a uint32 as they are. There are just the operations that a random number generator needs.

func isBits(t types.Type) bool { return t == types.Typ[types.Uint64] || t == types.Typ[types.Uint32] }

var bitOperators = map[token.Token]op{token.ADD: opAddBits, token.MUL: opMulBits, token.XOR: opBitXor, token.SHR: opShiftRight}

// bitsOf is the node of a Go expression for a whole number.
func (b *builder) bitsOf(text string) *node {
	return b.leaf(opNumber, "math.Float64frombits(uint64("+text+"))")
}

// convertBits converts a value that varies.
func (b *builder) convertBits(at ast.Node, v value, from, to types.Type) *node {
	switch {
	case isLane(from) && to == types.Typ[types.Uint64]:
		return b.read(&home{text: "&lanes.Numbers", class: "numbers"}).(*node)
	case from == types.Typ[types.Uint64] && to == types.Typ[types.Uint32]:
		return b.compute(opBitAnd, v.(*node), b.bitsOf("math.MaxUint32"))
	case from == types.Typ[types.Uint32] && hasInfo(to, types.IsFloat): // in 2⁵² + n, the last bits are those of n
		offset := b.leaf(opNumber, "float64(1 << 52)")
		return b.compute(opSub, b.compute(opBitXor, v.(*node), offset), offset)
	}
	panic(refuse(at, "a kernel cannot convert a %v that differs among the candidates to %v", from, to))
}

// withHalfProducts returns the loop with each product of whole numbers made of those of their halves, as AVX2 has no other.
func (l *assemblyLoop) withHalfProducts() *assemblyLoop {
	split, copies := *l, map[*instruction]*instruction{}
	split.instructions = nil
	add := func(op op, args ...*instruction) *instruction {
		split.instructions = append(split.instructions, &instruction{op: op, args: args})
		return split.instructions[len(split.instructions)-1]
	}
	for _, in := range l.instructions {
		args := slices.Clone(in.args)
		for i := range args {
			args[i] = copies[args[i]]
		}
		if in.op != opMulBits {
			copies[in] = add(in.op, args...)
			copies[in].param, copies[in].isMask, copies[in].class = in.param, in.isMask, in.class
			continue
		}
		x, y := args[0], args[1]
		across := add(opAddBits, add(opMulHalves, add(opHighHalf, x), y), add(opMulHalves, x, add(opHighHalf, y)))
		copies[in] = add(opAddBits, add(opMulHalves, x, y), add(opToHighHalf, across))
	}
	return &split
}
