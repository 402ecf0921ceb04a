package transport

import (
	"github.com/tailrace-hydro/tailrace/internal/i18n"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// maxPhraseDepth bounds how deep the phrases from a server may nest. Ours need three.
const maxPhraseDepth = 8

// toPhrase writes a message for the wire.
func toPhrase(m i18n.Message) *v1.Phrase {
	id, args := m.Parts()
	phrase := &v1.Phrase{Id: id}
	for _, arg := range args {
		wire := &v1.PhraseArgument{}
		switch v := arg.(type) {
		case string:
			wire.Value = &v1.PhraseArgument_Text{Text: truncate(v)}
		case int64:
			wire.Value = &v1.PhraseArgument_Integer{Integer: v}
		case float64:
			wire.Value = &v1.PhraseArgument_Number{Number: v}
		case i18n.Message:
			wire.Value = &v1.PhraseArgument_Phrase{Phrase: toPhrase(v)}
		}
		phrase.Arguments = append(phrase.Arguments, wire)
	}
	return phrase
}

// fromPhrase undoes toPhrase. It reports false if this version does not know the
// phrase or any part of it.
func fromPhrase(phrase *v1.Phrase, depth int) (i18n.Message, bool) {
	if depth > maxPhraseDepth {
		return i18n.Message{}, false
	}
	args := make([]any, len(phrase.GetArguments()))
	for i, arg := range phrase.GetArguments() {
		known := true
		switch v := arg.GetValue().(type) {
		case *v1.PhraseArgument_Text:
			args[i] = v.Text
		case *v1.PhraseArgument_Integer:
			args[i] = v.Integer
		case *v1.PhraseArgument_Number:
			args[i] = v.Number
		case *v1.PhraseArgument_Phrase:
			args[i], known = fromPhrase(v.Phrase, depth+1)
		default:
			known = false
		}
		if !known {
			return i18n.Message{}, false
		}
	}
	return i18n.FromParts(phrase.GetId(), args)
}
