package replay_test

import (
	"bytes"
	"encoding/csv"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/report"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/casefile"
	"github.com/tailrace-hydro/tailrace/pkg/planning"
)

// A sheet is a result's CSV, opened for editing. In the basin's, rows 2 to 5 are the store in the
// dry scenario, 6 to 9 the lower reservoir, and 10 to 17 the wet scenario.
type sheet struct {
	rows      [][]string
	separator rune
}

func opened(result *v1.Result) *sheet {
	text := bytes.TrimPrefix(written(result, report.CSV, i18n.English), []byte("\uFEFF"))
	return &sheet{must(csv.NewReader(bytes.NewReader(text)).ReadAll()), ','}
}

func (s *sheet) saved() []byte {
	var out bytes.Buffer
	w := csv.NewWriter(&out)
	w.Comma, w.UseCRLF = s.separator, true
	return must(&out, w.WriteAll(s.rows)).Bytes()
}

func (s *sheet) column(name string) int {
	return slices.IndexFunc(s.rows[0], func(header string) bool { return header == name || strings.HasPrefix(header, name+" (") })
}

// set takes a row's number as a spreadsheet shows it.
func (s *sheet) set(row int, column, text string) { s.rows[row-1][s.column(column)] = text }

func (s *sheet) rewrite(column string, change func(string) string) {
	for _, row := range s.rows[1:] {
		row[s.column(column)] = change(row[s.column(column)])
	}
}

func (s *sheet) datesAs(layout string) {
	s.rewrite("start", func(day string) string { return must(time.Parse(time.DateOnly, day)).Format(layout) })
}

func TestCSVAsSpreadsheetsSaveIt(t *testing.T) {
	c := must(casefile.Load(basin))
	want := byHand(t, c)
	for name, change := range map[string]func(*sheet){
		"month first":    func(s *sheet) { s.datesAs("1/2/2006") },
		"day first":      func(s *sheet) { s.datesAs("02/01/06") },
		"Chinese dates":  func(s *sheet) { s.datesAs("2006年1月2日") },
		"months":         func(s *sheet) { s.datesAs("Jan-06") },
		"serial numbers": func(s *sheet) { s.set(2, "start", "46388") },
		"rows reversed":  func(s *sheet) { slices.Reverse(s.rows[1:]) },
		"a title, a gap and a total": func(s *sheet) {
			s.rows = slices.Insert(slices.Insert(s.rows, 5, []string{""}), 0, []string{"Schedule 2027"})
			s.rows = append(s.rows, []string{"Total", "", "", "", "", "9"})
		},
		"columns reversed": func(s *sheet) {
			for _, row := range s.rows {
				slices.Reverse(row)
			}
		},
		"decimal commas": func(s *sheet) {
			s.separator = ';'
			for _, row := range s.rows {
				for i := range row {
					row[i] = strings.Replace(row[i], ".", ",", 1)
				}
			}
		},
		"another unit": func(s *sheet) {
			s.rewrite("target", func(x string) string { return strconv.FormatFloat(must(strconv.ParseFloat(x, 64))/100, 'f', -1, 64) })
			s.set(1, "target", "Target（GWh）")
		},
		"retyped words": func(s *sheet) {
			s.rewrite("rule", strings.ToUpper)
			s.rewrite("robust", strings.ToUpper)
			s.set(3, "reservoir", "Store ")
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := opened(want)
			change(s)
			for _, data := range [][]byte{
				s.saved(),
				must(simplifiedchinese.GB18030.NewEncoder().Bytes(s.saved())),
				must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes(s.saved())),
			} {
				got, _ := replayed(t, c, data, nil)
				checkReplay(t, want, got, false)
			}
		})
	}
}

