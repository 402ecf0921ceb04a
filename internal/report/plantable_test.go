package report_test

import (
	"bytes"
	"fmt"
	"math"
	"strings"
	"testing"
	"testing/fstest"

	"go.yaml.in/yaml/v4"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/report"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/casefile"
	"github.com/tailrace-hydro/tailrace/pkg/planning"
)

type object = map[string]any

// runOfRiver is a synthetic case with a plant of each name. Every plant and scenario has its own inflow, and so its own energy.
func runOfRiver(horizon object, plants, scenarios []string) object {
	var reservoirs []object
	for i, name := range plants {
		inflows := object{}
		for n, scenario := range scenarios {
			inflows[scenario] = fmt.Sprint(10+7*i+n, " m3/s")
		}
		reservoirs = append(reservoirs, object{
			"name": name, "pool_level": 50, "tailwater": 20, "plan": "9 MW", "inflow": object{"by_scenario": inflows},
			"plant": object{"capacity": "90 MW", "coefficient": 8.3},
		})
	}
	return object{"version": 1, "horizon": horizon, "units": object{"energy": "1e4 kWh"}, "scenarios": scenarios, "reservoirs": reservoirs}
}

func loadWith(t *testing.T, source object, files fstest.MapFS) *v1.Case {
	t.Helper()
	text, err := yaml.Marshal(source)
	if err != nil {
		t.Fatal(err)
	}
	files["case.yaml"] = &fstest.MapFile{Data: text}
	c, err := casefile.LoadFS(files, "case.yaml")
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// takingAsPlan saves a result as a plan, and loads its case with the lines that the user is given.
func takingAsPlan(t *testing.T, source object, r *v1.Result, format report.Format, lang i18n.Lang) *v1.Case {
	t.Helper()
	table, err := report.NewPlanTable(r, lang)
	if err != nil {
		t.Fatal(err)
	}
	file := "my plan." + string(format)
	var data bytes.Buffer
	if err := table.Write(&data, format, file); err != nil {
		t.Fatal(err)
	}
	var lines struct{ Reservoirs []object }
	if err := yaml.Unmarshal([]byte(table.CaseLines(file)), &lines); err != nil {
		t.Fatal(err)
	}
	for i, res := range source["reservoirs"].([]object) {
		if res["plan"] = lines.Reservoirs[i]["plan"]; lines.Reservoirs[i]["name"] != res["name"] {
			t.Fatalf("the lines for %q name %q", res["name"], lines.Reservoirs[i]["name"])
		}
	}
	return loadWith(t, source, fstest.MapFS{file: {Data: data.Bytes()}})
}

func TestACaseTakesASavedPlanUnedited(t *testing.T) {
	steps := func(start, step string, periods int) object {
		return object{"start": start, "step": step, "periods": periods}
	}
	one, months := []string{"lake"}, steps("2027-11-01", "month", 5)
	for name, test := range map[string]struct {
		horizon           object
		plants, scenarios []string
	}{
		"one period":        {steps("2027-03-01", "month", 1), one, one},
		"two periods":       {steps("2027-03-01", "day", 2), one, one},
		"ten-day periods":   {steps("2028-01-21", "ten_day", 6), one, []string{"dry", "wet"}},
		"weeks":             {steps("2027-12-20", "week", 4), one, one},
		"before Excel":      {steps("1899-11-01", "month", 16), one, one},
		"listed boundaries": {object{"boundaries": []string{"2027-01-05", "2027-01-06", "2027-02-20", "2028-03-01"}}, one, one},
		"names like units":  {months, []string{"Big Mill", "三万", "A (MW)", "C"}, []string{"p100", "1976-1977", "mean"}},
		"names like dates":  {months, []string{"Lifetime", "日期"}, []string{"1月", "2027-01-01"}},
		"names too alike":   {months, []string{"a b", "a", "=1+1,\"\n#"}, []string{"b c", "c", "C"}},
	} {
		t.Run(name, func(t *testing.T) {
			source := runOfRiver(test.horizon, test.plants, test.scenarios)
			follow := simulating(v1.Scheme_SCHEME_F3_COMBINED)
			want, err := follow(loadWith(t, source, fstest.MapFS{}))
			if err != nil {
				t.Fatal(err)
			}
			for _, format := range []report.Format{report.CSV, report.XLSX} {
				for _, lang := range languages {
					got, err := follow(takingAsPlan(t, source, want, format, lang))
					if err != nil || len(got.GetWarnings()) > 0 {
						t.Fatalf("%s in %v: %v, %v", format, lang, err, got.GetWarnings())
					}
					for n, run := range got.GetRuns() {
						plan, energy := run.GetPlanKwh(), want.GetRuns()[n].GetEnergyKwh()
						if run.GetDeviation() > 1e-20 || math.Abs(plan/energy-1) > 1e-12 {
							t.Errorf("%s in %v: a plan of %v for %v, deviation %v", format, lang, plan, energy, run.GetDeviation())
						}
					}
				}
			}
		})
	}
}

func TestASavedPlanCoversAReplansPast(t *testing.T) {
	source := runOfRiver(object{"start": "2027-01-01", "step": "month", "periods": 3}, []string{"lake"}, []string{"a"})
	source["replan_from"], source["reservoirs"].([]object)[0]["observed"] = "2027-03-01", object{"energy": []float64{150, 1e-6}}
	r, err := simulating(v1.Scheme_SCHEME_F3_COMBINED)(loadWith(t, source, fstest.MapFS{}))
	if err != nil {
		t.Fatal(err)
	}
	// March has 10 m³/s × 30 m × 8.3 for 744 hours. February's hundredth of a kWh is a remainder.
	plan := takingAsPlan(t, source, r, report.CSV, i18n.English).GetReservoirs()[0].GetPlanKwh().GetValues()
	if len(plan) != 3 || plan[0] != 150e4 || plan[1] != 0 || !near(plan[2], 2490*744) {
		t.Errorf("the plan is %v", plan)
	}
}

func TestARobustPlanSavesItsMeanEnergy(t *testing.T) {
	source := runOfRiver(object{"start": "2027-04-01", "step": "month", "periods": 1}, []string{"lake"}, []string{"a", "b"})
	r, err := planning.Planner{}.Optimize(t.Context(), loadWith(t, source, fstest.MapFS{}), &v1.Settings{Robust: true})
	if err != nil {
		t.Fatal(err)
	}
	// The two rivers bring 10 and 11 m³/s, and neither meets the plan.
	plan := takingAsPlan(t, source, r, report.XLSX, i18n.Chinese).GetReservoirs()[0].GetPlanKwh().GetValues()
	if len(plan) != 1 || math.Abs(plan[0]-10.5*30*8.3*720) > 1 {
		t.Errorf("the plan is %v", plan)
	}
}

func TestWhatIsNoPlanIsNotSavedAsOne(t *testing.T) {
	unfinished := result(t, "replan")
	unfinished.Unfinished = true
	for want, r := range map[string]*v1.Result{"unfinished": unfinished, "no plant": result(t, "no plant"), "no run": nil} {
		if _, err := report.NewPlanTable(r, i18n.English); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestASavedPlanStatesItsGoalForACaseFileAndAWorkbook(t *testing.T) {
	r := result(t, "draft")
	for _, tc := range []struct {
		goal, highest float64
		want          string
	}{
		{1848999999.9999998, 2e9, "1849000000"},
		{1848999999.9999998, 1848999999.9999998, "1848999999.9999998"},
	} {
		for _, run := range r.GetRuns() {
			res := run.Reservoirs[0]
			res.EndStorageGoalM3, res.Periods[len(res.Periods)-1].MaxStorageM3 = tc.goal, tc.highest
		}
		table, err := report.NewPlanTable(r, i18n.English)
		if err != nil {
			t.Fatal(err)
		}
		contains(t, table.CaseLines("plan.csv"), "end_storage: "+tc.want+" m3")
		contains(t, fmt.Sprint(table.WorkbookSteps()), "set End storage to "+tc.want+" with the unit m3 (the draft's goal;")
	}
}
