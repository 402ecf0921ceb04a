// Package i18n is the one way in which Tailrace speaks English and Chinese.
//
// A [Message] is an id with its arguments. Code that finds something to say passes
// the Message on, and only the edge that knows the reader (the command line, the web
// page or a report) turns it into words, with [Lang.Say]. An argument is either
// another Message, which is worded in the same language, or a number or a user's text,
// which is left as it is. Finished words are never parsed.
//
// A package defines what it says in package-level variables, mostly in its messages.go:
//
//	var msgTooLong = i18n.Define("compile.too_long", "is %d bytes long", "长 %d 字节")
//
// and says it as msgTooLong.With(n). The tests of this package read the whole source,
// and fail if two languages take different arguments or a use gives the wrong number.
package i18n

import (
	"fmt"
	"slices"
)

// A Message is something to say, in no language yet. Its zero value says nothing.
type Message struct {
	definition *definition
	args       []any // each a string, an int64, a float64 or a Message
}

// With gives a message its arguments. An error among them stands for its [Of].
func (m Message) With(args ...any) Message {
	m.args = make([]any, len(args))
	for i, arg := range args {
		m.args[i] = argument(arg)
	}
	return m
}

// argument reduces a value to one of the four kinds that can cross a network.
func argument(value any) any {
	switch v := value.(type) {
	case string, int64, float64, Message:
		return v
	case int:
		return int64(v)
	case int32:
		return int64(v)
	case error:
		return Of(v)
	}
	return fmt.Sprint(value)
}

// Verbatim is text that is the same in every language: a user's name, a file's path,
// or the words of another program.
func Verbatim(text string) Message {
	if text == "" {
		return Message{}
	}
	return Concat(text)
}

// Concat sets messages and verbatim texts one after another.
func Concat(parts ...any) Message { return Message{definition: concatenation}.With(parts...) }

// Join sets a separator between messages.
func Join(separator Message, parts ...Message) Message {
	var all []any
	for i, part := range parts {
		if i > 0 {
			all = append(all, separator)
		}
		all = append(all, part)
	}
	return Concat(all...)
}

// IsZero reports whether m is the zero Message.
func (m Message) IsZero() bool { return m.definition == nil }

// Is reports whether two messages have the same id, whatever their arguments.
func (m Message) Is(other Message) bool { return m.definition == other.definition }

// Equal reports whether two messages have the same id and the same arguments.
func (m Message) Equal(other Message) bool {
	return m.Is(other) && slices.EqualFunc(m.args, other.args, func(a, b any) bool {
		if inner, ok := a.(Message); ok {
			otherInner, ok := b.(Message)
			return ok && inner.Equal(otherInner)
		}
		return a == b
	})
}

// English words the message for the API and for logs.
func (m Message) English() string { return English.Say(m) }

// Parts takes a message apart, to be sent to another program. Each argument is a
// string, an int64, a float64 or a Message.
func (m Message) Parts() (id string, args []any) {
	if m.IsZero() {
		return concatenation.id, nil
	}
	return m.definition.id, m.args
}

// FromParts undoes Parts. It reports false if this program has no message of that id,
// as may happen when the sender is of another version.
func FromParts(id string, args []any) (Message, bool) {
	d := definitions[id]
	if d == nil {
		return Message{}, false
	}
	return Message{definition: d}.With(args...), true
}
