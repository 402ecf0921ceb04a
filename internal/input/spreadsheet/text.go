package spreadsheet

import (
	"encoding/csv"
	"errors"
	"io"
	"strings"
)

// readText reads a table whose fields are parted by a separator or by blanks.
func readText(data []byte, o Options) ([]*Grid, error) {
	text, err := Decode(data, o.Encoding)
	if err != nil {
		return nil, err
	}
	if head := strings.TrimSpace(text); strings.HasPrefix(head, "<") && strings.HasSuffix(head, ">") {
		return nil, msgWebPage.Err()
	}
	g := &Grid{}
	if first, rest, _ := strings.Cut(text, "\n"); len(first) == len("sep=;") && strings.HasPrefix(first, "sep=") { // Excel's hint
		g.Separator, text = rune(first[4]), "\n"+rest
	} else {
		g.Separator = detectSeparator(text)
	}
	if o.Separator != "" {
		if g.Separator, err = parseSeparator(o.Separator); err != nil {
			return nil, err
		}
	}
	for line := range strings.Lines(text) { // before a parser holds all of a line's fields
		if g.Separator != 0 && g.Separator != ' ' && strings.Count(line, string(g.Separator)) >= maxColumns {
			return nil, errTooManyCells
		}
	}
	if g.Separator == ' ' {
		return []*Grid{g}, g.splitAtBlanks(text)
	}
	if err = g.splitAtSeparator(text, false); errors.Is(err, csv.ErrBareQuote) { // such as 12" pipe
		g.rows = nil
		err = g.splitAtSeparator(text, true)
	}
	if bad := new(csv.ParseError); errors.As(err, &bad) {
		return nil, msgUnclosedQuote.With(bad.StartLine).Err()
	}
	return []*Grid{g}, err
}

// splitAtSeparator fills the grid. Rows are numbered as a spreadsheet would
// number them: blank lines count, and line breaks within a field do not.
func (g *Grid) splitAtSeparator(text string, lazyQuotes bool) error {
	r := csv.NewReader(strings.NewReader(text))
	r.Comma, r.FieldsPerRecord, r.LazyQuotes, r.ReuseRecord = g.Separator, -1, lazyQuotes, true
	r.TrimLeadingSpace = g.Separator != '\t'
	if g.Separator == 0 {
		r.Comma = '\x1f' // a control character, so that each line is one field
	}
	var budget cellBudget
	for breaks := 0; ; {
		fields, err := r.Read()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		line, _ := r.FieldPos(0)
		row := line - 1 - breaks
		for col := len(fields) - 1; col >= 0; col-- {
			breaks += strings.Count(fields[col], "\n")
			field := fields[col]
			if inner, ok := strings.CutPrefix(field, `="`); ok { // ="0012" keeps a field as text in Excel
				field = strings.TrimSuffix(inner, `"`)
			}
			if err := g.set(Address{row, col}, textCell(field), &budget); err != nil {
				return err
			}
		}
	}
}

// splitAtBlanks fills the grid from columns that are lined up with blanks. A
// word in brackets, such as a unit, stays with the word before it.
func (g *Grid) splitAtBlanks(text string) error {
	const maxJoinedBytes = 200
	var budget cellBudget
	row := 0
	for line := range strings.Lines(text) {
		col, open := -1, 0
		for word := range strings.FieldsFuncSeq(line, isBlank) {
			before := g.At(Address{row, col}).Text
			inBrackets := open > 0 || strings.ContainsRune("([", rune(word[0]))
			if inBrackets && before != "" && len(before) < maxJoinedBytes {
				word = before + " " + word
			} else {
				col++
			}
			open = strings.Count(word, "(") + strings.Count(word, "[") - strings.Count(word, ")") - strings.Count(word, "]")
			if err := g.set(Address{row, col}, textCell(strings.Trim(word, `"`)), &budget); err != nil {
				return err
			}
		}
		row++
	}
	return nil
}
