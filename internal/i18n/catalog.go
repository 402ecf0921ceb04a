package i18n

import (
	"fmt"
	"io"
	"strings"
	"sync"

	"golang.org/x/text/feature/plural"
	"golang.org/x/text/language"
	"golang.org/x/text/message"
	"golang.org/x/text/message/catalog"
)

// A definition is one message in every language.
type definition struct {
	id      string
	formats [len(tags)]string
	// singular, if set, is the English for a count of one.
	singular string
	// A definition enters the catalog when it is first said, to keep start-up short.
	enter sync.Once
}

var (
	// concatenation has no format: it is its arguments, one after another.
	concatenation = &definition{id: "i18n.concat"}
	definitions   = map[string]*definition{concatenation.id: concatenation}

	entered  = catalog.NewBuilder()
	printers = [len(tags)]*message.Printer{
		English: message.NewPrinter(tags[English], message.Catalog(entered)),
		Chinese: message.NewPrinter(tags[Chinese], message.Catalog(entered)),
	}
)

// Define declares a message, and may be called only to initialise a package-level
// variable. The id is unique in the program. The formats have the verbs of package
// fmt, and %[2]s changes their order.
func Define(id, english, chinese string) Message {
	if definitions[id] != nil {
		panic("i18n: " + id + " is defined twice")
	}
	definitions[id] = &definition{id: id, formats: [...]string{English: english, Chinese: chinese}}
	return Message{definition: definitions[id]}
}

// DefineCount is Define for a message whose first argument counts something.
func DefineCount(id, singular, english, chinese string) Message {
	m := Define(id, english, chinese)
	m.definition.singular = singular
	return m
}

// Say words a message in this language. Say(m, args...) is short for Say(m.With(args...)).
func (l Lang) Say(m Message, args ...any) string {
	if len(args) > 0 {
		m = m.With(args...)
	}
	if m.IsZero() {
		return ""
	}
	if m.definition == concatenation {
		var text strings.Builder
		for _, arg := range m.args {
			fmt.Fprint(&text, l.worded(arg))
		}
		return text.String()
	}
	operands := make([]any, len(m.args))
	for i, arg := range m.args {
		operands[i] = operand{l.worded(arg)}
	}
	m.definition.enter.Do(m.definition.enterCatalog)
	return printers[l].Sprintf(m.definition.id, operands...)
}

func (l Lang) worded(arg any) any {
	if m, ok := arg.(Message); ok {
		return l.Say(m)
	}
	return arg
}

func (d *definition) enterCatalog() {
	for _, l := range Languages() {
		entry := catalog.String(d.formats[l])
		if l == English && d.singular != "" {
			entry = plural.Selectf(1, "", plural.One, d.singular, plural.Other, d.formats[l])
		}
		_ = entered.Set(tags[l], d.id, entry) // fails only for a malformed "${", which the tests refuse
	}
}

// An operand is an argument as the library's printer gets it. It formats itself,
// since the printer would write the year 2023 as 2,023.
type operand struct{ value any }

// Format implements fmt.Formatter. A verb that does not suit the value acts as %v.
func (o operand) Format(state fmt.State, verb rune) {
	suitable := "sq"
	switch o.value.(type) {
	case int64:
		suitable = "d"
	case float64:
		suitable = "fg"
	}
	if !strings.ContainsRune(suitable, verb) {
		verb = 'v'
	}
	_, _ = io.WriteString(state, fmt.Sprintf(fmt.FormatString(state, verb), o.value)) // it writes to memory
}

// PluralForm implements plural.Interface.
func (o operand) PluralForm(tag language.Tag, _ int) (plural.Form, int) {
	count, _ := o.value.(int64)
	return plural.Cardinal.MatchPlural(tag, int(max(count, 0)), 0, 0, 0, 0), int(count)
}
