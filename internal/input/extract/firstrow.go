package extract

import "github.com/tailrace-hydro/tailrace/internal/input/spreadsheet"

// maxTitleRows is how far down a table is looked for.
const maxTitleRows = 1000

// findFirstDataRow goes by the first column that holds data rather than names. It gives
// v.rows if there is none.
func findFirstDataRow(v view) int {
	for col := range v.cols {
		if holdsNames(v, col) {
			continue
		}
		for row := range min(v.rows, maxTitleRows) {
			if c := v.at(row, col); c.Kind != spreadsheet.Empty && isData(c) && !isPreamble(v, row, col) {
				for isFaultyData(v, row-1, col) {
					row--
				}
				return row
			}
		}
	}
	return v.rows
}

// holdsNames reports whether a column has no data, or just a stray value among its
// words while there are more columns to try.
func holdsNames(v view, col int) bool {
	cells, data := v.sample(0, col), 0
	for _, c := range cells {
		if isData(c) {
			data++
		}
	}
	strayValue := data == 1 && len(cells) > 2
	return data == 0 || strayValue && col+1 < v.cols
}

// isPreamble reports whether a cell that looks like data belongs to the titles, as
// "2023年", a station's number or a rule of dashes do: the headers are still to come.
func isPreamble(v view, row, col int) bool {
	above, below := v.nextFilled(row, -1), v.nextFilled(row, 1)
	switch {
	case isRuledLine(v, row, col):
		return true
	case standsAloneOverWords(v, row, col):
		dataMayFollow := v.nextFilled(below, 1) < v.rows
		return dataMayFollow && !isTotal(v.at(below, col))
	case v.looksLikeHeaders(above) && v.filled(above) == v.filled(row):
		return false
	}
	return headersFollow(v, row, col)
}

// isRuledLine tells dashes that are drawn as a line from a dash that marks a gap.
func isRuledLine(v view, row, col int) bool {
	c := v.at(row, col)
	long, undated := len(c.Text) > 3, v.cols > 1 && v.count(row, isLabel) == 0
	return isGapMark(c) && !v.rowHasNumbers(row) && (long || undated)
}

// standsAloneOverWords matches a title such as "2023年" above a row of headers. In a
// table of one column every number stands alone, and is no title.
func standsAloneOverWords(v view, row, col int) bool {
	below := v.nextFilled(row, 1)
	alone := v.filled(row) == 1 && (v.cols > 1 || !v.at(row, col).IsNumber())
	return alone && v.count(below, isWord) > 0 && !isData(v.at(below, col))
}

// headersFollow reports whether a row of headers with data under it comes next, or comes
// soon and is wider than all before it, as after lines such as "Elevation,210".
func headersFollow(v view, row, col int) bool {
	const lookAhead = 30
	widest, below := v.filled(row), v.nextFilled(row, 1)
	for n := range lookAhead {
		if v.looksLikeHeaders(below) {
			standsOut := n == 0 || v.filled(below) > widest
			headsData := v.count(v.nextFilled(below, 1), isData) > 0
			return standsOut && headsData && !isTotal(v.at(below, col))
		}
		widest, below = max(widest, v.filled(below)), v.nextFilled(below, 1)
	}
	return false
}

// isFaultyData reports whether the row above the data is data too, with a slip or
// a gap in the given column. Taken for a header, it would be lost unnoticed.
func isFaultyData(v view, row, col int) bool {
	c := v.at(row, col)
	if !v.rowHasNumbers(row) || isTotal(c) || roleOf(c.Text) != noRole {
		return false
	}
	return startsWithDigit(c) || hasOwnHeaders(v, row, col)
}

// hasOwnHeaders reports whether a header stands over a column and over each cell of a row.
func hasOwnHeaders(v view, row, col int) bool {
	for each := range v.cols {
		above := v.at(row-1, each)
		needsHeader, isHeader := each == col || !v.empty(row, each), isWord(above) && !namesUnit(above.Text)
		if needsHeader && !isHeader {
			return false
		}
	}
	return true
}
