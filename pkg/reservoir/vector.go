package reservoir

import "github.com/tailrace-hydro/tailrace/internal/lanes"

// The scorers take a block of candidates through a stage together, in vector code. That is generated from the
// functions marked lanes:kernel and all that they call, so the model is written once. After a change to any of
// them, run go generate.
//
//go:generate go run ../../internal/lanes/gen

// instructionSet is the one that the vector code runs on.
var instructionSet = lanes.Widest()

// leastTogether is the fewest candidates for which the vector code is the quicker.
const leastTogether = 4

func paysInVectors(candidates int) bool {
	return instructionSet != lanes.Scalar && candidates >= leastTogether
}
