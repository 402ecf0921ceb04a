package extract

import (
	"cmp"
	"math/bits"
	"slices"
	"strings"
	"unicode"

	"github.com/tailrace-hydro/tailrace/internal/input/spreadsheet"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
)

// lanes finds the columns of labels among those before the column limit. Bare
// numbers under no telling header count only at the left edge of a table.
func (b body) lanes(limit int, mayGuess func(col int) bool) (found []lane) {
	var before parts
	atEdge := true
	for col := range limit {
		cells := b.sample(b.top, col)
		r, headed := b.role(col), b.heading(col).headers != nil
		if r == noRole && mayGuess(col) && (atEdge || before != 0 && !headed) && (len(b.sample(b.top, col+1)) > 0 || limit < b.cols) {
			r = guessRole(cells, before)
			if r == monthRole && atEdge && !headed && b.heading(col+1).headers != nil && slices.IsSortedFunc(cells, byNumber) && limit == b.cols && b.grid.Sheet == "" {
				r = indexRole // the row numbers that R and pandas write
			}
		}
		l, ok := newLane(b.grid, col, cells, r)
		if ok {
			found, before = append(found, l), before|l.gives&^ordinalPart
		} else {
			before = 0
		}
		atEdge = len(cells) == 0 && !headed || atEdge && (ok && l.role == indexRole || !ok && !b.hasNumbers(col))
	}
	return found
}

func byNumber(a, b spreadsheet.Cell) int {
	x, _ := whole(a)
	y, _ := whole(b)
	return x - y
}

// namedLanes makes lanes of the columns that date_column lists.
func (b body) namedLanes(names string) (found []lane, err error) {
	var before parts
	for name := range strings.SplitSeq(names, ",") {
		cols := b.named(name)
		if len(cols) != 1 {
			return nil, b.noSuchColumn("date_column", name)
		}
		cells := b.sample(b.top, cols[0])
		l, ok := newLane(b.grid, cols[0], cells, cmp.Or(b.role(cols[0]), guessRole(cells, before), dateRole))
		if !ok {
			return nil, invalid.At(b.place(b.top, cols[0]), msgNoDatesInColumn.With(b.noun()))
		}
		found, before = append(found, l), before|l.gives
	}
	return found, nil
}

// lanesFor picks the labels of a column of values: the nearest group to its left,
// or else to its right, looking first within its own table.
func (b body) lanesFor(col int, all []lane) []lane {
	seek := func(direction int, crossBlank bool) (group []lane) {
		for c := col + direction; c >= 0 && c < b.cols; c += direction {
			i := slices.IndexFunc(all, func(l lane) bool { return l.col == c })
			blank := len(b.sample(0, c)) == 0 || len(b.sample(b.top, c)) == 0 && b.heading(c).headers == nil
			switch {
			case i >= 0:
				group = append(group, all[i])
			case blank && (group != nil || !crossBlank), group != nil && b.hasNumbers(c):
				return group
			}
		}
		return group
	}
	left, right := seek(-1, false), seek(1, false)
	slices.Reverse(left)
	switch {
	case slices.ContainsFunc(left, lane.tellsTime), left != nil && right == nil:
		return left
	case right != nil:
		return right
	}
	left = seek(-1, true)
	slices.Reverse(left)
	return left
}

func (l lane) tellsTime() bool { return l.role != indexRole }

// An axis gives a label to each row of a body.
type axis struct {
	lanes []lane // coarsest first
	end   *lane
	rows  []int
	// labels and ends have one label for each of rows.
	labels, ends []label
}

// newAxis keeps the lane that says most, and those that add to it.
func newAxis(group []lane) axis {
	var a axis
	if slices.ContainsFunc(group, lane.tellsTime) {
		group = slices.DeleteFunc(slices.Clone(group), func(l lane) bool { return !l.tellsTime() })
	}
	if i := slices.IndexFunc(group, func(l lane) bool { return l.role == endRole }); i >= 0 && len(group) > 1 {
		end := group[i]
		a.end, group = &end, slices.Delete(group, i, i+1)
	}
	rank := func(l lane) int { return 2*bits.OnesCount8(uint8(l.gives)) + min(int(l.role), 1) } // a header breaks a tie
	slices.SortStableFunc(group, func(a, b lane) int { return rank(b) - rank(a) })
	var have parts
	for _, l := range group {
		withinMonth := thirdPart | dayPart | ordinalPart
		if l.gives&have == 0 && (have&withinMonth == 0 || l.gives&withinMonth == 0) && (l.gives|have)&(ordinalPart|monthPart) != ordinalPart|monthPart {
			a.lanes, have = append(a.lanes, l), have|l.gives
		}
	}
	slices.SortStableFunc(a.lanes, func(a, b lane) int { return int(a.gives) - int(b.gives) })
	return a
}

