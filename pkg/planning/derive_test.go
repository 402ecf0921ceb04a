package planning_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	"github.com/tailrace-hydro/tailrace/internal/testutil/synthetic"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/planning"
	"github.com/tailrace-hydro/tailrace/pkg/swarm"
)

const (
	conventional = v1.Scheme_SCHEME_CONVENTIONAL_CHART
	heldOut      = v1.Sample_SAMPLE_HELD_OUT
	fitted       = v1.Sample_SAMPLE_FITTED
)

// wetAndDry is the steady tank from 2001 on, with a farm that wants 30 hm³ each half year. The first half of a year
// fills the pool to its 80 hm³ of live storage. The second, of 4,416 hours, brings so many hm³.
func wetAndDry(dryHalves ...float64) (*v1.Case, *v1.Reservoir) {
	c, r := halfYears("2001-01-01")
	r.InflowM3, r.Demands[0].AmountM3 = each(), always(30e6)
	for y, hm3 := range dryHalves {
		c.Horizon.Boundaries = append(c.Horizon.Boundaries, fmt.Sprintf("%d-07-01", 2001+y), fmt.Sprintf("%d-01-01", 2002+y))
		r.InflowM3.Values = append(r.InflowM3.Values, 400e6, hm3*1e6)
	}
	return c, r
}

func tenYears() (*v1.Case, *v1.Reservoir) { return wetAndDry(40, 80, 16, 56, 8, 72, 24, 64, 32, 48) }

