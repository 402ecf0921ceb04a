package search_test

import (
	"cmp"
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/internal/plan/search"
	"github.com/tailrace-hydro/tailrace/internal/testutil/synthetic"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
	"github.com/tailrace-hydro/tailrace/pkg/swarm"
)

// robustExcess is the share by which the cost of a robust plan may lie above another's.
const robustExcess = 0.002

func monthlyModel(t *testing.T, seed uint64, reservoirs, scenarios int) *reservoir.Model {
	size := synthetic.Size{Step: v1.Step_STEP_MONTH, Periods: 12, Reservoirs: reservoirs, Scenarios: scenarios}
	return modelOf(t, synthetic.Plain(seed, size))
}

// TestRobustPlanDoesNotHangOnTheSeed runs cases with more than one valley, by CVaR and by the mean in turn.
// Differential evolution, from the first guess, must find no better plan. With -full it runs more cases and seeds.
func TestRobustPlanDoesNotHangOnTheSeed(t *testing.T) {
	type robustCase struct {
		number                uint64
		reservoirs, scenarios int
		aim                   reservoir.Aim
	}
	cases := []robustCase{{4, 1, 20, reservoir.FollowPlan}, {11, 1, 20, reservoir.FollowPlan}, {2, 1, 20, reservoir.FirmOutput}}
	seeds := uint64(2)
	if *fullSuite {
		cases, seeds = nil, 5
		for n := uint64(1); n <= 20; n++ {
			cases = append(cases, robustCase{n, 1, 20, reservoir.FollowPlan})
		}
		for n := uint64(1); n <= 4; n++ {
			cases = append(cases, robustCase{n, 1, 20, reservoir.MostWorth}, robustCase{n, 1, 20, reservoir.FirmOutput},
				robustCase{n, 3, 10, reservoir.FollowPlan})
		}
	}
	for _, c := range cases {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			t.Parallel()
			m := monthlyModel(t, c.number, c.reservoirs, c.scenarios)
			m.WorstShare, m.Aim = 0.3*float64(c.number%2), c.aim
			var found []objective.Vector
			for seed := range seeds {
				got, _ := solve(t, m, search.Options{Robust: true, Seed: seed})
				found = append(found, got)
			}
			best := slices.MinFunc(found, func(a, b objective.Vector) int { return cmp.Compare(a.Cost(), b.Cost()) })
			evolved := evolve(m, schedule.Plan{Rule: reservoir.CoverDemand, Decisions: m.MeanPlan()}, 20_000)
			spread, overEvolved := 0.0, math.Inf(-1)
			for _, got := range found {
				spread = max(spread, compareWithBest(t, got, best, robustExcess))
				overEvolved = max(overEvolved, compareWithBest(t, got, evolved, robustExcess))
			}
			t.Logf("the seeds spread by %.3f %%, and the worst is %.3f %% above evolution", 100*spread, 100*overEvolved)
		})
	}
}

// The surrogate cannot follow this plant's limits, and ends in a valley that is 1 % too high.
func TestRobustPlanLeavesAValleyInTheModelItself(t *testing.T) {
	t.Parallel()
	const bestKnown = 4.12805
	m := modelOf(t, synthetic.Operated(7009))
	dry := m.Scenarios[0]
	dry.Periods = [][]reservoir.Period{slices.Clone(dry.Periods[0])}
	for i := range dry.Periods[0] {
		dry.Periods[0][i].Inflow *= 0.7
	}
	m.Scenarios = append(m.Scenarios, dry)
	if got, _ := solve(t, m, search.Options{Robust: true, Seed: 1}); got.Cost() > bestKnown*(1+robustExcess) {
		t.Errorf("the deviation is %v, but %v is known", got.Cost(), bestKnown)
	}
}

// If all scenarios are the same, a robust plan must be as good as that of the one scenario, which other methods find.
func TestRobustPlanForOneFutureIsItsOptimum(t *testing.T) {
	for _, aim := range []reservoir.Aim{reservoir.FollowPlan, reservoir.MostWorth} {
		t.Run(fmt.Sprint(aim), func(t *testing.T) {
			t.Parallel()
			m := monthlyModel(t, 3, 3, 1)
			m.Aim = aim
			want, _ := solve(t, m, search.Options{Method: search.DP})
			m.Scenarios = slices.Repeat(m.Scenarios, 2)
			got, s := solve(t, m, search.Options{Robust: true, Seed: 1})
			if excess := compareWithBest(t, got, want, robustExcess); excess < -robustExcess || s.Ending != search.Converged {
				t.Errorf("it ends as %v, %.3f %% from the optimum", s.Ending, 100*excess)
			}
		})
	}
}

// The surrogate holds a sample of so many scenarios. Those outside it must lack no water either, and a search that
// is resumed in any stage must draw the same sample.
func TestRobustPlanOfManyScenarios(t *testing.T) {
	t.Parallel()
	m := monthlyModel(t, 1, 1, 250)
	m.Scenarios[0].Weight *= 3
	options := search.Options{Robust: true, Seed: 1, Particles: 64, Iterations: 2}
	run := func(s *search.Search) {
		if err := s.Run(t.Context(), func(rule reservoir.Rule) (swarm.Evaluator, error) { return local{m, rule}, nil }); err != nil {
			t.Fatal(err)
		}
	}
	whole := search.New(m, options)
	var states []search.State
	whole.Pause = func(_ float64, resumable bool) {
		if resumable {
			state, err := whole.Snapshot()
			if state.History = slices.Clone(state.History); err != nil {
				t.Fatal(err)
			}
			states = append(states, state)
		}
	}
	run(whole)
	if got := whole.Schedule().Objectives; slices.ContainsFunc(got.Volumes(), objective.Counts) || whole.Ending != search.Converged {
		t.Errorf("it ends as %v with the objectives %v", whole.Ending, got)
	}
	resumed := search.New(m, options)
	resumed.State = states[len(states)/2] // most pauses are between two generations of valleys
	if run(resumed); !reflect.DeepEqual(resumed.Best, whole.Best) || resumed.Evaluations != whole.Evaluations {
		t.Errorf("resumed, it ends with %v and not %v", resumed.Best.Objectives, whole.Best.Objectives)
	}
}
