package cli

import (
	"github.com/spf13/cobra"

	"github.com/tailrace-hydro/tailrace/internal/input/casereader"
	"github.com/tailrace-hydro/tailrace/internal/plan/compile"
	"github.com/tailrace-hydro/tailrace/internal/report/casecheck"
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
