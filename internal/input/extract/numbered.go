package extract

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/tailrace-hydro/tailrace/internal/calendar"
)

// numberedSeries makes a series of values that have running numbers or no labels at
// all. It is Undated unless start and step, or a header such as "day of year",
// tie it to the calendar.
func (t timeline) numberedSeries(entries []entry) (*Series, error) {
	records, err := t.inSequence(entries)
	if err != nil {
		return nil, err
	}
	s := &Series{grid: t.grid, records: records}
	start, step := t.Start, t.Step
	daysPastAMonth := entries[0].label.day != 0 && len(records) > longestMonth
	if slices.Contains(t.roles, dayOfYearRole) || daysPastAMonth {
		start, step = cmp.Or(start, "01-01"), cmp.Or(step, stepDay)
	}
	if start == "" && step == "" {
		return s, nil
	}
	s.Step, s.Timing = step, Dated
	day, err := calendar.ParseDate(start)
	if err != nil {
		s.Timing = Yearly
		day, err = calendar.ParseDate(fmt.Sprintf("%d-%s", leapYear, start))
	}
	from, _ := periodHolding(day, step)
	if startsAPeriod := err == nil && step != "" && from.Equal(day); !startsAPeriod {
		return nil, t.errorAt(entries[0], msgNeedsStartAndStep)
	}
	if s.Timing == Yearly {
		most := map[string]int{stepDay: longestYear, stepTenDay: dekadsInYear, stepMonth: monthsInYear}[step]
		if len(records) > most {
			return nil, t.errorAt(entries[0], msgTooLongToRepeat.With(len(records), step, start))
		}
	}
	s.layOut(day)
	return s, nil
}

// layOut dates the records one after another. A year of fewer than 366 days
// passes over 29 February.
func (s *Series) layOut(day time.Time) {
	for i := range s.records {
		if s.Timing == Yearly {
			if day = date(leapYear, int(day.Month()), day.Day()); day.Equal(leapDay) && len(s.records) < longestYear {
				day = date(leapYear, 3, 1)
			}
		}
		s.records[i].From, s.records[i].To = day, nextPeriod(day, s.Step)
		day = s.records[i].To
	}
	s.sort()
}

// inSequence orders entries by their running numbers, which start at 0 or 1.
func (t timeline) inSequence(entries []entry) ([]Record, error) {
	number := func(e entry) int { return e.label.day + max(e.label.ordinal-1, 0) }
	slices.SortStableFunc(entries, func(a, b entry) int { return number(a) - number(b) })
	records := make([]Record, len(entries))
	for i, e := range entries {
		switch want := i + min(number(entries[0]), 1); {
		case e.label == label{}:
		case number(e) < want:
			return nil, t.errorAt(e, msgNumberDoubled.With(number(e), entries[i-1].labelCell))
		case number(e) > want:
			return nil, t.errorAt(e, msgNumberMissing.With(want))
		}
		records[i] = e.Record
	}
	return records, nil
}
