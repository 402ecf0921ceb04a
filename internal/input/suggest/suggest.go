// Package suggest finds what a misspelt word was meant to be.
package suggest

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
)

// Advice tells what to write in place of a word that is not among the choices.
func Advice(word string, choices []string) i18n.Message {
	const listed = 40
	if near := Nearest(word, choices); near != "" {
		return Instead(near)
	}
	if len(choices) > listed {
		return msgChooseFrom.With(strings.Join(choices[:listed], ", ") + ", …")
	}
	return msgChooseFrom.With(strings.Join(choices, ", "))
}

// Instead advises one word in place of another.
func Instead(word string) i18n.Message { return msgDidYouMean.With(word) }

// Nearest returns the choice that word is likely a slip for, or "".
func Nearest(word string, choices []string) string {
	const longest = 60
	if len(word) > longest {
		return ""
	}
	word = strings.ToLower(word)
	best, least := "", max(utf8.RuneCountInString(word)/3, 1)+1
	for _, choice := range choices {
		lower := strings.ToLower(choice)
		d := editDistance([]rune(word), []rune(lower))
		if strings.HasPrefix(word, lower+"_") || len(word) > 3 && strings.HasPrefix(lower, word) {
			d = min(d, 1) // a unit added, as in the API's plan_kwh, or a word cut short
		}
		if d < least && !opposite(word, lower) {
			best, least = choice, d
		}
	}
	return best
}

// opposite reports whether one word names a minimum and the other a maximum. They are
// spelt much alike, but to advise one for the other would turn a limit round.
func opposite(a, b string) bool {
	has := func(word, starts string) bool {
		return slices.ContainsFunc(strings.Split(starts, "|"), func(start string) bool { return strings.HasPrefix(word, start) })
	}
	const least, most = "min_|min |最小|最低", "max_|max |最大|最高"
	return has(a, least) && has(b, most) || has(a, most) && has(b, least)
}

// editDistance counts the insertions, deletions, changes and swaps from a to b.
func editDistance(a, b []rune) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			switch {
			case i == 0 || j == 0:
				d[i][j] = i + j
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			default:
				d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-1][j-1])
				if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
					d[i][j] = min(d[i][j], d[i-2][j-2]+1)
				}
			}
		}
	}
	return d[len(a)][len(b)]
}
