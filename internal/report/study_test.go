package report_test

import (
	"bytes"
	"context"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/chartfile"
	"github.com/tailrace-hydro/tailrace/internal/report"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/casefile"
	"github.com/tailrace-hydro/tailrace/pkg/planning"
)

const record = "testdata/record.yaml"

// givenChart starts in April, and its top line leaves the pool in October.
func givenChart() *v1.RuleChart {
	power := func(mW float64) *v1.Zone_PowerKw { return &v1.Zone_PowerKw{PowerKw: 1000 * mW} }
	return &v1.RuleChart{Reservoirs: []*v1.ReservoirChart{{Dates: []string{"04-01", "10-01"}, Zones: []*v1.Zone{
		{Output: power(0), Supply: []*v1.SupplyShare{{Demand: "farms", Share: 0.5}}},
		{Output: power(15), LevelM: []float64{120, 130}, Name: "usual"},
		{Output: power(40), LevelM: []float64{145, 190}},
	}}}}
}

func byChart(chart *v1.RuleChart, change func(*v1.Case)) solver {
	return func(c *v1.Case) (*v1.Result, error) {
		change(c)
		return planning.Simulate(context.Background(), c, &v1.Simulation{RuleChart: chart})
	}
}

func deriving(s *v1.Settings) solver {
	return func(c *v1.Case) (*v1.Result, error) {
		return planning.Planner{}.DeriveRuleChart(context.Background(), c, s)
	}
}

// overYears makes the horizon so many years of steady inflow.
func overYears(n int) func(*v1.Case) {
	return func(c *v1.Case) {
		c.Scenarios, c.Horizon.Periods = nil, int32(12*n)
		res := c.GetReservoirs()[0]
		res.InflowM3, res.PlanKwh, res.Demands[0].AmountM3 = &v1.Series{Constant: new(70e6)}, nil, &v1.Series{Constant: new(13e6)}
		res.Demands[1].AmountM3 = &v1.Series{Constant: new(50e6)}
	}
}

func init() {
	ninety := []*v1.RequiredReliability{{Demand: "farms", Reliability: &v1.Reliability{Share: 0.9}}}
	oneZone := &v1.RuleChart{Reservoirs: []*v1.ReservoirChart{{Zones: []*v1.Zone{{Output: &v1.Zone_PlanShare{PlanShare: 1}}}}}}
	for kind, solve := range map[string]solver{
		"by chart":     byChart(givenChart(), func(*v1.Case) {}),
		"long record":  byChart(givenChart(), overYears(200)),
		"one zone":     byChart(oneZone, func(*v1.Case) {}),
		"beside chart": drafting(planning.Planner.Compare, &v1.Settings{RuleChart: givenChart(), Scenario: "2003"}),
		"conventional": deriving(&v1.Settings{Derivation: &v1.Derivation{Conventional: true, FitUntil: "2004", NoHindsight: true}}),
		"derived":      deriving(&v1.Settings{Particles: 32, Iterations: 8, Derivation: &v1.Derivation{Folds: 2, Required: ninety}}),
	} {
		kinds[kind] = solved(record, solve)
	}
	kinds["derived cascade"] = solved(examples+"cascade.yaml", func(c *v1.Case) (*v1.Result, error) {
		c.Scenarios = []*v1.Scenario{{Name: "a"}, {Name: "b"}, {Name: "c"}}
		return deriving(&v1.Settings{Derivation: &v1.Derivation{Conventional: true, Folds: 1, NoHindsight: true}})(c)
	})
}

// squeezed is a result's table with each run of white space as one blank.
func squeezed(t *testing.T, r *v1.Result) string {
	t.Helper()
	return strings.Join(strings.Fields(written(t, r, report.Table, i18n.English)), " ")
}

func TestDerivedChartReadsBackFromEveryFile(t *testing.T) {
	for kind, path := range map[string]string{"derived": record, "derived cascade": examples + "cascade.yaml"} {
		c, err := casefile.Load(path)
		if err != nil {
			t.Fatal(err)
		}
		r := result(t, kind)
		for _, format := range []report.Format{report.CSV, report.XLSX, report.JSON} {
			for _, lang := range languages {
				file, err := chartfile.Read("chart."+string(format), []byte(written(t, r, format, lang)), c)
				if err != nil {
					t.Fatalf("%s as %s in %v: %v", kind, format, lang, err)
				}
				if want := r.GetChartStudy().GetChart(); !proto.Equal(file.Chart, want) {
					t.Errorf("%s as %s in %v reads as\n%v\nwant\n%v", kind, format, lang, file.Chart, want)
				}
			}
		}
	}
}

