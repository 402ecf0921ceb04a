package extract

import (
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/input/spreadsheet"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
)

// checkFields finds rows of a text file whose values may have slid into other
// columns: by a comma within a number, or by a gap where blanks part the fields.
func (t table) checkFields(rows []int) error {
	byCommas, byBlanks := t.grid.Separator == ',', t.grid.Separator == ' '
	if !byCommas && !byBlanks {
		return nil
	}
	file, headers := t.view, t.headerRows // whose rows are the file's lines
	if t.flipped {
		file, rows = t.flip(), t.columns(t.hasNumbers)
		headers = t.columns(func(col int) bool { return isLabel(t.at(t.top, col)) })
	}
	rows = slices.DeleteFunc(slices.Clone(rows), func(row int) bool {
		isNote := byBlanks && !t.flipped && isWord(file.at(row, 0))
		return isNote || !file.rowHasNumbers(row) || isTotal(file.at(row, 0))
	})
	if len(rows) == 0 {
		return nil
	}
	line := func(row int) int { return file.address(row, 0).Row }
	fields := func(row int) int { return t.grid.Fields(line(row)) }
	byFields := func(a, b int) int { return fields(a) - fields(b) }

	// Each row is held to the longest header or, where blanks part its words too, to the shortest row.
	shortest := slices.MinFunc(rows, byFields)
	model := shortest
	if len(headers) > 0 && byCommas {
		model = slices.MaxFunc(headers, byFields)
	}
	for _, row := range rows {
		extra := spreadsheet.Address{Row: line(row), Col: fields(model)}
		isPadding := t.grid.At(extra).Kind == spreadsheet.Empty && fields(row) == fields(shortest)
		isRemark := byCommas && isWord(t.grid.At(extra))
		if fields(row) <= fields(model) || isPadding || isRemark {
			continue
		}
		fix := msgQuoteNumbers
		if byBlanks {
			fix = msgFillBlankFields
		}
		return invalid.At(t.grid.Place(extra), msgExtraFields.With(line(row)+1, fields(row), line(model)+1, fields(model), fix))
	}
	return nil
}
