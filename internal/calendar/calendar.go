// Package calendar cuts a horizon into periods of whole days. It knows leap
// days and no time zones: every date is midnight UTC.
package calendar

import (
	"fmt"
	"slices"
	"time"

	"github.com/tailrace-hydro/tailrace/internal/invalid"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

const (
	// MaxPeriods is the longest horizon: over 130 years of days.
	MaxPeriods = 50_000
	// DaySeconds is the length of a day.
	DaySeconds = 86_400

	lastYear = 9999
)

// A Calendar holds the first day of each period and then the day after the last.
type Calendar []time.Time

// New builds the calendar of a case's horizon. Its error is an *invalid.Error
// whose places start with "case.horizon".
func New(h *v1.Horizon) (Calendar, error) {
	switch {
	case h == nil:
		return nil, invalid.Errorf("case.horizon", "is missing; give start, step and periods")
	case len(h.GetBoundaries()) > 0:
		return listed(h)
	}
	var bad invalid.List
	start, err := ParseDate(h.GetStart())
	if err != nil {
		bad.Addf("case.horizon.start", "%v", err)
	}
	if n := h.GetPeriods(); n < 1 || n > MaxPeriods {
		bad.Addf("case.horizon.periods", "is %d; give a number from 1 to %d", n, MaxPeriods)
	}
	switch day := start.Day(); h.GetStep() {
	case v1.Step_STEP_MONTH:
		if day > 28 {
			bad.Addf("case.horizon.start", "not every month has a day %d; start by the 28th, or list the boundaries", day)
		}
	case v1.Step_STEP_TEN_DAY:
		if day != 1 && day != 11 && day != 21 {
			bad.Addf("case.horizon.start", "day %d starts no ten-day period; start on the 1st, 11th or 21st", day)
		}
	case v1.Step_STEP_WEEK, v1.Step_STEP_DAY:
	default:
		bad.Addf("case.horizon.step", "is missing or unknown; choose month, ten_day, week or day")
	}
	if err := bad.Err(); err != nil {
		return nil, err
	}
	c := Calendar{start}
	for range h.GetPeriods() {
		c = append(c, Next(c[len(c)-1], h.GetStep()))
	}
	if c[len(c)-1].Year() > lastYear {
		return nil, invalid.Errorf("case.horizon.periods", "the horizon runs past the year %d; give fewer periods", lastYear)
	}
	return c, nil
}

func listed(h *v1.Horizon) (Calendar, error) {
	const place = "case.horizon.boundaries"
	dates := h.GetBoundaries()
	if h.GetStart() != "" || h.GetStep() != v1.Step_STEP_UNSPECIFIED || h.GetPeriods() != 0 {
		return nil, invalid.Errorf(place, "stands beside start, step or periods; give the boundaries alone")
	}
	if len(dates) < 2 || len(dates) > MaxPeriods+1 {
		return nil, invalid.Errorf(place, "has %d dates; give each period's first day and the day after the last, 2 to %d dates", len(dates), MaxPeriods+1)
	}
	var bad invalid.List
	c := make(Calendar, len(dates))
	for i, text := range dates {
		var err error
		if c[i], err = ParseDate(text); err != nil {
			bad.Addf(fmt.Sprintf("%s[%d]", place, i), "%v", err)
		} else if i > 0 && !c[i].After(c[i-1]) {
			bad.Addf(fmt.Sprintf("%s[%d]", place, i), "%s is not after %s; list the dates in rising order", text, dates[i-1])
		}
	}
	if err := bad.Err(); err != nil {
		return nil, err
	}
	return c, nil
}

// Next returns the first day of the period after the one that starts on day.
func Next(day time.Time, step v1.Step) time.Time {
	switch {
	case step == v1.Step_STEP_MONTH:
		return day.AddDate(0, 1, 0)
	case step == v1.Step_STEP_WEEK:
		return day.AddDate(0, 0, 7)
	case step == v1.Step_STEP_TEN_DAY && day.Day() > 20:
		return nextMonth(day)
	case step == v1.Step_STEP_TEN_DAY:
		return day.AddDate(0, 0, 10)
	default:
		return day.AddDate(0, 0, 1)
	}
}

// ParseDate reads YYYY-MM-DD.
func ParseDate(text string) (time.Time, error) {
	day, err := time.Parse(time.DateOnly, text)
	if err != nil {
		return time.Time{}, fmt.Errorf("%.40q is not a date; write it as YYYY-MM-DD, such as 2023-01-01", text)
	}
	return day, nil
}

// DaysBetween counts the days from one date to a later one.
func DaysBetween(from, to time.Time) int { return int((to.Unix() - from.Unix()) / DaySeconds) }

// Periods is the number of periods.
func (c Calendar) Periods() int { return len(c) - 1 }

// Date is the first day of period i as YYYY-MM-DD.
func (c Calendar) Date(i int) string { return c[i].Format(time.DateOnly) }

// Days is the length of period i.
func (c Calendar) Days(i int) int { return DaysBetween(c[i], c[i+1]) }

// Seconds is the length of period i.
func (c Calendar) Seconds(i int) float64 { return float64(c.Days(i)) * DaySeconds }

// Months is the length of period i in months: the sum of the shares that it
// covers of each calendar month.
func (c Calendar) Months(i int) float64 {
	var months float64
	for day := c[i]; day.Before(c[i+1]); {
		end := nextMonth(day)
		whole := end.AddDate(0, 0, -1).Day()
		if c[i+1].Before(end) {
			end = c[i+1]
		}
		months += float64(DaysBetween(day, end)) / float64(whole)
		day = end
	}
	return months
}

// Index returns the period that starts on day, and whether there is one. If not,
// the index is that of the first period to start after it.
func (c Calendar) Index(day time.Time) (int, bool) {
	return slices.BinarySearchFunc(c[:c.Periods()], day, time.Time.Compare)
}

func nextMonth(day time.Time) time.Time {
	return time.Date(day.Year(), day.Month()+1, 1, 0, 0, 0, 0, time.UTC)
}
