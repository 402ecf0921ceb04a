//go:build unix

package clustertest

import (
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/tailrace-hydro/tailrace/internal/transport"
	"github.com/tailrace-hydro/tailrace/internal/version"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/client"
	"github.com/tailrace-hydro/tailrace/services/internal/testutil/proctest"
	"github.com/tailrace-hydro/tailrace/services/internal/testutil/servertest"
	"github.com/tailrace-hydro/tailrace/services/internal/testutil/testcase"
)

func scoredBy(t *testing.T, optimizer, replica *proctest.Process) float64 {
	return servertest.Scrape(t, optimizer.Addr("metrics"))["tailrace_pool_evaluations_total "+replica.Addr("grpc")]
}

// sizeSearch returns settings that take about so much processor time on this
// machine, and their result on an optimizer without replicas.
func sizeSearch(t *testing.T, c *v1.Case, work time.Duration) (*v1.Settings, *v1.Result) {
	optimizer := startOptimizer(t, "")
	defer optimizer.Kill()
	via := connect(t, optimizer.Addr("grpc"), client.Options{})
	used := func() float64 { return servertest.Scrape(t, optimizer.Addr("metrics"))["process_cpu_seconds_total"] }
	for iterations := 20; ; {
		s, before := robust(256, iterations), used()
		result, err := via.Optimize(t.Context(), c, s)
		if err != nil {
			t.Fatal(err)
		}
		took := used() - before
		if took > 0.75*work.Seconds() {
			return s, result
		}
		if took == 0 {
			t.Skip("this system does not report a process's processor time")
		}
		iterations = int(float64(iterations) * min(work.Seconds()/took, 20))
	}
}

func TestInProcessAndOneAndThreeReplicasGiveTheSameBits(t *testing.T) {
	optimize := []string{"optimize", testcase.DalongFile(t), "--scenario", "p90", "--format", "json"}
	want := proctest.Output(t, "tailrace", optimize...)
	if !strings.Contains(want, "target_kwh") {
		t.Fatalf("no schedule in %s", want)
	}
	for _, n := range []int{1, 3} {
		replicas, list := startReplicas(t, n, fmt.Sprint("GOMAXPROCS=", n))
		optimizer := startOptimizer(t, list)
		if proctest.Output(t, "tailrace", append(optimize, "--server", optimizer.Addr("grpc"))...) != want {
			t.Errorf("with %d replicas the result differs", n)
		}
		for i, replica := range replicas {
			if scoredBy(t, optimizer, replica) == 0 {
				t.Errorf("replica %d of %d did no work", i+1, n)
			}
		}
		for _, p := range append(replicas, optimizer) {
			if code := p.Stop(); code != 0 {
				t.Errorf("SIGTERM gave exit code %d", code)
			}
		}
	}
}

func TestOneRunIDIsInTheLogsOfBothServices(t *testing.T) {
	replicas, list := startReplicas(t, 1)
	optimizer := startOptimizer(t, list)
	ctx := transport.WithRunID(t.Context(), "dry-year")
	if _, err := connect(t, optimizer.Addr("grpc"), client.Options{}).Optimize(ctx, testcase.Ensemble(t, 1), nil); err != nil {
		t.Fatal(err)
	}
	for _, p := range []*proctest.Process{optimizer, replicas[0]} {
		proctest.Eventually(t, "the call is logged with its id", func() bool {
			return slices.ContainsFunc(p.Logged("finished call"), func(line map[string]any) bool { return line["run_id"] == "dry-year" })
		})
	}
}

func TestARunSurvivesKilledFrozenAndDrainedReplicas(t *testing.T) {
	c := testcase.Ensemble(t, 200)
	s, want := sizeSearch(t, c, 1500*time.Millisecond)
	replicas, list := startReplicas(t, 4)
	optimizer := startOptimizer(t, list)
	ended := optimizeAside(t, connect(t, optimizer.Addr("grpc"), client.Options{}), c, s)
	proctest.Eventually(t, "the run is under way", func() bool { return scoredBy(t, optimizer, replicas[1]) > 100 })

	replicas[0].Signal(syscall.SIGKILL)
	replicas[1].Signal(syscall.SIGSTOP)
	if code := replicas[2].Stop(); code != 0 {
		t.Errorf("the drained replica exited with %d", code)
	}
	(<-ended).mustEqual(t, want)
	if servertest.Scrape(t, optimizer.Addr("metrics"))["tailrace_pool_requeues_total"] == 0 {
		t.Error("no batch was requeued, so the faults missed the run")
	}
}

