// Package chartfile reads a rule chart from a file, and lays one out as a table. docs/chart-files.md describes the forms.
//
// JSON is read as it is (json.go). A table has one of three layouts, each with its own reader:
//
//   - own.go: the table that [Rows] writes, which can say all that a chart holds;
//   - headed.go: as plants keep them, with dates along one side and each line headed by its output;
//   - bare.go: a block of levels with no dates, and a row of outputs.
//
// The last two give lines (kept.go). Their headings give outputs (heading.go, claims.go), and they become zones (lines.go).
// What makes a chart invalid for a case, such as lines that cross, is left to planning; [File.Locate] then finds the cell.
package chartfile

import (
	"fmt"
	"regexp"
	"strings"
	"sync"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/readback"
	"github.com/tailrace-hydro/tailrace/internal/input/spreadsheet"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// A File is a rule chart that has been read for a case.
type File struct {
	Chart *v1.RuleChart
	// Notes tell what was understood or assumed. Each begins with its place.
	Notes []i18n.Message

	// place finds a field path within the chart, such as ".reservoirs[0].dates[3]".
	place func(path string) i18n.Message
}

// Load reads the chart at a path of this machine, for a valid case. Its error is an *invalid.Error.
func Load(path string, c *v1.Case) (*File, error) {
	data, err := readback.Bytes(path)
	if err != nil {
		return nil, err
	}
	return Read(path, data, c)
}

// Read is Load for a file's content, from which it tells the format.
func Read(name string, data []byte, c *v1.Case) (*File, error) {
	if text, ok := readback.JSON(data); ok {
		return readJSON(name, text)
	}
	if len(data) > spreadsheet.MaxFileBytes {
		return nil, invalid.New(name, msgFileTooLarge.With(spreadsheet.MaxFileBytes>>20))
	}
	book, err := spreadsheet.Parse(name, data, spreadsheet.Options{})
	if err != nil {
		return nil, err
	}
	return readBook(book, c)
}

// chartField matches the field that holds a chart in any request.
var chartField = lazyRegexp(`^((simulation|settings)\.)?rule_chart\b`)

// Locate turns the places of an error that lie in the chart into the file's cells. It leaves all else as it is.
func (f *File) Locate(err error) error {
	faults := invalid.Faults(err)
	var located invalid.List
	moved := false
	for _, fault := range faults {
		if path := fault.Place.English(); chartField().MatchString(path) {
			fault.Place, moved = f.place(chartField().ReplaceAllString(path, "")), true
		}
		located.AddAt(fault.Place, fault.Message)
	}
	if !moved {
		return err
	}
	return located.Err()
}

// places holds where the fields of a chart were read, by their paths.
type places map[string]i18n.Message

func (p places) set(place i18n.Message, format string, args ...any) {
	p[fmt.Sprintf(format, args...)] = place
}

// nearest gives the place of a field, or else of the nearest one that holds it.
func (p places) nearest(path string) i18n.Message {
	for path != "" && p[path].IsZero() {
		path = path[:max(0, strings.LastIndexAny(path, ".["))]
	}
	return p[path]
}

// lazyRegexp compiles a pattern at its first use, so that only a run that reads a chart pays for it.
func lazyRegexp(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}
