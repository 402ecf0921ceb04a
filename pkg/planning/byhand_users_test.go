package planning_test

import (
	"testing"

	"google.golang.org/protobuf/proto"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

func poolUser(name string, m3 float64, intake *v1.Storage) *v1.Demand {
	return &v1.Demand{Name: name, AmountM3: always(m3), Source: v1.Source_SOURCE_POOL, Intake: intake}
}

// Below the dam the town's 0.2 are part of the plan's 0.8. From the pool they come on top, and generate nothing.
func TestAUserOnThePoolByHand(t *testing.T) {
	c, r := steadyTank()
	r.Demands = []*v1.Demand{{Name: "town", AmountM3: always(0.2e6), Source: v1.Source_SOURCE_RIVER}}
	wantTurbines(t, runOf(t, c, f1), 0.2, 0.2, 0.2)
	wantMillions(t, "the storage", periods(runOf(t, c, f3)), (*v1.Period).GetStorageEndM3, 1e-9, 50, 50, 50)

	r.Demands[0].Source = v1.Source_SOURCE_POOL
	wantTurbines(t, runOf(t, c, f1), 0, 0, 0)
	for _, scheme := range []v1.Scheme{f2, f3, f4} {
		run := runOf(t, c, scheme)
		wantTurbines(t, run, 0.8, 0.8, 0.8)
		wantSupply(t, run, 0, 0.2, 0.2, 0.2)
		wantMillions(t, "the withdrawal", periods(run), (*v1.Period).GetWithdrawalM3, 1e-9, 0.2, 0.2, 0.2)
		wantMillions(t, "the storage", periods(run), (*v1.Period).GetStorageEndM3, 1e-6, 49.8, 49.6, 49.4)
	}
}

// Day 1 has 50.8. The town takes 0.2, and the turbines the 0.1 that is left above its intake.
// Later days start at the intake, and have 0.8 − 0.2 for them.
func TestGenerationKeepsThePoolAtAnIntake(t *testing.T) {
	for _, intake := range []*v1.Storage{volume(50.5e6), level(150.5)} {
		c, r := steadyTank()
		r.Demands = []*v1.Demand{poolUser("town", 0.2e6, intake)}
		run := runOf(t, c, f3)
		wantSupply(t, run, 0, 0.2, 0.2, 0.2)
		wantTurbines(t, run, 0.1, 0.6, 0.6)
	}
}

// F3 never has more than 50.8, so an intake at 51 stays dry. F4 has 51.6 − 0.2 by day 2, and
// lets out the 0.4 above the intake over two days.
func TestAScheduleFillsThePoolToAnIntake(t *testing.T) {
	c, r := steadyTank()
	r.Demands = []*v1.Demand{poolUser("town", 0.2e6, volume(51e6))}
	wantSupply(t, runOf(t, c, f3), 0, 0, 0, 0)
	run := runOf(t, c, f4)
	wantSupply(t, run, 0, 0, 0.2, 0.2)
	wantTurbines(t, run, 0.2, 0.2, 0.6)
	if run.GetSupplyProof() != proved {
		t.Errorf("the proof is %v", run.GetSupplyProof())
	}
}

// Day 1 has 50.8 for a town and a farm that want 0.5 each.
func TestThePoolIsSharedOutByHand(t *testing.T) {
	for name, want := range map[string]struct {
		townIntake, farmIntake float64 // 0 for a user below the dam
		farmPriority           int32
		town, farm             float64
	}{
		"equals at one intake share 0.6":                    {50.2, 50.2, 1, 0.3, 0.3},
		"of equals the deeper is first: 50.3 − 50.1 remain": {50.1, 50, 1, 0.2, 0.5},
		"the town's intake holds for the farm: 50.3 − 50.2": {50.2, 20, 2, 0.5, 0.1},
		"and for a farm below the dam":                      {50.2, 0, 2, 0.5, 0.1},
		"but not if it is dry":                              {51, 20, 2, 0, 0.5},
		"a town below the dam sets 0.5 aside: 50.3 − 50.1":  {0, 50.1, 2, 0.5, 0.2},
	} {
		t.Run(name, func(t *testing.T) {
			c, r := steadyTank()
			town, farm := poolUser("town", 0.5e6, volume(want.townIntake*1e6)), poolUser("farm", 0.5e6, volume(want.farmIntake*1e6))
			town.Priority, farm.Priority, r.Demands = 1, want.farmPriority, []*v1.Demand{town, farm}
			for _, user := range r.GetDemands() {
				if user.GetIntake().GetVolumeM3() == 0 {
					user.Source, user.Intake = v1.Source_SOURCE_RIVER, nil
				}
			}
			run := runOf(t, c, f3)
			wantSupply(t, run, 0, want.town)
			wantSupply(t, run, 1, want.farm)
		})
	}
}

func TestAScheduleCapsAWithdrawal(t *testing.T) {
	c, r := steadyTank()
	r.Demands = []*v1.Demand{poolUser("town", 0.2e6, nil), poolUser("farm", 0.3e6, nil)}
	none := make([]float64, 3)
	run := simulate(t, c, &v1.Simulation{Schedules: []*v1.Schedule{{
		Rule: v1.Rule_RULE_SCHEDULED, TargetsKwh: none, SupplyM3: none, PassM3: none,
		WithdrawalM3: []float64{0, 0.1e6, 9e6, 0.3e6, 0.2e6, 0.1e6},
	}}}).GetRuns()[0]
	wantSupply(t, run, 0, 0, 0.1, 0.2)
	wantSupply(t, run, 1, 0.3, 0.2, 0.1)
}

// Of 1 hm³, a farm on the pool would take all on day 1. The town ranks first, and needs 0.7 on day 3.
func TestAScheduleRationsAUserOnThePool(t *testing.T) {
	c, r := steadyTank()
	holdOnly(r, 1e6)
	r.Demands = []*v1.Demand{{Name: "town", AmountM3: each(0, 0, 0.7e6)}, poolUser("farm", 0, nil)}
	r.Demands[1].AmountM3 = each(1e6, 0, 0)
	run := runOf(t, c, f4)
	wantSupply(t, run, 0, 0, 0, 0.7)
	wantSupply(t, run, 1, 0.3, 0, 0)
}

// Two equals want 1 each, and there is 1.4. The town's protected 0.8 come first. The other 0.6 are
// half of what is still wanted, 0.2 + 1.
func TestMaxCutComesFirstWithinAPriority(t *testing.T) {
	c, r := steadyTank()
	holdOnly(r, 1.4e6)
	r.Demands = []*v1.Demand{
		{Name: "farm", AmountM3: always(1e6), Priority: 1},
		{Name: "town", AmountM3: always(1e6), Priority: 1, MaxCut: proto.Float64(0.2)},
	}
	run := runOf(t, c, f3)
	wantSupply(t, run, 0, 0.5)
	wantSupply(t, run, 1, 0.9)
}

// There is 1.8 for three days of 1. F3 gives 1, 0.8 and nothing; F4 gives at least 0.6 each day, which takes all.
func TestMaxCutSpreadsAShortage(t *testing.T) {
	c, r := steadyTank()
	holdOnly(r, 1.8e6)
	r.Demands = []*v1.Demand{{Name: "town", AmountM3: always(1e6), MaxCut: proto.Float64(0.4)}}
	combined, optimized := runOf(t, c, f3), runOf(t, c, f4)
	wantBreach(t, periods(combined)[2],
		&v1.Breach{Limit: v1.OperatingLimit_OPERATING_LIMIT_MAX_CUT, Demand: "town", Allowed: 0.4, Actual: 1, Amount: 0.6e6})
	wantBreaches(t, combined, &v1.BreachTotals{MaxCutM3: 0.6e6})
	wantSupply(t, optimized, 0, 0.6, 0.6, 0.6)
	wantBreaches(t, optimized, nil)
	within(t, "the deepest cut", summaryOf(t, optimized, "town").GetDeepestCut(), 0.4, 1e-6)
}

// A farm gives back 0.2 of its 0.5. Below the dam it takes them out of the plan's 0.8; on the pool it does not.
func TestReturnShareByHand(t *testing.T) {
	c, r := steadyTank()
	addPond(c, r)
	r.Demands = []*v1.Demand{{Name: "farm", AmountM3: always(0.5e6), ReturnShare: 0.4}}
	wantArrivals(t, runOf(t, c, f3), 0.5, 0.5, 0.5)
	r.Demands[0].Source = v1.Source_SOURCE_POOL
	wantArrivals(t, runOf(t, c, f3), 1, 1, 1)
}

// A town downstream needs 0.6 of 1 hm³. The farm may take x, with 1 − x + x / 2 = 0.6.
func TestAScheduleCountsOnReturnFlow(t *testing.T) {
	for _, source := range []v1.Source{v1.Source_SOURCE_RIVER, v1.Source_SOURCE_POOL} {
		c, r := steadyTank()
		holdOnly(r, 1e6)
		r.Demands = []*v1.Demand{{Name: "farm", AmountM3: each(1e6, 0, 0), Priority: 2, ReturnShare: 0.5, Source: source}}
		addPond(c, r).Demands = []*v1.Demand{{Name: "town", AmountM3: each(0.6e6, 0, 0), Priority: 1}}
		run := runOf(t, c, f4)
		wantSupply(t, run, 0, 0.8)
		within(t, "the town's shortage", summaryOf(t, run, "town").GetShortageM3(), 0, 0.5)
	}
}
