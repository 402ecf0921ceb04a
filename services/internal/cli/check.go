package cli

import (
	"github.com/spf13/cobra"

	"github.com/tailrace-hydro/tailrace/internal/input/casereader"
	"github.com/tailrace-hydro/tailrace/internal/plan/compile"
	"github.com/tailrace-hydro/tailrace/internal/report/casecheck"
)

func checkCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "check CASE",
		Short: "List every problem of a case, or show what was understood",
		Long: `Check reads a case and its tables. It lists every problem with its file and its
line or cell. If there is none, it shows the dates, units and yearly totals that it
understood, and warns of figures that look like slips of units. Warnings leave the
exit code at 0.`,
		Example: "  tailrace check mine/case.yaml\n  tailrace check mine/case.xlsx",
		Args:    oneArgument(msgCaseFileArgument),
		RunE: func(cmd *cobra.Command, args []string) error {
			file, err := casereader.Load(args[0], compile.Check)
			if err != nil {
				return err
			}
			return casecheck.Write(cmd.OutOrStdout(), file, language(cmd))
		},
	}
}
