package translate

import (
	"strconv"
	"strings"
)

// These bound the work on a message, whatever a user's names hold. Real messages
// stay far below both.
const (
	longestMessage = 8000
	mostTries      = 2000
)

// A matcher reads one English message back into its format and arguments.
type matcher struct {
	known map[string]string
	tries int
}

// translate returns the Chinese for the whole of text, or "".
func (m *matcher) translate(text string) string {
	if chinese, ok := m.known[text]; ok {
		return chinese
	}
	m.known[text] = ""
	for _, e := range catalogue() {
		rest, ok := strings.CutPrefix(text, e.english.text[0])
		if !ok || !strings.HasSuffix(text, e.english.text[len(e.english.slots)]) {
			continue
		}
		for _, strict := range []bool{true, false} {
			if args, ok := m.split(e.english, rest, nil, strict); ok {
				m.known[text] = e.chinese.fill(args)
				return m.known[text]
			}
		}
	}
	return ""
}

// split shares text among the slots of f that args does not fill yet. If strict,
// all of our own words in it must have a translation.
func (m *matcher) split(f format, text string, args []string, strict bool) ([]string, bool) {
	i := len(args)
	if i == len(f.slots) {
		return args, text == ""
	}
	after, last := f.text[i+1], i == len(f.slots)-1
	for end := 0; end <= len(text) && m.tries < mostTries; end += step(text[end:]) {
		rest, ok := strings.CutPrefix(text[end:], after)
		if !ok || last && rest != "" {
			continue
		}
		// Of two slots side by side, the second is an ending, which has an entry of its own.
		if after == "" && !last && !endsHere(f, i+1, rest) || i > 0 && f.text[i] == "" && end > 0 {
			continue
		}
		m.tries++
		if arg, ok := m.argument(f.slots[i], text[:end], i == 0 && f.text[0] == "", strict); ok {
			if all, ok := m.split(f, rest, append(args, arg), strict); ok {
				return all, true
			}
		}
	}
	return nil, false
}

// argument gives what to write in a slot, if text can be what it stood for.
func (m *matcher) argument(s slot, text string, opens, strict bool) (string, bool) {
	if s.ours {
		if chinese := m.translate(text); chinese != "" || strict || opens {
			return chinese, chinese != ""
		}
	}
	switch s.verb {
	case 'q':
		return text, len(text) > 1 && text[0] == '"' && step(text) == len(text)
	case 'd', 'f', 'g': // a number or a date
		return text, text == "NaN" || strings.HasSuffix(text, "Inf") && len(text) == len("+Inf") ||
			strings.ContainsAny(text, "0123456789") && strings.Trim(text, "0123456789+-.e") == ""
	case 'v', 'w': // may be a library's error, with any punctuation
		if !opens {
			return text, true
		}
	}
	return text, firstBreak(text) < 0
}

// firstBreak finds the first colon or semicolon that ends a label or a clause, or gives -1.
func firstBreak(text string) int {
	for i := 0; i < len(text); i += step(text[i:]) {
		if strings.HasPrefix(text[i:], "; ") || strings.HasPrefix(text[i:], ": ") {
			return i
		}
	}
	return -1
}

// step is the length of the quotation that text starts with, or else 1. Nothing
// within a quotation is ever taken for our words.
func step(text string) int {
	if strings.HasPrefix(text, `"`) {
		if quoted, err := strconv.QuotedPrefix(text); err == nil {
			return len(quoted)
		}
	}
	return 1
}

// endsHere tells whether slot i of f can be empty, with text following it.
func endsHere(f format, i int, text string) bool {
	if i == len(f.slots)-1 {
		return text == f.text[i+1]
	}
	return strings.HasPrefix(text, f.text[i+1])
}
