package extract

import (
	"strings"

	"github.com/tailrace-hydro/tailrace/internal/input/spreadsheet"
)

// findTop finds the first row of data, by the first column that holds data rather
// than names. It gives v.rows if there is none.
func findTop(v view) int {
	for col := range v.cols {
		cells, data := v.sample(0, col), 0
		for _, c := range cells {
			if isDatum(c) {
				data++
			}
		}
		if data == 0 || data == 1 && len(cells) > 2 && col+1 < v.cols {
			continue
		}
		for row := range min(v.rows, maxTitleRows) {
			if c := v.at(row, col); c.Kind != spreadsheet.Empty && isDatum(c) && !isPreamble(v, row, col) {
				for isFaultyData(v, row-1, col) {
					row--
				}
				return row
			}
		}
	}
	return v.rows
}

// maxTitleRows is how far down a table is looked for.
const maxTitleRows = 1000

// onlyWords reports whether a row has several words and nothing else, as headers do.
func onlyWords(v view, row int) bool { return v.count(row, isWord) > 1 && v.count(row, isDatum) == 0 }

// nextFilled gives the nearest row in a direction that is not blank.
func nextFilled(v view, row, direction int) int {
	for row += direction; v.holds(row, 0) && v.blank(row); {
		row += direction
	}
	return row
}

// isPreamble reports whether a cell that looks like data belongs to the titles, as
// "2023年", a station's number or a rule of dashes do: the headers are still to come.
func isPreamble(v view, row, col int) bool {
	const lookAhead = 30
	c, below := v.at(row, col), nextFilled(v, row, 1)
	switch {
	case isGapMark(c) && v.count(row, spreadsheet.Cell.IsNumber) == 0 && (len(c.Text) > 3 || v.cols > 1 && v.count(row, isLabel) == 0):
		return true
	case v.count(row, anything) == 1 && (v.cols > 1 || !c.IsNumber()) && v.count(below, isWord) > 0 && !isDatum(v.at(below, col)):
		return !isTotal(v.at(below, col)) && nextFilled(v, below, 1) < v.rows
	case onlyWords(v, nextFilled(v, row, -1)) && v.count(nextFilled(v, row, -1), anything) == v.count(row, anything):
		return false
	}
	// Lines such as "Elevation,210" are narrower than the headers below them.
	widest := v.count(row, anything)
	for n := range lookAhead {
		if onlyWords(v, below) {
			return (n == 0 || v.count(below, anything) > widest) && v.count(nextFilled(v, below, 1), isDatum) > 0 && !isTotal(v.at(below, col))
		}
		widest, below = max(widest, v.count(below, anything)), nextFilled(v, below, 1)
	}
	return false
}

// isFaultyData reports whether the row above the data is data too, with a slip or
// a gap in the given column. Taken for a header, it would be lost unnoticed.
func isFaultyData(v view, row, col int) bool {
	c := v.at(row, col)
	if v.count(row, spreadsheet.Cell.IsNumber) == 0 || isTotal(c) || roleOf(c.Text) != noRole {
		return false
	}
	if startsWithDigit(c) {
		return true
	}
	for each := range v.cols {
		if above := v.at(row-1, each); (each == col || !v.empty(row, each)) && (!isWord(above) || namesUnit(above.Text)) {
			return false
		}
	}
	return true
}

func startsWithDigit(c spreadsheet.Cell) bool {
	return strings.IndexAny(spreadsheet.Fold(c.Text), "0123456789") == 0
}
