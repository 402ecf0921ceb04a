package replay

import (
	"slices"
	"time"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/extract"
	"github.com/tailrace-hydro/tailrace/internal/input/spreadsheet"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
)

// decimalMark is the mark of most numbers in some lines that can be read in one way only.
// If none tells, it is a point between commas, and otherwise 0.
func (t *table) decimalMark(lines []int) spreadsheet.Mark {
	lead := 0
	for _, line := range lines {
		for col := range t.Fields(line) {
			if cell := t.At(spreadsheet.Address{Row: line, Col: col}); cell.Kind == spreadsheet.Text {
				_, point := spreadsheet.ParseNumber(cell.Text, spreadsheet.Point)
				_, comma := spreadsheet.ParseNumber(cell.Text, spreadsheet.Comma)
				if point && !comma {
					lead++
				} else if comma && !point {
					lead--
				}
			}
		}
	}
	switch {
	case lead < 0:
		return spreadsheet.Comma
	case lead > 0 || t.Separator == ',':
		return spreadsheet.Point
	}
	return 0
}

// readNumber reads a cell that is not empty, under a table's decimal mark if it has one.
func readNumber(cell spreadsheet.Cell, mark spreadsheet.Mark) (value float64, fault i18n.Message) {
	switch cell.Kind {
	case spreadsheet.Number:
		return cell.Number, fault
	case spreadsheet.Broken:
		return 0, cell.Fault()
	}
	point, isPoint := spreadsheet.ParseNumber(cell.Text, spreadsheet.Point)
	comma, isComma := spreadsheet.ParseNumber(cell.Text, spreadsheet.Comma)
	switch {
	case !isPoint && !isComma:
		return 0, msgNotANumber.With(cell.Text)
	case mark == spreadsheet.Point && isPoint, mark == 0 && isPoint && point == comma:
		return point, fault
	case mark == spreadsheet.Comma && isComma:
		return comma, fault
	case mark != 0:
		return 0, msgOtherDecimalMark.With(cell.Text, string(rune(mark)))
	}
	return 0, msgDecimalMarkUnclear.With(cell.Text)
}

// readStarts reads the first days of some lines, in that order of day, month and year which
// makes the most of them begin a period of the case.
func (t *table) readStarts(lines []int, o *outline, bad *invalid.List) []time.Time {
	var byOrder [][]time.Time
	for _, line := range lines {
		for order, day := range t.dayReadings(t.cell(line, startColumn)) {
			if order == len(byOrder) {
				byOrder = append(byOrder, nil)
			}
			byOrder[order] = append(byOrder[order], day)
		}
	}
	var best, rival []time.Time
	mostFits := -1
	for _, days := range byOrder {
		switch fits := fitOf(days, o); {
		case fits > mostFits:
			best, rival, mostFits = days, nil, fits
		case fits == mostFits && !slices.Equal(days, best):
			rival = days
		}
	}
	for i, day := range best {
		text := t.cell(lines[i], startColumn).Text
		if day.IsZero() {
			bad.AddAt(t.place(lines[i], startColumn), msgNotADay.With(text))
		} else if rival != nil && !rival[i].Equal(day) && o.startsPeriod(day) && o.startsPeriod(rival[i]) {
			bad.AddAt(t.place(lines[i], startColumn), msgDayUnclear.With(text, day.Format(time.DateOnly), rival[i].Format(time.DateOnly)))
		}
	}
	return best
}

// fitOf scores a reading of a column: by the days that begin a period, and then by those that are days at all.
func fitOf(days []time.Time, o *outline) (fit int) {
	for _, day := range days {
		if o.startsPeriod(day) {
			fit += len(days)
		}
		if !day.IsZero() {
			fit++
		}
	}
	return fit
}

// dayReadings is extract.DayReadings for a cell, which may hold a date that has lost its format.
func (t *table) dayReadings(cell spreadsheet.Cell) []time.Time {
	const longestSerial = 99_999 // the year 2173; 202701 is a month
	text := cell.Text
	if serial, ok := spreadsheet.ParseNumber(text, spreadsheet.Point); ok && serial <= longestSerial {
		if day, ok := t.SerialDate(serial); ok {
			text = day.Format(time.DateOnly)
		}
	}
	return extract.DayReadings(text)
}
