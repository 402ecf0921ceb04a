package store

import (
	"bytes"
	"database/sql"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// filled returns a closed folder with 20 jobs, whose name needs escaping in a URL.
func filled(t *testing.T) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "调度 #1 100%")
	s, err := Open(dir)
	check(t, err)
	for i := range 20 {
		check(t, s.Add(&v1.Job{Id: fmt.Sprint("job", i)}, namedCase(i)))
	}
	check(t, s.Close())
	return dir
}

func namedCase(i int) *v1.Case {
	return &v1.Case{Name: fmt.Sprintf("case %d.", i), ReplanFrom: strings.Repeat("x", 900)}
}

func execute(t *testing.T, path, statement string) {
	t.Helper()
	db, err := sql.Open("sqlite", dataSource(path))
	check(t, err)
	_, err = db.Exec(statement)
	check(t, errors.Join(err, db.Close()))
}

func rewrite(t *testing.T, path string, edit func([]byte) []byte) {
	t.Helper()
	data, err := os.ReadFile(path)
	check(t, err)
	check(t, os.WriteFile(path, edit(data), 0o600))
}

func TestRefusedDatabaseIsLeftAsItWas(t *testing.T) {
	for name, test := range map[string]struct {
		statement string
		edit      func([]byte) []byte
		want      error
	}{
		"newer":     {statement: `PRAGMA user_version = 99`, want: ErrNewer},
		"foreign":   {statement: `PRAGMA application_id = 0; PRAGMA user_version = 0`, want: ErrDamaged},
		"text":      {edit: func([]byte) []byte { return bytes.Repeat([]byte("not a database\n"), 99) }, want: ErrDamaged},
		"emptied":   {edit: func([]byte) []byte { return nil }, want: ErrDamaged},
		"cut short": {edit: func(b []byte) []byte { return b[:len(b)/2] }, want: ErrDamaged},
		"page lost": {edit: func(b []byte) []byte { clear(b[len(b)-4096:]); return b }, want: ErrDamaged},
	} {
		t.Run(name, func(t *testing.T) {
			dir := filled(t)
			path := filepath.Join(dir, databaseFile)
			if test.edit != nil {
				rewrite(t, path, test.edit)
			} else {
				execute(t, path, test.statement)
			}
			before, err := os.ReadFile(path)
			check(t, err)
			for range 2 { // the second time shows that the lock was released
				if _, err := Open(dir); !errors.Is(err, test.want) || !strings.Contains(err.Error(), path) {
					t.Fatalf("got %v, want %v with the file's name", err, test.want)
				}
			}
			if after, _ := os.ReadFile(path); !bytes.Equal(before, after) {
				t.Error("the file was changed")
			}
			check(t, os.Rename(path, path+".bad")) // as the error advises
			s, err := Open(dir)
			check(t, err)
			check(t, s.Close())
		})
	}
}

func TestFlippedBitIsNoticed(t *testing.T) {
	dir := filled(t)
	rewrite(t, filepath.Join(dir, databaseFile), func(b []byte) []byte {
		return bytes.ReplaceAll(b, []byte("case 7."), []byte("case 6."))
	})
	s, err := Open(dir)
	check(t, err)
	defer s.Close()
	if _, err := s.Case("job7"); !errors.Is(err, ErrDamaged) {
		t.Errorf("the changed case gave %v", err)
	}
	if c, err := s.Case("job8"); !proto.Equal(c, namedCase(8)) {
		t.Errorf("its neighbour was lost: %v", err)
	}
}

func TestFolderTakesOneStore(t *testing.T) {
	dir := filled(t)
	first, err := Open(dir)
	check(t, err)
	defer first.Close()
	if _, err := Open(dir); !errors.Is(err, ErrInUse) {
		t.Fatalf("got %v", err)
	}
	check(t, first.Add(&v1.Job{Id: "later"}, &v1.Case{}))
}

func TestMigrationsApplyWholeOrNotAtAll(t *testing.T) {
	s, err := Open(filled(t))
	check(t, err)
	defer s.Close()
	next := append(slices.Clone(migrations), `ALTER TABLE jobs ADD COLUMN owner TEXT DEFAULT 'nobody'`)
	if s.checkAndMigrate(append(slices.Clone(next), `ALTER TABLE missing ADD COLUMN x`)) == nil {
		t.Fatal("a failing step succeeded")
	}
	check(t, s.checkAndMigrate(migrations)) // still the old version
	check(t, s.checkAndMigrate(next))       // and the column is still to be added
	var owned int
	check(t, s.db.QueryRow(`SELECT count(*) FROM jobs WHERE owner = 'nobody'`).Scan(&owned))
	if err := s.checkAndMigrate(migrations); owned != 20 || !errors.Is(err, ErrNewer) {
		t.Errorf("%d jobs migrated, and the old program says %v", owned, err)
	}
}

func TestDeleteTakesThePartsAlong(t *testing.T) {
	s, err := Open(filled(t))
	check(t, err)
	defer s.Close()
	check(t, s.Delete("job3"))
	_, caseErr := s.Case("job3")
	left, err := s.Before(math.MaxInt64, 99)
	check(t, err)
	if again := s.Delete("job3"); len(left) != 19 || !errors.Is(caseErr, ErrNotFound) || !errors.Is(again, ErrNotFound) {
		t.Errorf("%d jobs left; case: %v; second delete: %v", len(left), caseErr, again)
	}
}
