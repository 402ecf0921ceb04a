package extract

import (
	"slices"
	"strings"

	"github.com/tailrace-hydro/tailrace/internal/input/spreadsheet"
)

// across describes a table whose periods run along one or more rows.
type across struct {
	view
	first, last int // the rows of labels
	left        int // their first column
}

// findAcross looks for periods in the headers, or in what seemed the first row of data.
func findAcross(v view, top int) (across, bool) {
	for row := max(0, top-4); row <= top; row++ {
		left, ok := labelsAcross(v, row)
		if !ok {
			continue
		}
		a := across{v, row, row, left}
		for a.onlyLabels(a.first-1, true) {
			a.first--
		}
		for {
			if _, ok := labelsAcross(v, a.last+1); !ok && !a.onlyLabels(a.last+1, false) {
				break
			}
			a.last++
		}
		return a, len(v.sample(a.last+1, left))+len(v.sample(a.last+1, left+1)) > 0
	}
	return across{}, false
}

// labelsAcross reports whether a row holds nothing but periods, after some words
// or a year that head it, and in which column they start.
func labelsAcross(v view, row int) (left int, ok bool) {
	var cols, numbers []int
	for col := range v.cols {
		c := v.at(row, col)
		n, isWhole := whole(c)
		switch {
		case isWhole:
			cols, numbers = append(cols, col), append(numbers, n)
		case isLabel(c), isDottedMonth(c) && roleOf(v.at(row, 0).Text) != noRole:
			cols = append(cols, col)
		case c.IsNumber():
			return 0, false
		}
	}
	if len(cols) > 3 && isYearCell(v.at(row, cols[0])) && !isYearCell(v.at(row, cols[1])) && (len(numbers) <= 1 || len(numbers) == len(cols) && isRun(numbers[1:]) && row == 0) {
		cols, numbers = cols[1:], numbers[min(1, len(numbers)):]
	}
	if len(cols) < 2 {
		return 0, false
	}
	stub := v.at(row, cols[0]-1)
	told := roleOf(stub.Text) != noRole
	switch len(numbers) {
	case 0:
		return cols[0], len(cols) > 2 && v.count(row, isGapMark) == 0 || told
	case len(cols):
		dates := numbers[0] > 10_000 && guessRole(v.flip().sample(cols[0], row), 0) == dateRole && (told || len(numbers) >= 12)
		months := told && len(numbers) == 12 && guessRole(v.flip().sample(cols[0], row), 0) == monthRole
		return cols[0], dates || months || isRun(numbers) && (told || len(numbers) >= 12 && numbers[0] <= 36 || len(numbers) > 2 && isYear(numbers[0]))
	}
	return 0, false
}

func isYearCell(c spreadsheet.Cell) bool {
	n, _ := whole(c)
	l, ok := parseLabel(c.Text, ymd)
	return isYear(n) || ok && l.parts() == yearPart
}

// onlyLabels reports whether a row next to the labels holds more of them, as in a
// header of two rows. Bare years, and bare months that span several columns,
// count only above.
func (a across) onlyLabels(row int, above bool) bool {
	labels := 0
	for col := a.left; col < a.cols; col++ {
		c := a.at(row, col)
		switch n, _ := whole(c); {
		case isLabel(c), above && (isYearCell(c) || n >= 1 && n <= 12 && a.empty(row, col+1) && !a.empty(row+1, col+1)):
			labels++
		case c.IsNumber():
			return false
		}
	}
	return labels > 0
}

// headerLanes reads the rows of labels as the lanes of the flipped table.
func (a across) headerLanes(flipped body, others parts) (lanes []lane) {
	for row := a.first; row <= a.last; row++ {
		cells := flipped.sample(a.left, row)
		r := flipped.role(row)
		if l, ok := newLane(a.grid, row, cells, r); !ok || l.gives&others != 0 || r == indexRole && others != 0 {
			r = guessAcross(cells, others) // in a matrix the corner may speak of the rows
			if r == indexRole && row < a.last {
				r = monthRole // some months, above their ten-day periods
			}
		}
		if l, ok := newLane(a.grid, row, cells, r); ok {
			lanes, others = append(lanes, l), others|l.gives
		}
	}
	return lanes
}

// guessAcross tells what a row of bare numbers counts, given the parts that
// other labels supply.
func guessAcross(cells []spreadsheet.Cell, others parts) role {
	numbers, ok := wholes(cells)
	if !ok {
		return guessRole(cells, 0)
	}
	switch high := slices.Max(numbers); {
	case isYear(high):
		return yearRole
	case high > 10_000:
		return dateRole
	case others&monthPart != 0 && high == 3, others&monthPart == 0 && high == 36 && others != 0:
		return thirdRole
	case others&monthPart != 0:
		return dayRole
	case high == 12:
		return monthRole
	case high == 365, high == 366:
		return dayOfYearRole
	}
	return indexRole
}

