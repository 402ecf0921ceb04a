package extract

import (
	"cmp"
	"time"

	"github.com/tailrace-hydro/tailrace/internal/input/spreadsheet"
)

// A label is what one or more cells say about a period. Parts they do not give
// are zero.
type label struct {
	year, month, day int
	dekad            int // a ten-day period of the month: 1, 2 or 3
	ordinal          int // a running number or a day of the year, plus one
	// twoYears marks a water year written as 1951–52; year is the first of them.
	twoYears bool
}

func labelOf(day time.Time) label {
	return label{year: day.Year(), month: int(day.Month()), day: day.Day()}
}

// parts is a set of the parts of a label. A finer part has a higher bit.
type parts uint8

const (
	yearPart parts = 1 << iota
	monthPart
	dekadPart
	dayPart
	ordinalPart
)

func (l label) parts() (p parts) {
	for i, n := range [...]int{l.year, l.month, l.dekad, l.day, l.ordinal} {
		if n != 0 {
			p |= 1 << i
		}
	}
	return p
}

// with fills the parts that l lacks from another label.
func (l label) with(o label) label {
	return label{
		year: cmp.Or(l.year, o.year), month: cmp.Or(l.month, o.month), day: cmp.Or(l.day, o.day), dekad: cmp.Or(l.dekad, o.dekad),
		ordinal: cmp.Or(l.ordinal, o.ordinal), twoYears: l.twoYears || o.twoYears,
	}
}

// first is the first day that the label covers.
func (l label) first() time.Time {
	return date(cmp.Or(l.year, leapYear), max(l.month, 1), cmp.Or(l.day, max(10*l.dekad-9, 1)))
}

// exists reports whether the calendar has such a day.
func (l label) exists() bool {
	inRange := l.year <= 9999 && l.month <= monthsInYear && l.day <= longestMonth
	return inRange && (l.day == 0 || l.first().Day() == l.day)
}

func isYear(n int) bool { return n >= 1800 && n <= 2300 }

// isLabel reports whether a cell names a period by itself, as a bare number does not.
func isLabel(c spreadsheet.Cell) bool {
	if c.Kind != spreadsheet.Text || c.IsNumber() {
		return c.Kind == spreadsheet.Date
	}
	for _, order := range dateOrders() {
		if _, ok := parseLabel(c.Text, order); ok {
			return true
		}
	}
	return false
}
