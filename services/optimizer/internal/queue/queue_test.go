package queue

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"go.uber.org/goleak"
	"go.uber.org/zap"
	"google.golang.org/protobuf/proto"

	"github.com/tailrace-hydro/tailrace/internal/invalid"
	"github.com/tailrace-hydro/tailrace/internal/version"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/services/optimizer/internal/store"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

const (
	queued    = v1.JobState_JOB_STATE_QUEUED
	running   = v1.JobState_JOB_STATE_RUNNING
	succeeded = v1.JobState_JOB_STATE_SUCCEEDED
	failed    = v1.JobState_JOB_STATE_FAILED
	cancelled = v1.JobState_JOB_STATE_CANCELLED
)

// obey does what the case's name says. A result's name is the state it resumed from.
func obey(ctx context.Context, task Task) (*v1.Result, error) {
	switch task.Case.GetName() {
	case "block":
		if len(task.Resume) == 0 {
			task.Checkpoint([]byte("halfway"))
			task.Progress(&v1.Progress{Fraction: 0.5})
			<-ctx.Done()
			return &v1.Result{Unfinished: true}, ctx.Err()
		}
	case "fail":
		return &v1.Result{Unfinished: true}, errors.New("no replica")
	case "panic":
		panic("a bug")
	}
	return &v1.Result{CaseName: string(task.Resume)}, nil
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// open opens a queue with room for two running jobs and two waiting ones.
func open(t *testing.T, dir string, run func(context.Context, Task) (*v1.Result, error)) *Queue {
	t.Helper()
	q, err := Open(Config{Dir: dir, MaxRunning: 2, MaxWaiting: 2, Run: run, Log: zap.NewNop()})
	check(t, err)
	t.Cleanup(func() { check(t, q.Close()) })
	return q
}

func submit(t *testing.T, q *Queue, name string) string {
	t.Helper()
	job, err := q.Submit(&v1.Case{Name: name}, &v1.Settings{}, "")
	check(t, err)
	return job.GetId()
}

// await watches a job until it meets a condition or ends, and returns it.
func await(t *testing.T, q *Queue, id string, condition func(*v1.Job) bool) *v1.GetJobResponse {
	t.Helper()
	met := errors.New("met")
	err := q.Watch(t.Context(), id, func(job *v1.Job) error {
		if condition(job) {
			return met
		}
		return nil
	})
	if !errors.Is(err, met) {
		t.Fatalf("job %s did not get there: %v", id, err)
	}
	got, err := q.Get(id)
	check(t, err)
	return got
}

func halfway(job *v1.Job) bool { return job.GetProgress().GetFraction() == 0.5 }

func TestHowJobsEnd(t *testing.T) {
	q := open(t, t.TempDir(), obey)
	for name, want := range map[string]struct {
		state  v1.JobState
		text   string
		result bool
	}{
		"work":  {succeeded, "", true},
		"fail":  {failed, "no replica", true},
		"panic": {failed, "internal error: a bug", false},
	} {
		got := await(t, q, submit(t, q, name), ended)
		wrongOutcome := got.Job.GetState() != want.state || got.Job.GetError() != want.text || (got.Result != nil) != want.result
		if wrongOutcome || got.Case.GetName() != name {
			t.Errorf("%s: %v", name, got)
		}
	}
}

func TestConcurrentRetriesMakeOneJob(t *testing.T) {
	q := open(t, t.TempDir(), obey)
	c, ids := &v1.Case{Name: "work"}, make([]string, 8)
	var retries sync.WaitGroup
	for i := range ids {
		retries.Go(func() {
			job, err := q.Submit(c, &v1.Settings{}, "monday")
			if ids[i] = job.GetId(); err != nil {
				t.Error(err)
			}
		})
	}
	retries.Wait()
	if len(slices.Compact(slices.Clone(ids))) != 1 {
		t.Fatalf("ids %v", ids)
	}
	_, otherCase := q.Submit(&v1.Case{Name: "other"}, &v1.Settings{}, "monday")
	_, otherSeed := q.Submit(c, &v1.Settings{Seed: proto.Uint32(7)}, "monday")
	if !errors.Is(otherCase, ErrConflict) || !errors.Is(otherSeed, ErrConflict) {
		t.Errorf("other case: %v; other seed: %v", otherCase, otherSeed)
	}
}

func TestBoundCancelAndDelete(t *testing.T) {
	q := open(t, t.TempDir(), obey)
	first, second, third := submit(t, q, "block"), submit(t, q, "block"), submit(t, q, "block")
	last, err := q.Submit(&v1.Case{Name: "work"}, &v1.Settings{}, "last")
	check(t, err)
	if _, err := q.Submit(&v1.Case{}, &v1.Settings{}, ""); !errors.Is(err, ErrFull) {
		t.Errorf("a fifth job: %v", err)
	}
	await(t, q, first, halfway)
	await(t, q, second, halfway)
	if again, err := q.Submit(&v1.Case{Name: "work"}, &v1.Settings{}, "last"); again.GetId() != last.GetId() || again.GetState() != queued {
		t.Errorf("a retry on a full queue: %v, %v", again, err)
	}
	if err := q.Delete(first); !errors.Is(err, ErrNotEnded) {
		t.Errorf("deleting a running job: %v", err)
	}
	for _, id := range []string{third, first, first} {
		job, err := q.Cancel(t.Context(), id)
		check(t, err)
		if got := await(t, q, id, ended); job.GetState() != cancelled || got.Result.GetUnfinished() != (id == first) {
			t.Errorf("cancelled: %v", got)
		}
	}
	await(t, q, last.GetId(), ended)
	if job, err := q.Cancel(t.Context(), last.GetId()); job.GetState() != succeeded {
		t.Errorf("cancelling a job that has ended: %v, %v", job, err)
	}
	check(t, q.Delete(first))
	if _, err := q.Get(first); !errors.Is(err, store.ErrNotFound) {
		t.Errorf("a deleted job: %v", err)
	}
}

func TestPagesHoldStillWhileJobsComeAndGo(t *testing.T) {
	q := open(t, t.TempDir(), obey)
	var want, got []string
	for i := range 6 {
		want = slices.Insert(want, 0, await(t, q, submit(t, q, fmt.Sprint(i)), ended).Job.GetId())
	}
	for token, pages := "", 1; ; pages++ {
		page, err := q.List(2, token)
		check(t, err)
		for _, job := range page.GetJobs() {
			got = append(got, job.GetId())
		}
		if token = page.GetNextPageToken(); token == "" {
			if pages != 3 || !slices.Equal(got, want) {
				t.Errorf("%d pages gave %v, want %v", pages, got, want)
			}
			break
		}
		check(t, q.Delete(got[len(got)-1]))
		submit(t, q, "newer")
	}
	_, badSize := q.List(-1, "")
	_, badToken := q.List(1, "x")
	_, badID := q.Submit(&v1.Case{}, nil, strings.Repeat("x", maxRequestID+1))
	for _, err := range []error{badSize, badToken, badID} {
		if _, ok := errors.AsType[*invalid.Error](err); !ok {
			t.Errorf("got %v, want bad input", err)
		}
	}
}

func TestRestartResumesFromTheCheckpointOfTheSameVersion(t *testing.T) {
	dir := t.TempDir()
	q := open(t, dir, obey)
	id := submit(t, q, "block")
	await(t, q, id, halfway)
	check(t, q.Close())

	q = open(t, dir, obey)
	if got := await(t, q, id, ended); got.Result.GetCaseName() != "halfway" {
		t.Errorf("not resumed: %v", got)
	}
	id = submit(t, q, "block")
	await(t, q, id, halfway)
	check(t, q.Close())

	stored, err := store.Open(dir)
	check(t, err)
	records, err := stored.Unended()
	check(t, err)
	records[0].Job.Version = "0.0.1"
	check(t, stored.Update(records[0]))
	check(t, stored.Close())
	q = open(t, dir, func(_ context.Context, task Task) (*v1.Result, error) {
		return &v1.Result{CaseName: string(task.Resume)}, nil
	})
	if got := await(t, q, id, ended); got.Result.GetCaseName() != "" || got.Job.GetVersion() != version.Version {
		t.Errorf("after an upgrade: %v", got)
	}
}
