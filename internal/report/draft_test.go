package report_test

import (
	"encoding/csv"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/report"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// csvRows gives each row's cells by their headers, without the units.
func csvRows(t *testing.T, r *v1.Result) (header []string, rows []map[string]string) {
	t.Helper()
	table, err := csv.NewReader(strings.NewReader(written(t, r, report.CSV, i18n.English))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	unit := regexp.MustCompile(` \([^(]*\)$`)
	for _, name := range table[0] {
		header = append(header, unit.ReplaceAllString(name, ""))
	}
	for _, cells := range table[1:] {
		row := map[string]string{}
		for i, cell := range cells {
			row[header[i]] = cell
		}
		rows = append(rows, row)
	}
	return header, rows
}

// workbookText is all that a workbook's sheets say, their names too.
func workbookText(t *testing.T, r *v1.Result, lang i18n.Lang) (text string) {
	t.Helper()
	book := openWorkbook(t, r, lang)
	for _, sheet := range book.GetSheetList() {
		text += sheet + " " + strings.Join(slices.Concat(sheetRows(t, book, sheet)...), " ")
	}
	return text
}

func TestNoPlanIsShownWhereThereIsNone(t *testing.T) {
	ofAPlan := regexp.MustCompile(`\bPlan\b|(the|vs|Revised) plan|[Dd]eviation|[Bb]enefit|\bChange\b|\bF[23]\b|计划偏差|较计划|效益转移|调整后|[^议]发电计划`)
	for _, kind := range []string{"broken limits", "draft", "robust draft", "draft re-plan"} {
		r := result(t, kind)
		r.CaseDigest = ""
		for _, lang := range languages {
			text := written(t, r, report.Table, lang) + written(t, r, report.HTML, lang) + workbookText(t, r, lang)
			if at := ofAPlan.FindStringIndex(text); at != nil {
				t.Errorf("%s in %v: %s", kind, lang, text[max(at[0]-60, 0):at[1]])
			}
		}
		_, rows := csvRows(t, r)
		if row := rows[0]; row["plan"]+row["change"]+row["head_benefit"]+row["volume_benefit"] != "" || row["energy"] == "" {
			t.Errorf("%s: the CSV has %v", kind, row)
		}
	}
}

func TestADraftLeadsWithWhatItSeeks(t *testing.T) {
	r := result(t, "firm beside a plan")
	run, f3 := r.Runs[0], r.Runs[0].Baselines[2]
	run.LeastOutputKw, run.EnergyKwh, run.PlanKwh, run.Worth = 5000, 4400e4, 4000e4, 1100e4
	f3.LeastOutputKw, f3.EnergyKwh, f3.Worth = 4000, 4400e4, 1375e4
	const (
		output = "Least output is 5,000 kW: 1,000 (25.0%) more than F3."
		energy = "Energy is 4,400.0 × 10⁴ kWh: 400.0 (10.0%) more than the plan; the same as F3."
	)
	contains(t, prose(t, r, report.Table), "* "+output+" Supply is met in full. * "+energy, "objective firm", "the highest least output")
	contains(t, prose(t, r, report.HTML), "Convergence: Least output")

	r.Settings.Objective = v1.Objective_OBJECTIVE_ENERGY
	contains(t, prose(t, r, report.Table), "* "+energy+" Supply is met in full. * "+output)
	r.Priced = true
	contains(t, prose(t, r, report.XLSX), "Worth is 1,100 (price × 10⁴ kWh): 275 (20.0%) less than F3. Supply is met in full. "+energy)
	contains(t, prose(t, r, report.HTML), "Convergence: Worth")
	f3.LeastOutputKw, f3.Breaches = 2, &v1.BreachTotals{MinOutputKwh: 1e4}
	contains(t, prose(t, r, report.Table), "Least output is 5,000 kW: F3 gives only 2.", "Breaches are summed over the periods.")

	contains(t, prose(t, result(t, "draft"), report.Table), "F1 and F4 compared", "than F1.", "the goal is the initial storage")
}

// Under F1 the wet June spills 24,900 × 10⁴ m³ in 30 days, and the dry May finds the pool at the town's intake.
func TestBrokenLimitsSayWhenAndHowMuch(t *testing.T) {
	r := result(t, "broken limits")
	for _, format := range formatsWithAVerdict {
		contains(t, prose(t, r, format), "Limits are broken: maximum outflow, minimum output. Supply is met in full.",
			"The maximum outflow of lake is broken in Jun: 96.06 m³/s against a limit of 45.00 m³/s.",
			"The maximum cut of farm (lake) is broken in Apr–May, worst in May: 100.0% against a limit of 20.0%.",
			"(a level of 108.00 m against 120.00 m)")
	}
	if page := written(t, r, report.HTML, i18n.Chinese); strings.Count(page, `<article class="troubled">`) != 2 {
		t.Error("the wet year breaks limits and serves everybody, and its verdict is not troubled")
	}
	want := []string{"wet", "F1", "lake", "Jun", "maximum outflow", "45.00", "96.06", "m³/s", "13,236", "10⁴ m³"}
	rows := sheetRows(t, openWorkbook(t, r, i18n.English), "Broken limits")
	if !slices.ContainsFunc(rows, func(row []string) bool { return slices.Equal(row, want) }) {
		t.Errorf("the sheet has %q", rows)
	}

	for n := range 6 {
		run := proto.CloneOf(r.GetRuns()[0])
		run.Scenario, r.Runs = fmt.Sprint(n), slices.Insert(r.Runs, 0, run)
	}
	contains(t, prose(t, r, report.Table), "Limits are broken in 8 of 8 scenarios", "by scenario.",
		"The maximum outflow of lake is broken in 1 of 8 scenarios, worst in Jun of scenario wet: 96.06 m³/s")
}

func TestASlightBreachDoesNotReadAsItsLimit(t *testing.T) {
	r := result(t, "broken limits")
	r.Runs[0].Reservoirs[0].Periods[0].Breaches = []*v1.Breach{
		{Limit: v1.OperatingLimit_OPERATING_LIMIT_MAX_DAILY_FALL, Allowed: 0.5, Actual: 0.50002, Amount: 3000},
	}
	contains(t, prose(t, r, report.Table), "0.50002 m/day against a limit of 0.50000 m/day")
}

func TestLimitsThatAreKeptAreSaidToBe(t *testing.T) {
	kept, err := solved(draft, func(c *v1.Case) (*v1.Result, error) {
		c.Reservoirs[0].MaxOutflowM3S, c.Reservoirs[0].Plant.MinOutputKw = nil, nil
		return simulating(v1.Scheme_SCHEME_F1_SUPPLY_ONLY)(c)
	})()
	if err != nil {
		t.Fatal(err)
	}
	const sentence = "All operating limits are kept."
	text, unlimited := prose(t, kept, report.Table), prose(t, result(t, "dalong"), report.Table)
	if strings.Count(text, sentence) != 1 || strings.Contains(unlimited, sentence) {
		t.Errorf("only the wet year has limits and keeps them: %s", text)
	}
}

func TestCSVOfARealPlantBalances(t *testing.T) {
	header, rows := csvRows(t, result(t, "broken limits"))
	want := []string{
		"proof", "withdrawal", "scheduled_withdrawal town (north)", "scheduled_withdrawal farm", "min_storage", "min_level",
		"price", "worth", "travel_loss_total", "breach_max_outflow", "breach_max_cut", "breach_min_storage", "breach_min_output",
	}
	if got := header[slices.Index(header, "proof"):]; !slices.Equal(got, want) {
		t.Errorf("the last columns are %q", got)
	}
	if plain, _ := csvRows(t, result(t, "dalong")); plain[len(plain)-1] != "proof" {
		t.Errorf("a case with none of this has %q", plain)
	}
	for _, row := range rows {
		x := func(name string) float64 {
			value, _ := strconv.ParseFloat(row[name], 64) // 0 for another reservoir's user
			return value
		}
		left := x("storage_start") + x("inflow") - x("loss") - x("withdrawal") - x("outflow")
		supplied := x("withdrawal") + max(x("supply fish"), x("supply boats")) // who are met by the same water
		headKnown := row["reservoir"] == "lake"
		if !near(left, x("storage_end")) || !near(supplied, x("supply")) || (row["head"] != "") != headKnown {
			t.Fatalf("does not add up: %v", row)
		}
	}
	// The town's 600, and 3 m³/s for 31 days.
	if got := rows[0]["supply"]; got != "1403.52" {
		t.Errorf("January's supply is %s", got)
	}
	contains(t, prose(t, result(t, "broken limits"), report.HTML), "Withdrawal<small>", "Minimum level</li>", "Demand below the dam</li>",
		"224 × 10⁴ m³ from lake is lost on the way")
}
