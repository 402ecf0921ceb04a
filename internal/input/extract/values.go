package extract

import (
	"fmt"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/input/spreadsheet"
)

// The problems that are gaps rather than slips.
const (
	isEmpty       = "has no value; fill it in, with 0 if it is zero"
	isMissingCode = "holds a code for a missing value, such as -9999; fill in the value"
)

func (r Record) isGap() bool { return r.problem == isEmpty || r.problem == isMissingCode }

// A numberReader reads the values of one table with one decimal mark.
type numberReader struct {
	grid *spreadsheet.Grid
	mark spreadsheet.Mark // 0 if nothing settles it
	// plainPoint is set where 1.234 is not in doubt even so.
	plainPoint bool
}

// newNumberReader settles the decimal mark: by the selector, or else by the
// values themselves, or else by the other numbers in their rows.
func newNumberReader(v view, s Selector, cells []spreadsheet.Address, others func() []spreadsheet.Address) numberReader {
	n := numberReader{grid: v.grid}
	switch s.Decimal {
	case "point":
		n.mark = spreadsheet.Point
	case "comma":
		n.mark = spreadsheet.Comma
	default:
		if n.mark = n.vote(cells); n.mark == 0 {
			n.mark = n.vote(others())
		}
	}
	// 1.279 among numbers such as 843 may well be a thousand and more.
	mixed := slices.ContainsFunc(cells, func(a spreadsheet.Address) bool {
		c := v.grid.At(a)
		value, _ := whole(c)
		return value >= 100 && value < 1000 && len(c.Text) == 3
	})
	n.plainPoint = v.grid.Separator != ';' && (!mixed || v.grid.Separator == ',')
	return n
}

// vote returns the mark that most of the telling cells have.
func (n numberReader) vote(cells []spreadsheet.Address) spreadsheet.Mark {
	lead := 0
	for _, a := range cells {
		if c := n.grid.At(a); c.Kind == spreadsheet.Text {
			_, point := spreadsheet.ParseNumber(c.Text, spreadsheet.Point)
			_, comma := spreadsheet.ParseNumber(c.Text, spreadsheet.Comma)
			if point && !comma {
				lead++
			} else if comma && !point {
				lead--
			}
		}
	}
	switch {
	case lead > 0:
		return spreadsheet.Point
	case lead < 0:
		return spreadsheet.Comma
	}
	return 0
}

// record reads a value, or notes why there is none.
func (n numberReader) record(a spreadsheet.Address) Record {
	r := Record{Cell: a}
	switch c := n.grid.At(a); {
	case c.Kind == spreadsheet.Empty && n.grid.Shown(a).Kind != spreadsheet.Empty:
		r.problem = "is merged with another cell, so its share of the value is unclear; give each cell its own value"
	case c.Kind == spreadsheet.Empty, isGapMark(c):
		r.problem = isEmpty
	case c.Kind == spreadsheet.Broken:
		r.problem = c.Text
	case c.Kind == spreadsheet.Date:
		r.problem = fmt.Sprintf("is the date %s, not a number; retype it in a number format, or choose another column", c.Text)
	case c.Kind == spreadsheet.Number:
		r.Value = c.Number
	default:
		r.Value, r.problem = n.parse(c.Text)
	}
	if slices.Contains([]float64{-999, -999.9, -999.99, -9999, -9999.9, -99999, -999999}, r.Value) {
		r.Value, r.problem = 0, isMissingCode
	}
	return r
}

func (n numberReader) parse(text string) (value float64, problem string) {
	point, pointOK := spreadsheet.ParseNumber(text, spreadsheet.Point)
	comma, commaOK := spreadsheet.ParseNumber(text, spreadsheet.Comma)
	switch {
	case !pointOK && !commaOK:
		return 0, fmt.Sprintf("%.40q is not a number; leave only the number in the cell", text)
	case n.mark == spreadsheet.Point && pointOK:
		return point, ""
	case n.mark == spreadsheet.Comma && commaOK:
		return comma, ""
	case n.mark != 0 || pointOK != commaOK:
		return 0, fmt.Sprintf("%q has another decimal mark than the rest of the table; write them alike, or set decimal to point or comma", text)
	case point == comma, n.plainPoint && point*point < comma*comma:
		return point, ""
	}
	return 0, fmt.Sprintf("%q may be %v or %v, and no other number settles it; set decimal to point or comma", text, point, comma)
}
