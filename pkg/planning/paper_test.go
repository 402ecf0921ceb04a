package planning_test

import (
	"math"
	"testing"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/casefile"
	"github.com/tailrace-hydro/tailrace/pkg/planning"
)

const (
	f1, f2         = v1.Scheme_SCHEME_F1_SUPPLY_ONLY, v1.Scheme_SCHEME_F2_PLAN_ONLY
	f3, f4         = v1.Scheme_SCHEME_F3_COMBINED, v1.Scheme_SCHEME_F4_OPTIMIZED
	exact, twoPass = v1.Discharge_DISCHARGE_EXACT, v1.Discharge_DISCHARGE_TWO_PASS

	wan = 1e4 // the paper's unit of volume and energy
)

func dalong(t testing.TB) *v1.Case {
	t.Helper()
	c, err := casefile.Load("../../examples/dalong.yaml")
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func simulate(t testing.TB, c *v1.Case, s *v1.Simulation) *v1.Result {
	t.Helper()
	result, err := planning.Simulate(t.Context(), c, s)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func optimize(t testing.TB, c *v1.Case, s *v1.Settings) *v1.Result {
	t.Helper()
	result, err := planning.Planner{}.Optimize(t.Context(), c, s)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func periods(run *v1.Run) []*v1.Period { return run.GetReservoirs()[0].GetPeriods() }

func within(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if math.IsNaN(got) || math.Abs(got-want) > tolerance {
		t.Errorf("%s is %.9g, want %.9g ± %g", what, got, want, tolerance)
	}
}

func inWan(values ...float64) []float64 {
	for i := range values {
		values[i] *= wan
	}
	return values
}

func TestDalongSchemes(t *testing.T) {
	c := dalong(t)
	for discharge, want := range map[v1.Discharge]struct{ deviation, energy, march, optimum [3]float64 }{
		twoPass: {
			[3]float64{0.1385, 1.9538, 3.0401}, [3]float64{2937.2, 1938.2, 1635.1},
			[3]float64{694, 880, 1126}, [3]float64{0.13288, 0.56485, 1.38895},
		},
		exact: {
			[3]float64{0.1351, 2.0059, 3.0700}, [3]float64{2936.8, 1924.0, 1623.2},
			[3]float64{691, 876, 1121}, [3]float64{0.12956, 0.60722, 1.43555},
		},
	} {
		result, err := planning.Planner{}.Compare(t.Context(), c, &v1.Settings{Discharge: discharge})
		if err != nil {
			t.Fatal(err)
		}
		for year := range 3 {
			runs := result.GetRuns()[4*year:]
			t.Run(discharge.String()+"/"+runs[0].GetScenario(), func(t *testing.T) {
				within(t, "F1 shortage", runs[0].GetShortageM3(), 0, 0)
				within(t, "F2 March shortage", periods(runs[1])[2].GetShortageM3()[2]/wan, want.march[year], 0.5)
				within(t, "F3 deviation", runs[2].GetDeviation(), want.deviation[year], 0.00005)
				within(t, "F3 energy", runs[2].GetEnergyKwh()/wan, want.energy[year], 0.05)
				within(t, "F4 deviation", runs[3].GetDeviation(), want.optimum[year], 0.00001)
				within(t, "F4 shortage", runs[3].GetShortageM3(), 0, 0)
			})
		}
	}
}

func TestPaperTable3(t *testing.T) {
	c := dalong(t)
	for year, want := range map[string]struct{ energy, water [12]float64 }{
		"p50": {
			[12]float64{200, 100, 138, 150, 150, 150, 260, 400, 400, 360, 330, 300},
			[12]float64{3165, 1691, 2483, 3025, 2819, 2973, 4912, 6467, 5708, 5292, 5251, 5355},
		},
		"p75": {
			[12]float64{200, 100, 146, 150, 150, 150, 123, 285, 234, 234, 97, 67},
			[12]float64{3191, 1724, 2715, 3140, 3695, 4360, 4329, 8327, 7174, 7175, 3568, 2623},
		},
		"p90": {
			[12]float64{200, 100, 156, 150, 150, 150, 142, 141, 112, 243, 68, 25},
			[12]float64{3226, 1754, 3020, 3389, 3413, 4122, 4842, 4832, 3993, 7381, 2631, 1100},
		},
	} {
		targets := inWan(200, 100, want.energy[2], 150, 150, 150, 260, 400, 400, 360, 330, 300)
		run := simulate(t, c, &v1.Simulation{Scheme: f3, Scenario: year, Discharge: twoPass, TargetsKwh: targets}).GetRuns()[0]
		for i, p := range periods(run) {
			within(t, year+" turbine water from "+p.GetStart(), p.GetTurbineM3()/wan, want.water[i], 1.5)
			within(t, year+" energy from "+p.GetStart(), p.GetEnergyKwh()/wan, want.energy[i], 1.1)
		}
		if year == "p50" {
			within(t, "the deviation with March rounded up", run.GetDeviation(), 0.144, 0.0005)
		}
	}
}

func TestPaperTable6(t *testing.T) {
	targets := inWan(148, 97, 163, 132, 118, 112, 143, 181, 232, 282, 255, 243)
	simulation := &v1.Simulation{Scheme: f4, Scenario: "p90", Discharge: twoPass, TargetsKwh: targets}
	got := periods(simulate(t, dalong(t), simulation).GetRuns()[0])
	within(t, "June's head", got[5].GetHeadM(), 19.46, 0.03)
	within(t, "November's head", got[10].GetHeadM(), 20.51, 0.03)
	head := []float64{3, 4, 7, 11, 19, 39, 80, 98, 84, 163, 60}
	volume := []float64{-55, -6, 0, -30, -50, -78, -79, -57, 36, -124, 128}
	for i, p := range got[:11] {
		within(t, "head benefit from "+p.GetStart(), p.GetHeadBenefitKwh()/wan, head[i], 1)
		within(t, "volume benefit from "+p.GetStart(), p.GetVolumeBenefitKwh()/wan, volume[i], 1)
	}
	within(t, "December's end storage, at the intake", got[11].GetStorageEndM3()/wan, 6840, 1e-9)
}

// The paper prints 558 and 2.718, which its own water balance does not give.
func TestPaperValuesThatAreNotReproduced(t *testing.T) {
	run := simulate(t, dalong(t), &v1.Simulation{Scheme: f2, Scenario: "p90", Discharge: twoPass}).GetRuns()[0]
	within(t, "December's shortage", periods(run)[11].GetShortageM3()[2]/wan, 439, 0.5)
	within(t, "the deviation", run.GetDeviation(), 2.513, 0.0005)
}

func TestTwoPassBooksTooLittleWater(t *testing.T) {
	missing := func(year string, month int) float64 {
		water := func(d v1.Discharge) float64 {
			run := simulate(t, dalong(t), &v1.Simulation{Scheme: f3, Scenario: year, Discharge: d}).GetRuns()[0]
			return periods(run)[month].GetTurbineM3()
		}
		return 100 * (1 - water(twoPass)/water(exact))
	}
	within(t, "January's missing water, %", missing("p75", 0), 0.3, 0.05)
	within(t, "a dry June's missing water, %", missing("p75", 5), 5.5, 0.5)
}

func TestPaperMethodRunsAsPrinted(t *testing.T) {
	run := optimize(t, dalong(t), &v1.Settings{Scenario: "p90", Method: v1.Method_METHOD_PAPER, Iterations: 60}).GetRuns()[0]
	s := run.GetSearch()
	if s.GetParticles() != 1000 || s.GetEvaluations() != 61_000 || s.GetStopReason() != v1.StopReason_STOP_REASON_ITERATIONS {
		t.Errorf("got %v", s)
	}
	if run.GetShortageM3() != 0 || run.GetDeviation() >= 3.07 || run.GetDeviation() < 1.4355 {
		t.Errorf("shortage %v and deviation %v; want none, and one between the optimum and F3", run.GetShortageM3(), run.GetDeviation())
	}
}
