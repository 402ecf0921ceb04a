// Package store keeps jobs in a SQLite database in one folder. What a method
// has written is on disk when it returns, whole or not at all.
package store

import (
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/gofrs/flock"
	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

// The kinds of failure that a caller can act on.
var (
	ErrNotFound = errors.New("no such job")
	ErrInUse    = errors.New("another optimizer is using the data folder")
	ErrFull     = errors.New("the disk is full")
	ErrDamaged  = errors.New("the job database is damaged")
	ErrNewer    = errors.New("the job database was written by a newer Tailrace")
)

const (
	databaseFile   = "jobs.db"
	lockFile       = "lock"
	journalReserve = 512 << 10
)

// A Store is an open data folder. It is safe for concurrent use. Its methods
// take no context: they are short, and a write cut off by a caller's deadline
// would leave the caller unsure whether it happened.
type Store struct {
	path string
	db   *sql.DB
	lock *flock.Flock
}

// Open locks dir, creating it if need be, checks its database and brings the
// schema up to date. It leaves a database that it refuses as it found it.
func Open(dir string) (*Store, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, fmt.Errorf("data folder: %w", err)
	}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, fmt.Errorf("data folder: %w; choose one that can be written with --data-dir", err)
	}
	s := &Store{path: filepath.Join(dir, databaseFile), lock: flock.New(filepath.Join(dir, lockFile))}
	switch locked, err := s.lock.TryLock(); {
	case err != nil:
		return nil, fmt.Errorf("data folder: %w; choose one that can be written with --data-dir", err)
	case !locked:
		return nil, fmt.Errorf("%w %s; stop it, or give this one its own --data-dir", ErrInUse, dir)
	}
	if s.wasTruncated() {
		return nil, errors.Join(s.damagedError("it is empty, though it has been in use"), s.lock.Unlock())
	}
	if s.db, err = sql.Open("sqlite", dataSource(s.path)); err != nil {
		return nil, errors.Join(err, s.lock.Unlock())
	}
	s.db.SetMaxOpenConns(1)
	if err := s.checkAndMigrate(migrations); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	s.reserveJournal()
	return s, nil
}

// reserveJournal pads the rollback journal, which is kept between transactions,
// so that on a full disk jobs can still be deleted to make room. SQLite ignores
// the padding. On a disk that is full already, it does what it can.
func (s *Store) reserveJournal() {
	f, err := os.OpenFile(s.path+"-journal", os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return
	}
	defer f.Close()
	if info, err := f.Stat(); err == nil && info.Size() < journalReserve {
		_, _ = f.Write(make([]byte, journalReserve-info.Size()))
	}
}

// wasTruncated tells whether the database has lost all its pages since it was last
// opened. SQLite would take it for a new one.
func (s *Store) wasTruncated() bool {
	const smallestPage = 512
	database, errDatabase := os.Stat(s.path)
	journal, errJournal := os.Stat(s.path + "-journal")
	isEmpty := errDatabase == nil && database.Size() < smallestPage
	wasInUse := errJournal == nil && journal.Size() >= journalReserve
	return isEmpty && wasInUse
}

// dataSource gives the driver's name for the database at an absolute path.
func dataSource(path string) string {
	query := url.Values{"_pragma": {
		"busy_timeout(10000)", // a backup may be reading
		"foreign_keys(on)",
		"synchronous(full)",
		"journal_size_limit(4194304)",
	}}
	u := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: query.Encode()}
	return u.String()
}

// Close releases the folder.
func (s *Store) Close() error { return errors.Join(s.db.Close(), s.lock.Unlock()) }

// transact runs f in one transaction.
func (s *Store) transact(f func(*sql.Tx) error) error {
	tx, err := s.db.Begin()
	if err != nil {
		return s.wrapError(err)
	}
	if err := f(tx); err != nil {
		_ = tx.Rollback() // SQLite has often rolled back by itself
		return s.wrapError(err)
	}
	return s.wrapError(tx.Commit())
}

// wrapError adds the file and the remedy to an error of SQLite.
func (s *Store) wrapError(err error) error {
	var e *sqlite.Error
	if !errors.As(err, &e) {
		return err
	}
	switch e.Code() & 0xff {
	case sqlite3.SQLITE_FULL:
		return fmt.Errorf("%w: %s cannot grow; free some space or delete old jobs", ErrFull, s.path)
	case sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB:
		return s.damagedError(e.Error())
	default:
		return fmt.Errorf("job database %s: %w; check the disk's free space and the folder's permissions", s.path, err)
	}
}

func (s *Store) damagedError(detail string) error {
	return fmt.Errorf("%w: %s: %s; restore it from a backup, or move it away to start with no jobs", ErrDamaged, s.path, detail)
}
