package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/tailrace-hydro/tailrace/internal/calendar"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/casefile"
)

// writeRecord writes twelve years of synthetic flows.
func writeRecord(t *testing.T, header string, step v1.Step) string {
	t.Helper()
	var text strings.Builder
	fmt.Fprintln(&text, "date,"+header)
	for day := time.Date(1990, 1, 1, 0, 0, 0, 0, time.UTC); day.Year() < 2002; day = calendar.Next(day, step) {
		fmt.Fprintf(&text, "%s,%d\n", day.Format(time.DateOnly), (10+day.Year()*5%12)*(1+day.YearDay()%47))
	}
	path := filepath.Join(t.TempDir(), "record.csv")
	if err := os.WriteFile(path, []byte(text.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// The file and the lines that frequency gives must make a case whose scenarios
// have the fitted volumes.
func TestTypicalYearsRunAsACase(t *testing.T) {
	for _, step := range []v1.Step{v1.Step_STEP_MONTH, v1.Step_STEP_TEN_DAY, v1.Step_STEP_WEEK, v1.Step_STEP_DAY} {
		record := writeRecord(t, "flow (m3/s)", step)
		dir := filepath.Dir(record)
		got := tailrace(t, "frequency", record, "--year-start=4", "--percent=10,50,97.5", "--cs-ratio=2",
			"--format=json", "--out", filepath.Join(dir, "typical.csv"))
		var fit struct {
			Typical []struct {
				Scenario string
				Volume   float64 `json:"volume_m3"`
				Periods  []struct {
					Volume float64 `json:"volume_m3"`
				}
			} `json:"typical_years"`
		}
		if err := json.Unmarshal([]byte(got.stdout), &fit); err != nil || len(fit.Typical) != 3 {
			t.Fatalf("%v: got %+v, %v", step, got, err)
		}
		_, lines, _ := strings.Cut(got.stderr, "scenarios:")
		text := "scenarios:" + lines + `    name: r
    level_storage: {level: [0, 10], storage: [0, 100]}
    dead_storage: 0
    initial_storage: 0
    max_storage: 100
version: 1
horizon: {start: 2025-04-01, step: month, periods: 12}
`
		if err := os.WriteFile(filepath.Join(dir, "case.yaml"), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		c, err := casefile.Load(filepath.Join(dir, "case.yaml"))
		if err != nil {
			t.Fatal(err)
		}
		for _, typical := range fit.Typical {
			months := c.GetReservoirs()[0].GetInflowM3().GetByScenario()[typical.Scenario].GetValues()
			var total, april float64
			for _, volume := range months {
				total += volume
			}
			for _, p := range typical.Periods[:len(typical.Periods)/12] {
				april += p.Volume
			}
			if math.Abs(total/typical.Volume-1) > 1e-10 || math.Abs(months[0]/april-1) > 1e-10 {
				t.Errorf("%v, %s: the case has %v m³, %v in April; want %v and %v",
					step, typical.Scenario, total, months[0], typical.Volume, april)
			}
		}
	}
}

func TestFrequencyPrintsATable(t *testing.T) {
	record := writeRecord(t, "flow", v1.Step_STEP_MONTH)
	for lang, want := range map[string]string{"en": "fitted to 7 years, 1990 to 1999", "zh": "共7年，1990至1999"} {
		got := tailrace(t, "frequency", record, "--unit=cfs", "--years=1990-1994,1998,1999", "--lang", lang)
		if got.code != exitOK || !strings.Contains(got.stdout, want) || !strings.Contains(got.stdout, "p90") ||
			!strings.Contains(got.stderr, "30") {
			t.Errorf("%s: got %+v", lang, got)
		}
	}
}

func TestFrequencyRefuses(t *testing.T) {
	bare, flows := writeRecord(t, "flow", v1.Step_STEP_MONTH), writeRecord(t, "flow (m3/s)", v1.Step_STEP_MONTH)
	for want, args := range map[string][]string{
		"set --unit":           {bare},
		"says m3/s":            {flows, "--unit=TAF"},
		"a unit of power":      {bare, "--unit=MW"},
		"from 0.01 to 99.99":   {flows, "--percent=50,100"},
		"a month's number":     {flows, "--year-start=13"},
		"ranges of years":      {flows, "--years=1999-1990"},
		"set --cs-ratio":       {flows, "--cs-ratio=Inf"},
		"dmy, mdy, ymd":        {flows, "--date-order=dym"},
		"would be lost":        {flows, "--out", flows},
		"there is no such":     {flows + ".missing"},
		`has no column "rain"`: {flows, "--column=rain"},
	} {
		got := tailrace(t, append([]string{"frequency"}, args...)...)
		if got.code != exitBadInput || got.stdout != "" || !strings.Contains(got.stderr, want) {
			t.Errorf("%v: got %+v, want %q", args, got, want)
		}
	}
}
