package planning_test

import (
	"fmt"
	"strings"
	"testing"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/casefile"
)

// These tests run the states that real reservoirs are often in. Their cases are in hm³ and GWh.

func ordinaryCase(t *testing.T, name string) *v1.Case {
	t.Helper()
	c, err := casefile.Load("testdata/faults/" + name + ".yaml")
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// optimizedWith optimizes a case that is to have these warnings.
func optimizedWith(t *testing.T, c *v1.Case, warnings ...string) *v1.Result {
	t.Helper()
	result := optimize(t, c, nil)
	wantWarnings(t, c, result, warnings...)
	return result
}

// wantMillions compares a figure of the first periods with values in hm³ or GWh.
func wantMillions(t *testing.T, what string, got []*v1.Period, figure func(*v1.Period) float64, tolerance float64, want ...float64) {
	t.Helper()
	for i := range want {
		within(t, fmt.Sprintf("%s in period %d", what, i+1), figure(got[i])/1e6, want[i], tolerance)
	}
}

func wantWarningText(t *testing.T, result *v1.Result, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if w := result.GetWarnings(); len(w) == 0 || !strings.Contains(w[0].GetText(), part) {
			t.Errorf("no %q in %v", part, w)
		}
	}
}

func TestANegativeInflowLowersThePool(t *testing.T) {
	result := optimizedWith(t, ordinaryCase(t, "refused-negative-inflow/case"), "NEGATIVE_INFLOW")
	february := periods(result.GetRuns()[0])[1]
	within(t, "the energy", february.GetEnergyKwh(), 3e6, 1)
	within(t, "the storage", february.GetStorageEndM3(), february.GetStorageStartM3()-2e6-february.GetTurbineM3(), 1e-3)
	wantWarningText(t, result, "lake (first in February): the local inflow is negative")
}

func TestANegativeLocalInflowIsTakenFromTheWaterOfUpstream(t *testing.T) {
	dams := optimizedWith(t, ordinaryCase(t, "refused-negative-inflow/local"), "NEGATIVE_INFLOW").GetRuns()[0].GetReservoirs()
	up, weir := dams[0].GetPeriods()[1], dams[1].GetPeriods()[1]
	within(t, "the weir's inflow", weir.GetInflowM3(), up.GetTurbineM3()+up.GetBypassM3()+up.GetSpillM3()-1e6, 1e-3)
}

func TestAStartBelowDeadStorageReleasesNothingUntilItRefills(t *testing.T) {
	run := optimizedWith(t, ordinaryCase(t, "refused-start-outside-limits/case"), "START_BELOW_DEAD_STORAGE").GetRuns()[0]
	wantMillions(t, "the storage", periods(run), (*v1.Period).GetStorageEndM3, 1e-9, 7, 9)
	wantMillions(t, "the shortage", periods(run), func(p *v1.Period) float64 { return p.GetShortageM3()[0] }, 1e-6, 3, 3, 0, 0)
}

func TestAStartAboveTheMaximumSpills(t *testing.T) {
	january := periods(optimizedWith(t, ordinaryCase(t, "refused-start-outside-limits/above"), "START_ABOVE_MAXIMUM").GetRuns()[0])[0]
	within(t, "the turbine water", january.GetTurbineM3(), 17.91e6, 0.005e6)
	within(t, "the spill", january.GetSpillM3(), 42.09e6, 0.005e6)
	within(t, "the storage", january.GetStorageEndM3(), 150e6, 0)
}

func TestAReplanBelowDeadStorageDoesNotBlameLosses(t *testing.T) {
	wantWarningText(t, optimizedWith(t, ordinaryCase(t, "untrue-reason/losses"), "START_BELOW_DEAD_STORAGE"), "starts below dead storage")
}

