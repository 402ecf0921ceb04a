package planning_test

import (
	"cmp"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/internal/testutil/synthetic"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/planning"
)

var propertySeeds = flag.Uint64("seeds", 40, "random cases for the property test")

// unreal finds NaN, an infinity or a negative zero in JSON.
var unreal = regexp.MustCompile(`NaN|Infinity|\s-0[,\s]`)

// TestRandomCases runs every scheme on random trees of reservoirs, on every
// calendar, and checks the results against nothing but their cases.
func TestRandomCases(t *testing.T) {
	for seed := range *propertySeeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			settings := quickSettings(seed)
			if seed%5 == 4 {
				settings.Discharge = twoPass
			}
			checkCase(t, synthetic.Any(seed), settings, seed)
		})
	}
}

// TestDryBasins does the same where users compete for too little water, also in re-plans.
func TestDryBasins(t *testing.T) {
	for seed := range *propertySeeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			c, settings := synthetic.Basin(seed), quickSettings(seed)
			if settings.GetRobust() {
				addWetterScenario(c)
			} else if seed%7 == 6 {
				replanAfterFirstPeriod(t, c)
			}
			checkCase(t, c, settings, seed)
		})
	}
}

// quickSettings takes the methods in turn, and makes some plans robust.
func quickSettings(seed uint64) *v1.Settings {
	settings := &v1.Settings{Discharge: exact, Method: v1.Method(1 + seed%4)}
	if settings.GetMethod() != v1.Method_METHOD_DP {
		settings.Particles, settings.Iterations, settings.Robust = 16, 5, seed/4%3 == 1
	}
	if settings.GetRobust() && seed/12%3 == 1 {
		settings.CvarShare = 0.6
	}
	return settings
}

func addWetterScenario(c *v1.Case) {
	c.Scenarios = []*v1.Scenario{{Name: "dry"}, {Name: "wet"}}
	for _, res := range c.GetReservoirs() {
		wet := &v1.Series{}
		for i := range int(c.GetHorizon().GetPeriods()) {
			wet.Values = append(wet.Values, 1.5*valueOf(res.GetInflowM3(), "", i, 0))
		}
		res.InflowM3 = &v1.Series{ByScenario: map[string]*v1.Series{"dry": res.GetInflowM3(), "wet": wet}}
	}
}

// replanAfterFirstPeriod makes a case a re-plan, with what F3 did as its past.
func replanAfterFirstPeriod(t *testing.T, c *v1.Case) {
	run := simulate(t, c, &v1.Simulation{Scheme: f3}).GetRuns()[0]
	c.ReplanFrom = periods(run)[1].GetStart()
	for r, res := range c.GetReservoirs() {
		p := run.GetReservoirs()[r].GetPeriods()[0]
		res.Observed = &v1.Observed{SentM3: []float64{sentOn(res, p)}}
		if res.PoolLevelM == nil {
			res.Observed.Storage = volume(p.GetStorageEndM3())
		}
		if res.GetPlant() != nil {
			res.Observed.EnergyKwh = []float64{p.GetEnergyKwh()}
		}
	}
}

func checkCase(t *testing.T, c *v1.Case, settings *v1.Settings, seed uint64) {
	result, err := planning.Planner{}.Compare(t.Context(), c, settings)
	if err != nil {
		t.Fatal(err)
	}
	checkResult(t, c, result)
	for runs := range slices.Chunk(result.GetRuns(), 4) {
		checkReplay(t, c, runs[3], settings)
		if a, b := objectivesOf(c, runs[2]), objectivesOf(c, runs[3]); !settings.GetRobust() && objective.Countable.Better(a, b) {
			t.Errorf("F4 is worse than F3: %v against %v", b, a)
		}
		if settings.GetDischarge() == exact {
			checkBenefit(t, runs[2], runs[3])
		}
	}
	for _, a := range auditsOf(t, c, result) {
		if a.searched {
			checkRuleIsLeast(a)
			checkBypass(a)
			checkNoCrumbs(a)
		}
	}
	anyHow := &v1.Simulation{Schedules: []*v1.Schedule{randomSchedule(result.GetRuns()[2], seed)}, Discharge: settings.GetDischarge()}
	checkResult(t, c, simulate(t, c, anyHow))
}

