package cli

import (
	"regexp"
	"sync"

	"github.com/spf13/cobra"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/casereader"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
	"github.com/tailrace-hydro/tailrace/internal/plan/compile"
	"github.com/tailrace-hydro/tailrace/internal/report/casecheck"
	"github.com/tailrace-hydro/tailrace/internal/words"
)

// loadCase reads a case file, and prints the warnings that check would, so that
// nobody acts on a result without having seen them.
func loadCase(cmd *cobra.Command, path string) (*casereader.File, error) {
	file, err := casereader.Load(path, compile.Check)
	if err != nil {
		return nil, err
	}
	return file, casecheck.WriteWarnings(cmd.ErrOrStderr(), file, language(cmd))
}

// withCasePlaces turns the places of an error that lie in the case, such as "case.horizon", into the file's lines or cells.
func withCasePlaces(file *casereader.File, err error) error {
	faults := invalid.Faults(err)
	if faults == nil {
		return err
	}
	for i, f := range faults {
		if casePath().MatchString(f.Place.English()) {
			faults[i] = file.Locate(f)
		}
	}
	return invalid.From(faults...)
}

// casePath matches the fields that a command may refuse in a valid case, and no file that is called case.yaml.
var casePath = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^case\.(horizon|reservoirs|replan_from|scenarios)([.\[][\w.\[\]]+)?$`)
})

// printNotes tells what was understood or assumed of an input.
func printNotes(cmd *cobra.Command, notes ...i18n.Message) {
	for _, note := range notes {
		cmd.PrintErrln(words.Plain(language(cmd).Say(msgNote, note)))
	}
}
