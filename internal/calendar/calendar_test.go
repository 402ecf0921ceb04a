package calendar

import (
	"math"
	"slices"
	"strings"
	"testing"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

func TestPeriodsHaveTheirRealLengths(t *testing.T) {
	for _, c := range []struct {
		horizon *v1.Horizon
		days    []int
		months  float64
	}{
		{&v1.Horizon{Start: "2024-01-01", Step: v1.Step_STEP_MONTH, Periods: 3}, []int{31, 29, 31}, 3},
		{&v1.Horizon{Start: "2100-02-01", Step: v1.Step_STEP_MONTH, Periods: 1}, []int{28}, 1},
		{&v1.Horizon{Start: "2023-12-16", Step: v1.Step_STEP_MONTH, Periods: 2}, []int{31, 31}, 16.0/31 + 1 + 15.0/29},
		{&v1.Horizon{Start: "2024-01-21", Step: v1.Step_STEP_TEN_DAY, Periods: 4}, []int{11, 10, 10, 9}, 11.0/31 + 1},
		{&v1.Horizon{Start: "2024-02-26", Step: v1.Step_STEP_WEEK, Periods: 1}, []int{7}, 4.0/29 + 3.0/31},
		{&v1.Horizon{Start: "2024-02-28", Step: v1.Step_STEP_DAY, Periods: 2}, []int{1, 1}, 2.0 / 29},
		{&v1.Horizon{Boundaries: []string{"1600-01-01", "2000-01-01", "2000-03-01"}}, []int{146097, 60}, 4802},
	} {
		cal, err := New(c.horizon)
		if err != nil {
			t.Fatal(err)
		}
		var days []int
		var months float64
		for i := range cal.Periods() {
			days, months = append(days, cal.Days(i)), months+cal.Months(i)
		}
		if !slices.Equal(days, c.days) || math.Abs(months-c.months) > 1e-12 {
			t.Errorf("%v: got %v days and %v months, want %v and %v", c.horizon, days, months, c.days, c.months)
		}
	}
}

func TestBadHorizonNamesItsField(t *testing.T) {
	for want, horizon := range map[string]*v1.Horizon{
		"case.horizon: is missing":           nil,
		`start: "2023-02-29" is not a date`:  {Start: "2023-02-29", Step: v1.Step_STEP_DAY, Periods: 1},
		"start: not every month has a day":   {Start: "2023-01-31", Step: v1.Step_STEP_MONTH, Periods: 1},
		"start: day 5 starts no ten-day":     {Start: "2023-01-05", Step: v1.Step_STEP_TEN_DAY, Periods: 1},
		"step: is missing":                   {Start: "2023-01-01", Periods: 1},
		"periods: is 2000000000":             {Start: "2023-01-01", Step: v1.Step_STEP_DAY, Periods: 2e9},
		"periods: the horizon runs past":     {Start: "9999-01-01", Step: v1.Step_STEP_MONTH, Periods: 12},
		"boundaries[1]: 2023-01-01 is not a": {Boundaries: []string{"2023-01-01", "2023-01-01"}},
		"boundaries: stands beside":          {Periods: 1, Boundaries: []string{"2023-01-01", "2023-01-02"}},
	} {
		if _, err := New(horizon); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
