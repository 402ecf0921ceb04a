// Package translate puts the problems of a case into the reader's language. The
// code that finds a problem writes it in English, as the API returns it; the
// command line and the web page pass it through here.
//
// The catalogue is the files in zh. An entry is two lines: an English format as it
// stands in the code, then the Chinese with the same verbs (%[2]s changes their
// order). What a verb stood for is copied as it is, so a user's text stays whole.
// Only a verb in braces, as in {%s}, stands for more of our own words, and those are
// translated in turn. An English line that starts with a comma, a semicolon or a
// space is an ending that the code adds to other messages.
package translate

import (
	"errors"
	"fmt"
	"strings"

	"github.com/tailrace-hydro/tailrace/internal/invalid"
	"github.com/tailrace-hydro/tailrace/internal/words"
)

// Error gives the text of an error, with the problems of an *invalid.Error translated.
func Error(lang words.Lang, err error) string {
	bad, ok := errors.AsType[*invalid.Error](err)
	if !ok {
		return err.Error()
	}
	translated := &invalid.Error{}
	for _, p := range bad.Problems {
		translated.Problems = append(translated.Problems, invalid.Problem{Place: p.Place, Message: Message(lang, p.Message)})
	}
	return strings.Replace(err.Error(), bad.Error(), translated.Error(), 1)
}

// Message translates one problem's message, which may follow labels such as
// "lake.inflow: ". One that the catalogue does not know stays in English.
func Message(lang words.Lang, text string) string {
	if lang != words.Chinese || len(text) > longestMessage {
		return text
	}
	m := &matcher{known: map[string]string{}}
	for start := 0; ; {
		if chinese := m.translate(text[start:]); chinese != "" {
			return m.label(text[:start]) + chinese
		}
		end := firstBreak(text[start:])
		if end < 0 || text[start+end] == ';' { // no label, but the message itself
			return text
		}
		start += end + len(": ")
	}
}

// label translates the end of a label such as "lake.plan, value 3: ".
func (m *matcher) label(text string) string {
	if i := strings.LastIndex(text, ", "); i >= 0 {
		end := strings.TrimSuffix(text[i+len(", "):], ": ")
		if strings.HasPrefix(end, "value ") || strings.HasPrefix(end, "period from ") {
			if chinese := m.translate(end); chinese != "" {
				return fmt.Sprintf("%s，%s: ", text[:i], chinese)
			}
		}
	}
	return text
}
