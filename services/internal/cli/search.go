package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/client"
	"github.com/tailrace-hydro/tailrace/pkg/planning"
)

func optimizeCommand() *cobra.Command {
	return withSearch(searcher.Optimize, &cobra.Command{
		Use:   "optimize CASE",
		Short: "Find the schedule that meets demand and keeps closest to the plan",
		Long: `Optimize finds the F4 schedule for each scenario: no overfill first, then the fixed
releases, then the least shortage by priority, then the end storage, then the least
deviation from the plan. It sets each plant's targets and, where those are not enough,
what each reservoir supplies and passes downstream; "simulate --schedule" replays it.
With --robust it finds one schedule for all scenarios.

Ctrl-C prints the best plan so far, marked as unfinished, and exits with 1.`,
		Example: `  tailrace optimize case.yaml
  tailrace optimize case.yaml --scenario dry --out report.html
  tailrace optimize case.yaml --robust --cvar 0.1 --time-limit 2m
  tailrace optimize case.yaml --server 127.0.0.1:7400 --format json`,
	})
}

func compareCommand() *cobra.Command {
	return withSearch(searcher.Compare, &cobra.Command{
		Use:   "compare CASE",
		Short: "Set the schemes F1 to F4 side by side",
		Long: `Compare runs the four schemes in each scenario: F1 supply-only, F2 plan-only,
F3 combined and F4 optimized. The flags of the search apply to F4.`,
		Example: `  tailrace compare case.yaml
  tailrace compare case.yaml --lang zh --out report.xlsx`,
	})
}

// A searcher is a planning.Planner or a client of an optimizer.
type searcher interface {
	Optimize(context.Context, *v1.Case, *v1.Settings) (*v1.Result, error)
	Compare(context.Context, *v1.Case, *v1.Settings) (*v1.Result, error)
}

// withSearch makes cmd run one of a searcher's methods.
func withSearch(search func(searcher, context.Context, *v1.Case, *v1.Settings) (*v1.Result, error), cmd *cobra.Command) *cobra.Command {
	settings := addSettingsFlags(cmd)
	return withCase(cmd, func(c *v1.Case, server *client.Client) (*v1.Result, error) {
		bar := newProgressBar(cmd)
		defer bar.clear()
		if server != nil {
			return search(server.WithProgress(bar.show), cmd.Context(), c, settings)
		}
		return search(planning.Planner{Progress: bar.show}, cmd.Context(), c, settings)
	})
}

// withCase makes cmd load the case file that it is given, solve it and print the
// result, an unfinished one too. The server is nil without --server.
func withCase(cmd *cobra.Command, solve func(c *v1.Case, server *client.Client) (*v1.Result, error)) *cobra.Command {
	output := addOutputFlags(cmd)
	connection := addServerFlags(cmd)
	cmd.Flags().SortFlags = false
	cmd.Args = oneArgument(msgCaseFileArgument)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		file, err := loadCase(cmd, args[0])
		if err != nil {
			return err
		}
		inputs := file.Paths
		if schedule := cmd.Flags().Lookup("schedule"); schedule != nil {
			inputs = append(inputs, schedule.Value.String())
		}
		if err := output.check(cmd, inputs...); err != nil {
			return err
		}
		server, err := connection.connect()
		if err != nil {
			return err
		}
		if server != nil {
			defer server.Close()
		}
		result, err := solve(file.Case, server)
		if errors.Is(err, context.Canceled) {
			err = msgInterrupted.Err()
		}
		if result == nil {
			return withFlagNames(err)
		}
		return errors.Join(output.print(cmd, result), err)
	}
	return cmd
}
