package extract

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/tailrace-hydro/tailrace/internal/input/spreadsheet"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
)

// A lane is a column of labels: dates, or the years, months or days of dates.
type lane struct {
	col   int
	role  role
	gives parts // what most of its labels give
	// ordinals is set where ten-day periods are numbered through the year.
	ordinals bool
	// twoYears is set where 2001-02 is a water year like its neighbours, not February.
	twoYears bool
	order    string
}

// whole reads a cell that holds a whole number.
func whole(c spreadsheet.Cell) (int, bool) {
	v, ok := c.Number, c.Kind == spreadsheet.Number
	if c.Kind == spreadsheet.Text {
		v, ok = spreadsheet.ParseNumber(c.Text, spreadsheet.Point)
	}
	return int(v), ok && v == math.Trunc(v) && v >= 0 && v < 1e9
}

// wholes returns the whole numbers among cells, and whether they are all the
// numbers there and most of the cells.
func wholes(cells []spreadsheet.Cell) (numbers []int, ok bool) {
	others := 0
	for _, c := range cells {
		if n, ok := whole(c); ok {
			numbers = append(numbers, n)
		} else if c.IsNumber() {
			return nil, false
		} else if !isTotal(c) {
			others++
		}
	}
	return numbers, len(numbers) > others
}

// newLane reports whether cells are labels, given the role that their header or
// their place suggests.
func newLane(g *spreadsheet.Grid, col int, cells []spreadsheet.Cell, r role) (lane, bool) {
	l := lane{col: col, role: r}
	if numbers, ok := wholes(cells); ok {
		l.role, l.ordinals = refineRole(r, numbers), r == thirdRole && slices.Max(numbers) > 3
	}
	l.twoYears = allTwoYears(cells)
	votes, failed := map[parts]int{}, 0
	for _, c := range cells {
		if p := l.partsOf(g, c); p != 0 {
			votes[p]++
		} else if !isTotal(c) {
			failed++
		}
	}
	read := 0
	for _, p := range slices.Sorted(maps.Keys(votes)) {
		if read += votes[p]; votes[p] >= votes[l.gives] {
			l.gives = p
		}
	}
	return l, read > 0 && read >= failed
}

func allTwoYears(cells []spreadsheet.Cell) bool {
	years := map[int]bool{}
	for _, c := range cells {
		if l, ok := parseLabel(c.Text, ymd); ok {
			if !l.twoYears && (l.parts() != yearPart|monthPart || l.month != (l.year+1)%100) {
				return false
			}
			years[l.year] = true
		}
	}
	return len(years) > 1
}

func (l lane) partsOf(g *spreadsheet.Grid, c spreadsheet.Cell) parts {
	for _, l.order = range dateOrders() {
		if found, ok := l.read(g, c); ok {
			return found.parts()
		}
	}
	return 0
}

// refineRole corrects a header's role by the whole numbers under it.
func refineRole(r role, numbers []int) role {
	sorted := slices.Sorted(slices.Values(numbers))
	low, middle, high := sorted[0], sorted[len(sorted)/2], sorted[len(sorted)-1]
	switch {
	case r == noRole || r == endRole:
	case isYear(low) && isYear(high) && r != waterYearRole && r != indexRole:
		return yearRole
	case middle > 10_000 && r != indexRole:
		return dateRole
	case r == dayRole && middle > 31:
		return dayOfYearRole
	case r == dateRole && high <= 31, r == indexRole && len(numbers) == 12 && numbers[0] > 1 && high == 12 && isRun(numbers):
		if high <= 12 {
			return monthRole
		}
		return dayRole
	case r == dateRole && low <= 1, r == monthRole && high > 13 && isRun(numbers) && len(numbers) == high:
		return indexRole
	}
	return r
}

// isRun reports whether numbers count up by one, starting again only at the end
// of a month or a year.
func isRun(numbers []int) bool {
	for i := 1; i < len(numbers); i++ {
		if before := numbers[i-1]; numbers[i] != before+1 && (numbers[i] != 1 || !slices.Contains([]int{3, 12, 28, 29, 30, 31, 36}, before)) {
			return false
		}
	}
	return true
}

// guessRole tells what the numbers of a column with no telling header are, if they
// can hardly be values. The labels to its left give the parts in before.
func guessRole(cells []spreadsheet.Cell, before parts) role {
	numbers, ok := wholes(cells)
	if !ok {
		if before == 0 && len(cells) > 2 && !slices.ContainsFunc(cells, func(c spreadsheet.Cell) bool { return !isDottedMonth(c) && !isTotal(c) }) {
			return dateRole
		}
		return noRole
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(numbers)))
	low, high := distinct[0], distinct[len(distinct)-1]
	dense := len(distinct) > (high-low+1)*3/4
	switch {
	case before == 0 && isYear(low) && isYear(high) && dense:
		return yearRole
	case before&^yearPart == 0 && low == 1 && high == 12 && dense && (before != 0 || len(numbers) <= 13 || isRun(numbers)):
		return monthRole
	case before&^yearPart == monthPart && low == 1 && high >= 28 && high <= 31 && dense:
		return dayRole
	case before&^yearPart == monthPart && low == 1 && high == 3 && dense:
		return thirdRole
	case before != 0 || len(distinct) < 3:
	case low > 180_000 && len(distinct) > len(numbers)*3/4 && !slices.ContainsFunc(distinct, isNoCompactDate), low > 1000 && high < 100_000 && stepsLikeDates(distinct):
		return dateRole
	case low <= 1 && dense && len(distinct) >= len(numbers)-1:
		return indexRole
	}
	return noRole
}

func isNoCompactDate(n int) bool {
	if n > 999_999 {
		n /= 100
	}
	return !isYear(n/100) || n%100 < 1 || n%100 > 12
}

