package planning_test

import (
	"flag"
	"fmt"
	"math"
	"regexp"
	"slices"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/tailrace-hydro/tailrace/internal/testutil/synthetic"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/planning"
	"github.com/tailrace-hydro/tailrace/pkg/swarm"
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
			c := synthetic.Any(seed)
			settings := &v1.Settings{Discharge: exact, Method: v1.Method(1 + seed%4), Robust: seed%8 == 1}
			if seed%5 == 4 {
				settings.Discharge = twoPass
			}
			if settings.GetMethod() != v1.Method_METHOD_DP {
				settings.Particles, settings.Iterations = 16, 5
			}
			result, err := planning.Planner{}.Compare(t.Context(), c, settings)
			if err != nil {
				t.Fatal(err)
			}
			if text := protojson.Format(result); unreal.MatchString(text) {
				t.Errorf("the result holds %q", unreal.FindString(text))
			}
			checkWarnings(t, c, result)
			for runs := range slices.Chunk(result.GetRuns(), 4) {
				for _, run := range runs {
					checkRun(t, c, run)
				}
				checkReplay(t, c, runs[3], settings)
				if a, b := objectivesOf(c, runs[2]), objectivesOf(c, runs[3]); !settings.GetRobust() && swarm.Less(a, b) {
					t.Errorf("F4 is worse than F3: %v against %v", b, a)
				}
				if settings.GetDischarge() == exact {
					checkBenefit(t, runs[2], runs[3])
				}
			}
		})
	}
}

func objectivesOf(c *v1.Case, run *v1.Run) []float64 {
	objectives := make([]float64, 7)
	for _, res := range run.GetReservoirs() {
		for _, d := range res.GetDemands() {
			if c.GetShortage() == v1.ShortageOrder_SHORTAGE_ORDER_TOTAL {
				objectives[1] += d.GetShortageM3()
			} else {
				objectives[d.GetPriority()] += d.GetShortageM3()
			}
		}
	}
	objectives[0], objectives[6] = run.GetReleaseCutM3(), run.GetEndDeficitM3()
	return slices.Concat([]float64{run.GetOverfillM3()}, objectives, []float64{run.GetDeviation()})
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

func checkRun(t *testing.T, c *v1.Case, run *v1.Run) {
	t.Helper()
	arriving := map[string][]float64{}
	for r, res := range c.GetReservoirs() {
		sent := slices.Clone(res.GetInTransitM3())
		for i, p := range run.GetReservoirs()[r].GetPeriods() {
			if fault := checkPeriod(res, run, r, i); fault != "" {
				t.Fatalf("%v, %s, period %d: %s\n%v", run.GetScheme(), res.GetName(), i, fault, p)
			}
			water := p.GetTurbineM3() + p.GetBypassM3() + p.GetSpillM3()
			for d, demand := range res.GetDemands() {
				if !demand.GetInstream() {
					water -= p.GetSupplyM3()[d]
				}
			}
			sent = append(sent, water)
			arriving[res.GetDownstream()] = append(arriving[res.GetDownstream()], 0)
			arriving[res.GetDownstream()][i] += sent[i]
		}
	}
	for r, res := range c.GetReservoirs() {
		for i, p := range run.GetReservoirs()[r].GetPeriods() {
			want := valueOf(res.GetInflowM3(), run.GetScenario(), i, 0)
			if upstream := arriving[res.GetName()]; upstream != nil {
				want += upstream[i]
			}
			within(t, res.GetName()+"'s inflow", p.GetInflowM3(), want, 1e-9*math.Abs(want)+1e-6)
		}
	}
}

func checkPeriod(res *v1.Reservoir, run *v1.Run, r, i int) string {
	out := run.GetReservoirs()[r]
	p, seconds := out.GetPeriods()[i], float64(out.GetPeriods()[i].GetDays())*86400
	outflow, available := p.GetTurbineM3()+p.GetBypassM3()+p.GetSpillM3(), p.GetStorageStartM3()+p.GetInflowM3()-p.GetLossM3()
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
	case p.GetTurbineM3() > valueOf(plant.GetMaxFlowM3S(), "", i, math.Inf(1))*seconds*slack:
		return "the turbines passed too much"
	case p.GetEnergyKwh() > valueOf(plant.GetCapacityKw(), "", i, 0)*seconds/3600*slack:
		return "the plant gave more than its capacity"
	}
	var supplied, shared, lacking float64 // users of the same water take only as much as the one who gets most
	for d, demand := range out.GetDemands() {
		if lacking += p.GetShortageM3()[d]; res.GetDemands()[d].GetSameWater() {
			shared = max(shared, p.GetSupplyM3()[d])
		} else {
			supplied += p.GetSupplyM3()[d]
		}
		for e, other := range out.GetDemands() {
			served := p.GetSupplyM3()[e] > 0 && !res.GetDemands()[e].GetSameWater()
			if demand.GetPriority() < other.GetPriority() && p.GetShortageM3()[d] > 0 && served {
				return other.GetName() + " was served before " + demand.GetName()
			}
		}
	}
	if supplied += shared; supplied > outflow*slack || lacking > 0 && supplied < outflow/slack {
		return "the supply is not the outflow that users wanted"
	}
	explained := slices.ContainsFunc(out.GetExplanations(), func(e *v1.Explanation) bool {
		return e.GetStart() == p.GetStart() && e.GetText() != ""
	})
	departs := lacking > 1.5 || p.GetPlanKwh() > 0 && math.Abs(p.GetEnergyKwh()/p.GetPlanKwh()-1) > 0.001
	if robust := run.GetScheme() == f4 && run.GetRule() == v1.Rule_RULE_COVER_DEMAND; departs && !explained && !robust {
		return "there is no reason for the departure or shortage"
	}
	return ""
}

// checkReplay runs a run's targets again: as they are, for the same bits, and
// rounded to 0.01 kWh, for the same plan.
func checkReplay(t *testing.T, c *v1.Case, run *v1.Run, settings *v1.Settings) {
	t.Helper()
	again := &v1.Simulation{Scheme: f4, Scenario: run.GetScenario(), Discharge: settings.GetDischarge()}
	if settings.GetRobust() {
		again.Scheme = f3
	}
	for _, res := range run.GetReservoirs() {
		for _, p := range res.GetPeriods() {
			if res.GetHasPlant() {
				again.TargetsKwh = append(again.TargetsKwh, p.GetTargetKwh())
			}
		}
	}
	for r, res := range simulate(t, c, again).GetRuns()[0].GetReservoirs() {
		for i, p := range res.GetPeriods() {
			want := run.GetReservoirs()[r].GetPeriods()[i]
			if p.HeadBenefitKwh, p.VolumeBenefitKwh = want.GetHeadBenefitKwh(), want.GetVolumeBenefitKwh(); !proto.Equal(p, want) {
				t.Fatalf("replayed to\n%v, want\n%v", p, want)
			}
		}
	}
	for i, target := range again.GetTargetsKwh() {
		again.TargetsKwh[i] = math.Round(target*100) / 100
	}
	rounded := simulate(t, c, again).GetRuns()[0]
	within(t, "the rounded plan's deviation", rounded.GetDeviation(), run.GetDeviation(), 1e-5*(1+run.GetDeviation()))
	within(t, "the rounded plan's shortage", rounded.GetShortageM3(), run.GetShortageM3(), min(0.5+run.GetShortageM3(), 20))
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
