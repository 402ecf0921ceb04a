package casecheck

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/casereader"
	"github.com/tailrace-hydro/tailrace/internal/plan/compile"
)

// withLimits has no plan, and every kind of limit.
const withLimits = "../pkg/casefile/testdata/v1/limits.yaml"

// check describes an example after replacing one piece of its text.
func check(t *testing.T, example, old, replacement string) string {
	t.Helper()
	path := filepath.Join("../../../examples", example)
	data, err := os.ReadFile(path)
	if err != nil || !strings.Contains(string(data), old) {
		t.Fatalf("%s lacks %q: %v", example, old, err)
	}
	files := fstest.MapFS{"c.yaml": {Data: []byte(strings.Replace(string(data), old, replacement, 1))}}
	if table, err := os.ReadFile(strings.TrimSuffix(path, "yaml") + "csv"); err == nil {
		files[strings.TrimSuffix(filepath.Base(path), "yaml")+"csv"] = &fstest.MapFile{Data: table}
	}
	f, err := casereader.LoadFS(files, "c.yaml", compile.Check)
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	if err := Write(&text, f, i18n.English); err != nil {
		t.Fatal(err)
	}
	return strings.Join(strings.Fields(text.String()), " ")
}

func TestWhatWasUnderstood(t *testing.T) {
	for example, wants := range map[string][]string{
		"dalong.yaml": {
			"12 months, 2023-01-01 to 2023-12-31 (365 days)",
			"p90 2023-01-01 to 2023-12-31 29,818 9.4552 9,562.7 6,829 9,825 2,900", "The case is valid.",
		},
		"cascade.yaml": {
			"36 ten-day periods, 2027-04-01 to 2028-03-31 (366 days)", "dead 107.5 hm3, at 415 m",
			"flows to weir, taking 2.5 days; 14 m3/s in transit", "flows to weir, taking 0 periods", "The case is valid.",
		},
		withLimits: {
			"Plan none given: optimize will draft one", "minimum up to 175 hm3, at 435 m", "at 460 m; holds from its first day",
			"rise at most 0.8 m to 1.5 m a day", "outflow at most 100 m3/s to 500 m3/s", "coefficient 8.3875 to 8.829",
			"takes no water from below 75 hm3, at 415 m", "town, from the pool above 100 hm3, at 420 m; cut by at most 10 %; returns 60 %",
			"taking 1.5 days; 2 % lost on the way; 35 m3/s in transit", "taking 12 days; 33.333 m3/s in transit",
			"water rate 8.775 to 13.313 m3/kWh", "price -0.05 to 0.3", "The case is valid.",
		},
		"replan.yaml": {"from 2027-07-01, after 6 months", "observed 10,770 × 1e4 m3, at 126.5 m", "The case is valid."},
	} {
		got := check(t, example, "", "")
		for _, want := range wants {
			if !strings.Contains(got, want) {
				t.Errorf("%s: no %q in\n%s", example, want, got)
			}
		}
	}
	if got := check(t, "cascade.yaml", "periods: 36", "periods: 39"); !strings.Contains(got, "base 2028-04-01 to 2028-04-30 57.024 22 ") {
		t.Errorf("no totals for the second year in\n%s", got)
	}
}

func TestSlipsOfUnits(t *testing.T) {
	const plan = "[450, 380, 380, 420, 520, 700, 900, 900, 750, 600, 500, 500]"
	for _, tc := range []struct{ old, replacement, want string }{
		{"inflow: {unit: m3/s", "inflow: {unit: 1e4 m3/s", "c.yaml:24: lake.inflow: a year of it is 14,298 times the storage"},
		{"inflow: {unit: m3/s", "inflow: {unit: 1e4 m3", "lake.inflow: it would take"},
		{"20 MW", "20", "lake.plan: is above the plant's capacity in 12 of 12 periods, first from 2027-01-01"},
		{plan, "{unit: kWh, values: " + plan + "}", "lake.plan: uses only"},
		{"tailwater: 82", "tailwater: 145", "times what all inflow and live storage could generate"},
		{"2.4 m3/s", "6200000", "lake.town.amount: is 998.37 times"},
		{"2.4 m3/s", "620 m3", "lake.town.amount: is only one part in"},
		{"0.5 %", "0.5", "loses 50 % of the storage every month"},
		{"monthly_rate: 0.5 %", "evaporation: 80 m", "lake.loss.evaporation: comes to 960"},
		{"8.5,", "8.5, max_flow: 1400,", "lake.plant.max_flow: at full head"},
	} {
		if got := check(t, "replan.yaml", tc.old, tc.replacement); !strings.Contains(got, tc.want) {
			t.Errorf("with %s: no %q in\n%s", tc.replacement, tc.want, got[strings.LastIndex(got, "---"):])
		}
	}
}

