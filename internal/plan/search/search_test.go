package search_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/internal/plan/compile"
	"github.com/tailrace-hydro/tailrace/internal/plan/search"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/casefile"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
	"github.com/tailrace-hydro/tailrace/pkg/swarm"
)

type local struct {
	model *reservoir.Model
	rule  reservoir.Rule
}

func (l local) Evaluate(_ context.Context, candidates, objectives []float64) error {
	reservoir.NewScorer(l.model, l.rule).Score(candidates, objectives)
	return nil
}

func modelOf(t testing.TB, c *v1.Case) *reservoir.Model {
	t.Helper()
	compiled, err := compile.New(c, v1.Discharge_DISCHARGE_UNSPECIFIED)
	if err != nil {
		t.Fatal(err)
	}
	return compiled.Model
}

// solve returns the objectives of the schedule that a search ends with.
func solve(t testing.TB, m *reservoir.Model, o search.Options) (objective.Vector, *search.Search) {
	t.Helper()
	s := search.New(m, o)
	if err := s.Run(t.Context(), func(rule reservoir.Rule) (swarm.Evaluator, error) { return local{m, rule}, nil }); err != nil {
		t.Fatal(err)
	}
	return s.Schedule().Objectives, s
}

// TestDalong holds the methods to the best deviations known, which were found by
// other code: dynamic programming followed by differential evolution.
func TestDalong(t *testing.T) {
	c, err := casefile.Load("../../../examples/dalong.yaml")
	if err != nil {
		t.Fatal(err)
	}
	seeds := uint64(3)
	if *fullSuite {
		seeds = 100
	}
	for discharge, best := range map[v1.Discharge][]float64{
		v1.Discharge_DISCHARGE_EXACT:    {0.12956, 0.60722, 1.43555},
		v1.Discharge_DISCHARGE_TWO_PASS: {0.13288, 0.56485, 1.38895},
	} {
		compiled, err := compile.New(c, discharge)
		if err != nil {
			t.Fatal(err)
		}
		for i, year := range compiled.Scenarios {
			t.Run(fmt.Sprint(discharge, "/", year), func(t *testing.T) {
				t.Parallel()
				// Seed 42 leaves a target on a flat, which only a step of that target alone leaves.
				runs := []search.Options{{Method: search.Auto}, {Method: search.DP}, {Method: search.PSO, Seed: 42}}
				for seed := range seeds {
					runs = append(runs, search.Options{Method: search.PSO, Seed: seed})
				}
				worst := -1.0
				for _, o := range runs {
					got, _ := solve(t, compiled.Model.Only(i), o)
					excess := got.Cost()/best[i] - 1
					fallsShort := compiled.Model.Layout().AllShortage(got) != 0 || objective.Counts(got.EndDeficit())
					if worst = max(worst, excess); excess > 0.0005 || excess < -0.002 || fallsShort {
						t.Errorf("%+v: objectives %v, want no shortage and a deviation of %v", o, got, best[i])
					}
				}
				t.Logf("worst excess of deviation: %.4f %%", 100*worst)
			})
		}
	}
}
