package reservoir_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/tailrace-hydro/tailrace/internal/field"
	"github.com/tailrace-hydro/tailrace/internal/testutil/synthetic"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// naive is docs/model.md written out with no thought for speed.
type naive struct {
	r                *reservoir.Reservoir
	p                *reservoir.Period
	start, available float64
	// water is nil unless the rule is Scheduled.
	water *reservoir.Water
}

// carry is what an open bypass makes the outflow up to.
func (n naive) carry() float64 {
	if n.water == nil {
		return n.demand()
	}
	return min(n.water.Supply, n.demand()) + n.water.Pass
}

func (n naive) release() float64 { return min(n.p.Release, max(n.available-n.r.Dead, 0)) }

func (n naive) demand() float64 {
	var apart, shared float64
	for i, amount := range n.p.Demands {
		if n.r.Demands[i].SameWater {
			shared = max(shared, amount)
		} else {
			apart += amount
		}
	}
	return apart + shared
}

func (n naive) outflow(q float64, open bool) float64 {
	out := q + n.release()
	if open {
		out = max(out, min(n.carry(), n.available-n.r.Dead))
	}
	excess := max(n.available-out-n.p.MaxStorage, 0)
	served := min(excess, max(n.demand()-out, 0))
	spill := excess - served
	if capacity := n.r.SpillCapacity; capacity != nil {
		least := 0.0
		for range 60 { // bisect for the most spill that its own end storage allows
			if mid := (least + spill) / 2; mid > capacity.At(n.available-out-served-mid)*n.p.Seconds {
				spill = mid
			} else {
				least = mid
			}
		}
	}
	return out + served + spill
}

func (n naive) head(q float64, open bool) float64 {
	out, plant, level := n.outflow(q, open), n.r.Plant, n.r.Level.At
	end := n.available - out
	pool := map[reservoir.Head]float64{
		reservoir.HeadMean: level((n.start + end) / 2), reservoir.HeadStart: level(n.start),
		reservoir.HeadMeanAvailable: (level(n.available) + level(end)) / 2,
	}[plant.Head]
	gross, flow := pool-plant.Tailwater.At(out/n.p.Seconds), q/n.p.Seconds
	return max(gross-plant.FixedLoss-plant.ShareLoss*gross-plant.QuadraticLoss*flow*flow, 0)
}

func (n naive) energy(q float64, open bool) float64 {
	return n.r.Plant.Coefficient * q * n.head(q, open) / 3600
}

// limit walks up in small steps until a limit is passed, and returns the energy there.
func (n naive) limit(open bool) (energy, step float64) {
	const steps = 400
	top := min(max(n.available-n.release()-n.r.Plant.MinStorage, 0), n.p.MaxTurbine)
	for i := 1; i <= steps; i++ {
		q := top * float64(i) / steps
		next, capacity := n.energy(q, open), n.p.MaxEnergy
		if byHead := n.r.Plant.CapacityByHead; byHead != nil {
			capacity = min(capacity, byHead.At(n.head(q, open))*n.p.Seconds/3600)
		}
		if step = max(step, next-energy); next < energy || next > capacity {
			break
		}
		energy = next
	}
	return energy, step
}

func near(a, b, share float64) bool { return math.Abs(a-b) <= share*max(math.Abs(a), math.Abs(b))+1e-6 }

func TestStagesFollowTheEquations(t *testing.T) {
	limits := map[reservoir.Limit]int{}
	for seed := range uint64(200) {
		m := modelOf(t, synthetic.Any(seed), v1.Discharge_DISCHARGE_EXACT)
		rule := []reservoir.Rule{reservoir.TargetOnly, reservoir.CoverDemand, reservoir.BypassAtLimit, reservoir.Scheduled}[seed%4]
		targets := withWater(m, rule, candidatesFor(m, seed, 8)[7*m.Targets():], 1)
		trace, _ := m.Trace(0, rule, targets)
		for r := range m.Reservoirs {
			// Water decisions beside a spill capacity are worked by hand, in TestAPassKeepsToTheSpillCapacity.
			if m.Reservoirs[r].Plant == nil || rule == reservoir.Scheduled && m.Reservoirs[r].SpillCapacity != nil {
				continue
			}
			for i, b := range trace[r] {
				n := naive{&m.Reservoirs[r], &m.Scenarios[0].Periods[r][i], b.Start, b.Start + b.Inflow - b.Loss, nil}
				if supply, pass := m.WaterIndex(r); rule == reservoir.Scheduled {
					n.water = &reservoir.Water{Supply: targets[supply+i], Pass: targets[pass+i]}
				}
				if fault := checkStage(n, rule, targets[m.Offset(r)+i], b); fault != "" {
					t.Fatalf("seed %d, reservoir %d, period %d: %s\n%+v", seed, r, i, fault, b)
				}
				limits[b.Limit]++
			}
		}
	}
	for _, limit := range append(reservoir.LimitKinds(), reservoir.NoLimit) {
		if limits[limit] < 10 {
			t.Errorf("limit %d was met only %d times", limit, limits[limit])
		}
	}
}

func checkStage(n naive, rule reservoir.Rule, target float64, b reservoir.Balance) string {
	atLimit := b.Limit != reservoir.NoLimit
	open := atLimit && rule != reservoir.TargetOnly
	most, step := n.limit(rule != reservoir.TargetOnly)
	short := b.Turbine+n.release() < n.carry()*(1-1e-9)
	spillCarries := n.available-n.p.MaxStorage >= n.carry()*(1-1e-6)
	raises := rule == reservoir.CoverDemand || rule == reservoir.Scheduled && !spillCarries
	switch {
	case !near(b.Outflow, n.outflow(b.Turbine, open), 1e-9):
		return fmt.Sprint("the outflow should be ", n.outflow(b.Turbine, open))
	case !near(b.Head, n.head(b.Turbine, open), 1e-9):
		return fmt.Sprint("the head should be ", n.head(b.Turbine, open))
	case !near(b.Energy, n.energy(b.Turbine, open), 1e-9):
		return fmt.Sprint("the energy should be ", n.energy(b.Turbine, open))
	case b.Energy > most+step+1e-6 || atLimit && b.Energy < most-step-1e-6:
		return fmt.Sprint("the limit's energy should be about ", most)
	case !atLimit && raises && (short || b.Energy < target):
		return "the rule should have covered the target and the demand"
	case !atLimit && !raises && b.Energy != target:
		return fmt.Sprint("the energy should be the target, ", target)
	case atLimit && target < b.Energy*(1-1e-6) && (!raises || b.Turbine > n.carry()*1.001):
		return "the target was under the limit"
	}
	return ""
}

func TestPowellAgreesWithExact(t *testing.T) {
	for seed := range uint64(150) {
		c := synthetic.Any(seed)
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
