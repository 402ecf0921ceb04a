package server

import (
	"context"
	"fmt"
	"time"

	"google.golang.org/grpc/health"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"

	"github.com/tailrace-hydro/tailrace/internal/transport"
)

// healthService is the standard one, except that a Watch ends with the drain
// rather than hold the server up until its deadline.
type healthService struct {
	*health.Server
	draining <-chan struct{}
}

func (h *healthService) Watch(request *healthpb.HealthCheckRequest, stream healthpb.Health_WatchServer) error {
	ctx, cancel := context.WithCancelCause(stream.Context())
	defer cancel(nil)
	go func() {
		select {
		case <-h.draining:
			cancel(ErrDraining)
		case <-ctx.Done():
		}
	}()
	err := h.Server.Watch(request, watchStream{stream, ctx})
	if stream.Context().Err() != nil || ctx.Err() == nil {
		return err
	}
	if err := stream.Send(&healthpb.HealthCheckResponse{Status: healthpb.HealthCheckResponse_NOT_SERVING}); err != nil {
		return err
	}
	return ErrDraining
}

type watchStream struct {
	healthpb.Health_WatchServer
	ctx context.Context
}

func (w watchStream) Context() context.Context { return w.ctx }

// checkHealth asks the server that c describes, on this machine, whether it serves.
func checkHealth(ctx context.Context, c Config) error {
	address := c.HealthListen
	if address == "" {
		if c.Security.CertFile != "" {
			return fmt.Errorf("with TLS on, give both the server and its health check --health-listen")
		}
		address = c.Listen
	}
	conn, err := transport.Dial(localAddress(address), transport.Credentials{Insecure: true})
	if err != nil {
		return err
	}
	defer conn.Close()
	ctx, cancel := context.WithTimeout(ctx, 3*time.Second)
	defer cancel()
	answer, err := healthpb.NewHealthClient(conn).Check(ctx, &healthpb.HealthCheckRequest{})
	if err != nil {
		return err
	}
	if answer.GetStatus() != healthpb.HealthCheckResponse_SERVING {
		return fmt.Errorf("%s is %v", address, answer.GetStatus())
	}
	return nil
}
