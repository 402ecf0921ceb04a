package extract

import (
	"cmp"
	"slices"
	"time"

	"github.com/tailrace-hydro/tailrace/internal/calendar"
	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/spreadsheet"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

const (
	stepDay    = "day"
	stepWeek   = "week"
	stepTenDay = "ten_day"
	stepMonth  = "month"
	stepYear   = "year"
)

// next returns the first day of the period after the one that starts on day.
func next(day time.Time, step string) time.Time {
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

// span returns the period that holds a day. A week starts on the day, and a year
// in its month.
func span(day time.Time, step string) (from, to time.Time) {
	switch from = day; step {
	case stepMonth, stepYear:
		from = date(day.Year(), int(day.Month()), 1)
	case stepTenDay:
		from = date(day.Year(), int(day.Month()), min((day.Day()-1)/10, 2)*10+1)
	}
	return from, next(from, step)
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
	case p&thirdPart != 0:
		return stepTenDay, nil
	case p&(monthPart|dayPart) == 0:
		return stepYear, nil
	case p&dayPart == 0:
		return stepMonth, nil
	}
	days := slices.Compact(sortedDays(labels))
	shortest, weekly := 1<<30, labels[0].year != 0
	for i := 1; i < len(days); i++ {
		gap := calendar.DaysBetween(days[i-1], days[i])
		shortest, weekly = min(shortest, gap), weekly && gap%7 == 0
	}
	bound := func(step string) bool {
		starts, ends := true, true
		for _, day := range days {
			from, to := span(day, step)
			yearless28 := labels[0].year == 0 && day.Month() == time.February && day.Day() == 28
			starts, ends = starts && day.Equal(from), ends && (yearless28 || day.Equal(to.AddDate(0, 0, -1)))
		}
		return starts || ends
	}
	switch {
	case shortest == 1:
		return stepDay, nil
	case shortest <= 31 && bound(stepMonth):
		return stepMonth, nil
	case shortest <= 11 && bound(stepTenDay):
		return stepTenDay, nil
	case shortest == 7 && weekly:
		return stepWeek, nil
	}
	return "", msgStepUnclear.Err()
}

// followOn reports whether labels leave no gap and double no period.
func followOn(labels []label, step string) bool {
	if step == "" {
		var err error
		if step, err = stepOf(labels); err != nil {
			return false
		}
	}
	days := sortedDays(labels)
	for i := 1; i < len(days); i++ {
		_, end := span(days[i-1], step)
		if start, _ := span(days[i], step); !start.Equal(end) && (labels[0].year != 0 || !end.Equal(date(leapYear, 2, 29))) {
			return false
		}
	}
	return true
}

// An entry is a value with its label, before the label is turned into days.
type entry struct {
	Record
	label     label
	labelCell spreadsheet.Address
	end       label // from a column of last days, if there is one
}

// A timeline turns labels into days.
type timeline struct {
	Selector
	grid *spreadsheet.Grid
	// roles has the roles of the lanes that gave the labels.
	roles []role
	// yearApart is set where the year stands in another cell than the month.
	yearApart bool
}

// series dates the entries, of which there is at least one.
func (t timeline) series(entries []entry) (*Series, error) {
	p := entries[0].label.parts()
	if i := slices.IndexFunc(entries, func(e entry) bool { return e.label.parts() != p }); i >= 0 {
		return nil, t.errorAt(entries[i], msgDatesDiffer.With(entries[0].labelCell))
	}
	switch {
	case p == 0, p == ordinalPart, p == dayPart:
		return t.counted(entries)
	case t.Start != "":
		return nil, t.errorAt(entries[0], msgStartBesideDates)
	case p&(thirdPart|dayPart) != 0 && p&monthPart == 0:
		return nil, t.errorAt(entries[0], msgNoMonth)
	}
	if err := t.toCalendarYears(entries); err != nil {
		return nil, err
	}
	entries, err := t.existing(entries)
	if err != nil {
		return nil, err
	}
	s := &Series{grid: t.grid, Timing: Dated}
	if p&yearPart == 0 {
		s.Timing = Yearly
	}
	if entries[0].end != (label{}) {
		err = t.spanToEnds(entries)
	} else {
		s.Step, err = t.spanSteps(entries)
	}
	s.records = make([]Record, len(entries))
	for i, e := range entries {
		s.records[i] = e.Record
	}
	s.sort()
	return s, err
}

func (t timeline) errorAt(e entry, message i18n.Message) error {
	return invalid.At(t.grid.Place(e.labelCell), message)
}

// existing dates days of the year, and drops the days that a matrix has room for
// but the calendar has not.
func (t timeline) existing(entries []entry) (kept []entry, err error) {
	kept = entries[:0]
	for _, e := range entries {
		exists := e.label.exists()
		if l := e.label; l.ordinal != 0 {
			day := date(l.year, 1, l.ordinal-1)
			e.label, exists = label{year: l.year, month: int(day.Month()), day: day.Day()}, day.Year() == l.year
		}
		if exists {
			kept = append(kept, e)
		} else if e.problem.IsZero() {
			return nil, invalid.At(t.grid.Place(e.Cell), msgValueOfNoDay)
		}
	}
	if len(kept) == 0 {
		return nil, t.errorAt(entries[0], msgNoSuchDay)
	}
	return kept, nil
}

func (t timeline) spanSteps(entries []entry) (string, error) {
	labels := make([]label, len(entries))
	for i, e := range entries {
		labels[i] = e.label
	}
	told, err := stepOf(labels)
	step, hasDays := cmp.Or(t.Step, told), labels[0].day != 0
	switch {
	case step == "" && slices.Equal(t.roles, []role{monthRole}):
		step = stepMonth
	case step == "":
		return "", t.errorAt(entries[0], i18n.Of(err))
	case !hasDays && step != told:
		return "", t.errorAt(entries[0], msgStepContradicted.With(told, step))
	}
	endsOnDate := slices.Equal(t.roles, []role{endRole})
	for i, l := range labels {
		day := l.first()
		switch {
		case endsOnDate && step == stepWeek:
			day = day.AddDate(0, 0, -6)
		case step == stepYear && hasDays && l.day != 1:
			return "", t.errorAt(entries[i], msgNotAYearStart)
		}
		entries[i].From, entries[i].To = span(day, step)
	}
	return step, nil
}

// spanToEnds dates entries that give their first and last days. If any period
// starts on the day that another ends, the ends are the days after the last.
func (t timeline) spanToEnds(entries []entry) error {
	starts := map[label]int{}
	for i, e := range entries {
		starts[e.label] = i + 1
	}
	exclusive := slices.ContainsFunc(entries, func(e entry) bool { return e.end != e.label && starts[e.end] != 0 })
	for i := range entries {
		e := &entries[i]
		if e.end.parts() != e.label.parts() {
			return t.errorAt(*e, msgNoLastDay)
		}
		if e.From, e.To = e.label.first(), e.end.first(); !exclusive {
			step, err := stepOf([]label{e.end})
			if err != nil {
				step = stepDay
			}
			e.To = next(e.To, step)
		}
		if e.label.year == 0 && !exclusive && e.To.Equal(date(leapYear, 2, 29)) {
			e.To = date(leapYear, 3, 1)
		}
		if e.label.year == 0 && !e.To.After(e.From) {
			e.To = e.To.AddDate(1, 0, 0)
		}
		if !e.To.After(e.From) {
			return t.errorAt(*e, msgEndsBeforeStart)
		}
	}
	return nil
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
