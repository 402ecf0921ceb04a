package store

import (
	"database/sql"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"slices"

	"google.golang.org/protobuf/proto"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// The names of a job's parts.
const (
	casePart       = "case"
	checkpointPart = "checkpoint"
	resultPart     = "result"
)

// A Record is a job with what the queue remembers about it between restarts.
type Record struct {
	Job *v1.Job
	// Seq rises with each submission. The store sets it.
	Seq int64
	// Strikes weighs the deaths of the process while the job ran.
	Strikes int
	// Furthest is the most evaluations that the job had made at any checkpoint.
	Furthest int64
}

// Add stores a new job with its case.
func (s *Store) Add(job *v1.Job, c *v1.Case) error {
	jobData, err := proto.Marshal(job)
	if err != nil {
		return err
	}
	return s.transact(func(tx *sql.Tx) error {
		_, err := tx.Exec(`INSERT INTO jobs (id, request_id, ended, strikes, furthest, job) VALUES (?, nullif(?, ''), 0, 0, 0, ?)`,
			job.GetId(), job.GetRequestId(), seal(jobData))
		if err != nil {
			return err
		}
		return putMessage(tx, job.GetId(), casePart, c)
	})
}

// Update replaces a job's record.
func (s *Store) Update(r Record) error {
	return s.transact(func(tx *sql.Tx) error { return update(tx, r) })
}

// SaveCheckpoint replaces a job's record and checkpoint.
func (s *Store) SaveCheckpoint(r Record, state []byte) error {
	return s.transact(func(tx *sql.Tx) error {
		if err := update(tx, r); err != nil {
			return err
		}
		return put(tx, r.Job.GetId(), checkpointPart, state)
	})
}

// Finish replaces a job's record, drops its checkpoint and stores its result,
// which may be nil.
func (s *Store) Finish(r Record, result *v1.Result) error {
	return s.transact(func(tx *sql.Tx) error {
		if err := update(tx, r); err != nil {
			return err
		}
		_, err := tx.Exec(`DELETE FROM parts WHERE id = ? AND name = ?`, r.Job.GetId(), checkpointPart)
		if err != nil || result == nil {
			return err
		}
		return putMessage(tx, r.Job.GetId(), resultPart, result)
	})
}

// Delete removes a job and its parts.
func (s *Store) Delete(id string) error {
	return s.transact(func(tx *sql.Tx) error {
		err := tx.QueryRow(`DELETE FROM jobs WHERE id = ? RETURNING id`, id).Scan(&id)
		if errors.Is(err, sql.ErrNoRows) {
			return notFound(id)
		}
		return err
	})
}

// Job returns a job without its parts.
func (s *Store) Job(id string) (*v1.Job, error) { return s.one(`id = ?`, id) }

// JobByRequest returns the job that was submitted with a request id.
func (s *Store) JobByRequest(requestID string) (*v1.Job, error) {
	return s.one(`request_id = ?`, requestID)
}

// Unended returns the jobs that are queued or running, oldest first.
func (s *Store) Unended() ([]Record, error) { return s.records(`NOT ended ORDER BY seq`) }

// Before returns at most limit jobs whose Seq is below seq, newest first.
func (s *Store) Before(seq int64, limit int) ([]Record, error) {
	return s.records(`seq < ? ORDER BY seq DESC LIMIT ?`, seq, limit)
}

// Case returns a job's case.
func (s *Store) Case(id string) (*v1.Case, error) {
	c := &v1.Case{}
	if err := s.message(id, casePart, c); err != nil {
		return nil, err
	}
	return c, nil
}

// Result returns a job's result, or ErrNotFound if it has none.
func (s *Store) Result(id string) (*v1.Result, error) {
	result := &v1.Result{}
	if err := s.message(id, resultPart, result); err != nil {
		return nil, err
	}
	return result, nil
}

// Checkpoint returns a job's latest checkpoint, or ErrNotFound if it has none.
func (s *Store) Checkpoint(id string) ([]byte, error) { return s.part(id, checkpointPart) }

func (s *Store) one(where, key string) (*v1.Job, error) {
	found, err := s.records(where, key)
	if err != nil {
		return nil, err
	}
	if len(found) == 0 {
		return nil, notFound(key)
	}
	return found[0].Job, nil
}

func (s *Store) records(where string, args ...any) ([]Record, error) {
	rows, err := s.db.Query(`SELECT seq, id, strikes, furthest, job FROM jobs WHERE `+where, args...)
	if err != nil {
		return nil, s.explain(err)
	}
	defer rows.Close()
	var found []Record
	for rows.Next() {
		var (
			r      = Record{Job: &v1.Job{}}
			id     string
			sealed []byte
		)
		if err := rows.Scan(&r.Seq, &id, &r.Strikes, &r.Furthest, &sealed); err != nil {
			return nil, s.explain(err)
		}
		if data, ok := unseal(sealed); !ok || proto.Unmarshal(data, r.Job) != nil {
			return nil, s.damaged("job " + id + " fails its checksum")
		}
		found = append(found, r)
	}
	return found, s.explain(rows.Err())
}

func (s *Store) message(id, name string, m proto.Message) error {
	data, err := s.part(id, name)
	if err != nil {
		return err
	}
	return proto.Unmarshal(data, m)
}

func (s *Store) part(id, name string) ([]byte, error) {
	var sealed []byte
	switch err := s.db.QueryRow(`SELECT data FROM parts WHERE id = ? AND name = ?`, id, name).Scan(&sealed); {
	case errors.Is(err, sql.ErrNoRows):
		return nil, notFound(id)
	case err != nil:
		return nil, s.explain(err)
	}
	data, ok := unseal(sealed)
	if !ok {
		return nil, s.damaged("the " + name + " of job " + id + " fails its checksum")
	}
	return data, nil
}

func update(tx *sql.Tx, r Record) error {
	data, err := proto.Marshal(r.Job)
	if err != nil {
		return err
	}
	_, err = tx.Exec(`UPDATE jobs SET ended = ?, strikes = ?, furthest = ?, job = ? WHERE id = ?`,
		r.Job.GetEndTime() != nil, r.Strikes, r.Furthest, seal(data), r.Job.GetId())
	return err
}

func putMessage(tx *sql.Tx, id, name string, m proto.Message) error {
	data, err := proto.Marshal(m)
	if err != nil {
		return err
	}
	return put(tx, id, name, data)
}

func put(tx *sql.Tx, id, name string, data []byte) error {
	_, err := tx.Exec(`INSERT OR REPLACE INTO parts (id, name, data) VALUES (?, ?, ?)`, id, name, seal(data))
	return err
}

// seal appends a checksum. SQLite checks its own structure but not the values
// in it, and a flipped bit in a result would still read as a number.
func seal(data []byte) []byte {
	return binary.BigEndian.AppendUint32(slices.Clip(data), crc32.ChecksumIEEE(data))
}

func unseal(sealed []byte) (data []byte, ok bool) {
	n := len(sealed) - crc32.Size
	if n < 0 {
		return nil, false
	}
	return sealed[:n], binary.BigEndian.Uint32(sealed[n:]) == crc32.ChecksumIEEE(sealed[:n])
}

func notFound(id string) error { return fmt.Errorf("%w: %.80q", ErrNotFound, id) }
