package casefile_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/casefile"
)

const day = 86_400

// lake loads a case with the given horizon and keys, and a table t.csv. The keys
// replace the reservoir's own.
func lake(horizon, keys, table string) (*v1.Case, error) {
	text := horizon + `
reservoirs:
  - <<: {name: lake, level_storage: {level: [100, 120], storage: [0, 1000]}, tailwater: 80, dead_storage: 0, initial_storage: 1,
         max_storage: 1000, plant: {capacity: 5, coefficient: 8}, plan: 1, inflow: 0}
    ` + keys
	return casefile.LoadFS(fstest.MapFS{"case.yaml": {Data: []byte(text)}, "t.csv": {Data: []byte(table)}}, "case.yaml")
}

func horizon(start, step string, periods int) string {
	return fmt.Sprintf("horizon: {start: %s, step: %s, periods: %d}", start, step, periods)
}

// daily writes a table with a row for each day of some years.
func daily(unit string, firstYear, lastYear int, value func(time.Time) int) string {
	var text strings.Builder
	text.WriteString("date,inflow (" + unit + ")\n")
	for d := time.Date(firstYear, 1, 1, 0, 0, 0, 0, time.UTC); d.Year() <= lastYear; d = d.AddDate(0, 0, 1) {
		fmt.Fprintf(&text, "%s,%d\n", d.Format(time.DateOnly), value(d))
	}
	return text.String()
}

func near(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Abs(x-y) <= 1e-12*math.Abs(y) })
}

