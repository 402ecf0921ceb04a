package casebook

import (
	"cmp"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tailrace-hydro/tailrace/internal/document"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
	"github.com/tailrace-hydro/tailrace/internal/sheet"
	"github.com/tailrace-hydro/tailrace/internal/suggest"
	"github.com/tailrace-hydro/tailrace/internal/table"
)

type parser struct {
	root, reservoir *document.Node
	scenarios       *document.Node
	bad             invalid.List
}

// Parse gives the document that a workbook stands for. Its series and curves name
// the workbook itself as their file. Its error is an *invalid.Error.
func Parse(book *sheet.Book) (*document.Node, error) {
	grid := func(t term) *sheet.Grid {
		if i := slices.IndexFunc(book.Grids, func(g *sheet.Grid) bool { return t.is(g.Sheet) }); i >= 0 {
			return book.Grids[i]
		}
		return nil
	}
	settings := grid(caseSheet)
	if settings == nil {
		return nil, invalid.Errorf(book.File, "has no sheet %q or %q, so it is not a case; 'tailrace init DIR --xlsx' writes one to fill in, "+
			"and a case file can read tables from this workbook", caseSheet.en, caseSheet.zh)
	}
	p := &parser{
		root:      &document.Node{Kind: document.Map, Source: settings.Name()},
		reservoir: &document.Node{Kind: document.Map, Source: settings.Name()},
		scenarios: &document.Node{Kind: document.List, Source: book.File},
	}
	curves := append([]term{storageSheet}, otherCurveSheets...)
	for _, g := range book.Grids {
		curve, isCurve := find(curves, g.Sheet)
		switch {
		case g == settings:
			p.settings(g)
		case g.Rows() == 0 || isNotes(g.Sheet):
		case g == grid(seriesSheet):
			p.series(g)
		case g == grid(demandsSheet):
			p.demands(g)
		case isCurve:
			p.set(curve.path, p.curve(g))
		default:
			known := slices.Concat([]term{seriesSheet, demandsSheet}, curves)
			p.bad.Addf(g.Name(), "is not a sheet of a case; %s (a sheet whose name starts with Notes or 说明 is passed over)", suggest.Advice(g.Sheet, names(known, g.Sheet)))
		}
	}
	if len(p.scenarios.Items) > 0 {
		p.set("scenarios", p.scenarios)
	}
	p.set("reservoirs", &document.Node{Kind: document.List, Source: settings.Name(), Items: []*document.Node{p.reservoir}})
	return p.root, p.bad.Err()
}

func isNotes(name string) bool {
	return slices.ContainsFunc([]string{"note", "readme", "说明", "备注"}, func(start string) bool { return strings.HasPrefix(sheet.Key(name), start) })
}

func text(place, value string) *document.Node {
	return &document.Node{Kind: document.Text, Source: place, Text: value}
}

func add(to *document.Node, key string, value *document.Node) {
	to.Fields = append(to.Fields, document.Field{Key: text(value.Source, key), Value: value})
}