// checkResult checks what holds whoever made the decisions.
func checkResult(t *testing.T, c *v1.Case, result *v1.Result) {
	t.Helper()
	if text := protojson.Format(result); unreal.MatchString(text) {
		t.Errorf("the result holds %q", unreal.FindString(text))
	}
	checkWarnings(t, c, result)
	checkReasons(t, c, result)
	for _, a := range auditsOf(t, c, result) {
		for _, run := range a.runs {
			checkRun(a, run)
		}
	}
}

// randomSchedule draws decisions of about the size of a run's flows.
func randomSchedule(run *v1.Run, seed uint64) *v1.Schedule {
	random, s := rand.New(rand.NewPCG(seed, 0)), &v1.Schedule{Rule: v1.Rule_RULE_SCHEDULED}
	about := func(size float64) float64 { return max(size, 0) * float64(random.IntN(3)) * random.Float64() }
	for _, res := range run.GetReservoirs() {
		for _, p := range res.GetPeriods() {
			if res.GetHasPlant() {
				s.TargetsKwh = append(s.TargetsKwh, about(p.GetPlanKwh()))
			}
			s.SupplyM3, s.PassM3 = append(s.SupplyM3, about(outflowOf(p))), append(s.PassM3, about(p.GetInflowM3()))
		}
	}
	return s
}

// objectivesOf lists a run's objectives in their order, with a place for each priority up to 5.
func objectivesOf(c *v1.Case, run *v1.Run) []float64 {
	objectives := []float64{run.GetOverfillM3(), run.GetReleaseCutM3(), 0, 0, 0, 0, 0, run.GetEndDeficitM3(), run.GetDeviation()}
	for _, res := range run.GetReservoirs() {
		for _, d := range res.GetDemands() {
			objectives[shortageIndex(c, d.GetPriority())] += d.GetShortageM3()
		}
	}
	return objectives
}

func shortageIndex(c *v1.Case, priority int32) int {
	if c.GetShortage() == v1.ShortageOrder_SHORTAGE_ORDER_TOTAL {
		priority = 1
	}
	return 1 + int(priority)
}

func valueOf(s *v1.Series, scenario string, period int, absent float64) float64 {
	if own, ok := s.GetByScenario()[scenario]; ok {
		s = own
	}
	if s == nil {
		return absent
	} else if s.Constant != nil {
		return s.GetConstant()
	}
	return s.GetValues()[period]
}

// sentOn is the water that a period leaves in the river.
func sentOn(res *v1.Reservoir, p *v1.Period) float64 {
	water := outflowOf(p)
	for d, demand := range res.GetDemands() {
		if !demand.GetInstream() {
			water -= p.GetSupplyM3()[d]
		}
	}
	return max(water, 0)
}

func checkRun(a *audit, run *v1.Run) {
	arriving := map[string][]float64{}
	for r, res := range a.c.GetReservoirs() {
		sent := slices.Concat(res.GetInTransitM3(), res.GetObserved().GetSentM3())[len(res.GetObserved().GetSentM3()):]
		for i, p := range run.GetReservoirs()[r].GetPeriods() {
			s := spot{a, r, i}
			if fault := cmp.Or(checkPeriod(s, run), checkAllocation(s, run)); fault != "" {
				a.t.Fatalf("%v: %s\n%v", s, fault, p)
			}
			sent = append(sent, sentOn(res, p))
			arriving[res.GetDownstream()] = append(arriving[res.GetDownstream()], 0)
			arriving[res.GetDownstream()][i] += sent[i]
		}
	}
	for s := range a.spots {
		want := s.value(run, s.given().GetInflowM3())
		if upstream := arriving[s.given().GetName()]; upstream != nil {
			want += upstream[s.i]
		}
		within(a.t, s.given().GetName()+"'s inflow", s.in(run).GetInflowM3(), want, 1e-9*math.Abs(want)+1e-6)
	}
}

