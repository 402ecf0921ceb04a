package planning_test

import (
	"slices"
	"testing"

	"google.golang.org/protobuf/proto"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/planning"
)

func wantTexts(t *testing.T, explanations []*v1.Explanation, want ...string) {
	t.Helper()
	var got []string
	for _, e := range explanations {
		got = append(got, e.GetText())
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func hasReason(res *v1.ReservoirRun, reason v1.Reason) bool {
	return slices.ContainsFunc(res.GetExplanations(), func(e *v1.Explanation) bool { return e.GetReason() == reason })
}

func TestRobustReasonsNameTheScenarioThatBinds(t *testing.T) {
	c, r := tank()
	c.Scenarios = []*v1.Scenario{{Name: "wet"}, {Name: "dry"}, {Name: "normal"}}
	r.InflowM3 = &v1.Series{ByScenario: map[string]*v1.Series{"wet": always(2e6), "dry": always(400_000), "normal": always(800_000)}}
	r.EndStorage = volume(50e6)
	explanations := optimize(t, c, &v1.Settings{Robust: true}).GetRobust().GetReservoirs()[0].GetExplanations()
	if len(explanations) != 3 {
		t.Fatalf("want every day lowered, got %v", explanations)
	}
	for _, e := range explanations {
		if e.GetReason() != v1.Reason_REASON_SAVED_FOR_END_STORAGE || e.GetScenario() != "dry" {
			t.Errorf("got %v", e)
		}
	}
}

func TestRunOfRiverIsShortOfInflowNotOfStorage(t *testing.T) {
	c, r := tank()
	r.PoolLevelM, r.LevelStorage, r.DeadStorage, r.InitialStorage, r.MaxStorageM3 = proto.Float64(150), nil, nil, nil, nil
	r.Demands = []*v1.Demand{{Name: "town", AmountM3: each(0, 900_000, 0)}}
	wantTexts(t, optimize(t, c, nil).GetRuns()[0].GetReservoirs()[0].GetExplanations(),
		"29 Feb: town is short by 100,000 m³; the river brings no more water")
}

func TestLoweredAgainstOverfillDownstream(t *testing.T) {
	c, upper := tank()
	lower := proto.CloneOf(upper)
	lower.Name, lower.Plant, lower.PlanKwh, lower.InflowM3, upper.Downstream = "lower", nil, nil, always(0), "lower"
	lower.MaxStorageM3, lower.SpillCapacityM3S = always(51e6), proto.Float64(0)
	c.Reservoirs = append(c.Reservoirs, lower)
	if res := optimize(t, c, nil).GetRuns()[0].GetReservoirs()[0]; !hasReason(res, v1.Reason_REASON_SAVED_AGAINST_OVERFILL) {
		t.Errorf("got %v", res.GetExplanations())
	}
}

// A departure that a cut-short search left must not be given a purpose.
func TestAnUnconvergedTargetHasNoPurpose(t *testing.T) {
	c, r := tank()
	r.PlanKwh, r.EndStorage = each(100_000, 100_000, 200_000), volume(50e6)
	r.InitialStorage = volume(50.4e6) // F3 misses the goal, and F1 meets it with much to spare
	short := optimize(t, c, &v1.Settings{Method: v1.Method_METHOD_PAPER, Particles: 1, Iterations: 1}).GetRuns()[0].GetReservoirs()[0]
	if !hasReason(short, v1.Reason_REASON_NOT_CONVERGED) || hasReason(short, v1.Reason_REASON_SAVED_FOR_GENERATION) {
		t.Errorf("one iteration gave %v", short.GetExplanations())
	}
	if full := optimize(t, c, nil).GetRuns()[0].GetReservoirs()[0]; hasReason(full, v1.Reason_REASON_NOT_CONVERGED) {
		t.Errorf("a full search gave %v", full.GetExplanations())
	}
}

func TestAWarningAboutAnotherSchemeSaysSo(t *testing.T) {
	c, r := tank()
	r.EndStorage = volume(51e6)
	result, err := planning.Planner{}.Compare(t.Context(), c, nil)
	const want = "tank (first in 1 Mar, under F2; not under F4): the pool ends below the end storage that the case asks for"
	if w := result.GetWarnings(); err != nil || len(w) != 1 || w[0].GetText() != want {
		t.Errorf("got %v, %v", w, err)
	}
}

// The first day is raised to lower the head for the last, whose turbine water the
// town sets. The town has no need of the first day's water.
func TestRaisedForADemandOnlyWhereItCarriesIt(t *testing.T) {
	c, r := tank()
	r.EndStorage, r.Demands = volume(10e6), []*v1.Demand{{Name: "town", AmountM3: each(0, 0, 1.6e6)}}
	explanations := optimize(t, c, nil).GetRuns()[0].GetReservoirs()[0].GetExplanations()
	var got []v1.Reason
	for _, e := range explanations {
		got = append(got, e.GetReason())
	}
	want := []v1.Reason{v1.Reason_REASON_BALANCED, v1.Reason_REASON_BALANCED, v1.Reason_REASON_RAISED_FOR_DEMAND}
	if !slices.Equal(got, want) {
		t.Errorf("got %v", explanations)
	}
}

// The dry scenario has a quarter of the weight, and fills to 50.4 × 10⁶ m³ at best.
func TestRobustPlanExplainsABreachAndGivesItsChance(t *testing.T) {
	c, r := tank()
	c.Scenarios = []*v1.Scenario{{Name: "wet", Weight: new(3.0)}, {Name: "dry", Weight: new(1.0)}}
	r.InflowM3 = &v1.Series{ByScenario: map[string]*v1.Series{"wet": always(2e6), "dry": always(400_000)}}
	r.MinStorageM3, r.EndStorage = each(51e6, 10e6, 10e6), volume(10e6)
	result := optimize(t, c, &v1.Settings{Robust: true})
	checkReasons(t, c, result)
	res := result.GetRobust().GetReservoirs()[0]
	wantTexts(t, res.GetExplanations()[:2],
		"28 Feb: lowered 100,000 kWh because of the minimum storage (scenario dry binds)",
		"28 Feb: the minimum storage is broken by 150,000 m³ on average; nothing is let out, but too little comes in (scenario dry binds)")
	within(t, "the first day's chance", res.GetPeriods()[0].GetBreachChance(), 0.25, 0)
	within(t, "the second day's chance", res.GetPeriods()[1].GetBreachChance(), 0, 0)
}

// The town takes the first day's inflow. The rest is worth most on the last day, at a head of 50.6 m.
func TestADraftIsNotExplainedByThePlanThatItsCaseHas(t *testing.T) {
	c, r := tank()
	r.Price, r.InflowM3, r.EndStorage = each(1, 1, 3), always(600_000), volume(50e6)
	r.Demands = []*v1.Demand{{Name: "town", AmountM3: each(600_000, 0, 0)}}
	result := optimize(t, c, &v1.Settings{Objective: v1.Objective_OBJECTIVE_ENERGY})
	checkReasons(t, c, result)
	wantTexts(t, explanationsOf(result),
		"28 Feb: generates 75,000 kWh to carry town",
		"29 Feb: held to 0 kWh to keep water for when it is worth more",
		"1 Mar: held to 151,800 kWh to keep water for the end-storage goal")
}

// The full pool must pass 1.2 more than its plan on day 2, and the deviation is least if day 1 takes half of that.
func TestGeneratingAheadOfSpillIsExplainedSo(t *testing.T) {
	c, r := steadyTank()
	r.MaxStorageM3, r.InflowM3, r.Plant.GenerateSpill = always(50e6), each(0.8e6, 2e6, 0.8e6), true
	result := optimize(t, c, nil)
	wantTurbines(t, result.GetRuns()[0], 1.4, 1.4, 0.8)
	if first := result.GetRuns()[0].GetReservoirs()[0].GetExplanations()[0]; first.GetReason() != v1.Reason_REASON_RAISED_TO_MAKE_ROOM {
		t.Errorf("got %v", first)
	}
	checkReasons(t, c, result)
}
