package chartfile

import (
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/spreadsheet"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
)

// A keptTable is a chart as a plant keeps it, whatever its layout.
type keptTable struct {
	grid  *spreadsheet.Grid
	lines []line
	// labels is nil if the rows have no dates.
	labels *dateLabels
	// monthsAreGuessed is set for labels 1 to 12 under no header.
	monthsAreGuessed bool
	// captions are the titles and notes around it.
	captions []cell
	// faults are those of its layout.
	faults []invalid.Fault
}

func (t *keptTable) fault(c cell, message i18n.Message) {
	t.faults = append(t.faults, invalid.Fault{Place: c.place(), Message: message})
}

// A line is a level for each date, under headings that give its output.
type line struct {
	headings []heading
	levels   []cell
}

// A heading has the stub of its row, which may say what its number is: "Output (MW)".
type heading struct {
	cell
	stub string
}

// findKept tries the layouts on a sheet.
func findKept(v view) (t keptTable, ok bool) {
	if len(v.rows) > maxColumns { // its rows may be columns
		return t, false
	}
	// Titles may be cut into cells, as "Firm output | 167 | MW" is, and any text in a file that blanks part.
	var titles []cell
	table := view{grid: v.grid, cols: v.cols}
	for row := range v.rows {
		title := joined(v.filled(row))
		_, isFirm, ok := statedFirm(title.Text, spreadsheet.Point)
		if isFirm = isFirm && ok; !isFirm {
			table.rows = append(table.rows, v.rows[row])
		}
		if isFirm || v.grid.Separator == ' ' && !isRowOfValues(v.filled(row)) && !v.isDate(row, 0) {
			titles = append(titles, title)
		}
	}
	if t, ok = findHeaded(table); !ok {
		t, ok = findBare(table)
	}
	t.captions = append(t.captions, titles...)
	return t, ok && len(t.lines) > 0
}

// joined gives the texts of some cells as one, at the place of the first.
func joined(cells []cell) cell {
	texts := make([]string, len(cells))
	for i, c := range cells {
		texts[i] = c.Text
	}
	return cell{spreadsheet.Cell{Kind: spreadsheet.Text, Text: strings.Join(texts, " ")}, cells[0].grid, cells[0].address}
}

var chartWord = lazyRegexp(`调度[图线]|chart|rule`)

// readKept reads the sheets that hold charts as plants keep them, one for each reservoir, and reports whether there are any.
func (r *reader) readKept(sheets []view) (found bool) {
	var all []keptTable
	for _, v := range sheets {
		if t, ok := findKept(v); ok {
			all = append(all, t)
		}
	}
	isMeant := func(t keptTable) bool { return t.hasOutputs() || t.faults != nil }
	if len(all) > 0 && !slices.ContainsFunc(all, isMeant) { // likely another file, whose every column would be refused
		first := all[0].lines[0].place()
		r.fail(first, msgNoOutputs.With(first.Text))
		return true
	}
	isNamed := func(t keptTable) bool { return r.namedIn(t.grid.Sheet) != "" }
	tables := prefer(all, keptTable.hasOutputs)
	tables = prefer(tables, func(t keptTable) bool { return isNamed(t) || chartWord().MatchString(spreadsheet.Fold(t.grid.Sheet)) })
	if len(r.pools()) == 1 {
		tables = prefer(tables, isNamed)
	}
	sheetOf := map[string]string{}
	for _, t := range all {
		name := r.reservoirOf(t)
		earlier, doubled := sheetOf[name]
		switch {
		case !slices.ContainsFunc(tables, func(chosen keptTable) bool { return chosen.grid == t.grid }):
			r.note(t.grid.Name(), msgSheetNotRead)
		case name == "":
			r.bad.AddAt(t.grid.Name(), msgWhichReservoir.With(strings.Join(namesOf(r.pools()), ", ")))
		case doubled:
			r.bad.AddAt(t.grid.Name(), msgSecondSheet.With(name, earlier))
		default:
			sheetOf[name] = t.grid.Sheet
			r.readLines(t, r.begin(name, t.grid.Name()))
		}
	}
	return len(all) > 0
}

// prefer keeps the tables that pass a test, if any does.
func prefer(tables []keptTable, test func(keptTable) bool) []keptTable {
	if !slices.ContainsFunc(tables, test) {
		return tables
	}
	return slices.DeleteFunc(slices.Clone(tables), func(t keptTable) bool { return !test(t) })
}

func (t keptTable) hasOutputs() bool {
	return slices.ContainsFunc(t.lines, func(l line) bool {
		return slices.ContainsFunc(l.headings, func(h heading) bool {
			c := parseHeading(h.Cell, spreadsheet.Point)
			return c.states() || c.ofFirm
		})
	})
}

// reservoirOf gives the only reservoir with storage, or else the one that the sheet, the captions or the file name.
func (r *reader) reservoirOf(t keptTable) string {
	if pools := r.pools(); len(pools) == 1 {
		return pools[0].GetName()
	}
	var captions []string
	for _, c := range t.captions {
		captions = append(captions, c.Text)
	}
	for _, text := range []string{t.grid.Sheet, strings.Join(captions, "\n"), filepath.Base(t.grid.File)} {
		if name := r.namedIn(text); name != "" {
			return name
		}
	}
	return ""
}

// namedIn gives the one reservoir with storage that a text names, or "".
func (r *reader) namedIn(text string) (found string) {
	names := namesOf(r.pools())
	slices.SortStableFunc(names, func(a, b string) int { return len(b) - len(a) }) // "Lake II" before "Lake I"
	text = spreadsheet.Fold(text)
	for _, name := range names {
		word := regexp.MustCompile(`(^|[^a-z\d])` + regexp.QuoteMeta(spreadsheet.Fold(name)) + `($|[^a-z\d])`)
		if !word.MatchString(text) {
			continue
		}
		if found != "" {
			return ""
		}
		found, text = name, word.ReplaceAllString(text, " ")
	}
	return found
}

// numbersLines reports whether some headings only count the lines, from either end.
func numbersLines(headings []cell, stub string) bool {
	backward := slices.Clone(headings)
	slices.Reverse(backward)
	return (countsRows(headings) || countsRows(backward)) && !speaksOfOutput(stub)
}

// countsRows reports whether cells hold 1, 2, 3 and so on.
func countsRows(cells []cell) bool {
	for i, c := range cells {
		if c.Text != strconv.Itoa(i+1) {
			return false
		}
	}
	return true
}