func TestSeriesOnAnyCalendar(t *testing.T) {
	const months = "[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]"
	type series = func(*v1.Reservoir) *v1.Series
	inflow, plan, limit := (*v1.Reservoir).GetInflowM3, (*v1.Reservoir).GetPlanKwh, (*v1.Reservoir).GetMaxStorageM3
	capacity := func(r *v1.Reservoir) *v1.Series { return r.GetPlant().GetCapacityKw() }
	evaporation := func(r *v1.Reservoir) *v1.Series { return r.GetLoss().GetEvaporationM() }
	monthAndDay := daily("m3", 2023, 2024, func(d time.Time) int { return 100*int(d.Month()) + d.Day() })
	for _, tc := range []struct {
		name, horizon, keys, table string
		of                         series
		want                       []float64
	}{
		{"a flow is not a volume", horizon("2023-01-01", "month", 2), "inflow: 2 m3/s", "", inflow, []float64{62 * day, 56 * day}},
		{
			"nor is one in a header", horizon("2024-01-01", "month", 2),
			"inflow: {file: t.csv}", "月份,入库(m³/s)\n2月,2\n1月,1\n", inflow, []float64{31 * day, 58 * day},
		},
		{"power is not energy", horizon("2024-02-11", "ten_day", 3), "plan: 1 MW", "", plan, []float64{240e3, 216e3, 240e3}},
		{"flows and volumes mix", horizon("2024-01-01", "week", 2), "inflow: [1 m3/s, 5]", "", inflow, []float64{7 * day, 5}},
		{"a water year", horizon("2023-11-01", "month", 4), "inflow: {monthly: " + months + "}", "", inflow, []float64{11, 12, 1, 2}},
		{
			"a month's volume is shared by days", horizon("2024-02-01", "ten_day", 3),
			"inflow: {monthly: " + months + "}", "", inflow, []float64{20. / 29, 20. / 29, 18. / 29},
		},
		{
			"a week across two months", horizon("2023-02-26", "week", 1),
			"plan: {monthly: " + months + "}", "", plan, []float64{2*3./28 + 3*4./31},
		},
		{
			"no slip in a leap year", horizon("2024-02-28", "day", 3),
			"inflow: {unit: m3/s, monthly: " + months + "}", "", inflow, []float64{2 * day, 2 * day, 3 * day},
		},
		{
			"no slip from a common year", horizon("2028-03-01", "day", 2),
			"inflow: {file: t.csv, year: 2023}", monthAndDay, inflow, []float64{301, 302},
		},
		{
			"no slip from a leap year", horizon("2027-03-01", "day", 2),
			"inflow: {file: t.csv, year: 2024}", monthAndDay, inflow, []float64{301, 302},
		},
		{
			"a horizon from a leap day", horizon("2028-02-29", "day", 2),
			"inflow: {file: t.csv, year: 2023}", monthAndDay, inflow, []float64{228. / 2, 301},
		},
		{"days add up", horizon("2024-02-21", "ten_day", 1), "inflow: {file: t.csv}", monthAndDay, inflow, []float64{9 * 225}},
		{
			"a storage limit is neither shared", horizon("2024-02-21", "ten_day", 2),
			"max_storage: {monthly: " + months + "}", "", limit, []float64{2, 3},
		},
		{
			"nor summed", "horizon: {boundaries: [2024-01-01, 2024-04-01, 2024-06-15]}",
			"max_storage: {monthly: " + months + "}", "", limit, []float64{3, 6},
		},
		{"levels and volumes mix", horizon("2024-01-01", "day", 2), "max_storage: [110 m, 800]", "", limit, []float64{500, 800}},
		{
			"capacity is averaged", horizon("2024-04-01", "month", 1),
			"plant: {coefficient: 8, capacity: {start: 2024-04-01, step: ten_day, values: [6, 0, 6]}}", "", capacity, []float64{4},
		},
		{
			"tributaries add up", horizon("2024-01-01", "day", 2),
			"inflow: {sum: [1, [2, 3], 1 m3/s]}", "", inflow, []float64{3 + day, 4 + day},
		},
		{"an amount a month", horizon("2024-02-21", "ten_day", 2), "inflow: 899 m3/month", "", inflow, []float64{279, 290}},
		{
			"one in a header", horizon("2024-01-01", "month", 2),
			"inflow: {file: t.csv}", "月份,入库(万m³/月)\n2月,2\n1月,1\n", inflow, []float64{1e4, 2e4},
		},
		{"energy a year", horizon("2024-01-01", "day", 1), "plan: 730.5 MWh/year", "", plan, []float64{2000}},
		{
			"a depth a day", horizon("2024-01-01", "month", 2),
			"loss: {evaporation: {unit: mm/d, monthly: " + months + "}}", "", evaporation, []float64{0.031, 0.058},
		},
		{
			"power generation is energy", horizon("2024-01-01", "month", 1),
			"plan: {file: t.csv}", "month,Power generation\nJan,7\nFeb,8\n", plan, []float64{7},
		},
		{
			"next year's months, and a subtotal", horizon("2023-12-01", "month", 2),
			"inflow: {file: t.csv}", "月份,入库\n11月,5\n12月,7\n四季度,12\n次年1月,8\n", inflow, []float64{7, 8},
		},
		{
			"a table with no dates", horizon("2024-01-01", "day", 3),
			"inflow: {file: t.csv, unit: m3/s}", "1.5\n2.5\n0.5\n", inflow, []float64{1.5 * day, 2.5 * day, day / 2},
		},
	} {
		c, err := lake(tc.horizon, tc.keys, tc.table)
		if err != nil {
			t.Errorf("%s: %v", tc.name, err)
		} else if got := tc.of(c.GetReservoirs()[0]).GetValues(); !near(got, tc.want) {
			t.Errorf("%s: got %v, want %v", tc.name, got, tc.want)
		}
	}
}

