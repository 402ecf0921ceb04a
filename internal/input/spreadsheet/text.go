package spreadsheet

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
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

func parseSeparator(name string) (rune, error) {
	switch strings.ToLower(name) {
	case "comma", ",":
		return ',', nil
	case "semicolon", ";":
		return ';', nil
	case "tab", "\t":
		return '\t', nil
	case "pipe", "|":
		return '|', nil
	case "space", " ":
		return ' ', nil
	case "none":
		return 0, nil
	}
	return 0, msgUnknownSeparator.With(name).Err()
}

// detectSeparator picks the first separator that sets off a number in a fair share
// of the lines. Commas and blanks come last, since they also occur within numbers,
// dates and titles.
func detectSeparator(text string) rune {
	const (
		candidates  = "\t;|,， "
		sampleLines = 500
		sampleBytes = 4096
	)
	isNumber := func(field string) bool { return textCell(field).IsNumber() }
	lines, sampled, most := map[rune]int{}, 0, 1
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line[:min(len(line), sampleBytes)]); line == "" || line[0] == '#' {
			continue
		}
		if strings.Contains(line, "\t") && mixesBlanks(line) {
			return ' '
		}
		// Exports pad fields with a tab to keep Excel from reading them as numbers.
		line = strings.ReplaceAll(strings.ReplaceAll(unquoted(line), "\t,", ","), ",\t", ",")
		for _, r := range candidates {
			if fields := strings.Split(line, string(r)); len(fields) > 1 && slices.ContainsFunc(fields, isNumber) {
				lines[r]++
				most = max(most, lines[r])
			}
		}
		if isNumber(line) {
			lines[0]++
			most = max(most, lines[0])
		}
		if sampled++; sampled == sampleLines {
			break
		}
	}
	for _, r := range candidates {
		if 3*lines[r] >= most {
			return r
		}
	}
	if at := strings.IndexAny(text, "\t;,"); at >= 0 && lines[0] == 0 { // the values start further down
		return rune(text[at])
	}
	return 0
}

// mixesBlanks reports whether a line of numbers has spaces between some of them
// and tabs between others, as a file edited by hand may.
func mixesBlanks(line string) bool {
	isText := func(field string) bool { return strings.TrimSpace(field) != "" && !textCell(field).IsNumber() }
	return slices.ContainsFunc(strings.Split(line, "\t"), isText) && !slices.ContainsFunc(strings.Fields(line), isText)
}

// unquoted replaces what stands in quotation marks with a digit.
func unquoted(line string) string {
	parts := strings.Split(line, `"`)
	for i := 1; i < len(parts)-1; i += 2 {
		parts[i] = "0"
	}
	return strings.Join(parts, "")
}

// splitAtSeparator fills the grid. Rows are numbered as a spreadsheet would
// number them: blank lines count, and line breaks within a field do not.
func (g *Grid) splitAtSeparator(text string, lazyQuotes bool) error {
	r := csv.NewReader(strings.NewReader(text))
	r.Comma, r.FieldsPerRecord, r.LazyQuotes, r.ReuseRecord = g.Separator, -1, lazyQuotes, true
	r.TrimLeadingSpace = g.Separator != '\t'
	if g.Separator == 0 {
		r.Comma = '\x1f'
	}
	var room budget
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
			if err := g.set(Address{row, col}, textCell(field), &room); err != nil {
				return err
			}
		}
	}
}

// splitAtBlanks fills the grid from columns that are lined up with blanks. A
// word in brackets, such as a unit, stays with the word before it.
func (g *Grid) splitAtBlanks(text string) error {
	var room budget
	row := 0
	for line := range strings.Lines(text) {
		col, open := -1, 0
		for word := range strings.FieldsFuncSeq(line, isBlank) {
			if before := g.At(Address{row, col}).Text; before != "" && len(before) < 200 && (open > 0 || strings.ContainsRune("([", rune(word[0]))) {
				word = before + " " + word
			} else {
				col++
			}
			open = strings.Count(word, "(") + strings.Count(word, "[") - strings.Count(word, ")") - strings.Count(word, "]")
			if err := g.set(Address{row, col}, textCell(strings.Trim(word, `"`)), &room); err != nil {
				return err
			}
		}
		row++
	}
	return nil
}
