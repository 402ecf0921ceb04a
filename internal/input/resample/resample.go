// Package resample carries dated values onto the periods of a calendar, so that
// amounts are conserved and limits are never added up.
package resample

import (
	"sort"
	"time"

	"github.com/tailrace-hydro/tailrace/internal/calendar"
	"github.com/tailrace-hydro/tailrace/internal/i18n"
)

// A Span is a value that holds from one day until, not including, another.
type Span struct {
	From, To time.Time
	Value    float64
	// Total is true if Value is an amount for the whole span, such as a volume.
	// Otherwise it holds on each day: a limit, or an amount per day.
	Total bool
	// Origin is the caller's note of where the value came from.
	Origin int
}

func (s Span) days() float64 { return float64(calendar.DaysBetween(s.From, s.To)) }

// rate is the value that holds on each day or, of a total, the amount per second.
func (s Span) rate() float64 {
	if s.Total {
		return s.Value / (s.days() * calendar.DaySeconds)
	}
	return s.Value
}

// A Rule says how the days of a period make its value.
type Rule int

// The rules.
const (
	// Sum adds them up: for volumes and energy.
	Sum Rule = iota
	// Mean averages them: for limits on a rate, such as capacity. A total counts as its rate.
	Mean
	// Last takes the last day's: for limits that hold at a period's end.
	Last
)

// Gap says that no span covers the days from one date up to another.
func Gap(from, to time.Time) i18n.Message {
	first, last := from.Format(time.DateOnly), to.AddDate(0, 0, -1).Format(time.DateOnly)
	if first == last {
		return msgOneDayGap.With(first)
	}
	return msgGap.With(first, last)
}

// Onto gives a value for each period. The spans must be in order and not overlap.
// A day that none covers is an error that says its [Gap].
func Onto(c calendar.Calendar, spans []Span, rule Rule) ([]float64, error) {
	values := make([]float64, c.Periods())
	for p := range values {
		i := Find(spans, c[p])
		for day := c[p]; day.Before(c[p+1]); i++ {
			if i == len(spans) {
				return nil, Gap(day, c[len(c)-1]).Err()
			}
			s := spans[i]
			if s.From.After(day) {
				return nil, Gap(day, earlier(s.From, c[len(c)-1])).Err()
			}
			end := earlier(s.To, c[p+1])
			days := float64(calendar.DaysBetween(day, end))
			switch {
			case rule == Last:
				values[p] = s.Value
			case rule == Mean: // a running mean, which leaves a steady value as it is
				values[p] += float64((s.rate() - values[p]) * (days / float64(calendar.DaysBetween(c[p], end))))
			case s.Total:
				values[p] += float64(s.Value * (days / s.days()))
			default:
				values[p] += float64(s.Value * days)
			}
			day = end
		}
	}
	return values, nil
}

// Find returns the index of the first span that ends after day, or len(spans).
func Find(spans []Span, day time.Time) int {
	return sort.Search(len(spans), func(i int) bool { return spans[i].To.After(day) })
}

// Between returns the spans that touch the days from one date until another.
func Between(spans []Span, from, to time.Time) []Span {
	spans = spans[Find(spans, from):]
	return spans[:sort.Search(len(spans), func(i int) bool { return !spans[i].From.Before(to) })]
}

// Shift moves spans by whole years, each to the same month and day. A total stays
// the same total and a daily value the same daily value: where the new year has no
// 29 February, that day's total joins the 28th; where only the new year has one,
// the span that holds the 28th stretches over it.
func Shift(spans []Span, years int) []Span {
	shifted := make([]Span, 0, len(spans))
	for _, s := range spans {
		s.From, s.To = s.From.AddDate(years, 0, 0), s.To.AddDate(years, 0, 0)
		if last := len(shifted) - 1; s.From.Before(s.To) {
			shifted = append(shifted, s)
		} else if s.Total && last >= 0 && shifted[last].Total && shifted[last].To.Equal(s.From) {
			shifted[last].Value += s.Value
		}
	}
	return shifted
}

// Repeat lays the spans of one calendar year over the days from one date until another.
func Repeat(year []Span, from, to time.Time) []Span {
	var all []Span
	for y := from.Year(); y <= to.Year() && len(year) > 0; y++ {
		all = append(all, Between(Shift(year, y-year[0].From.Year()), from, to)...)
	}
	return all
}

func earlier(a, b time.Time) time.Time {
	if a.Before(b) {
		return a
	}
	return b
}
