// Package layout describes a table of texts and numbers apart from any file
// format, and prints it for a terminal.
package layout

import (
	"time"

	"github.com/tailrace-hydro/tailrace/internal/words"
)

// A Table computes its cells as they are asked for, so a long one takes no room.
type Table struct {
	Title   string
	Rows    int
	Columns []Column
	// Keys counts the leading columns that tell the rows apart.
	Keys int
	// Note explains the columns. Optional.
	Note string
}

// A Column is a heading and its cells.
type Column struct {
	// Group is a heading that neighbouring columns share. Optional.
	Group string
	Name  string
	Unit  string
	// Numeric columns are aligned to the right.
	Numeric bool
	Cell    func(row int) Cell
	// Total stands under the last row. Optional.
	Total Cell

	optional bool
}

// A Cell holds a text, a day or a number. Its zero value is empty.
type Cell struct {
	Text string
	Day  time.Time
	// SI is a number that is read on Scale; there is none if Scale is zero.
	SI    float64
	Scale words.Scale
	// Signed marks a change, which is written with its sign.
	Signed bool
	// Alert marks an amount that should be zero and is not.
	Alert bool
}

// IsNumber tells whether the cell holds a number.
func (c Cell) IsNumber() bool { return c.Scale.SI != 0 }

// String writes the cell on one line.
func (c Cell) String() string {
	switch {
	case c.IsNumber() && c.Signed:
		return c.Scale.Signed(c.SI)
	case c.IsNumber():
		return c.Scale.Number(c.SI)
	case !c.Day.IsZero():
		return c.Day.Format(time.DateOnly)
	default:
		return words.Plain(c.Text)
	}
}

// Texts is a column of text.
func Texts(name string, text func(row int) string) Column {
	return Column{Name: name, Cell: func(row int) Cell { return Cell{Text: text(row)} }}
}

// Add appends columns.
func (t *Table) Add(columns ...Column) { t.Columns = append(t.Columns, columns...) }

// AddKey appends a column that tells rows apart. Add the keys first.
func (t *Table) AddKey(column Column) {
	t.Add(column)
	t.Keys++
}

// AddOptional appends a column that a terminal leaves out if that lets the table fit.
func (t *Table) AddOptional(column Column) {
	column.optional = true
	t.Add(column)
}

// AddAlerts appends those columns that hold an alert.
func (t *Table) AddAlerts(columns ...Column) {
	t.addAny(columns, func(c Cell) bool { return c.Alert })
}

// AddKnown appends those columns that hold a number.
func (t *Table) AddKnown(columns ...Column) { t.addAny(columns, Cell.IsNumber) }

// AddUnlessZero appends those columns that hold an amount other than zero.
func (t *Table) AddUnlessZero(columns ...Column) {
	t.addAny(columns, func(c Cell) bool { return c.Scale.IsReal(c.SI) })
}

func (t *Table) addAny(columns []Column, wanted func(Cell) bool) {
	for _, column := range columns {
		for row := range t.Rows {
			if wanted(column.Cell(row)) {
				t.Add(column)
				break
			}
		}
	}
}

// HasTotal tells whether a row of totals follows the rows.
func (t *Table) HasTotal() bool {
	for _, c := range t.Columns {
		if c.Total.IsNumber() {
			return true
		}
	}
	return false
}

// BreaksBefore tells whether a row begins a new run of rows that share their
// first key, in a table that has such runs.
func (t *Table) BreaksBefore(row int) bool {
	if t.Keys < 2 || row == 0 {
		return false
	}
	key := t.Columns[0].Cell
	return key(0) == key(1) && key(row) != key(row-1)
}

// A Span is a run of neighbouring columns with the same group.
type Span struct {
	Group       string
	First, Size int
}

// Spans cuts the columns into their groups; nil if no column has one.
func (t *Table) Spans() []Span {
	var spans []Span
	for i, c := range t.Columns {
		if i == 0 || c.Group != t.Columns[i-1].Group {
			spans = append(spans, Span{Group: c.Group, First: i})
		}
		spans[len(spans)-1].Size++
	}
	if len(spans) == 1 && spans[0].Group == "" {
		return nil
	}
	return spans
}

// Grouped puts columns under one heading.
func Grouped(group string, columns ...Column) []Column {
	for i := range columns {
		columns[i].Group = group
	}
	return columns
}
