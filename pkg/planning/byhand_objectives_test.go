package planning_test

import (
	"math"
	"testing"

	"google.golang.org/protobuf/proto"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/planning"
)

const (
	planObjective   = v1.Objective_OBJECTIVE_PLAN
	energyObjective = v1.Objective_OBJECTIVE_ENERGY
	firmObjective   = v1.Objective_OBJECTIVE_FIRM
)

func runFor(t *testing.T, c *v1.Case, objective v1.Objective) *v1.Run {
	t.Helper()
	return optimize(t, c, &v1.Settings{Objective: objective}).GetRuns()[0]
}

// The pool is to end as it began, so 2.4 may leave: 1.92 at the best price, and the rest at the next.
// That is worth 3 × 0.24 + 2 × 0.06 GWh. The plan pays no heed to prices.
func TestTheMostWorthByHand(t *testing.T) {
	c, r := steadyTank()
	r.Price = each(1, 3, 2)
	run := runFor(t, c, energyObjective)
	wantTurbines(t, run, 0, 1.92, 0.48)
	within(t, "the worth", run.GetWorth(), 840_000, 1)

	run = runFor(t, c, v1.Objective_OBJECTIVE_UNSPECIFIED)
	wantTurbines(t, run, 0.8, 0.8, 0.8)
	within(t, "the plan's worth", run.GetWorth(), 600_000, 1e-3)

	r.Price = each(-1, 3, -2)
	wantTurbines(t, runFor(t, c, energyObjective), 0, 1.92, 0)
}

// With no prices the water waits for the highest head. Day 3 runs at capacity with q, from a head of
// 51.6 − (2.4 − q): q (49.2 + q) / 400 = 0.24. Day 2 has the rest, at 50.8 m.
func TestTheMostEnergyByHand(t *testing.T) {
	c, r := tank()
	r.PlanKwh = nil
	q := (math.Sqrt(49.2*49.2+4*96) - 49.2) / 2
	run := runOf(t, c, f4)
	wantTurbines(t, run, 0, 2.4-q, q)
	within(t, "the energy", run.GetEnergyKwh(), 240_000+(2.4-q)*50.8/400*1e6, 5)
	within(t, "the worth", run.GetWorth(), run.GetEnergyKwh(), 1e-6)
}

// Two dry days share 0.6, which give 0.0375 GWh or 1,562.5 kW each. Day 3 then generates all that it can.
func TestFirmOutputByHand(t *testing.T) {
	c, r := steadyTank()
	holdOnly(r, 0.6e6)
	r.PlanKwh, r.InflowM3, r.Price = nil, each(0, 0, 3e6), each(9, 1, -1) // which firm output ignores
	run := runFor(t, c, firmObjective)
	wantTurbines(t, run, 0.3, 0.3, 1.92)
	within(t, "the least output", run.GetLeastOutputKw(), 1562.5, 0.05)

	r.Plant.CapacityKw = each(0, 10_000, 10_000) // a day with no capacity does not count
	within(t, "the least output beside an outage", runFor(t, c, firmObjective).GetLeastOutputKw(), 3125, 0.05)
	r.Plant.CapacityKw, r.Plant.MaxFlowM3S = always(10_000), each(0, 100, 100)
	within(t, "the least output beside a day with no flow", runFor(t, c, firmObjective).GetLeastOutputKw(), 3125, 0.05)
}

// A second plant, on a river of its own, must generate its 0.8 on day 1. So the first shares its 2.4
// such that each day has (2.4 + 0.8) / 3 in all.
func TestFirmOutputIsThatOfAllPlants(t *testing.T) {
	c, r := steadyTank()
	r.PlanKwh = nil
	other := proto.CloneOf(r)
	other.Name, other.InflowM3, other.Plant.CapacityKw = "other", each(0.8e6, 0, 0), each(10_000, 0, 0)
	c.Reservoirs = append(c.Reservoirs, other)
	run := runFor(t, c, firmObjective)
	wantTurbines(t, run, 3.2/3-0.8, 3.2/3, 3.2/3)
	within(t, "the least output", run.GetLeastOutputKw(), 3.2e6/3/8/24, 0.1)
}

func TestACaseWithNoPlan(t *testing.T) {
	c, r := steadyTank()
	r.PlanKwh = nil
	result := optimize(t, c, nil)
	run := result.GetRuns()[0]
	if !result.GetNoPlan() || result.GetSettings().GetObjective() != energyObjective || len(run.GetBaselines()) != 1 ||
		!run.GetReservoirs()[0].GetEndStorageGoalFromStart() {
		t.Errorf("got %v", result)
	}
	within(t, "the energy of all the inflow", run.GetEnergyKwh(), 300_000, 0.1)

	r.MaxStorageM3 = each(90e6, 90e6, 49e6) // the goal is the last maximum, so 1 more may leave
	run = runOf(t, c, f4)
	within(t, "the energy under a lower maximum", run.GetEnergyKwh(), 425_000, 0.1)
	within(t, "the end deficit", run.GetEndDeficitM3(), 0, 0.5)

	for _, scheme := range []v1.Scheme{f2, f3} {
		if _, err := planning.Simulate(t.Context(), c, &v1.Simulation{Scheme: scheme}); err == nil {
			t.Errorf("%v runs with no plan", scheme)
		}
	}
	if _, err := (planning.Planner{}).Optimize(t.Context(), c, &v1.Settings{Objective: planObjective}); err == nil {
		t.Error("a plan that is not there is followed")
	}
}