func TestUnfinishedChartGivesNoFileThatReadsBack(t *testing.T) {
	r := result(t, "derived")
	r.Unfinished, r.ChartStudy.Performances = true, nil
	var out bytes.Buffer
	if err := report.Write(&out, r, report.CSV, i18n.English); err == nil || out.Len() > 0 {
		t.Errorf("wrote %q, with error %v", &out, err)
	}
	c, err := casefile.Load(record)
	if err != nil {
		t.Fatal(err)
	}
	for _, lang := range languages {
		if file, err := chartfile.Read("chart.xlsx", []byte(written(t, r, report.XLSX, lang)), c); err == nil {
			t.Errorf("%v: the workbook reads as %v", lang, file.Chart)
		}
	}
	contains(t, written(t, r, report.HTML, i18n.English), "UNFINISHED", "has not been judged", `class="troubled"`)
	if _, err := report.NewPlanTable(result(t, "derived"), i18n.English); err == nil {
		t.Error("a chart was taken for a plan")
	}
}

func TestZonesAndLinesAreNamedByWhatTheyDo(t *testing.T) {
	contains(t, written(t, result(t, "conventional"), report.HTML, i18n.Chinese),
		"保证出力区", "加大出力区", "降低出力区", "限制供水区", "防破坏线", "限制出力线", "旱限水位（farms）", "最枯年（2003）", "检验年份水位过程")
	contains(t, squeezed(t, result(t, "by chart")),
		"3 Full supply 40.00 MW 100.0 ", "2 usual 15.00 MW 100.0 ", "1 Restricted supply only with the supply 50.0 ",
		"1 Oct 160.00 190.00 130.00", "a zone is not reached then")
}

// The diagram's coordinates are read back through the frame, whose levels are known.
func TestDiagramClipsLinesAndBeginsAtTheChartsFirstDate(t *testing.T) {
	page := written(t, result(t, "by chart"), report.HTML, i18n.English)
	if months := regexp.MustCompile(`>(Jan|Apr)</text>`).FindStringSubmatch(page); months[1] != "Apr" {
		t.Errorf("the year begins in %s", months[1])
	}
	heights := func(title string) (highest, lowest float64) {
		var ys []float64
		outline := regexp.MustCompile(`d="([^"]*)"><title>` + title).FindStringSubmatch(page)[1]
		for _, point := range regexp.MustCompile(`[ML][\d.]+ ([\d.]+)`).FindAllStringSubmatch(outline, -1) {
			y, _ := strconv.ParseFloat(point[1], 64)
			ys = append(ys, y)
		}
		return slices.Min(ys), slices.Max(ys)
	}
	full, _ := heights("3 Full supply")
	_, dead := heights("1 Restricted supply")
	level := func(y float64) float64 { return 110 + 50*(dead-y)/(dead-full) }
	top, foot := heights("2 usual")
	if level(top) != 160 || level(foot) < 119.9 || level(foot) > 120.1 {
		t.Errorf("zone 2 is drawn from %g to %g m, want 120 to 160", level(foot), level(top))
	}
	if path := regexp.MustCompile(`d="([^"]*)"><title>2003`).FindStringSubmatch(page)[1]; strings.Count(path, "M") != 2 {
		t.Errorf("a year from January does not go round the edge once: %s", path)
	}
}

func TestHeldOutFiguresComeFirstAndSayHow(t *testing.T) {
	page := written(t, result(t, "derived"), report.HTML, i18n.English)
	contains(t, page, "On 6 held-out years", "cut into 2 runs of years", "F4 hindsight", "By years", "By periods", "90% of the years")
	if heldOut, fitted := strings.Index(page, `id="held_out"`), strings.Index(page, `id="fitted"`); heldOut < 0 || fitted < heldOut {
		t.Errorf("the held-out figures stand at %d, and the fitted ones at %d", heldOut, fitted)
	}
	contains(t, squeezed(t, result(t, "conventional")),
		"fitted to 4 years, 2001 to 2004, and is judged on the rest: 2 years, 2005 to 2006.")
	contains(t, squeezed(t, result(t, "derived cascade")), "On the 3 fitted years, which flatter", "No year was held out")
}

