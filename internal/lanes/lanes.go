// Package lanes is what generated vector code needs to run. Such code takes a block of candidates
// through a function together, each in its own lane. Command gen, in the folder below, writes it.
package lanes

import (
	"math"
	"math/bits"
)

// Count is the number of lanes in a block.
const Count = 64

// A Lane numbers a candidate within its block. A function that takes one can be made a kernel.
type Lane int

// A Row holds a number for each lane.
type Row [Count]float64

// A Mask holds a bit for each lane.
type Mask uint64

// All is the mask of every lane.
const All = ^Mask(0)

// Leading is the mask of the first n lanes.
func Leading(n int) Mask { return 1<<n - 1 }

// First is the lowest lane of a mask that is not empty.
func (m Mask) First() Lane { return Lane(bits.TrailingZeros64(uint64(m)) & (Count - 1)) }

// Size counts the lanes of a mask.
func (m Mask) Size() int { return bits.OnesCount64(uint64(m)) }

// If is All if a condition holds, and else empty.
func If(condition bool) Mask {
	if condition {
		return All
	}
	return 0
}

// Numbers has each lane's own number, as the bits of a uint64.
var Numbers = func() (row Row) {
	for c := range row {
		row[c] = math.Float64frombits(uint64(c))
	}
	return row
}()

// AllButSign has the bits that the absolute value of a number keeps.
var AllButSign = math.Float64frombits(math.MaxInt64)

// An InstructionSet is one that kernels can run on. Each implies those before it.
type InstructionSet uint8

// The instruction sets.
const (
	Scalar InstructionSet = iota // no kernel runs
	AVX2
	AVX512
)

func (s InstructionSet) String() string { return [...]string{"scalar", "AVX2", "AVX-512"}[s] }
