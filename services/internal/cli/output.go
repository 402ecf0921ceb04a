package cli

import (
	"bufio"
	"cmp"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tailrace-hydro/tailrace/internal/invalid"
	"github.com/tailrace-hydro/tailrace/internal/report"
	"github.com/tailrace-hydro/tailrace/internal/wholefile"
	"github.com/tailrace-hydro/tailrace/internal/words"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// outputFlags say where a result goes, and in which format.
type outputFlags struct {
	format report.Format
	path   string
	plan   planFlag
}

// addOutputFlags adds --format, --out and --save-plan.
func addOutputFlags(cmd *cobra.Command) *outputFlags {
	f := new(outputFlags)
	addChoiceFlag(cmd, &f.format, "format", "table, json, csv, html or xlsx (default: by --out, else table)", []choice[report.Format]{
		{"table", report.Table}, {"json", report.JSON}, {"csv", report.CSV}, {"html", report.HTML}, {"xlsx", report.XLSX},
	})
	addFlag(cmd, "out", "FILE", "write to this file: .html, .xlsx, .csv, .json or .txt", func(path string) error {
		if f.path = path; path == "" {
			return msgEmptyOut.Err()
		}
		return nil
	})
	f.plan.addTo(cmd)
	return f
}

// check resolves the format, and makes sure that the output can be written and is
// none of the inputs. Call it before the work, and print after it.
func (f *outputFlags) check(cmd *cobra.Command, inputs ...string) error {
	if f.path == "-" {
		f.path = ""
	}
	if err := cmp.Or(f.resolveFormat(), f.plan.checkPath(f.path, inputs)); err != nil {
		return err
	}
	if f.path == "" {
		if _, isTerminal := terminalWidth(cmd.OutOrStdout()); isTerminal && f.format == report.XLSX {
			return invalid.New("--format", msgWorkbookOnTerminal)
		}
		return nil
	}
	return checkOut("--out", f.path, inputs...)
}

// checkOut makes sure that the file which a flag names can be written and is none of the inputs.
func checkOut(flag, path string, inputs ...string) error {
	for _, input := range inputs {
		if sameFile(path, input) {
			return invalid.New(flag, msgOutIsInput.With(path))
		}
	}
	if err := wholefile.Check(path); err != nil {
		return invalid.New(flag, msgOutUnwritable.With(err))
	}
	return nil
}

func (f *outputFlags) resolveFormat() error {
	extension := strings.ToLower(filepath.Ext(f.path))
	implied, known := map[string]report.Format{
		".html": report.HTML, ".htm": report.HTML, ".xlsx": report.XLSX, ".csv": report.CSV, ".json": report.JSON,
		".txt": report.Table, "": report.Table,
	}[extension]
	switch {
	case f.format == "" && !known:
		return invalid.New("--out", msgUnknownExtension.With(extension))
	case f.format == "":
		f.format = implied
	case known && implied != report.Table && implied != f.format:
		return invalid.New("--out", msgExtensionAgainstFormat.With(extension, f.format))
	}
	return nil
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && first.Mode().IsRegular() && os.SameFile(first, second)
}

// print writes a result, and its plan, where the flags say.
func (f *outputFlags) print(cmd *cobra.Command, result *v1.Result) error {
	return errors.Join(f.printReport(cmd, result), f.plan.save(cmd, result))
}

// printReport prints a table if the file cannot be written after all, so that the work is not lost.
func (f *outputFlags) printReport(cmd *cobra.Command, result *v1.Result) error {
	lang := language(cmd)
	toStdout := func(format report.Format) error {
		out := bufio.NewWriter(cmd.OutOrStdout())
		if err := report.Write(out, result, format, lang); err != nil {
			return err
		}
		return out.Flush()
	}
	if f.path == "" {
		if err := toStdout(f.format); err != nil || f.format == report.Table {
			return err
		}
	} else {
		if err := wholefile.Write(f.path, func(w io.Writer) error { return report.Write(w, result, f.format, lang) }); err != nil {
			if toStdout(report.Table) == nil {
				return msgPrintedInstead.With(err).Err()
			}
			return err
		}
		cmd.PrintErrln(lang.Say(words.Written, f.path))
	}
	for _, caution := range report.Cautions(result, lang) {
		cmd.PrintErrln(caution)
	}
	return nil
}
