package extract

import (
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/spreadsheet"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
)

// ReadSeries reads the series that s selects from a book. The File, Encoding and
// Separator of s are not used.
func ReadSeries(book *spreadsheet.Book, s Selector) (*Series, error) {
	v, err := newView(book, s)
	if err != nil {
		return nil, err
	}
	series, err := findSeries(v, s)
	if err != nil {
		return nil, err
	}
	return series, series.fillGaps(s.FillGaps)
}

func findSeries(v view, s Selector) (*Series, error) {
	top := findTop(v)
	if top == v.rows {
		return nil, v.fail(msgNoNumbers)
	}
	if across, ok := findAcross(v, top); ok && s.DateColumn == "" {
		return across.series(s)
	}
	if v.count(top, isDatum) > 1 && v.cols > 2 && top == v.rows-1 && v.count(top, isLabel) == 0 && len(newBody(v, top).headerRows) == 0 {
		v = v.flip() // a single row of values
		top = findTop(v)
	}
	b := newBody(v, top)
	if s.DateColumn != "" {
		lanes, err := b.namedLanes(s.DateColumn)
		if err != nil {
			return nil, err
		}
		return b.series(s, lanes, func(int) []lane { return lanes })
	}
	var chosen []int
	if s.Column != "" {
		chosen = b.named(s.Column)
	}
	lanes := b.lanes(b.cols, func(col int) bool { return !slices.Contains(chosen, col) })
	return b.series(s, lanes, func(col int) []lane { return b.lanesFor(col, lanes) })
}

// series reads a table with one value in each row. Columns that share the header
// asked for must hold the same series.
func (b body) series(s Selector, lanes []lane, lanesFor func(col int) []lane) (*Series, error) {
	cols, err := b.valueColumns(s, lanes)
	if err != nil {
		return nil, err
	}
	rows, err := b.dataRows(s)
	if err != nil {
		return nil, err
	}
	const mostAlike = 10
	var first *Series
	for _, col := range cols {
		found, err := b.column(s, rows, col, lanesFor(col))
		switch {
		case len(cols) > mostAlike, len(cols) > 1 && (err != nil || first != nil && !first.equal(found)):
			return nil, b.fail(msgHeaderDoubled.With(s.Column, b.list(cols)))
		case err != nil:
			return nil, err
		case first == nil:
			first = found
		}
	}
	return first, nil
}

func (s *Series) equal(o *Series) bool {
	return s.Header() == o.Header() && slices.EqualFunc(s.records, o.records, func(a, b Record) bool {
		return a.From.Equal(b.From) && a.To.Equal(b.To) && a.Value == b.Value && a.problem.Equal(b.problem)
	})
}

func (b body) valueColumns(s Selector, lanes []lane) ([]int, error) {
	isLane := func(col int) bool { return slices.ContainsFunc(lanes, func(l lane) bool { return l.col == col }) }
	if s.Column != "" {
		switch cols := b.named(s.Column); {
		case cols == nil:
			return nil, b.noSuchColumn("column", s.Column)
		case slices.ContainsFunc(cols, isLane):
			return nil, b.fail(msgColumnHoldsDates.With(b.noun(), b.list(cols)))
		default:
			return cols, nil
		}
	}
	cols := b.columns(func(col int) bool { return col >= b.firstValue && !isLane(col) && b.hasNumbers(col) })
	switch len(cols) {
	case 0:
		return nil, b.fail(msgNoValueColumn.With(b.noun()))
	case 1:
		return cols, nil
	}
	if rows, err := b.dataRows(s); rows != nil && err != nil {
		return nil, err // split numbers explain the extra columns
	}
	var fix i18n.Message
	if b.grid.Separator == ',' && b.cols == 2 && b.headerRows == nil {
		fix = msgIfCommasInNumbers
	}
	return nil, b.fail(msgSeveralValueColumns.With(b.noun(), b.list(cols), fix))
}

