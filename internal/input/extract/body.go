package extract

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/spreadsheet"
)

// A body is a view divided into titles, headers and the rows of data below them.
type body struct {
	view
	top        int   // the first row of data
	firstValue int   // the first column that may hold values
	headerRows []int // nearest first
	titles     []caption
}

func newBody(v view, top int) body {
	const maxHeaderRows = 3
	b := body{view: v, top: top}
	open := true
	for row := top - 1; row >= 0; row-- {
		switch words := v.count(row, func(c spreadsheet.Cell) bool { return !isGapMark(c) }); {
		case words == 0:
		case open && len(b.headerRows) < maxHeaderRows && !b.isTitle(row):
			if !isTotal(v.at(row, 0)) || v.count(row, spreadsheet.Cell.IsNumber) == 0 {
				b.headerRows = append(b.headerRows, row)
				open = !v.blank(row - 1)
			}
		default:
			open = open && len(b.headerRows) == 0
			b.addTitles(row)
		}
	}
	b.addNotes()
	return b
}

// addNotes keeps what the sheet's name and the notes below the data say of units.
func (b *body) addNotes() {
	const noteRows = 20
	for row := max(b.top, b.rows-noteRows); row < b.rows && !b.flipped; row++ {
		if b.count(row, func(c spreadsheet.Cell) bool { return namesUnit(c.Text) }) > 0 {
			b.addTitles(row)
		}
	}
	if _, u, _ := splitUnit(b.grid.Sheet); u != nil {
		b.titles = append(b.titles, caption{b.grid.Sheet, b.grid.Name()})
	}
}

func (b *body) addTitles(row int) {
	const maxTitles = 200
	for col := 0; col < b.cols && len(b.titles) < maxTitles; col++ {
		if c := b.at(row, col); len(c.Text) < maxCaptionBytes && isWord(c) {
			b.titles = append(b.titles, caption{c.Text, b.place(row, col)})
		}
	}
}

// isTitle reports whether a row above the data speaks of the whole table.
func (b body) isTitle(row int) bool {
	if b.flipped || b.cols == 1 {
		return false
	}
	filled := b.count(row, anything)
	if b.count(row, func(c spreadsheet.Cell) bool { return namesUnit(c.Text) }) > 0 && (filled == 1 || len(b.headerRows) > 0) {
		return true
	}
	for col := range b.cols {
		if !b.empty(row, col) {
			return filled == 1 && !b.hasDataBefore(col) || strings.HasPrefix(b.at(row, col).Text, "# ") && len(b.headerRows) > 0
		}
	}
	return false
}

func (b body) hasDataBefore(col int) bool {
	for before := range col {
		if !b.empty(b.top, before) {
			return true
		}
	}
	return false
}

// heading gathers the headers of a column. An upper header that a CSV file has
// only in the first of the columns it spans counts for all of them.
func (b body) heading(col int) Heading {
	const widestGroup = 100
	h := Heading{titles: b.titles, sheet: b.grid.Sheet}
	for i, row := range b.headerRows {
		from := col
		for i > 0 && from > max(0, col-widestGroup) && b.shown(row, from).Kind == spreadsheet.Empty && !b.empty(b.headerRows[i-1], from) && !b.empty(b.headerRows[i-1], from-1) {
			from--
		}
		text := b.shown(row, from).Text
		if text != "" && len(text) < maxCaptionBytes && (h.headers == nil || h.headers[len(h.headers)-1].text != text) {
			h.headers = append(h.headers, caption{text, b.place(row, from)})
		}
	}
	return h
}

// role is the role that a column's headers give it.
func (b body) role(col int) role {
	for _, c := range b.heading(col).headers {
		if r := roleOf(c.text); r != noRole {
			return r
		}
	}
	return noRole
}

// answersTo rates how well a name fits the headers: 2 for one of them or all
// together, 1 for the same without units, 0 for not at all.
func (h Heading) answersTo(name string) int {
	key := func(text string) string {
		return strings.NewReplacer("/", "", "³", "3", "#", "").Replace(spreadsheet.Key(text))
	}
	want, fit := key(name), 0
	var full, bare string
	for _, c := range h.headers {
		short, u, _ := splitUnit(c.text)
		if at := strings.IndexAny(short, "(（[/"); u == nil && at > 0 {
			short = short[:at]
		}
		full, bare = key(c.text)+full, key(short)+bare
		if want == key(c.text) || want == full {
			return 2
		}
		if want == key(short) || want == bare {
			fit = 1
		}
	}
	return fit
}

