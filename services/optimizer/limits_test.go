package optimizer_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/proto"

	"github.com/tailrace-hydro/tailrace/internal/calendar"
	"github.com/tailrace-hydro/tailrace/internal/curve"
	"github.com/tailrace-hydro/tailrace/internal/plan/compile"
	"github.com/tailrace-hydro/tailrace/internal/testutil/synthetic"
	"github.com/tailrace-hydro/tailrace/internal/transport"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/planning"
	"github.com/tailrace-hydro/tailrace/services/internal/batching"
	"github.com/tailrace-hydro/tailrace/services/internal/testutil/servertest"
	"github.com/tailrace-hydro/tailrace/services/optimizer"
)

func TestTheManualStatesTheLimits(t *testing.T) {
	page, err := os.ReadFile("../../docs/operations.md")
	check(t, err)
	plain := strings.NewReplacer(",", "", " MiB", "").Replace(string(page))
	for end, limit := range map[string]int{
		"HTTP body":          transport.MaxRequestBytes >> 20,
		"scenarios aside":    transport.MaxRequestParts,
		"could be":           transport.MaxResultBytes >> 20,
		"Periods":            calendar.MaxPeriods,
		"Reservoirs":         compile.MaxReservoirs,
		"Scenarios":          compile.MaxScenarios,
		"of one reservoir":   compile.MaxDemands,
		"× reservoirs":       compile.MaxCells,
		"× demands":          compile.MaxDemandCells,
		"of a curve":         curve.MaxPoints,
		"time in periods":    compile.MaxTravelPeriods,
		"Particles":          compile.MaxParticles,
		"Iterations":         compile.MaxIterations,
		"(plants × periods)": compile.MaxSwarmTargets,
		"`Evaluate` batch":   batching.MaxCandidates,
	} {
		if row := fmt.Sprintf("%s | %d |", end, limit); !strings.Contains(plain, row) {
			t.Errorf("the table of limits lacks %q", row)
		}
	}
}

func TestNoRunIsLargerThanReckoned(t *testing.T) {
	for seed := range uint64(30) {
		c := []func(uint64) *v1.Case{synthetic.Any, synthetic.Basin, synthetic.Operated}[seed%3](seed)
		result, err := planning.Planner{}.Compare(t.Context(), c, quick())
		check(t, err)
		for _, run := range result.GetRuns() {
			if size, bound := proto.Size(run), optimizer.LargestRun(c); float64(size) > bound {
				t.Errorf("seed %d: a run of %d bytes, reckoned at %.0f", seed, size, bound)
			}
		}
	}
}

func TestAResultTooLargeToDeliverIsRefusedBeforeTheSearch(t *testing.T) {
	o, c := start(t, optimizer.Config{}), exampleCase(t)
	// A million cells, each with five demands: the most that planning takes.
	one := &v1.Series{Constant: new(1.0)}
	r := c.GetReservoirs()[0]
	r.InflowM3, r.PlanKwh, r.MaxStorageM3, r.MaxLevelM, r.Demands = one, one, &v1.Series{Constant: new(1e9)}, nil, nil
	c.Horizon.Periods, c.Scenarios = 1000, nil
	for i := range 1000 {
		c.Scenarios = append(c.Scenarios, &v1.Scenario{Name: fmt.Sprint(i)})
	}
	for i := range 5 {
		r.Demands = append(r.Demands, &v1.Demand{Name: fmt.Sprint(i), AmountM3: one})
	}
	_, compared := o.client.Compare(t.Context(), c, nil)
	_, submitted := o.client.SubmitJob(t.Context(), c, nil, "")
	_, simulated := o.client.Simulate(t.Context(), c, &v1.Simulation{Scheme: 1})
	for _, err := range []error{compared, submitted, simulated} {
		if wantCode(t, "a million cells", err, codes.InvalidArgument); !strings.Contains(fmt.Sprint(err), "MiB") {
			t.Errorf("got %v", err)
		}
	}
}

func TestMetricsCountTheJobs(t *testing.T) {
	config := optimizer.Config{MaxRunningJobs: 1}
	config.Server.MetricsListen = anyPort
	o := start(t, config)
	for range 3 {
		_, err := o.client.SubmitJob(t.Context(), exampleCase(t), endless(), "")
		check(t, err)
	}
	metrics := servertest.Scrape(t, o.Addr("metrics"))
	if queued, running := metrics["tailrace_jobs_queued"], metrics["tailrace_jobs_running"]; queued != 2 || running != 1 {
		t.Errorf("%v queued and %v running, want 2 and 1", queued, running)
	}
}
