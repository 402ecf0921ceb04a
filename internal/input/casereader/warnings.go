package casereader

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/extract"
	"github.com/tailrace-hydro/tailrace/internal/input/spreadsheet"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
)

// A filling holds the values that fill_gaps made up for one series.
type filling struct {
	series  *entry
	records []extract.Record
}

// A negative is the lowest value of a series whose values are added to others.
type negative struct {
	series *entry
	at     location
	value  float64
}

// warn notes something that was assumed in reading an entry.
func (r *reader) warn(e *entry, message i18n.Message) {
	r.warned = append(r.warned, e.location().fault(message))
}

// noteFilled keeps those of the records used for a series that fill_gaps made up.
func (r *reader) noteFilled(e *entry, used []extract.Record) {
	for _, record := range used {
		if !record.Filled {
			continue
		}
		if len(r.filled) == 0 || r.filled[len(r.filled)-1].series.Node != e.Node {
			r.filled = append(r.filled, filling{series: e})
		}
		last := &r.filled[len(r.filled)-1]
		last.records = append(last.records, record)
	}
}

// noteNegative keeps a value below zero, if it is the lowest of its series so far.
func (r *reader) noteNegative(e *entry, at location, value float64) {
	if last := len(r.negatives) - 1; last < 0 || r.negatives[last].series.Node != e.Node {
		r.negatives = append(r.negatives, negative{e, at, value})
	} else if value < r.negatives[last].value {
		r.negatives[last] = negative{e, at, value}
	}
}

// warnings returns all that was assumed, once the whole case has been read.
func (r *reader) warnings() []invalid.Fault {
	for _, f := range r.filled {
		r.warn(f.series, extract.DescribeFilled(f.records))
	}
	for _, n := range r.negatives {
		r.warned = append(r.warned, n.at.fault(msgNegativeAdded))
	}
	return slices.CompactFunc(r.warned, func(a, b invalid.Fault) bool { return a.Line().Equal(b.Line()) }) // a limit may be read twice
}

// guessedEncoding warns if the names in a case file had to be decoded from a code
// page, which a file does not state. It shows the first line with such a name.
func guessedEncoding(name string, data []byte, text string) []invalid.Fault {
	if !spreadsheet.InCodePage(data) {
		return nil
	}
	number := 0
	for line := range strings.Lines(text) {
		number++
		if line, _, _ = strings.Cut(line, "#"); utf8.RuneCountInString(line) < len(line) {
			return []invalid.Fault{{
				Place:   i18n.Concat(name, ":", number),
				Message: msgEncodingGuessed.With(strings.TrimSpace(line)),
			}}
		}
	}
	return nil
}
