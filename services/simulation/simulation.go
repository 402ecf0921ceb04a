// Package simulation is the stateless gRPC service that evaluates candidates.
package simulation

import (
	"context"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"go.uber.org/zap"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/planning"
	"github.com/tailrace-hydro/tailrace/services/internal/server"
)

// Program returns the command line of tailrace-simulation.
func Program() server.Program {
	return server.Program{
		Name:    "tailrace-simulation",
		Summary: "Evaluates candidate schedules for tailrace-optimizer. It keeps no state: run as many as you need.",
		Example: "  tailrace-simulation --listen 127.0.0.1:7401\n" +
			"  tailrace-simulation --listen :7401 --tls-cert tls.crt --tls-key tls.key --token-file token",
		Listen: "127.0.0.1:7401",
		Run: func(ctx context.Context, c server.Config, log *zap.Logger) error {
			s, err := server.New(c, log)
			if err != nil {
				return err
			}
			Register(s)
			return s.Run(ctx)
		},
	}
}

// Register adds the SimulationService to a server.
func Register(s *server.Server) {
	counter := func(name, help string) prometheus.Counter {
		return promauto.With(s.Metrics()).NewCounter(prometheus.CounterOpts{Name: name, Help: help})
	}
	v1.RegisterSimulationServiceServer(s, &service{
		draining:    s.Draining(),
		evaluations: counter("tailrace_simulation_evaluations_total", "Candidates scored."),
		busy:        counter("tailrace_simulation_compute_seconds_total", "Time spent scoring them, summed over streams."),
	})
}

type service struct {
	v1.UnimplementedSimulationServiceServer
	draining          <-chan struct{}
	evaluations, busy prometheus.Counter
}

func (*service) Simulate(ctx context.Context, request *v1.SimulationServiceSimulateRequest) (*v1.SimulationServiceSimulateResponse, error) {
	result, err := planning.Simulate(ctx, request.GetCase(), request.GetSimulation())
	if err != nil {
		return nil, err
	}
	return &v1.SimulationServiceSimulateResponse{Result: result}, nil
}
