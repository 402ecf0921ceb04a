package casereader

import (
	"slices"
	"strings"

	"github.com/tailrace-hydro/tailrace/internal/field"
	"github.com/tailrace-hydro/tailrace/internal/input/extract"
)

// A key is one key of a series or of a curve. Those of the case itself are in package field.
type key struct {
	name string
	// form is the name of the value's definition in the schema; "[]" before it
	// makes a list.
	form string
	doc  string
}

func namesOf(tables ...[]key) (names []string) {
	for _, k := range slices.Concat(tables...) {
		names = append(names, k.name)
	}
	return names
}

// tableKeys say where a table is and how to read it, for a series or for a curve.
func tableKeys(series bool) []key {
	var keys []key
	for _, o := range new(extract.Selector).Options() {
		if series || !o.Series {
			keys = append(keys, key{o.Key, "table_" + o.Key, strings.ToUpper(o.Help[:1]) + o.Help[1:] + "."})
		}
	}
	return keys
}

// seriesKeys go with tableKeys, whose start and step may also stand beside values.
var seriesKeys = []key{
	{"unit", "text", "The unit of bare numbers. Default: the table header's, then the case's."},
	{"values", "[]quantity", "One per period, or with start and step, one per step."},
	{"monthly", "[]quantity", "January to December, repeated every year."},
	{"by_scenario", "by_scenario", "A series for each scenario's name."},
	{"sum", "[]series", "Series to add up, such as tributaries."},
	{"year", "count", "Reads a long record as if the horizon started in this year."},
	{"by_year", "boolean", "Makes each year of a long record a scenario."},
}

// curveKeys lists the keys of a curve's map.
func curveKeys(shape *field.Shape) []key {
	keys := []key{
		{shape.X.Key, "axis", "The " + shape.X.Key + " of each point."},
		{shape.Y.Key, "axis", "The " + shape.Y.Key + " of each point."},
	}
	if shape.OrLevel {
		keys = append(keys, key{field.LevelAxis.Key, "axis", "The pool level of each point, in place of storage."})
	}
	keys = append(keys, key{"interpolation", "interpolation", "How to read between points. Default: linear."})
	return append(keys, tableKeys(false)...)
}

var axisKeys = []key{
	{"unit", "text", "The unit of bare numbers. Default: the table header's, then the case's."},
	{"values", "[]quantity", "The points; beside a polynomial, the two ends of its range."},
	{"polynomial", "[]number", "c0, c1, … of c0 + c1 x + c2 x² + …, in this axis's unit and the other's."},
	{"column", "text", "A column of the curve's file, by header or letter."},
}
