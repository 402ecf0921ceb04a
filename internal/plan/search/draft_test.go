package search_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/internal/plan/search"
	"github.com/tailrace-hydro/tailrace/internal/testutil/synthetic"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// eachDraft runs a test on single reservoirs whose head varies, under an aim.
func eachDraft(t *testing.T, aim reservoir.Aim, test func(*testing.T, *reservoir.Model, *search.Search)) {
	seeds := uint64(3)
	if *fullSuite {
		seeds = seedsPerKind
	}
	for seed := range seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			m := modelOf(t, synthetic.Plain(seed, synthetic.Size{Step: v1.Step_STEP_MONTH, Periods: 12, Reservoirs: 1, Scenarios: 1}))
			m.Aim = aim
			_, s := solve(t, m, search.Options{Seed: 1})
			test(t, m, s)
		})
	}
}

// TestFirmOutputIsTheHighestSteadyOne compares the search with the hydrologist's method: try a
// steady output, and bisect until the water just lasts.
func TestFirmOutputIsTheHighestSteadyOne(t *testing.T) {
	eachDraft(t, reservoir.FirmOutput, func(t *testing.T, m *reservoir.Model, s *search.Search) {
		sc, low, high := &m.Scenarios[0], 0.0, 1e7
		for range 60 {
			kW, targets := (low+high)/2, make([]float64, m.Periods())
			for i := range targets {
				targets[i] = kW * sc.Periods[0][i].Hours()
			}
			trace, score := m.Trace(0, reservoir.CoverDemand, targets)
			if sc.LeastOutput(trace) >= kW*(1-1e-9) && !slices.ContainsFunc(objective.Vector(score).Volumes(), objective.Counts) {
				low = kW
			} else {
				high = kW
			}
		}
		if got := sc.LeastOutput(s.Schedule().Trace(m)); low == 0 || got < low*(1-1e-5) {
			t.Errorf("the least output is %v kW, and bisection finds %v", got, low)
		}
	})
}

func TestEvolutionFindsNoMoreEnergy(t *testing.T) {
	eachDraft(t, reservoir.MostWorth, func(t *testing.T, m *reservoir.Model, s *search.Search) {
		evolved := evolve(m, schedule.Plan{Rule: reservoir.CoverDemand, Decisions: m.Plan(0)}, 30_000)
		if excess := compareWithBest(t, s.Schedule().Objectives, evolved, usualExcess); math.Abs(excess) > 0.05 {
			t.Errorf("evolution ends %.2f %% away, too far to be a check", 100*excess)
		}
	})
}
