package spreadsheet

import (
	"strconv"
	"strings"
)

// An Address locates a cell. Both indexes count from zero.
type Address struct{ Row, Col int }

// String gives the address as a spreadsheet does: "B7".
func (a Address) String() string { return ColumnName(a.Col) + strconv.Itoa(a.Row+1) }

// ColumnName gives the letters of a column.
func ColumnName(col int) string {
	if col < 26 {
		return string(rune('A' + col))
	}
	return ColumnName(col/26-1) + ColumnName(col%26)
}

// ParseColumn reads a column's letters, in either case.
func ParseColumn(letters string) (col int, ok bool) {
	for _, r := range strings.ToUpper(letters) {
		if col = col*26 + int(r-'A') + 1; r < 'A' || r > 'Z' || col > maxColumns {
			return 0, false
		}
	}
	return col - 1, col > 0
}

// parseAddress reads "B7" or "$B$7". A missing row or column is that of fallback.
func parseAddress(text string, fallback Address) (Address, bool) {
	text = strings.ReplaceAll(strings.TrimSpace(text), "$", "")
	letters := strings.TrimRight(text, "0123456789")
	a, ok := fallback, text != ""
	if letters != "" {
		a.Col, ok = ParseColumn(letters)
	}
	if digits := text[len(letters):]; digits != "" {
		row, err := strconv.Atoi(digits)
		a.Row, ok = row-1, ok && err == nil && row >= 1 && row <= maxRows
	}
	return a, ok
}

// A Range is a rectangle of cells, both corners included.
type Range struct{ First, Last Address }

// ParseRange reads "A1:D13", whole columns "F:I", whole rows "3:20" or one cell.
func ParseRange(text string) (Range, error) {
	from, to, hasColon := strings.Cut(Fold(text), ":")
	if !hasColon {
		to = from
	}
	first, ok1 := parseAddress(from, Address{})
	last, ok2 := parseAddress(to, Address{maxRows - 1, maxColumns - 1})
	if !ok1 || !ok2 || last.Row < first.Row || last.Col < first.Col {
		return Range{}, msgBadRange.With(text).Err()
	}
	return Range{first, last}, nil
}
