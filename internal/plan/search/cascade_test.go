package search_test

import (
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/internal/plan/search"
	"github.com/tailrace-hydro/tailrace/internal/testutil/synthetic"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
	"github.com/tailrace-hydro/tailrace/pkg/swarm"
)

// longCascade is large enough for the swarm to fly profiles.
func longCascade(t *testing.T, seed uint64, aim reservoir.Aim) *reservoir.Model {
	m := modelOf(t, synthetic.Plain(seed, synthetic.Size{Step: v1.Step_STEP_MONTH, Periods: 24, Reservoirs: 4, Scenarios: 1}))
	m.Aim = aim
	return m
}

// TestCascadesAgree holds auto and pso, which shares no grid with it, to each other. With -full it runs more cases.
func TestCascadesAgree(t *testing.T) {
	seeds := []uint64{6}
	if *fullSuite {
		seeds = []uint64{1, 2, 3, 4, 5, 6, 7, 8, 9, 10}
	}
	for _, seed := range seeds {
		for _, aim := range []reservoir.Aim{reservoir.FollowPlan, reservoir.MostWorth} {
			t.Run(fmt.Sprint(seed, "/", aim), func(t *testing.T) {
				t.Parallel()
				m := longCascade(t, seed, aim)
				auto, _ := solve(t, m, search.Options{Seed: 1})
				pso, _ := solve(t, m, search.Options{Method: search.PSO, Seed: 1})
				t.Logf("pso is %.4f %% above auto", 100*compareWithBest(t, pso, auto, 0.01))
				compareWithBest(t, auto, pso, 0.01)
			})
		}
	}
}

func TestALongCascadeHasTheSameBitsOnAnyThreadsAndAfterAResume(t *testing.T) {
	m, options := longCascade(t, 6, reservoir.FollowPlan), search.Options{Seed: 1, Particles: 32, Iterations: 60}
	run := func(threads int, from *search.State) (end *search.Search, saved []search.State) {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(threads))
		s := search.New(m, options)
		if from != nil {
			s.State = *from
		}
		s.Pause = func(_ float64, resumable bool) {
			if !resumable {
				return
			}
			if state, err := s.Snapshot(); err != nil {
				t.Error(err)
			} else if state.History = slices.Clone(state.History); state.StageState != nil && state.Iterations > 0 {
				saved = append(saved, state)
			}
		}
		if err := s.Run(t.Context(), func(rule reservoir.Rule) (swarm.Evaluator, error) { return local{m, rule}, nil }); err != nil {
			t.Fatal(err)
		}
		return s, saved
	}
	want, saved := run(1, nil)
	for _, from := range []*search.State{nil, &saved[0]} {
		got, _ := run(5, from)
		if !slices.Equal(got.Best.Decisions, want.Best.Decisions) || got.Evaluations != want.Evaluations ||
			!reflect.DeepEqual(got.History, want.History) {
			t.Errorf("got %v after %d evaluations, want %v after %d",
				got.Best.Objectives, got.Evaluations, want.Best.Objectives, want.Evaluations)
		}
	}
}

// The rule lets a pool that is within a millionth of spilling its outflow do just that.
func TestAnAimJustUnderAFullPoolStillGenerates(t *testing.T) {
	m := modelOf(t, synthetic.Plain(1, synthetic.Size{Step: v1.Step_STEP_MONTH, Periods: 1, Reservoirs: 1, Scenarios: 1}))
	res, period := &m.Reservoirs[0], &m.Scenarios[0].Periods[0][0]
	res.Initial, period.Inflow = period.MaxStorage, 1.5*res.Need(period)+res.Loss(period, period.MaxStorage)
	aims := schedule.AimsOf(m, schedule.Score(m, reservoir.CoverDemand, []float64{0}).Trace(m))
	aim := &aims[0][0]
	aim.End, aim.Outflow, aim.Turbine = aim.End-0.3, aim.Outflow+0.3, aim.Outflow+0.3
	if got := schedule.Follow(m, aims).Trace(m)[0][0]; got.Turbine < aim.Turbine-1 {
		t.Errorf("the turbines get %v m³ of %v", got.Turbine, aim.Turbine)
	}
}
