package compile_test

import (
	"math"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/casereader"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
	"github.com/tailrace-hydro/tailrace/internal/plan/compile"
	"github.com/tailrace-hydro/tailrace/internal/transport"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// lakes reads a case of three periods, of 10, 9 and 10 days. Each reservoir is a lake of 1,000 m³
// between 100 and 120 m, with the keys given in place of its own.
func lakes(t *testing.T, head string, keys ...string) *v1.Case {
	t.Helper()
	text := "horizon: {start: 2028-02-11, step: ten_day, periods: 3}\n" + head + "\nreservoirs:\n"
	for i, own := range keys {
		text += "- {<<: {name: " + string(rune('a'+i)) + ", level_storage: {level: [100, 120], storage: [0, 1000]}, dead_storage: 100, " +
			"initial_storage: 700, max_storage: 900, inflow: 0}, " + own + "}\n"
	}
	f, err := casereader.LoadFS(fstest.MapFS{"c.yaml": {Data: []byte(text)}}, "c.yaml", compile.Check)
	if err != nil {
		t.Fatal(err)
	}
	return f.Case
}

const plant = "tailwater: 80, plant: {capacity: 5, coefficient: 8}"

func wantEach(t *testing.T, c *compile.Case, name string, of func(*reservoir.Period) float64, want ...float64) {
	t.Helper()
	var got []float64
	for _, p := range c.Model.Scenarios[0].Periods[0] {
		got = append(got, of(&p))
	}
	wantNear(t, name, got, want...)
}

func wantNear(t *testing.T, name string, got []float64, want ...float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= 1e-12*math.Abs(b) }) {
		t.Errorf("%s = %v, want %v", name, got, want)
	}
}

func TestLimitsCoverTheirWholePeriod(t *testing.T) {
	c := compiled(t, lakes(t, "", "max_outflow: 2, max_daily_fall: 0.5, max_daily_rise: 0, min_storage: 110 m, "+
		"max_storage: [900, 600, 800], max_storage_strict: true, tailwater_series: [82, 81, 83], "+
		"plant: {capacity: 5, coefficient: 8, min_output: 3}"))
	type period = *reservoir.Period
	wantEach(t, c, "outflow", func(p period) float64 { return *p.MaxOutflow }, 1_728_000, 1_555_200, 1_728_000)
	wantEach(t, c, "fall", func(p period) float64 { return *p.MaxFall }, 5, 4.5, 5)
	wantEach(t, c, "rise", func(p period) float64 { return *p.MaxRise }, 0, 0, 0)
	wantEach(t, c, "minimum", func(p period) float64 { return p.MinStorage }, 500, 500, 500)
	wantEach(t, c, "maximum", func(p period) float64 { return p.MaxStorage }, 600, 600, 800)
	wantEach(t, c, "energy", func(p period) float64 { return p.MinEnergy }, 720, 648, 720)
	wantEach(t, c, "price", func(p period) float64 { return p.Price }, 1, 1, 1)
	wantEach(t, c, "tailwater", func(p period) float64 { return *p.Tailwater }, 82, 81, 83)
	wantNear(t, "the plant's tailwater", []float64{c.Model.Reservoirs[0].Plant.Tailwater.At(1e3)}, 81)
}

func TestKindsOfLimitGoByKeysAndNotByValues(t *testing.T) {
	for keys, want := range map[string]reservoir.Limits{
		"inflow: 1": {}, "max_daily_rise: 1": {Outflow: true}, "min_storage: 0": {MinStorage: true},
		"tailwater: 80, plant: {capacity: 5, coefficient: 8, min_output: 0}": {MinEnergy: true},
	} {
		if got := compiled(t, lakes(t, "", keys, "inflow: 1")).Model.Limits; got != want {
			t.Errorf("%s: %+v, want %+v", keys, got, want)
		}
	}
}