func TestAZeroPlanGeneratesOnlyWhatSupplyNeeds(t *testing.T) {
	c := ordinaryCase(t, "refused-zero-plan/case")
	run := simulate(t, c, &v1.Simulation{Scheme: f1}).GetRuns()[0]
	wantMillions(t, "the storage", periods(run), (*v1.Period).GetStorageEndM3, 1e-9, 110, 120, 130, 140)
	wantMillions(t, "the energy", periods(run), (*v1.Period).GetEnergyKwh, 1e-9, 1.5125)
	const atCapacity = 50e3 * 24 * 120 / 4 // kWh in the mean month
	const squares = (1.5125*1.5125 + 1.5375*1.5375 + 1.5625*1.5625 + 1.5875*1.5875) * 1e12
	within(t, "the deviation", run.GetDeviation(), squares/atCapacity/atCapacity, 1e-12)

	optimized := optimizedWith(t, c, "ZERO_PLAN").GetRuns()[0]
	wantMillions(t, "F4's turbine water", periods(optimized), (*v1.Period).GetTurbineM3, 1e-5, 10, 10, 10, 10)

	c.Reservoirs[0].Plant.CapacityKw = always(0)
	idle := optimizedWith(t, c, "ZERO_PLAN").GetRuns()[0]
	within(t, "an idle plant's deviation", idle.GetDeviation(), 0, 0)
	within(t, "its shortage", idle.GetShortageM3(), 0, 0)
}

func TestATinyPlanWarnsAndCanBeFloored(t *testing.T) {
	c := ordinaryCase(t, "tiny-plan/case")
	result := optimizedWith(t, c, "TINY_PLAN")
	wantWarningText(t, result, "first in February", "plan_floor")
	within(t, "the deviation with no floor", result.GetRuns()[0].GetDeviation(), 2_140_937, 200)

	control := optimizedWith(t, ordinaryCase(t, "tiny-plan/control")).GetRuns()[0]
	wantMillions(t, "the energy with a plan of 0", periods(control), (*v1.Period).GetEnergyKwh, 0.002, 3.016, 1.512, 2.991, 2.991)

	c.Reservoirs[0].PlanFloor = new(0.5)
	floored := optimizedWith(t, c).GetRuns()[0]
	wantMillions(t, "the energy with a floor", periods(floored), (*v1.Period).GetEnergyKwh, 0.15, 3, 1.5, 3, 3)
	const floor = 0.5 * 9.001e6 * 28 / 120
	given := simulate(t, c, &v1.Simulation{Scheme: f2, TargetsKwh: []float64{3e6, 1e3 + floor, 1.5e6, 3e6}}).GetRuns()[0]
	within(t, "the deviation with a floor", given.GetDeviation(), 1+0.25, 1e-9)
}

func TestInstreamDemandsAddUpUnlessTheSameWaterMeetsThem(t *testing.T) {
	c := ordinaryCase(t, "instream-demands-added/case")
	result := optimizedWith(t, c, "INSTREAM_DEMANDS_ADDED")
	wantWarningText(t, result, "river, navigation", "same_water")
	within(t, "the shortage", result.GetRuns()[0].GetShortageM3(), 32e6, 2)
	for same, want := range map[bool]float64{false: 32e6, true: 0} {
		for _, d := range c.GetReservoirs()[0].GetDemands() {
			d.SameWater = &same
		}
		within(t, fmt.Sprint("the shortage with same_water ", same), optimizedWith(t, c).GetRuns()[0].GetShortageM3(), want, 2)
	}
}

func TestTravelBetweenUnequalPeriodsWarns(t *testing.T) {
	c := ordinaryCase(t, "travel-time-unequal-periods/case")
	wantWarningText(t, optimizedWith(t, c, "TRAVEL_UNEQUAL_PERIODS"), "up (first in ", "travel_days")
	within(t, "F3's shortage", simulate(t, c, &v1.Simulation{Scheme: f3}).GetRuns()[0].GetShortageM3(), 2.592e6, 0.005e6)

	control := optimizedWith(t, ordinaryCase(t, "travel-time-unequal-periods/control")).GetRuns()[0]
	within(t, "the shortage with no travel time", control.GetShortageM3(), 0, 0.5)
	within(t, "its deviation", control.GetDeviation(), 0, 1e-9)
}
