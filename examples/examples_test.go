package examples

import (
	"math"
	"testing"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/casefile"
	"github.com/tailrace-hydro/tailrace/pkg/planning"
)

// optimize runs an example with a small swarm, and returns its runs beside F3's.
func optimize(t *testing.T, name string, robust bool) (optimized, combined []*v1.Run) {
	t.Helper()
	c, err := casefile.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	best, err := planning.Planner{}.Optimize(t.Context(), c, &v1.Settings{Robust: robust, Particles: 16, Iterations: 5})
	if err != nil {
		t.Fatal(err)
	}
	f3, err := planning.Simulate(t.Context(), c, &v1.Simulation{Scheme: v1.Scheme_SCHEME_F3_COMBINED})
	if err != nil {
		t.Fatal(err)
	}
	return best.GetRuns(), f3.GetRuns()
}

func TestCascade(t *testing.T) {
	runs, f3 := optimize(t, "cascade.yaml", false)
	run := runs[0]
	if len(run.GetReservoirs()) != 3 || run.GetShortageM3() != 0 || run.GetDeviation() >= f3[0].GetDeviation() {
		t.Errorf("shortage %g, deviation %g against F3's %g", run.GetShortageM3(), run.GetDeviation(), f3[0].GetDeviation())
	}
	// In the first ten days: what was in transit, and the instream demands of both dams above.
	const day, least = 86_400, 3*10 + 14*2.5 + 6*7.5 + 1*10
	if got := run.GetReservoirs()[2].GetPeriods()[0].GetInflowM3(); got < least*day {
		t.Errorf("the weir first gets %g m³, which lacks water from upstream", got)
	}
}

func TestRobust(t *testing.T) {
	runs, f3 := optimize(t, "robust.yaml", true)
	if len(runs) != 30 {
		t.Fatalf("%d runs, want one for each of 30 years", len(runs))
	}
	target := func(r *v1.Run) float64 { return r.GetReservoirs()[0].GetPeriods()[3].GetTargetKwh() }
	var shortage, f3Shortage float64
	for i, run := range runs {
		if target(run) != target(runs[0]) {
			t.Errorf("%s has targets of its own", run.GetScenario())
		}
		for _, p := range run.GetReservoirs()[0].GetPeriods() {
			if p.GetSpillM3() > 1 && p.GetEnergyKwh() < p.GetPlanKwh() {
				t.Errorf("%s spills from %s, and yet is below plan", run.GetScenario(), p.GetStart())
			}
		}
		shortage, f3Shortage = shortage+run.GetShortageM3(), f3Shortage+f3[i].GetShortageM3()
	}
	if shortage >= f3Shortage {
		t.Errorf("shortage %g m³, against F3's %g", shortage, f3Shortage)
	}
}

func TestReplan(t *testing.T) {
	runs, _ := optimize(t, "replan.yaml", false)
	periods := runs[0].GetReservoirs()[0].GetPeriods()
	first, last := periods[0], periods[len(periods)-1]
	const at126m5, at135m = 10770e4, 16900e4
	if first.GetStart() != "2027-07-01" || first.GetStorageStartM3() != at126m5 || last.GetStorageEndM3() < at135m-1 {
		t.Errorf("from %g m³ on %s to %g m³", first.GetStorageStartM3(), first.GetStart(), last.GetStorageEndM3())
	}
}

func TestFourReservoirsReachTheKnownOptimum(t *testing.T) {
	c, err := casefile.Load("four-reservoir.yaml")
	if err != nil {
		t.Fatal(err)
	}
	result, err := planning.Planner{}.Optimize(t.Context(), c, nil)
	if err != nil {
		t.Fatal(err)
	}
	run := result.GetRuns()[0]
	if worth := run.GetWorth() / 1e6; !(math.Abs(worth/401.3-1) <= 1e-4) || run.GetSpillM3() > 1 {
		t.Errorf("the worth is %.4f with %g m³ of spill, want 401.3 with none", worth, run.GetSpillM3())
	}
	for r, want := range []float64{5e6, 5e6, 5e6, 7e6} {
		if end := run.GetReservoirs()[r].GetPeriods()[11].GetStorageEndM3(); !(math.Abs(end/want-1) <= 1e-4) {
			t.Errorf("reservoir %d ends with %.0f m³, want %.0f", r+1, end, want)
		}
	}
}
