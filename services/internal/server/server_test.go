package server_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"
	"go.uber.org/zap"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
	"github.com/tailrace-hydro/tailrace/internal/transport"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/services/internal/server"
	"github.com/tailrace-hydro/tailrace/services/internal/testutil/servertest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// scripted fails Simulate as the case's name says, and echoes on Evaluate.
type scripted struct {
	v1.UnimplementedSimulationServiceServer
}

func (scripted) Simulate(_ context.Context, r *v1.SimulationServiceSimulateRequest) (*v1.SimulationServiceSimulateResponse, error) {
	switch r.GetCase().GetName() {
	case "panic":
		panic("private detail")
	case "bad":
		return nil, fmt.Errorf("wrapped: %w", invalid.New("case.name", i18n.Verbatim("is bad")))
	case "late":
		return nil, context.DeadlineExceeded
	case "broken":
		return nil, errors.New("disk on fire")
	}
	return &v1.SimulationServiceSimulateResponse{}, nil
}

func (scripted) Evaluate(stream v1.SimulationService_EvaluateServer) error {
	for {
		if _, err := stream.Recv(); err != nil {
			return err
		}
		if err := stream.Send(&v1.EvaluateResponse{}); err != nil {
			return err
		}
	}
}

func register(s *server.Server) { v1.RegisterSimulationServiceServer(s, scripted{}) }

func start(t *testing.T, c server.Config) (*servertest.Server, *grpc.ClientConn) {
	s := servertest.Start(t, c, register)
	return s, servertest.Dial(t, s.Addr("grpc"), transport.Credentials{})
}

func simulate(ctx context.Context, conn *grpc.ClientConn, c *v1.Case, options ...grpc.CallOption) error {
	_, err := v1.NewSimulationServiceClient(conn).Simulate(ctx, &v1.SimulationServiceSimulateRequest{Case: c}, options...)
	return err
}

func echo(stream v1.SimulationService_EvaluateClient) error {
	_ = stream.Send(&v1.EvaluateRequest{}) // Recv has the reason.
	_, err := stream.Recv()
	return err
}

func openStream(t *testing.T, conn *grpc.ClientConn) v1.SimulationService_EvaluateClient {
	t.Helper()
	stream, err := v1.NewSimulationServiceClient(conn).Evaluate(t.Context())
	wantCode(t, err, codes.OK)
	wantCode(t, echo(stream), codes.OK)
	return stream
}

func wantCode(t *testing.T, err error, want codes.Code) {
	t.Helper()
	if status.Code(err) != want {
		t.Fatalf("got %v, want %v", err, want)
	}
}

func TestErrorsBecomeCodesAndAreCounted(t *testing.T) {
	s, conn := start(t, server.Config{MetricsListen: "127.0.0.1:0"})
	for name, want := range map[string]codes.Code{
		"": codes.OK, "panic": codes.Internal, "bad": codes.InvalidArgument, "late": codes.DeadlineExceeded, "broken": codes.Internal,
	} {
		err := simulate(t.Context(), conn, &v1.Case{Name: name})
		wantCode(t, err, want)
		if strings.Contains(fmt.Sprint(err), "private") {
			t.Errorf("a panic's text reached the caller: %v", err)
		}
		if name == "bad" && transport.FromStatus(err).Error() != "case.name: is bad" {
			t.Errorf("the field violation came back as %q", transport.FromStatus(err))
		}
	}
	metrics := servertest.Scrape(t, s.Addr("metrics"))
	all, internal := metrics["grpc_server_handled_total Simulate"], metrics["grpc_server_handled_total Internal"]
	if all != 5 || internal != 2 {
		t.Errorf("counted %v calls and %v internal errors, want 5 and 2", all, internal)
	}
	if s.Logs.FilterMessage("a handler panicked").Len() != 1 {
		t.Error("the panic was not logged")
	}
}

func TestOtherPortsOpenOnlyWhenAskedFor(t *testing.T) {
	s, _ := start(t, server.Config{})
	if open := s.Addr("metrics") + s.Addr("health") + s.Addr("http"); open != "" {
		t.Errorf("%s is open", open)
	}
}

