package casereader

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/tailrace-hydro/tailrace/internal/field"
	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/document"
	"github.com/tailrace-hydro/tailrace/internal/input/extract"
	"github.com/tailrace-hydro/tailrace/internal/input/resample"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
	"github.com/tailrace-hydro/tailrace/internal/units"
)

// A Table tells how one series, or one axis of a curve, was read from a file.
type Table struct {
	// Use is what the case reads it for, such as "dalong.inflow".
	Use i18n.Message
	// Place is its first cell that was used, and Header the text above that.
	Place  i18n.Message
	Header string
	// Unit is its unit and where that was found, and Extent its dates or its points.
	Unit, Extent i18n.Message
}

// tables opens the files that a case names.
type tables struct {
	reader *extract.Reader
	// resolve turns a name in the case into one that the reader can open.
	resolve func(string) (string, error)
}

// selector reads the keys that say where a table is.
func (r *reader) selector(e *entry) (s extract.Selector, ok bool) {
	for _, o := range s.Options() {
		if value := e.get(o.Key); value != nil && o.Choices == nil {
			*o.Value = r.text(value)
		} else if i := r.choose(value, o.Choices); i >= 0 {
			*o.Value = o.Choices[i]
		}
	}
	if r.tainted[e.Node] {
		return s, false
	}
	var err error
	if s.File, err = r.tables.resolve(strings.ReplaceAll(s.File, `\`, "/")); err != nil {
		r.fail(e.get("file"), i18n.Of(err))
		return s, false
	}
	if _, err := r.tables.reader.Book(s); err != nil { // placed at the line that names the file
		r.fail(e.get("file"), i18n.Of(err))
		return s, false
	}
	return s, true
}

// telling matches the headers that speak of a kind which is not the default. Neither
// "inflow" nor 径流量 says whether it is a flow or a volume, and "power generation",
// "power production" and "power plan" may be energy.
var telling = sync.OnceValue(func() map[units.Kind]*regexp.Regexp {
	return map[units.Kind]*regexp.Regexp{
		units.Flow:   regexp.MustCompile(`(?i)(^|[^a-z])(flows?|discharge|streamflow|rate|q|qin)($|[^a-z])|(^|[^径徑])流量`),
		units.Power:  regexp.MustCompile(`(?i)(^|[^a-z])power($|[^a-z ]| [^gp])|出力`),
		units.Volume: regexp.MustCompile(`(?i)volume|水量`),
		units.Level:  regexp.MustCompile(`(?i)level|elevation|水位`),
	}
})

// headerUnit finds the unit that a table states. A pure number is read as it stands, whatever
// is written of its currency or its dimensions, but for a percent sign.
func headerUnit(h extract.Heading, m field.Measure) (u units.Unit, found bool, err error) {
	u, found, err = h.Unit(m.Kinds...)
	switch m.Kinds[0] {
	case units.Ratio:
		return units.Percent, strings.ContainsAny(h.Header(), "%％"), nil
	case units.Price:
		return u, found && u.Kind != units.Energy, nil // what is left of an unknown currency per kWh
	}
	return plainLength(m, u), found, err
}

// tableUnit settles the unit of a table's values: the one that e states, the one in
// the header, or else the case's. It also tells which of these it was.
func (r *reader) tableUnit(e *entry, h extract.Heading, m field.Measure) (u units.Unit, source i18n.Message) {
	header, found, err := headerUnit(h, m)
	if stated := e.get("unit"); stated != nil {
		u = r.bareUnit(stated, m)
		if found && allows(m, header) == nil && !header.Agrees(u) && !r.failed[stated.Node] {
			r.fail(stated, msgUnitAgainstHeader.With(u.Name, header.Name))
		}
		if found && u.Per == units.Once && header.Agrees(u) {
			u = header
		}
		return u, i18n.Verbatim(u.Name)
	}
	switch u = r.bareUnit(nil, m); {
	case err != nil:
		r.failWith(e, err)
	case found && allows(m, header) != nil:
		r.fail(e, msgInHeader.With(h.Header(), allows(m, header)))
	case found:
		r.notePrice(e, header)
		return header, msgUnitFromTable.With(header.Name)
	case u.Kind == units.Price || u.Kind == units.Ratio:
		return u, msgPlainNumbers
	case u.Kind == units.WaterRate:
		return u, msgUnitByDefault.With(u.Name)
	case u.SI == 0:
		r.fail(e, msgTableWithoutUnit.With(m.Kinds[0].Examples()))
	case len(m.Kinds) > 1 && telling()[m.Kinds[1]].MatchString(h.Header()):
		r.fail(e, msgHeaderSuggestsKind.With(h.Header(), m.Kinds[1].Name(), u.Name))
	case len(m.Kinds) > 1:
		if i := slices.IndexFunc(h.Titles(), telling()[m.Kinds[1]].MatchString); i >= 0 {
			r.warn(e, msgTitleSuggestsKind.With(u.Name, h.Titles()[i], m.Kinds[1].Name()))
		}
	}
	return u, msgUnitFromCase.With(u.Name)
}

// tabled reads a series from a file.
func (r *reader) tabled(e *entry, m meaning) *record {
	selector, ok := r.selector(e)
	if !ok {
		return nil
	}
	series, err := r.tables.reader.Series(selector)
	if err != nil {
		r.failWith(e, err)
		return nil
	}
	if m.Limit {
		series = series.AsLimit()
	}
	unit, unitSource := r.tableUnit(e, series.Heading, m.Measure)
	rec, extent := &record{}, msgEveryYearAlike.With(series.StepName())
	records := series.Between
	switch series.Timing {
	case extract.Dated:
		if rec.first, rec.end = series.Span(); !rec.end.IsZero() {
			extent = i18n.FromTo.With(rec.days())
		}
		if series.Step != "" {
			extent = msgByStep.With(series.StepName(), extent)
		}
	case extract.Undated:
		extent = msgUndated
		records = func(_, _ time.Time) ([]extract.Record, error) { return onePerPeriod(series, m) }
	}
	var cells []extract.Record
	rec.origin = func(i int) location { return location{series.Place(cells[i]), e.label()} }
	rec.between = func(from, to time.Time) ([]resample.Span, error) {
		found, err := records(from, to)
		if err != nil {
			return nil, err
		}
		if cells == nil {
			r.use(Table{Use: e.label(), Place: series.Place(found[0]), Header: series.Header(), Unit: unitSource, Extent: extent})
		}
		cells = found
		r.noteFilled(e, found)
		spans := make([]resample.Span, len(found))
		for i, f := range found {
			if spans[i], err = m.span(inSI(f.Value, unit), f.From, f.To, i); err != nil {
				return nil, invalid.At(series.Place(f), i18n.Of(err))
			}
		}
		return spans, nil
	}
	return rec
}

// onePerPeriod gives the values of a table that has no dates to the periods in turn.
func onePerPeriod(series *extract.Series, m meaning) ([]extract.Record, error) {
	records, err := series.InOrder()
	if err != nil {
		return nil, err
	}
	if len(records) != m.periods.Periods() {
		return nil, invalid.At(series.Name(), msgUndatedCount.With(len(records), m.periods.Periods()))
	}
	for i := range records {
		records[i].From, records[i].To = m.periods[i], m.periods[i+1]
	}
	return records, nil
}

func (t Table) same(other Table) bool { return t.Use.Equal(other.Use) && t.Place.Equal(other.Place) }

func (r *reader) use(t Table) {
	if last := len(r.used) - 1; last < 0 || !r.used[last].same(t) { // a limit may be read twice
		r.used = append(r.used, t)
	}
}

// tabledCurve reads the points of a curve from the file that e names: the curve, or
// its x axis.
func (r *reader) tabledCurve(e *entry, x, y axis) (xs, ys []float64) {
	xAxis, yAxis := r.column(x, e == x.entry), r.column(y, e == x.entry)
	selector, ok := r.selector(e)
	if !ok {
		return nil, nil
	}
	curve, err := r.tables.reader.Curve(selector, xAxis, yAxis)
	if err != nil {
		r.failWith(e, err)
		return nil, nil
	}
	read := func(axis axis, h extract.Heading, of func(extract.Point) extract.Record) (values []float64) {
		unit, unitSource := r.tableUnit(axis.entry, h, axis.Measure)
		overOne := func(p extract.Point) bool { return of(p).Value > 1 }
		if unit == units.Percent && !slices.ContainsFunc(curve.Points, overOne) { // a cell that shows 88 % holds 0.88
			unit, unitSource = units.Ratio.Base(), msgPlainNumbers
		}
		for _, p := range curve.Points {
			values = append(values, inSI(of(p).Value, unit).value)
		}
		r.origins[axis.Node] = func(i int) location { return location{curve.Place(of(curve.Points[i]).Cell), axis.label()} }
		if len(values) > 0 {
			place := r.origins[axis.Node](0).place
			r.use(Table{Use: axis.label(), Place: place, Header: h.Header(), Unit: unitSource, Extent: msgPoints.With(len(values))})
		}
		return values
	}
	xs = read(x, curve.X, func(p extract.Point) extract.Record { return extract.Record{Value: p.X, Cell: p.XCell} })
	ys = read(y, curve.Y, func(p extract.Point) extract.Record { return extract.Record{Value: p.Y, Cell: p.YCell} })
	return xs, ys
}

// column reads an axis of a curve in a file: a column's name, or {column, unit}
// with the table's keys if the axes name it themselves.
func (r *reader) column(a axis, namesTable bool) extract.Axis {
	e, name := a.entry, a.entry
	if e.is(document.Map) {
		if namesTable {
			r.object(e, namesOf(axisKeys, tableKeys(false)))
		} else {
			r.object(e, namesOf(axisKeys))
		}
		r.only(e, axisKeys, i18n.Verbatim("file"), "file", "column", "unit")
		name = e.get("column")
	}
	axis := extract.Axis{Key: a.Key, Name: a.Name, Share: a.Measure.Kinds[0] == units.Ratio}
	if r.expect(name, document.Text, msgWantColumn) {
		axis.Column = name.Text
	}
	return axis
}
