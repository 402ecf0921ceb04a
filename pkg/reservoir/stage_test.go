package reservoir_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/tailrace-hydro/tailrace/internal/field"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

func near(a, b, share float64) bool { return math.Abs(a-b) <= share*max(math.Abs(a), math.Abs(b))+1e-6 }

func TestPowellAgreesWithExact(t *testing.T) {
	for seed := range uint64(150) {
		c := anyCase(seed)
		exact, powell := modelOf(t, c, v1.Discharge_DISCHARGE_EXACT), modelOf(t, c, v1.Discharge_DISCHARGE_POWELL)
		targets := candidatesFor(exact, seed, 8)[7*exact.Targets():]
		want, _ := exact.Trace(0, rules[seed%3], targets)
		got, _ := powell.Trace(0, rules[seed%3], targets)
		for r := range want {
			for i, b := range want[r] {
				if !near(got[r][i].Turbine, b.Turbine, 1e-6) {
					t.Fatalf("seed %d, reservoir %d, period %d: powell %v, exact %v", seed, r, i, got[r][i].Turbine, b.Turbine)
				}
			}
		}
	}
}

// A stage puts off finding the limit of the head. Asking for the limit first must change no outcome, however near to it.
func TestPuttingOffTheHeadLimitChangesNoBit(t *testing.T) {
	limitedByHead := 0
	for seed := range uint64(150) {
		m, rule, random := modelOf(t, anyCase(seed), v1.Discharge_DISCHARGE_EXACT), rules[seed%4], rand.New(rand.NewPCG(seed, 2))
		trace, _ := m.Trace(0, rule, planOf(m))
		for r, res := range m.Reservoirs {
			if res.Plant == nil || res.Plant.CapacityByHead == nil {
				continue
			}
			for i, b := range trace[r] {
				var early, late reservoir.Stage
				for _, s := range []*reservoir.Stage{&early, &late} {
					s.BeginIn(&m.Reservoirs[r], &m.Scenarios[0].Periods[r][i], rule, b.Conditions())
				}
				limit := early.AtLimit()
				if limit.Limit == reservoir.HeadLimit {
					limitedByHead++
				}
				target := limit.Energy * (1 - math.Pow(10, -7*random.Float64()))
				volume := limit.Outflow * (1.0001 - math.Pow(10, -7*random.Float64()))
				got, want := late.Run(target), early.Run(target)
				released, ok := late.Release(volume)
				if wantReleased, wantOK := early.Release(volume); got != want || ok != wantOK || ok && released != wantReleased {
					t.Fatalf("seed %d, period %d: got %+v and %+v, want %+v and %+v", seed, i, got, released, want, wantReleased)
				}
			}
		}
	}
	if limitedByHead < 100 {
		t.Errorf("the head set only %d limits", limitedByHead)
	}
}

// The head is 50 m less 1 m for each 10⁶ m³ released, and the plant gives nothing under 40 m and all above.
func TestTheHeadLimitIsFoundAtAStepOfTheCurve(t *testing.T) {
	dam := &reservoir.Reservoir{Level: reservoir.NewCurve([]float64{0, 50e6}, []float64{0, 100}), Plant: &reservoir.Plant{
		Coefficient: 9, Tailwater: reservoir.NewCurve([]float64{0}, []float64{50}),
		CapacityByHead: reservoir.NewCurve([]float64{40, 40 + 1e-5}, []float64{0, 1e9}),
	}}
	var stage reservoir.Stage
	month := &reservoir.Period{Seconds: 30 * 86400, MaxStorage: 50e6, MaxTurbine: math.Inf(1), MaxEnergy: 1e12}
	stage.Begin(dam, month, reservoir.TargetOnly, 50e6, 0)
	if o := stage.AtLimit(); o.Limit != reservoir.HeadLimit || !near(o.Turbine, 10e6, 1e-9) {
		t.Errorf("got %+v, want the head's limit at 10⁷ m³", o)
	}
}

func TestCurveJoinsItsPointsAndHoldsItsEnds(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 50 {
		x, y := []float64{random.Float64()}, []float64{random.Float64()}
		for range 1 + random.IntN(60) { // knots both crowded and far apart
			x, y = append(x, x[len(x)-1]+math.Pow(10, 6*random.Float64())), append(y, random.Float64())
		}
		c, last := reservoir.NewCurve(x, y), len(x)-1
		for i := range last {
			if !near(c.At(x[i]), y[i], 1e-9) || !near(c.At((x[i]+x[i+1])/2), (y[i]+y[i+1])/2, 1e-9) {
				t.Fatalf("wrong value at or after point %d of %v, %v", i, x, y)
			}
		}
		if c.At(-1e18) != y[0] || c.At(1e18) != y[last] || c.Covers(2*x[last]) || !c.Covers(x[last]) {
			t.Fatalf("wrong ends for %v, %v", x, y)
		}
	}
}

func ExampleStage() {
	dam := &reservoir.Reservoir{
		Level:   reservoir.NewCurve([]float64{0, 100e6}, []float64{100, 150}),
		Plant:   &reservoir.Plant{Coefficient: 9, Tailwater: reservoir.NewCurve([]float64{0}, []float64{100})},
		Demands: []reservoir.Demand{{}},
	}
	month := &reservoir.Period{
		Seconds: 30 * 86400, MaxStorage: 100e6, MaxTurbine: math.Inf(1), MaxEnergy: 5e6, Demands: []float64{20e6},
	}
	var stage reservoir.Stage
	stage.Begin(dam, month, reservoir.CoverDemand, 80e6, 0)
	o := stage.Run(1e6) // too little to carry the demand
	fmt.Printf("%.0f kWh from %.0f m³\n", o.Energy, o.Turbine)
	// Output: 1750000 kWh from 20000000 m³
}

func TestEveryLimitHasAReason(t *testing.T) {
	for _, kind := range reservoir.LimitKinds() {
		limit := field.FindLimit(func(l *field.Limit) bool { return l.Kind == kind })
		if limit == nil || field.FindLimit(func(l *field.Limit) bool { return l.Reason == limit.Reason }) != limit {
			t.Errorf("limit %d needs a reason of its own, in the row of its field in package field", kind)
		}
	}
}
