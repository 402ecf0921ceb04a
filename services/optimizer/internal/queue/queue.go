// Package queue runs stored jobs in the order of their submission, a few at a
// time, and takes them up again after a restart. It knows nothing of searching.
package queue

import (
	"context"
	"errors"
	"slices"
	"sync"

	"go.uber.org/zap"
	"google.golang.org/protobuf/proto"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/services/optimizer/internal/store"
)

// The refusals that a caller can act on, beside those of package store.
var (
	ErrFull     = errors.New("the job queue is full")
	ErrConflict = errors.New("the request id was used for other content")
	ErrNotEnded = errors.New("the job has not ended")
	ErrClosed   = errors.New("the optimizer is shutting down")
)

// A Task is one attempt at a job.
type Task struct {
	ID       string
	Case     *v1.Case
	Settings *v1.Settings
	// Resume is the latest state given to Checkpoint in an earlier attempt, or nil.
	Resume     []byte
	Progress   func(*v1.Progress)
	Checkpoint func(state []byte)
}

// Config is what a queue needs. All of it is required.
type Config struct {
	// Dir is the data folder.
	Dir string
	// MaxRunning bounds the jobs that run at once, and MaxWaiting those behind them.
	MaxRunning, MaxWaiting int
	// Run does a task. With an error it may return the best plan so far.
	Run func(context.Context, Task) (*v1.Result, error)
	Log *zap.Logger
}

// A Queue holds the jobs of one data folder. It is safe for concurrent use, and
// the jobs that it returns must not be changed.
type Queue struct {
	config  Config
	store   *store.Store
	ctx     context.Context
	cancel  context.CancelCauseFunc
	workers sync.WaitGroup

	// submitting makes the look-up of a request id and its insertion one step.
	submitting sync.Mutex

	mu      sync.Mutex
	active  map[string]*entry // the jobs that have not ended
	waiting []*entry
	running []*entry
}

// An entry is a job that has not ended. Each has a goroutine of its own, in runJob.
type entry struct {
	ctx       context.Context
	cancel    context.CancelCauseFunc
	turn      chan struct{} // closed when the job may run
	runsAlone bool          // it may have crashed the process

	// Guarded by Queue.mu.
	record   store.Record
	storeErr error         // why the latest change is not stored yet, or nil
	changed  chan struct{} // closed and replaced at each change
}

// Open opens the data folder and resumes the jobs that had not ended.
func Open(config Config) (*Queue, error) {
	s, err := store.Open(config.Dir)
	if err != nil {
		return nil, err
	}
	records, err := s.Unended()
	if err != nil {
		return nil, errors.Join(err, s.Close())
	}
	q := &Queue{config: config, store: s, active: map[string]*entry{}}
	q.ctx, q.cancel = context.WithCancelCause(context.Background())
	crashed := recordCrashes(config.Dir, config.Log)
	for i, r := range records {
		if r.Job.GetState() == v1.JobState_JOB_STATE_RUNNING {
			records[i] = q.raiseCrashCount(r, crashed)
		}
	}
	config.Log.Info("data folder opened", zap.String("dir", config.Dir), zap.Int("unended_jobs", len(records)))
	for _, r := range records {
		q.enqueue(q.register(r))
	}
	return q, nil
}

// Close stops the running jobs, which resume when the folder is next opened,
// and releases the folder.
func (q *Queue) Close() error {
	q.submitting.Lock()
	q.cancel(ErrClosed)
	q.submitting.Unlock()
	q.workers.Wait()
	stopRecordingCrashes()
	return q.store.Close()
}

// Count returns how many jobs wait for their turn, and how many have it.
func (q *Queue) Count() (queued, running int) {
	q.mu.Lock()
	defer q.mu.Unlock()
	return len(q.waiting), len(q.running)
}

// register makes a job known to those who look it up.
func (q *Queue) register(r store.Record) *entry {
	e := &entry{record: r, runsAlone: r.CrashCount >= runAloneCrashCount, turn: make(chan struct{}), changed: make(chan struct{})}
	e.ctx, e.cancel = context.WithCancelCause(q.ctx)
	q.mu.Lock()
	defer q.mu.Unlock()
	q.active[r.Job.GetId()] = e
	return e
}

// enqueue puts a registered job at the end of the queue.
func (q *Queue) enqueue(e *entry) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.waiting = append(q.waiting, e)
	q.workers.Go(func() { q.runJob(e) })
	q.schedule()
}

// remove forgets a job and gives its place to the next. q.mu is held.
func (q *Queue) remove(e *entry) {
	e.cancel(nil)
	same := func(other *entry) bool { return other == e }
	delete(q.active, e.record.Job.GetId())
	q.waiting = slices.DeleteFunc(q.waiting, same)
	q.running = slices.DeleteFunc(q.running, same)
	q.schedule()
}

// schedule gives waiting jobs their turn while there is room. q.mu is held.
func (q *Queue) schedule() {
	for len(q.waiting) > 0 && len(q.running) < q.config.MaxRunning {
		next := q.waiting[0]
		if len(q.running) > 0 && (next.runsAlone || q.running[0].runsAlone) {
			return
		}
		q.waiting = slices.Delete(q.waiting, 0, 1)
		q.running = append(q.running, next)
		close(next.turn)
	}
}

// copyRecord returns a copy of a job's record that may be changed.
func (q *Queue) copyRecord(e *entry) store.Record {
	q.mu.Lock()
	defer q.mu.Unlock()
	r := e.record
	r.Job = proto.CloneOf(r.Job)
	return r
}

// change edits a job's record in memory and wakes its watchers. A job that has
// ended leaves the queue in the same step.
func (q *Queue) change(e *entry, edit func(*store.Record)) {
	q.mu.Lock()
	defer q.mu.Unlock()
	e.record.Job = proto.CloneOf(e.record.Job)
	edit(&e.record)
	close(e.changed)
	e.changed = make(chan struct{})
	if ended(e.record.Job) {
		q.remove(e)
	}
}

func ended(job *v1.Job) bool { return job.GetEndTime() != nil }