func TestWithNoReplicaLeftTheCallerGetsUnavailableAndTheBestPlan(t *testing.T) {
	replicas, list := startReplicas(t, 1)
	optimizer := startOptimizer(t, list, "--simulator-wait", "300ms")
	endless := &v1.Settings{Scenario: "p90", Iterations: 1_000_000}
	ended := optimizeAside(t, connect(t, optimizer.Addr("grpc"), client.Options{}), testcase.Dalong(t), endless)
	proctest.Eventually(t, "the run is under way", func() bool { return scoredBy(t, optimizer, replicas[0]) > 1000 })
	replicas[0].Kill()

	got := <-ended
	if status.Code(got.err) != codes.Unavailable || !strings.Contains(got.err.Error(), list) {
		t.Errorf("got %v, want Unavailable with the replica's address", got.err)
	}
	if !got.result.GetUnfinished() || len(got.result.GetRuns()) != 1 {
		t.Errorf("got %d runs, want one unfinished plan", len(got.result.GetRuns()))
	}
}

func TestCommandLinesOfBothServers(t *testing.T) {
	for _, program := range []string{"tailrace-simulation", "tailrace-optimizer"} {
		if out := proctest.Output(t, program, "--version"); !strings.Contains(out, version.Version) {
			t.Errorf("%s --version prints %q", program, out)
		}
		for want, args := range map[string][]string{
			"not a loopback address": {"--listen", ":0"},
			"unknown flag":           {"--lsten", "127.0.0.1:0"},
			"unexpected argument":    {"serve"},
			"TAILRACE_MAX_CALLS":     {"TAILRACE_MAX_CALLS=many"},
			"--log-format":           {"TAILRACE_LOG_FORMAT=xml"},
		} {
			if p := proctest.Start(t, program, args...); p.Wait() != 2 || !strings.Contains(p.Stderr(), want) {
				t.Errorf("%s %v: exit code %d and %q, want 2 and %q", program, args, p.Wait(), p.Stderr(), want)
			}
		}

		server := proctest.Serve(t, program, "TAILRACE_DATA_DIR="+t.TempDir(), "--health-listen", "127.0.0.1:0")
		check := func() int {
			return proctest.Start(t, program, "--health-check", "--health-listen", server.Addr("health")).Wait()
		}
		up := check()
		server.Stop()
		if down := check(); up != 0 || down != 1 {
			t.Errorf("%s --health-check gives %d while it runs and %d after, want 0 and 1", program, up, down)
		}
	}
}

func TestEveryFlagIsDocumented(t *testing.T) {
	manual, err := os.ReadFile(filepath.Join(proctest.Root(t), "docs", "operations.md"))
	if err != nil {
		t.Fatal(err)
	}
	for _, program := range []string{"tailrace-simulation", "tailrace-optimizer"} {
		for word := range strings.FieldsSeq(proctest.Output(t, program, "--help")) {
			if flag := strings.TrimRight(word, ",."); strings.HasPrefix(flag, "--") && !strings.Contains(string(manual), "`"+flag) {
				t.Errorf("docs/operations.md lacks %s of %s", flag, program)
			}
		}
	}
}

func TestUpScriptServesUntilItIsStopped(t *testing.T) {
	// A checkout with nothing but the script and what `make build` would write.
	root := t.TempDir()
	script, err := os.ReadFile(filepath.Join(proctest.Root(t), "scripts", "up.sh"))
	proctest.Binary(t, "tailrace-simulation")
	err = errors.Join(err,
		os.Mkdir(filepath.Join(root, "scripts"), 0o700),
		os.WriteFile(filepath.Join(root, "scripts", "up.sh"), script, 0o600),
		os.Symlink(filepath.Dir(proctest.Binary(t, "tailrace-optimizer")), filepath.Join(root, "bin")))
	if err != nil {
		t.Fatal(err)
	}
	port := 20_000 // Below the ports that the system hands out.
	for !isFree(port) || !isFree(port+1) || !isFree(port+2) {
		port += 3
	}
	up := exec.Command("bash", filepath.Join(root, "scripts", "up.sh"), strconv.Itoa(port))
	up.Env = append(os.Environ(), "TAILRACE_DATA_DIR="+t.TempDir())
	if err := up.Start(); err != nil {
		t.Skipf("the script needs bash: %v", err)
	}
	defer func() {
		err := errors.Join(up.Process.Signal(syscall.SIGTERM), up.Wait())
		if err != nil || !isFree(port) || !isFree(port+1) || !isFree(port+2) {
			t.Errorf("the script ended with %v, or left a server running", err)
		}
	}()
	via, c := connect(t, fmt.Sprint("127.0.0.1:", port), client.Options{}), testcase.Ensemble(t, 1)
	proctest.Eventually(t, "a search succeeds", func() bool {
		_, err := via.Optimize(t.Context(), c, nil)
		return err == nil
	})
}

func isFree(port int) bool {
	l, err := net.Listen("tcp", fmt.Sprint("127.0.0.1:", port))
	return err == nil && l.Close() == nil
}
