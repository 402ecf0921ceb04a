// Package testcase gives the cases that tests of the services run.
package testcase

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"testing"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/casefile"
	"github.com/tailrace-hydro/tailrace/services/internal/testutil/proctest"
)

// DalongFile returns the path of the Dalong example.
func DalongFile(t testing.TB) string {
	return filepath.Join(proctest.Root(t), "examples", "dalong.yaml")
}

// Dalong returns the Dalong case: 12 months, and scenarios p50, p75 and p90.
func Dalong(t testing.TB) *v1.Case { return load(t, DalongFile(t)) }

// DryBasin returns a synthetic cascade in two scenarios. A reservoir with no plant must
// ration its farm and pass water on to a town, so F4 needs water decisions.
func DryBasin(t testing.TB) *v1.Case {
	return load(t, filepath.Join(proctest.Root(t), "internal", "input", "replay", "testdata", "basin.yaml"))
}

// DraftFile returns the path of a synthetic cascade in two scenarios, with prices and no plan. It
// has users on a pool, and operating limits that cannot all be kept.
func DraftFile(t testing.TB) string {
	return filepath.Join(proctest.Root(t), "internal", "report", "testdata", "draft.yaml")
}

// Draft returns the case in DraftFile.
func Draft(t testing.TB) *v1.Case { return load(t, DraftFile(t)) }

func load(t testing.TB, path string) *v1.Case {
	t.Helper()
	c, err := casefile.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// Ensemble returns Dalong with n synthetic scenarios: its three years in turn,
// each month's inflow changed by up to 30 %.
func Ensemble(t testing.TB, n int) *v1.Case {
	t.Helper()
	c := Dalong(t)
	years := c.GetScenarios()
	reservoir := c.GetReservoirs()[0]
	recorded := reservoir.GetInflowM3().GetByScenario()
	random := rand.New(rand.NewPCG(1, 2))

	c.Scenarios, reservoir.InflowM3 = nil, &v1.Series{ByScenario: map[string]*v1.Series{}}
	for i := range n {
		name, inflow := fmt.Sprintf("s%d", i), &v1.Series{}
		for _, volume := range recorded[years[i%len(years)].GetName()].GetValues() {
			inflow.Values = append(inflow.Values, volume*(0.7+0.6*random.Float64()))
		}
		c.Scenarios, reservoir.InflowM3.ByScenario[name] = append(c.Scenarios, &v1.Scenario{Name: name}), inflow
	}
	for _, demand := range reservoir.GetDemands() {
		if middling := demand.GetAmountM3().GetByScenario()["p75"]; middling != nil {
			demand.AmountM3 = middling
		}
	}
	return c
}

// Candidates returns n seeded random sets of Dalong's 12 targets.
func Candidates(n int, seed uint64) []float64 {
	random := rand.New(rand.NewPCG(seed, 3))
	targets := make([]float64, 12*n)
	for i := range targets {
		targets[i] = 5e6 * random.Float64()
	}
	return targets
}
