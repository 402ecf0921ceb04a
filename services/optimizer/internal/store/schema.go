package store

import (
	"database/sql"
	"fmt"
	"strings"
)

// applicationID marks a SQLite file as ours: "TRJB" in ASCII.
const applicationID = 0x54524a42

// migrations[i] takes the schema from version i to i+1. Add to the end; never
// edit one that has been released.
var migrations = []string{`
CREATE TABLE jobs (
	seq        INTEGER PRIMARY KEY AUTOINCREMENT, -- the order of submission
	id         TEXT NOT NULL UNIQUE,
	request_id TEXT UNIQUE,
	ended      INTEGER NOT NULL,
	strikes    INTEGER NOT NULL,
	furthest   INTEGER NOT NULL,
	job        BLOB NOT NULL                      -- a tailrace.v1.Job, sealed
) STRICT;
CREATE INDEX open_jobs ON jobs (seq) WHERE NOT ended;
-- The large values, apart, so that changing one does not rewrite the others.
CREATE TABLE parts (
	id   TEXT NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
	name TEXT NOT NULL,                           -- case, checkpoint or result
	data BLOB NOT NULL,                           -- sealed: the bytes, then their CRC-32
	PRIMARY KEY (id, name)
) STRICT;`,
}

// checkAndMigrate checks the database and then applies the steps that it lacks, all or none.
func (s *Store) checkAndMigrate(steps []string) error {
	var application, version, tables int
	err := s.db.QueryRow(`SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
		FROM pragma_application_id, pragma_user_version`).Scan(&application, &version, &tables)
	markedAsOurs := application == applicationID && version >= 1
	switch {
	case err != nil:
		return s.wrapError(err)
	case version > len(steps):
		return fmt.Errorf("%w: %s has schema version %d and this program knows up to %d; upgrade it, or use another --data-dir",
			ErrNewer, s.path, version, len(steps))
	case tables > 0 && !markedAsOurs, version < 0:
		return s.damagedError("it is not marked as a Tailrace database")
	}
	var integrity string
	if err := s.db.QueryRow(`PRAGMA quick_check(1)`).Scan(&integrity); err != nil {
		return s.wrapError(err)
	}
	if integrity != "ok" {
		return s.damagedError(strings.Join(strings.Fields(integrity), " "))
	}
	if _, err := s.db.Exec(`PRAGMA journal_mode = persist`); err != nil || version == len(steps) {
		return s.wrapError(err)
	}
	return s.transact(func(tx *sql.Tx) error {
		for _, step := range steps[version:] {
			if _, err := tx.Exec(step); err != nil {
				return err
			}
		}
		_, err := tx.Exec(fmt.Sprintf(`PRAGMA application_id = %d; PRAGMA user_version = %d`, applicationID, len(steps)))
		return err
	})
}
