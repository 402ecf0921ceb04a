package replay

import (
	"strconv"
	"strings"

	"github.com/tailrace-hydro/tailrace/internal/input/spreadsheet"
	"github.com/tailrace-hydro/tailrace/internal/words"
)

// spellings are the forms in which a name in a table is compared with a case's, the strictest first.
var spellings = [...]func(string) string{
	asCell,
	// CSV has an apostrophe before a name that looks like a formula.
	func(name string) string { return asCell(strings.TrimPrefix(asCell(name), "'")) },
	// A spreadsheet turns 007 into 7 and true into TRUE, and people retype.
	func(name string) string {
		if number, ok := spreadsheet.ParseNumber(asCell(name), spreadsheet.Point); ok {
			return strconv.FormatFloat(number, 'g', -1, 64)
		}
		return spreadsheet.Fold(asCell(name))
	},
}

// asCell is a name as a report writes it and a cell keeps it.
func asCell(name string) string { return strings.TrimSpace(words.Plain(name)) }

// names finds a case's scenarios or reservoirs by their spellings.
type names [len(spellings)]map[string][]string

func newNames(all []string) *names {
	n := new(names)
	for i, spell := range spellings {
		n[i] = map[string][]string{}
		for _, name := range all {
			n[i][spell(name)] = append(n[i][spell(name)], name)
		}
	}
	return n
}

// find lists the names that a cell's text may stand for.
func (n *names) find(text string) []string {
	for i, spell := range spellings {
		if found := n[i][spell(text)]; found != nil {
			return found
		}
	}
	return nil
}

// reservoirOfSheet finds the reservoir of a table with no such column: the only one, or the one
// that its sheet is named after, as in "Periods upper". Excel cuts such a name short.
func (b *bookReader) reservoirOfSheet(t *table) string {
	if len(b.reservoirs) == 1 {
		return b.reservoirs[0]
	}
	var same, longer []string
	for _, title := range inEveryLanguage(words.Periods) {
		rest, titled := strings.CutPrefix(sheetKey(t.Sheet), title)
		for _, name := range b.reservoirs {
			if titled && sheetKey(name) == rest {
				same = append(same, name)
			} else if titled && strings.HasPrefix(sheetKey(name), rest) {
				longer = append(longer, name)
			}
		}
	}
	switch {
	case len(same) == 1:
		return same[0]
	case len(same) == 0 && len(longer) == 1:
		return longer[0]
	}
	b.bad.AddAt(t.Name(), msgNoReservoirColumn)
	return ""
}

// sheetKey is spreadsheet.Key without the characters that no sheet's name may hold.
func sheetKey(name string) string {
	return spreadsheet.Key(strings.Map(func(r rune) rune {
		if strings.ContainsRune(`:\/?*[]'`, r) {
			return -1
		}
		return r
	}, words.Plain(name)))
}
