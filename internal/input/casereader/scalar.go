package casereader

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"golang.org/x/text/width"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/tailrace-hydro/tailrace/internal/calendar"
	"github.com/tailrace-hydro/tailrace/internal/field"
	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/document"
	"github.com/tailrace-hydro/tailrace/internal/input/suggest"
)

func (r *reader) text(e *entry) string {
	if !r.expect(e, document.Text, msgWantText) {
		return ""
	}
	return strings.TrimSpace(e.Text)
}

var leadingNumber = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?`)
})

var leadingCurrency = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^([-+]?)(\p{Sc})\s*`) })

// splitNumber cuts text into a finite number and whatever follows it. The sign of a currency
// may lead, as in $50/MWh, and is returned with the rest.
func splitNumber(written string) (float64, string, error) {
	text := strings.TrimSpace(strings.Replace(width.Fold.String(written), "−", "-", 1))
	var currency string
	if m := leadingCurrency().FindStringSubmatch(text); m != nil {
		text, currency = m[1]+text[len(m[0]):], m[2]
	}
	digits := leadingNumber().FindString(text)
	rest := strings.TrimSpace(text[len(digits):])
	value, err := strconv.ParseFloat(digits, 64)
	switch word := strings.ToLower(strings.TrimLeft(text, "+-.")); {
	case word == "nan" || word == "inf" || word == "infinity" || math.IsInf(value, 0):
		return 0, "", msgNotFinite.With(written).Err()
	case err != nil:
		return 0, "", msgNotANumber.With(written).Err()
	case strings.Contains(written, "，"):
		return 0, "", msgFullWidthComma.With(written).Err()
	case strings.HasPrefix(rest, ",") || groupedDigits(rest):
		return 0, "", msgNotOneNumber.With(written).Err()
	}
	return value + 0, currency + rest, nil // adding zero turns -0 into 0
}

// groupedDigits reports whether what follows a number is more digits, as in
// "7 100 kW", and not a unit's power of ten, as in "7 1e4 kW" or "7 10⁴ kW".
func groupedDigits(rest string) bool {
	if rest == "" || !strings.ContainsRune("0123456789.'_", rune(rest[0])) {
		return false
	}
	power, isTen := strings.CutPrefix(rest, "10")
	isTen = isTen && strings.IndexAny(power, "^²³⁴⁵⁶⁷⁸⁹") == 0
	return !isTen && !strings.HasPrefix(strings.ToLower(rest), "1e")
}

// numberAnd reads a number and the text after it; want describes the value.
func (r *reader) numberAnd(e *entry, want i18n.Message) (value float64, rest string, ok bool) {
	if !r.expect(e, document.Text, want) {
		return 0, "", false
	}
	value, rest, err := splitNumber(e.Text)
	if err != nil {
		r.fail(e, i18n.Of(err))
	}
	return value, rest, err == nil
}

func (r *reader) number(e *entry) float64 {
	value, rest, _ := r.numberAnd(e, msgWantNumber)
	if rest != "" {
		r.fail(e, msgNotBareNumber.With(e.Text))
	}
	return value
}

// share reads 0.85 or 85 %.
func (r *reader) share(e *entry) float64 {
	value, rest, _ := r.numberAnd(e, msgWantShare)
	if rest == "%" {
		return value / 100
	}
	if rest != "" {
		r.fail(e, msgNotAShare.With(e.Text))
	}
	return value
}

// days reads a time in days, or in hours if it says so.
func (r *reader) days(e *entry) float64 {
	value, rest, _ := r.numberAnd(e, msgWantDays)
	switch strings.ToLower(rest) {
	case "", "d", "day", "days", "天", "日":
	case "h", "hr", "hour", "hours", "小时":
		return value / 24
	default:
		r.fail(e, msgTextInstead.With(e.Text, msgWantDays))
	}
	return value
}

func (r *reader) count(e *entry) int32 {
	value := r.number(e)
	if value != math.Trunc(value) || math.Abs(value) > math.MaxInt32 {
		r.fail(e, msgNotACount.With(e.Text))
		return 0
	}
	return int32(value)
}

func (r *reader) boolean(e *entry) bool {
	if !r.expect(e, document.Text, msgWantBoolean) {
		return false
	}
	switch strings.ToLower(strings.TrimSpace(e.Text)) {
	case "true", "yes", "是":
		return true
	case "false", "no", "否":
	default:
		r.fail(e, msgNotABoolean.With(e.Text))
	}
	return false
}

var dateLayouts = []string{
	"2006-1-2", "2006年1月2日", "2-1-2006", "1-2-2006", "2 Jan 2006", "2-Jan-2006", "2 January 2006", "Jan 2, 2006", "January 2, 2006",
}

// day reads a date that can be taken only one way, and reports whether there is one.
func (r *reader) day(e *entry) (time.Time, bool) {
	if !r.expect(e, document.Text, msgWantDate) {
		return time.Time{}, false
	}
	text := strings.TrimSpace(width.Fold.String(e.Text))
	text = strings.NewReplacer("/", "-", ".", "-", " 00:00:00", "", "T00:00:00Z", "", "T00:00:00", "").Replace(text)
	var days []time.Time
	for _, layout := range dateLayouts {
		if day, err := time.Parse(layout, text); err == nil && !slices.ContainsFunc(days, day.Equal) {
			days = append(days, day)
		}
	}
	switch len(days) {
	case 1:
		return days[0], true
	case 0:
		r.fail(e, calendar.NotADate.With(e.Text))
	default:
		r.fail(e, msgAmbiguousDate.With(e.Text, days[0].Format(time.DateOnly), days[1].Format(time.DateOnly)))
	}
	return time.Time{}, false
}

// date reads a date in the API's form.
func (r *reader) date(e *entry) string {
	if day, ok := r.day(e); ok {
		return day.Format(time.DateOnly)
	}
	return ""
}

// choose reads one of some words and returns its index, or -1.
func (r *reader) choose(e *entry, words []string) int {
	if !r.expect(e, document.Text, msgOneOf.With(strings.Join(words, ", "))) {
		return -1
	}
	i := slices.Index(words, strings.ReplaceAll(strings.ToLower(strings.TrimSpace(width.Fold.String(e.Text))), "-", "_"))
	if i < 0 {
		r.fail(e, msgUnknownWord.With(e.Text, suggest.Advice(e.Text, words)))
	}
	return i
}

// choice reads a value of one of the API's enums, or gives 0.
func (r *reader) choice(e *entry, enum protoreflect.EnumDescriptor) protoreflect.EnumNumber {
	return enum.Values().Get(1 + r.choose(e, field.Choices(enum))).Number()
}

// enum is choice for an enum whose type is known.
func enum[E interface {
	~int32
	protoreflect.Enum
}](r *reader, e *entry) E {
	return E(r.choice(e, E(0).Descriptor()))
}
