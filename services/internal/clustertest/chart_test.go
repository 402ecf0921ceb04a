//go:build unix

package clustertest

import (
	"testing"
	"time"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/client"
	"github.com/tailrace-hydro/tailrace/pkg/planning"
	"github.com/tailrace-hydro/tailrace/services/internal/server"
	"github.com/tailrace-hydro/tailrace/services/internal/testutil/proctest"
	"github.com/tailrace-hydro/tailrace/services/internal/testutil/servertest"
	"github.com/tailrace-hydro/tailrace/services/internal/testutil/standin"
	"github.com/tailrace-hydro/tailrace/services/internal/testutil/testcase"
)

// deriveHere returns a record of six years, settings that fit three charts to it, and their result in this process.
func deriveHere(t *testing.T, iterations int32) (*v1.Case, *v1.Settings, *v1.Result) {
	c := testcase.Ensemble(t, 6)
	s := &v1.Settings{Particles: 24, Iterations: iterations, Derivation: &v1.Derivation{Folds: 2, NoHindsight: true}}
	result, err := planning.Planner{}.DeriveRuleChart(t.Context(), c, s)
	if err != nil {
		t.Fatal(err)
	}
	return c, s, result
}

func submit(t *testing.T, optimizer *proctest.Process, c *v1.Case, s *v1.Settings) (id string) {
	job, err := connect(t, optimizer.Addr("grpc"), client.Options{}).SubmitJob(t.Context(), c, s, "")
	if err != nil {
		t.Fatal(err)
	}
	return job.GetId()
}

// awaitJob waits for a job to end.
func awaitJob(t *testing.T, optimizer *proctest.Process, id string) outcome {
	via := connect(t, optimizer.Addr("grpc"), client.Options{})
	if job, err := via.WatchJob(t.Context(), id, nil); job.GetState() != v1.JobState_JOB_STATE_SUCCEEDED {
		t.Fatalf("the job is %v: %v", job, err)
	}
	stored, err := via.GetJob(t.Context(), id)
	return outcome{stored.GetResult(), err}
}

func TestAChartHasTheSameBitsOnOneReplicaAndOnThreeOfWhichOneIsKilled(t *testing.T) {
	c, s, want := deriveHere(t, 100)
	replicas, list := startReplicas(t, 3)

	optimizer := startOptimizer(t, replicas[0].Addr("grpc"))
	got, err := connect(t, optimizer.Addr("grpc"), client.Options{}).DeriveRuleChart(t.Context(), c, s)
	outcome{got, err}.mustEqual(t, want)
	total := scoredBy(t, optimizer, replicas[0])

	optimizer = startOptimizer(t, list)
	id := submit(t, optimizer, c, s)
	proctest.Eventually(t, "the job is under way", func() bool { return scoredBy(t, optimizer, replicas[0]) > 0 })
	replicas[0].Kill()
	awaitJob(t, optimizer, id).mustEqual(t, want)
	if len(optimizer.Logged("replica failed")) == 0 {
		t.Error("the kill missed the job")
	}
	var shared float64
	for _, replica := range replicas {
		shared += scoredBy(t, optimizer, replica)
	}
	if total == 0 || shared != total {
		t.Errorf("one replica scored %v charts, and three %v", total, shared)
	}
}

func TestAKilledDerivationResumesToTheSameBits(t *testing.T) {
	t.Parallel()
	c, s, want := deriveHere(t, 40)
	// The replica takes its time, so that the job outlasts several checkpoints however fast the machine is.
	total := want.GetEvaluations()
	replica := &standin.Replica{Cost: 4 * time.Second / time.Duration(total)}
	address := servertest.Start(t, server.Config{}, replica.Register).Addr("grpc")
	args := []string{"--simulators", address, "--data-dir", t.TempDir(), "--log-level", "debug"}
	optimizer := proctest.Serve(t, "tailrace-optimizer", args...)
	id := submit(t, optimizer, c, s)

	// A checkpoint that is stored once a fifth of the charts have been sent out holds a tenth at least.
	saved := total / 10
	proctest.Eventually(t, "the search is under way", func() bool { return replica.Candidates.Load() > 2*saved })
	checkpoints := len(optimizer.Logged("checkpoint stored"))
	proctest.Eventually(t, "it has stored a checkpoint", func() bool { return len(optimizer.Logged("checkpoint stored")) > checkpoints })
	optimizer.Kill()
	before := replica.Candidates.Load()

	optimizer = proctest.Serve(t, "tailrace-optimizer", args...)
	awaitJob(t, optimizer, id).mustEqual(t, want)
	after := replica.Candidates.Load() - before
	t.Logf("of %d charts, %d were scored before the kill and %d after", total, before, after)
	if after == 0 || after > total-saved {
		t.Error("the job had ended, or began again")
	}
}
