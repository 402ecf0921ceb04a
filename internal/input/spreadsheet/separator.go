package spreadsheet

import (
	"slices"
	"strings"
)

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

// detectSeparator picks the first separator that sets off a number in at least a third as
// many lines as the best one does. Commas and blanks come last, since they also occur
// within numbers, dates and titles.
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
