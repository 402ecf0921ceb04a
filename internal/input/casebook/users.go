package casebook

import (
	"slices"
	"strings"

	"github.com/tailrace-hydro/tailrace/internal/field"
	"github.com/tailrace-hydro/tailrace/internal/input/document"
	"github.com/tailrace-hydro/tailrace/internal/input/extract"
	"github.com/tailrace-hydro/tailrace/internal/input/spreadsheet"
	"github.com/tailrace-hydro/tailrace/internal/input/suggest"
)

// userSettings reads usersSheet: a row for each user, with a column for each of its keys.
func (p *parser) userSettings(g *spreadsheet.Grid) {
	top := 0
	for ; columnOf(g, top, userHeader) < 0; top++ {
		if top >= g.Rows() {
			p.bad.AddAt(g.Name(), msgNoUserHeaders)
			return
		}
	}
	nameCol := columnOf(g, top, userHeader)
	for row := top + 1; row < g.Rows(); row++ {
		for col := range g.Columns() {
			at, header := spreadsheet.Address{Row: row, Col: col}, spreadsheet.Address{Row: top, Col: col}
			name := spreadsheet.Address{Row: row, Col: nameCol}
			_, isRemark := find(otherColumns, g.At(header).Text)
			isMergedHeading := g.At(at).Kind == spreadsheet.Empty && g.Shown(at) == g.At(name)
			if col == nameCol || isRemark || isMergedHeading || g.Shown(at).Kind == spreadsheet.Empty {
				continue
			}
			if user := p.user(g, name); user != nil {
				p.userSetting(user, g, header, at)
			}
		}
	}
}

// user finds the user that a cell names.
func (p *parser) user(g *spreadsheet.Grid, at spreadsheet.Address) *document.Node {
	name := g.Shown(at).Text
	user := p.users[spreadsheet.Key(name)]
	if user == nil {
		var known []string
		for _, other := range p.users {
			known = append(known, other.Fields[0].Value.Text)
		}
		slices.Sort(known)
		p.bad.AddAt(g.Place(at), msgUnknownUser.With(name, demandsSheet.name, strings.Join(known, ", ")))
	}
	return user
}

func (p *parser) userSetting(user *document.Node, g *spreadsheet.Grid, header, at spreadsheet.Address) {
	name, unit := cutUnit(g.At(header).Text)
	columns, cell := workbookForm().userColumns, g.Shown(at)
	t, known := find(columns, name)
	value := cell.Text
	number, isBare := spreadsheet.ParseNumber(value, spreadsheet.Point)
	switch source, isSource := find(sources, value); {
	case !known:
		p.bad.AddAt(g.Place(header), msgUnknownColumn.With(name, suggest.Advice(name, names(columns, name))))
		return
	case cell.Kind == spreadsheet.Broken:
		p.bad.AddAt(g.Place(at), cell.Fault())
		return
	case isBare && unit == "%" && number > 0 && number <= 1: // a cell that shows 30 % holds 0.3
		p.bad.AddAt(g.Place(at), msgPercentUnclear.With(number, number, 100*number))
		return
	case isBare && t.field.Form != field.Count:
		value += " " + unit
	case isSource:
		value = source.name.English()
	}
	add(user, t.path, text(g.Place(at), strings.TrimSpace(value)))
}

// cutUnit parts a header into its name and the text of its unit, which may be a percent sign.
func cutUnit(header string) (name, unit string) {
	const around = " ()（）[]/"
	if name = strings.TrimRight(header, around+"%％"); strings.ContainsAny(header[len(name):], "%％") {
		return name, "%"
	}
	name = extract.WithoutUnit(header)
	return name, strings.Trim(strings.TrimPrefix(strings.TrimSpace(header), name), around)
}