// mapAt returns the map under a key, and adds it if need be.
func mapAt(in *document.Node, key, place string) *document.Node {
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
func filled(g *sheet.Grid, row int) (columns []int) {
	for col := range g.Columns() {
		if g.At(sheet.Address{Row: row, Col: col}).Kind != sheet.Empty {
			columns = append(columns, col)
		}
	}
	return columns
}

// settings reads the rows under the header Setting, Value, Unit.
func (p *parser) settings(g *sheet.Grid) {
	var terms []term
	for _, s := range settings() {
		terms = append(terms, s.term)
	}
	label, value, unit := -1, -1, -1
	for row := range g.Rows() {
		at := func(col int) sheet.Address { return sheet.Address{Row: row, Col: col} }
		if label < 0 || value < 0 {
			column := func(header term) int {
				columns := filled(g, row)
				return append(columns, -1)[indexOr(columns, func(col int) bool { return header.is(g.At(at(col)).Text) })]
			}
			label, value, unit = column(settingHeader), column(valueHeader), column(unitHeader)
			continue
		}
		name, cell := strings.TrimRight(g.At(at(label)).Text, ":："), g.At(at(value))
		t, known := find(terms, name)
		switch {
		case cell.Kind == sheet.Empty:
		case !known:
			p.bad.Addf(g.Place(at(label)), "unknown setting %.40q; %s", name, suggest.Advice(name, names(terms, name)))
		case cell.Kind == sheet.Broken:
			p.bad.Addf(g.Place(at(value)), "%s", cell.Text)
		case unit < 0:
			p.set(t.path, text(g.Place(at(value)), settingText(g, t, cell, "")))
		default:
			p.set(t.path, text(g.Place(at(value)), settingText(g, t, cell, g.Shown(at(unit)).Text)))
		}
	}
	if label < 0 || value < 0 {
		p.bad.Addf(g.Name(), "has no row of headers; put Setting, Value and Unit (or 项目, 数值 and 单位) above the settings")
	}
}

// indexOr returns the index of the first match, or the length if there is none.
func indexOr(items []int, match func(int) bool) int {
	if i := slices.IndexFunc(items, match); i >= 0 {
		return i
	}
	return len(items)
}

// settingText writes a setting's value as a case file would.
func settingText(g *sheet.Grid, t term, cell sheet.Cell, unit string) string {
	if step, ok := find(steps, cell.Text); ok && t.path == "horizon.step" {
		return step.en
	}
	if day, ok := g.SerialDate(cell.Number); ok && t.path == "horizon.start" && cell.Kind == sheet.Number && cell.Number > firstSerial {
		return day.Format("2006-01-02")
	}
	return strings.TrimSpace(cell.Text + " " + unit)
}

// firstSerial is a date's serial number in 1927. A smaller number is likelier a year.
const firstSerial = 10_000

func source(g *sheet.Grid, place string) *document.Node {
	n := &document.Node{Kind: document.Map, Source: place}
	add(n, "file", text(place, path.Base(filepath.ToSlash(g.File))))
	add(n, "sheet", text(place, g.Sheet))
	return n
}

// curve names a sheet as a curve, and its column of levels if that stands for storage.
func (p *parser) curve(g *sheet.Grid) *document.Node {
	n := source(g, g.Name())
	if t, _ := find(otherCurveSheets, g.Sheet); strings.HasSuffix(t.path, "spill_capacity") || strings.HasSuffix(t.path, "area") {
		for _, c := range headers(g) {
			if (term{"", "Level", "水位"}).is(c.name) {
				add(n, "level", text(c.place, c.header))
			}
		}
	}
	return n
}

// A column is one headed "name: scenario (unit)"; only the name is required.
type column struct {
	name, scenario, header, place string
}

// headers reads a sheet's first row with several cells, which no title has. It
// leaves out the columns of dates and of remarks.
func headers(g *sheet.Grid) (all []column) {
	for row := range g.Rows() {
		columns := filled(g, row)
		if len(columns) < 2 {
			continue
		}
		for _, col := range columns {
			at := sheet.Address{Row: row, Col: col}
			header := g.At(at).Text
			name, scenario, _ := strings.Cut(strings.ReplaceAll(table.WithoutUnit(header), "：", ":"), ":")
			if _, other := find(otherColumns, name); !other {
				all = append(all, column{strings.TrimSpace(name), strings.TrimSpace(scenario), header, g.Place(at)})
			}
		}
		break
	}
	return all
}

// addColumn adds a column as the series under a key, or as one scenario's.
func (p *parser) addColumn(in *document.Node, key string, g *sheet.Grid, c column) {
	series := source(g, c.place)
	add(series, "column", text(c.place, c.header))
	if c.scenario == "" {
		add(in, key, series)
		return
	}
	same := func(n *document.Node) bool { return sheet.Key(n.Text) == sheet.Key(c.scenario) }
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

func (p *parser) series(g *sheet.Grid) {
	for _, c := range headers(g) {
		t, known := find(seriesColumns, c.name)
		if !known {
			p.bad.Addf(c.place, "unknown column %.40q; %s", c.name, suggest.Advice(c.name, slices.Compact(names(seriesColumns, c.name))))
			continue
		}
		in, key := p.parent(t.path)
		p.addColumn(in, key, g, c)
	}
}

// demands makes a user of each name, in the order of the columns.
func (p *parser) demands(g *sheet.Grid) {
	list := &document.Node{Kind: document.List, Source: g.Name()}
	users := map[string]*document.Node{}
	for _, c := range headers(g) {
		key := sheet.Key(c.name)
		if users[key] == nil {
			users[key] = &document.Node{Kind: document.Map, Source: c.place}
			add(users[key], "name", text(c.place, cmp.Or(c.name, c.header)))
			list.Items = append(list.Items, users[key])
		}
		p.addColumn(users[key], "amount", g, c)
	}
	p.set(reservoir+"demands", list)
}
