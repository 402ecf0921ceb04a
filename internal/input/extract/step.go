package extract

import (
	"math"
	"slices"
	"time"

	"github.com/tailrace-hydro/tailrace/internal/calendar"
	"github.com/tailrace-hydro/tailrace/internal/i18n"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

const (
	stepDay    = "day"
	stepWeek   = "week"
	stepTenDay = "ten_day"
	stepMonth  = "month"
	stepYear   = "year"
)

// nextPeriod returns the first day of the period after the one that starts on day.
func nextPeriod(day time.Time, step string) time.Time {
	switch step {
	case stepYear:
		return day.AddDate(1, 0, 0)
	case stepMonth:
		return calendar.Next(day, v1.Step_STEP_MONTH)
	case stepTenDay:
		return calendar.Next(day, v1.Step_STEP_TEN_DAY)
	case stepWeek:
		return calendar.Next(day, v1.Step_STEP_WEEK)
	}
	return calendar.Next(day, v1.Step_STEP_DAY)
}

// periodHolding returns the period that holds a day. A week starts on the day, and a year
// in its month.
func periodHolding(day time.Time, step string) (from, to time.Time) {
	switch from = day; step {
	case stepMonth, stepYear:
		from = date(day.Year(), int(day.Month()), 1)
	case stepTenDay:
		from = date(day.Year(), int(day.Month()), min((day.Day()-1)/10, 2)*10+1)
	}
	return from, nextPeriod(from, step)
}

func sortedDays(labels []label) []time.Time {
	days := make([]time.Time, len(labels))
	for i, l := range labels {
		days[i] = l.first()
	}
	slices.SortFunc(days, time.Time.Compare)
	return days
}

// stepOf tells the length of the periods from their labels. Dates may be the first
// or the last days of months and of ten-day periods.
func stepOf(labels []label) (string, error) {
	switch p := labels[0].parts(); {
	case p&dekadPart != 0:
		return stepTenDay, nil
	case p&(monthPart|dayPart) == 0:
		return stepYear, nil
	case p&dayPart == 0:
		return stepMonth, nil
	}
	days := slices.Compact(sortedDays(labels))
	shortest, weekly := math.MaxInt, labels[0].year != 0
	for i := 1; i < len(days); i++ {
		gap := calendar.DaysBetween(days[i-1], days[i])
		shortest, weekly = min(shortest, gap), weekly && gap%7 == 0
	}
	allStartOrAllEnd := func(step string) bool {
		starts, ends := true, true
		for _, day := range days {
			from, to := periodHolding(day, step)
			endsCommonFebruary := labels[0].year == 0 && day.Month() == time.February && day.Day() == 28
			starts, ends = starts && day.Equal(from), ends && (endsCommonFebruary || day.Equal(to.AddDate(0, 0, -1)))
		}
		return starts || ends
	}
	switch {
	case shortest == 1:
		return stepDay, nil
	case shortest <= longestMonth && allStartOrAllEnd(stepMonth):
		return stepMonth, nil
	case shortest <= 11 && allStartOrAllEnd(stepTenDay):
		return stepTenDay, nil
	case shortest == 7 && weekly:
		return stepWeek, nil
	}
	return "", msgStepUnclear.Err()
}

// isGapless reports whether labels leave no gap and double no period.
func isGapless(labels []label, step string) bool {
	if step == "" {
		var err error
		if step, err = stepOf(labels); err != nil {
			return false
		}
	}
	days := sortedDays(labels)
	for i := 1; i < len(days); i++ {
		_, end := periodHolding(days[i-1], step)
		start, _ := periodHolding(days[i], step)
		skipsLeapDay := labels[0].year == 0 && end.Equal(leapDay)
		if !start.Equal(end) && !skipsLeapDay {
			return false
		}
	}
	return true
}

var stepNames = map[string]i18n.Message{
	stepDay:    i18n.Define("extract.step_day", "day", "日"),
	stepWeek:   i18n.Define("extract.step_week", "week", "周"),
	stepTenDay: i18n.Define("extract.step_ten_day", "ten-day", "旬"),
	stepMonth:  i18n.Define("extract.step_month", "month", "月"),
	stepYear:   i18n.Define("extract.step_year", "year", "年"),
}

// StepName names the series' Step in a message.
func (s *Series) StepName() i18n.Message { return stepNames[s.Step] }
