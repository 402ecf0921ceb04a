package report_test

import (
	"bytes"
	"context"
	"strings"
	"sync"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/report"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/casefile"
	"github.com/tailrace-hydro/tailrace/pkg/planning"
)

type solver func(*v1.Case) (*v1.Result, error)

func simulating(scheme v1.Scheme) solver {
	return func(c *v1.Case) (*v1.Result, error) {
		return planning.Simulate(context.Background(), c, &v1.Simulation{Scheme: scheme})
	}
}

type search func(planning.Planner, context.Context, *v1.Case, *v1.Settings) (*v1.Result, error)

func searching(s search, robust bool) solver { return drafting(s, &v1.Settings{Robust: robust}) }

// drafting keeps the search short: these tests are about showing a plan.
func drafting(s search, settings *v1.Settings) solver {
	settings.Method, settings.Particles, settings.Iterations = v1.Method_METHOD_PAPER, 10, 5
	return func(c *v1.Case) (*v1.Result, error) { return s(planning.Planner{}, context.Background(), c, settings) }
}

// alone solves one reservoir of a cascade by itself.
func alone(reservoir int, solve solver) solver {
	return func(c *v1.Case) (*v1.Result, error) {
		c.Reservoirs = c.Reservoirs[reservoir : reservoir+1]
		c.Reservoirs[0].Downstream = ""
		return solve(c)
	}
}

func solved(path string, solve solver) func() (*v1.Result, error) {
	return sync.OnceValues(func() (*v1.Result, error) {
		c, err := casefile.Load(path)
		if err != nil {
			return nil, err
		}
		return solve(c)
	})
}

const (
	examples = "../../examples/"
	draft    = "testdata/draft.yaml"
	firm     = v1.Objective_OBJECTIVE_FIRM
)

// kinds holds a real result of every kind.
var kinds = map[string]func() (*v1.Result, error){
	"dalong":         solved(examples+"dalong.yaml", simulating(v1.Scheme_SCHEME_F3_COMBINED)),
	"drought":        solved("testdata/drought.yaml", simulating(v1.Scheme_SCHEME_F2_PLAN_ONLY)),
	"days":           solved("testdata/daily.yaml", simulating(v1.Scheme_SCHEME_F3_COMBINED)),
	"many scenarios": solved(examples+"robust.yaml", simulating(v1.Scheme_SCHEME_F3_COMBINED)),
	"compare":        solved("testdata/drought.yaml", searching(planning.Planner.Compare, false)),
	"cascade":        solved(examples+"cascade.yaml", searching(planning.Planner.Compare, false)),
	"replan":         solved(examples+"replan.yaml", searching(planning.Planner.Optimize, false)),
	"robust":         solved("testdata/drought.yaml", searching(planning.Planner.Compare, true)),
	"no plant":       solved(examples+"cascade.yaml", alone(1, searching(planning.Planner.Compare, false))),
	"no pool, no users": solved(examples+"cascade.yaml", alone(2, func(c *v1.Case) (*v1.Result, error) {
		c.Reservoirs[0].Demands = nil
		return searching(planning.Planner.Optimize, true)(c)
	})),
	"one period":     solved("testdata/one-period.yaml", searching(planning.Planner.Compare, false)),
	"robust cascade": solved(examples+"cascade.yaml", searching(planning.Planner.Optimize, true)),
	"broken limits":  solved(draft, simulating(v1.Scheme_SCHEME_F1_SUPPLY_ONLY)),
	"draft":          solved(draft, drafting(planning.Planner.Compare, &v1.Settings{})),
	"robust draft":   solved(draft, drafting(planning.Planner.Optimize, &v1.Settings{Objective: firm, Robust: true})),
	"draft re-plan": solved(examples+"replan.yaml", func(c *v1.Case) (*v1.Result, error) {
		c.Reservoirs[0].PlanKwh = nil
		return searching(planning.Planner.Optimize, false)(c)
	}),
	"firm beside a plan": solved(examples+"replan.yaml", drafting(planning.Planner.Optimize, &v1.Settings{Objective: firm})),
	"water decisions":    solved("testdata/withheld.yaml", replayingByHand),
	"robust water decisions": solved("testdata/withheld.yaml", func(c *v1.Case) (*v1.Result, error) {
		c.Scenarios = []*v1.Scenario{{Name: "a"}, {Name: "b"}}
		c.Reservoirs[0].InflowM3 = &v1.Series{ByScenario: map[string]*v1.Series{"a": {Constant: new(0.0)}, "b": {Constant: new(1e6)}}}
		return planning.Planner{}.Optimize(context.Background(), c, &v1.Settings{Robust: true})
	}),
}

// result returns a copy that a test may change.
func result(t *testing.T, kind string) *v1.Result {
	t.Helper()
	r, err := kinds[kind]()
	if err != nil {
		t.Fatal(err)
	}
	return proto.CloneOf(r)
}

func written(t *testing.T, r *v1.Result, format report.Format, lang i18n.Lang) string {
	t.Helper()
	var out bytes.Buffer
	if err := report.Write(&out, r, format, lang); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func contains(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("missing %q in:\n%.3000s", want, text)
		}
	}
}
