//go:build !purego

package reservoir

import "golang.org/x/sys/cpu"

// useVector says whether this processor can run the vector kernel.
var useVector = cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ

// runPlain takes the candidates whose bits are set in lanes through a plain stage.
// It returns those that it left untouched, and those whose outflow is under the demand.
//
//go:noescape
func runPlain(k *plain, lanes uint64) (left, short uint64)
