package queue

import (
	"context"
	"errors"
	"fmt"
	"time"

	"go.uber.org/zap"
	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/tailrace-hydro/tailrace/internal/version"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/services/optimizer/internal/store"
)

// storeRetry is the pause before a write that failed is tried again.
const storeRetry = time.Second

// runJob runs a job when its turn comes, and stores how it ended.
func (q *Queue) runJob(e *entry) {
	log := q.config.Log.With(zap.String("job", q.copyRecord(e).Job.GetId()))
	result, err := q.runAttempt(e, log)
	r := q.copyRecord(e)
	r.Job.Error = ""
	switch cause := context.Cause(e.ctx); {
	case err == nil:
		r.Job.State = v1.JobState_JOB_STATE_SUCCEEDED
		if r.Job.Progress == nil {
			r.Job.Progress = &v1.Progress{}
		}
		r.Job.Progress.Fraction, r.Job.Progress.Evaluations = 1, result.GetEvaluations()
	case errors.Is(cause, ErrClosed):
		if r.Job.GetState() == v1.JobState_JOB_STATE_RUNNING {
			q.requeue(r)
		}
		return
	case errors.Is(cause, errCancelled):
		r.Job.State = v1.JobState_JOB_STATE_CANCELLED
	default:
		r.Job.State, r.Job.Error = v1.JobState_JOB_STATE_FAILED, err.Error()
	}
	r.Job.EndTime = timestamppb.Now()
	if q.persist(q.ctx, e, log, r, func(r store.Record) error { return q.store.Finish(r, result) }) == nil {
		log.Info("job ended", zap.Stringer("state", r.Job.GetState()), zap.String("error", r.Job.GetError()))
	}
}

// runAttempt waits for a job's turn and runs it once, from its checkpoint if it has one.
func (q *Queue) runAttempt(e *entry, log *zap.Logger) (result *v1.Result, err error) {
	r := q.copyRecord(e)
	if r.CrashCount >= maxCrashCount {
		return nil, errCrashLoop
	}
	select {
	case <-e.turn:
	case <-e.ctx.Done():
	}
	if err := e.ctx.Err(); err != nil {
		return nil, err
	}
	task := Task{
		ID:       r.Job.GetId(),
		Settings: r.Job.GetSettings(),
		Progress: func(p *v1.Progress) {
			q.change(e, func(r *store.Record) { r.Job.Progress = p })
		},
		Checkpoint: func(state []byte) {
			if err := q.store.SaveCheckpoint(q.resetCrashCount(e), state); err != nil {
				log.Warn("checkpoint not stored; the job goes on", zap.Error(err))
				return
			}
			log.Debug("checkpoint stored", zap.Int("bytes", len(state)))
		},
	}
	if task.Case, err = q.store.Case(task.ID); err != nil {
		return nil, err
	}
	write := q.store.Update
	if r.Job.GetVersion() != version.Version {
		// Drop the checkpoint: a search begun by one release and ended by another could not be reproduced.
		write = func(r store.Record) error { return q.store.SaveCheckpoint(r, nil) }
	} else if task.Resume, err = q.store.Checkpoint(task.ID); err != nil && !errors.Is(err, store.ErrNotFound) {
		log.Warn("checkpoint not read; the job starts again", zap.Error(err))
	}
	r.Job.State, r.Job.Version = v1.JobState_JOB_STATE_RUNNING, version.Version
	if err := q.persist(e.ctx, e, log, r, write); err != nil {
		return nil, err
	}
	log.Info("job started", zap.Bool("resumed", len(task.Resume) > 0))
	defer func() {
		if p := recover(); p != nil {
			log.Error("job panicked", zap.Any("panic", p), zap.Stack("stack"))
			result, err = nil, fmt.Errorf("internal error: %v", p)
		}
	}()
	return q.config.Run(e.ctx, task)
}

// persist writes r and only then shows it to callers. While the write fails, as
// on a full disk, the job says why and the write is tried again until ctx ends.
func (q *Queue) persist(ctx context.Context, e *entry, log *zap.Logger, r store.Record, write func(store.Record) error) error {
	for first := true; ; first = false {
		err := write(r)
		if err == nil {
			q.change(e, func(current *store.Record) { *current, e.storeErr = r, nil })
			return nil
		}
		if first {
			log.Error("job not stored; trying again until it is", zap.Error(err))
			q.change(e, func(current *store.Record) { current.Job.Error, e.storeErr = "waiting to be stored: "+err.Error(), err })
		}
		select {
		case <-time.After(storeRetry):
		case <-ctx.Done():
			return err
		}
	}
}

// requeue stores a job that was running as queued. Should that fail, the job is
// still resumed, but its crash count rises.
func (q *Queue) requeue(r store.Record) {
	r.Job.State = v1.JobState_JOB_STATE_QUEUED
	if err := q.store.Update(r); err != nil {
		q.config.Log.Warn("job not marked as queued", zap.String("job", r.Job.GetId()), zap.Error(err))
	}
}
