package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/casebook"
	"github.com/tailrace-hydro/tailrace/internal/input/starter"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
)

const starterWorkbook = "case.xlsx"

func initCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "init DIR",
		Short: "Write a commented case to start from",
		Long: `Init writes a case that runs as it is, for you to put your own figures in:
DIR/case.yaml with its tables, or with --xlsx the one workbook DIR/case.xlsx.
It never replaces a file.`,
		Example: "  tailrace init mine\n  tailrace init mine --xlsx --lang zh",
		Args:    oneArgument(msgFolderArgument),
	}
	workbook := cmd.Flags().Bool("xlsx", false, "write the whole case as one workbook")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		lang := language(cmd)
		name, contents := starter.CaseFile, starterFiles
		if *workbook {
			name, contents = starterWorkbook, starterBook
		}
		files, err := contents(lang)
		if err != nil {
			return err
		}
		if err := createAll(args[0], files); err != nil {
			return err
		}
		path := filepath.Join(args[0], name)
		wrote := lang.Say(msgWroteStarter, path)
		_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s\n  tailrace check %s\n  tailrace optimize %[2]s\n", wrote, path)
		return err
	}
	return cmd
}

func starterFiles(lang i18n.Lang) (map[string][]byte, error) {
	source := starter.Files(lang)
	entries, err := fs.ReadDir(source, ".")
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	for _, e := range entries {
		if files[e.Name()], err = fs.ReadFile(source, e.Name()); err != nil {
			return nil, err
		}
	}
	return files, nil
}

func starterBook(lang i18n.Lang) (map[string][]byte, error) {
	var book bytes.Buffer
	err := casebook.WriteStarter(&book, lang)
	return map[string][]byte{starterWorkbook: book.Bytes()}, err
}

// createAll writes new files in a folder: all of them, or none.
func createAll(dir string, files map[string][]byte) (err error) {
	if info, err := os.Stat(dir); dir == "" || err == nil && !info.IsDir() {
		return invalid.New(dir, msgNotAFolder)
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	var created []string
	defer func() {
		for _, path := range created {
			if err != nil {
				_ = os.Remove(path) // the first error is the one to tell
			}
		}
	}()
	for _, name := range slices.Sorted(maps.Keys(files)) {
		path := filepath.Join(dir, name)
		f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if errors.Is(err, fs.ErrExist) {
			return invalid.New(path, msgFileExists)
		} else if err != nil {
			return err
		}
		created = append(created, path)
		_, err = f.Write(files[name])
		if err := errors.Join(err, f.Close()); err != nil {
			return err
		}
	}
	return nil
}
