package chartfile

import (
	"cmp"
	"regexp"
	"slices"
	"time"

	"github.com/tailrace-hydro/tailrace/internal/calendar"
	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/extract"
	"github.com/tailrace-hydro/tailrace/internal/input/spreadsheet"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// A timeAxis gives the day of the year for each row of a table's levels.
type timeAxis struct {
	days []int
	// repeats maps a row that adds no day to the row whose levels it must have, or to -1 for 29 February.
	repeats map[int]int
}

// setDates gives a chart the days of an axis, which the labels name.
func (r *reader) setDates(d draft, axis timeAxis, labels []cell) {
	for row, day := range axis.days {
		if _, repeats := axis.repeats[row]; !repeats {
			r.places.set(labels[row].place(), "%s.dates[%d]", d.path, len(d.Dates))
			d.Dates = append(d.Dates, calendar.MonthDay(day))
		}
	}
}

// An edge is the moment of a month or a ten-day period for which its levels are given.
type edge int

const (
	unstated edge = iota
	atStart
	atEnd
)

var (
	// edgeInLabel matches the word in 1月末, 上旬初 and "end of January".
	edgeInLabel = [...]func() *regexp.Regexp{
		atStart: lazyRegexp(`^[月旬]?初$|初$|^(start|beginning)( of)?\b|\(?\bstart\)?$`),
		atEnd:   lazyRegexp(`^[月旬]?[末底]$|[末底]$|^end( of)?\b|\(?\bend\)?$`),
	}
	// edgeInCaption matches what speaks of every period, and not 9月末 or "by the end of September".
	edgeInCaption = [...]func() *regexp.Regexp{
		atStart: lazyRegexp(anyPeriod + `初|^期?初(水位|库容)|\b(start|beginning|first( day)?)` + ofPeriod +
			`|\((初|start)\)|\b(month|period)[ _-]start|\bbom\b`),
		atEnd: lazyRegexp(anyPeriod + `[末底]|^期?末(水位|库容)|\b(end|last day)` + ofPeriod + `|\b(month|period)[ _-]?end|\beo[mp]\b|` +
			`\(([末底]|end)\)|^end(ing)? (level|storage|elevation)`),
	}
	neitherEdge = lazyRegexp(anyPeriod + `(中([^旬]|$)|平?均(水位|库容))|^平均(水位|库容)|\bmid-?(month|period)|\b(mean|average) (level|storage)`)
)

const (
	anyPeriod = `(^|[^\d一二三四五六七八九十上中下])(月|旬|时段)\)?`
	ofPeriod  = `[ _-]of[ _-](the |each )?(month|period|dekad|ten)`
)

// dateLabels are the cells that may say when each row of levels holds.
type dateLabels struct {
	cells []cell
	// readings has each row's season under each order of day and month.
	readings [][]extract.Season
	edges    []edge
	// columns is 2 if ten-day periods or days stand beside the months, and 0 if the cells are no labels.
	columns int
}

// newDateLabels reads a column of a view in some rows, with the column after it. Their headers may tell what bare numbers are.
func newDateLabels(v view, col int, rows []int, headers [2]string) dateLabels {
	l := dateLabels{cells: v.column(col, rows), edges: make([]edge, len(rows))}
	var columns [2]extract.Labels
	for i := range columns {
		columns[i].Header = headers[i]
		for row, c := range v.column(col+i, rows) {
			columns[i].Cells = append(columns[i].Cells, l.cutEdge(row, c.Cell, i == 0))
		}
	}
	l.readings, l.columns = extract.Seasons(v.grid, columns[0], columns[1])
	return l
}

var partOfMonth = lazyRegexp(`^([上中下]旬?|early|mid|late)? ?$`)

// cutEdge takes the word for an edge off a label. Beside the first column, a remark that ends in one is no label.
func (l *dateLabels) cutEdge(row int, c spreadsheet.Cell, isFirst bool) spreadsheet.Cell {
	text := spreadsheet.Fold(c.Text)
	for _, e := range []edge{atStart, atEnd} {
		if rest := edgeInLabel[e]().ReplaceAllString(text, ""); rest != text && (isFirst || partOfMonth().MatchString(rest)) {
			if l.edges[row], c.Text = e, rest; rest == "" {
				return spreadsheet.Cell{}
			}
		}
	}
	return c
}

// isDated reports whether a row has a label in any reading.
func (l dateLabels) isDated(row int) bool {
	return slices.ContainsFunc(l.readings, func(seasons []extract.Season) bool { return seasons[row].Month != 0 })
}

// isDate reports whether a cell names a day or a period by itself.
func (v view) isDate(row, col int) bool {
	return newDateLabels(v, col, []int{row}, [2]string{}).isDated(0)
}

// readAxis settles the day of each row. The captions around the table may say which edge of a period is meant.
func (r *reader) readAxis(l dateLabels, captions []cell) (axis timeAxis, ok bool) {
	before := r.bad.Len()
	for row, c := range l.cells {
		if !l.isDated(row) {
			r.fail(c, msgNotADate.With(c.Text))
		}
	}
	stated := r.statedEdge(captions)
	if r.bad.Len() > before {
		return axis, false
	}
	var sound, faulty []reading
	for _, seasons := range l.readings {
		if read := newReading(l, seasons, stated); read.fault.Message.IsZero() {
			sound = append(sound, read)
		} else {
			faulty = append(faulty, read)
		}
	}
	if len(sound) == 0 {
		fault := slices.MaxFunc(faulty, func(a, b reading) int { return a.soundRows - b.soundRows }).fault
		r.bad.AddAt(fault.Place, fault.Message)
		return axis, false
	}
	for _, rival := range sound[1:] {
		for row, day := range rival.days {
			if day != sound[0].days[row] {
				r.fail(l.cells[row], msgDateUnclear.With(l.cells[row].Text, dayName(sound[0].days[row]), dayName(day)))
				return axis, false
			}
		}
	}
	r.noteEdge(l, sound[0], stated)
	r.noteGap(l, sound[0].days)
	return sound[0].timeAxis, true
}

func (r *reader) statedEdge(captions []cell) (stated edge) {
	for _, c := range captions {
		text := spreadsheet.Fold(c.Text)
		if neitherEdge().MatchString(text) {
			r.fail(c, msgEdgeUnclear.With(c.Text))
		}
		for _, e := range []edge{atStart, atEnd} {
			if edgeInCaption[e]().MatchString(text) {
				if stated != unstated && stated != e {
					r.fail(c, msgEdgeUnclear.With(c.Text))
				}
				stated = e
			}
		}
	}
	return stated
}

var edgeNotes = [...]i18n.Message{unstated: msgStartAssumed, atStart: msgStartStated, atEnd: msgEndStated}

// noteEdge tells, by the first such row, how a period became a day.
func (r *reader) noteEdge(l dateLabels, read reading, stated edge) {
	for row, season := range read.seasons {
		if season.Day != 0 || l.edges[row] != unstated {
			continue
		}
		r.note(l.cells[row].place(), edgeNotes[stated].With(dayName(read.days[row])))
		return
	}
}

// noteGap tells of a gap between dates that is much longer than any other, as a row may have been lost.
func (r *reader) noteGap(l dateLabels, days []int) {
	const fewestDates = 4
	if len(days) < fewestDates {
		return
	}
	gaps := make([]int, len(days))
	for row, day := range days {
		gaps[row] = reservoir.DaysUntil(day, days[(row+1)%len(days)])
	}
	sorted := slices.Sorted(slices.Values(gaps))
	if longest, second := sorted[len(gaps)-1], sorted[len(gaps)-2]; 2*longest > 3*second {
		row := slices.Index(gaps, longest)
		r.note(l.cells[row].place(), msgLongGap.With(dayName(days[row]), dayName(days[(row+1)%len(days)])))
	}
}

// A reading is a table's axis under one order of day and month.
type reading struct {
	timeAxis
	seasons []extract.Season
	// fault is the first, in the row after soundRows.
	fault     invalid.Fault
	soundRows int
}

func newReading(l dateLabels, seasons []extract.Season, stated edge) reading {
	read := reading{timeAxis{repeats: map[int]int{}}, seasons, invalid.Fault{}, 0}
	fail := func(row int, message i18n.Message) reading {
		read.fault, read.soundRows = invalid.Fault{Place: l.cells[row].place(), Message: message}, row
		return read
	}
	edges := make([]edge, len(seasons))
	for row, s := range seasons {
		switch edges[row] = cmp.Or(l.edges[row], stated); {
		case s.Month == 0:
			return fail(row, msgNotADate.With(l.cells[row].Text))
		case edges[row] == atEnd && s.Day%10 == 1 && s.Day < 31: // it may be a month that a spreadsheet made a date
			return fail(row, msgFirstDayForEnd.With(l.cells[row].Text))
		}
		read.days = append(read.days, dayOf(s, edges[row]))
	}
	if isSwapped(seasons) {
		return fail(0, msgDatesSwapped)
	}
	read.settleRepeats(edges)
	if row := read.firstOutOfOrder(); row >= 0 {
		return fail(row, msgDatesOutOfOrder.With(dayName(read.days[row]), dayName(read.days[row-1])))
	}
	for row := range seasons {
		if l.edges[row] == unstated && read.hasGapAt(row, stated) {
			return fail(row, msgPeriodMissing.With(l.cells[row].Text))
		}
	}
	return read
}

// dayOf gives the day at whose start an edge of a season falls. The end of January is the start of 1 February.
func dayOf(s extract.Season, e edge) int {
	const leapYear = 2000
	day := time.Date(leapYear, time.Month(s.Month), cmp.Or(s.Day, max(1, 10*s.Dekad-9)), 0, 0, 0, 0, time.UTC)
	switch {
	case e != atEnd:
		return calendar.DayOfYear(day)
	case s.Day != 0:
		return (calendar.DayOfYear(day) + 1) % reservoir.DaysInChart
	case s.Dekad == 1, s.Dekad == 2:
		return calendar.DayOfYear(day.AddDate(0, 0, 10))
	}
	return calendar.DayOfYear(day.AddDate(0, 1, 1-day.Day()))
}

// isSwapped matches the first of each month, read with day and month swapped: 1 to 12 January.
func isSwapped(seasons []extract.Season) bool {
	return len(seasons) > 1 && !slices.ContainsFunc(seasons, func(s extract.Season) bool { return s.Month != 1 || s.Day < 1 || s.Day > 12 })
}

// settleRepeats finds the rows that rightly fall on another's day.
func (read *reading) settleRepeats(edges []edge) {
	days, last := read.days, len(read.days)-1
	for row, s := range read.seasons {
		next := (row + 1) % len(days)
		switch {
		case s.Month == 2 && s.Day == 29 && row > 0 && days[row] == days[row-1]:
			read.repeats[row] = -1
		case days[row] != days[next] || last == 0:
		case edges[row] == atEnd && edges[next] != atEnd: // a step, as from 6月末 to 7月初
			days[row] = (days[row] + reservoir.DaysInChart - 1) % reservoir.DaysInChart
		case row == last && last > 1: // the row that closes the year
			read.repeats[row] = 0
		}
	}
}

// firstOutOfOrder gives -1 if the days go once round the year.
func (read *reading) firstOutOfOrder() int {
	for row := 1; row < len(read.days); row++ {
		_, repeats := read.repeats[row]
		if !repeats && reservoir.DaysUntil(read.days[0], read.days[row]) <= reservoir.DaysUntil(read.days[0], read.days[row-1]) {
			return row
		}
	}
	return -1
}

// hasGapAt reports whether a row names a period, and no row gives the levels at its other edge. A line would
// then be drawn across periods that the table has left out.
func (read *reading) hasGapAt(row int, stated edge) bool {
	s, days := read.seasons[row], read.days
	if _, repeats := read.repeats[row]; s.Day != 0 || repeats {
		return false
	}
	length := reservoir.DaysUntil(dayOf(s, atStart), dayOf(s, atEnd))
	gap := reservoir.DaysUntil(days[row], days[(row+1)%len(days)])
	if stated == atEnd {
		gap = reservoir.DaysUntil(days[(row+len(days)-1)%len(days)], days[row])
	}
	return gap > length || len(days) == 1
}