// series reads a matrix if the rows have labels too, and otherwise one row.
func (a across) series(s Selector) (*Series, error) {
	rows := newBody(a.view, a.last+1)
	cols := newBody(a.flip(), a.left)
	cols.titles = slices.Clone(rows.titles)
	for _, row := range rows.headerRows { // the words among the labels speak of the whole table
		for col := range a.cols {
			if c := a.at(row, col); len(c.Text) < maxCaptionBytes && isWord(c) && (row < a.first || col < a.left || namesUnit(c.Text)) {
				cols.titles = append(cols.titles, caption{c.Text, a.place(row, col)})
			}
		}
	}
	down := a.stubLanes(rows)
	along := a.headerLanes(cols, newAxis(down).gives())
	cols.firstValue = a.last + 1
	switch {
	case along == nil:
		return nil, a.fail(msgUnreadableLabelsAcross.With(a.address(a.first, a.left)))
	case down == nil, s.Column != "" && slices.ContainsFunc(cols.named(s.Column), func(row int) bool { return row > a.last }):
		if s.Where != "" {
			return nil, a.fail(msgWhereAcross)
		}
		return cols.series(s, along, func(int) []lane { return along })
	case s.Column != "" && slices.ContainsFunc(rows.named(s.Column), func(col int) bool { return col >= a.left }):
		return rows.series(s, down, func(int) []lane { return down })
	case s.Column != "" && !slices.ContainsFunc(cols.titles, func(c caption) bool { return strings.Contains(spreadsheet.Key(c.text), spreadsheet.Key(s.Column)) }):
		return nil, a.fail(msgColumnInMatrix.With(s.Column))
	}
	return readMatrix(s, rows, cols, newAxis(down), newAxis(along))
}

// stubLanes finds the labels to the left of the values, or failing that under a
// header such as "year", if they tell time.
func (a across) stubLanes(rows body) []lane {
	along := newAxis(a.headerLanes(body{view: a.flip(), top: a.left}, 0)).gives()
	var lanes []lane
	for col := range a.cols {
		if col >= a.left && (lanes != nil && lanes[0].col < a.left || rows.role(col) == noRole) {
			continue
		}
		cells := rows.sample(rows.top, col)
		l, ok := newLane(a.grid, col, cells, rows.role(col))
		if !ok || l.gives&along != 0 && !slices.ContainsFunc(cells, isLabel) { // the corner speaks of the columns
			r := guessAcross(cells, along|newAxis(lanes).gives())
			if numbers, _ := wholes(cells); r == dayRole && (len(numbers) < 28 || slices.Max(numbers) > 31) {
				continue
			}
			l, ok = newLane(a.grid, col, cells, r)
		}
		if ok && l.tellsTime() {
			lanes = append(lanes, l)
		}
	}
	return lanes
}

// readMatrix reads every cell that has a label down and a label across.
func readMatrix(s Selector, rows, cols body, down, along axis) (*Series, error) {
	dataRows, err := rows.dataRows(s)
	if err != nil {
		return nil, err
	}
	positions := rows.columns(func(col int) bool {
		return col >= cols.top && !slices.ContainsFunc(down.lanes, func(l lane) bool { return l.col == col })
	})
	if err := along.read(cols, positions, dataRows, s); err != nil {
		return nil, err
	}
	if err := down.read(rows, dataRows, along.rows, s); err != nil {
		return nil, err
	}
	if down.gives()&along.gives() != 0 {
		return nil, rows.fail(msgSameDatesBothWays)
	}
	if len(down.rows)*len(along.rows) > maxValues {
		return nil, rows.fail(msgTooManyValues.With(maxValues))
	}
	var entries []entry
	for i, row := range down.rows {
		for j, col := range along.rows {
			e := entry{label: down.labels[i].with(along.labels[j]), labelCell: rows.address(row, down.finest())}
			e.Cell = rows.address(row, col)
			entries = append(entries, e)
		}
	}
	rows.readValues(s, entries, down.lanes)
	yearApart := down.lanes[0].gives == yearPart || along.lanes[0].gives == yearPart
	series, err := timeline{s, rows.grid, append(down.roles(), along.roles()...), yearApart}.series(entries)
	if err != nil {
		return nil, err
	}
	series.Heading = Heading{titles: cols.titles, sheet: cols.grid.Sheet}
	return series, nil
}
