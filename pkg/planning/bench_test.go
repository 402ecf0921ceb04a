package planning_test

import (
	"testing"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// BenchmarkDalong is for profiling; `make bench` times whole processes against peers.
func BenchmarkDalong(b *testing.B) {
	c := dalong(b)
	for name, settings := range map[string]*v1.Settings{
		"default": {Scenario: "p90"},
		"pso":     {Scenario: "p90", Method: v1.Method_METHOD_PSO, Particles: 1000, Iterations: 400},
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				optimize(b, c, settings)
			}
		})
	}
}
