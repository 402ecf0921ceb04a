package reservoir

import (
	"cmp"
	"slices"
)

// mostOutcomes bounds those that a Scorer keeps for a block of candidates, and so its memory.
const mostOutcomes = 1 << 19

// A weighted is one objective's value in one scenario, with that scenario's weight.
type weighted struct{ value, weight float64 }

// worstMean is the mean of the highest values that make up a share of the
// weight. It reorders and overwrites outcomes.
func worstMean(outcomes []weighted, share float64) float64 {
	if !slices.ContainsFunc(outcomes, func(o weighted) bool { return o.value < 0 }) { // most are often 0, and add nothing
		outcomes = slices.DeleteFunc(outcomes, func(o weighted) bool { return o.value == 0 })
	}
	slices.SortFunc(outcomes, func(a, b weighted) int {
		if a.value != b.value {
			return cmp.Compare(b.value, a.value)
		}
		return cmp.Compare(a.weight, b.weight)
	})
	sum, left := 0.0, share
	for _, o := range outcomes {
		taken := min(o.weight, left)
		sum += float64(taken * o.value)
		left -= taken
	}
	return sum / share
}
