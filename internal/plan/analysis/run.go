package analysis

import (
	"google.golang.org/protobuf/proto"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/internal/plan/compile"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

func (a *Analyst) run(t *trial) *v1.Run {
	totals := t.objectives
	run := &v1.Run{
		Scenario: a.Scenarios[t.scenario], Scheme: t.scheme, Rule: compile.RuleMessage(t.rule), ReleaseCutM3: totals[a.layout.ReleaseCut],
		ShortageM3: a.layout.AllShortage(totals), Deviation: totals.Cost(), OverfillM3: totals.Overfill(), EndDeficitM3: totals.EndDeficit(),
	}
	for r := range t.trace {
		res := a.reservoirRun(t, r)
		run.Reservoirs = append(run.Reservoirs, res)
		run.EnergyKwh += res.GetEnergyKwh()
		run.SpillM3 += res.GetSpillM3()
		for _, p := range res.GetPeriods() {
			run.PlanKwh += p.GetPlanKwh()
		}
		a.warn(t, r)
	}
	return run
}

func (a *Analyst) reservoirRun(t *trial, r int) *v1.ReservoirRun {
	res, source, scenario := &a.Model.Reservoirs[r], a.Source.GetReservoirs()[r], &a.Model.Scenarios[t.scenario]
	inputs, trace := scenario.Periods[r], t.trace[r]
	out := &v1.ReservoirRun{
		Name: source.GetName(), HasPlant: res.Plant != nil,
		EndStorageGoalM3: scenario.EndGoals[r], EndStorageGoalFromF3: source.GetEndStorage() == nil,
		DeadStorageM3: res.Dead, MinStorageM3: res.Dead, DeadLevelM: res.Level.At(res.Dead),
	}
	var targets []float64
	if res.Plant != nil {
		out.MinStorageM3, targets = res.Plant.MinStorage, t.targets[a.Model.Offset(r):]
	}
	out.MinLevelM = res.Level.At(out.GetMinStorageM3())
	out.EnergyKwh, out.SpillM3 = energyAndSpill(trace)

	var turbine, outflow, used float64
	for i := range trace {
		b, in := &trace[i], &inputs[i]
		p := &v1.Period{
			Start: a.Date(i), Days: int32(a.Days(i)),
			StorageStartM3: b.Start, InflowM3: b.Inflow, LossM3: b.Loss, StorageEndM3: b.End,
			TurbineM3: b.Turbine, BypassM3: b.Bypass, SpillM3: b.Spill,
			MaxStorageM3: in.MaxStorage, OverfillM3: max(b.End-in.MaxStorage, 0),
			LevelEndM: res.Level.At(b.End), MaxLevelM: res.Level.At(in.MaxStorage), HeadM: b.Head,
			PlanKwh: in.Plan, EnergyKwh: b.Energy, ReleaseCutM3: b.ReleaseCut,
			SupplyM3: make([]float64, len(in.Demands)), ShortageM3: b.Shortage,
		}
		if targets != nil {
			p.TargetKwh = max(targets[i], 0) // not a negative zero
		}
		wanted := res.Need(in)
		if t.rule == reservoir.Scheduled {
			supply, pass := a.Model.WaterIndex(r)
			p.ScheduledSupplyM3, p.ScheduledPassM3 = proto.Float64(max(t.targets[supply+i], 0)), proto.Float64(max(t.targets[pass+i], 0))
			if res.Downstream >= 0 {
				wanted += p.GetScheduledPassM3()
			}
		}
		for d, amount := range in.Demands {
			p.SupplyM3[d] = amount - b.Shortage[d]
		}
		out.Periods = append(out.Periods, p)
		out.Deviation += in.Deviation(b.Energy)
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

// inTransitAtEnd is the water that a reservoir has sent and that has yet to arrive.
func inTransitAtEnd(res *reservoir.Reservoir, trace []reservoir.Balance) (volume float64) {
	for _, sent := range res.InTransit[min(len(trace), len(res.InTransit)):] {
		volume += sent
	}
	for t := max(len(trace)-len(res.InTransit), 0); t < len(trace); t++ {
		volume += trace[t].Sent
	}
	return volume
}

func energyAndSpill(trace []reservoir.Balance) (energy, spill float64) {
	for i := range trace {
		energy, spill = energy+trace[i].Energy, spill+trace[i].Spill
	}
	return energy, spill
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
			failures, depth = failures+1, depth+lack/amount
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
