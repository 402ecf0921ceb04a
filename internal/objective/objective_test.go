package objective_test

import (
	"testing"

	"github.com/tailrace-hydro/tailrace/internal/objective"
)

func TestOnlyAGainThatCountsExcusesALaterLoss(t *testing.T) {
	tolerance, base := objective.Tolerance{Loss: 0.05, Gain: 0.5, Leverage: 1e4}, objective.Vector{10.49, 100, 2}
	for name, c := range map[string]struct {
		plan   objective.Vector
		better bool
	}{
		"a remainder less, and far more of the next":    {objective.Vector{10.2, 1e6, 1}, false},
		"a m³ less, and far more of the next":           {objective.Vector{9.49, 1e6, 9}, true},
		"over the half m³ by an error, and closer":      {objective.Vector{10.51, 100, 1}, true},
		"a little less of the next, bought by an error": {objective.Vector{10.52, 20, 9}, false},
		"more than an error, however close":             {objective.Vector{10.6, 0, 0}, false},
	} {
		if got := tolerance.Better(c.plan, base); got != c.better {
			t.Errorf("%s: got %v", name, got)
		}
	}
}
