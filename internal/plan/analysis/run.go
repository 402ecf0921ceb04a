package analysis

import (
	"google.golang.org/protobuf/proto"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/internal/plan/compile"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

func (a *Analyst) run(t *trial) *v1.Run {
	run := a.describe(t)
	a.record(run, t)
	return run
}

// record keeps a run's trace, and notes its warnings.
func (a *Analyst) record(run *v1.Run, t *trial) {
	a.traces[run] = t.trace
	for r := range t.trace {
		a.warn(t, r)
	}
}

// describe makes the run of a trial. It changes nothing in the analyst, so several may be made at once.
func (a *Analyst) describe(t *trial) *v1.Run {
	o := t.objectives
	run := &v1.Run{
		Scenario: a.Scenarios[t.scenario], Scheme: t.scheme, Rule: compile.RuleMessage(t.rule),
		ShortageM3: a.layout.AllShortage(o), Deviation: o.Cost(), OverfillM3: o.Overfill(),
		EndDeficitM3: o.EndDeficit(), ReleaseCutM3: o[a.layout.ReleaseCut], Breaches: a.breachTotals(o),
		EnergyKwh: t.energy, Worth: t.worth, SpillM3: t.spill, LeastOutputKw: t.leastOutput,
	}
	if t.chart != nil {
		run.Rule = v1.Rule_RULE_CHART
	}
	for r := range t.trace {
		res := a.reservoirRun(t, r)
		run.Reservoirs = append(run.Reservoirs, res)
		for _, p := range res.GetPeriods() {
			run.PlanKwh += p.GetPlanKwh()
		}
	}
	return run
}

func (a *Analyst) reservoirRun(t *trial, r int) *v1.ReservoirRun {
	res, source, scenario := &a.Model.Reservoirs[r], a.Source.GetReservoirs()[r], &a.Model.Scenarios[t.scenario]
	inputs, trace := t.inputs[r], t.trace[r]
	out := &v1.ReservoirRun{
		Name: source.GetName(), HasPlant: res.Plant != nil, HeadUnknown: a.HeadUnknown(r), EndStorageGoalM3: scenario.EndGoals[r],
		DeadStorageM3: res.Dead, MinStorageM3: res.Dead, DeadLevelM: res.Level.At(res.Dead),
	}
	if source.GetEndStorage() == nil {
		out.EndStorageGoalFromF3, out.EndStorageGoalFromStart = a.HasPlan, !a.HasPlan
	}
	if res.Plant != nil {
		out.MinStorageM3 = res.Plant.MinStorage
	}
	out.MinLevelM = res.Level.At(out.GetMinStorageM3())
	out.EnergyKwh, out.Worth, out.SpillM3 = energyWorthAndSpill(inputs, trace)

	var turbine, outflow, used float64
	for i := range trace {
		b, in, p := &trace[i], &inputs[i], a.period(t, place{r, i})
		wanted := res.Need(in)
		if res.Downstream >= 0 {
			wanted += p.GetScheduledPassM3() + t.orderedPass(place{r, i})
		}
		out.Periods = append(out.Periods, p)
		out.Deviation += in.Deviation(b.Energy)
		out.TravelLossM3 += float64(res.TravelLoss * b.Sent)
		turbine, outflow = turbine+b.Turbine, outflow+b.Outflow
		used += max(b.Turbine, min(b.Outflow, wanted))
	}
	out.InTransitEndM3 = inTransitAtEnd(res, trace)
	if outflow > 0 {
		out.WaterUseRate = proto.Float64(used / outflow)
	}
	if out.GetEnergyKwh() > 0 {
		out.WaterM3PerKwh = proto.Float64(turbine / out.GetEnergyKwh())
	}
	for d, demand := range source.GetDemands() {
		summary := summarise(inputs, trace, d)
		summary.Name, summary.Priority = demand.GetName(), a.Priorities[res.Demands[d].Rank]
		summary.FromPool, summary.SameWater = res.Demands[d].FromPool, res.Demands[d].SameWater
		out.Demands = append(out.Demands, summary)
	}
	for i, energy := range source.GetObserved().GetEnergyKwh() {
		past := &a.PastPeriods[t.scenario][r][i]
		out.Observed = append(out.Observed, &v1.ObservedPeriod{
			Start: a.Calendar.Date(i), Days: int32(a.Calendar.Days(i)),
			PlanKwh: past.Plan, EnergyKwh: energy, Deviation: past.Deviation(energy),
		})
	}
	return out
}

func (a *Analyst) period(t *trial, at place) *v1.Period {
	res, source := &a.Model.Reservoirs[at.reservoir], a.Source.GetReservoirs()[at.reservoir]
	b, in := t.balance(at), t.period(at)
	p := &v1.Period{
		Start: a.Date(at.period), Days: int32(a.Days(at.period)),
		StorageStartM3: b.Start, InflowM3: b.Inflow, LossM3: b.Loss, WithdrawalM3: b.Withdrawn, StorageEndM3: b.End,
		TurbineM3: b.Turbine, BypassM3: b.Bypass, SpillM3: b.Spill,
		MaxStorageM3: in.MaxStorage, OverfillM3: max(b.End-in.MaxStorage, 0),
		LevelEndM: res.Level.At(b.End), MaxLevelM: res.Level.At(in.MaxStorage),
		PlanKwh: in.Plan, EnergyKwh: b.Energy, ReleaseCutM3: b.ReleaseCut,
		SupplyM3: make([]float64, len(in.Demands)), ShortageM3: b.Shortage, Breaches: a.breaches(t, at),
	}
	for d, amount := range in.Demands {
		p.SupplyM3[d] = amount - b.Shortage[d]
	}
	if !a.HeadUnknown(at.reservoir) {
		p.HeadM = b.Head
	}
	if compile.States(source, minStorage) {
		p.MinStorageM3, p.MinLevelM = proto.Float64(in.MinStorage), proto.Float64(res.Level.At(in.MinStorage))
	}
	if source.GetPrice() != nil {
		p.Price = proto.Float64(in.Price)
	}
	if t.chart != nil {
		p.Zone, p.TargetKwh = t.chart.zone(at), t.chart.order(at).Target
		return p
	}
	decision := func(index int) float64 { return max(t.targets[index], 0) } // not a negative zero
	if res.Plant != nil {
		p.TargetKwh = decision(a.targetIndex(at))
	}
	if t.rule == reservoir.Scheduled {
		supply, pass := a.waterIndexes(at)
		p.ScheduledSupplyM3, p.ScheduledPassM3 = proto.Float64(decision(supply)), proto.Float64(decision(pass))
		for _, user := range res.PoolUsers() {
			p.ScheduledWithdrawalM3 = append(p.ScheduledWithdrawalM3, decision(a.withdrawalIndex(at, user)))
		}
	}
	return p
}

// inTransitAtEnd is the water that a reservoir has sent and that will yet arrive.
func inTransitAtEnd(res *reservoir.Reservoir, trace []reservoir.Balance) (volume float64) {
	periods := len(trace)
	for _, due := range res.InTransit[min(periods, len(res.InTransit)):] {
		volume += due
	}
	for t := range trace {
		route, late := res.Route(t), 1.0
		if route.First+len(route.Shares) < periods {
			continue
		}
		if route.First < periods {
			for _, share := range route.Shares {
				late -= share
			}
		}
		volume += float64(max(late, 0) * (1 - res.TravelLoss) * trace[t].Sent)
	}
	return volume
}

// summarise gives demand d's reliability, resilience and vulnerability, after
// Hashimoto, Stedinger and Loucks (1982).
func summarise(inputs []reservoir.Period, trace []reservoir.Balance, d int) *v1.DemandSummary {
	s := &v1.DemandSummary{Reliability: 1, Resilience: 1}
	var wanted, failures, recoveries, depth float64
	failing := false
	for t := range trace {
		amount, lack := inputs[t].Demands[d], trace[t].Shortage[d]
		if amount == 0 {
			continue
		}
		s.DemandM3, s.ShortageM3, wanted = s.GetDemandM3()+amount, s.GetShortageM3()+lack, wanted+1
		if objective.Counts(lack) {
			failures, depth, s.DeepestCut = failures+1, depth+lack/amount, max(s.GetDeepestCut(), lack/amount)
		} else if failing {
			recoveries++
		}
		failing = objective.Counts(lack)
	}
	if failures > 0 {
		s.Reliability, s.Resilience, s.Vulnerability = 1-failures/wanted, recoveries/failures, depth/failures
	}
	return s
}
