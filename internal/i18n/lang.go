package i18n

import (
	"strings"

	"golang.org/x/text/language"
)

// A Lang is a language that Tailrace speaks. Its zero value is English.
type Lang int

// The languages.
const (
	English Lang = iota
	Chinese
)

var tags = [...]language.Tag{English: language.English, Chinese: language.Chinese}

// Languages lists them all.
func Languages() []Lang { return []Lang{English, Chinese} }

// String gives the language's tag: "en" or "zh".
func (l Lang) String() string { return tags[l].String() }

// ParseLang reads a language tag or a locale's name, such as "en", "zh-CN" or
// "zh_CN.UTF-8". For any other language it returns English and false.
func ParseLang(tag string) (Lang, bool) {
	if end := strings.IndexAny(tag, "-_.@"); end >= 0 {
		tag = tag[:end]
	}
	for _, l := range Languages() {
		if strings.EqualFold(tag, l.String()) {
			return l, true
		}
	}
	return English, false
}