func TestWithoutEveryPlanThereIsNone(t *testing.T) {
	const observed = ", observed: {storage: 200, energy: 1}"
	c := compiled(t, lakes(t, "replan_from: 2028-02-21", plant+", plan: 50"+observed, plant+", max_storage: [900, 900, 650]"+observed))
	wantEach(t, c, "plan and scale", func(p *reservoir.Period) float64 { return p.Plan + p.PlanScale }, 0, 0)
	wantNear(t, "end goals", c.Model.Scenarios[0].EndGoals, 700, 650)
	err := c.NeedPlan("scheme")
	if c.HasPlan || err == nil || !strings.HasPrefix(err.Error(), `scheme: F2 and F3 follow the plan, but "b"`) {
		t.Errorf("HasPlan = %v, and NeedPlan gives %v", c.HasPlan, err)
	}
}

func TestObjectiveAndItsDefault(t *testing.T) {
	const planned, none = plant + ", plan: 50", v1.Objective_OBJECTIVE_UNSPECIFIED
	for _, tc := range []struct {
		first, second string
		asked         v1.Objective
		aim           reservoir.Aim
		want          string
	}{
		{planned, "inflow: 1", none, reservoir.FollowPlan, "OBJECTIVE_PLAN"},
		{"inflow: 1", "inflow: 1", none, reservoir.FollowPlan, "OBJECTIVE_PLAN"},
		{plant, plant, none, reservoir.MostWorth, "OBJECTIVE_ENERGY"},
		{planned, plant, v1.Objective_OBJECTIVE_FIRM, reservoir.FirmOutput, "OBJECTIVE_FIRM"},
		{planned, plant, none, 0, `case.reservoirs[1].plan_kwh: is missing: "a" has a plan, but "b" has none`},
		{plant, plant, v1.Objective_OBJECTIVE_PLAN, 0, `objective: is plan, but "a" has no plan`},
		{planned, planned, 9, 0, "objective: 9 is not a"},
	} {
		c := compiled(t, lakes(t, "", tc.first, tc.second))
		chosen, err := c.SetObjective("objective", tc.asked)
		got := chosen.String()
		if err != nil {
			got = err.Error()
		}
		if !strings.HasPrefix(got, tc.want) || c.Model.Aim != tc.aim {
			t.Errorf("%+v: got %s with aim %d", tc, got, c.Model.Aim)
		}
	}
}

func TestWhatMustBeSentForWhatIsWantedBelow(t *testing.T) {
	const below = "release: [0, 0, 50], demands: [{name: r, amount: [10, 72, 20]}, {name: p, amount: [0, 18, 30], from: pool}]"
	demandBelow := func(p *reservoir.Period) float64 { return p.DemandBelow }
	// The lower lake wants 10, 90 and 80 m³: 1, 10 and 8 a day. Half of what is sent arrives.
	byPeriods := compiled(t, lakes(t, "", "downstream: b, travel_loss: 0.5, travel_periods: 1, in_transit: 0", below))
	wantEach(t, byPeriods, "a period later", demandBelow, 180, 160, 0)
	byDays := compiled(t, lakes(t, "", "downstream: b, travel_loss: 0.5, travel_days: 2, in_transit: 0", below))
	wantEach(t, byDays, "two days later", demandBelow, 200, 180, 160)
}

func TestAReplanTakesTheLossFromWhatWasSent(t *testing.T) {
	const head, below = "replan_from: 2028-02-21", "observed: {storage: 200}"
	const sent = "downstream: b, travel_loss: 0.5, observed: {storage: 200, sent: 100}, "
	byPeriods := compiled(t, lakes(t, head, sent+"travel_periods: 2, in_transit: [7, 8]", below))
	wantNear(t, "by periods", byPeriods.Model.Reservoirs[0].InTransit, 8, 50)
	// The 50 m³ arrive from day 22 to day 32, and the horizon ends with day 29.
	byDays := compiled(t, lakes(t, head, sent+"travel_days: 22, in_transit: [7, 8, 9]", below))
	wantNear(t, "by days", byDays.Model.Reservoirs[0].InTransit, 8, 9+35, 15)
}

