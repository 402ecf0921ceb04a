package pool

import (
	"context"
	"testing"

	"google.golang.org/protobuf/proto"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/planning"
	"github.com/tailrace-hydro/tailrace/pkg/swarm"
	"github.com/tailrace-hydro/tailrace/services/internal/testutil/testcase"
)

func TestWaterDecisionsHaveTheSameBitsOnAnyNumberOfReplicas(t *testing.T) {
	addresses := []string{serveReal(t), serveReal(t), serveReal(t)}
	for name, settings := range map[string]*v1.Settings{"dry cascade": {Scenario: "dry"}, "robust plan": {Robust: true}} {
		want, err := planning.Planner{}.Optimize(t.Context(), testcase.DryBasin(t), settings)
		if err != nil {
			t.Fatal(err)
		}
		dry := want.GetRuns()[0]
		if farm := dry.GetReservoirs()[0].GetDemands()[0]; dry.GetRule() != v1.Rule_RULE_SCHEDULED || farm.GetShortageM3() < 1e6 {
			t.Fatalf("%s: runs under %v, and does not ration: %v", name, dry.GetRule(), farm)
		}
		for _, n := range []int{1, len(addresses)} {
			p, sentWater := newPool(t, Config{}, addresses[:n]...), false
			planner := planning.Planner{Open: func(ctx context.Context, m *v1.Model) (swarm.Evaluator, func(), error) {
				sentWater = sentWater || m.GetRule() == v1.Rule_RULE_SCHEDULED
				return p.Open(ctx, m)
			}}
			got, err := planner.Optimize(t.Context(), testcase.DryBasin(t), settings)
			if !proto.Equal(got, want) || !sentWater || p.scored(addresses[n-1]) == 0 {
				t.Errorf("%s on %d replicas: the result differs, or they scored no water decisions (%v): %v", name, n, sentWater, err)
			}
		}
	}
}

func TestDraftsHaveTheSameBitsOnReplicas(t *testing.T) {
	addresses := []string{serveReal(t), serveReal(t)}
	for _, settings := range []*v1.Settings{
		{Objective: v1.Objective_OBJECTIVE_ENERGY, Scenario: "dry"},
		{Objective: v1.Objective_OBJECTIVE_FIRM, Scenario: "dry"},
		{Objective: v1.Objective_OBJECTIVE_FIRM, Robust: true, CvarShare: 0.6},
	} {
		settings.Particles, settings.Iterations = 20, 10
		c := testcase.Draft(t)
		if lake := c.GetReservoirs()[0]; !settings.GetRobust() { // a robust search would take seconds with these
			lake.MaxDailyFallM, lake.MaxDailyRiseM = &v1.Series{Constant: new(0.15)}, &v1.Series{Constant: new(0.4)}
			lake.TravelDays, lake.InTransitM3S, lake.Plant.GenerateSpill = new(2.5), new(3.0), true
		}
		want, err := planning.Planner{}.Optimize(t.Context(), c, settings)
		if err != nil {
			t.Fatal(err)
		}
		p, sentWater := newPool(t, Config{}, addresses...), false
		planner := planning.Planner{Open: func(ctx context.Context, m *v1.Model) (swarm.Evaluator, func(), error) {
			sentWater = sentWater || m.GetRule() == v1.Rule_RULE_SCHEDULED
			return p.Open(ctx, m)
		}}
		got, err := planner.Optimize(t.Context(), c, settings)
		withheld := !sentWater && !settings.GetRobust() // targets are enough for the robust plan
		if !proto.Equal(got, want) || withheld || p.scored(addresses[0])+p.scored(addresses[1]) == 0 {
			t.Errorf("%v: the result differs, or the replicas scored no withdrawals (%v): %v", settings, sentWater, err)
		}
	}
}