func checkPeriod(s spot, run *v1.Run) string {
	res, out, p, i, seconds := s.given(), s.out(run), s.in(run), s.i, s.seconds()
	outflow, available := outflowOf(p), p.GetStorageStartM3()+p.GetInflowM3()-p.GetLossM3()
	const slack = 1 + 1e-9
	switch plant := res.GetPlant(); {
	case !(math.Abs(available-outflow-p.GetStorageEndM3()) <= 1e-9*available):
		return "the water does not balance"
	case i > 0 && p.GetStorageStartM3() != out.GetPeriods()[i-1].GetStorageEndM3():
		return "the storage jumps"
	case min(p.GetTurbineM3(), p.GetBypassM3(), p.GetSpillM3(), p.GetHeadM(), p.GetEnergyKwh()) < 0:
		return "an amount is negative"
	case p.GetStorageEndM3() < res.GetDeadStorage().GetVolumeM3() && outflow > 0:
		return "water was released from below dead storage"
	case p.GetStorageEndM3() > p.GetMaxStorageM3() && res.SpillCapacityM3S == nil && res.GetSpillCapacityCurve() == nil:
		return "the storage is over its maximum"
	case p.GetSpillM3() > 1e-6 && p.GetStorageEndM3() < p.GetMaxStorageM3()/slack:
		return "water was spilled with room to spare"
	case res.SpillCapacityM3S != nil && p.GetSpillM3() > res.GetSpillCapacityM3S()*seconds*slack:
		return "the spillway passed too much"
	case p.GetTurbineM3() > max(available-plant.GetMinStorage().GetVolumeM3(), 0)*slack+1e-6:
		return "the turbines drew below their intake"
	case plant.GetMaxFlowM3S() != nil && p.GetTurbineM3() > s.value(run, plant.GetMaxFlowM3S())*seconds*slack:
		return "the turbines passed too much"
	case p.GetEnergyKwh() > s.value(run, plant.GetCapacityKw())*seconds/3600*slack:
		return "the plant gave more than its capacity"
	}
	return ""
}

// checkAllocation checks who got the outflow. Water that is passed on may leave local users
// short, but not those who leave it in the river.
func checkAllocation(s spot, run *v1.Run) string {
	p, users := s.in(run), s.given().GetDemands()
	outflow, supplied, passed := outflowOf(p), s.flowFor(p.GetSupplyM3()), s.reserved(run)
	slack := 1e-9*(outflow+s.flowFor(s.demands(run))) + 1e-6
	if supplied > outflow+slack || sentOn(s.given(), p) < passed-slack {
		return "users took more than the outflow had for them"
	}
	for d, user := range users {
		if p.GetShortageM3()[d] == 0 {
			continue
		}
		if unused := outflow - slack - supplied; unused > passed || unused > 0 && user.GetInstream() {
			return user.GetName() + " is short beside water that it could have had"
		}
		for e, other := range users {
			servedInPassing := other.GetSameWater() || other.GetInstream() && !user.GetInstream() && passed > 0
			if s.priority(d) < s.priority(e) && p.GetSupplyM3()[e] > 0 && !servedInPassing {
				return other.GetName() + " was served before " + user.GetName()
			}
		}
	}
	return ""
}

// checkReplay runs a run's schedule again: as it is, for the same bits, and with its
// targets rounded to 0.01 kWh, for the same plan.
func checkReplay(t *testing.T, c *v1.Case, run *v1.Run, settings *v1.Settings) {
	t.Helper()
	schedule := scheduleOf(run)
	again := &v1.Simulation{Schedules: []*v1.Schedule{schedule}, Scenario: run.GetScenario(), Discharge: settings.GetDischarge()}
	for r, res := range simulate(t, c, again).GetRuns()[0].GetReservoirs() {
		for i, p := range res.GetPeriods() {
			if want := run.GetReservoirs()[r].GetPeriods()[i]; !proto.Equal(p, want) {
				t.Fatalf("replayed to\n%v, want\n%v", p, want)
			}
		}
	}
	for i, target := range schedule.GetTargetsKwh() {
		schedule.TargetsKwh[i] = math.Round(target*100) / 100
	}
	rounded := simulate(t, c, again).GetRuns()[0]
	within(t, "the rounded plan's deviation", rounded.GetDeviation(), run.GetDeviation(), 1e-5*(1+run.GetDeviation()))
	within(t, "the rounded plan's shortage", rounded.GetShortageM3(), run.GetShortageM3(), min(0.5+run.GetShortageM3(), 20))
}