// named finds the columns that a header or a letter names.
func (b body) named(name string) (cols []int) {
	best := 1
	for col := range b.cols {
		if fit := b.heading(col).answersTo(name); fit > best {
			best, cols = fit, []int{col}
		} else if fit == best {
			cols = append(cols, col)
		}
	}
	for col := 0; col < b.cols && cols == nil; col++ {
		if strings.EqualFold(b.letter(col), strings.TrimSpace(name)) {
			cols = []int{col}
		}
	}
	return cols
}

// hasNumbers reports whether a column holds values rather than names or notes.
func (b body) hasNumbers(col int) bool {
	return slices.ContainsFunc(b.sample(b.top, col), func(c spreadsheet.Cell) bool { return c.IsNumber() || c.Kind == spreadsheet.Broken })
}

func (b body) columns(test func(col int) bool) (cols []int) {
	for col := range b.cols {
		if test(col) {
			cols = append(cols, col)
		}
	}
	return cols
}

// list names columns in a message: `B ("inflow"), C`.
func (b body) list(cols []int) string {
	const most = 20
	var names []string
	for _, col := range cols[:min(len(cols), most)] {
		name := b.letter(col)
		if header := b.heading(col).Header(); header != "" {
			name += fmt.Sprintf(" (%.60q)", header)
		}
		names = append(names, name)
	}
	if len(cols) > most {
		names = append(names, "…")
	}
	return strings.Join(names, ", ")
}

// noun is what the view's columns are in the sheet.
func (b body) noun() i18n.Message {
	if b.flipped {
		return msgRow
	}
	return msgColumn
}

func (b body) noSuchColumn(key, name string) error {
	var fix i18n.Message
	if b.grid.Sheet == "" && strings.ContainsFunc(name, func(r rune) bool { return r > 127 }) {
		fix = msgIfGarbled
	}
	used := b.columns(func(col int) bool { return len(b.sample(b.top, col)) > 0 })
	return b.fail(msgNoSuchColumn.With(b.noun(), name, key, b.list(used), fix))
}

// dataRows lists the rows below the headers that the selector keeps, without
// comments and without headers that are repeated on each printed page.
func (b body) dataRows(s Selector) ([]int, error) {
	var rows []int
	want := spreadsheet.Key(s.Where)
	for row := b.top; row < b.rows; row++ {
		keep := s.Where == ""
		for col := 0; col < b.cols && !keep; col++ {
			keep = spreadsheet.Key(b.shown(row, col).Text) == want
		}
		if keep && !b.repeatsHeader(row) && (b.at(row, 0).Kind != spreadsheet.Text || !strings.HasPrefix(b.at(row, 0).Text, "# ")) {
			rows = append(rows, row)
		}
	}
	if len(rows) > maxValues {
		return nil, b.fail(msgTooManyRows.With(maxValues))
	}
	if rows == nil {
		return nil, b.fail(msgNoRowMatches.With(s.Where))
	}
	return rows, b.checkFields(rows)
}

func (b body) repeatsHeader(row int) bool {
	return slices.ContainsFunc(b.headerRows, func(header int) bool {
		for col := range b.cols {
			if b.at(row, col).Text != b.at(header, col).Text {
				return false
			}
		}
		return true
	})
}

// numbers makes the reader for some cells of the body. Label lanes say nothing of
// the decimal mark.
func (b body) numbers(s Selector, cells []spreadsheet.Address, lanes []lane) numberReader {
	return newNumberReader(b.view, s, cells, func() (others []spreadsheet.Address) {
		for col := range b.cols {
			isLane := slices.ContainsFunc(lanes, func(l lane) bool { return l.col == col })
			for row := b.top; row < b.rows && !isLane; row++ {
				if b.at(row, col).Kind == spreadsheet.Text {
					others = append(others, b.address(row, col))
				}
			}
		}
		return others
	})
}
