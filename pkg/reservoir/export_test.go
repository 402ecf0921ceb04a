package reservoir

import (
	"testing"

	"github.com/tailrace-hydro/tailrace/internal/lanes"
)

// UseInstructionSet has the scorers run on one until the test ends, or skips the test if this processor lacks it.
func UseInstructionSet(t testing.TB, set lanes.InstructionSet) {
	if set > lanes.Widest() {
		t.Skipf("this processor has no %v", set)
	}
	was := instructionSet
	instructionSet = set
	t.Cleanup(func() { instructionSet = was })
}

// LimitKinds lists the kind of each row that can lower the turbine limit.
func LimitKinds() (kinds []Limit) {
	for _, row := range limits {
		if row.lower != nil {
			kinds = append(kinds, row.kind)
		}
	}
	return kinds
}
