package planning_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/casefile"
	"github.com/tailrace-hydro/tailrace/pkg/planning"
)

// rationing has Dalong generate only with the 10⁶ m³ that it supplies and the 2 × 10⁶ that it passes on each month.
func rationing(t *testing.T) (*v1.Case, *v1.Schedule) {
	t.Helper()
	c, err := casefile.Load("../../examples/dalong.yaml")
	if err != nil {
		t.Fatal(err)
	}
	monthly := func(x float64) []float64 { return slices.Repeat([]float64{x}, 12) }
	return c, &v1.Schedule{Rule: v1.Rule_RULE_SCHEDULED, TargetsKwh: monthly(0), SupplyM3: monthly(1e6), PassM3: monthly(2e6)}
}

func TestScheduleRunsInTheScenariosThatItIsFor(t *testing.T) {
	for _, test := range []struct {
		madeFor, asked string
		want           []string
	}{{"", "", []string{"p50", "p75", "p90"}}, {"", "p75", []string{"p75"}}, {"p90", "", []string{"p90"}}} {
		c, s := rationing(t)
		s.Scenario = test.madeFor
		result, err := planning.Simulate(t.Context(), c, &v1.Simulation{Scenario: test.asked, Schedules: []*v1.Schedule{s}})
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, run := range result.GetRuns() {
			got = append(got, run.GetScenario())
			january, supplied := run.GetReservoirs()[0].GetPeriods()[0], 0.0
			for _, supply := range january.GetSupplyM3() {
				supplied += supply
			}
			if run.GetScheme() != v1.Scheme_SCHEME_F4_OPTIMIZED || january.GetTurbineM3() != 3e6 || supplied < 1e6-1 {
				t.Errorf("%v begins with %v", run.GetScheme(), january)
			}
		}
		if !slices.Equal(got, test.want) {
			t.Errorf("%+v: ran %v", test, got)
		}
	}
}

func TestBadScheduleNamesItsField(t *testing.T) {
	type simulation = *v1.Simulation
	type schedule = *v1.Schedule
	for _, test := range []struct {
		place string
		spoil func(simulation, schedule)
	}{
		{"scheme", func(sim simulation, _ schedule) { sim.Scheme = v1.Scheme_SCHEME_F3_COMBINED }},
		{"targets_kwh", func(sim simulation, s schedule) { sim.TargetsKwh = s.TargetsKwh }},
		{"scenario", func(sim simulation, s schedule) { sim.Scenario, s.Scenario = "p50", "p90" }},
		{"schedules[0].scenario", func(_ simulation, s schedule) { s.Scenario = "p99" }},
		{"schedules[0].scenario", func(sim simulation, s schedule) { sim.Schedules = []schedule{s, s} }},
		{"schedules[1].scenario", func(sim simulation, s schedule) { sim.Schedules, s.Scenario = []schedule{s, s}, "p50" }},
		{"schedules[0].rule", func(sim simulation, _ schedule) { sim.Schedules[0] = nil }},
		{"schedules[0].rule", func(_ simulation, s schedule) { s.Rule = 9 }},
		{"schedules[0].targets_kwh", func(_ simulation, s schedule) { s.TargetsKwh = nil }},
		{"schedules[0].targets_kwh[3]", func(_ simulation, s schedule) { s.TargetsKwh[3] = -1 }},
		{"schedules[0].supply_m3", func(_ simulation, s schedule) { s.SupplyM3 = s.SupplyM3[1:] }},
		{"schedules[0].supply_m3", func(_ simulation, s schedule) { s.Rule = v1.Rule_RULE_COVER_DEMAND }},
		{"schedules[0].pass_m3[11]", func(_ simulation, s schedule) { s.PassM3[11] = math.NaN() }},
	} {
		c, s := rationing(t)
		sim := &v1.Simulation{Schedules: []schedule{s}}
		test.spoil(sim, s)
		_, err := planning.Simulate(t.Context(), c, sim)
		if bad, ok := errors.AsType[*planning.InputError](err); !ok || bad.Problems[0].Place != "simulation."+test.place {
			t.Errorf("got %v, want a problem at %s", err, test.place)
		}
	}
}
