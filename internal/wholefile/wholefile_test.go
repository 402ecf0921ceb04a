package wholefile_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tailrace-hydro/tailrace/internal/wholefile"
)

func writing(text string, result error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return errors.Join(err, result)
	}
}

// expect checks a file's text and the number of entries in its folder.
func expect(t *testing.T, path, text string, entries int) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != text {
		t.Errorf("the file holds %.20q, %v; want %q", got, err, text)
	}
	if got, err := os.ReadDir(filepath.Dir(path)); err != nil || len(got) != entries {
		t.Errorf("the folder holds %v, %v; want %d entries", got, err, entries)
	}
}

func TestFailureKeepsTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "report.csv")
	if err := errors.Join(wholefile.Write(path, writing("old", nil)), wholefile.Check(path)); err != nil {
		t.Fatal(err)
	}
	broken := errors.New("broken")
	if err := wholefile.Write(path, writing(strings.Repeat("new", 9999), broken)); !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
	expect(t, path, "old", 1)
}

func TestLinkAndPermissionsAreKept(t *testing.T) {
	dir := t.TempDir()
	path, link := filepath.Join(dir, "file"), filepath.Join(dir, "link")
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink(path, link); err != nil {
		t.Skip("no symbolic links here:", err)
	}
	if err := wholefile.Write(link, writing("new", nil)); err != nil {
		t.Fatal(err)
	}
	expect(t, path, "new", 2)
	if info, err := os.Stat(path); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("got %v, %v; want mode 0600", info, err)
	}
}

func TestCheckNamesThePath(t *testing.T) {
	dir := t.TempDir()
	for _, path := range []string{dir, filepath.Join(dir, "missing", "report.html")} {
		if err := wholefile.Check(path); err == nil || !strings.Contains(err.Error(), path+":") {
			t.Errorf("%s: got %v", path, err)
		}
	}
}
