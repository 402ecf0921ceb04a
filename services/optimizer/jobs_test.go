package optimizer_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"go.uber.org/zap"
	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/tailrace-hydro/tailrace/internal/version"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/casefile"
	"github.com/tailrace-hydro/tailrace/pkg/planning"
	"github.com/tailrace-hydro/tailrace/services/internal/server"
	"github.com/tailrace-hydro/tailrace/services/optimizer"
)

func TestJobKeepsWhatRepeatsItsResult(t *testing.T) {
	o, c := start(t, optimizer.Config{}), exampleCase(t)
	job, err := o.client.SubmitJob(t.Context(), c, quick(), "monday")
	check(t, err)
	stored := finished(t, o.client, job.GetId())
	want, err := planning.Planner{}.Optimize(t.Context(), c, quick())
	check(t, err)
	if !proto.Equal(stored.GetResult(), want) || !proto.Equal(stored.GetCase(), c) {
		t.Error("the case or the result differs")
	}
	seed := stored.GetJob().GetSettings().Seed
	if job := stored.GetJob(); seed == nil || *seed != want.GetSettings().GetSeed() || job.GetVersion() != version.Version {
		t.Errorf("seed or version missing: %v", job)
	}

	seeded := quick()
	seeded.Seed = new(uint32(0))
	_, err = o.client.SubmitJob(t.Context(), c, seeded, "monday")
	wantCode(t, "the request id with seed 0", err, codes.AlreadyExists)
	if again, err := o.client.SubmitJob(t.Context(), c, quick(), "monday"); !proto.Equal(again, stored.GetJob()) {
		t.Errorf("a retry gave %v, %v", again, err)
	}
}

func TestJobRefusals(t *testing.T) {
	o, c := start(t, optimizer.Config{MaxRunningJobs: 1, MaxQueuedJobs: 1}), exampleCase(t)
	first, err := o.client.SubmitJob(t.Context(), c, endless(), "")
	check(t, err)
	_, err = o.client.SubmitJob(t.Context(), c, quick(), "")
	check(t, err)
	_, err = o.client.SubmitJob(t.Context(), c, quick(), "")
	wantCode(t, "a full queue", err, codes.ResourceExhausted)
	wantCode(t, "deleting a running job", o.client.DeleteJob(t.Context(), first.GetId()), codes.FailedPrecondition)

	awaitSearch(t, o.client, first.GetId(), 0)
	job, err := o.client.CancelJob(t.Context(), first.GetId())
	if job.GetState() != v1.JobState_JOB_STATE_CANCELLED || !finished(t, o.client, first.GetId()).GetResult().GetUnfinished() {
		t.Errorf("a cancelled job should keep its best plan: %v, %v", job, err)
	}
	check(t, o.client.DeleteJob(t.Context(), first.GetId()))
	for id, code := range map[string]codes.Code{first.GetId(): codes.NotFound, "": codes.InvalidArgument} {
		_, get := o.client.GetJob(t.Context(), id)
		_, watch := o.client.WatchJob(t.Context(), id, nil)
		_, cancel := o.client.CancelJob(t.Context(), id)
		for _, err := range []error{get, watch, cancel, o.client.DeleteJob(t.Context(), id)} {
			wantCode(t, "job "+id, err, code)
		}
	}
}

func TestListCrossesPages(t *testing.T) {
	o, c := start(t, optimizer.Config{}), exampleCase(t)
	var ids []string
	for range 53 {
		job, err := o.client.SubmitJob(t.Context(), c, quick(), "")
		check(t, err)
		ids = append(ids, job.GetId())
	}
	for job, err := range o.client.ListJobs(t.Context()) {
		if len(ids) == 0 || job.GetId() != ids[len(ids)-1] {
			t.Fatalf("with %d to come, got %v, %v", len(ids), job, err)
		}
		ids = ids[:len(ids)-1]
	}
	if len(ids) > 0 {
		t.Errorf("%d jobs are missing", len(ids))
	}
}

