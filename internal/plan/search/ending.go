package search

// An Ending says how a search for a lower cost ended, if nothing stopped it from outside.
type Ending int

// The endings. docs/search.md states the tests of convergence.
const (
	// Converged says that the plan passed a test of convergence, or that there is no target to search for.
	Converged Ending = iota
	// Stalled says that the search could get no further, though the plan passed no such test.
	Stalled
	// OutOfBudget says that the search was still gaining when it had done all the work that it may.
	OutOfBudget
)
