package planning_test

import (
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

func volume(m3 float64) *v1.Storage { return &v1.Storage{Value: &v1.Storage_VolumeM3{VolumeM3: m3}} }
func level(m float64) *v1.Storage   { return &v1.Storage{Value: &v1.Storage_LevelM{LevelM: m}} }
func always(v float64) *v1.Series   { return &v1.Series{Constant: &v} }
func each(v ...float64) *v1.Series  { return &v1.Series{Values: v} }

// tank is a case that can be worked by hand: three days at a pool of 1 km² with
// upright sides, half full at 50 m of head. A plan of 100,000 kWh takes 800,000 m³.
func tank() (*v1.Case, *v1.Reservoir) {
	r := &v1.Reservoir{
		Name: "tank", LevelStorage: &v1.Curve{X: []float64{0, 100e6}, Y: []float64{100, 200}}, TailwaterM: proto.Float64(100),
		DeadStorage: volume(10e6), InitialStorage: volume(50e6), MaxStorageM3: always(90e6),
		Plant:   &v1.Plant{CapacityKw: always(10_000), Coefficient: proto.Float64(9), Head: v1.Head_HEAD_START},
		PlanKwh: always(100_000), InflowM3: always(800_000),
	}
	return &v1.Case{Horizon: &v1.Horizon{Start: "2024-02-28", Step: v1.Step_STEP_DAY, Periods: 3}, Reservoirs: []*v1.Reservoir{r}}, r
}

func TestEachFeatureByHand(t *testing.T) {
	turbine, energy, loss := (*v1.Period).GetTurbineM3, (*v1.Period).GetEnergyKwh, (*v1.Period).GetLossM3
	curve := func(x, y []float64) *v1.Curve { return &v1.Curve{X: x, Y: y} }
	for name, c := range map[string]struct {
		change func(*v1.Reservoir)
		field  func(*v1.Period) float64
		want   float64
	}{
		"plain": {func(*v1.Reservoir) {}, turbine, 800_000},
		"efficiency": {
			func(r *v1.Reservoir) { r.Plant.Coefficient, r.Plant.Efficiency = nil, proto.Float64(0.9) },
			turbine, 800_000 * 9 / (0.9 * 9.81),
		},
		"fixed loss": {func(r *v1.Reservoir) { r.Plant.HeadLoss = &v1.HeadLoss{FixedM: 10} }, turbine, 1e6},
		"share loss": {func(r *v1.Reservoir) { r.Plant.HeadLoss = &v1.HeadLoss{Share: 0.2} }, turbine, 1e6},
		"growing loss": {func(r *v1.Reservoir) {
			r.Plant.HeadLoss = &v1.HeadLoss{Quadratic: 10 / (1e6 / 86400 * 1e6 / 86400)}
		}, turbine, 1e6},
		"maintenance":      {func(r *v1.Reservoir) { r.Plant.CapacityKw = each(1000, 1e4, 1e4) }, energy, 24_000},
		"capacity by head": {func(r *v1.Reservoir) { r.Plant.CapacityHead = curve([]float64{0, 100}, []float64{0, 4000}) }, energy, 48_000},
		"flow limit":       {func(r *v1.Reservoir) { r.Plant.MaxFlowM3S = always(5) }, turbine, 432_000},
		"intake as level":  {func(r *v1.Reservoir) { r.Plant.MinStorage = level(150.5) }, turbine, 300_000},
		"limit as level": {
			func(r *v1.Reservoir) { r.MaxStorageM3, r.MaxLevelM = nil, each(145, 190, 190) }, (*v1.Period).GetSpillM3, 5e6,
		},
		"spill capacity": {func(r *v1.Reservoir) {
			r.MaxStorageM3, r.SpillCapacityM3S = each(45e6, 90e6, 90e6), proto.Float64(10)
		}, (*v1.Period).GetOverfillM3, 5e6 - 864_000},
		"spill curve": {func(r *v1.Reservoir) {
			r.MaxStorageM3, r.SpillCapacityCurve = each(45e6, 90e6, 90e6), curve([]float64{0, 100e6}, []float64{0, 40})
		}, (*v1.Period).GetSpillM3, 20 * 86400 / (1 + 0.4e-6*86400)}, // at the storage that it ends with
		"rate in a leap February": {func(r *v1.Reservoir) { r.Loss = &v1.Loss{MonthlyRate: 0.029} }, loss, 50_000},
		"evaporation by slope":    {func(r *v1.Reservoir) { r.Loss = &v1.Loss{EvaporationM: always(0.005)} }, loss, 5000},
		"net rain by area": {func(r *v1.Reservoir) {
			r.Loss = &v1.Loss{EvaporationM: always(-0.01), AreaStorage: curve([]float64{0, 100e6}, []float64{0, 4e6})}
		}, loss, -20_000},
		"fixed release": {func(r *v1.Reservoir) { r.ReleaseM3 = always(70_000) }, (*v1.Period).GetBypassM3, 70_000},
		"polynomial": {func(r *v1.Reservoir) {
			r.LevelStorage = &v1.Curve{X: []float64{0, 100e6}, Polynomial: []float64{100, 2e-6, -1e-14}}
		}, (*v1.Period).GetHeadM, 75},
		"newton": {func(r *v1.Reservoir) { // through a parabola, where straight lines give 74
			r.LevelStorage = curve([]float64{0, 40e6, 60e6, 100e6}, []float64{100, 164, 184, 200})
			r.LevelStorage.Interpolation = v1.Interpolation_INTERPOLATION_NEWTON
		}, (*v1.Period).GetHeadM, 75},
		"no plant": {func(r *v1.Reservoir) {
			r.Plant, r.PlanKwh, r.Demands = nil, nil, []*v1.Demand{{Name: "town", AmountM3: always(9000)}}
		}, (*v1.Period).GetBypassM3, 9000},
		"run of river": {func(r *v1.Reservoir) {
			r.LevelStorage, r.DeadStorage, r.InitialStorage, r.MaxStorageM3, r.PoolLevelM = nil, nil, nil, nil, proto.Float64(110)
		}, energy, 20_000},
	} {
		tank, r := tank()
		c.change(r)
		within(t, name, c.field(periods(simulate(t, tank, &v1.Simulation{Scheme: f2}).GetRuns()[0])[0]), c.want, 1e-6)
	}
}

func TestZeroPlanIsScaledByTheMeanOfTheRest(t *testing.T) {
	c, r := tank()
	r.PlanKwh = each(0, 50_000, 150_000)
	run := simulate(t, c, &v1.Simulation{Scheme: f4, TargetsKwh: []float64{30_000, 50_000, 150_000}}).GetRuns()[0]
	within(t, "deviation", run.GetDeviation(), 0.09, 1e-12)
}

func TestReadingBeyondACurveWarns(t *testing.T) {
	c, r := tank()
	if warnings := simulate(t, c, &v1.Simulation{Scheme: f2}).GetWarnings(); len(warnings) > 0 {
		t.Errorf("a sound case warns: %v", warnings)
	}
	r.Plant.Head, r.InflowM3 = v1.Head_HEAD_MEAN, always(500e6) // a flood passes, but the pool stays on its curve
	if warnings := simulate(t, c, &v1.Simulation{Scheme: f2}).GetWarnings(); len(warnings) > 0 {
		t.Errorf("a flood warns: %v", warnings)
	}
	c, r = tank()
	r.TailwaterM, r.TailwaterCurve = nil, &v1.Curve{X: []float64{0, 12}, Y: []float64{100, 101}}
	r.PlanKwh = each(1e5, 2e5, 2e5)
	result := simulate(t, c, &v1.Simulation{Scheme: f2})
	if w := result.GetWarnings(); len(w) != 1 || w[0].GetKind() != v1.WarningKind_WARNING_KIND_BEYOND_TAILWATER_CURVE ||
		w[0].GetStart() != "2024-02-29" || w[0].GetText() == "" {
		t.Errorf("got %v", w)
	}
	p := periods(result.GetRuns()[0])
	within(t, "the head over the curve's last level", p[1].GetHeadM(), p[0].GetLevelEndM()-101, 1e-9)
}

// drought has 3.5e6 m³ to give over three days, to a town that wants 1e6 a day and
// farms that want 2e6 on the first.
func drought() *v1.Case {
	c, r := tank()
	r.InitialStorage, r.InflowM3 = volume(13.5e6), always(0)
	r.Demands = []*v1.Demand{{Name: "town", AmountM3: always(1e6)}, {Name: "farms", AmountM3: each(2e6, 0, 0)}}
	return c
}

func TestRationingKeepsWaterForTheHigherPriority(t *testing.T) {
	combined := simulate(t, drought(), &v1.Simulation{Scheme: f3}).GetRuns()[0].GetReservoirs()[0]
	town := combined.GetDemands()[0]
	within(t, "the town's shortage under F3", town.GetShortageM3(), 1.5e6, 1e-3)
	within(t, "reliability", town.GetReliability(), 1.0/3, 1e-12)
	within(t, "resilience", town.GetResilience(), 0, 0)
	within(t, "vulnerability", town.GetVulnerability(), 0.75, 1e-9)

	optimized := optimize(t, drought(), nil).GetRuns()[0].GetReservoirs()[0]
	within(t, "the town's shortage under F4", optimized.GetDemands()[0].GetShortageM3(), 0, 0.5)
	within(t, "the farms' shortage under F4", optimized.GetDemands()[1].GetShortageM3(), 1.5e6, 20)
	if !slices.ContainsFunc(optimized.GetExplanations(), func(e *v1.Explanation) bool {
		return e.GetReason() == v1.Reason_REASON_SHORT_RATIONED && e.GetDemand() == "farms" &&
			e.GetStart() == "2024-02-28" && e.GetVolumeM3() > 1.49e6
	}) {
		t.Errorf("the shortage has no reason in %v", optimized.GetExplanations())
	}
}

func TestReasons(t *testing.T) {
	reasons := func(c *v1.Case, scenario string) (texts string, all []v1.Reason) {
		for _, e := range optimize(t, c, &v1.Settings{Scenario: scenario}).GetRuns()[0].GetReservoirs()[0].GetExplanations() {
			texts, all = texts+e.GetText()+"\n", append(all, e.GetReason())
		}
		return texts, all
	}
	texts, _ := reasons(dalong(t), "p90")
	for _, want := range []string{"March: raised 61.5", "to carry irrigation", "turbine intake reached", "for later generation"} {
		if !strings.Contains(texts, want) {
			t.Errorf("%q is not in:\n%s", want, texts)
		}
	}
	for want, change := range map[v1.Reason]func(*v1.Reservoir){
		v1.Reason_REASON_SAVED_FOR_END_STORAGE: func(r *v1.Reservoir) { r.EndStorage = volume(51e6) },
		v1.Reason_REASON_CAPACITY_REACHED:      func(r *v1.Reservoir) { r.Plant.CapacityKw = each(0, 1e4, 1e4) },
		v1.Reason_REASON_FLOW_LIMIT_REACHED:    func(r *v1.Reservoir) { r.Plant.MaxFlowM3S = always(5) },
		v1.Reason_REASON_RAISED_AGAINST_OVERFILL: func(r *v1.Reservoir) {
			r.MaxStorageM3, r.SpillCapacityM3S, r.InflowM3 = always(50e6), proto.Float64(0), always(1e6)
		},
		v1.Reason_REASON_SAVED_FOR_DEMAND: func(r *v1.Reservoir) {
			r.Demands = []*v1.Demand{{Name: "town", AmountM3: each(0, 0, 42e6)}}
		},
	} {
		c, r := tank()
		change(r)
		if texts, all := reasons(c, ""); len(all) == 0 || all[0] != want {
			t.Errorf("want %v first, got:\n%s", want, texts)
		}
	}
}

func TestReplanKeepsWaterInTransit(t *testing.T) {
	c, upper := tank()
	lower := proto.CloneOf(upper)
	lower.Name, upper.Downstream, upper.TravelPeriods, upper.InTransitM3 = "lower", "lower", 2, []float64{111, 222}
	upper.PlanKwh = each(50_000, 90_000, 70_000)
	c.Reservoirs = append(c.Reservoirs, lower)
	whole := simulate(t, c, &v1.Simulation{Scheme: f3}).GetRuns()[0]

	c.ReplanFrom = "2024-02-29"
	for r, res := range c.GetReservoirs() {
		p := whole.GetReservoirs()[r].GetPeriods()[0]
		res.Observed = &v1.Observed{
			Storage: volume(p.GetStorageEndM3()), EnergyKwh: []float64{p.GetEnergyKwh() / 2}, SentM3: []float64{p.GetTurbineM3()},
		}
	}
	rest := simulate(t, c, &v1.Simulation{Scheme: f3}).GetRuns()[0]
	for r, res := range rest.GetReservoirs() {
		want := whole.GetReservoirs()[r].GetPeriods()[1:]
		if !slices.EqualFunc(res.GetPeriods(), want, func(a, b *v1.Period) bool { return proto.Equal(a, b) }) {
			t.Errorf("%s goes on differently: %v", res.GetName(), res.GetPeriods())
		}
		within(t, "the past day's deviation", res.GetObserved()[0].GetDeviation(), 0.25, 1e-12)
	}
	arrivals := rest.GetReservoirs()[1].GetPeriods()
	within(t, "water sent before the horizon", arrivals[0].GetInflowM3(), 800_222, 0)
	within(t, "water sent on the past day", arrivals[1].GetInflowM3(), 1_200_000, 1e-6)
}

func TestRobustPlan(t *testing.T) {
	c, r := tank()
	c.Scenarios = []*v1.Scenario{{Name: "wet", Weight: proto.Float64(9)}, {Name: "dry", Weight: proto.Float64(1)}}
	r.InitialStorage, r.PlanKwh = volume(10e6), always(10_000)
	r.InflowM3 = &v1.Series{ByScenario: map[string]*v1.Series{"wet": always(400_000), "dry": always(0)}}
	r.Demands = []*v1.Demand{{Name: "town", AmountM3: always(1000)}}
	for share, want := range map[float64]struct{ shortage, deviation float64 }{0: {300, 0.3}, 0.2: {1500, 1.5}} {
		result := optimize(t, c, &v1.Settings{Robust: true, CvarShare: share})
		plan, last := result.GetRobust(), result.GetRobust().GetReservoirs()[0].GetPeriods()[2]
		within(t, "shortage", plan.GetShortageM3(), want.shortage, 1e-6)
		within(t, "deviation", plan.GetDeviation(), want.deviation, 1e-6)
		within(t, "the chance of delivery", last.GetDeliveryChance(), 0.9, 1e-12)
		within(t, "the chance of shortage", last.GetShortageChance()[0], 0.1, 1e-12)
		for _, run := range result.GetRuns() {
			within(t, run.GetScenario()+"'s target", periods(run)[2].GetTargetKwh(), last.GetTargetKwh(), 0)
		}
	}
	r.InflowM3.ByScenario["wet"] = always(5e6)
	result := optimize(t, c, &v1.Settings{Robust: true})
	storage := result.GetRobust().GetReservoirs()[0].GetPeriods()[2].GetStorageEndM3()
	within(t, "the 5th percentile", storage.GetP5(), 10e6, 0)
	within(t, "the 25th percentile", storage.GetP25(), periods(result.GetRuns()[0])[2].GetStorageEndM3(), 0)
}
