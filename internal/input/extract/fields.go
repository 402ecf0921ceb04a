package extract

import (
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/input/spreadsheet"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
)

// checkFields finds rows of a text file whose values may have slid into other
// columns: by a comma within a number, or by a gap where blanks part the fields.
func (b body) checkFields(rows []int) error {
	g := b.grid
	if g.Separator != ',' && g.Separator != ' ' {
		return nil
	}
	lines := b.view
	if b.flipped { // the first column is the line of labels
		lines, rows = b.flip(), b.columns(b.hasNumbers)
	}
	rows = slices.DeleteFunc(slices.Clone(rows), func(row int) bool {
		return lines.count(row, spreadsheet.Cell.IsNumber) == 0 || isTotal(lines.at(row, 0)) || g.Separator == ' ' && !b.flipped && isWord(lines.at(row, 0))
	})
	if len(rows) == 0 {
		return nil
	}
	fields := func(row int) int { return g.Fields(lines.address(row, 0).Row) }
	model := slices.MinFunc(rows, func(a, b int) int { return fields(a) - fields(b) })
	headers := b.headerRows
	if b.flipped {
		headers = b.columns(func(col int) bool { return isLabel(b.at(b.top, col)) })
	}
	shortest := fields(model)
	if len(headers) > 0 && g.Separator == ',' {
		model = slices.MaxFunc(headers, func(a, b int) int { return fields(a) - fields(b) })
	}
	for _, row := range rows {
		extra := spreadsheet.Address{Row: lines.address(row, 0).Row, Col: fields(model)}
		if fields(row) <= fields(model) || g.At(extra).Kind == spreadsheet.Empty && fields(row) == shortest || isWord(g.At(extra)) && g.Separator == ',' {
			continue
		}
		fix := msgQuoteNumbers
		if g.Separator == ' ' {
			fix = msgFillBlankFields
		}
		return invalid.At(g.Place(extra), msgExtraFields.With(extra.Row+1, fields(row), lines.address(model, 0).Row+1, fields(model), fix))
	}
	return nil
}
