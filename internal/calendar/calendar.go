// Package calendar cuts a horizon into periods of whole days. It knows leap
// days and no time zones: every date is midnight UTC.
package calendar

import (
	"fmt"
	"slices"
	"time"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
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
		return nil, invalid.New("case.horizon", msgNoHorizon)
	case len(h.GetBoundaries()) > 0:
		return listed(h)
	}
	var bad invalid.List
	start, err := ParseDate(h.GetStart())
	if err != nil {
		bad.Add("case.horizon.start", i18n.Of(err))
	}
	if n := h.GetPeriods(); n < 1 || n > MaxPeriods {
		bad.Add("case.horizon.periods", msgPeriodsOutOfRange.With(n, MaxPeriods))
	}
	switch day := start.Day(); h.GetStep() {
	case v1.Step_STEP_MONTH:
		if day > 28 {
			bad.Add("case.horizon.start", msgStartTooLateInMonth.With(day))
		}
	case v1.Step_STEP_TEN_DAY:
		if day != 1 && day != 11 && day != 21 {
			bad.Add("case.horizon.start", msgStartInsideTenDays.With(day))
		}
	case v1.Step_STEP_WEEK, v1.Step_STEP_DAY:
	default:
		bad.Add("case.horizon.step", msgNoStep)
	}
	if err := bad.Err(); err != nil {
		return nil, err
	}
	c := Calendar{start}
	for range h.GetPeriods() {
		c = append(c, Next(c[len(c)-1], h.GetStep()))
	}
	if c[len(c)-1].Year() > lastYear {
		return nil, invalid.New("case.horizon.periods", msgHorizonTooLate.With(lastYear))
	}
	return c, nil
}

func listed(h *v1.Horizon) (Calendar, error) {
	const place = "case.horizon.boundaries"
	dates := h.GetBoundaries()
	if h.GetStart() != "" || h.GetStep() != v1.Step_STEP_UNSPECIFIED || h.GetPeriods() != 0 {
		return nil, invalid.New(place, msgBoundariesBesideStep)
	}
	if len(dates) < 2 || len(dates) > MaxPeriods+1 {
		return nil, invalid.New(place, msgBoundaryCount.With(len(dates), MaxPeriods+1))
	}
	var bad invalid.List
	c := make(Calendar, len(dates))
	for i, text := range dates {
		var err error
		if c[i], err = ParseDate(text); err != nil {
			bad.Add(fmt.Sprintf("%s[%d]", place, i), i18n.Of(err))
		} else if i > 0 && !c[i].After(c[i-1]) {
			bad.Add(fmt.Sprintf("%s[%d]", place, i), msgBoundariesOutOfOrder.With(text, dates[i-1]))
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
		return time.Time{}, NotADate.With(text).Err()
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

// Begun counts the periods that begin before so many days of the horizon have passed.
func (c Calendar) Begun(days float64) int {
	n := 0
	for n < c.Periods() && float64(DaysBetween(c[0], c[n])) < days {
		n++
	}
	return n
}

func nextMonth(day time.Time) time.Time {
	return time.Date(day.Year(), day.Month()+1, 1, 0, 0, 0, 0, time.UTC)
}
