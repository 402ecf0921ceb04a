package reservoir_test

import (
	"cmp"
	"flag"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/tailrace-hydro/tailrace/internal/testutil/synthetic"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

var referenceSeeds = flag.Uint64("seeds", 240, "random models to compare with the naive one")

// TestTheModelFollowsTheEquations holds every period of a trace to the naive model, and the
// Scorer's objectives to sums over those periods.
func TestTheModelFollowsTheEquations(t *testing.T) {
	draws := []func(uint64) *v1.Case{synthetic.Any, synthetic.Operated, synthetic.Operated, synthetic.Operated, synthetic.OperatedBasin}
	limits := map[reservoir.Limit]int{}
	for seed := range *referenceSeeds {
		c := draws[seed%5](seed)
		m := modelOf(t, c, v1.Discharge_DISCHARGE_EXACT).Only(0)
		m.AllObjectives, m.Aim = true, reservoir.Aim(seed%3)
		rule := []reservoir.Rule{reservoir.TargetOnly, reservoir.CoverDemand, reservoir.BypassAtLimit, reservoir.Scheduled}[seed%4]
		run := naiveRun{m: m, rule: rule, candidate: withWater(m, rule, candidatesFor(m, seed, 8)[7*m.Targets():], 1)}
		if fault := run.check(); fault != "" {
			t.Errorf("seed %d, rule %d: %s", seed, rule, fault)
		}
		for _, b := range slices.Concat(run.trace...) {
			limits[b.Limit]++
		}
	}
	for _, limit := range append(reservoir.LimitKinds(), reservoir.NoLimit) {
		if limits[limit] < 10 {
			t.Errorf("limit %d was met only %d times", limit, limits[limit])
		}
	}
}

// A naiveRun follows one candidate down the river. Each period starts from the trace's storage,
// so that a fault shows where it arises.
type naiveRun struct {
	m         *reservoir.Model
	rule      reservoir.Rule
	candidate []float64
	trace     [][]reservoir.Balance

	overfill, outflowAndLevel, releaseCut float64
	beyondMaxCut, shortage                map[int]float64 // by rank
	minStorage, minOutput, endDeficit     float64
}

func (run *naiveRun) check() string {
	run.trace, _ = run.m.Trace(0, run.rule, run.candidate)
	run.beyondMaxCut, run.shortage = map[int]float64{}, map[int]float64{}
	for r, periods := range run.trace {
		start := run.m.Reservoirs[r].Initial
		for t, b := range periods {
			n := run.period(r, t)
			n.fill(start, b.Inflow)
			fault := cmp.Or(differs("inflow", b.Inflow, run.inflow(r, t), 0), checkWater(n, b))
			// Water decisions beside a spill capacity are worked by hand, in TestAPassKeepsToTheSpillCapacity.
			if fault == "" && (run.rule != reservoir.Scheduled || n.r.SpillCapacity == nil) {
				fault = run.checkOutflow(n, r, t)
			}
			if fault != "" {
				return fmt.Sprintf("reservoir %d, period %d: %s\n%+v", r, t, fault, b)
			}
			run.charge(n, b)
			start = b.End
		}
		run.endDeficit += max(run.m.Scenarios[0].EndGoals[r]-start, 0)
	}
	got, want := score(run.m, run.rule, run.candidate, 1), run.objectives()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= 1e-4+1e-8*math.Abs(b) }) {
		return fmt.Sprintf("the objectives are\n%v, but should be\n%v", got, want)
	}
	return ""
}

// differs compares two volumes, of which the rounding errors are those of a scale.
func differs(what string, got, want, scale float64) string {
	if math.Abs(got-want) <= 1e-9*(math.Abs(want)+scale)+1e-3 {
		return ""
	}
	return fmt.Sprintf("the %s is %v, but should be %v", what, got, want)
}

// period gives a naive period its inputs and decisions.
func (run *naiveRun) period(r, t int) *naive {
	m := run.m
	n := &naive{r: &m.Reservoirs[r], p: &m.Scenarios[0].Periods[r][t], rule: run.rule}
	if down := n.r.Downstream; down >= 0 {
		n.poolBelow = m.Reservoirs[down].Level.At(run.trace[down][t].Start)
	}
	if run.rule != reservoir.Scheduled {
		return n
	}
	decisions := slices.Collect(slices.Chunk(run.candidate[m.Targets():], m.Periods()))
	n.water = reservoir.Water{Supply: decisions[r][t], Pass: decisions[len(m.Reservoirs)+r][t]}
	withdrawals := decisions[2*len(m.Reservoirs):]
	for _, res := range m.Reservoirs[:r+1] {
		n.mayWithdraw = make([]float64, len(res.Demands))
		for i, user := range res.Demands {
			if user.FromPool {
				n.mayWithdraw[i], withdrawals = withdrawals[0][t], withdrawals[1:]
			}
		}
	}
	return n
}

func (run *naiveRun) inflow(r, t int) float64 {
	inflow := run.m.Scenarios[0].Periods[r][t].Inflow
	for up, res := range run.m.Reservoirs {
		if res.Downstream != r {
			continue
		}
		if t < len(res.InTransit) {
			inflow += res.InTransit[t]
		}
		for sentIn, b := range run.trace[up] {
			route := reservoir.Route{First: sentIn + len(res.InTransit), Shares: []float64{1}}
			if res.Routes != nil {
				route = res.Routes[sentIn]
			}
			if i := t - route.First; i >= 0 && i < len(route.Shares) {
				inflow += b.Sent * route.Shares[i] * (1 - res.TravelLoss)
			}
		}
	}
	return inflow
}

