//go:build !purego

package lanes

import "golang.org/x/sys/cpu"

// Widest is the best instruction set of this processor that GODEBUG has not switched off.
func Widest() InstructionSet {
	switch x86 := &cpu.X86; {
	case !x86.HasAVX2 || !x86.HasBMI2:
		return Scalar
	case x86.HasAVX512F && x86.HasAVX512DQ:
		return AVX512
	}
	return AVX2
}
