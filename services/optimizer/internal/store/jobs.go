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
	// CrashCount is a weighted count of the times that the process died while the job
	// ran. Its column is "strikes".
	CrashCount int
	// PeakEvaluations is the most evaluations that the job had made at any checkpoint.
	// Its column is "furthest".
	PeakEvaluations int64
}

// Add stores a new job with its case.
func (s *Store) Add(job *v1.Job, c *v1.Case) error {
	jobData, err := proto.Marshal(job)
	if err != nil {
		return err
	}
	return s.transact(func(tx *sql.Tx) error {
		_, err := tx.Exec(`INSERT INTO jobs (id, request_id, ended, strikes, furthest, job) VALUES (?, nullif(?, ''), 0, 0, 0, ?)`,
			job.GetId(), job.GetRequestId(), appendChecksum(jobData))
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
		return putPart(tx, r.Job.GetId(), checkpointPart, state)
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
func (s *Store) Job(id string) (*v1.Job, error) { return s.queryJob(`id = ?`, id) }

// JobByRequest returns the job that was submitted with a request id.
func (s *Store) JobByRequest(requestID string) (*v1.Job, error) {
	return s.queryJob(`request_id = ?`, requestID)
}

// Unended returns the jobs that are queued or running, oldest first.
func (s *Store) Unended() ([]Record, error) { return s.queryRecords(`NOT ended ORDER BY seq`) }

// Before returns at most limit jobs whose Seq is below seq, newest first.
func (s *Store) Before(seq int64, limit int) ([]Record, error) {
	return s.queryRecords(`seq < ? ORDER BY seq DESC LIMIT ?`, seq, limit)
}

// Case returns a job's case.
func (s *Store) Case(id string) (*v1.Case, error) {
	c := &v1.Case{}
	if err := s.readMessage(id, casePart, c); err != nil {
		return nil, err
	}
	return c, nil
}

// Result returns a job's result, or ErrNotFound if it has none.
func (s *Store) Result(id string) (*v1.Result, error) {
	result := &v1.Result{}
	if err := s.readMessage(id, resultPart, result); err != nil {
		return nil, err
	}
	return result, nil
}

// Checkpoint returns a job's latest checkpoint, or ErrNotFound if it has none.
func (s *Store) Checkpoint(id string) ([]byte, error) { return s.readPart(id, checkpointPart) }

func (s *Store) queryJob(where, key string) (*v1.Job, error) {
	found, err := s.queryRecords(where, key)
	if err != nil {
		return nil, err
	}
	if len(found) == 0 {
		return nil, notFound(key)
	}
	return found[0].Job, nil
}

func (s *Store) queryRecords(where string, args ...any) ([]Record, error) {
	rows, err := s.db.Query(`SELECT seq, id, strikes, furthest, job FROM jobs WHERE `+where, args...)
	if err != nil {
		return nil, s.wrapError(err)
	}
	defer rows.Close()
	var found []Record
	for rows.Next() {
		var (
			r      = Record{Job: &v1.Job{}}
			id     string
			stored []byte
		)
		if err := rows.Scan(&r.Seq, &id, &r.CrashCount, &r.PeakEvaluations, &stored); err != nil {
			return nil, s.wrapError(err)
		}
		if data, ok := verifyChecksum(stored); !ok || proto.Unmarshal(data, r.Job) != nil {
			return nil, s.damagedError("job " + id + " fails its checksum")
		}
		found = append(found, r)
	}
	return found, s.wrapError(rows.Err())
}

func (s *Store) readMessage(id, name string, m proto.Message) error {
	data, err := s.readPart(id, name)
	if err != nil {
		return err
	}
	return proto.Unmarshal(data, m)
}

func (s *Store) readPart(id, name string) ([]byte, error) {
	var stored []byte
	switch err := s.db.QueryRow(`SELECT data FROM parts WHERE id = ? AND name = ?`, id, name).Scan(&stored); {
	case errors.Is(err, sql.ErrNoRows):
		return nil, notFound(id)
	case err != nil:
		return nil, s.wrapError(err)
	}
	data, ok := verifyChecksum(stored)
	if !ok {
		return nil, s.damagedError("the " + name + " of job " + id + " fails its checksum")
	}
	return data, nil
}

func update(tx *sql.Tx, r Record) error {
	data, err := proto.Marshal(r.Job)
	if err != nil {
		return err
	}
	_, err = tx.Exec(`UPDATE jobs SET ended = ?, strikes = ?, furthest = ?, job = ? WHERE id = ?`,
		r.Job.GetEndTime() != nil, r.CrashCount, r.PeakEvaluations, appendChecksum(data), r.Job.GetId())
	return err
}

func putMessage(tx *sql.Tx, id, name string, m proto.Message) error {
	data, err := proto.Marshal(m)
	if err != nil {
		return err
	}
	return putPart(tx, id, name, data)
}

func putPart(tx *sql.Tx, id, name string, data []byte) error {
	_, err := tx.Exec(`INSERT OR REPLACE INTO parts (id, name, data) VALUES (?, ?, ?)`, id, name, appendChecksum(data))
	return err
}

// appendChecksum appends a CRC-32. SQLite checks its own structure but not the values
// in it, and a flipped bit in a result would still read as a number.
func appendChecksum(data []byte) []byte {
	return binary.BigEndian.AppendUint32(slices.Clip(data), crc32.ChecksumIEEE(data))
}

func verifyChecksum(stored []byte) (data []byte, ok bool) {
	n := len(stored) - crc32.Size
	if n < 0 {
		return nil, false
	}
	return stored[:n], binary.BigEndian.Uint32(stored[n:]) == crc32.ChecksumIEEE(stored[:n])
}

func notFound(id string) error { return fmt.Errorf("%w: %.80q", ErrNotFound, id) }
