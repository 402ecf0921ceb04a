package planning_test

import (
	"math"
	"testing"
	"time"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

const proved = v1.SupplyProof_SUPPLY_PROOF_PROVED

var everyMethod = []v1.Method{v1.Method_METHOD_AUTO, v1.Method_METHOD_PSO, v1.Method_METHOD_PAPER, v1.Method_METHOD_DP}

func summaryOf(t *testing.T, run *v1.Run, user string) *v1.DemandSummary {
	t.Helper()
	for _, res := range run.GetReservoirs() {
		for _, d := range res.GetDemands() {
			if d.GetName() == user {
				return d
			}
		}
	}
	t.Fatalf("there is no %s", user)
	return nil
}

// In each of these cases there is just the water for the town, which ranks first.
func TestTheTownIsServedFirst(t *testing.T) {
	for name, want := range map[string]struct {
		farmLacks    float64 // hm³
		targetsAlone bool
	}{
		"priority-lost-no-rationing/case":         {farmLacks: 30},
		"priority-lost-no-rationing/smallturbine": {farmLacks: 30},
		"priority-lost-no-rationing/belowintake":  {farmLacks: 30},
		"priority-lost-no-rationing/control":      {farmLacks: 30, targetsAlone: true},
		"priority-lost-in-cascade/case":           {farmLacks: 40},
		"priority-lost-in-cascade/runofriver":     {farmLacks: 40},
		"upstream-water-withheld/case":            {},
		"upstream-water-withheld/outage":          {},
	} {
		for _, method := range everyMethod {
			t.Run(name+"/"+method.String(), func(t *testing.T) {
				t.Parallel()
				c := ordinaryCase(t, name)
				result := optimize(t, c, &v1.Settings{Method: method})
				run := result.GetRuns()[0]
				within(t, "the town's reliability", summaryOf(t, run, "town").GetReliability(), 1, 0)
				within(t, "the shortage", run.GetShortageM3(), want.farmLacks*1e6, 1)
				if run.GetSupplyProof() != proved || (run.GetRule() != v1.Rule_RULE_SCHEDULED) != want.targetsAlone {
					t.Errorf("got %v under %v", run.GetSupplyProof(), run.GetRule())
				}
				checkReasons(t, c, result)
			})
		}
	}
}

func TestOnlyWhatTheTownNeedsIsBypassedInAnOutage(t *testing.T) {
	upper := periods(optimize(t, ordinaryCase(t, "upstream-water-withheld/outage"), nil).GetRuns()[0])
	wantMillions(t, "the bypass", upper, (*v1.Period).GetBypassM3, 1e-6, 0, 10, 0, 0)
}

func TestARobustPlanRations(t *testing.T) {
	for _, share := range []float64{0, 0.5} {
		result := optimize(t, ordinaryCase(t, "priority-lost-no-rationing/robust"), &v1.Settings{Robust: true, CvarShare: share})
		for _, run := range result.GetRuns() {
			within(t, "the town's reliability", summaryOf(t, run, "town").GetReliability(), 1, 0)
		}
		within(t, "the farm's mean shortage", result.GetRobust().GetShortageM3(), 30e6, 0.2e6)
		if proof := result.GetRobust().GetSupplyProof(); proof != v1.SupplyProof_SUPPLY_PROOF_OPEN_ROBUST {
			t.Errorf("got %v", proof)
		}
	}
}

func TestWaterIsSavedForAFixedRelease(t *testing.T) {
	run := optimizedWith(t, ordinaryCase(t, "fixed-release-drained/case")).GetRuns()[0]
	wantMillions(t, "the bypass", periods(run), (*v1.Period).GetBypassM3, 1e-6, 0, 0, 0, 30)
	within(t, "the release that is cut", run.GetReleaseCutM3(), 0, leastVolume)
	within(t, "the water left", periods(run)[3].GetStorageEndM3(), 10e6, 1) // the other 20 hm³ went through the turbines
}

// The farm lacks 26 hm³ whatever is done. Which months bear that is for the deviation to decide.
func TestNoMonthFailsForACrumb(t *testing.T) {
	run := optimize(t, ordinaryCase(t, "phantom-shortage/case"), nil).GetRuns()[0]
	farm := summaryOf(t, run, "farm")
	within(t, "the farm's shortage", farm.GetShortageM3(), 26e6, 2)
	within(t, "its reliability", farm.GetReliability(), 0.5, 1e-9)
	within(t, "its resilience", farm.GetResilience(), 1.0/3, 1e-9)
	within(t, "its vulnerability", farm.GetVulnerability(), 0.444, 0.001)
}

// A loss of 1 hm³ a day draws the pool under dead storage, and nothing is released from there. So the
// 3 hm³ above it leave 1 hm³ for the town on the second day, and none on the third. A linear
// programme that kept the pool above dead storage would find nothing for it, and one that did not 3 hm³.
func TestTheProofKnowsThatLossesGoBelowDeadStorage(t *testing.T) {
	c, r := tank()
	r.InitialStorage, r.InflowM3, r.Loss = volume(13e6), always(0), &v1.Loss{VolumeM3: always(1e6)}
	r.Demands = []*v1.Demand{{Name: "town", AmountM3: each(0, 5e6, 5e6)}, {Name: "farm", AmountM3: each(5e6, 0, 0)}}
	run := optimize(t, c, nil).GetRuns()[0]
	within(t, "the town's shortage", summaryOf(t, run, "town").GetShortageM3(), 9e6, 1)
	within(t, "the farm's shortage", summaryOf(t, run, "farm").GetShortageM3(), 5e6, 1)
	if run.GetSupplyProof() != proved {
		t.Errorf("got %v", run.GetSupplyProof())
	}
}

func TestTheResultSaysWhereNothingIsProved(t *testing.T) {
	for want, change := range map[v1.SupplyProof]func(*v1.Reservoir, *v1.Settings){
		proved: func(*v1.Reservoir, *v1.Settings) {},
		v1.SupplyProof_SUPPLY_PROOF_OPEN_EVAPORATION: func(r *v1.Reservoir, _ *v1.Settings) {
			r.Loss = &v1.Loss{EvaporationM: always(0.005)}
		},
		v1.SupplyProof_SUPPLY_PROOF_OPEN_SPILL_CAPACITY: func(r *v1.Reservoir, _ *v1.Settings) {
			r.InflowM3, r.SpillCapacityM3S = each(60e6, 0, 0), proto.Float64(1)
		},
		v1.SupplyProof_SUPPLY_PROOF_OPEN_INCOMPLETE: func(_ *v1.Reservoir, s *v1.Settings) {
			s.TimeLimit = durationpb.New(time.Nanosecond)
		},
	} {
		c, r := tank()
		r.Demands = []*v1.Demand{{Name: "town", AmountM3: each(0, 0, 200e6)}}
		settings := new(v1.Settings)
		change(r, settings)
		if got := optimize(t, c, settings).GetRuns()[0].GetSupplyProof(); got != want {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

// The flood of the last day leaves 3 hm³ too many, and the spillway passes 0.864 hm³ a day. With no
// plant, only opening it on the days before keeps the pool from overfilling by more than 0.408 hm³.
func TestTheSpillwayOpensAheadOfAFlood(t *testing.T) {
	c, r := tank()
	r.Plant, r.PlanKwh, r.InflowM3, r.SpillCapacityM3S = nil, nil, each(0, 0, 43e6), proto.Float64(10)
	run := optimize(t, c, nil).GetRuns()[0]
	within(t, "the overfill", run.GetOverfillM3(), 408_000, 1)
	for _, p := range periods(run) {
		if outflow := outflowOf(p); math.Abs(outflow-864_000) > 1 {
			t.Errorf("%s lets out %v", p.GetStart(), outflow)
		}
	}
}

// The spillway's crest is far above the pool, but the bypass can pass what the town below needs.
func TestADrySpillwayDoesNotWithholdWaterFromATown(t *testing.T) {
	c := ordinaryCase(t, "upstream-water-withheld/case")
	c.Reservoirs[0].SpillCapacityCurve = &v1.Curve{X: []float64{0, 190e6, 200e6}, Y: []float64{0, 0, 1000}}
	within(t, "the shortage", optimize(t, c, nil).GetRuns()[0].GetShortageM3(), 0, leastVolume)
}

// The plan's water already covers the town, so what is generated beyond it is for the farm.
func TestARaiseIsForTheUserWhoWouldLoseItFirst(t *testing.T) {
	c := ordinaryCase(t, "priority-lost-in-cascade/case")
	c.Reservoirs[0].PlanKwh, c.Reservoirs[1].Demands[0].AmountM3 = always(1.2e6), always(5e6)
	first := optimize(t, c, nil).GetRuns()[0].GetReservoirs()[0].GetExplanations()[0]
	if first.GetReason() != v1.Reason_REASON_RAISED_FOR_DEMAND || first.GetDemand() != "farm" {
		t.Errorf("got %v", first)
	}
}

// Two users rank alike, so a few m³ can move between them at next to no cost in any objective.
func TestNoCrumbMovesBetweenUsersWhoRankAlike(t *testing.T) {
	c := ordinaryCase(t, "priority-lost-in-cascade/case")
	c.Reservoirs[0].PlanKwh, c.Reservoirs[0].Demands[0].Priority = always(3e6), 1
	for _, a := range auditsOf(t, c, optimize(t, c, nil)) {
		for s := range a.spots {
			if lack := s.in(a.runs[0]).GetShortageM3()[0]; lack >= leastVolume && lack < 1000 {
				t.Errorf("%v: short by %v m³", s, lack)
			}
		}
	}
}

// The limit on the fall can cut the first day's release, which saves water for the town. A programme
// without that limit would find 110 hm³ to be the least shortage, though 70 is possible.
func TestACurvedLimitThatCutsAReleaseLeavesNoProof(t *testing.T) {
	run := optimize(t, ordinaryCase(t, "false-proof/case"), nil).GetRuns()[0]
	if proof := run.GetSupplyProof(); proof != v1.SupplyProof_SUPPLY_PROOF_OPEN_LEVEL_CHANGE {
		t.Errorf("a shortage of %v m³ is %v", run.GetShortageM3(), proof)
	}
}
