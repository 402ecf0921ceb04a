package cli

import (
	"strings"
	"testing"

	"github.com/tailrace-hydro/tailrace/services/internal/testutil/proctest"
)

func TestMain(m *testing.M) { proctest.Main(m) }

const jobCase = "../../../examples/clients/case.yaml"

// jobsOnOptimizer starts an optimizer, and returns a function that runs a jobs
// command on it, which must exit with a code and print a text on either stream.
func jobsOnOptimizer(t *testing.T) func(code int, text string, args ...string) string {
	t.Helper()
	o := proctest.Serve(t, "tailrace-optimizer")
	return func(code int, text string, args ...string) string {
		t.Helper()
		got := tailrace(t, append(append([]string{"jobs"}, args...), "--server", o.Addr("grpc"))...)
		if got.code != code || !strings.Contains(got.stdout+got.stderr, text) {
			t.Fatalf("jobs %q: want exit code %d and %q, got %+v", args, code, text, got)
		}
		return got.stdout
	}
}

func TestJobPrintsWhatOptimizePrints(t *testing.T) {
	jobs := jobsOnOptimizer(t)
	jobs(0, "no jobs", "list")
	line := jobs(0, "", "submit", jobCase, "--seed", "7", "--request-id", "monday")
	id := strings.TrimSuffix(line, "\n")
	for _, format := range []string{"table", "json", "csv"} {
		want := tailrace(t, "optimize", jobCase, "--seed", "7", "--format", format)
		if got := jobs(0, "", "result", id, "--wait", "--format", format); got != want.stdout || want.code != 0 {
			t.Errorf("%s: got\n%s\nwant\n%+v", format, got, want)
		}
	}
	jobs(0, line, "submit", jobCase, "--seed", "7", "--request-id", "monday")
	jobs(2, "--request-id", "submit", jobCase, "--seed", "8", "--request-id", "monday")
	jobs(2, "--scenario", "submit", jobCase, "--scenario", "wet")
	jobs(0, id+" succeeded", "watch", id)
	jobs(0, id+" succeeded", "cancel", id)
	jobs(0, "已完成", "list", "--lang", "zh")
	jobs(0, "", "delete", id)
	jobs(2, "no such job", "result", id)
}

func TestJobThatDoesNotSucceedExitsWithOne(t *testing.T) {
	jobs := jobsOnOptimizer(t)
	older := strings.TrimSpace(jobs(0, "", "submit", jobCase))
	id := strings.TrimSpace(jobs(0, "", "submit", jobCase, "--method", "paper", "--iterations", "1000000"))
	for !strings.Contains(jobs(0, id, "list", "--limit", "1", "--format", "json"), "evaluations") {
		jobs(1, "--wait", "result", id)
	}
	if strings.Contains(jobs(0, "running", "list", "--limit", "1"), older) {
		t.Error("--limit 1 listed two jobs")
	}
	jobs(1, "--wait", "result", id)
	jobs(1, "cancel", "delete", id)
	jobs(0, id+" cancelled", "cancel", id)
	jobs(1, id+" cancelled", "watch", id)
	jobs(1, `"unfinished": true`, "result", id, "--format", "json")
}

func TestJobsNeedAServer(t *testing.T) {
	if got := tailrace(t, "jobs", "list"); got.code != 2 || !strings.Contains(got.stderr, "--server") {
		t.Errorf("got %+v", got)
	}
}