func derive(t *testing.T, c *v1.Case, s *v1.Settings) *v1.Result {
	t.Helper()
	result, err := planning.Planner{}.DeriveRuleChart(t.Context(), c, s)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// quickly gives settings for a small search.
func quickly(d *v1.Derivation) *v1.Settings {
	return &v1.Settings{Particles: 24, Iterations: 10, Derivation: d}
}

func performanceOf(t *testing.T, r *v1.Result, sample v1.Sample, scheme v1.Scheme) *v1.Performance {
	t.Helper()
	for _, p := range r.GetChartStudy().GetPerformances() {
		if p.GetSample() == sample && p.GetScheme() == scheme {
			return p
		}
	}
	t.Fatalf("there are no figures of %v for %v", sample, scheme)
	return nil
}

func TestTheFirmOutputOfARecordByHand(t *testing.T) {
	const periods = v1.ReliabilityBasis_RELIABILITY_BASIS_PERIODS
	for _, c := range []struct {
		stated                 *v1.Reliability
		dryHalf, years, halves float64 // the first is the inflow of the half year that sets the output
	}{
		{nil, 16, 0.9, 0.95},
		{&v1.Reliability{Share: 1}, 8, 1, 1},
		{&v1.Reliability{Share: 0.75}, 24, 0.8, 0.9},
		{&v1.Reliability{Share: 0.7}, 32, 0.7, 0.85},
		{&v1.Reliability{Share: 0.9, Basis: periods}, 24, 0.8, 0.9},
	} {
		record, _ := tenYears()
		d := &v1.Derivation{Conventional: true, FirmReliability: c.stated, Folds: 1, NoHindsight: true}
		firm := derive(t, record, &v1.Settings{Derivation: d}).GetChartStudy().GetFirmOutputs()[0]
		within(t, fmt.Sprint("the firm output at ", c.stated), firm.GetPowerKw(), (80+c.dryHalf)*1e6/8/4416-0.5, 0.5)
		wantNumbers(t, "its reliability", []float64{firm.GetReliabilityByYears(), firm.GetReliabilityByPeriods()}, c.years, c.halves)
	}
}

func TestTheConventionalChartByHand(t *testing.T) {
	record, _ := tenYears()
	study := derive(t, record, &v1.Settings{Derivation: &v1.Derivation{Conventional: true}}).GetChartStudy()
	chart := study.GetChart().GetReservoirs()[0]
	var outputs, july []float64
	for _, z := range chart.GetZones() {
		if outputs = append(outputs, z.GetPowerKw()); z.GetLevelM() != nil {
			july = append(july, z.GetLevelM()[1])
		}
	}
	wantNumbers(t, "the outputs", outputs, 0, 2170, 2717, 2717, 3260, 4080, 7040, 10_000)
	// A metre holds a hm³ above 110 m, and the firm output takes 95.99. The year of 8 hm³ is beyond the reliability. So
	// the farm needs 30 − 16, the wettest year 95.99 − 80 and the driest 95.99 − 16. No more fits under the top, at 190 m.
	wantNumbers(t, "the lines in July", july, 124, 125.99, 189.99, 190.01, 190.01, 190.01, 190.01)
	if share := chart.GetZones()[0].GetSupply(); len(share) != 1 || share[0].GetShare() != 0.7 {
		t.Errorf("under its restriction line the farm gets %v", share)
	}
	if !slices.Equal(chart.GetDates(), []string{"01-01", "07-01"}) || !proto.Equal(study.GetChart(), study.GetConventional()) {
		t.Errorf("the chart is %v", chart)
	}
}

func TestTheConventionalChartKeepsWaterForARunOfDryYears(t *testing.T) {
	c, r := wetAndDry(0, 0, 0, 0, 0, 0)
	r.Demands = nil
	r.InflowM3 = each(400e6, 20e6, 20e6, 20e6, 20e6, 20e6, 400e6, 20e6, 400e6, 20e6, 400e6, 20e6)
	result := derive(t, c, &v1.Settings{Derivation: &v1.Derivation{Conventional: true, Folds: 1, NoHindsight: true}})
	// From July 2001 to the end of 2003, 914 days, there are 80 hm³ in the pool and 100 that flow in.
	firm := result.GetChartStudy().GetFirmOutputs()[0].GetPowerKw()
	within(t, "the firm output", firm, 180e6/8/(914*24)-0.5, 0.5)
	within(t, "the chart's least output", performanceOf(t, result, fitted, byChart).GetLeastOutputKw(), firm, 0.01)
}

func TestYearsThatAreHeldOutHaveNoPartInTheChart(t *testing.T) {
	studyWith := func(seventh float64, d *v1.Derivation) *v1.Result {
		c, r := wetAndDry(40, 80, 16, 56, 30, 72, seventh, 64, 32)
		r.PlanKwh = always(14e6)
		return derive(t, c, quickly(d))
	}
	wet, dry := studyWith(60, &v1.Derivation{FitUntil: "2006"}), studyWith(0, &v1.Derivation{FitUntil: "2006"})
	if !proto.Equal(wet.GetChartStudy().GetChart(), dry.GetChartStudy().GetChart()) {
		t.Error("a held-out year changed the chart")
	}
	if a, b := performanceOf(t, wet, heldOut, byChart), performanceOf(t, dry, heldOut, byChart); a.GetYears() != 3 || proto.Equal(a, b) {
		t.Errorf("the held-out figures are %v and %v", a, b)
	}
	for y, year := range dry.GetChartStudy().GetYears() {
		if year.GetFitted() != (y < 6) {
			t.Errorf("%s is marked as fitted: %v", year.GetName(), year.GetFitted())
		}
	}

	// Of three folds, the last is operated by the chart of the first six years. Any other has seen the drought, and so is lower.
	folds := studyWith(0, &v1.Derivation{FirmReliability: &v1.Reliability{Share: 1}})
	within(t, "the least output in the fitted years", performanceOf(t, folds, fitted, conventional).GetLeastOutputKw(), 2264, 0.5)
	seen, unseen := performanceOf(t, folds, fitted, conventional), performanceOf(t, folds, heldOut, conventional)
	if unseen.GetYears() != 9 || proto.Equal(seen.GetUsers()[0], unseen.GetUsers()[0]) && seen.GetDeviation() == unseen.GetDeviation() {
		t.Errorf("cross-validation gives %v, as the fitted years do", unseen)
	}
	chart, hindsight := performanceOf(t, folds, heldOut, byChart), performanceOf(t, folds, heldOut, f4)
	if hindsight.GetDeviation() > chart.GetDeviation() || hindsight.GetStorageGainM3() < chart.GetStorageGainM3()-1 {
		t.Errorf("hindsight has %v, beside the chart's %v", hindsight, chart)
	}
}

func TestEachFoldIsFittedToAllOtherYearsAndNoMore(t *testing.T) {
	var records []string
	planner := planning.Planner{Open: func(ctx context.Context, m *v1.Model) (swarm.Evaluator, func(), error) {
		records = append(records, fmt.Sprint(m.GetChart().GetYears()))
		return openWith(func(int) error { return nil })(ctx, m)
	}}
	c, _ := tenYears()
	if _, err := planner.DeriveRuleChart(t.Context(), c, quickly(nil)); err != nil {
		t.Fatal(err)
	}
	want := []string{"[0 1 2 3 4 5 6 7 8 9]", "[0 1 2 3 4 5]", "[0 1 2 6 7 8 9]", "[3 4 5 6 7 8 9]"}
	if slices.Sort(records); !slices.Equal(records, want) {
		t.Errorf("the charts are fitted to %v", records)
	}
}

func TestAllFoldsHaveCandidatesOutAtOnce(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	var waiting atomic.Int64
	allWait := make(chan struct{})
	planner := planning.Planner{Open: openWith(func(int) error {
		if waiting.Add(1) == 4 { // a fit's first call is its only one until that is answered
			close(allWait)
		}
		select {
		case <-allWait:
		case <-ctx.Done():
		}
		return nil
	})}
	if _, err := planner.DeriveRuleChart(ctx, sparseRain(), quickly(&v1.Derivation{NoHindsight: true})); err != nil {
		t.Fatal(err)
	}
}

func TestFoldsThatATimeLimitStarvesJudgeNothing(t *testing.T) {
	planner := planning.Planner{Open: func(ctx context.Context, m *v1.Model) (swarm.Evaluator, func(), error) {
		return openWith(func(int) error {
			if isFold := len(m.GetChart().GetYears()) < 20; isFold { // whose replicas never answer
				<-ctx.Done()
			}
			return nil
		})(ctx, m)
	}}
	s := &v1.Settings{Particles: 8, Iterations: 1, TimeLimit: durationpb.New(time.Second)}
	result, err := planner.DeriveRuleChart(t.Context(), sparseRain(), s)
	if err != nil {
		t.Fatal(err)
	}
	isHeldOut := func(p *v1.Performance) bool { return p.GetSample() == heldOut }
	if slices.ContainsFunc(result.GetChartStudy().GetPerformances(), isHeldOut) || result.GetSettings().GetDerivation().GetFolds() != 1 ||
		result.GetChartSearch().GetStopReason() != v1.StopReason_STOP_REASON_TIME_LIMIT {
		t.Errorf("got %v with %v", result.GetChartStudy().GetPerformances(), result.GetSettings())
	}
}

func TestTheConventionalChartKeepsItsFirmOutputBetweenItsDates(t *testing.T) {
	for step, periods := range map[v1.Step]int{v1.Step_STEP_DAY: 6*365 + 2, v1.Step_STEP_WEEK: 10*52 + 3, v1.Step_STEP_MONTH: 240} {
		for seed := range *propertySeeds / 8 {
			c := synthetic.Plain(seed, synthetic.Size{Step: step, Periods: periods, Reservoirs: 1, Scenarios: 1})
			c.Reservoirs[0].Demands = nil
			d := &v1.Derivation{Conventional: true, FirmReliability: &v1.Reliability{Share: 1}, Folds: 1, NoHindsight: true}
			study := derive(t, c, &v1.Settings{Derivation: d}).GetChartStudy()
			firm, failed := study.GetFirmOutputs()[0].GetPowerKw(), 0
			for _, year := range study.GetYears() {
				for _, output := range year.GetReservoirs()[0].GetOutputKw() {
					if output < 0.9999*firm {
						failed++
					}
				}
			}
			if firm == 0 || failed > 2 { // the hardest year has no water to spare for the rounding of lines
				t.Errorf("%v, seed %d: the firm output of %g kW fails in %d periods", step, seed, firm, failed)
			}
		}
	}
}

func TestAPoolWithNoLiveStorageHasAChartThatRuns(t *testing.T) {
	c, r := tenYears()
	r.InitialStorage, r.MaxStorageM3 = volume(10e6), always(10e6)
	result, err := planning.Planner{Open: openWith(func(int) error { return nil })}.DeriveRuleChart(t.Context(), c, quickly(nil))
	if err != nil {
		t.Fatal(err)
	}
	simulate(t, c, &v1.Simulation{RuleChart: result.GetChartStudy().GetConventional()})
}

func TestAChartPassesWaterDownALongCascadeWithTravelTimes(t *testing.T) {
	c, above := wetAndDry(0, 0, 0)
	top, farm := above, above.GetDemands()
	for i := range 60 { // at which work that doubles with each reservoir would never end
		above.Demands, above.TravelDays, above.InTransitM3S = nil, new(0.5), new(0.0)
		above = addPond(c, above)
		above.Name, above.InitialStorage, above.MaxStorageM3 = fmt.Sprint("pond", i), volume(10e6), always(10e6)
		c.Reservoirs[i].Downstream = above.GetName()
	}
	above.Demands = farm
	chart := &v1.RuleChart{}
	for _, r := range c.GetReservoirs() {
		chart.Reservoirs = append(chart.Reservoirs, chartOf(r.GetName(), passing(ofOutflow(0))).GetReservoirs()...)
	}
	run := simulate(t, c, &v1.Simulation{RuleChart: chart}).GetRuns()[0]
	if released := run.GetReservoirs()[0].GetPeriods()[1].GetTurbineM3(); released < 20e6 {
		t.Errorf("%s lets out %g m³ in a dry half year, for a farm that wants 30e6", top.GetName(), released)
	}
}

func TestAnOptimisedChartRestrictsNobodyAtAFullPool(t *testing.T) {
	c := sparseRain()
	r := c.GetReservoirs()[0]
	addUser(r, "orchard", 2, always(12e6))
	for _, z := range derive(t, c, quickly(nil)).GetChartStudy().GetChart().GetReservoirs()[0].GetZones() {
		if len(z.GetSupply()) == 0 {
			if slices.Max(z.GetLevelM()) > 186 { // 95 % of the live storage
				t.Errorf("users are restricted up to %v", z.GetLevelM())
			}
			return
		}
	}
	t.Error("no zone serves all")
}

// sparseRain is a pool that seldom fills, in which every m³ that is generated beyond the farm's is missed in the drought of 2009 to 2011.
func sparseRain() *v1.Case {
	c, r := wetAndDry(slices.Repeat([]float64{0}, 20)...)
	r.InitialStorage, r.PlanKwh, r.Demands[0].AmountM3 = volume(90e6), always(3.5e6), always(15e6)
	for y := range 20 {
		if r.InflowM3.Values[2*y] = 60e6; y >= 8 && y <= 10 {
			r.InflowM3.Values[2*y] = 9e6
		}
	}
	return c
}

func TestARequiredReliabilityKeepsOneDroughtFromDecidingEverything(t *testing.T) {
	figures := func(required ...*v1.RequiredReliability) *v1.Performance {
		s := &v1.Settings{Particles: 48, Iterations: 30, Derivation: &v1.Derivation{Folds: 1, NoHindsight: true, Required: required}}
		return performanceOf(t, derive(t, sparseRain(), s), fitted, byChart)
	}
	strict, relaxed := figures(), figures(&v1.RequiredReliability{Demand: "farm", Reliability: &v1.Reliability{Share: 0.85}})
	if strict.GetShortageM3() != 0 {
		t.Errorf("the farm lacks %g m³ a year, though it can be served", strict.GetShortageM3())
	}
	reliability := relaxed.GetUsers()[0].GetReliabilityByYears()
	if reliability < 0.85 || reliability == 1 || relaxed.GetDeviation() > 0.8*strict.GetDeviation() {
		t.Errorf("at 85 %% the farm has %g, and the deviation is %g against %g", reliability, relaxed.GetDeviation(), strict.GetDeviation())
	}
}

func TestAChartKeepsWaterForTheUsersOfTheReservoirBelow(t *testing.T) {
	c := sparseRain()
	above := c.GetReservoirs()[0]
	pond := addPond(c, above)
	pond.Demands, above.Demands = above.GetDemands(), nil
	pond.MaxStorageM3 = always(11e6)
	result := derive(t, c, quickly(&v1.Derivation{Folds: 1, NoHindsight: true}))
	chart, plan := performanceOf(t, result, fitted, byChart), performanceOf(t, result, fitted, f3)
	if chart.GetShortageM3() != 0 || plan.GetShortageM3() == 0 {
		t.Errorf("the farm lacks %g m³ a year under the chart, and %g under F3", chart.GetShortageM3(), plan.GetShortageM3())
	}
}

func TestAChartFindsTheKnownBestOfEachObjective(t *testing.T) {
	figures := func(c *v1.Case, objective v1.Objective) *v1.Performance {
		s := &v1.Settings{Objective: objective, Particles: 48, Iterations: 30, Derivation: &v1.Derivation{Folds: 1, NoHindsight: true}}
		return performanceOf(t, derive(t, c, s), fitted, byChart)
	}
	c, r := tenYears()
	within(t, "the least output", figures(c, v1.Objective_OBJECTIVE_FIRM).GetLeastOutputKw(), 88e6/8/4416, 25)

	// With a constant head all is generated but what spills: the wet halves at capacity, and the dry ones to the bottom.
	r.InflowM3.Values[0] = 440e6
	for t := 2; t < 20; t += 2 {
		r.InflowM3.Values[t] = 480e6
	}
	const most = 10_000*24*181.2 + (80+44)*1e6/8
	within(t, "the energy", figures(c, v1.Objective_OBJECTIVE_ENERGY).GetEnergyKwh(), most, 1e-3*most)
}

func TestCheckpointsOfADerivationResumeToTheSameBits(t *testing.T) {
	planning.CheckpointAlways(t)
	c, settings := sparseRain(), &v1.Settings{Particles: 16, Iterations: 6, Derivation: &v1.Derivation{Folds: 2}}
	var states [][]byte
	saving := planning.Planner{Checkpoint: func(state []byte) { states = append(states, state) }}
	want, err := saving.DeriveRuleChart(t.Context(), c, settings)
	if err != nil || len(states) < 50 {
		t.Fatalf("%d checkpoints, error %v", len(states), err)
	}
	var batches []int64
	for i, state := range slices.Concat([][]byte{[]byte("junk")}, states) {
		if i%7 != 0 && i < len(states) {
			continue
		}
		var calls atomic.Int64
		planner := planning.Planner{Resume: state, Open: openWith(func(int) error { calls.Add(1); return nil })}
		if got, err := planner.DeriveRuleChart(t.Context(), c, settings); err != nil || !proto.Equal(got, want) {
			t.Fatalf("checkpoint %d gives another result (%v)", i, err)
		}
		batches = append(batches, calls.Load())
	}
	if slices.Reverse(batches); !slices.IsSorted(batches) || batches[0] != 0 || slices.Max(batches) == 0 {
		t.Errorf("from the last checkpoint back, the batches still needed are %v", batches)
	}
}

func TestADerivationThatIsCutShortGivesItsBestChart(t *testing.T) {
	lost := errors.New("the replicas are gone")
	var calls atomic.Int64
	failing := planning.Planner{Open: openWith(func(int) error {
		if calls.Add(1) > 80 {
			return lost
		}
		return nil
	})}
	result, err := failing.DeriveRuleChart(t.Context(), sparseRain(), quickly(nil))
	stop := result.GetChartSearch().GetStopReason()
	if !errors.Is(err, lost) || !result.GetUnfinished() || stop != v1.StopReason_STOP_REASON_INTERRUPTED {
		t.Fatalf("got %v with %v", result.GetChartSearch(), err)
	}
	isHeldOut := func(p *v1.Performance) bool { return p.GetSample() == heldOut }
	if study := result.GetChartStudy(); study.GetChart() == nil || slices.ContainsFunc(study.GetPerformances(), isHeldOut) {
		t.Errorf("the unfinished study has %v", study.GetPerformances())
	}

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if result, err := (planning.Planner{}).DeriveRuleChart(ctx, sparseRain(), nil); result != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled at once, it gives %v and %v", result, err)
	}

	result = derive(t, sparseRain(), &v1.Settings{TimeLimit: durationpb.New(1)})
	isHindsight := func(p *v1.Performance) bool { return p.GetScheme() == f4 }
	if result.GetChartSearch().GetStopReason() != v1.StopReason_STOP_REASON_TIME_LIMIT ||
		slices.ContainsFunc(result.GetChartStudy().GetPerformances(), isHindsight) {
		t.Errorf("with no time it gives %v and %v", result.GetChartSearch(), result.GetChartStudy().GetPerformances())
	}
}