func TestWaterInTransitEndsWithItsLastArrival(t *testing.T) {
	c := compiled(t, lakes(t, "", "downstream: b, travel_days: 12, in_transit: [7, 8]", "inflow: 0"))
	wantNear(t, "in transit", c.Model.Reservoirs[0].InTransit, 7, 8)
}

func TestAWaterRateIsReadAtThePoolLevel(t *testing.T) {
	for _, tailwater := range []string{"", "tailwater: 80, "} {
		source := lakes(t, "", tailwater+"plant: {capacity: 5, water_rate: {level: [100, 120], rate: [20, 10]}}")
		c := compiled(t, source)
		p := c.Model.Reservoirs[0].Plant
		datum := p.Tailwater.At(0)
		rates := []float64{p.WaterRateByHead.At(105 - datum), 3600 / (p.Coefficient * (120 - datum))}
		wantNear(t, "the rates at 105 m, and at the top by the coefficient", rates, 17.5, 10)
		if datum >= 100 || c.HeadUnknown(0) != (tailwater == "") {
			t.Errorf("%q: the datum is %g, and HeadUnknown %v", tailwater, datum, c.HeadUnknown(0))
		}
		_, err := compile.New(source, v1.Discharge_DISCHARGE_TWO_PASS)
		if err == nil || !strings.Contains(err.Error(), "water_rate: does not go with the discharge solver two_pass (asked for") {
			t.Errorf("two_pass gives %v", err)
		}
	}
}

func TestAnEfficiencyCurveMayHaveAPeak(t *testing.T) {
	const peaked = "{head: [20, 30, 40], efficiency: [0.8, 0.9, 0.7]}"
	c := compiled(t, lakes(t, "", "tailwater: 80, plant: {capacity: 5, efficiency_head: "+peaked+"}"))
	p := c.Model.Reservoirs[0].Plant
	wantNear(t, "the highest coefficient, and that at 35 m", []float64{p.Coefficient, p.CoefficientByHead.At(35)}, 8.829, 7.848)
}

// No file can break these rules, so only a program can.
func TestContradictionsInARequestNameBothFields(t *testing.T) {
	for want, spoil := range map[string]func(*v1.Reservoir){
		"[0].min_level_m: stands beside the same limit as volumes (see case.reservoirs[0].min_storage_m3)": func(r *v1.Reservoir) {
			r.MinStorageM3, r.MinLevelM = &v1.Series{Constant: new(200.0)}, &v1.Series{Constant: new(110.0)}
		},
		"[0].in_transit_m3s: stands beside volumes in transit (see case.reservoirs[0].in_transit_m3)": func(r *v1.Reservoir) {
			r.InTransitM3 = []float64{1}
		},
		"[0].in_transit_m3s: is only for travel_days": func(r *v1.Reservoir) { r.TravelDays = nil },
		"[0].travel_days: is NaN":                     func(r *v1.Reservoir) { r.TravelDays = new(math.NaN()) },
	} {
		source := lakes(t, "", "downstream: b, travel_days: 2, in_transit: 1 m3/s", "inflow: 1")
		spoil(source.GetReservoirs()[0])
		if err := compile.Check(source); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestTheSecondPlaceCanBeLocatedBeyondGRPC(t *testing.T) {
	source := lakes(t, "", "max_storage: [900, 600, 800]")
	source.GetReservoirs()[0].MinStorageM3 = &v1.Series{Constant: new(700.0)}
	fault := invalid.Faults(transport.FromStatus(transport.Status(compile.Check(source)).Err()))[0]
	located := invalid.Relocate(fault.Message, func(path string) i18n.Message { return i18n.Verbatim("<" + path + ">") })
	if got := i18n.Chinese.Say(located); !strings.Contains(got, "（见 <case.reservoirs[0].max_storage_m3.values[1]>）") {
		t.Error(got)
	}
}
