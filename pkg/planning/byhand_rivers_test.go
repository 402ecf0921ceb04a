package planning_test

import (
	"fmt"
	"testing"

	"google.golang.org/protobuf/proto"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// The tank lets out 0.4, 0.8 and 1.2. After 1.25 days, three quarters of a day's water arrive on the next
// day and a quarter on the one after. Until then 5 m³/s arrive, which are 0.432 a day.
func TestTravelDaysByHand(t *testing.T) {
	c, r := steadyTank()
	addPond(c, r)
	r.PlanKwh, r.TravelDays, r.InTransitM3S = each(50_000, 100_000, 150_000), proto.Float64(1.25), proto.Float64(5)
	run := runOf(t, c, f3)
	wantArrivals(t, run, 0.432, 0.432/4+0.3, 0.1+0.6)
	within(t, "the water still on its way", run.GetReservoirs()[0].GetInTransitEndM3(), 0.2e6+1.2e6, 1e-3)

	r.InTransitM3S, r.InTransitM3 = nil, []float64{0.11e6, 0.02e6}
	wantArrivals(t, runOf(t, c, f3), 0.11, 0.02+0.3, 0.1+0.6)
}

// A town downstream wants 0.9 on day 3 alone, and cannot store it. Half of the water of days 1 and 2 gets
// there then, so the two let out 1.8: evenly, for the sake of the plan.
func TestAScheduleReleasesAheadByTheTravelTime(t *testing.T) {
	c, r := steadyTank()
	pond := addPond(c, r)
	pond.MaxStorageM3, pond.Demands = always(10e6+1), []*v1.Demand{{Name: "town", AmountM3: each(0, 0, 0.9e6)}}
	r.TravelDays, r.InTransitM3S, r.EndStorage = proto.Float64(1.5), proto.Float64(0), volume(20e6)
	run := runOf(t, c, f4)
	wantTurbines(t, run, 0.9, 0.9, 0.8)
	within(t, "the shortage", run.GetShortageM3(), 0, 0.5)
}

func TestASteadyRiverStaysSteadyInEveryCalendar(t *testing.T) {
	const flow = 7.0 // m³/s
	horizons := []*v1.Horizon{{Boundaries: []string{"2024-01-30", "2024-01-31", "2024-03-15", "2024-03-17", "2024-03-20", "2024-09-01"}}}
	for _, step := range []v1.Step{v1.Step_STEP_MONTH, v1.Step_STEP_TEN_DAY, v1.Step_STEP_WEEK, v1.Step_STEP_DAY} {
		horizons = append(horizons, &v1.Horizon{Start: "2024-01-21", Step: step, Periods: 14})
	}
	for _, horizon := range horizons {
		for _, days := range []float64{0, 0.3, 1, 9.5, 30, 47.25} {
			t.Run(fmt.Sprint(horizon.GetStep(), "/", days), func(t *testing.T) {
				c, r := steadyTank()
				c.Horizon, r.MaxStorageM3, r.PlanKwh = horizon, always(50e6), always(0) // it is full, and spills all that comes
				addPond(c, r)
				anyRun := runOf(t, c, f3)
				r.InflowM3 = &v1.Series{}
				for _, p := range periods(anyRun) {
					r.InflowM3.Values = append(r.InflowM3.Values, flow*86400*float64(p.GetDays()))
				}
				if r.TravelDays = &days; days > 0 {
					r.InTransitM3S = proto.Float64(flow)
				}
				wantSteady := func() {
					for _, p := range runOf(t, c, f3).GetReservoirs()[1].GetPeriods() {
						within(t, "the flow from "+p.GetStart(), p.GetInflowM3()/86400/float64(p.GetDays()), flow, 1e-9)
					}
				}
				wantSteady()
				replanAfterFirstPeriod(t, c)
				wantSteady()
			})
		}
	}
}

// A quarter of the plan's 0.8 is lost. For a town to get 0.9, 1.2 must leave.
func TestTravelLossByHand(t *testing.T) {
	c, r := steadyTank()
	pond := addPond(c, r)
	r.TravelLoss = 0.25
	run := runOf(t, c, f3)
	wantArrivals(t, run, 0.6, 0.6, 0.6)
	within(t, "the loss on the way", run.GetReservoirs()[0].GetTravelLossM3(), 3*0.2e6, 1e-3)

	pond.Demands = []*v1.Demand{{Name: "town", AmountM3: always(0.9e6)}}
	wantTurbines(t, runOf(t, c, f4), 1.2, 1.2, 1.2)

	// What is in transit at the start is stated as it arrives.
	r.TravelPeriods, r.InTransitM3 = 1, []float64{0.5e6}
	wantArrivals(t, runOf(t, c, f3), 0.5, 0.6, 0.6)
}

// At 150 − 110 m the plan takes 1, which leaves the pool at 149.8 m. On day 2 the fixed
// tailwater of 100 m is the higher, if there is one.
func TestTailwaterSeriesByHand(t *testing.T) {
	c, r := tank()
	r.TailwaterSeriesM = each(110, 95, 95)
	days := periods(runOf(t, c, f2))
	within(t, "the turbine water", days[0].GetTurbineM3(), 1e6, 1e-3)
	within(t, "the head over the fixed tailwater", days[1].GetHeadM(), 49.8, 1e-9)
	r.TailwaterM = nil
	within(t, "the head over the series", periods(runOf(t, c, f2))[1].GetHeadM(), 54.8, 1e-9)
}

// The pond starts at 110 m, so the plan takes 1. That lifts the pond to 111 m, and leaves the tank at 149.8 m.
func TestBackwaterByHand(t *testing.T) {
	c, r := tank()
	addPond(c, r)
	wantTurbines(t, runOf(t, c, f2), 0.8)
	r.Backwater = true
	days := periods(runOf(t, c, f2))
	within(t, "the first head", days[0].GetHeadM(), 40, 1e-9)
	within(t, "the second head", days[1].GetHeadM(), 38.8, 1e-9)
	r.TailwaterM = proto.Float64(120)
	within(t, "the head over a higher tailwater", periods(runOf(t, c, f2))[0].GetHeadM(), 30, 1e-9)
}