func TestRunIDIsKeptOrMadeAndLogged(t *testing.T) {
	s, conn := start(t, server.Config{})
	for _, sent := range []string{"job-7", ""} {
		var header metadata.MD
		wantCode(t, simulate(transport.WithRunID(t.Context(), sent), conn, nil, grpc.Header(&header)), codes.OK)
		id := strings.Join(header.Get(transport.RunIDHeader), ",")
		if id == "" || sent != "" && id != sent || s.Logs.FilterField(zap.String("run_id", id)).Len() != 1 {
			t.Errorf("sent run id %q, got %q, and logs %v", sent, id, s.Logs.All())
		}
	}
}

func TestCallsPastTheLimitAreRefusedButHealthIsNot(t *testing.T) {
	_, conn := start(t, server.Config{MaxCalls: 2})
	first, _ := openStream(t, conn), openStream(t, conn)
	wantCode(t, simulate(t.Context(), conn, nil), codes.ResourceExhausted)
	_, err := healthpb.NewHealthClient(conn).Check(t.Context(), &healthpb.HealthCheckRequest{})
	wantCode(t, err, codes.OK)

	_ = first.CloseSend()
	_, _ = first.Recv() // It returns once the handler has.
	wantCode(t, simulate(t.Context(), conn, nil), codes.OK)
}

func TestRequestSizeLimits(t *testing.T) {
	_, conn := start(t, server.Config{})
	wantCode(t, simulate(t.Context(), conn, &v1.Case{Name: strings.Repeat("x", 5<<20)}), codes.OK)
	wantCode(t, simulate(t.Context(), conn, &v1.Case{Name: strings.Repeat("x", transport.MaxRequestBytes)}), codes.ResourceExhausted)

	// Two megabytes on the wire, and hundreds if they were decoded.
	hollow := &v1.Case{Reservoirs: make([]*v1.Reservoir, 1_000_001)}
	wantCode(t, simulate(t.Context(), conn, hollow), codes.ResourceExhausted)
	stream := openStream(t, conn)
	wantCode(t, stream.Send(&v1.EvaluateRequest{Message: &v1.EvaluateRequest_Model{Model: &v1.Model{Case: hollow}}}), codes.OK)
	_, err := stream.Recv()
	wantCode(t, err, codes.ResourceExhausted)
}

func TestDrainTurnsUnhealthyAndLetsCallsFinish(t *testing.T) {
	s, conn := start(t, server.Config{HealthListen: "127.0.0.1:0", DrainTimeout: time.Hour})
	health := healthpb.NewHealthClient(servertest.Dial(t, s.Addr("health"), transport.Credentials{}))
	watch, err := health.Watch(t.Context(), &healthpb.HealthCheckRequest{})
	wantCode(t, err, codes.OK)
	if first, err := watch.Recv(); first.GetStatus() != healthpb.HealthCheckResponse_SERVING {
		t.Fatalf("at first health is %v, %v", first, err)
	}
	stream := openStream(t, conn)

	go s.Stop()
	<-s.Draining()
	checked, _ := health.Check(t.Context(), &healthpb.HealthCheckRequest{Service: "tailrace.v1.SimulationService"})
	watched, _ := watch.Recv()
	if want := healthpb.HealthCheckResponse_NOT_SERVING; checked.GetStatus() != want || watched.GetStatus() != want {
		t.Errorf("in a drain Check gives %v and Watch %v", checked, watched)
	}
	wantCode(t, simulate(t.Context(), conn, nil), codes.Unavailable)
	wantCode(t, echo(stream), codes.OK)

	_ = stream.CloseSend()
	s.Stop() // It would take the hour if the open Watch held it up.
}

func TestDrainEndsStreamsAtItsDeadline(t *testing.T) {
	s, conn := start(t, server.Config{DrainTimeout: 50 * time.Millisecond})
	stream := openStream(t, conn)
	s.Stop()
	if err := echo(stream); err == nil {
		t.Error("the stream outlived the server")
	}
}