func TestWatchOutlastsARestart(t *testing.T) {
	config := optimizer.Config{DataDir: t.TempDir()}
	o := start(t, config)
	job, err := o.client.SubmitJob(t.Context(), exampleCase(t), endless(), "")
	check(t, err)
	restarted := false
	job, err = o.client.WatchJob(t.Context(), job.GetId(), func(job *v1.Job) {
		if !restarted {
			restarted, config.Server.Listen = true, o.Addr("grpc")
			o.stop()
			next := start(t, config)
			awaitSearch(t, next.client, job.GetId(), 0)
			_, err := next.client.CancelJob(t.Context(), job.GetId())
			check(t, err)
		}
	})
	if job.GetState() != v1.JobState_JOB_STATE_CANCELLED {
		t.Errorf("got %v, %v", job, err)
	}
}

func TestSecondOptimizerOnAFolder(t *testing.T) {
	home := t.TempDir()
	t.Setenv("XDG_DATA_HOME", home)
	first, second := startAsGiven(t, optimizer.Config{}), startAsGiven(t, optimizer.Config{})
	job, err := first.client.SubmitJob(t.Context(), exampleCase(t), quick(), "")
	check(t, err)

	_, err = optimizer.New(optimizer.Config{Server: server.Config{Listen: anyPort}, DataDir: filepath.Join(home, "tailrace")}, zap.NewNop())
	if err == nil || !strings.Contains(err.Error(), "another optimizer") {
		t.Errorf("naming a folder that is in use gave %v", err)
	}
	_, err = second.client.Optimize(t.Context(), exampleCase(t), quick())
	check(t, err)
	_, err = second.client.GetJob(t.Context(), job.GetId())
	wantCode(t, "a job call without the default folder", err, codes.FailedPrecondition)

	first.stop()
	if job := finished(t, second.client, job.GetId()).GetJob(); job.GetState() != v1.JobState_JOB_STATE_SUCCEEDED {
		t.Errorf("after the folder came free: %v", job)
	}
}

// Every release must open the files in testdata/version1, so they never change.
// The JSON files are what version 0.1.0 answered to GetJob for that database.
func TestVersion1FilesOpenWhole(t *testing.T) {
	dir := t.TempDir()
	check(t, os.CopyFS(dir, os.DirFS("testdata/version1")))
	o := start(t, optimizer.Config{DataDir: dir})
	frozen := map[string]*v1.GetJobResponse{}
	for _, name := range []string{"succeeded", "cancelled", "interrupted"} {
		data, err := os.ReadFile(filepath.Join(dir, name+".json"))
		check(t, err)
		want := &v1.GetJobResponse{}
		check(t, protojson.Unmarshal(data, want))
		frozen[name] = want
		job, err := o.client.SubmitJob(t.Context(), want.GetCase(), want.GetJob().GetSettings(), name)
		if job.GetId() != want.GetJob().GetId() {
			t.Fatalf("%s: its request id gave %v, %v", name, job, err)
		}
	}
	c, err := casefile.Load(filepath.Join(dir, "case.yaml"))
	check(t, err)
	if c.Units = nil; !proto.Equal(c, frozen["succeeded"].GetCase()) {
		t.Errorf("the case file now means %v", c)
	}
	for _, name := range []string{"succeeded", "cancelled"} {
		if got := finished(t, o.client, frozen[name].GetJob().GetId()); got.GetResult() == nil || !proto.Equal(got, frozen[name]) {
			t.Errorf("the job that %s has changed: %v", name, got)
		}
	}
	if got := finished(t, o.client, frozen["interrupted"].GetJob().GetId()); got.GetJob().GetState() != v1.JobState_JOB_STATE_SUCCEEDED {
		t.Errorf("the job that was left unended: %v", got.GetJob())
	}
}