func TestABadDerivationNamesTheFieldAndCause(t *testing.T) {
	ten, _ := tenYears()
	two, _ := wetAndDry(1, 2)
	three, _ := wetAndDry(1, 2, 3)
	biennial, _ := halfYears("2001-01-01", "2003-01-01", "2005-01-01", "2007-01-01", "2009-01-01")
	weir, r := tenYears()
	r.PoolLevelM, r.LevelStorage, r.DeadStorage, r.InitialStorage, r.MaxStorageM3 = new(150.0), nil, nil, nil, nil
	with := func(d *v1.Derivation) *v1.Settings { return &v1.Settings{Derivation: d} }
	for want, c := range map[string]struct {
		*v1.Case
		*v1.Settings
	}{
		"case.horizon: gives too few whole years for a rule chart: 2": {two, nil},
		"case.reservoirs: has only run-of-river":                      {weir, nil},
		"settings.scenario: leaves too few":                           {threeYears(), &v1.Settings{Scenario: "dry"}},
		"settings.robust: has no part":                                {ten, &v1.Settings{Robust: true}},
		"settings.method: has no part":                                {ten, &v1.Settings{Method: v1.Method_METHOD_DP}},
		"settings.iterations: sizes the search":                       {ten, quickly(&v1.Derivation{Conventional: true})},
		"settings.derivation.folds: is 11; give 1 to 10":              {ten, with(&v1.Derivation{Folds: 11})},
		"settings.derivation.folds: is 4; give 1 to 3":                {three, with(&v1.Derivation{Folds: 4})},
		"settings.derivation.folds: and the last year":                {ten, with(&v1.Derivation{Folds: 2, FitUntil: "2005"})},
		`"2010" is not one year of the record`:                        {ten, with(&v1.Derivation{FitUntil: "2010"})},
		"name one from 2003 to 2009":                                  {ten, with(&v1.Derivation{FitUntil: "2002"})},
		"settings.derivation.folds: would fit a chart to a single":    {three, with(&v1.Derivation{Folds: 2})},
		"case.horizon: has a period of more than a year":              {biennial, nil},
		"cannot split a record of 3 years":                            {three, with(&v1.Derivation{FitUntil: "2002"})},
	} {
		_, err := planning.Planner{}.DeriveRuleChart(t.Context(), c.Case, c.Settings)
		wantProblem(t, err, want)
	}
	wantProblem(t, planning.Validate(two, with(&v1.Derivation{})), "too few whole years")
	_, err := planning.Planner{}.Optimize(t.Context(), ten, with(&v1.Derivation{}))
	wantProblem(t, err, "settings.derivation: asks for a rule chart")
}

