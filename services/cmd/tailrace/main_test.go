//go:build unix

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/tailrace-hydro/tailrace/services/internal/testutil/proctest"
)

func TestMain(m *testing.M) { proctest.Main(m) }

func TestCtrlCPrintsTheBestPlanSoFar(t *testing.T) {
	endless := []string{
		"optimize", filepath.Join(proctest.Root(t), "examples", "dalong.yaml"),
		"--lang", "en", "--method", "paper", "--iterations", "1000000",
	}
	t.Run("in-process", func(t *testing.T) { interrupt(t, endless...) })
	t.Run("remote", func(t *testing.T) {
		interrupt(t, append(endless, "--server", proctest.Serve(t, "tailrace-optimizer").Addr("grpc"))...)
	})
}

// interrupt stops a search. A quiet process does not tell when its search has
// begun, so an interrupt that came too early is tried again later.
func interrupt(t *testing.T, args ...string) {
	for wait := 300 * time.Millisecond; wait < proctest.Patience; wait *= 2 {
		var stdout, stderr strings.Builder
		cmd := proctest.Command(t, "tailrace", args...)
		cmd.Stdout, cmd.Stderr = &stdout, &stderr
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		time.Sleep(wait)
		if err := cmd.Process.Signal(os.Interrupt); err != nil {
			t.Fatal(err)
		}
		_ = cmd.Wait() // the exit code is read below
		code := cmd.ProcessState.ExitCode()
		if stdout.Len() == 0 && code != 2 {
			continue
		}
		printedPlan := strings.Contains(stdout.String(), "UNFINISHED") && strings.Contains(stdout.String(), "F4 optimized")
		if code != 1 || !printedPlan || stderr.String() != "tailrace: interrupted\n" {
			t.Errorf("exit code %d, stderr %q, stdout:\n%s", code, &stderr, &stdout)
		}
		return
	}
	t.Error("no plan was ever printed")
}