func TestFirmObjectiveAtAReliabilitySeeksTheReliableOutput(t *testing.T) {
	r := result(t, "derived")
	r.Settings.Objective = firm
	contains(t, written(t, r, report.HTML, i18n.English), "Convergence: Least output", "<li>Least output is")
	r.Settings.Derivation.FirmReliability = &v1.Reliability{Share: 0.8}
	contains(t, written(t, r, report.HTML, i18n.English), "Convergence: Reliable output", "reach in 80% of the years")
}

func TestVerdictOnAChartIsGreenOnlyIfNothingIsAmiss(t *testing.T) {
	type figures = *v1.Performance
	short := func(p figures, byYears float64) {
		p.ShortageM3, p.Users[1].ShortageM3, p.Users[1].ReliabilityByYears, p.Users[1].ReliabilityByPeriods = 2e6, 2e6, byYears, 0.99
	}
	for _, c := range []struct {
		change   func(own, conventional figures)
		headline string
	}{
		{func(_, _ figures) {}, "Supply is met in full."},
		{func(_, conventional figures) { conventional.Deviation = 0.999 }, "Supply is met in full."},
		{func(_, conventional figures) { conventional.Deviation = 0.5; short(conventional, 0.5) }, "Supply is met in full."},
		{
			func(_, conventional figures) { conventional.Deviation = 0.5 },
			"The conventional chart does better on deviation. Supply is met in full.",
		},
		{
			func(_, f3 figures) { f3.Scheme, f3.Deviation = v1.Scheme_SCHEME_F3_COMBINED, 0.5 },
			"F3 does better on deviation. Supply is met in full.",
		},
		{func(_, rival figures) { rival.Scheme, rival.Deviation = v1.Scheme_SCHEME_F4_OPTIMIZED, 0.5 }, "Supply is met in full."},
		{func(own, _ figures) { short(own, 0.9) }, "Supply is short by 2.0 hm³ a year. Every required reliability is met."},
		{
			func(own, _ figures) { short(own, 0.89) },
			"Supply is short by 2.0 hm³ a year. A required reliability is missed. " +
				"The conventional chart does better on the required reliability of farms.",
		},
		{
			func(own, conventional figures) { own.BreachYears, conventional.BreachYears = 0.5, 0.5 },
			"An operating limit is broken in 50.0% of the years. Supply is met in full.",
		},
	} {
		r := result(t, "derived")
		all := r.GetChartStudy().GetPerformances()
		r.ChartStudy.Performances = all[:2]
		for i, p := range all[:2] {
			p.ShortageM3, p.Deviation = 0, float64(1+i)
			for _, user := range p.GetUsers() {
				user.ShortageM3, user.ReliabilityByYears, user.ReliabilityByPeriods = 0, 1, 1
			}
		}
		c.change(all[0], all[1])
		page := written(t, r, report.HTML, i18n.English)
		contains(t, page, "<strong>On 6 held-out years: "+c.headline+"</strong>")
		if troubled := strings.Contains(page, `<article class="troubled">`); troubled != (c.headline != "Supply is met in full.") {
			t.Errorf("%s: troubled is %v", c.headline, troubled)
		}
	}
}

func TestComparisonIsAboutF4AndTellsWhatItGainsOverTheChart(t *testing.T) {
	r := result(t, "beside chart")
	optimized, chart := r.GetRuns()[3], r.GetRuns()[4]
	optimized.EnergyKwh, chart.EnergyKwh = 110e6, 100e6
	optimized.Reservoirs[0].Periods[11].StorageEndM3, chart.Reservoirs[0].Periods[11].StorageEndM3 = 100e6, 250e6
	contains(t, squeezed(t, r), "Water users (F4 optimized)", "Period Zone Energy",
		"F4's energy, at 110.00 GWh, is 10.00 (10.0%) more than the chart's",
		"F4 ends with 100.0 hm³ in store and the chart with 250.0", "F4 has used water", "knows the inflow in advance")
}

func TestCSVOfAChartAddsOnlyTheZone(t *testing.T) {
	r := result(t, "beside chart")
	lines := strings.Split(strings.TrimSpace(written(t, r, report.CSV, i18n.Chinese)), "\n")
	r.Runs, r.ChartStudy = r.GetRuns()[:4], nil
	plain, _, _ := strings.Cut(written(t, r, report.CSV, i18n.English), "\n")
	january := lines[1+4*12] // the pool starts at 140 m, when the lines stand at 125 and 167 m
	if lines[0] != plain+",zone" || !strings.HasSuffix(lines[1], ",") || !regexp.MustCompile(`^2003,chart,.*,2$`).MatchString(january) {
		t.Errorf("got\n%s\n%s\n%s", lines[0], lines[1], january)
	}
}