// totals holds a run's objectives before the cost, in m³ and kWh.
type totals struct{ overfill, outflowAndLevel, releaseCut, maxCut, shortage, minStorage, minOutput, endDeficit float64 }

// conflicts sets each objective against the next. Only the later of the two gives way.
var conflicts = map[string]struct {
	change func(*v1.Case, *v1.Reservoir)
	want   totals
}{
	"overfill before max_outflow": { // a full pool with no spillway must generate all of a flood of 1.5
		func(_ *v1.Case, r *v1.Reservoir) {
			r.MaxStorageM3, r.SpillCapacityM3S, r.InflowM3, r.MaxOutflowM3S = always(50e6), proto.Float64(0), each(1.5e6, 0, 0), perDay(1e6)
		},
		totals{outflowAndLevel: 0.5e6},
	},
	"max_outflow before a fixed release": {
		func(_ *v1.Case, r *v1.Reservoir) { r.MaxOutflowM3S, r.ReleaseM3 = perDay(1e6), each(0, 1.3e6, 0) },
		totals{releaseCut: 0.3e6},
	},
	"max_daily_fall before a fixed release": { // the inflow and 0.1 m are 0.9
		func(_ *v1.Case, r *v1.Reservoir) { r.MaxDailyFallM, r.ReleaseM3 = always(0.1), each(0, 1.3e6, 0) },
		totals{releaseCut: 0.4e6},
	},
	"a fixed release before max_cut": { // the release of day 3 leaves the town 0.2 of its protected 0.5
		func(_ *v1.Case, r *v1.Reservoir) {
			holdOnly(r, 1e6)
			r.ReleaseM3 = each(0, 0, 0.8e6)
			r.Demands = []*v1.Demand{{Name: "town", AmountM3: each(1e6, 0, 0), MaxCut: proto.Float64(0.5)}}
		},
		totals{maxCut: 0.3e6, shortage: 0.8e6},
	},
	"max_cut before its priority's shortage": { // the town's protected 0.25 cost the farm 0.5, as half is lost on the way
		func(c *v1.Case, r *v1.Reservoir) {
			holdOnly(r, 1e6)
			r.TravelLoss, r.Demands = 0.5, []*v1.Demand{{Name: "farm", AmountM3: each(1e6, 0, 0)}}
			addPond(c, r).Demands = []*v1.Demand{{Name: "town", AmountM3: each(1e6, 0, 0), MaxCut: proto.Float64(0.75)}}
		},
		totals{shortage: 1.25e6},
	},
	"shortage before the next priority's max_cut": { // the town's 0.9 leave the farm 0.1 of its protected 0.5
		func(_ *v1.Case, r *v1.Reservoir) {
			holdOnly(r, 1e6)
			r.Demands = []*v1.Demand{
				{Name: "town", AmountM3: each(0, 0, 0.9e6)}, {Name: "farm", AmountM3: each(1e6, 0, 0), MaxCut: proto.Float64(0.5)},
			}
		},
		totals{maxCut: 0.4e6, shortage: 0.9e6},
	},
	"shortage before min_storage": {
		func(_ *v1.Case, r *v1.Reservoir) {
			r.InflowM3, r.MinStorageM3, r.Demands = always(0), always(50e6), []*v1.Demand{{Name: "town", AmountM3: each(0, 0, 0.5e6)}}
		},
		totals{minStorage: 0.5e6},
	},
	"min_storage before min_output": { // 0.5 give 0.0625 GWh of the 0.36 wanted
		func(_ *v1.Case, r *v1.Reservoir) {
			r.InflowM3, r.MinStorageM3, r.Plant.MinOutputKw = always(0), always(49.5e6), always(5000)
		},
		totals{minOutput: 297_500},
	},
	"min_output before the end storage": { // each day takes 0.96 − 0.8 from the pool
		func(_ *v1.Case, r *v1.Reservoir) { r.Plant.MinOutputKw, r.EndStorage = always(5000), volume(50e6) },
		totals{endDeficit: 0.48e6},
	},
	"the end storage before the cost": { // with nothing generated the pool ends at 52.4
		func(_ *v1.Case, r *v1.Reservoir) { r.EndStorage = volume(53e6) },
		totals{endDeficit: 0.6e6},
	},
}

func TestTheOrderOfObjectives(t *testing.T) {
	for name, conflict := range conflicts {
		for i, method := range everyMethod {
			t.Run(name+"/"+method.String(), func(t *testing.T) {
				t.Parallel()
				c, r := steadyTank()
				r.EndStorage = volume(10e6)
				conflict.change(c, r)
				settings := quickSettings(uint64(i))
				settings.Objective = v1.Objective(1 + (i+len(name))%3)
				run, want := optimize(t, c, settings).GetRuns()[0], conflict.want
				within(t, "the overfill", run.GetOverfillM3(), want.overfill, 1)
				within(t, "the cut release", run.GetReleaseCutM3(), want.releaseCut, 1)
				within(t, "the shortage", run.GetShortageM3(), want.shortage, 1)
				within(t, "the end deficit", run.GetEndDeficitM3(), want.endDeficit, 5)
				wantBreaches(t, run, &v1.BreachTotals{
					OutflowAndLevelM3: want.outflowAndLevel, MaxCutM3: want.maxCut,
					MinStorageM3: want.minStorage, MinOutputKwh: want.minOutput,
				})
			})
		}
	}
}