func TestEachYearOfARecordIsAScenario(t *testing.T) {
	const keys = "inflow: {file: t.csv, by_year: true}"
	one := func(time.Time) int { return 1 }
	for _, tc := range []struct {
		top, unit string
		want      map[string]float64 // each scenario's total
	}{
		{horizon("2026-10-01", "ten_day", 36), "m3", map[string]float64{"1975-1976": 366, "1976-1977": 365}},
		{horizon("2027-10-01", "day", 366), "m3", map[string]float64{"1975-1976": 366, "1976-1977": 365}},
		{horizon("2026-10-01", "month", 12), "m3/s", map[string]float64{"1975-1976": 365 * day, "1976-1977": 365 * day}},
		{horizon("2027-01-01", "month", 12), "m3", map[string]float64{"1975": 365, "1976": 366, "1977": 365}},
		{horizon("2027-01-01", "month", 12) + "\nscenarios: [1976]", "m3", map[string]float64{"1976": 366}},
	} {
		c, err := lake(tc.top, keys, daily(tc.unit, 1975, 1977, one))
		if err != nil || len(c.GetScenarios()) != len(tc.want) {
			t.Fatalf("%s: scenarios %v, error %v", tc.top, c.GetScenarios(), err)
		}
		for _, s := range c.GetScenarios() {
			total := 0.0
			for _, v := range c.GetReservoirs()[0].GetInflowM3().GetByScenario()[s.GetName()].GetValues() {
				total += v
			}
			if want := tc.want[s.GetName()]; want == 0 || !near([]float64{total}, []float64{want}) {
				t.Errorf("%s: %s brings %g, want %g", tc.top, s.GetName(), total, want)
			}
		}
	}
	gappy := strings.Replace(daily("m3", 1975, 1977, one), "1976-05-05,1\n", "", 1)
	_, gapErr := lake(horizon("2027-01-01", "month", 12), keys, gappy)
	if gapErr == nil || !strings.Contains(gapErr.Error(), "no value for 1976-05-05") {
		t.Errorf("a gap in one year gives %v", gapErr)
	}
}

func TestPolynomialKeepsItsOwnUnits(t *testing.T) {
	c := must(lake(horizon("2024-01-01", "day", 1),
		"level_storage: {storage: {unit: hm3, values: [0, 10]}, level: {unit: ft, polynomial: [300, 4, -0.1]}}", ""))
	curve := c.GetReservoirs()[0].GetLevelStorage()
	p, volume := curve.GetPolynomial(), 5e6
	got := []float64{curve.GetX()[1], p[0] + p[1]*volume + p[2]*volume*volume}
	if want := []float64{1e7, (300 + 4*5 - 0.1*25) * 0.3048}; !near(got, want) {
		t.Errorf("range and level = %v, want %v", got, want)
	}
}

func TestAnAmountPerMonthNeedsMonths(t *testing.T) {
	for keys, want := range map[string]string{
		"inflow: {unit: m3/month, values: [1, 2]}": "does not cover one month",
		"inflow: {file: t.csv}":                    "does not cover one month",
		"inflow: {file: t.csv, unit: m3}":          "does not cover one month",
		"max_storage: 5 m3/month":                  "is a unit for a series of amounts",
		"tailwater: 5 mm/d":                        "is a unit for a series of amounts",
	} {
		_, err := lake(horizon("2024-01-01", "day", 2), keys, daily("m3/month", 2024, 2024, time.Time.Day))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: error = %v, want %q", keys, err, want)
		}
	}
}

func TestEachAxisMayNameTheTable(t *testing.T) {
	const table = "z,v\n120,2\n100,0\n"
	load := func(storage string) (*v1.Case, error) {
		return lake(horizon("2024-01-01", "day", 1), "level_storage: {level: {file: t.csv, column: z}, storage: "+storage+"}", table)
	}
	curve := must(load("{file: t.csv, column: v, unit: hm3}")).GetReservoirs()[0].GetLevelStorage()
	if !near(curve.GetX(), []float64{0, 2e6}) || !near(curve.GetY(), []float64{100, 120}) {
		t.Errorf("curve = %v", curve)
	}
	for _, storage := range []string{"{file: u.csv, column: v}", "[0, 2000]"} {
		if _, err := load(storage); err == nil || !strings.Contains(err.Error(), "its two axes differ in file") {
			t.Errorf("%s: error = %v", storage, err)
		}
	}
}

func BenchmarkACenturyOfDays(b *testing.B) {
	table := daily("m3/s", 1900, 2011, time.Time.Day)
	for b.Loop() {
		must(lake(horizon("2027-01-01", "ten_day", 36), "inflow: {file: t.csv, by_year: true}", table))
	}
}

func TestHeadersThatDisagreeOnTheUnit(t *testing.T) {
	_, err := lake(horizon("2024-01-01", "month", 1), "plan: {file: t.csv}", "Month,Plan (1e4 kWh)\n,kWh\nJan,450\nFeb,380\n")
	if err == nil || !strings.Contains(err.Error(), "cell B1: lake.plan: names 1e4 kWh, but the header below it names kWh") {
		t.Errorf("error = %v", err)
	}
}