func TestLongRecordIsToldByYears(t *testing.T) {
	r := result(t, "long record")
	text, page := written(t, r, report.Table, i18n.English), written(t, r, report.HTML, i18n.English)
	contains(t, text, "The 10 driest of 200 years", "Over 200 years by the chart")
	if lines := strings.Count(text, "\n"); lines > 120 || len(page) > 200<<10 {
		t.Errorf("the table has %d lines, and the page %d bytes", lines, len(page))
	}
	if rows := sheetRows(t, openWorkbook(t, r, i18n.English), "Year by year"); len(rows) != 1+200 {
		t.Errorf("the workbook has %d rows of years", len(rows))
	}
}

func TestDurationCurveWeighsTheYears(t *testing.T) {
	r := result(t, "by chart")
	years := r.GetChartStudy().GetYears()[:2]
	r.ChartStudy.Years = years
	years[0].Weight, years[0].Reservoirs[0].OutputKw = 0.5, slices.Repeat([]float64{30e3}, 12)
	years[1].Weight, years[1].Reservoirs[0].OutputKw = 1.5, slices.Repeat([]float64{10e3}, 12)
	contains(t, written(t, r, report.HTML, i18n.English), ">25%\nOutput: 30.00 MW", ">26%\nOutput: 10.00 MW", ">100%\nOutput: 10.00 MW")
}

func TestMalformedStudyIsAnError(t *testing.T) {
	for name, spoil := range map[string]func(*v1.ChartStudy){
		"no years":     func(s *v1.ChartStudy) { s.Years = nil },
		"no path":      func(s *v1.ChartStudy) { s.Years[1].Reservoirs = nil },
		"a short path": func(s *v1.ChartStudy) { s.Years[1].Reservoirs[0].LevelM = nil },
		"no frame":     func(s *v1.ChartStudy) { s.Frames = nil },
		"no zones":     func(s *v1.ChartStudy) { s.Chart.Reservoirs[0].Zones = nil },
		"a short line": func(s *v1.ChartStudy) { s.Chart.Reservoirs[0].Zones[1].LevelM = nil },
	} {
		for _, kind := range []string{"derived", "by chart"} {
			r := result(t, kind)
			if spoil(r.GetChartStudy()); report.Write(io.Discard, r, report.HTML, i18n.English) == nil {
				t.Errorf("%s, %s: no error", kind, name)
			}
		}
	}
}

func TestNamesInAChartStayText(t *testing.T) {
	const name = "=<b>\x1b[31m%s"
	r := result(t, "by chart")
	zones := r.GetChartStudy().GetChart().GetReservoirs()[0].GetZones()
	zones[1].Name, zones[0].Supply[0].Demand, r.ChartStudy.Years[2].Name = name, name, name
	text, page := written(t, r, report.Table, i18n.English), written(t, r, report.HTML, i18n.English)
	if strings.Contains(text+page, "\x1b") || strings.Contains(page, "<b>") || !strings.Contains(page, "&lt;b&gt;") {
		t.Error("the name is let through, or lost")
	}
}

func TestAdviceSaysWhatToRunAndWhomToCut(t *testing.T) {
	c, err := casefile.Load(record)
	if err != nil {
		t.Fatal(err)
	}
	pool := &v1.PoolState{Storage: &v1.Storage{Value: &v1.Storage_LevelM{LevelM: 118}}}
	advice, err := planning.Advise(&v1.AdviseRequest{Case: c, RuleChart: givenChart(), Date: "2027-04-01", Pools: []*v1.PoolState{pool}})
	if err != nil {
		t.Fatal(err)
	}
	for _, format := range []report.Format{report.Table, report.HTML} {
		for lang, wanted := range map[i18n.Lang][]string{ // half of 90 hm³ in 30 days, and 5 m³/s for the town
			i18n.English: {"zone 1, which today reaches up to 120.00 m", "outflow of 22.36 m³/s", "Cut farms to 17.36 m³/s"},
			i18n.Chinese: {"位于1区", "farms限供至17.36 m³/s"},
		} {
			var out strings.Builder
			if err := report.WriteAdvice(&out, advice, format, lang); err != nil {
				t.Fatal(err)
			}
			contains(t, out.String(), wanted...)
		}
	}
}
