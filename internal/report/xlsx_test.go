package report_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/report"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

func openWorkbook(t *testing.T, r *v1.Result, lang i18n.Lang) *excelize.File {
	t.Helper()
	book, err := excelize.OpenReader(strings.NewReader(written(t, r, report.XLSX, lang)))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { book.Close() })
	return book
}

func sheetRows(t *testing.T, book *excelize.File, sheet string) [][]string {
	t.Helper()
	rows, err := book.GetRows(sheet)
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func TestWorkbookHoldsRealNumbers(t *testing.T) {
	r := result(t, "dalong")
	book := openWorkbook(t, r, i18n.English)
	want := []string{"p50", "dalong", "Mar", "2023-03-01", "31", "100.0", "136.8", "+36.8", "to carry irrigation"}
	if got := sheetRows(t, book, "Revised plan")[3]; !slices.Equal(got, want) {
		t.Errorf("March reads %q, want %q", got, want)
	}
	raw, _ := book.GetCellValue("Revised plan", "G4", excelize.Options{RawCellValue: true})
	kind, _ := book.GetCellType("Revised plan", "G4")
	energy := r.GetRuns()[0].GetReservoirs()[0].GetPeriods()[2].GetEnergyKwh()
	if x, err := strconv.ParseFloat(raw, 64); err != nil || !near(x, energy/1e4) || kind == excelize.CellTypeInlineString {
		t.Errorf("March's energy is stored as %q of type %v, want the number %v", raw, kind, energy/1e4)
	}
	if panes, err := book.GetPanes("Periods"); err != nil || !panes.Freeze || panes.YSplit != 1 {
		t.Errorf("the header is not frozen: %+v, %v", panes, err)
	}
}

func TestWorkbookHasItsSheetsAndThePagesCharts(t *testing.T) {
	r := result(t, "compare")
	book := openWorkbook(t, r, i18n.English)
	want := []string{"Summary", "Revised plan", "Periods", "Benefit transfer", "Charts", "Chart data", "Inputs"}
	if got := book.GetSheetList(); !slices.Equal(got, want) {
		t.Errorf("got sheets %q, want %q", got, want)
	}
	if got := len(sheetRows(t, book, "Periods")); got != 1+2*4*12 {
		t.Errorf("%d rows of periods", got)
	}
	charts := 0
	for name := range book.Pkg.Range {
		if strings.HasPrefix(name.(string), "xl/charts/chart") {
			charts++
		}
	}
	if figures := strings.Count(written(t, r, report.HTML, i18n.English), "<figure>"); charts != figures || charts < 20 {
		t.Errorf("the workbook has %d charts and the page %d", charts, figures)
	}
}

func TestWorkbookHoldsEveryScenario(t *testing.T) {
	book := openWorkbook(t, result(t, "many scenarios"), i18n.English)
	if periods, users := len(sheetRows(t, book, "Periods")), len(sheetRows(t, book, "Water users")); periods != 1+30*12 || users != 1+30*3 {
		t.Errorf("%d rows of periods and %d of users", periods, users)
	}
}
