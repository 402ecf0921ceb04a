package analysis

import (
	"fmt"
	"slices"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/tailrace-hydro/tailrace/internal/plan/compile"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

func constant(v float64) *v1.Series { return &v1.Series{Constant: &v} }

func storage(m3 float64) *v1.Storage { return &v1.Storage{Value: &v1.Storage_VolumeM3{VolumeM3: m3}} }

// longCase is a synthetic chain of pools that cannot reach their end-storage goals.
func longCase(reservoirs, days, scenarios int) *v1.Case {
	c := &v1.Case{Horizon: &v1.Horizon{Start: "2000-01-01", Step: v1.Step_STEP_DAY, Periods: int32(days)}}
	for i := range scenarios {
		c.Scenarios = append(c.Scenarios, &v1.Scenario{Name: fmt.Sprint("s", i)})
	}
	for r := range reservoirs {
		c.Reservoirs = append(c.Reservoirs, &v1.Reservoir{
			Name: fmt.Sprint("r", r), LevelStorage: &v1.Curve{X: []float64{0, 1e12}, Y: []float64{150, 151}},
			DeadStorage: storage(0), InitialStorage: storage(1e9), MaxStorageM3: constant(1e12), EndStorage: storage(1e12),
			Plant: &v1.Plant{CapacityKw: constant(10_000), Coefficient: proto.Float64(9)}, TailwaterM: proto.Float64(100),
			PlanKwh: constant(100_000), InflowM3: constant(800_000), Demands: []*v1.Demand{{Name: "town", AmountM3: constant(1000)}},
		})
		if r > 0 {
			c.Reservoirs[r-1].Downstream = c.GetReservoirs()[r].GetName()
		}
	}
	return c
}

// halfPlan compiles a case, and gives targets of half its plan.
func halfPlan(t testing.TB, c *v1.Case) (*Analyst, []float64) {
	t.Helper()
	compiled, err := compile.New(c, v1.Discharge_DISCHARGE_UNSPECIFIED)
	if err != nil {
		t.Fatal(err)
	}
	return New(compiled), slices.Repeat([]float64{50_000}, compiled.Model.Targets())
}

// The water that is kept before a spill is lost in it, and so is not kept for the goal.
func TestJoinedProbesDoNotReachAcrossASpill(t *testing.T) {
	const days, spillDay = 2500, 1251
	c := longCase(1, days, 1)
	c.Reservoirs[0].MaxStorageM3 = &v1.Series{Values: slices.Repeat([]float64{1e12}, days)}
	c.Reservoirs[0].MaxStorageM3.Values[spillDay] = 1e9
	a, targets := halfPlan(t, c)
	explanations := a.Optimized(0, reservoir.BypassAtLimit, targets).GetReservoirs()[0].GetExplanations()
	if len(explanations) != days {
		t.Fatalf("got %d explanations, want one a day", len(explanations))
	}
	for day, e := range explanations {
		want := v1.Reason_REASON_SAVED_FOR_END_STORAGE
		if day <= spillDay {
			want = v1.Reason_REASON_NOT_CONVERGED
		}
		if e.GetReason() != want {
			t.Fatalf("day %d has %v, want %v", day, e.GetReason(), want)
		}
	}
}

func BenchmarkMillionCells(b *testing.B) {
	for name, c := range map[string]*v1.Case{"cascade": longCase(100, 10_000, 1), "scenarios": longCase(1, 100, 10_000)} {
		a, targets := halfPlan(b, c)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				for scenario := range a.Scenarios {
					a.Optimized(scenario, reservoir.BypassAtLimit, targets)
				}
			}
		})
		b.Run(name+"/robust", func(b *testing.B) {
			for b.Loop() {
				a.Robust(reservoir.CoverDemand, targets)
			}
		})
	}
}
