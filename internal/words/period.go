package words

import (
	"time"

	"github.com/tailrace-hydro/tailrace/internal/calendar"
)

// A dateStyle holds time layouts for the parts of a period's name.
type dateStyle struct {
	month, day string // a month or a day by itself
	// Within one month a range of days is written openDay, dash, closeDay.
	openDay, closeDay string
}

func (l Lang) dateStyle(withYear bool) dateStyle {
	switch {
	case l == Chinese && withYear:
		return dateStyle{"2006年1月", "2006年1月2日", "2006年1月2", "2日"}
	case l == Chinese:
		return dateStyle{"1月", "1月2日", "1月2", "2日"}
	case withYear:
		return dateStyle{"Jan 2006", "2 Jan 2006", "2", "2 Jan 2006"}
	default:
		return dateStyle{"Jan", "2 Jan", "2", "2 Jan"}
	}
}

// Chinese takes a hyphen: terminals disagree on the width of a dash among
// Chinese characters.
var dash = Message{"–", "-"}

// Period names a period, or several in a row, briefly: "Mar", "1–10 Mar",
// "3月上旬". The year is given if the result spans more than one.
func (v *Voice) Period(start string, days int) string {
	first, err := calendar.ParseDate(start)
	if err != nil {
		return start
	}
	return v.span(first, first.AddDate(0, 0, max(days, 1)-1), v.dateStyle(v.manyYears))
}

// PeriodWithYear names a period that stands outside a result: "Mar 2027".
func (l Lang) PeriodWithYear(first time.Time, days int) string {
	return l.span(first, first.AddDate(0, 0, days-1), l.dateStyle(true))
}

// Dates gives a range of days in full: "1 Jan 2023 to 31 Dec 2023".
func (l Lang) Dates(first, last time.Time) string {
	layout := l.dateStyle(true).day
	return l.Say(Message{"%s to %s", "%s至%s"}, first.Format(layout), last.Format(layout))
}

// periodInSentence is Period with a single English month spelled out.
func (v *Voice) periodInSentence(start string, days int) string {
	first, err := calendar.ParseDate(start)
	if err != nil || v.Lang != English || first.Day() != 1 || calendar.DaysBetween(first, first.AddDate(0, 1, 0)) != days {
		return v.Period(start, days)
	}
	if v.manyYears {
		return first.Format("January 2006")
	}
	return first.Format("January")
}

func (l Lang) span(first, last time.Time, style dateStyle) string {
	oneMonth := first.Year() == last.Year() && first.Month() == last.Month()
	endsMonth := last.AddDate(0, 0, 1).Day() == 1
	from, to := first.Day(), last.Day()
	opening, closing := style, style
	if first.Year() == last.Year() { // name the year once, where the language puts it
		if l == Chinese {
			closing = l.dateStyle(false)
		} else {
			opening = l.dateStyle(false)
		}
	}
	switch {
	case from == 1 && endsMonth && oneMonth:
		return first.Format(style.month)
	case from == 1 && endsMonth:
		return first.Format(opening.month) + l.Say(dash) + last.Format(closing.month)
	case !oneMonth:
		return first.Format(opening.day) + l.Say(dash) + last.Format(closing.day)
	case from == to:
		return first.Format(style.day)
	case l == Chinese && from == 1 && to == 10:
		return first.Format(style.month) + "上旬"
	case l == Chinese && from == 11 && to == 20:
		return first.Format(style.month) + "中旬"
	case l == Chinese && from == 21 && endsMonth:
		return first.Format(style.month) + "下旬"
	default:
		return first.Format(style.openDay) + l.Say(dash) + last.Format(style.closeDay)
	}
}

// Month names the month that holds day, for a chart's axis.
func (v *Voice) Month(day time.Time) string { return day.Format(v.dateStyle(v.manyYears).month) }
