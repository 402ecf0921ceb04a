package optimizer_test

import (
	"cmp"
	"context"
	"os"
	"sync"
	"testing"

	"go.uber.org/zap"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/client"
	"github.com/tailrace-hydro/tailrace/services/internal/testutil/proctest"
	"github.com/tailrace-hydro/tailrace/services/optimizer"
)

func TestMain(m *testing.M) { proctest.Main(m) }

const anyPort = "127.0.0.1:0"

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantCode(t *testing.T, what string, err error, code codes.Code) {
	t.Helper()
	if status.Code(err) != code {
		t.Errorf("%s: got %v (%v), want %v", what, status.Code(err), err, code)
	}
}

// exampleRequest is the JSON of the example clients' synthetic case.
func exampleRequest(t *testing.T) string {
	t.Helper()
	data, err := os.ReadFile("../../examples/clients/curl/request.json")
	check(t, err)
	return string(data)
}

func exampleCase(t *testing.T) *v1.Case {
	t.Helper()
	var request v1.OptimizeRequest
	check(t, protojson.Unmarshal([]byte(exampleRequest(t)), &request))
	return request.GetCase()
}

func quick() *v1.Settings {
	return &v1.Settings{Method: v1.Method_METHOD_PAPER, Particles: 20, Iterations: 10}
}

// endless is a search that outlasts any test.
func endless() *v1.Settings {
	return &v1.Settings{Method: v1.Method_METHOD_PAPER, Particles: 1000, Iterations: 1_000_000}
}

// A running optimizer is one in this process, with a client.
type running struct {
	*optimizer.Optimizer
	client *client.Client
	stop   func()
}

// start serves on free ports, with a fresh data folder unless c names one.
func start(t *testing.T, c optimizer.Config) running {
	t.Helper()
	c.DataDir = cmp.Or(c.DataDir, t.TempDir())
	return startAsGiven(t, c)
}

func startAsGiven(t *testing.T, c optimizer.Config) running {
	t.Helper()
	c.Server.Listen = cmp.Or(c.Server.Listen, anyPort)
	o, err := optimizer.New(c, zap.NewNop())
	check(t, err)
	ctx, cancel := context.WithCancel(context.Background())
	ended := make(chan error)
	go func() { ended <- o.Run(ctx) }()
	stop := sync.OnceFunc(func() {
		cancel()
		if err := <-ended; err != nil {
			t.Error(err)
		}
	})
	t.Cleanup(stop)
	return running{o, connect(t, o.Addr("grpc"), string(c.Server.Security.Token)), stop}
}

func connect(t *testing.T, address, token string) *client.Client {
	t.Helper()
	c, err := client.New(address, client.Options{Token: token})
	check(t, err)
	t.Cleanup(func() { c.Close() })
	return c
}

// finished waits for a job to end and returns all that is stored of it.
func finished(t *testing.T, c *client.Client, id string) *v1.GetJobResponse {
	t.Helper()
	_, err := c.WatchJob(t.Context(), id, nil)
	check(t, err)
	stored, err := c.GetJob(t.Context(), id)
	check(t, err)
	return stored
}

// awaitSearch waits until a job has evaluated more than so many candidates.
func awaitSearch(t *testing.T, c *client.Client, id string, beyond int64) {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	job, err := c.WatchJob(ctx, id, func(job *v1.Job) {
		if job.GetProgress().GetEvaluations() > beyond {
			cancel()
		}
	})
	if ctx.Err() == nil {
		t.Fatalf("the job did not search: %v, %v", job, err)
	}
}