// checkWater checks all that follows from a period's outflow.
func checkWater(n *naive, b reservoir.Balance) string {
	supply, sent := n.allocate(b.Outflow)
	fault := cmp.Or(differs("start storage", b.Start, n.start, 0), differs("loss", b.Loss, n.loss, n.start),
		differs("cut of the release", b.ReleaseCut, n.p.Release-n.release, n.start))
	for i, amount := range n.p.Demands {
		fault = cmp.Or(fault, differs(fmt.Sprint("shortage of user ", i), b.Shortage[i], amount-supply[i], n.start))
	}
	return cmp.Or(fault, differs("end storage", b.End, n.available-b.Outflow, n.start), differs("water sent on", b.Sent, sent, n.start))
}

func (run *naiveRun) checkOutflow(n *naive, r, t int) string {
	b := run.trace[r][t]
	if n.r.Plant == nil {
		return differs("outflow", b.Outflow, n.outflow(0, true), n.start)
	}
	open := b.Limit != reservoir.NoLimit && n.rule != reservoir.TargetOnly
	return cmp.Or(
		differs("outflow", b.Outflow, n.outflow(b.Turbine, open), n.start),
		differs("head in µm", 1e6*b.Head, 1e6*n.head(b.Turbine, open), 0),
		differs("energy", b.Energy, n.energy(b.Turbine, open), b.Energy),
		checkTurbines(n, run.candidate[run.m.Offset(r)+t], b))
}

// checkTurbines checks that the turbines took the least that the target and the rule ask for, or else their limit.
func checkTurbines(n *naive, target float64, b reservoir.Balance) string {
	var least float64 // the turbine water that is asked for beside the target
	spill := n.available - n.p.MaxStorage
	spillCarries := spill >= n.carry()-max(1e-6*n.carry(), 0.4)
	if n.rule == reservoir.CoverDemand || n.rule == reservoir.Scheduled && !spillCarries {
		least = n.carry() - n.release
	}
	if n.r.Plant.GenerateSpill {
		least = max(least, spill-n.release)
	}
	atLimit, raised := b.Limit != reservoir.NoLimit, differs("", b.Turbine, least, n.start) == ""
	most, step := n.limit(n.rule != reservoir.TargetOnly)
	switch {
	case b.Energy > most+step+1e-6 || atLimit && b.Energy < most-step-1e-6:
		return fmt.Sprint("the limit's energy should be about ", most)
	case atLimit && target < b.Energy*(1-1e-6) && b.Turbine > least*1.001:
		return "the target was under the limit"
	case atLimit:
		return ""
	case b.Turbine < least && !raised:
		return fmt.Sprint("the turbine water should have been raised to ", least)
	case b.Energy < target || b.Energy > target && !raised:
		return fmt.Sprint("the energy should be the target, ", target)
	}
	return ""
}

func (run *naiveRun) charge(n *naive, b reservoir.Balance) {
	run.overfill += max(b.End-n.p.MaxStorage, 0)
	run.outflowAndLevel += max(b.Outflow-n.mostOutflow(), 0) + max(n.lowestEnd()-b.End, 0) + max(b.End-n.highestEnd(), 0)
	run.releaseCut += b.ReleaseCut
	for i, user := range n.r.Demands {
		if run.m.TotalShortage {
			user.Rank = 0
		}
		run.shortage[user.Rank] += b.Shortage[i]
		if user.Protected > 0 {
			run.beyondMaxCut[user.Rank] += max(b.Shortage[i]-(1-user.Protected)*n.p.Demands[i], 0)
		}
	}
	run.minStorage += max(n.p.MinStorage-b.End, 0)
	run.minOutput += max(n.p.MinEnergy-b.Energy, 0)
}

// objectives lists the sums as the comment on Scores in simulation.proto does.
func (run *naiveRun) objectives() (all []float64) {
	add := func(present bool, sum float64) {
		if present || sum > 0 {
			all = append(all, sum)
		}
	}
	add(true, run.overfill)
	add(run.m.Limits.Outflow, run.outflowAndLevel)
	add(true, run.releaseCut)
	for rank := range len(run.shortage) {
		add(len(run.beyondMaxCut) > 0, run.beyondMaxCut[rank])
		add(true, run.shortage[rank])
	}
	add(run.m.Limits.MinStorage, run.minStorage)
	add(run.m.Limits.MinEnergy, run.minOutput)
	return append(all, run.endDeficit, run.cost())
}

func (run *naiveRun) cost() float64 {
	var deviation, worth, energy, allHours float64
	var outputs []float64
	for t := range run.m.Periods() {
		var generated, capacity, hours float64
		for r, periods := range run.m.Scenarios[0].Periods {
			p, e := periods[t], run.trace[r][t].Energy
			if p.PlanScale > 0 {
				departure := (e - p.Plan) / p.PlanScale
				deviation += departure * departure
			}
			worth, generated, capacity, hours = worth+p.Price*e, generated+e, capacity+min(p.MaxEnergy, p.MaxTurbine), p.Seconds/3600
		}
		if energy, allHours = energy+generated, allHours+hours; capacity > 0 {
			outputs = append(outputs, generated/hours)
		}
	}
	switch {
	case run.m.Aim == reservoir.FollowPlan:
		return deviation
	case run.m.Aim == reservoir.MostWorth:
		return -worth
	case len(outputs) == 0:
		return 0
	}
	return -(energy + 100*slices.Min(outputs)*allHours)
}
