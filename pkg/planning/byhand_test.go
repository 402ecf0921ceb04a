package planning_test

import (
	"testing"

	"google.golang.org/protobuf/proto"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// The files byhand_*_test.go work each key and objective by hand, on the cases below. Their
// arithmetic is in hm³ and GWh.

// steadyTank is tank with a constant head: a kWh takes 8 m³. Each day 0.8 hm³ flow in, the plan of
// 0.1 GWh takes as much, and the turbines pass up to 1.92. A metre of the pool holds 1 hm³.
func steadyTank() (*v1.Case, *v1.Reservoir) {
	c, r := tank()
	r.TailwaterM, r.Plant.Coefficient = nil, nil
	r.Plant.WaterRate = &v1.Curve{X: []float64{100, 200}, Y: []float64{8, 8}}
	return c, r
}

// holdOnly leaves a tank so many m³ above dead storage, and no inflow.
func holdOnly(r *v1.Reservoir, m3 float64) {
	r.InitialStorage, r.InflowM3 = volume(10e6+m3), always(0)
}

// addPond puts an empty tank with no plant and no inflow of its own below a reservoir.
func addPond(c *v1.Case, above *v1.Reservoir) *v1.Reservoir {
	_, pond := tank()
	pond.Name, pond.Plant, pond.PlanKwh, pond.TailwaterM = "pond", nil, nil, nil
	holdOnly(pond, 0)
	above.Downstream, c.Reservoirs = pond.GetName(), append(c.Reservoirs, pond)
	return pond
}

// perDay is the flow that passes so many m³ in a day.
func perDay(m3 float64) *v1.Series { return &v1.Series{Constant: proto.Float64(m3 / 86400)} }

func runOf(t *testing.T, c *v1.Case, scheme v1.Scheme) *v1.Run {
	t.Helper()
	if scheme == f4 {
		return optimize(t, c, nil).GetRuns()[0]
	}
	return simulate(t, c, &v1.Simulation{Scheme: scheme}).GetRuns()[0]
}

func wantTurbines(t *testing.T, run *v1.Run, hm3 ...float64) {
	t.Helper()
	wantMillions(t, run.GetScheme().String()+"'s turbine water", periods(run), (*v1.Period).GetTurbineM3, 1e-4, hm3...)
}

// wantSupply checks what one of the first reservoir's users gets.
func wantSupply(t *testing.T, run *v1.Run, user int, hm3 ...float64) {
	t.Helper()
	what := run.GetScheme().String() + "'s supply to " + run.GetReservoirs()[0].GetDemands()[user].GetName()
	wantMillions(t, what, periods(run), func(p *v1.Period) float64 { return p.GetSupplyM3()[user] }, 2e-6, hm3...)
}

// wantArrivals checks the inflow of the second reservoir.
func wantArrivals(t *testing.T, run *v1.Run, hm3 ...float64) {
	t.Helper()
	wantMillions(t, "the water that arrives", run.GetReservoirs()[1].GetPeriods(), (*v1.Period).GetInflowM3, 2e-6, hm3...)
}

// wantBreach checks that a period broke one limit and no other.
func wantBreach(t *testing.T, p *v1.Period, want *v1.Breach) {
	t.Helper()
	if len(p.GetBreaches()) != 1 {
		t.Errorf("%s has the breaches %v, want %v", p.GetStart(), p.GetBreaches(), want)
		return
	}
	got := p.GetBreaches()[0]
	if got.GetLimit() != want.GetLimit() || got.GetDemand() != want.GetDemand() {
		t.Errorf("%s has the breach %v, want %v", p.GetStart(), got, want)
	}
	within(t, "what the limit allows", got.GetAllowed(), want.GetAllowed(), 1e-9*want.GetAllowed())
	within(t, "what the period had", got.GetActual(), want.GetActual(), 1e-5*want.GetActual())
	within(t, "the breach's amount", got.GetAmount(), want.GetAmount(), 1)
}

// wantBreaches checks a run's totals; nil means that it kept every limit.
func wantBreaches(t *testing.T, run *v1.Run, want *v1.BreachTotals) {
	t.Helper()
	got, whose := run.GetBreaches(), run.GetScheme().String()+"'s breach of "
	within(t, whose+"outflow and level", got.GetOutflowAndLevelM3(), want.GetOutflowAndLevelM3(), 1)
	within(t, whose+"max_cut", got.GetMaxCutM3(), want.GetMaxCutM3(), 1)
	within(t, whose+"min_storage", got.GetMinStorageM3(), want.GetMinStorageM3(), 1)
	within(t, whose+"min_output", got.GetMinOutputKwh(), want.GetMinOutputKwh(), 1)
}
