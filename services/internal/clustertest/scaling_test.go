package clustertest

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/tailrace-hydro/tailrace/internal/testutil/synthetic"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/client"
	"github.com/tailrace-hydro/tailrace/services/internal/server"
	"github.com/tailrace-hydro/tailrace/services/internal/testutil/servertest"
	"github.com/tailrace-hydro/tailrace/services/internal/testutil/standin"
	"github.com/tailrace-hydro/tailrace/services/internal/testutil/testcase"
)

// These benchmarks print the tables of docs/scaling.md: run `make bench-cluster`.

// timed returns the seconds that a search takes, as its caller sees them.
func timed(b *testing.B, via *client.Client, c *v1.Case, s *v1.Settings) (float64, *v1.Result) {
	began := time.Now()
	result, err := via.Optimize(b.Context(), c, s)
	if err != nil {
		b.Fatal(err)
	}
	return time.Since(began).Seconds(), result
}

func printHeader(columns ...string) {
	fmt.Printf("\n| %s |\n|%s\n", strings.Join(columns, " | "), strings.Repeat("--:|", len(columns)))
}

func BenchmarkScalingOnRealReplicas(b *testing.B) {
	replicas, both := startReplicas(b, 2, "GOMAXPROCS=1")
	var setUps []*client.Client
	for _, o := range []struct{ simulators, threads string }{{"", "1"}, {"", "2"}, {replicas[0].Addr("grpc"), "2"}, {both, "2"}} {
		setUps = append(setUps, connect(b, startOptimizer(b, o.simulators, "GOMAXPROCS="+o.threads).Addr("grpc"), client.Options{}))
	}
	printHeader("Scenarios", "Periods", "Swarm", "In-process, 1 thread", "In-process, 2 threads",
		"1 replica", "2 replicas", "From 1 replica to 2", "Lost against 2 threads")
	for _, row := range []struct{ scenarios, periods, particles, iterations int }{
		{1, 12, 0, 0}, {50, 12, 0, 0}, {200, 12, 0, 0}, {200, 12, 1000, 100}, {200, 36, 0, 0}, {1000, 36, 0, 0},
	} {
		c, s, swarm := testcase.Ensemble(b, row.scenarios), robust(row.particles, row.iterations), "default"
		if row.periods != 12 {
			size := synthetic.Size{Step: v1.Step_STEP_TEN_DAY, Periods: row.periods, Reservoirs: 1, Scenarios: row.scenarios}
			c = synthetic.Plain(1, size)
		}
		if s.Robust = row.scenarios > 1; row.particles > 0 {
			swarm = fmt.Sprintf("%d × %d", row.particles, row.iterations)
		}
		// The set-ups take turns, so that a busy spell of the machine hits all alike.
		best := []float64{math.Inf(1), math.Inf(1), math.Inf(1), math.Inf(1)}
		var first *v1.Result
		for range 2 {
			for i, via := range setUps {
				seconds, result := timed(b, via, c, s)
				if best[i] = min(best[i], seconds); first == nil {
					first = result
				}
				outcome{result: result}.mustEqual(b, first)
			}
		}
		fmt.Printf("| %d | %d | %s | %.3f s | %.3f s | %.3f s | %.3f s | %.2f× | %.0f %% |\n",
			row.scenarios, row.periods, swarm, best[0], best[1], best[2], best[3], best[2]/best[3], 100*(1-best[1]/best[3]))
	}
}

func BenchmarkScalingOnStandIns(b *testing.B) {
	const delay = time.Millisecond
	c := testcase.Ensemble(b, 1)
	printHeader("Stand-ins", "Service time", "Swarm", "Time", "Efficiency", "Candidates/s", "Batches/s", "Optimizer's cores")
	for _, row := range []struct {
		replicas              int
		cost                  time.Duration
		particles, iterations int
	}{
		{8, time.Millisecond, 1024, 25},
		{64, time.Millisecond, 64, 200},
		{64, time.Millisecond, 1024, 200},
		{64, time.Millisecond, 4096, 100},
		{64, 200 * time.Microsecond, 4096, 300},
		{64, 20 * time.Microsecond, 4096, 500},
		{64, 20 * time.Microsecond, 65536, 50},
	} {
		var addresses []string
		var stops []func()
		for range row.replicas {
			s := servertest.Start(b, server.Config{}, (&standin.Replica{Cost: row.cost, Delay: delay}).Register)
			addresses, stops = append(addresses, s.Addr("grpc")), append(stops, s.Stop)
		}
		optimizer := startOptimizer(b, strings.Join(addresses, ","))
		seconds, result := timed(b, connect(b, optimizer.Addr("grpc"), client.Options{}), c, robust(row.particles, row.iterations))
		metrics := servertest.Scrape(b, optimizer.Addr("metrics"))
		rate := float64(result.GetEvaluations()) / seconds
		fmt.Printf("| %d | %v | %d × %d | %.1f s | %.0f %% | %.0f | %.0f | %.2f |\n",
			row.replicas, row.cost, row.particles, row.iterations, seconds, 100*rate*row.cost.Seconds()/float64(row.replicas),
			rate, metrics["tailrace_pool_batches_total"]/seconds, metrics["process_cpu_seconds_total"]/seconds)
		optimizer.Stop()
		for _, stop := range stops {
			stop()
		}
	}
}
