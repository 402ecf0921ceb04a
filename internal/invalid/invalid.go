// Package invalid reports bad input: where it is, what is wrong and how to mend
// it. The command line exits with 2 on such an error, and the services answer
// InvalidArgument.
package invalid

import (
	"errors"
	"slices"
	"strings"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
)

// maxProblems bounds an error's size when one mistake repeats in every period
// or scenario.
const maxProblems = 100

var (
	// MoreProblems ends a list that was cut short.
	MoreProblems = i18n.Define("invalid.more_problems",
		"there are more problems; mend these and run again",
		"还有其他问题；请先改正以上各项，再重新运行")
	// NthValue is the place of a value in a list, counted from 1.
	NthValue = i18n.Define("invalid.nth_value", "%s, value %d", "%s，第%d个值")
)

// A Fault is one thing wrong with the input, in no language yet.
type Fault struct{ Place, Message i18n.Message }

// Line is the fault as "place: message".
func (f Fault) Line() i18n.Message {
	if f.Place.IsZero() {
		return f.Message
	}
	return i18n.Concat(f.Place, ": ", f.Message)
}

// A Problem is a Fault in English, as the API and the Go library give it.
type Problem struct {
	// Place is a field's path in a request, such as
	// "case.reservoirs[0].plan_kwh.values[3]", or a file with its line or cell.
	Place string
	// Message gives the cause and the fix.
	Message string
}

func (f Fault) problem() Problem {
	return Problem{Place: f.Place.English(), Message: f.Message.English()}
}

// Error lists all that was found wrong with the input.
type Error struct {
	Problems []Problem

	faults []Fault // one for each problem
}

// Error gives one "place: message" per line.
func (e *Error) Error() string {
	lines := make([]string, len(e.Problems))
	for i, p := range e.Problems {
		lines[i] = p.Message
		if p.Place != "" {
			lines[i] = p.Place + ": " + p.Message
		}
	}
	return strings.Join(lines, "\n")
}

// Unwrap gives an error for each problem.
func (e *Error) Unwrap() []error {
	errs := make([]error, len(e.faults))
	for i, f := range e.faults {
		errs[i] = f.Line().Err() // so that i18n.Of can word them
	}
	return errs
}

// Faults returns those of the *Error in err's chain, or nil if there is none.
func Faults(err error) []Fault {
	if bad, ok := errors.AsType[*Error](err); ok {
		return slices.Clone(bad.faults)
	}
	return nil
}

// From returns an *Error with these faults, or nil if there are none.
func From(faults ...Fault) error {
	if len(faults) == 0 {
		return nil
	}
	e := &Error{faults: faults}
	for _, f := range faults {
		e.Problems = append(e.Problems, f.problem())
	}
	return e
}

// New returns an *Error with one problem at a place that needs no translation: a
// field's path, a flag, or a file with its line.
func New(place string, message i18n.Message) error { return At(i18n.Verbatim(place), message) }

// At is New for a place with words in it, such as "cell B2".
func At(place, message i18n.Message) error { return From(Fault{place, message}) }

// A List collects problems. Its zero value is empty and ready to use.
type List struct {
	found Error
	added int
}

// Add records a problem, unless the same one is already there. The place is as in [New].
func (l *List) Add(place string, message i18n.Message) { l.AddAt(i18n.Verbatim(place), message) }

// AddAt is Add for a place with words in it.
func (l *List) AddAt(place, message i18n.Message) {
	l.added++
	if len(l.found.faults) > maxProblems {
		return
	}
	fault := Fault{place, message}
	problem := fault.problem()
	if slices.Contains(l.found.Problems, problem) {
		return
	}
	if len(l.found.faults) == maxProblems {
		fault = Fault{Message: MoreProblems}
		problem = fault.problem()
	}
	l.found.faults, l.found.Problems = append(l.found.faults, fault), append(l.found.Problems, problem)
}

// Len counts the calls to Add and AddAt, so that a caller can tell whether a step failed.
func (l *List) Len() int { return l.added }

// Err returns the problems as an *Error, or nil if there are none.
func (l *List) Err() error {
	if l.added == 0 {
		return nil
	}
	return new(l.found)
}
