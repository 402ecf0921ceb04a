package frequency

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/extract"
	"github.com/tailrace-hydro/tailrace/internal/units"
)

func near(got, want float64) bool { return math.Abs(got-want) <= 1e-9*max(1, math.Abs(want)) }

// The values are those of scipy.stats.pearson3.isf.
func TestFactor(t *testing.T) {
	for _, c := range []struct{ cs, p, want float64 }{
		{0, 0.9, -1.2815515655446004},
		{0.009, 0.001, 3.103061005065854},
		{0.011, 0.001, 3.1059130087908784},
		{-0.009, 0.99, -2.332963625222021},
		{0.5, 0.5, -0.08301761392068929},
		{0.5, 0.9, -1.2161756904194703},
		{2, 0.01, 3.60517018598809},
		{-1, 0.75, -0.5547137425616904},
		{-1, 0.01, 1.5883756568273073},
		{6, 0.95, -0.33333333332974524},
	} {
		if got := frequencyFactor(c.cs, c.p); !near(got, c.want) {
			t.Errorf("Cs %v at %v: got %v, want %v", c.cs, c.p, got, c.want)
		}
	}
}

func TestFit(t *testing.T) {
	// The deviations are −3, −2, −1 and 6: squares sum to 50 and cubes to 180.
	got, deviation := Fit([]float64{1, 2, 3, 10}), math.Sqrt(50.0/3)
	if got.Mean != 4 || !near(got.Cv, deviation/4) || !near(got.Cs, 4*180/(3*2*deviation*50/3)) {
		t.Errorf("got %+v", got)
	}
}

func analyze(t *testing.T, text string, s Settings) (*Analysis, error) {
	t.Helper()
	series, err := extract.NewReader(fstest.MapFS{"t.csv": {Data: []byte(text)}}).Series(extract.Selector{File: "t.csv"})
	if err != nil {
		t.Fatal(err)
	}
	return Analyze(series, s)
}

// monthly lists a flow for each month of 2001 to 2005: 1 in the first year, 5 in the last.
func monthly() string {
	text := "date,q\n"
	for i := range 60 {
		text += fmt.Sprintf("%d-%02d,%d\n", 2001+i/12, 1+i%12, 1+i/12)
	}
	return text
}

func TestWaterYears(t *testing.T) {
	a, err := analyze(t, monthly(), Settings{Unit: units.Flow.Base(), YearStart: time.October, Percents: []float64{50}})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, y := range a.Years {
		got = append(got, fmt.Sprint(y.Name, " ", y.Volume/86_400))
	}
	// 92 days at one flow and 273 at the next, or 274 into 2004.
	if want := "2001-2002 638, 2002-2003 1003, 2003-2004 1372, 2004-2005 1733"; strings.Join(got, ", ") != want {
		t.Errorf("got %v, want %s", got, want)
	}
	if warnings := a.Warnings(i18n.English); len(warnings) != 1 || !strings.Contains(warnings[0], "4 years") {
		t.Errorf("got the warnings %q", warnings)
	}
}

func TestTypicalYearIsTheNearestScaled(t *testing.T) {
	zero := 0.0
	a, err := analyze(t, monthly(), Settings{Unit: units.Volume.Base(), YearStart: time.January, CsRatio: &zero, Percents: []float64{25}})
	if err != nil {
		t.Fatal(err)
	}
	// The totals are 12 to 60, and 0.6745 is the normal distribution's upper quartile.
	got, want := a.Typical[0], 36+0.6744897501960817*math.Sqrt(360)
	scaled := near(got.Volume, want) && near(got.Factor, want/48) && near(got.Volumes[1], want/12)
	if got.Name != "p25" || got.Model.Name != "2004" || !scaled {
		t.Errorf("got %+v, want 2004 scaled to %v", got, want)
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		text  string
		start time.Month
		years []int
		want  string
	}{
		{strings.Replace(monthly(), "2003-05,3", "2003-05,", 1), 1, nil, "cell B30: has no value"},
		{monthly(), 1, []int{2004, 2005, 2006}, "no value for 2006-01-01"},
		{monthly(), 1, []int{2001, 2002}, "a fit needs 3"},
		{monthly(), 1, nil, "below zero at 99 %"},
		{"year,q\n2001,5\n2002,5\n2003,5\n", 1, nil, "all the same"},
		{"year,q\n2001,1\n2002,2\n2003,5\n", 4, nil, "set --year-start 1"},
		{"month,q\n1,5\n", 1, nil, "names no years"},
	} {
		_, err := analyze(t, c.text, Settings{Unit: units.Volume.Base(), YearStart: c.start, Years: c.years, Percents: []float64{99}})
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