func TestSlipsInLimitsAndCurves(t *testing.T) {
	for _, tc := range []struct{ old, replacement, want string }{
		{"max_outflow: 500", "max_outflow: 4e8", "upper.max_outflow: is at least 10,000,000 times the mean inflow"},
		{"max_outflow: 500", "max_outflow: 500 L/s", "upper.max_outflow: is at most 1.25 % of the mean inflow"},
		{"0.5 m/day", "50", "upper.max_daily_fall: comes to 50 m a day"},
		{"[1 m, 80 cm, 1.5]", "1 mm", "upper.max_daily_rise: comes to 0.001 m a day"},
		{"min_storage: 30", "min_storage: 330 m3", "middle.min_storage: is always below the dead storage"},
		{"[10, 10, 12]", "12 kW", "upper.plant.min_output: is at most 0.02 %"},
		{"36 h", "72", "upper.travel_days: is 72 days; for hours write 72 h"},
		{"2 %", "0.5", "upper.travel_loss: loses 50 %"},
		{"35 m3/s", "35 m3", "upper.in_transit: comes to 0.00027006 m3/s, beside a mean inflow of 40 m3/s"},
		{"35 m3/s", "35", "upper.in_transit: has no unit, and is read as a volume in hm3"},
		{"0.3 元/kWh", "300", "middle.price: reaches 857.14 times the highest price of upper"},
		{"[0.3, 0.3, -0.05]", "0", "lower.price: is never above 0"},
		{"max_storage: 38", "max_storage: 38\n    tailwater: 210", "water_rate: with this tailwater it stands for a coefficient of 45.584"},
		{"[60, 100, 140]", "[400, 440, 480]", "efficiency_head: runs from 400 m to 480 m, but the gross head from 70 m to 130 m"},
		{"max_storage: 80", "max_storage: 80\n    tailwater: 290", "tailwater_series: gives at most 282.5 m, below the tailwater of 290"},
		{"{file: limits.csv, column: tailwater}", "[280, 2825, 280]", "tailwater_series: reaches 2,825 m, which leaves no head"},
		{"[340, 345]", "[351, 355]", "upper.backwater: gives at most 350 m"},
		{"inflow: 40 m3/s", "inflow: 40 m3/s\n    plan: 5", "lower.plan: is missing, but another plant has a plan"},
	} {
		if got := check(t, withLimits, tc.old, tc.replacement); !strings.Contains(got, tc.want) {
			t.Errorf("with %s: no %q in\n%s", tc.replacement, tc.want, got[strings.LastIndex(got, "---"):])
		}
	}
}

func TestAResultsWarningsThatNeedNoRunStandAtTheirKeys(t *testing.T) {
	for _, tc := range []struct{ example, old, replacement, want string }{
		{"replan.yaml", "126.5 m", "101 m", "lake.observed.storage: the pool starts below dead storage"},
		{"replan.yaml", "600, 500, 500]", "600, 1, 500]", "lake.plan: first in the period from 2027-11-01, the plan is so small"},
		{"cascade.yaml", "travel_days: 2.5", "travel_periods: 1", "upper.travel_periods: first in the period from 2027-05-11"},
		{"cascade.yaml", "initial_storage: 45", "initial_storage: 95", "tributary.initial_storage: the pool starts above"},
		{"cascade.yaml", "[2, 2, 2.5,", "[2, -2, 2.5,", "tributary.inflow: first in the period from 2028-02-01, the local inflow"},
		{"cascade.yaml", "name: town,", "name: town, instream: true,", "tributary.river: instream demands are added up (river, town)"},
		{"cascade.yaml", "{unit: MW, monthly: [6, 5, 3, 3, 4, 10, 13, 12, 9, 7, 6, 6]}", "0", "weir.plan: the plan is zero"},
	} {
		if got := check(t, tc.example, tc.old, tc.replacement); !strings.Contains(got, tc.want) {
			t.Errorf("with %s: no %q in\n%s", tc.replacement, tc.want, got[strings.LastIndex(got, "---"):])
		}
	}
}

func TestOfManyYearsOnlyTheExtremesAreListed(t *testing.T) {
	got := check(t, "cascade.yaml", "periods: 36", "periods: 1080")
	tables := strings.Count(got, "Totals for")
	if !strings.Contains(got, "the driest and the wettest of 30 years") || strings.Count(got, "-04-01 to ") != 1+10*tables {
		t.Error(got)
	}
}
