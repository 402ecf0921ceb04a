package chartfile

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tailrace-hydro/tailrace/internal/input/spreadsheet"
	"github.com/tailrace-hydro/tailrace/internal/units"
)

// A claim is what one heading says of its line's output. It may give an amount and a share, as in
// "1.2 × firm output, 200 MW".
type claim struct {
	// amount is a power or a flow. Its unit is zero if the heading has only a number.
	amount    float64
	unit      units.Unit
	hasAmount bool
	// share is 0.8 for 80% and for 0.8倍.
	share    float64
	hasShare bool
	// ofFirm and ofPlan tell whether it mentions the firm output, and the plan.
	ofFirm, ofPlan bool
	// foreign is set if it has words that may speak of something other than output, as in "irrigation 80%".
	foreign bool
	// unclear is set if it has numbers that were not understood, and below if it speaks of what lies under the line.
	unclear, below bool
}

func (c claim) states() bool { return c.hasAmount || c.hasShare }

func (c claim) isBare() bool { return c.hasAmount && c.unit.SI == 0 }

const numberPattern = `\d+(?:[.,]\d+)*`

var (
	numberInText = lazyRegexp(numberPattern)
	firmWord     = lazyRegexp(`保证出力|保證出力|\bfirm( output| power)?\b|(\b|\d)n ?(p\b|b\b|保)`)
	planWord     = lazyRegexp(`计划|\bplan(ned)?\b`)
	belowWord    = lazyRegexp(`以下|之下|低于|线下|上[限界]|\b(below|under|up to|top of|upper (limit|bound))|[<≤]`)
	// belowInCaption matches a note that gives every line the zone under it.
	belowInCaption = lazyRegexp(`(低于.{0,6}线|线以?下).{0,3}按[该此其]|区的?上[限界]|(top|upper (limit|bound))s? of (each|the) zone|` +
		`(below|under) (its|each|their) line`)
	// beside matches numbers that are no outputs: a reliability, and a line's own number.
	beside = lazyRegexp(`(\bp ?=|保证率|reliability) ?\d+(\.\d+)? ?%|第\d\d?条?|\b\d\d? ?[#号]|^\d\d?[.、)] |` +
		`(\b(line|curve|zone|no\.|[lz])|[线#]) ?\d\d?($|[^\d.,%倍x×*])`)
	// multiple matches the number in 80%, 1.2倍, 1.2 x firm, 0.8Np and 保证出力×1.2.
	multiple = lazyRegexp(`(` + numberPattern + `) ?(%|倍|[x×*]|times|保证出力|firm|n ?[pb保])|[x×*] ?(` + numberPattern + `)`)
	// ownWords are those that a heading of an output may have.
	ownWords = lazyRegexp(`保证|出力|指示|调度|发电|计划|比例|下泄|流量|[线的倍占按]|n ?[pb保]|` +
		`\b(output|power|outflow|release|line|curve|of|the|firm|plan(ned)?|share|times|[nx])\b|[\pP\pS\s]`)
	raisedWord  = lazyRegexp(`加大|\b(increased|raised)\b`)
	loweredWord = lazyRegexp(`降低|\breduced\b`)
	bracket     = lazyRegexp(`[(\[][^()\[\]]*[)\]]`)
	outputWord  = lazyRegexp(`出力|\b(output|power)\b`)
)

func startsWithDigit(text string) bool {
	return strings.IndexAny(spreadsheet.Fold(text), "0123456789") == 0
}

func speaksOfOutput(text string) bool { return outputWord().MatchString(spreadsheet.Fold(text)) }

// parseHeading reads one cell above a line.
func parseHeading(c spreadsheet.Cell, mark spreadsheet.Mark) (found claim) {
	const longestHeading = 200
	switch {
	case c.Percent:
		return claim{share: c.Number, hasShare: true}
	case c.Kind == spreadsheet.Number:
		return claim{amount: c.Number, hasAmount: true}
	case c.Kind != spreadsheet.Text || len(c.Text) > longestHeading:
		return claim{unclear: true}
	}
	if c.IsNumber() {
		value, ok := numberInHeading(c.Text, mark)
		return claim{amount: value, hasAmount: true, unclear: !ok}
	}
	if _, err := units.Parse(c.Text); err == nil && !startsWithDigit(c.Text) { // a row of units
		return claim{}
	}
	text := spreadsheet.Fold(c.Text)
	found.ofFirm, found.ofPlan, found.below = firmWord().MatchString(text), planWord().MatchString(text), belowWord().MatchString(text)
	found.unclear = signedNumber().MatchString(text)
	number := func(digits string) float64 {
		value, ok := numberInHeading(digits, mark)
		found.unclear = found.unclear || !ok
		return value
	}
	if digits, unit, rest, ok := cutAmount(text); ok {
		found.amount, found.unit, found.hasAmount, text = number(digits), unit, true, rest
	}
	text = beside().ReplaceAllString(bracket().ReplaceAllStringFunc(text, dropUnit), " ")
	if m := multiple().FindStringSubmatch(text); m != nil {
		found.share, found.hasShare, text = number(m[1]+m[3]), true, strings.Replace(text, m[1]+m[3], " ", 1)
		if m[2] == "%" {
			found.share = hundredths(found.share)
		} else if !found.ofPlan {
			found.unclear = found.unclear || found.hasAmount && !found.ofFirm && m[2] != "倍" // 2 × 150 MW
			// A multiple is of the firm output, unless it says otherwise.
			found.ofFirm = true
		}
		text = dropDirection(text, found.share)
	} else if digits := numberInText().FindString(text); digits != "" && !found.hasAmount {
		found.amount, found.hasAmount, text = number(digits), true, strings.Replace(text, digits, " ", 1)
	}
	found.unclear = found.unclear || numberInText().MatchString(text)
	found.foreign = ownWords().ReplaceAllString(text, "") != ""
	return found
}

