// Package words holds all that Tailrace says about a result, in English and in
// Chinese: labels, period names, amounts in the case's units, and the sentences
// for explanations and warnings.
package words

import (
	"fmt"
	"strings"
)

// A Lang is a language that reports are written in. Its zero value is English.
type Lang int

// The languages.
const (
	English Lang = iota
	Chinese
)

// ParseLang reads a language tag or a locale's name, such as "en", "zh-CN" or
// "zh_CN.UTF-8". For any other language it returns English and false.
func ParseLang(tag string) (Lang, bool) {
	if end := strings.IndexAny(tag, "-_.@"); end >= 0 {
		tag = tag[:end]
	}
	switch strings.ToLower(tag) {
	case "en":
		return English, true
	case "zh":
		return Chinese, true
	default:
		return English, false
	}
}

// String gives the language's tag: "en" or "zh".
func (l Lang) String() string { return l.Say(Message{"en", "zh"}) }

// A Message is one label or sentence in every language. It is a format for
// fmt.Sprintf, and each language uses all of its arguments.
type Message struct{ en, zh string }

// Say writes a message in this language.
func (l Lang) Say(m Message, args ...any) string {
	if l == Chinese {
		return fmt.Sprintf(m.zh, args...)
	}
	return fmt.Sprintf(m.en, args...)
}