func TestAReplicaScoresPointsAndRefusesBadOnes(t *testing.T) {
	c, _ := tenYears()
	model := func(change func(*v1.Model)) *v1.Model {
		m := &v1.Model{Case: proto.CloneOf(c), Rule: v1.Rule_RULE_CHART, ModelVersion: 2, Chart: &v1.ChartModel{Years: []int32{2, 4}}}
		change(m)
		return m
	}
	e, err := planning.NewEvaluator(model(func(*v1.Model) {}))
	if err != nil {
		t.Fatal(err)
	}
	// At zero no zone has an output, and all lines lie under the pool. So the farm's 30 hm³ are generated in the dry halves. In the wet
	// ones the plant runs at capacity on what would spill, or with 80 % of the inflow takes all but what fills the pool.
	const onRecord, onDry = 2*10_000*4344 + 2*30e6/8, (320e6 - 40e6 + 320e6 - 17.2e6 + 2*30e6) / 8
	point, score := make([]float64, e.Targets()), make([]float64, e.Objectives())
	if err := e.Evaluate(t.Context(), point, score); err != nil {
		t.Fatal(err)
	}
	wantNumbers(t, "the score", score, 0, 0, 0, 0, -onRecord-onDry/4)
	point[5] = 1.5
	wantProblem(t, e.Evaluate(t.Context(), point, score), "batch.targets_kwh[5]: is 1.5")

	for want, change := range map[string]func(*v1.Model){
		"model.chart: goes with RULE_CHART":       func(m *v1.Model) { m.Chart = nil },
		"model.model_version: has no rule charts": func(m *v1.Model) { m.ModelVersion = 1 },
		"model.chart.years[1]: is 10":             func(m *v1.Model) { m.Chart.Years[1] = 10 },
		"case.reservoirs: has only run-of-river": func(m *v1.Model) {
			r := m.GetCase().GetReservoirs()[0]
			r.PoolLevelM, r.LevelStorage, r.DeadStorage, r.InitialStorage, r.MaxStorageM3 = new(150.0), nil, nil, nil, nil
		},
	} {
		_, err := planning.NewEvaluator(model(change))
		wantProblem(t, err, want)
	}
}