func TestBadCellsAreNamedWithCauseAndFix(t *testing.T) {
	c := must(casefile.Load(basin))
	result := byHand(t, c)
	setting := func(row int, column, text string) func(*sheet) { return func(s *sheet) { s.set(row, column, text) } }
	for want, change := range map[string]func(*sheet){
		"cell G7: is negative; give zero or more":                        setting(7, "target", "-5"),
		`cell G7: "n/a" is not a number`:                                 setting(7, "target", "n/a"),
		`cell G7: "12,5" has another decimal mark`:                       setting(7, "target", "12,5"),
		"cell G7: is too large":                                          setting(7, "target", "1e308"),
		`cell G7: has no number for "Target"`:                            setting(7, "target", ""),
		`cell G3: is a target, but reservoir "store" has no plant`:       setting(3, "target", "5"),
		`cell AG3: has no number for "Pass downstream"`:                  setting(3, "scheduled_pass", ""),
		"cell AG11: is a water decision, which the rule bypass_at_limit": setting(11, "scheduled_pass", "5"),
		"cell AH4: is cover_demand, but":                                 setting(4, "rule", "cover_demand"),
		`cell AH4: "sheduled" is unknown here; did you mean "scheduled"`: setting(4, "rule", "sheduled"),
		`cell AJ4: "maybe" is unknown here`:                              setting(4, "robust", "maybe"),
		`cell C3: the case has no reservoir "stor"; did you mean`:        setting(3, "reservoir", "stor"),
		"cell A3: is empty":                                              setting(3, "scenario", ""),
		`cell A3: the case has no scenario "moist"`:                      setting(3, "scenario", "moist"),
		`cell B3: "F5" is no scheme`:                                     setting(3, "scheme", "F5"),
		`cell D3: "soon" is not a date`:                                  setting(3, "start", "soon"),
		"cell D3: no period of the case starts on 2027-02-11":            setting(3, "start", "2027-02-11"),
		"cell E3: is 10 days, but the case's period has 28":              setting(3, "days", "10"),
		`cell G1: "target" has no unit`:                                  setting(1, "target", "target"),
		`cell G1: "MW" is a unit of power`:                               setting(1, "target", "target (MW)"),
		`cell H1: "target (GWh)" names a column for the second time`:     setting(1, "energy", "target (GWh)"),
		`has no header with the columns "start" and "target"`:            setting(1, "start", "when"),
		"does not say which of the case's reservoirs":                    setting(1, "reservoir", "where"),

		`cell D18: the period from 2027-02-01 at reservoir "store" is given already`: func(s *sheet) { s.rows = append(s.rows, s.rows[2]) },
		`scenario "dry": 1 period of reservoir "store" is missing, the one from 2027-02-01`: func(s *sheet) {
			s.rows = slices.Delete(s.rows, 2, 3)
		},
		"row 7: has 38 fields where the header has 37": func(s *sheet) {
			s.set(7, "proof", "proved")
			s.rows[6] = slices.Insert(s.rows[6], 7, "5")
		},
		"cell AI5: is exact, but an earlier row has powell": func(s *sheet) {
			s.set(4, "discharge", "powell")
			s.set(5, "discharge", "exact")
		},
	} {
		s := opened(result)
		change(s)
		if _, err := load(t, c, s.saved(), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestDatesThatFitEitherWayAreRefused(t *testing.T) {
	c := must(casefile.Load(basin))
	c.Horizon = &v1.Horizon{Boundaries: []string{"2027-01-02", "2027-02-01", "2027-03-01"}}
	c.Reservoirs[1].PlanKwh = &v1.Series{Constant: new(1e6)}
	const text = "reservoir,start,target (GWh)\n下库,01/02/2027,1\n下库,02/01/2027,2\n"
	if _, err := load(t, c, []byte(text), nil); err == nil || !strings.Contains(err.Error(), "could be 2027-02-01 or 2027-01-02") {
		t.Errorf("got %v", err)
	}
}

func TestOnlyDecisionsChangeAReplayAndEditsAreRemarked(t *testing.T) {
	c := must(casefile.Load(basin))
	want := byHand(t, c)
	s := opened(want)
	s.set(7, "energy", "1")
	got, notes := replayed(t, c, s.saved(), nil)
	checkReplay(t, want, got, false)
	if !strings.Contains(notes, `read from "target", "scheduled_supply", "scheduled_pass"`) || !strings.Contains(notes, "H7: "+differs) {
		t.Errorf("an edited outcome: %s", notes)
	}

	s = opened(want)
	s.set(3, "scheduled_supply", "12.5")
	got, notes = replayed(t, c, s.saved(), nil)
	farm := got.GetRuns()[0].GetReservoirs()[0].GetPeriods()[1].GetSupplyM3()[0]
	if farm != 125_000 || !strings.Contains(notes, "P3: "+differs) {
		t.Errorf("an edited decision gives the farm %v: %s", farm, notes)
	}
}

func TestEditedRobustPlan(t *testing.T) {
	c := must(casefile.Load(basin))
	plan := must(planning.Planner{}.Optimize(t.Context(), c, &v1.Settings{Robust: true}))
	lastTargets := func(r *v1.Result) (targets [2]float64) {
		for n, run := range r.GetRuns() {
			targets[n] = run.GetReservoirs()[1].GetPeriods()[3].GetTargetKwh()
		}
		return targets
	}
	const edited = 125_000

	s := opened(plan)
	s.set(9, "target", "12.5")
	got, notes := replayed(t, c, s.saved(), nil)
	if targets := lastTargets(got); targets[0] != edited || targets[1] == edited || !strings.Contains(notes, "with its own rows") {
		t.Errorf("one scenario edited: %v, %s", targets, notes)
	}
	s.rows = s.rows[:9]
	if got, _ = replayed(t, c, s.saved(), nil); lastTargets(got) != [2]float64{edited, edited} {
		t.Errorf("one scenario kept: %v", lastTargets(got))
	}

	book := must(excelize.OpenReader(bytes.NewReader(written(plan, report.XLSX, i18n.English))))
	defer book.Close()
	cell := "F" + strconv.Itoa(len(must(book.GetRows("Revised plan"))))
	if err := book.SetCellValue("Revised plan", cell, 12.5); err != nil {
		t.Fatal(err)
	}
	got, notes = replayed(t, c, must(book.WriteToBuffer()).Bytes(), nil)
	if lastTargets(got) != [2]float64{edited, edited} || !strings.Contains(notes, cell+", which holds for all scenarios") {
		t.Errorf("the workbook edited: %v, %s", lastTargets(got), notes)
	}
}
