// Package invalid reports bad input: where it is, what is wrong and how to mend
// it. The command line exits with 2 on such an error, and the services answer
// InvalidArgument.
package invalid

import (
	"fmt"
	"slices"
	"strings"
)

// maxProblems bounds an error's size when one mistake repeats in every period
// or scenario.
const maxProblems = 100

// A Problem is one thing wrong with the input.
type Problem struct {
	// Place is a field's path in a request, such as
	// "case.reservoirs[0].plan_kwh.values[3]", or a file with its line or cell.
	Place string
	// Message gives the cause and the fix.
	Message string
}

// Error lists all that was found wrong with the input.
type Error struct {
	Problems []Problem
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

// Errorf returns an *Error with one problem.
func Errorf(place, format string, args ...any) error {
	var l List
	l.Addf(place, format, args...)
	return l.Err()
}

// A List collects problems. Its zero value is empty and ready to use.
type List struct {
	problems []Problem
	added    int
}

// Addf records a problem, unless the same one is already there.
func (l *List) Addf(place, format string, args ...any) {
	l.added++
	if len(l.problems) > maxProblems {
		return
	}
	p := Problem{Place: place, Message: fmt.Sprintf(format, args...)}
	switch {
	case slices.Contains(l.problems, p):
	case len(l.problems) == maxProblems:
		l.problems = append(l.problems, Problem{Message: "there are more problems; mend these and run again"})
	default:
		l.problems = append(l.problems, p)
	}
}

// Len counts the calls to Addf, so that a caller can tell whether a step failed.
func (l *List) Len() int { return l.added }

// Err returns the problems as an *Error, or nil if there are none.
func (l *List) Err() error {
	if len(l.problems) == 0 {
		return nil
	}
	return &Error{Problems: l.problems}
}
