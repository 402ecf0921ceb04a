// Package cli is the tailrace command line. Each command has a file of its own
// and a line in rootCommand. A command writes results to cmd.OutOrStdout and
// all else to cmd.ErrOrStderr, and returns an *invalid.Error for bad input.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
	"github.com/tailrace-hydro/tailrace/internal/version"
	"github.com/tailrace-hydro/tailrace/internal/words"
)

// The exit codes.
const (
	exitOK       = 0
	exitFailure  = 1
	exitBadInput = 2
)

// Main runs the process's command line and returns its exit code. The first
// interrupt cancels the command's context; a second ends the process.
func Main() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop)
	return Run(ctx, os.Args[1:], os.Stdout, os.Stderr)
}

// Run runs one command line and returns its exit code: 0 for a result, 2 for
// bad input or usage, 1 otherwise.
func Run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root := rootCommand()
	root.SetArgs(append([]string{}, args...)) // given nil, cobra would read os.Args
	root.SetOut(stdout)
	root.SetErr(stderr)
	root.InitDefaultCompletionCmd()
	started := false
	wrapCommands(root, &started)

	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return exitOK
	}
	lang := languageFromArgs(args)
	lines := strings.Split(strings.TrimSpace(lang.Say(i18n.Of(err))), "\n")
	for i, line := range lines {
		lines[i] = words.Plain(line) // an error may quote a file or a server
	}
	fmt.Fprintln(stderr, "tailrace:", strings.Join(lines, "\n"))
	if !started {
		fmt.Fprintln(stderr, lang.Say(msgSeeHelp, cmd.CommandPath()))
		return exitBadInput
	}
	if _, bad := errors.AsType[*invalid.Error](err); bad {
		return exitBadInput
	}
	return exitFailure
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "tailrace",
		Short: "Schedule reservoirs: meet every water demand, and keep close to the generation plan",
		Long: `Tailrace schedules reservoirs: it meets the water demands first, and keeps as
close to the grid's generation plan as the water allows. With no plan, it drafts one.
It also derives and runs rule charts, which need no knowledge of the inflow to come.

Results go to standard output, progress to standard error. The exit code is 0 for
a result (one with shortage too), 2 for bad input, and 1 otherwise.`,
		Example: `  tailrace init mine
  tailrace optimize mine/case.yaml
  tailrace compare mine/case.yaml --lang zh --out report.html`,
		Version:                    version.Version,
		SilenceErrors:              true,
		SilenceUsage:               true,
		SuggestionsMinimumDistance: 2,
	}
	addLanguageFlag(root)
	root.SetFlagErrorFunc(flagError)
	for _, command := range []func() *cobra.Command{
		optimizeCommand,
		compareCommand,
		simulateCommand,
		ruleChartCommand,
		adviseCommand,
		initCommand,
		checkCommand,
		convertCommand,
		serveCommand,
		jobsCommand,
		frequencyCommand,
	} {
		root.AddCommand(command())
	}
	return root
}

// wrapCommands makes every command under cmd set *started when its own work begins,
// so that any earlier error is known to be one of usage. It also makes a group
// of commands refuse an unknown one, where cobra would print help and succeed.
func wrapCommands(cmd *cobra.Command, started *bool) {
	if run := cmd.RunE; run != nil {
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			*started = true
			return run(cmd, args)
		}
	} else if cmd.HasParent() && !cmd.Runnable() {
		cmd.Args = cobra.NoArgs
		cmd.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
	}
	for _, sub := range cmd.Commands() {
		wrapCommands(sub, started)
	}
}

// oneArgument accepts exactly one argument, described as in "a case file".
func oneArgument(what i18n.Message) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch len(args) {
		case 0:
			return msgArgumentMissing.With(cmd.Name(), what).Err()
		case 1:
			return nil
		default:
			return msgExtraArgument.With(cmd.Name(), what, args[1]).Err()
		}
	}
}