// checkRuleIsLeast checks that a schedule has water decisions exactly if its targets alone
// do not replay it.
func checkRuleIsLeast(a *audit) {
	alone := &v1.Simulation{Scheme: f3, TargetsKwh: scheduleOf(a.runs[0]).GetTargetsKwh(), Discharge: a.settings.GetDischarge()}
	if !a.robust {
		alone.Scheme, alone.Scenario = f4, a.runs[0].GetScenario()
	}
	same := true
	for n, run := range simulate(a.t, a.c, alone).GetRuns() {
		for s := range a.spots {
			got, want := s.in(run), s.in(a.runs[n])
			same = same && got.GetEnergyKwh() == want.GetEnergyKwh() && got.GetStorageEndM3() == want.GetStorageEndM3() &&
				slices.Equal(got.GetSupplyM3(), want.GetSupplyM3())
		}
	}
	if rule := a.runs[0].GetRule(); same == (rule == v1.Rule_RULE_SCHEDULED) {
		a.t.Errorf("the rule is %v, and whether the targets alone replay it is %v", rule, same)
	}
}

// checkBypass checks that a searched schedule lets water past the turbines only when they can
// take no more, and passes on no more than is needed. Spill that is booked as bypass is exempt.
func checkBypass(a *audit) {
	for s := range a.spots {
		hasPlant := s.given().GetPlant() != nil
		var flatOut []*v1.Run
		var passed float64
		for n, run := range a.runs {
			p := s.in(run)
			if s.isFull(run) {
				continue
			}
			if passed += a.weight(run) * s.passedOn(run); !hasPlant || p.GetBypassM3() < s.released(run)+leastVolume {
				continue
			}
			if flatOut == nil {
				flatOut = a.replay(s.changed(scheduleOf(run), 1e12, nil))
			}
			if s.in(flatOut[n]).GetTurbineM3() > p.GetTurbineM3()+leastVolume {
				a.t.Errorf("%v: the bypass is open under the turbine limit\n%v", s, p)
			}
		}
		if passed < leastVolume {
			continue
		}
		needed := false
		for runs := range s.passingLess(0.01) {
			volumeIsWorse, gain := a.compare(runs)
			needed = needed || volumeIsWorse || !hasPlant && gain < 0 // which may release for the plants below
		}
		if !needed {
			a.t.Errorf("%v: nothing needs all of the %g m³ passed on", s, passed)
		}
	}
}

// checkNoCrumbs checks that no user fails a period by a rounding remainder, unless that is all
// that its priority lacks.
func checkNoCrumbs(a *audit) {
	for _, run := range a.runs {
		totals := objectivesOf(a.c, run)
		for s := range a.spots {
			for d, lack := range s.in(run).GetShortageM3() {
				most := 1e-6 * s.demands(run)[d]
				if lack >= leastVolume && lack <= most && totals[shortageIndex(a.c, s.priority(d))] > most {
					a.t.Errorf("%v: %s is short by a crumb of %g m³ in %s", s, s.given().GetDemands()[d].GetName(), lack, run.GetScenario())
				}
			}
		}
	}
}

func checkBenefit(t *testing.T, combined, optimized *v1.Run) {
	t.Helper()
	for r, res := range optimized.GetReservoirs() {
		for i, p := range res.GetPeriods() {
			before := combined.GetReservoirs()[r].GetPeriods()[i].GetEnergyKwh()
			benefit := p.GetHeadBenefitKwh() + p.GetVolumeBenefitKwh()
			within(t, "head and volume benefit", benefit, p.GetEnergyKwh()-before, 1e-8*(before+p.GetEnergyKwh()))
		}
	}
}