// column reads one column of values against its labels, if it has any.
func (b body) column(s Selector, rows []int, col int, lanes []lane) (*Series, error) {
	a := newAxis(lanes)
	var err error
	if lanes == nil {
		a.rows, err = b.unlabelledRows(s, rows, col)
	} else {
		err = a.read(b, rows, []int{col}, s)
	}
	if err != nil {
		return nil, err
	}
	entries := make([]entry, len(a.rows))
	for i, row := range a.rows {
		entries[i].Cell, entries[i].labelCell = b.address(row, col), b.address(row, col)
		if lanes != nil {
			entries[i].label, entries[i].end, entries[i].labelCell = a.labels[i], a.ends[i], b.address(row, a.finest())
		}
	}
	b.readValues(s, entries, lanes)
	yearApart := len(a.lanes) > 1 && a.lanes[0].gives == yearPart
	series, err := timeline{s, b.grid, a.roles(), yearApart}.series(entries)
	if err != nil {
		return nil, err
	}
	series.Heading, err = b.headingWithUnits(col, a.rows)
	return series, err
}

// headingWithUnits adds to a column's heading the unit that a column of units to
// its right, or else any such column, gives for the rows.
func (b body) headingWithUnits(col int, rows []int) (Heading, error) {
	h := b.heading(col)
	cols := b.columns(func(col int) bool { return listed(spreadsheet.Key(b.heading(col).Header()), "unit units 单位") })
	if cols == nil {
		return h, nil
	}
	at := cols[max(0, slices.IndexFunc(cols, func(c int) bool { return c > col }))]
	var unit caption
	for _, row := range rows {
		switch text := b.shown(row, at).Text; {
		case text == "" || text == unit.text || len(text) >= maxCaptionBytes:
		case unit.text != "":
			return h, invalid.At(b.place(row, at), msgUnitChanges.With(text, unit.text))
		default:
			unit = caption{text, b.place(row, at)}
		}
	}
	h.titles = append(slices.Clone(h.titles), unit)
	return h, nil
}

func (b body) readValues(s Selector, entries []entry, lanes []lane) {
	cells := make([]spreadsheet.Address, len(entries))
	for i, e := range entries {
		cells[i] = e.Cell
	}
	numbers := b.numbers(s, cells, lanes)
	for i := range entries {
		entries[i].Record = numbers.record(cells[i])
	}
}

// unlabelledRows lists the rows of a table with no labels. A blank row among them
// stays, as a gap, because dropping it would shift the rest. Only where rows have
// separators, and their count will be checked, is a line without any just a line.
func (b body) unlabelledRows(s Selector, rows []int, col int) ([]int, error) {
	rows = slices.DeleteFunc(slices.Clone(rows), func(row int) bool {
		spacer := b.grid.Separator > ' ' && s.Start == "" && b.blank(row) && b.grid.Fields(b.address(row, 0).Row) < 2
		total := false
		for before := range col {
			total = total || isTotal(b.at(row, before))
		}
		return spacer || total
	})
	for len(rows) > 0 && (b.empty(rows[len(rows)-1], col) || b.count(rows[len(rows)-1], isDatum) == 0) {
		rows = rows[:len(rows)-1]
	}
	if len(rows) == 0 {
		return nil, b.fail(msgColumnEmpty.With(b.noun(), b.letter(col)))
	}
	for before := 0; before < col && s.Start == ""; before++ {
		first, last := b.at(rows[0], before), b.at(rows[len(rows)-1], before)
		if first.Kind != spreadsheet.Empty && (b.role(before) != noRole || !first.IsNumber() && first != last) {
			return nil, invalid.At(b.place(rows[0], before), msgUnreadableLabels.With(first.Text, b.noun()))
		}
	}
	// Rows may have been taken for headers only because their first cell is empty.
	for row := b.top - 1; b.at(row, col).IsNumber() && b.count(row, isWord) == 0; row-- {
		rows = slices.Insert(rows, 0, row)
	}
	return rows, nil
}