func (a axis) gives() (p parts) {
	for _, l := range a.lanes {
		p |= l.gives
	}
	return p
}

func (a axis) roles() (roles []role) {
	for _, l := range a.lanes {
		roles = append(roles, l.role)
	}
	return roles
}

// finest is the column of the labels that change with every row.
func (a axis) finest() int { return a.lanes[len(a.lanes)-1].col }

// read labels the rows. A year or month that is written once holds for the rows
// below it. Totals, notes and blank rows are passed over; cols are the columns of
// the values, which tell a note from a row whose label is wrong.
func (a *axis) read(b body, rows, cols []int, s Selector) error {
	for i := range a.lanes {
		if err := a.lanes[i].settleOrder(b.view, rows, s); err != nil {
			return err
		}
	}
	var bad, unlessLast invalid.List // the second holds faults only if data follows
	held := make([]spreadsheet.Cell, len(a.lanes))
	for _, row := range rows {
		l, fault, total := a.readRow(b, row, held)
		has := func(test func(spreadsheet.Cell) bool) bool {
			return slices.ContainsFunc(cols, func(col int) bool { return test(b.at(row, col)) })
		}
		switch {
		case fault < 0 && !total:
			if err := unlessLast.Err(); err != nil {
				return err
			}
			a.add(b, row, l)
		case total, b.count(row, isTotal) > 0 && b.empty(row, fault):
		case has(spreadsheet.Cell.IsNumber) && b.shown(row, fault).Kind == spreadsheet.Broken:
			bad.AddAt(b.place(row, fault), b.shown(row, fault).Fault())
		case has(spreadsheet.Cell.IsNumber) && b.empty(row, fault):
			unlessLast.AddAt(b.place(row, fault), msgValueWithoutDate)
		case has(spreadsheet.Cell.IsNumber):
			list := &bad
			if !strings.ContainsFunc(b.at(row, fault).Text, unicode.IsDigit) { // such as Cv, after the last date
				list = &unlessLast
			}
			list.AddAt(b.place(row, fault), msgUnreadableDate.With(b.at(row, fault).Text))
		case a.rows != nil && (has(isWord) || len(cols) > 1 && has(isLabel)):
			unlessLast.AddAt(b.place(row, cols[0]), msgSecondTable)
		}
	}
	if a.rows == nil && bad.Len() == 0 {
		return cmp.Or(unlessLast.Err(), b.fail(msgNoDatedValues))
	}
	return bad.Err()
}

// readRow reads one row's label. Fault is the column that cannot be read, or -1.
func (a *axis) readRow(b body, row int, held []spreadsheet.Cell) (l label, fault int, total bool) {
	fault = -1
	for i, lane := range a.lanes {
		c := b.shown(row, lane.col)
		if c.Kind == spreadsheet.Empty && lane.col != a.finest() {
			c = held[i]
		}
		held[i] = c
		part, ok := lane.read(b.grid, c)
		switch {
		case ok:
			l = l.with(part)
		case isTotal(c):
			total = true
		case fault < 0:
			fault = lane.col
		}
	}
	return l, fault, total
}

func (a *axis) add(b body, row int, l label) {
	var end label
	if a.end != nil {
		a.end.order = a.lanes[len(a.lanes)-1].order
		if found, ok := a.end.read(b.grid, b.at(row, a.end.col)); ok {
			end = found
		} else {
			end.ordinal = 1 // unlike any date, and so reported
		}
	}
	a.rows, a.labels, a.ends = append(a.rows, row), append(a.labels, l), append(a.ends, end)
}
