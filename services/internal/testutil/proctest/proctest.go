// Package proctest builds the three programs and runs them for tests.
//
// A package that uses it calls Main from its TestMain.
package proctest

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

// Patience bounds every wait. It is long because the machine may be loaded.
const Patience = 90 * time.Second

var (
	binDir string // made by Main
	mu     sync.Mutex
	built  = map[string]bool{}
)

// Main runs the tests and removes the programs that they built.
func Main(m *testing.M) {
	var err error
	if binDir, err = os.MkdirTemp("", "tailrace-bin"); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	defer os.RemoveAll(binDir)
	m.Run() // The test binary exits with its result.
}

// Root returns the directory of the module.
func Root(t testing.TB) string {
	t.Helper()
	out, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}").Output()
	if err != nil {
		t.Fatalf("find the module: %v", err)
	}
	return strings.TrimSpace(string(out))
}

// Binary returns the path of a program, such as "tailrace", building it once.
func Binary(t testing.TB, program string) string {
	t.Helper()
	if binDir == "" {
		t.Fatal("call proctest.Main from TestMain")
	}
	mu.Lock()
	defer mu.Unlock()
	if !built[program] {
		// The flags of `make build`, so that the two share a cache.
		build := exec.Command("go", "build", "-trimpath", "-buildvcs=false", "-o", binDir, "./services/cmd/"+program)
		build.Dir, build.Env = Root(t), append(os.Environ(), "CGO_ENABLED=0")
		if out, err := build.CombinedOutput(); err != nil {
			t.Fatalf("build %s: %v\n%s", program, err, out)
		}
		built[program] = true
	}
	return filepath.Join(binDir, program)
}

// Command prepares a program, without the TAILRACE_* variables of the test's own
// environment. Leading NAME=value arguments set variables, as in a shell.
func Command(t testing.TB, program string, args ...string) *exec.Cmd {
	t.Helper()
	command := exec.Command(Binary(t, program))
	for _, variable := range os.Environ() {
		if !strings.HasPrefix(variable, "TAILRACE_") {
			command.Env = append(command.Env, variable)
		}
	}
	// An optimizer without --data-dir must not open the user's own jobs.
	command.Env = append(command.Env, "XDG_DATA_HOME="+t.TempDir())
	for len(args) > 0 && !strings.HasPrefix(args[0], "-") && strings.Contains(args[0], "=") {
		command.Env, args = append(command.Env, args[0]), args[1:]
	}
	command.Args = append(command.Args, args...)
	return command
}

// A Process is a program that a test has started. It is killed when the test ends.
type Process struct {
	t              testing.TB
	command        *exec.Cmd
	stdout, stderr output
	ended          chan struct{}
}

// Start starts a program; see Command for the arguments.
func Start(t testing.TB, program string, args ...string) *Process {
	t.Helper()
	p := &Process{t: t, command: Command(t, program, args...), ended: make(chan struct{})}
	p.command.Stdout, p.command.Stderr = &p.stdout, &p.stderr
	if err := p.command.Start(); err != nil {
		t.Fatal(err)
	}
	go func() {
		_ = p.command.Wait() // Wait reads the exit code.
		close(p.ended)
	}()
	t.Cleanup(func() {
		p.Kill()
		if log := p.Stderr(); t.Failed() {
			t.Logf("%s %q wrote:\n%s", program, args, log[max(0, len(log)-4000):])
		}
	})
	return p
}

// Serve starts a server on a free loopback port, unless the arguments give
// --listen, and waits until it listens.
func Serve(t testing.TB, program string, args ...string) *Process {
	t.Helper()
	p := Start(t, program, append([]string{"TAILRACE_LISTEN=127.0.0.1:0"}, args...)...)
	p.Addr("grpc")
	return p
}

// Output runs a program that must succeed, and returns its standard output.
func Output(t testing.TB, program string, args ...string) string {
	t.Helper()
	p := Start(t, program, args...)
	if code := p.Wait(); code != 0 {
		t.Fatalf("%s exited with %d", program, code)
	}
	return p.Stdout()
}

// Addr returns the HOST:PORT of a server's "grpc", "http", "metrics" or "health" port.
func (p *Process) Addr(port string) string {
	p.t.Helper()
	Eventually(p.t, "the server listens", func() bool { return len(p.Logged("listening")) > 0 || p.Ended() })
	for _, line := range p.Logged("listening") {
		if address, ok := line[port].(string); ok {
			return address
		}
	}
	p.t.Fatalf("the server has no %s port", port)
	return ""
}

// Logged returns the fields of each JSON log line so far with this message.
func (p *Process) Logged(message string) (lines []map[string]any) {
	for text := range strings.Lines(p.Stderr()) {
		var line map[string]any
		if json.Unmarshal([]byte(text), &line) == nil && line["msg"] == message {
			lines = append(lines, line)
		}
	}
	return lines
}

// Stdout returns the standard output so far.
func (p *Process) Stdout() string { return p.stdout.String() }

// Stderr returns the standard error so far.
func (p *Process) Stderr() string { return p.stderr.String() }

// Signal sends a signal, unless the process has ended.
func (p *Process) Signal(signal os.Signal) {
	p.t.Helper()
	if err := p.command.Process.Signal(signal); err != nil && !errors.Is(err, os.ErrProcessDone) {
		p.t.Fatal(err)
	}
}

// Ended reports whether the process has exited.
func (p *Process) Ended() bool {
	select {
	case <-p.ended:
		return true
	default:
		return false
	}
}

// Wait returns the exit code, which is -1 after a fatal signal.
func (p *Process) Wait() int {
	p.t.Helper()
	select {
	case <-p.ended:
	case <-time.After(Patience):
		p.t.Fatalf("%s is still running after %v", filepath.Base(p.command.Path), Patience)
	}
	return p.command.ProcessState.ExitCode()
}

// Stop sends SIGTERM and returns the exit code.
func (p *Process) Stop() int {
	p.t.Helper()
	p.Signal(syscall.SIGTERM)
	return p.Wait()
}

// Kill ends the process as a crash would.
func (p *Process) Kill() {
	p.t.Helper()
	p.Signal(os.Kill)
	p.Wait()
}

// Eventually waits until the condition holds, or fails the test.
func Eventually(t testing.TB, what string, condition func() bool) {
	t.Helper()
	for deadline := time.Now().Add(Patience); !condition(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("waited %v in vain until %s", Patience, what)
		}
	}
}

// output collects a stream while tests read it.
type output struct {
	mu     sync.Mutex
	buffer bytes.Buffer
}

func (o *output) Write(data []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.buffer.Write(data)
}

func (o *output) String() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.buffer.String()
}