// isDottedMonth matches 2023.01.
func isDottedMonth(c spreadsheet.Cell) bool {
	l, ok := parseLabel(c.Text, ymd)
	return ok && isYear(l.year) && l.parts() == yearPart|monthPart
}

// stepsLikeDates reports whether nearly all of some rising numbers lie a day, a
// week, ten days or a month apart, as date serials do.
func stepsLikeDates(rising []int) bool {
	for _, span := range [][2]int{{1, 1}, {7, 7}, {8, 11}, {28, 31}} {
		fit := 0
		for i := 1; i < len(rising); i++ {
			if gap := rising[i] - rising[i-1]; gap >= span[0] && gap <= span[1] {
				fit++
			}
		}
		if fit >= len(rising)*3/4 {
			return true
		}
	}
	return false
}

// read reads one cell of the lane.
func (l lane) read(g *spreadsheet.Grid, c spreadsheet.Cell) (label, bool) {
	if c.Kind == spreadsheet.Broken {
		return label{}, false
	}
	if !c.IsNumber() {
		if third := slices.Index([]string{"i", "ii", "iii"}, strings.ToLower(c.Text)); l.role == thirdRole && third >= 0 {
			return label{third: third + 1}, true
		}
		found, ok := parseLabel(c.Text, l.order)
		if l.twoYears {
			found = label{year: found.year, twoYears: true}
		}
		return found, ok
	}
	n, isWhole := whole(c)
	switch {
	case l.role == noRole:
	case (l.role == dateRole || l.role == endRole) && (isWhole || !isDottedMonth(c)) && n < 100_000:
		serial, _ := spreadsheet.ParseNumber(strings.Replace(c.Text, ",", ".", 1), spreadsheet.Point)
		day, ok := g.SerialDate(serial)
		return label{year: day.Year(), month: int(day.Month()), day: day.Day()}, ok && serial > 60
	case l.role == dateRole, l.role == endRole, l.role == monthRole && !isWhole:
		found, ok := parseLabel(c.Text, ymd)
		return found, ok && found.year != 0
	case !isWhole:
	case l.role == yearRole, l.role == waterYearRole:
		return label{year: n}, n >= 1000 && n <= 9999
	case l.role == monthRole:
		return label{month: n}, n >= 1 && n <= 12
	case l.ordinals:
		return label{month: (n + 2) / 3, third: (n+2)%3 + 1}, n >= 1 && n <= 36
	case l.role == thirdRole:
		return label{third: n}, n >= 1 && n <= 3
	case l.role == dayRole:
		return label{day: n}, n >= 1 && n <= 31
	default:
		return label{ordinal: n + 1}, n <= 366 || l.role == indexRole
	}
	return label{}, false
}

// A reading is a lane's labels under one order of day, month and year.
type reading struct {
	order  string
	labels []label
}

// settleOrder chooses the order of day, month and year: the one that is set, or
// the only one that reads the most dates, or the only one that makes more than a
// year's worth of them follow on with no gap.
func (l *lane) settleOrder(v view, rows []int, s Selector) error {
	if l.order = s.DateOrder; l.order != "" {
		return nil
	}
	startsWithYear := func(row int) bool {
		year, _, _ := strings.Cut(v.at(row, l.col).Text, "-")
		return year == "" || len(year) == 4 && startsWithDigit(v.at(row, l.col)) && !strings.ContainsAny(year, "/. ")
	}
	if l.order = ymd; !slices.ContainsFunc(rows, func(row int) bool { return !startsWithYear(row) }) {
		return nil // as in most long records, which are then read only once
	}
	var best []reading
	for _, l.order = range dateOrders() {
		r := reading{order: l.order}
		for _, row := range rows {
			if found, ok := l.read(v.grid, v.at(row, l.col)); ok {
				r.labels = append(r.labels, found)
			}
		}
		switch {
		case best == nil || len(r.labels) > len(best[0].labels):
			best = []reading{r}
		case len(r.labels) == len(best[0].labels) && !slices.ContainsFunc(best, func(o reading) bool { return slices.Equal(o.labels, r.labels) }):
			best = append(best, r)
		}
	}
	if l.order = best[0].order; len(best) == 1 {
		return nil
	}
	row := l.firstDisputed(v, rows, best)
	text := v.at(row, l.col).Text
	step := s.Step
	if step == "" && l.role == monthRole {
		step = stepMonth
	}
	gapless := slices.DeleteFunc(slices.Clone(best), func(r reading) bool { return !followOn(r.labels, step) })
	first, _ := l.read(v.grid, v.at(row, l.col))
	monthIsNamed := best[1].order == ymd && first.year == 0 // Jan-23: a day or a year?
	switch {
	case monthIsNamed && len(gapless) == 0:
		if _, err := stepOf(best[0].labels); err != nil {
			l.order = best[1].order
		}
	case len(gapless) == 1 && (len(best[0].labels) > 12 || step != ""), monthIsNamed:
		l.order = gapless[0].order
	case strings.Count(text, ".") == 2 && l.order == dmy && best[len(best)-1].order != ymd: // no country writes month.day.year
	default:
		return invalid.At(v.place(row, l.col), msgDateOrderUnclear.With(text, best[0].order, best[1].order))
	}
	return nil
}

func (l lane) firstDisputed(v view, rows []int, readings []reading) int {
	other := l
	l.order, other.order = readings[0].order, readings[1].order
	return rows[max(0, slices.IndexFunc(rows, func(row int) bool {
		a, _ := l.read(v.grid, v.at(row, l.col))
		b, _ := other.read(v.grid, v.at(row, l.col))
		return a != b
	}))]
}