// signedNumber matches +20% and -20%, which are changes of something.
var signedNumber = lazyRegexp(`(^|[ (])[+-]\d|\+ ?\d|[+-]` + numberPattern + ` ?%`)

// dropDirection drops 加大 and 降低 where the share is plainly the output, and not the change: 降低出力 80%, but not 20%.
func dropDirection(text string, share float64) string {
	switch {
	case share > 1:
		return raisedWord().ReplaceAllString(text, " ")
	case share > 0.5 && share < 1:
		return loweredWord().ReplaceAllString(text, " ")
	}
	return text
}

func dropUnit(bracketed string) string {
	if _, err := units.Parse(bracketed[1 : len(bracketed)-1]); err == nil {
		return " "
	}
	return bracketed
}

// numberInHeading reads digits under the table's decimal mark, or under the other if only that can read them.
func numberInHeading(digits string, mark spreadsheet.Mark) (float64, bool) {
	point, isPoint := spreadsheet.ParseNumber(digits, spreadsheet.Point)
	comma, isComma := spreadsheet.ParseNumber(digits, spreadsheet.Comma)
	if isComma && (!isPoint || mark == spreadsheet.Comma) {
		return comma, true
	}
	return point, isPoint && (mark == spreadsheet.Point || !isComma || point == comma)
}

var (
	// ownNumber matches the text before a line's own number, which a unit in brackets may follow: "Line 2 (MW)".
	ownNumber = lazyRegexp(`[线#a-z.] ?$`)
	// What follows a number may be another, as in "Line 2 100 MW". Only a power of ten is then part of the unit; 104 is what
	// is left of 10⁴.
	anotherNumber = lazyRegexp(`^[\pP\pS x]*\d`)
	scale         = lazyRegexp(`^ ?(\(|[×x*]|\([×x])? ?(10\^\d|10[³⁴]|1e\d)|^ ?[(×x*]+ ?104 ?kw`)
)

// cutAmount finds the first number that a unit of power or flow follows, and gives the text without the two.
func cutAmount(text string) (digits string, unit units.Unit, rest string, ok bool) {
	const longestUnit = 24 // bytes
	for _, at := range numberInText().FindAllStringIndex(text, -1) {
		before, after := text[:at[0]], text[at[1]:]
		inBrackets := strings.HasPrefix(strings.TrimSpace(after), "(")
		isExponent := strings.HasSuffix(before, "^") || strings.HasSuffix(before, "1e") ||
			strings.HasSuffix(before, "(") && scale().MatchString("("+text[at[0]:])
		isOwnNumber := inBrackets && ownNumber().MatchString(before) && !speaksOfOutput(before)
		if isExponent || anotherNumber().MatchString(after) && !scale().MatchString(after) || isOwnNumber {
			continue
		}
		for end := min(len(after), longestUnit); end > 0; end-- {
			if next, _ := utf8.DecodeRuneInString(after[end:]); unicode.Is(unicode.Latin, next) || strings.ContainsRune("时·/", next) {
				continue // within a word, or a unit of energy
			}
			u, err := units.Parse(strings.Trim(after[:end], " ()"))
			if err == nil && (u.Kind == units.Power || u.Kind == units.Flow) {
				return text[at[0]:at[1]], u, before + " " + after[end:], true
			}
		}
	}
	return "", unit, text, false
}

// firmLead matches what comes before the number in 保证出力 Np = 16.7万kW and "Firm output (MW): 167".
var firmLead = lazyRegexp(`^ ?(?:n ?[pb保])? ?(?:\(([^()]*)\))? ?(?:[:=为是,]|is|of)? ?(` + numberPattern + `)`)

// statedFirm finds the firm output, kW, in a title. Whole tells whether the text says nothing else.
func statedFirm(text string, mark spreadsheet.Mark) (kW float64, whole, ok bool) {
	text = spreadsheet.Fold(text)
	at := firmWord().FindStringIndex(text)
	if at == nil || multiple().MatchString(text[:at[1]]) {
		return 0, false, false
	}
	m := firmLead().FindStringSubmatch(text[at[1]:])
	if m == nil {
		return 0, false, false
	}
	digits, unit, rest, ok := cutAmount(m[2] + m[1] + text[at[1]+len(m[0]):])
	value, isNumber := numberInHeading(digits, mark)
	return value * unit.SI, at[0] == 0 && strings.TrimSpace(rest) == "", ok && isNumber && digits == m[2] && unit.Kind == units.Power
}
