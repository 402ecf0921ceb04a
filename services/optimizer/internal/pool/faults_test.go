package pool

import (
	"fmt"
	"math"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/planning"
	simulator "github.com/tailrace-hydro/tailrace/services/internal/replica"
	"github.com/tailrace-hydro/tailrace/services/internal/server"
	"github.com/tailrace-hydro/tailrace/services/internal/testutil/proctest"
	"github.com/tailrace-hydro/tailrace/services/internal/testutil/servertest"
	"github.com/tailrace-hydro/tailrace/services/internal/testutil/standin"
	"github.com/tailrace-hydro/tailrace/services/internal/testutil/testcase"
)

// A fault sends what it likes in place of the right scores.
type fault func(s stream, right *v1.EvaluateResponse) error

// faulty answers the model and so many batches well, and all others with the fault.
func faulty(good int64, f fault) *standin.Replica {
	var answers atomic.Int64
	return &standin.Replica{Answer: func(s stream, right *v1.EvaluateResponse) error {
		if right.GetReady() != nil || answers.Add(1) <= good {
			return s.Send(right)
		}
		return f(s, right)
	}}
}

func altered(change func(*v1.Scores)) fault {
	return func(s stream, r *v1.EvaluateResponse) error {
		change(r.GetScores())
		return s.Send(r)
	}
}

func silence(stream, *v1.EvaluateResponse) error { return nil }

func TestNoFaultOfOneReplicaChangesAScore(t *testing.T) {
	for name, test := range map[string]struct {
		fault    fault
		requeues bool
	}{
		"fails":       {func(stream, *v1.EvaluateResponse) error { return status.Error(codes.Internal, "broken") }, true},
		"blames us":   {func(stream, *v1.EvaluateResponse) error { return status.Error(codes.InvalidArgument, "no") }, true},
		"freezes":     {silence, true},
		"short":       {altered(func(s *v1.Scores) { s.Objectives = s.Objectives[1:] }), true},
		"long":        {altered(func(s *v1.Scores) { s.Objectives = append(s.Objectives, 0) }), true},
		"NaN":         {altered(func(s *v1.Scores) { s.Objectives[len(s.Objectives)-1] = math.NaN() }), true},
		"negative":    {altered(func(s *v1.Scores) { s.Objectives[0] = -1 }), true},
		"unknown id":  {altered(func(s *v1.Scores) { s.Id += 1 << 40 }), true},
		"empty":       {func(s stream, _ *v1.EvaluateResponse) error { return s.Send(&v1.EvaluateResponse{}) }, true},
		"absurd time": {altered(func(s *v1.Scores) { s.ComputeTime.Seconds = 1e9 }), false},
		"doubled, differently": {func(s stream, r *v1.EvaluateResponse) error {
			_ = s.Send(r)
			return s.Send(&v1.EvaluateResponse{Message: &v1.EvaluateResponse_Scores{Scores: &v1.Scores{
				Id: r.GetScores().GetId(), Objectives: make([]float64, len(r.GetScores().GetObjectives())),
			}}})
		}, false},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			bad := faulty(1, test.fault)
			p := newPool(t, Config{}, serveReal(t), serve(t, bad))
			tr := open(t, p)
			proctest.Eventually(t, "the fault has shown", func() bool {
				tr.search(50)
				return bad.Batches.Load() > 1 && (!test.requeues || p.requeued() > 0)
			})
		})
	}
}

func TestLateAnswersAreDroppedAndTheReplicaIsUsedAgain(t *testing.T) {
	t.Parallel()
	thawed := make(chan struct{})
	address := serve(t, faulty(1, func(s stream, r *v1.EvaluateResponse) error {
		<-thawed
		return s.Send(r)
	}))
	p := newPool(t, Config{}, serveReal(t), address)
	tr := open(t, p)
	proctest.Eventually(t, "its batches are taken back", func() bool { tr.search(50); return p.requeued() > 0 })
	before := p.scored(address)
	close(thawed)
	proctest.Eventually(t, "it works again", func() bool { tr.search(50); return p.scored(address) > before })
}

