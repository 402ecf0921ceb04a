package planning_test

import (
	"testing"

	"google.golang.org/protobuf/proto"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// Day 2 is to end at 51. F3 stays at 50. F4 lets out 1.6 − 1 over two days, evenly, and then follows the plan.
func TestMinStorageByHand(t *testing.T) {
	for _, asLevel := range []bool{false, true} {
		c, r := steadyTank()
		if r.MinStorageM3 = each(20e6, 51e6, 20e6); asLevel {
			r.MinStorageM3, r.MinLevelM = nil, each(120, 151, 120)
		}
		combined, optimized := runOf(t, c, f3), runOf(t, c, f4)
		day2 := periods(combined)[1]
		wantBreach(t, day2, &v1.Breach{Limit: v1.OperatingLimit_OPERATING_LIMIT_MIN_STORAGE, Allowed: 51e6, Actual: 50e6, Amount: 1e6})
		within(t, "the minimum storage", day2.GetMinStorageM3(), 51e6, 1e-6)
		within(t, "the minimum level", day2.GetMinLevelM(), 151, 1e-9)
		wantBreaches(t, combined, &v1.BreachTotals{MinStorageM3: 1e6})
		wantTurbines(t, optimized, 0.3, 0.3, 0.8)
		wantBreaches(t, optimized, nil)
	}
}

// 5 m³/s are 0.432 a day, and the plan takes 0.368 more.
func TestMaxOutflowByHand(t *testing.T) {
	c, r := steadyTank()
	r.MaxOutflowM3S = always(5)
	combined, optimized := runOf(t, c, f3), runOf(t, c, f4)
	wantBreach(t, periods(combined)[0],
		&v1.Breach{Limit: v1.OperatingLimit_OPERATING_LIMIT_MAX_OUTFLOW, Allowed: 5, Actual: 0.8e6 / 86400, Amount: 368_000})
	wantBreaches(t, combined, &v1.BreachTotals{OutflowAndLevelM3: 3 * 368_000})
	wantTurbines(t, optimized, 0.432, 0.432, 0.432)
	wantBreaches(t, optimized, nil)
}

// A flood of 4 comes on day 3, with room for 1. At 1 a day, the other 3 must start to leave on day 1,
// and with the plant shut they leave by the bypass.
func TestMaxOutflowDrawsThePoolDownAheadOfAFlood(t *testing.T) {
	c, r := steadyTank()
	r.MaxOutflowM3S, r.MaxStorageM3, r.InflowM3 = perDay(1e6), always(51e6), each(0, 0, 4e6)
	run := runOf(t, c, f4)
	wantMillions(t, "the outflow", periods(run), outflowOf, 2e-6, 1, 1, 1)
	wantMillions(t, "the bypass", periods(run)[:2], (*v1.Period).GetBypassM3, 0, 0, 0)
	wantBreaches(t, run, nil)

	r.Plant.CapacityKw = always(0)
	run = runOf(t, c, f4)
	wantMillions(t, "the bypass", periods(run), (*v1.Period).GetBypassM3, 2e-6, 1, 1)
	wantBreaches(t, run, nil)
}

// With no inflow the plan lowers the pool by 0.8 m a day, which is 0.6 too much.
func TestMaxDailyFallByHand(t *testing.T) {
	c, r := steadyTank()
	r.MaxDailyFallM, r.InflowM3 = always(0.2), always(0)
	wantBreach(t, periods(runOf(t, c, f3))[0],
		&v1.Breach{Limit: v1.OperatingLimit_OPERATING_LIMIT_MAX_DAILY_FALL, Allowed: 0.2, Actual: 0.8, Amount: 0.6e6})
	wantTurbines(t, runOf(t, c, f4), 0.2, 0.2, 0.2)

	// Below 149.9 m a metre holds 2: the first day may draw 0.1 + 0.1 × 2, and the others 0.2 × 2.
	c, r = steadyTank()
	r.MaxDailyFallM, r.InflowM3 = always(0.2), always(0)
	r.LevelStorage = &v1.Curve{X: []float64{9.9e6, 49.9e6, 100e6}, Y: []float64{129.9, 149.9, 200}}
	wantTurbines(t, runOf(t, c, f4), 0.3, 0.4, 0.4)

	// The last third of a leap February has 9 days.
	c, r = steadyTank()
	c.Horizon = &v1.Horizon{Start: "2024-02-11", Step: v1.Step_STEP_TEN_DAY, Periods: 3}
	r.MaxDailyFallM, r.InflowM3 = always(0.02), always(0)
	wantTurbines(t, runOf(t, c, f4), 0.2, 0.18, 0.2)
}

// An inflow of 2 lifts the pool by 1.2 m a day under the plan. To rise by 0.5, 1.5 must leave.
func TestMaxDailyRiseByHand(t *testing.T) {
	c, r := steadyTank()
	r.MaxDailyRiseM, r.InflowM3 = always(0.5), always(2e6)
	wantBreach(t, periods(runOf(t, c, f3))[0],
		&v1.Breach{Limit: v1.OperatingLimit_OPERATING_LIMIT_MAX_DAILY_RISE, Allowed: 0.5, Actual: 1.2, Amount: 0.7e6})
	run := runOf(t, c, f4)
	wantTurbines(t, run, 1.5, 1.5, 1.5)
	wantBreaches(t, run, nil)
}

// 5,000 kW are 0.12 GWh a day, which take 0.96.
func TestMinOutputByHand(t *testing.T) {
	c, r := steadyTank()
	r.Plant.MinOutputKw, r.EndStorage = each(5000, 0, 5000), volume(20e6)
	combined, optimized := runOf(t, c, f3), runOf(t, c, f4)
	wantBreach(t, periods(combined)[0],
		&v1.Breach{Limit: v1.OperatingLimit_OPERATING_LIMIT_MIN_OUTPUT, Allowed: 5000, Actual: 100_000.0 / 24, Amount: 20_000})
	wantBreaches(t, combined, &v1.BreachTotals{MinOutputKwh: 40_000})
	wantTurbines(t, optimized, 0.96, 0.8, 0.96)
	wantBreaches(t, optimized, nil)
}

// The maximum of day 2 is 5 below the pool. If it holds from that day's start, they spill on day 1.
func TestMaxStorageStrictByHand(t *testing.T) {
	for name, want := range map[string]struct {
		strict         *bool
		spill, maximum []float64
		warnings       int
	}{
		"unsaid":  {nil, []float64{0, 5, 0}, []float64{90, 45, 90}, 1},
		"lenient": {proto.Bool(false), []float64{0, 5, 0}, []float64{90, 45, 90}, 0},
		"strict":  {proto.Bool(true), []float64{5, 0, 0}, []float64{45, 45, 90}, 0},
	} {
		c, r := steadyTank()
		r.MaxStorageM3, r.MaxStorageStrict = each(90e6, 45e6, 90e6), want.strict
		result := simulate(t, c, &v1.Simulation{Scheme: f3})
		wantMillions(t, name+": the spill", periods(result.GetRuns()[0]), (*v1.Period).GetSpillM3, 1e-9, want.spill...)
		wantMillions(t, name+": the maximum", periods(result.GetRuns()[0]), (*v1.Period).GetMaxStorageM3, 0, want.maximum...)
		if len(result.GetWarnings()) != want.warnings {
			t.Errorf("%s: the warnings are %v", name, result.GetWarnings())
		}
	}
}

func TestALimitThatCannotBeKeptIsReportedAndNotRefused(t *testing.T) {
	for _, c := range []struct {
		change func(*v1.Reservoir)
		want   *v1.Breach // on day 1
	}{
		{ // of a flood of 4, the pool has room for 1
			func(r *v1.Reservoir) {
				r.MaxOutflowM3S, r.MaxStorageM3, r.InflowM3 = always(10), always(51e6), each(4e6, 0, 0)
			},
			&v1.Breach{Limit: v1.OperatingLimit_OPERATING_LIMIT_MAX_OUTFLOW, Allowed: 10, Actual: 3e6 / 86400, Amount: 3e6 - 864_000},
		},
		{ // the maximum drops by 5 m
			func(r *v1.Reservoir) { r.MaxDailyFallM, r.MaxStorageM3 = always(1), each(45e6, 90e6, 90e6) },
			&v1.Breach{Limit: v1.OperatingLimit_OPERATING_LIMIT_MAX_DAILY_FALL, Allowed: 1, Actual: 5, Amount: 4e6},
		},
		{ // a pool 2 below dead storage can release nothing
			func(r *v1.Reservoir) { r.MaxDailyRiseM, r.InitialStorage = each(0.5, 1, 1), volume(8e6) },
			&v1.Breach{Limit: v1.OperatingLimit_OPERATING_LIMIT_MAX_DAILY_RISE, Allowed: 0.5, Actual: 0.8, Amount: 0.3e6},
		},
		{ // there is 0.2 for a town that wants 1
			func(r *v1.Reservoir) {
				holdOnly(r, 0.2e6)
				r.Demands = []*v1.Demand{{Name: "town", AmountM3: each(1e6, 0, 0), MaxCut: proto.Float64(0.3)}}
			},
			&v1.Breach{Limit: v1.OperatingLimit_OPERATING_LIMIT_MAX_CUT, Demand: "town", Allowed: 0.3, Actual: 0.8, Amount: 0.5e6},
		},
		{ // all of the inflow lifts the pool to 50.8
			func(r *v1.Reservoir) { r.MinStorageM3 = each(53e6, 20e6, 20e6) },
			&v1.Breach{Limit: v1.OperatingLimit_OPERATING_LIMIT_MIN_STORAGE, Allowed: 53e6, Actual: 50.8e6, Amount: 2.2e6},
		},
		{ // 0.48 give 0.06 GWh, or 2,500 kW
			func(r *v1.Reservoir) {
				holdOnly(r, 0.48e6)
				r.Plant.MinOutputKw = each(4000, 0, 0)
			},
			&v1.Breach{Limit: v1.OperatingLimit_OPERATING_LIMIT_MIN_OUTPUT, Allowed: 4000, Actual: 2500, Amount: 1500 * 24},
		},
	} {
		t.Run(c.want.GetLimit().String(), func(t *testing.T) {
			tank, r := steadyTank()
			c.change(r)
			result := optimize(t, tank, nil)
			wantBreach(t, periods(result.GetRuns()[0])[0], c.want)
			checkReasons(t, tank, result)
		})
	}
}
