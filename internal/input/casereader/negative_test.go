package casereader_test

import (
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/tailrace-hydro/tailrace/internal/input/casereader"
	"github.com/tailrace-hydro/tailrace/internal/plan/compile"
)

// weir reads two periods of two days each, with an inflow and a table t.csv of four days.
func weir(inflow string, days ...string) (*casereader.File, error) {
	text := "horizon: {boundaries: [2027-01-01, 2027-01-03, 2027-01-05]}\nreservoirs:\n- name: weir\n  pool_level: 9\n  inflow: " + inflow
	table := "date,inflow (m3)\n"
	for i, value := range days {
		table += "2027-01-0" + string(rune('1'+i)) + "," + value + "\n"
	}
	return casereader.LoadFS(fstest.MapFS{"c.yaml": {Data: []byte(text)}, "t.csv": {Data: []byte(table)}}, "c.yaml", compile.Check)
}

func TestNegativeInflowIsReadAndDoubtedWhereASumHidesIt(t *testing.T) {
	for inflow, tc := range map[string]struct {
		want    []float64
		warning string
	}{
		"[5, -2]":                  {[]float64{5, -2}, ""}, // it shows, so the result warns of it
		"-1 m3/s":                  {[]float64{-172_800, -172_800}, ""},
		"{file: t.csv}":            {[]float64{199, 101}, "B5"},
		"{sum: [[5, 5], [1, -2]]}": {[]float64{6, 3}, "value 2: is negative"},
		"{sum: [[5, 5], -2]}":      {[]float64{3, 3}, "is negative"},
	} {
		f, err := weir(inflow, "200", "-1", "200", "-99")
		if err != nil {
			t.Fatal(err)
		}
		if got := f.Case.GetReservoirs()[0].GetInflowM3().GetValues(); !slices.Equal(got, tc.want) {
			t.Errorf("%s gives %v, want %v", inflow, got, tc.want)
		}
		var warnings string
		for _, w := range f.Warnings {
			warnings += w.Line().English()
		}
		if len(f.Warnings) != min(len(tc.warning), 1) || !strings.Contains(warnings, tc.warning) {
			t.Errorf("%s warns %q, want %q", inflow, warnings, tc.warning)
		}
	}
}

func TestACodeForAMissingValueIsNeverAnInflow(t *testing.T) {
	for _, inflow := range []string{"-999", "[1, -9999]", "[1, -999.9 m3/s]", "{sum: [1e6, [1, -999]]}", "{file: t.csv}"} {
		if _, err := weir(inflow, "1e6", "-9999", "1", "1"); err == nil || !strings.Contains(err.Error(), "code for a missing value") {
			t.Errorf("%s: got %v", inflow, err)
		}
	}
}
