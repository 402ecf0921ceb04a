package extract

import (
	"cmp"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/spreadsheet"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
)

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
	// roles has the roles of the columns that gave the labels.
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
		return t.numberedSeries(entries)
	case t.Start != "":
		return nil, t.errorAt(entries[0], msgStartBesideDates)
	case p&(dekadPart|dayPart) != 0 && p&monthPart == 0:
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
			e.label, exists = labelOf(day), day.Year() == l.year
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

// spanSteps gives each entry the period that its label names, and returns their step.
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
	endsOnDate := slices.Equal(t.roles, []role{lastDayRole})
	for i, l := range labels {
		day := l.first()
		switch {
		case endsOnDate && step == stepWeek:
			day = day.AddDate(0, 0, -6)
		case step == stepYear && hasDays && l.day != 1:
			return "", t.errorAt(entries[i], msgNotAYearStart)
		}
		entries[i].From, entries[i].To = periodHolding(day, step)
	}
	return step, nil
}

// spanToEnds dates entries that give their first and last days. If any period
// starts on the day that another ends, the ends are the days after the last.
func (t timeline) spanToEnds(entries []entry) error {
	starts := map[label]bool{}
	for _, e := range entries {
		starts[e.label] = true
	}
	endsAreExclusive := slices.ContainsFunc(entries, func(e entry) bool { return e.end != e.label && starts[e.end] })
	for i := range entries {
		e := &entries[i]
		if e.end.parts() != e.label.parts() {
			return t.errorAt(*e, msgNoLastDay)
		}
		if e.From, e.To = e.label.first(), e.end.first(); !endsAreExclusive {
			step, err := stepOf([]label{e.end})
			if err != nil {
				step = stepDay
			}
			e.To = nextPeriod(e.To, step)
		}
		if e.label.year == 0 && !endsAreExclusive && e.To.Equal(leapDay) {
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
