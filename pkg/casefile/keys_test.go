package casefile_test

import (
	"strings"
	"testing"
	"time"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// winter is January and February of a leap year.
var winter = horizon("2024-01-01", "month", 2)

func TestLimitsAndPricesInTheirUnits(t *testing.T) {
	type series = func(*v1.Reservoir) *v1.Series
	outflow, fall, price := (*v1.Reservoir).GetMaxOutflowM3S, (*v1.Reservoir).GetMaxDailyFallM, (*v1.Reservoir).GetPrice
	column := func(header string) string { return "month," + header + "\nJan,31\nFeb,58\n" }
	const flatYear = "1, 1, 1, 1, 1, 1, 1, 1, 1, 1"
	for _, tc := range []struct {
		keys, table string
		of          series
		want        []float64
	}{
		{"max_outflow: [31, 58]", "", outflow, []float64{31, 58}},
		{"max_outflow: 899 m3", "", outflow, []float64{29.0 / day, 31.0 / day}},
		{"max_outflow: 899 m3/month", "", outflow, []float64{29.0 / day, 31.0 / day}},
		{"max_outflow: [2 m3/s, 58 m3]", "", outflow, []float64{2, 2.0 / day}},
		{"max_outflow: {unit: m3, monthly: [31, 58, " + flatYear + "]}", "", outflow, []float64{1.0 / day, 2.0 / day}},
		{"max_outflow: {file: t.csv}", column("最大下泄流量"), outflow, []float64{31, 58}},
		{"max_outflow: {file: t.csv}", column("最大下泄水量（万m³）"), outflow, []float64{1e4 / day, 2e4 / day}},
		{"max_outflow: {file: t.csv}", daily("m3", 2024, 2024, func(time.Time) int { return 3 * day }), outflow, []float64{3, 3}},
		{"max_daily_fall: [0.5 m/day, 2 ft/d]", "", fall, []float64{0.5, 0.6096}},
		{"max_daily_fall: {file: t.csv, column: 日降幅}", column("日降幅（m/d）"), fall, []float64{31, 58}},
		{"max_daily_fall: {file: t.csv, unit: cm}", column("fall (cm/day)"), fall, []float64{0.31, 0.58}},
		{"inflow: {file: t.csv}", "date (m/d),\nmonth,inflow\nJan,31\nFeb,58\n", (*v1.Reservoir).GetInflowM3, []float64{31, 58}},
		{"price: {file: t.csv, column: price}", column("price ($/MWh)"), price, []float64{31, 58}},
		{"price: {file: t.csv, column: 电价}", column("电价（元/(kW·h)）"), price, []float64{31, 58}},
		{"price: {file: t.csv, column: price}", column("price_eur_per_mwh"), price, []float64{31, 58}},
		{"price: {file: t.csv, column: price}", column("price (\xd4\xaa/kWh)"), price, []float64{31, 58}}, // 元 in GBK
		{"price: {file: t.csv}", column("Price per MWh"), price, []float64{31, 58}},
		{"price: {file: t.csv}", column("price (XYZ/MWh)"), price, []float64{31, 58}},
		{"price: {file: t.csv}", column("电价（万元/万kWh）"), price, []float64{31, 58}},
		{"price: {start: 2024-01-01, step: ten_day, values: [31, 0, 0, 0, 0, -29]}", "", price, []float64{10, -9}},
		{"price: [$31/MWh, -$5 / MWh]", "", price, []float64{31, -5}},
		{"price: [￥0.3/kWh, 0.4 元/度]", "", price, []float64{0.3, 0.4}},
		{"min_storage: [110 m, 100]", "", (*v1.Reservoir).GetMinStorageM3, []float64{500, 100}},
		{"tailwater_series: {file: t.csv}", column("tailwater (ft)"), (*v1.Reservoir).GetTailwaterSeriesM, []float64{9.4488, 17.6784}},
	} {
		c, err := lake(winter, tc.keys, tc.table)
		if err != nil {
			t.Errorf("%s with %.40q: %v", tc.keys, tc.table, err)
		} else if got := tc.of(c.GetReservoirs()[0]).GetValues(); !near(got, tc.want) {
			t.Errorf("%s with %.40q gives %v, want %v", tc.keys, tc.table, got, tc.want)
		}
	}
}

func TestPlantCurvesFromTables(t *testing.T) {
	type curve = func(*v1.Plant) *v1.Curve
	curves := map[string]curve{
		"efficiency_head": (*v1.Plant).GetEfficiencyHead, "coefficient_head": (*v1.Plant).GetCoefficientHead,
		"water_rate": (*v1.Plant).GetWaterRate,
	}
	shares, rates := []float64{20, 40, 0.905, 0.88}, []float64{100, 120, 20, 10.5}
	for _, tc := range []struct {
		key, table string
		want       []float64 // x, then y
	}{
		{"efficiency_head", "Net head (m),Efficiency\n20,0.905\n40,0.88\n", shares},
		{"efficiency_head", "水头（m）,综合效率（%）\n20,90.5\n40,88\n", shares},
		{"efficiency_head", "水头（m）,效率（％）\n20,0.905\n40,0.88\n", shares}, // as cells formatted in percent are
		{"efficiency_head", "head,efficiency\n20,90.50%\n40,88 %\n", shares},
		{"efficiency_head", "head;η (%)\n20;90,5%\n40;88%\n", shares},
		{"efficiency_head", "水头,20,40\n效率/%,90.5,88\n", shares},
		{"coefficient_head", "净水头/m,出力系数\n20,8.2\n40,8.6\n", []float64{20, 40, 8.2, 8.6}},
		{"coefficient_head", "Head (m),Output coefficient (kW/(m3/s)/m)\n20,8.2\n40,8.6\n", []float64{20, 40, 8.2, 8.6}},
		{"water_rate", "库水位（m）,耗水率（m³/kW·h）\n120,10.5\n100,20\n", rates},
		{"water_rate", "水位/m,发电耗水率/(m3/(kW·h))\n100,20\n120,10.5\n", rates},
		{"water_rate", "Level,Water rate (m3/MWh)\n100,20000\n120,10500\n", rates},
		{"water_rate", "Level,Specific consumption\n100,20\n120,10.5\n", rates},
	} {
		c, err := lake(winter, "plant: {capacity: 5, "+tc.key+": {file: t.csv}}", tc.table)
		if err != nil {
			t.Errorf("%q: %v", tc.table, err)
		} else if got := curves[tc.key](c.GetReservoirs()[0].GetPlant()); !near(append(got.GetX(), got.GetY()...), tc.want) {
			t.Errorf("%q gives %v, want %v", tc.table, got, tc.want)
		}
	}
}

func TestTablesOfLimitsThatAreRefused(t *testing.T) {
	for _, tc := range []struct{ keys, header, want string }{
		{"max_outflow: {file: t.csv}", "下泄水量", "suggests a volume but states no unit"},
		{"price: {file: t.csv}", "inflow (m3/s)", "m3/s is a unit of flow; use one of price"},
		{"price: {file: t.csv, unit: 元/kWh}", "price (元/MWh)", "is 元/kWh, but the table says 元/MWh"},
		{"plan: {file: t.csv}", "price (元/kWh)", "元/kWh is a unit of price"},
		{"tailwater_series: {file: t.csv}", "fall (m/d)", "m/d is a unit for a series of amounts"},
		{"plant: {capacity: 5, coefficient: 8, min_output: {file: t.csv}}", "least (kW)", "cell B3: lake.plant.min_output: 6 (kW)"},
		{"plant: {capacity: {file: t.csv}, coefficient: 8, min_output: 5}", "most (kW)", "4 (kW) (see t.csv, cell B2)"},
		{"max_storage: {file: t.csv}\n    min_storage: 5", "most (m3)", "(see t.csv, cell B2)"},
	} {
		if _, err := lake(winter, tc.keys, "month,"+tc.header+"\nJan,4\nFeb,6\n"); err == nil || !strings.Contains(err.Error(), tc.want) {
			t.Errorf("%s under %q: error = %v, want %q", tc.keys, tc.header, err, tc.want)
		}
	}
}

func TestAdviceDoesNotTurnALimitRound(t *testing.T) {
	for _, tc := range []struct{ keys, table, want string }{
		{"min_outflow: 5", "", "is a user: list it under demands"},
		{"max_release: 5", "", `did you mean "max_outflow"?`},
		{"min_daily_fall: 5", "", "choose from"},
		{"min_level: 105", "", "write min_storage, and give the level with its unit"},
		{"max_daily_fall: 3 m/week", "", "give the change in one day"},
		{"max_outflow: $5", "", `"$" is not a known unit`},
		{"max_outflow: {file: t.csv}", "month,most (m3/s)\nJan,4\nFeb,\n", "a value that cannot bind"},
		{"release: {file: t.csv}", "month,flush (m3/s)\nJan,4\nFeb,\n", "with 0 if it is zero"},
	} {
		if _, err := lake(winter, tc.keys, tc.table); err == nil || !strings.Contains(err.Error(), tc.want) {
			t.Errorf("%s: error = %v, want %q", tc.keys, err, tc.want)
		}
	}
}