func TestTheOnlyReplicaMayRestart(t *testing.T) {
	t.Parallel()
	first := servertest.Start(t, server.Config{}, simulator.Register)
	tr := open(t, newPool(t, Config{}, first.Addr("grpc")))
	tr.search(10)
	first.Stop()

	ended := make(chan error)
	go func() { ended <- tr.evaluate(t.Context(), 100, 1) }()
	time.Sleep(3 * monitorInterval)
	servertest.Start(t, server.Config{Listen: first.Addr("grpc")}, simulator.Register)
	if err := <-ended; err != nil {
		t.Error(err)
	}
}

func TestWithNoGoodReplicaTheErrorNamesItAndTheCause(t *testing.T) {
	readyWith := func(change func(*v1.Ready)) *standin.Replica {
		return &standin.Replica{Answer: func(s stream, r *v1.EvaluateResponse) error {
			change(r.GetReady())
			return s.Send(r)
		}}
	}
	for want, address := range map[string]string{
		"it has model version 99": serve(t, readyWith(func(r *v1.Ready) { r.ModelVersion = 99 })),
		"it finds 13 targets":     serve(t, readyWith(func(r *v1.Ready) { r.Targets++ })),
		"it scores a candidate":   serve(t, faulty(0, altered(func(s *v1.Scores) { s.Objectives[0] += 1e-9 }))),
		"it does not answer":      serve(t, faulty(0, silence)),
		"this server needs a token": servertest.Start(t,
			server.Config{Security: server.Security{Token: "t"}}, simulator.Register).Addr("grpc"),
	} {
		t.Run(want, func(t *testing.T) {
			t.Parallel()
			err := open(t, newPool(t, Config{Wait: 500 * time.Millisecond}, address)).evaluate(t.Context(), 10, 1)
			if status.Code(err) != codes.Unavailable || !strings.Contains(err.Error(), address+": "+want) {
				t.Errorf("got %v", err)
			}
		})
	}
}

func TestAReplicaThatComesUpWithAnotherVersionIsLoggedOnce(t *testing.T) {
	t.Parallel()
	gone := servertest.Start(t, server.Config{}, simulator.Register)
	gone.Stop()
	core, logs := observer.New(zap.WarnLevel)
	p, err := New(Config{Simulators: gone.Addr("grpc")}, zap.New(core), nil)
	if err != nil {
		t.Fatal(err)
	}
	defer p.Close()
	open(t, p)

	var attempts atomic.Int64
	newer := &standin.Replica{Answer: func(stream, *v1.EvaluateResponse) error {
		attempts.Add(1)
		return status.Error(codes.FailedPrecondition, "model version 99")
	}}
	servertest.Start(t, server.Config{Listen: gone.Addr("grpc")}, newer.Register)
	proctest.Eventually(t, "it has been tried again", func() bool { return attempts.Load() >= 3 })
	lines := fmt.Sprint(logs.FilterField(zap.String("replica", gone.Addr("grpc"))).All())
	if strings.Count(lines, "model version 99") != 1 {
		t.Errorf("the log has %s", lines)
	}
}

func TestASearchThatLosesEveryReplicaKeepsItsBestPlan(t *testing.T) {
	t.Parallel()
	dies := faulty(20, func(stream, *v1.EvaluateResponse) error { return server.ErrDraining })
	p := newPool(t, Config{Wait: 200 * time.Millisecond}, serve(t, dies))
	result, err := planning.Planner{Open: p.Open}.Optimize(t.Context(), testcase.Dalong(t), &v1.Settings{Scenario: "p90"})
	if status.Code(err) != codes.Unavailable || !result.GetUnfinished() || len(result.GetRuns()) != 1 || result.GetEvaluations() == 0 {
		t.Errorf("got %v, with %d runs after %d evaluations", err, len(result.GetRuns()), result.GetEvaluations())
	}
}

func TestCloseFailsCallsInProgress(t *testing.T) {
	frozen := faulty(0, silence)
	p := newPool(t, Config{}, serve(t, frozen))
	tr := open(t, p)
	ended := make(chan error)
	go func() { ended <- tr.evaluate(t.Context(), 10, 1) }()
	proctest.Eventually(t, "a batch is sent", func() bool { return frozen.Batches.Load() > 0 })
	p.Close()
	if err := <-ended; status.Code(err) != codes.Unavailable {
		t.Errorf("got %v", err)
	}
}
