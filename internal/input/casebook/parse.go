package casebook

import (
	"cmp"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/tailrace-hydro/tailrace/internal/field"
	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/document"
	"github.com/tailrace-hydro/tailrace/internal/input/extract"
	"github.com/tailrace-hydro/tailrace/internal/input/spreadsheet"
	"github.com/tailrace-hydro/tailrace/internal/input/suggest"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
)

type parser struct {
	root, reservoir *document.Node
	scenarios       *document.Node
	// users holds the columns of demandsSheet, by the key of their name.
	users map[string]*document.Node
	bad   invalid.List
}

// Parse gives the document that a workbook stands for. Its series and curves name
// the workbook itself as their file. Its error is an *invalid.Error.
func Parse(book *spreadsheet.Book) (*document.Node, error) {
	grid := func(t term) *spreadsheet.Grid {
		if i := slices.IndexFunc(book.Grids, func(g *spreadsheet.Grid) bool { return t.is(g.Sheet) }); i >= 0 {
			return book.Grids[i]
		}
		return nil
	}
	settings := grid(caseSheet)
	if settings == nil {
		return nil, invalid.New(book.File, msgNotACaseWorkbook.With(caseSheet.in(i18n.English), caseSheet.in(i18n.Chinese)))
	}
	p := &parser{
		root:      &document.Node{Kind: document.Map, Source: settings.Name()},
		reservoir: &document.Node{Kind: document.Map, Source: settings.Name()},
		scenarios: &document.Node{Kind: document.List, Source: i18n.Verbatim(book.File)},
		users:     map[string]*document.Node{},
	}
	curves := workbookForm().curves
	for _, g := range book.Grids {
		curve, isCurve := find(curves, g.Sheet)
		switch {
		case g == settings:
			p.settings(g)
		case g.Rows() == 0 || isNotes(g.Sheet), g == grid(usersSheet):
		case g == grid(seriesSheet):
			p.series(g)
		case g == grid(demandsSheet):
			p.demands(g)
		case isCurve:
			p.set(curve.path, p.curve(g, curve.field.Shape))
		default:
			known := slices.Concat([]term{seriesSheet, demandsSheet, usersSheet}, curves)
			p.bad.AddAt(g.Name(), msgUnknownSheet.With(suggest.Advice(g.Sheet, names(known, g.Sheet))))
		}
	}
	if g := grid(usersSheet); g != nil && g.Rows() > 0 { // last, as it speaks of the columns of another
		p.userSettings(g)
	}
	if len(p.scenarios.Items) > 0 {
		p.set("scenarios", p.scenarios)
	}
	p.set("reservoirs", &document.Node{Kind: document.List, Source: settings.Name(), Items: []*document.Node{p.reservoir}})
	return p.root, p.bad.Err()
}

func isNotes(name string) bool {
	startsWith := func(start string) bool { return strings.HasPrefix(spreadsheet.Key(name), start) }
	return slices.ContainsFunc([]string{"note", "readme", "说明", "备注"}, startsWith)
}

func text(place i18n.Message, value string) *document.Node {
	return &document.Node{Kind: document.Text, Source: place, Text: value}
}

func add(to *document.Node, key string, value *document.Node) {
	to.Fields = append(to.Fields, document.Field{Key: text(value.Source, key), Value: value})
}

// mapAt returns the map under a key, and adds it if need be.
func mapAt(in *document.Node, key string, place i18n.Message) *document.Node {
	if f, ok := in.Field(key); ok && f.Value.Kind == document.Map {
		return f.Value
	}
	m := &document.Node{Kind: document.Map, Source: place}
	add(in, key, m)
	return m
}

// parent returns the map that holds the last key of a path, and that key.
func (p *parser) parent(keyPath string) (*document.Node, string) {
	in := p.root
	if rest, ok := strings.CutPrefix(keyPath, reservoir); ok {
		in, keyPath = p.reservoir, rest
	}
	if outer, inner, ok := strings.Cut(keyPath, "."); ok {
		return mapAt(in, outer, in.Source), inner
	}
	return in, keyPath
}

