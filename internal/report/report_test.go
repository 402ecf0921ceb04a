package report_test

import (
	"encoding/csv"
	"encoding/json"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/width"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/report"
	"github.com/tailrace-hydro/tailrace/internal/words"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

var languages = []i18n.Lang{i18n.English, i18n.Chinese}

// columnsOf measures a line with other tables than the report's own.
func columnsOf(line string) int {
	n := 0
	for _, r := range line {
		if n++; width.LookupRune(r).Kind() == width.EastAsianWide || width.LookupRune(r).Kind() == width.EastAsianFullwidth {
			n++
		}
	}
	return n
}

func TestEveryKindInEveryLanguage(t *testing.T) {
	broken := regexp.MustCompile(`NaN|[+-]Inf|%!|ZgotmplZ|no value`)
	for kind := range kinds {
		t.Run(kind, func(t *testing.T) {
			r := result(t, kind)
			for _, lang := range languages {
				text, page := written(t, r, report.Table, lang), written(t, r, report.HTML, lang)
				if found := broken.FindString(text + page); found != "" {
					t.Errorf("%v: holds %q", lang, found)
				}
				for line := range strings.Lines(text) {
					if columnsOf(strings.TrimSuffix(line, "\n")) > 110 {
						t.Errorf("%v: too wide: %s", lang, line)
					}
				}
				if outside := regexp.MustCompile(`<script|<link|<img|src=|url\(|@import|href="[^#]`).FindString(page); outside != "" {
					t.Errorf("%v: the page needs %q", lang, outside)
				}
				for _, link := range regexp.MustCompile(`href="#([^"]*)"`).FindAllStringSubmatch(page, -1) {
					contains(t, page, `id="`+link[1]+`"`)
				}
			}
			if got := sheetRows(t, openWorkbook(t, r, i18n.Chinese), "汇总"); got[0][0] != r.GetCaseName() {
				t.Errorf("the workbook begins with %q", got[0])
			}
		})
	}
}

func TestDalongTableIsInTheCasesUnits(t *testing.T) {
	text := regexp.MustCompile(` +`).ReplaceAllString(written(t, result(t, "dalong"), report.Table, i18n.English), " ")
	contains(t, text, "Mar 100.0 136.8 +36.8 724 2,468 2,468 0 ", "March: raised 36.8 × 10⁴ kWh to carry irrigation",
		"p90 0 3.0700 1,623.2 -1,276.8 0", "Supply is met in full.")
}

func TestChineseColumnsLineUp(t *testing.T) {
	text := written(t, result(t, "drought"), report.Table, i18n.Chinese)
	// The last column of the users' table is full, and aligned to the right.
	_, users, _ := strings.Cut(text, "各用水户供水情况")
	lines := slices.DeleteFunc(strings.Split(users, "\n")[2:12], func(line string) bool { return line == "" })
	for _, line := range lines {
		if columnsOf(line) != columnsOf(lines[0]) {
			t.Errorf("these differ in width:\n%s\n%s", lines[0], line)
		}
	}
	contains(t, strings.Join(lines, "\n"), "供水保证率", "丰水年  农业灌溉")
}

func TestShortageSaysWhoWhenAndHowMuch(t *testing.T) {
	for _, format := range []report.Format{report.Table, report.HTML} {
		contains(t, written(t, result(t, "drought"), format, i18n.English),
			"农业灌溉 is short by 6,", "10⁴ m³ in Feb–May.", "goes over its maximum storage")
		contains(t, written(t, result(t, "robust"), format, i18n.English), "of 2 scenarios.", "Chance of shortage")
	}
}

func TestSmallShortageIsNeverZero(t *testing.T) {
	r := result(t, "dalong")
	run := r.GetRuns()[0]
	run.ShortageM3, run.Reservoirs[0].Demands[1].ShortageM3, run.Reservoirs[0].Periods[4].ShortageM3[1] = 3, 3, 3
	text := written(t, r, report.Table, i18n.English)
	contains(t, text, "urban is short by 0.0003 × 10⁴ m³ in May.")
	if !regexp.MustCompile(`(?m)^May .* 0\.0003 `).MatchString(text) {
		t.Errorf("May shows no shortage:\n%s", text)
	}
	contains(t, written(t, r, report.HTML, i18n.English), `<td class="n alert">0.0003</td>`)
}

func TestEveryFormatMarksAnUnfinishedResult(t *testing.T) {
	r := result(t, "replan")
	for _, unfinished := range []bool{false, true} {
		r.Unfinished = unfinished
		summary := sheetRows(t, openWorkbook(t, r, i18n.English), "Summary")
		for format, marked := range map[report.Format]bool{
			report.Table: strings.Contains(written(t, r, report.Table, i18n.English), "UNFINISHED"),
			report.HTML:  strings.Contains(written(t, r, report.HTML, i18n.English), "UNFINISHED"),
			report.JSON:  strings.Contains(written(t, r, report.JSON, i18n.English), `"unfinished": true`),
			report.CSV:   strings.Contains(written(t, r, report.CSV, i18n.English), ",true,"),
			report.XLSX:  strings.Contains(strings.Join(slices.Concat(summary...), " "), "UNFINISHED"),
		} {
			if marked != unfinished {
				t.Errorf("%s: unfinished is %v, but marked is %v", format, unfinished, marked)
			}
		}
	}
}

func TestSearchIsWordedAsACheck(t *testing.T) {
	r := result(t, "replan")
	r.Runs[0].Search.StopReason, r.Runs[0].Search.DpCheck = v1.StopReason_STOP_REASON_TIME_LIMIT, &v1.SearchPoint{Deviation: 0.25}
	contains(t, written(t, r, report.HTML, i18n.English),
		"stopped at its time limit", "reached deviation 0.2500; that is a check, not a proof.")
}

func TestASearchThatStoppedShortSaysSoInEveryReport(t *testing.T) {
	for reason, says := range map[v1.StopReason]map[i18n.Lang]string{
		v1.StopReason_STOP_REASON_STALLED:    {i18n.English: "stalled", i18n.Chinese: "寻优停滞"},
		v1.StopReason_STOP_REASON_ITERATIONS: {i18n.English: "iterations", i18n.Chinese: "迭代上限"},
	} {
		one, robust := result(t, "replan"), result(t, "robust")
		one.Runs[0].Search.StopReason, robust.Robust.Search.StopReason = reason, reason
		many := &v1.Result{}
		proto.Merge(many, one)
		for i := range 30 { // too many for a section each
			run := proto.CloneOf(one.GetRuns()[0])
			run.Scenario = strings.Repeat("s", i+1)
			many.Runs = append(many.Runs, run)
		}
		for _, r := range []*v1.Result{one, robust, many} {
			for lang, words := range says {
				for _, format := range []report.Format{report.Table, report.HTML} {
					contains(t, strings.Join(strings.Fields(written(t, r, format, lang)), ""), words)
				}
			}
		}
	}
}

func TestJSONIsTheResultWithStableBytes(t *testing.T) {
	for _, r := range []*v1.Result{result(t, "robust"), {}} {
		text, back := written(t, r, report.JSON, i18n.English), new(v1.Result)
		if err := protojson.Unmarshal([]byte(text), back); err != nil || !proto.Equal(r, back) {
			t.Fatalf("does not read back: %v", err)
		}
		contains(t, text, `"unfinished": false`)
		// In one piece, the standard library lays it out just so.
		whole, err := json.MarshalIndent(json.RawMessage(text), "", "  ")
		if len(r.GetRuns()) > 0 && (err != nil || string(whole)+"\n" != text) {
			t.Errorf("the layout is not the standard one: %v", err)
		}
	}
}

func TestCSVBalancesInTheCasesUnits(t *testing.T) {
	r := result(t, "cascade")
	rows, err := csv.NewReader(strings.NewReader(written(t, r, report.CSV, i18n.Chinese))).ReadAll()
	if err != nil || len(rows) != 1+4*3*36 || rows[0][0] != "scenario" {
		t.Fatalf("%d rows, %v", len(rows), err)
	}
	for _, row := range rows[1:] {
		volume := func(name string) float64 {
			x, _ := strconv.ParseFloat(row[slices.Index(rows[0], name+" (hm3)")], 64) // 0 for another reservoir's user
			return x
		}
		left := volume("storage_start") + volume("inflow") - volume("loss") - volume("turbine") - volume("bypass") - volume("spill")
		supplied := volume("supply river") + volume("supply irrigation") + volume("supply town")
		if !near(left, volume("storage_end")) || !near(supplied, volume("supply")) {
			t.Fatalf("does not add up: %v", row)
		}
	}
	if got, want := rows[1][slices.Index(rows[0], "plan (GWh)")], "5.28"; got != want { // 22 MW for ten days
		t.Errorf("the first plan is %s, want %s", got, want)
	}
}

func near(a, b float64) bool { return a-b < 1e-6 && b-a < 1e-6 }

func TestCSVMarksUnicodeForExcel(t *testing.T) {
	if !strings.HasPrefix(written(t, result(t, "drought"), report.CSV, i18n.English), "\uFEFFscenario,") {
		t.Error("no byte order mark before Chinese names")
	}
}

func TestUsersTextStaysText(t *testing.T) {
	const name = "=1+1 <b>&\"'\x1b[31m%s\n/[x]"
	r := result(t, "cascade")
	r.CaseName = name
	for _, run := range r.GetRuns() {
		run.Scenario = name
		for _, res := range run.GetReservoirs() {
			res.Name, res.Demands[0].Name = name, name
			for _, e := range res.GetExplanations() {
				e.Demand = name
			}
		}
	}
	r.Warnings = []*v1.Warning{{Kind: v1.WarningKind_WARNING_KIND_TWO_PASS, Reservoir: name}}
	for _, format := range []report.Format{report.Table, report.HTML, report.CSV} {
		text := written(t, r, format, i18n.English)
		if strings.Contains(text, "\x1b") || format == report.HTML && strings.Contains(text, "<b>") {
			t.Errorf("%s lets the name through", format)
		}
	}
	contains(t, written(t, r, report.HTML, i18n.English), "&lt;b&gt;&amp;")
	contains(t, written(t, r, report.CSV, i18n.English), "\n\"'=1+1 <b>")
	book := openWorkbook(t, r, i18n.English)
	formula, _ := book.GetCellFormula("Revised plan", "A2")
	if value := sheetRows(t, book, "Revised plan")[1][0]; formula != "" || value != words.Plain(name) {
		t.Errorf("the workbook holds formula %q and value %q", formula, value)
	}
}

func TestMalformedResultIsAnError(t *testing.T) {
	for name, spoil := range map[string]func(*v1.Result){
		"no runs":        func(r *v1.Result) { r.Runs = nil },
		"no period":      func(r *v1.Result) { r.Runs[1].Reservoirs[0].Periods = nil },
		"a user missing": func(r *v1.Result) { r.Runs[0].Reservoirs[0].Periods[3].ShortageM3 = nil },
		"no chances":     func(r *v1.Result) { r.Robust.Reservoirs[0].Periods[0].ShortageChance = nil },
		"unknown unit":   func(r *v1.Result) { r.Units.Volume = "pints" },
	} {
		r := result(t, "robust")
		if spoil(r); report.Write(io.Discard, r, report.HTML, i18n.English) == nil {
			t.Errorf("%s: no error", name)
		}
	}
}
