package extract

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/spreadsheet"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
	"github.com/tailrace-hydro/tailrace/internal/units"
)

// A Heading is what is written above some values.
type Heading struct {
	headers []caption // nearest first
	titles  []caption
	sheet   string
}

// A caption is the text of a header or a title.
type caption struct {
	text  string
	place i18n.Message
}

const maxCaptionBytes = 1000

// Header is the text of the headers, from the top down. It is empty if there are none.
func (h Heading) Header() string {
	var texts []string
	for _, c := range slices.Backward(h.headers) {
		texts = append(texts, c.text)
	}
	return strings.Join(strings.Fields(strings.Join(texts, " ")), " ")
}

// Titles is the text of the titles and notes around the table, and its sheet's name.
func (h Heading) Titles() []string {
	texts := []string{h.sheet}
	for _, c := range h.titles {
		texts = append(texts, c.text)
	}
	return texts
}

// Unit finds the unit of the values. One in a header is returned whatever its
// kind; one in a title only if it is of a kind given, since a title may speak of
// other columns. It is an error if the unit seems to be stated but cannot be read,
// or if the headers or the titles offer several.
func (h Heading) Unit(kinds ...units.Kind) (u units.Unit, found bool, err error) {
	for _, c := range h.headers {
		switch _, stated, unread := splitUnit(c.text); {
		case stated != nil && !found:
			u, found = *stated, true
		case stated != nil && !stated.Agrees(u) && slices.Contains(kinds, stated.Kind):
			return u, false, invalid.At(c.place, msgHeadersDisagree.With(stated.Name, u.Name))
		case unread && !found:
			return u, false, invalid.At(c.place, msgUnknownUnit.With(c.text, msgStateUnit))
		}
	}
	if found {
		return u, true, nil
	}
	for _, c := range h.titles {
		for _, phrase := range phrases().FindAllString(c.text, -1) {
			switch _, stated, unread := splitUnit(phrase); {
			case stated != nil && !slices.Contains(kinds, stated.Kind), stated == nil && !unread:
			case unread, quantity().MatchString(phrase):
				err = invalid.At(c.place, msgTitleUnitUnclear.With(c.text, msgStateUnit))
			case found && *stated != u:
				return u, false, invalid.At(c.place, msgTitlesDisagree.With(u.Name, stated.Name, msgStateUnit))
			default:
				u, found = *stated, true
			}
		}
	}
	return u, found && err == nil, err
}

// quantity matches a number just before a unit, as in the title "Plan for 20 MW".
var quantity = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(^|[^\d^e])([2-9]\d*|1\d*[1-9]\d*) +[^\s(（\[]+[)）\]]?\s*$`)
})

// phrases cuts a title after each closing bracket and at punctuation.
var phrases = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?:[^,;，；、()（）\[\]]|[(（\[][^,;，；、()（）\[\]]*[,;，；、]?)+[)）\]]?`)
})

// namesUnit matches "单位：万m³" and "Units: cfs", but not the stub of a row of units.
func namesUnit(text string) bool {
	folded := spreadsheet.Fold(text)
	return mentions(strings.ReplaceAll(folded, " ", ""), "单位: 单位为 單位: unit: units:")
}

// unitLike matches text that is probably a unit, known or not.
var unitLike = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)m\^?3|³|m\?|\p{Co}|[^\x00-\x7f]m[^\x00-\x7f]|ft3|/s\b|(\b|\d)[kmgt]w(.?h|med|a|avg)?\b|[kmgt]wh\b|立方|千瓦|[(（/:：]\s*[万亿]|10[\^⁴⁶⁸]|\(in\)|[x×] ?10|` +
		`cfs\b|c[ui][ms]ec|\b(acre|[tkm]af|af|cms|[mb]cm|tmc|[mt]cft?|[sc]fs?d|bbl|[mgt]j|ton(ne)?s?|gal(lons?)?|mgd|lit(re|er)s?|[mg]l|thousands?|millions?|1,?000s)\b|\(1,?000`)
})

// wordStart matches where the words of inflow_cfs_dry and InflowTAF part.
var wordStart = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`_|([a-z])([A-Z])`) })

// WithoutUnit gives a header's name: "inflow" for "inflow (m3/s)".
func WithoutUnit(header string) string {
	name, _, _ := splitUnit(header)
	return strings.TrimSpace(name)
}

// splitUnit parts a header into its name and its unit: the longest ending or
// bracket that reads as one. Unread reports text that looks like a unit but is none.
func splitUnit(header string) (name string, u *units.Unit, unread bool) {
	const opening, closing = "([（【", ")]）】"
	text := []rune(strings.TrimRight(strings.TrimSpace(header), ".。"))
	for end := len(text); end > 0; end-- {
		closes := strings.ContainsRune(closing, text[end-1])
		if end < len(text) && !closes {
			continue
		}
		for start := max(0, end-40); start < end; start++ {
			if start > 0 && !startsUnit(text[start-1], text[start]) {
				continue
			}
			inner := strings.Map(func(r rune) rune {
				if strings.ContainsRune(opening+closing, r) {
					return -1
				}
				return r
			}, string(text[start:end]))
			if found, err := units.Parse(inner); err == nil {
				name = strings.TrimRight(string(text[:start]), opening+" \n/_,，:：")
				// In "(仟m³)" and "(m³/s)·d" the unit is more than what was read.
				partial := start > 0 && unicode.Is(unicode.Han, text[start-1]) && strings.ContainsAny(string(text[max(0, start-3):start]), opening+"/") &&
					!strings.Contains(name, "单位")
				if partial || scalesUnit(name) || trailer().MatchString(string(text[end:])) {
					return header, nil, true
				}
				return name + string(text[end:]), &found, false
			}
		}
	}
	return header, nil, unitLike().MatchString(wordStart().ReplaceAllString(header, "$1 $2")) || unitLike().MatchString(header)
}

// startsUnit reports whether a unit may start at r, after the character before.
// A Chinese word such as 度 or 方 needs a sign before it, or a multiplier.
func startsUnit(before, r rune) bool {
	if unicode.Is(unicode.Han, before) {
		return !unicode.Is(unicode.Han, r) || strings.ContainsRune("十百千万亿萬億立", r)
	}
	return unicode.IsSpace(before) || strings.ContainsRune("([（【/_,，:：", before)
}

// scalesUnit reports whether the words before a unit end in a multiplier that
// would be lost, as in "1,000 acre-ft" and "millions of m3".
func scalesUnit(name string) bool {
	return multiplier().MatchString(strings.TrimSpace(spreadsheet.Fold(name)))
}

var trailer = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)^\s*[(（]?\s*([·*×/]|x ?1|1,?000|10[\^⁴⁶⁸]|[万亿]|(in )?(thousand|million))`)
})

var multiplier = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`([十百千万亿兆萬億]|(^|[^a-z])(hundreds?|thousands?|millions?|billions?|mio\.?|mill?\.?|k|cubic|square|sq\.?|per)|(^|[^0-9])(1?[,. ']?0{2,}s?|10\^?-?\d|1e\d+)|[⁰¹²³⁴⁵⁶⁷⁸⁹])( of)?$`)
})
