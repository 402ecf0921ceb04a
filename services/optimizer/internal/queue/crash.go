package queue

import (
	"errors"
	"os"
	"path/filepath"
	"runtime/debug"

	"go.uber.org/zap"

	"github.com/tailrace-hydro/tailrace/services/optimizer/internal/store"
)

// Each job that was running when the process died gets strikes. A crash that
// the Go runtime reported is good evidence against it. A silent death is weak
// evidence: it may be the kernel's out-of-memory killer, but is more often an
// operator or a power cut. A suspect runs alone, so that it cannot drag others
// down with it, and any job is cleared by getting further than it ever had.
const (
	killStrikes    = 1
	crashStrikes   = 10
	suspectStrikes = 10
	maxStrikes     = 30
)

var errCrashLoop = errors.New("the optimizer crashed or was killed again and again while running this job, which got no further; " +
	"see its log and its memory limit, then submit the job anew")

// blame gives its strikes to a job that the last process left running.
func (q *Queue) blame(r store.Record, crashed bool) store.Record {
	if crashed {
		r.Strikes += crashStrikes
	} else {
		r.Strikes += killStrikes
	}
	q.config.Log.Warn("job was interrupted", zap.String("job", r.Job.GetId()), zap.Bool("crash", crashed))
	q.requeue(r)
	return r
}

// acquit clears a job's strikes if it has got further than ever, and returns its record.
func (q *Queue) acquit(e *entry) store.Record {
	q.mu.Lock()
	defer q.mu.Unlock()
	if n := e.record.Job.GetProgress().GetEvaluations(); n > e.record.Furthest {
		e.record.Furthest, e.record.Strikes = n, 0
	}
	return e.record
}

// recordCrashes has the Go runtime copy its report of a fatal error to a file in
// dir, and tells whether the last process left one. Without the file every
// death counts as a kill, so a failure is only logged.
func recordCrashes(dir string, log *zap.Logger) (crashed bool) {
	path, kept := filepath.Join(dir, "crash.log"), filepath.Join(dir, "last-crash.log")
	info, err := os.Stat(path)
	if crashed = err == nil && info.Size() > 0; crashed {
		log.Error("the last optimizer on this data folder crashed", zap.String("report", kept), zap.Error(os.Rename(path, kept)))
	}
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err == nil {
		err = errors.Join(debug.SetCrashOutput(f, debug.CrashOptions{}), f.Close())
	}
	if err != nil {
		log.Warn("crashes will not be recorded", zap.Error(err))
	}
	return crashed
}

func stopRecordingCrashes() { _ = debug.SetCrashOutput(nil, debug.CrashOptions{}) } // with nil it cannot fail
