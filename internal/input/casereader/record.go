package casereader

import (
	"time"

	"github.com/tailrace-hydro/tailrace/internal/calendar"
	"github.com/tailrace-hydro/tailrace/internal/field"
	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/document"
	"github.com/tailrace-hydro/tailrace/internal/input/resample"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
	"github.com/tailrace-hydro/tailrace/internal/units"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

const monthsInYear = 12

// A record is a series on its own dates, not yet on the horizon's.
type record struct {
	// between returns the spans that touch some days.
	between func(from, to time.Time) ([]resample.Span, error)
	// first is the first day with a value and end the day after the last. Both are
	// zero for a year that repeats.
	first, end time.Time
	// origin gives the location of the value with a span's Origin.
	origin func(int) location
}

// inline makes a record of values in the case file; item gives the entry of each.
func inline(spans []resample.Span, item func(int) *entry) *record {
	return &record{
		between: func(from, to time.Time) ([]resample.Span, error) { return resample.Between(spans, from, to), nil },
		first:   spans[0].From,
		end:     spans[len(spans)-1].To,
		origin:  func(i int) location { return item(i).location() },
	}
}

func (rec *record) extent() i18n.Message { return msgRecordExtent.With(rec.days()) }

// days gives the record's first and last day.
func (rec *record) days() (first, last string) {
	return rec.first.Format(time.DateOnly), rec.end.AddDate(0, 0, -1).Format(time.DateOnly)
}

// listed reads a list with a value for each of some periods.
func (r *reader) listed(list *entry, m meaning, bare units.Unit, periods calendar.Calendar) *record {
	all := r.quantities(list, m.Measure, bare)
	if list.is(document.List) && len(all) == 0 && !r.failed[list.Node] {
		r.fail(list, msgEmptyList)
	}
	if periods == nil || r.tainted[list.Node] {
		return nil
	}
	spans := make([]resample.Span, len(all))
	for i, q := range all {
		var err error
		if spans[i], err = m.span(q, periods[i], periods[i+1], i); err != nil {
			r.fail(list.item(i), i18n.Of(err))
		}
	}
	return inline(spans, list.item)
}

// monthly reads values for January to December.
func (r *reader) monthly(e *entry, m meaning) *record {
	list := e.get("monthly")
	if list.is(document.List) && len(list.Items) != monthsInYear {
		r.fail(list, msgNotTwelveMonths.With(len(list.Items)))
	}
	return repeated(r.listed(list, m, r.bareUnit(e.get("unit"), m.Measure), commonYear()))
}

// everyMonth makes a record with the same total in each month.
func everyMonth(e *entry, total float64) *record {
	months, spans := commonYear(), make([]resample.Span, monthsInYear)
	for i := range spans {
		spans[i] = resample.Span{From: months[i], To: months[i+1], Value: total, Total: true}
	}
	return repeated(inline(spans, func(int) *entry { return e }))
}

// commonYear gives the months of a year with no leap day.
func commonYear() (months calendar.Calendar) {
	for i := range monthsInYear + 1 {
		months = append(months, time.Date(2001, time.January+time.Month(i), 1, 0, 0, 0, 0, time.UTC))
	}
	return months
}

// repeated makes an inline record of one year, or nil, hold in every year.
func repeated(rec *record) *record {
	if rec != nil {
		year, _ := rec.between(rec.first, rec.end) // an inline record has no errors
		rec.first, rec.end = time.Time{}, time.Time{}
		rec.between = func(from, to time.Time) ([]resample.Span, error) { return resample.Repeat(year, from, to), nil }
	}
	return rec
}

// stepped reads a list that has its own start and step.
func (r *reader) stepped(e *entry, m meaning) *record {
	list := e.get("values")
	return r.listed(list, m, r.bareUnit(e.get("unit"), m.Measure), r.ownPeriods(e, len(list.Items)))
}

// ownPeriods makes n periods from the start and step of a series.
func (r *reader) ownPeriods(e *entry, n int) calendar.Calendar {
	if e.get("start") == nil || e.get("step") == nil {
		r.missing(e, msgStartWithoutStep)
		return nil
	}
	h := &v1.Horizon{Start: r.date(e.get("start")), Step: enum[v1.Step](r, e.get("step")), Periods: 1}
	if r.tainted[e.Node] {
		return nil
	}
	periods, err := calendar.New(h)
	if faults := invalid.Faults(err); faults != nil {
		r.fail(e.get("start"), faults[0].Message)
		return nil
	}
	for periods.Periods() < n {
		periods = append(periods, calendar.Next(periods[periods.Periods()], h.GetStep()))
	}
	return periods
}

// resample carries a record onto the periods, by its own dates or from other years.
func (r *reader) resample(e *entry, rec *record, m meaning) *v1.Series {
	year, byYear := e.get("year"), r.boolean(e.get("by_year"))
	first := int(r.count(year))
	switch {
	case rec == nil || m.periods == nil || r.tainted[e.Node]:
	case year == nil && !byYear:
		return r.fromYear(e, rec, m, m.periods[0].Year())
	case year != nil && byYear:
		r.fail(e, msgYearBesideByYear)
	case rec.end.IsZero():
		r.fail(e, msgRecordWithoutYears)
	case byYear:
		return r.byYear(e, rec, m)
	default:
		return r.fromYear(e, rec, m, first)
	}
	return nil
}

// fromYear gives the periods the record's values for the same days, counted from a year.
func (r *reader) fromYear(e *entry, rec *record, m meaning, year int) *v1.Series {
	if !r.claim(e, m.periods.Periods()) {
		return nil
	}
	from, to := window(m.periods, year)
	if !rec.end.IsZero() && (!to.After(rec.first) || !from.Before(rec.end)) {
		r.fail(e, msgRecordMissesHorizon.With(resample.Gap(from, to), rec.extent()))
		return nil
	}
	spans, err := rec.between(from, to)
	if err != nil {
		r.failWith(e, err)
		return nil
	}
	if !r.claim(e, max(0, len(spans)-m.periods.Periods())) || !r.checkSigns(e, rec, spans, m) {
		return nil
	}
	if _, err := resample.Onto(calendar.Calendar{from, to}, spans, m.Resampling); err != nil {
		r.fail(e, msgGapInRecord.With(err, rec.extent()))
		return nil
	}
	spans = resample.Shift(spans, m.periods[0].Year()-year)
	values, err := resample.Onto(m.periods, spans, m.Resampling)
	if err != nil {
		r.fail(e, msgGapInPeriods.With(err))
		return nil
	}
	oneValueEach := m.Resampling == resample.Last || m.Resampling == resample.Mean && withinSpans(m.periods, spans)
	if oneValueEach && e.get("by_year") == nil {
		r.origins[e.Node] = func(period int) location {
			lastDay := m.periods[min(period, len(values)-1)+1].AddDate(0, 0, -1)
			return rec.origin(spans[resample.Find(spans, lastDay)].Origin)
		}
	}
	return &v1.Series{Values: values}
}

// checkSigns refuses or doubts negative amounts here, since one that has been added to its
// neighbours no longer shows.
func (r *reader) checkSigns(e *entry, rec *record, spans []resample.Span, m meaning) bool {
	ok, addedUp := true, m.inSum || !onBoundaries(spans, m.periods)
	for _, s := range spans {
		switch {
		case s.Value >= 0:
		case !m.signed:
			r.report(rec.origin(s.Origin), field.Negative)
			r.blame(e)
			ok = false
		case m.doubtsNegative && addedUp:
			r.noteNegative(e, rec.origin(s.Origin), s.Value)
		}
	}
	return ok
}

// onBoundaries reports whether there is a span for each period, of the same length, or one for all.
func onBoundaries(spans []resample.Span, periods calendar.Calendar) bool {
	if len(spans) != periods.Periods() {
		return len(spans) == 1
	}
	for t, s := range spans {
		if calendar.DaysBetween(s.From, s.To) != periods.Days(t) {
			return false
		}
	}
	return true
}

// withinSpans reports whether each period lies within one span.
func withinSpans(periods calendar.Calendar, spans []resample.Span) bool {
	for t := range periods.Periods() {
		if spans[resample.Find(spans, periods[t])].To.Before(periods[t+1]) {
			return false
		}
	}
	return true
}
