package chartfile

import (
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/input/extract"
	"github.com/tailrace-hydro/tailrace/internal/input/spreadsheet"
)

// A headedTable has its dates down one side of a view, and a column for each line.
type headedTable struct {
	view
	labels dateLabels
	// labelColumn is the first of the labels, and header the text above it that tells what they are.
	labelColumn int
	header      string
	body        []int
}

// findHeaded finds a table whose dates run down or across.
func findHeaded(v view) (keptTable, bool) {
	// Columns of years and running numbers may come first, and in a flipped view the titles.
	const searchedColumns = 12
	var found []headedTable
	for _, v := range []view{v, v.flip()} {
		for col := range min(searchedColumns, len(v.cols)) {
			if t, ok := headedAt(v, col); ok {
				found = append(found, t)
			}
		}
	}
	if len(found) == 0 {
		return keptTable{}, false
	}
	// Bare numbers from 1 to 12 beside named months only count the rows.
	named := slices.IndexFunc(found, func(t headedTable) bool { return !t.labels.cells[0].IsNumber() })
	return found[max(named, 0)].table(), true
}

// headedAt reports whether a column holds the labels of several rows of numbers.
func headedAt(v view, col int) (t headedTable, ok bool) {
	t = headedTable{view: v, labelColumn: col}
	hasNumbers := func(row int) bool { return slices.ContainsFunc(v.from(row, col+1), cell.isValue) }
	for row := range v.rows {
		stub := v.at(row, col)
		isLabel := stub.IsNumber() || v.isDate(row, col)
		begins := isLabel && hasNumbers(row)
		goesOn := len(t.body) > 0 && (isLabel || hasNumbers(row) && !speaksOfOutput(stub.Text)) // the outputs may come last
		if begins || goesOn {
			t.body = append(t.body, row)
		}
	}
	if len(t.body) < 2 {
		return t, false
	}
	t.header = t.headerOf(col)
	t.labels = newDateLabels(v, col, t.body, [2]string{t.header, t.headerOf(col + 1)})
	return t, t.labels.columns > 0
}

var monthWord = lazyRegexp(`月|month`)

// headerOf finds the text above a column that tells what its labels are; a corner such as 出力\月份 does too.
func (t headedTable) headerOf(col int) string {
	for row := t.body[0] - 1; row >= 0; row-- {
		if text := t.at(row, col).Text; extract.NamesTime(text) {
			return text
		}
	}
	if t.body[0] > 0 && col == t.labelColumn && monthWord().MatchString(spreadsheet.Fold(t.at(t.body[0]-1, col).Text)) {
		return "month"
	}
	return ""
}

// table sorts the cells into lines, their headings, and captions.
func (t headedTable) table() keptTable {
	kept := keptTable{grid: t.grid, labels: &t.labels, monthsAreGuessed: t.header == "" && t.labels.cells[0].Text == "1"}
	var columns []int
	for col := range t.cols {
		if t.isLine(col) {
			columns = append(columns, col)
			kept.lines = append(kept.lines, line{levels: t.column(col, t.body)})
		}
	}
	for i := 1; i < len(columns); i++ {
		for col := columns[i-1] + 1; col < columns[i]; col++ {
			if first := t.at(t.body[0], col); col > t.labelColumn+1 && first.Cell == t.labels.cells[0].Cell {
				kept.fault(first, msgSecondTable)
			}
		}
	}
	for row := range t.rows {
		inBody := slices.Contains(t.body, row)
		isHeading := !inBody && t.isHeadingRow(row, columns)
		for col := range t.cols {
			c, i := t.at(row, col), slices.Index(columns, col)
			switch {
			case c.empty(), inBody && col >= t.labelColumn:
			case isHeading && i >= 0 && !namesUnits().MatchString(spreadsheet.Fold(c.Text)):
				kept.lines[i].headings = append(kept.lines[i].headings, heading{c, t.stubOf(row, columns[0])})
			case !c.covered():
				kept.captions = append(kept.captions, c)
			}
		}
	}
	return kept
}

var namesUnits = lazyRegexp(`^\(?(单位|units?) ?:`)

// isLine is true for a column that has levels, or lacks those that its heading promises.
func (t headedTable) isLine(col int) bool {
	cells, heading := t.column(col, t.body), t.at(t.body[0]-1, col)
	switch {
	case col >= t.labelColumn && col < t.labelColumn+t.labels.columns, extract.NamesTime(heading.Text), countsRows(cells):
		return false
	case t.flipped && col < t.labelColumn: // a title may have a number
		return !slices.ContainsFunc(cells, func(c cell) bool { return !c.isValue() })
	}
	isStub := t.flipped && !slices.ContainsFunc(cells, func(c cell) bool { return !c.empty() }) // a note under the table
	return slices.ContainsFunc(cells, cell.isValue) || !isStub && !heading.covered() && parseHeading(heading.Cell, 0).states()
}

// isHeadingRow tells a row of headings from a title, which is one text, and from the lines' own numbers.
func (t headedTable) isHeadingRow(row int, columns []int) bool {
	if len(columns) == 1 {
		return row == t.body[0]-1
	}
	var own []cell
	for _, col := range columns {
		if c := t.at(row, col); !c.empty() && !c.covered() {
			own = append(own, c)
		}
	}
	return len(own) > 1 && !numbersLines(own, t.stubOf(row, columns[0]))
}

// stubOf is the text nearest before a row's headings.
func (t headedTable) stubOf(row, firstLine int) string {
	for col := firstLine - 1; col >= 0; col-- {
		if c := t.at(row, col); !c.empty() {
			return c.Text
		}
	}
	return ""
}
