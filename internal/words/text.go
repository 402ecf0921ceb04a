package words

import (
	"strings"
	"unicode"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
)

var (
	msgNextSentence = i18n.Define("words.next_sentence", "%s %s", "%s%s")
)

// List joins texts with a separator, such as i18n.Comma.
func (f *Formatter) List(separator i18n.Message, texts ...string) string {
	return strings.Join(texts, f.Say(separator))
}

// Paragraph joins sentences, and skips empty ones.
func (f *Formatter) Paragraph(sentences ...string) string {
	var text string
	for _, s := range sentences {
		text = strings.TrimSpace(f.Say(msgNextSentence, text, s))
	}
	return text
}

// Plain makes a user's text safe to show on one line: white space becomes a
// blank, and characters that steer a terminal or reverse the text become "�".
func Plain(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r >= ' ' && r <= '~': // spares most text the look-ups below
			return r
		case r == '\t' || r == '\n' || r == '\r' || unicode.In(r, unicode.Zl, unicode.Zp):
			return ' '
		case unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r):
			return unicode.ReplacementChar
		default:
			return r
		}
	}, text)
}