// set adds a value. One that is set twice is for the reader to report.
func (p *parser) set(keyPath string, value *document.Node) {
	in, key := p.parent(keyPath)
	add(in, key, value)
}

// filled lists the columns of a row that hold something.
func filled(g *spreadsheet.Grid, row int) (columns []int) {
	for col := range g.Columns() {
		if g.At(spreadsheet.Address{Row: row, Col: col}).Kind != spreadsheet.Empty {
			columns = append(columns, col)
		}
	}
	return columns
}

// columnOf returns the column of a row that has a header, or -1.
func columnOf(g *spreadsheet.Grid, row int, header term) int {
	for _, col := range filled(g, row) {
		if header.is(g.At(spreadsheet.Address{Row: row, Col: col}).Text) {
			return col
		}
	}
	return -1
}

// settings reads the rows under the headers Setting, Value and Unit.
func (p *parser) settings(g *spreadsheet.Grid) {
	top := 0
	for ; columnOf(g, top, settingHeader) < 0 || columnOf(g, top, valueHeader) < 0 || columnOf(g, top, unitHeader) < 0; top++ {
		if top >= g.Rows() {
			p.bad.AddAt(g.Name(), msgNoSettingHeaders)
			return
		}
	}
	terms := workbookForm().settingTerms()
	labels, values, units := columnOf(g, top, settingHeader), columnOf(g, top, valueHeader), columnOf(g, top, unitHeader)
	for row := top + 1; row < g.Rows(); row++ {
		label, value := spreadsheet.Address{Row: row, Col: labels}, spreadsheet.Address{Row: row, Col: values}
		cell := g.Shown(value)
		isMergedHeading := g.At(value).Kind == spreadsheet.Empty && cell == g.At(label)
		if cell.Kind == spreadsheet.Empty || isMergedHeading {
			continue
		}
		name := strings.TrimRight(g.At(label).Text, ":：")
		switch t, known := find(terms, name); {
		case !known:
			p.bad.AddAt(g.Place(label), msgUnknownSetting.With(name, adviceOnSetting(name)))
		case cell.Kind == spreadsheet.Broken:
			p.bad.AddAt(g.Place(value), cell.Fault())
		default:
			p.set(t.path, text(g.Place(value), settingText(g, t, cell, g.Shown(spreadsheet.Address{Row: row, Col: units}).Text)))
		}
	}
}

// settingText writes a setting's value as a case file would.
func settingText(g *spreadsheet.Grid, t term, cell spreadsheet.Cell, unit string) string {
	if step, ok := find(steps, cell.Text); ok && t.path == "horizon.step" {
		return step.in(i18n.English)
	}
	if serial, _ := spreadsheet.ParseNumber(cell.Text, spreadsheet.Point); serial > firstSerial && t.path == "horizon.start" {
		if day, ok := g.SerialDate(serial); ok {
			return day.Format(time.DateOnly)
		}
	}
	return strings.TrimSpace(cell.Text + " " + unit)
}

// firstSerial is a date's serial number in 1927. A smaller number is likelier a year.
const firstSerial = 10_000

func source(g *spreadsheet.Grid, place i18n.Message) *document.Node {
	n := &document.Node{Kind: document.Map, Source: place}
	add(n, "file", text(place, path.Base(filepath.ToSlash(g.File))))
	add(n, "sheet", text(place, g.Sheet))
	return n
}

// curve names a sheet as a curve, and its column of levels if that stands for storage.
func (p *parser) curve(g *spreadsheet.Grid, shape *field.Shape) *document.Node {
	n := source(g, g.Name())
	if shape.OrLevel {
		for _, c := range p.headers(g) {
			if levelColumn.is(c.name) {
				add(n, "level", text(c.place, c.header))
			}
		}
	}
	return n
}

// A column is one headed "name: scenario (unit)"; only the name is required.
type column struct {
	name, scenario, header string
	place                  i18n.Message
	isEmpty                bool
}

