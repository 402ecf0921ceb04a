package spreadsheet

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' }

// Fold gives text in lower case, with full-width characters, dashes and spaces
// in their ASCII form.
func Fold(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf }) {
		text = width.Fold.String(text)
	}
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case isBlank(r):
			return ' '
		case r == '−', r >= '‐' && r <= '―':
			return '-'
		}
		return unicode.ToLower(r)
	}, text))
}

// Key gives the form in which names are compared: folded, and without spaces,
// underscores and hyphens.
func Key(name string) string {
	return strings.Map(func(r rune) rune {
		if r == ' ' || r == '_' || r == '-' {
			return -1
		}
		return r
	}, Fold(name))
}