// headerRow finds the row that heads the dates, or else the first with several
// cells, which a title rarely has.
func headerRow(g *spreadsheet.Grid) int {
	const mostTitles = 30
	first := -1
	for row := range min(g.Rows(), mostTitles) {
		columns := filled(g, row)
		if len(columns) < 2 {
			continue
		}
		if _, dates := find(otherColumns, g.At(spreadsheet.Address{Row: row, Col: columns[0]}).Text); dates {
			return row
		}
		if first < 0 {
			first = row
		}
	}
	return max(first, 0)
}

// headers lists a sheet's columns, without those of dates and of remarks.
func (p *parser) headers(g *spreadsheet.Grid) (all []column) {
	row, started := headerRow(g), false
	for col := range g.Columns() {
		at := spreadsheet.Address{Row: row, Col: col}
		header := g.At(at).Text
		name, scenario, _ := strings.Cut(strings.ReplaceAll(extract.WithoutUnit(header), "：", ":"), ":")
		_, other := find(otherColumns, name)
		switch {
		case header != "" && !other:
			all = append(all, column{strings.TrimSpace(name), strings.TrimSpace(scenario), header, g.Place(at), !hasBelow(g, at, isFilled)})
		case header == "" && started && hasBelow(g, at, spreadsheet.Cell.IsNumber):
			p.bad.AddAt(g.Place(at), msgNumbersWithoutHeader)
		}
		started = started || header != ""
	}
	return all
}

func isFilled(c spreadsheet.Cell) bool { return c.Kind != spreadsheet.Empty }

// hasBelow reports whether any cell under a header passes a test.
func hasBelow(g *spreadsheet.Grid, header spreadsheet.Address, test func(spreadsheet.Cell) bool) bool {
	for row := header.Row + 1; row < g.Rows(); row++ {
		if test(g.At(spreadsheet.Address{Row: row, Col: header.Col})) {
			return true
		}
	}
	return false
}

// addColumn adds a column as the series under a key, or as one scenario's.
func (p *parser) addColumn(in *document.Node, key string, g *spreadsheet.Grid, c column) {
	series := source(g, c.place)
	add(series, "column", text(c.place, c.header))
	if c.scenario == "" {
		add(in, key, series)
		return
	}
	same := func(n *document.Node) bool { return spreadsheet.Key(n.Text) == spreadsheet.Key(c.scenario) }
	if !slices.ContainsFunc(p.scenarios.Items, same) {
		p.scenarios.Items = append(p.scenarios.Items, text(c.place, c.scenario))
	}
	name := p.scenarios.Items[slices.IndexFunc(p.scenarios.Items, same)].Text
	if f, ok := in.Field(key); ok && len(f.Value.Fields) > 1 { // also given for all scenarios
		add(in, key, series)
		return
	}
	add(mapAt(mapAt(in, key, c.place), "by_scenario", c.place), name, series)
}

func (p *parser) series(g *spreadsheet.Grid) {
	for _, c := range p.headers(g) {
		t, known := find(workbookForm().columns, c.name)
		if !known {
			p.bad.AddAt(c.place, msgUnknownColumn.With(c.name, adviceOnColumn(c.name)))
			continue
		}
		if c.isEmpty {
			p.bad.AddAt(c.place, msgEmptyColumn.With(c.header))
			continue
		}
		in, key := p.parent(t.path)
		p.addColumn(in, key, g, c)
	}
}

// demands makes a user of each name, in the order of the columns.
func (p *parser) demands(g *spreadsheet.Grid) {
	list := &document.Node{Kind: document.List, Source: g.Name()}
	users := p.users
	for _, c := range p.headers(g) {
		key := spreadsheet.Key(c.name)
		if users[key] == nil {
			users[key] = &document.Node{Kind: document.Map, Source: c.place}
			add(users[key], "name", text(c.place, cmp.Or(c.name, c.header)))
			list.Items = append(list.Items, users[key])
		}
		p.addColumn(users[key], "amount", g, c)
	}
	p.set(reservoir+"demands", list)
}
