package analysis

import (
	"github.com/tailrace-hydro/tailrace/internal/objective"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// totals sum up a schedule, in one scenario or over all.
type totals struct {
	// objectives have the deviation from the plan for their cost, whatever the model's aim.
	objectives                        objective.Vector
	energy, worth, spill, leastOutput float64
}

// sumUp gives the totals of a trace. It overwrites the cost in the trace's objectives.
func (a *Analyst) sumUp(scenario *reservoir.Scenario, trace [][]reservoir.Balance, objectives []float64) totals {
	sum := totals{objectives: objectives, leastOutput: scenario.LeastOutput(trace)}
	for r, periods := range trace {
		energy, worth, spill := energyWorthAndSpill(scenario.Periods[r], periods)
		sum.energy, sum.worth, sum.spill = sum.energy+energy, sum.worth+worth, sum.spill+spill
	}
	deviation, order := 0.0, a.Model.Order()
	for t := range trace[0] { // in the scorer's order, for the same bits as the search saw
		for _, r := range order {
			deviation += scenario.Periods[r][t].Deviation(trace[r][t].Energy)
		}
	}
	objectives[a.layout.Cost] = deviation
	return sum
}

func energyWorthAndSpill(inputs []reservoir.Period, trace []reservoir.Balance) (energy, worth, spill float64) {
	for t := range trace {
		b := &trace[t]
		energy, worth, spill = energy+b.Energy, worth+float64(inputs[t].Price*b.Energy), spill+b.Spill
	}
	return energy, worth, spill
}

// overScenarios combines the totals of all scenarios: the objectives as the model does, and the rest as weighted means.
func (a *Analyst) overScenarios(each []totals) (all totals) {
	objectives := make([][]float64, len(each))
	for i, weight := range a.Model.Weights() {
		objectives[i] = each[i].objectives
		all.energy += float64(weight * each[i].energy)
		all.worth += float64(weight * each[i].worth)
		all.spill += float64(weight * each[i].spill)
		all.leastOutput += float64(weight * each[i].leastOutput)
	}
	all.objectives = a.Model.Combine(objectives)
	return all
}

func (a *Analyst) baseline(scheme v1.Scheme, t totals) *v1.Baseline {
	o := t.objectives
	return &v1.Baseline{
		Scheme: scheme, ShortageM3: a.layout.AllShortage(o), Deviation: o.Cost(), OverfillM3: o.Overfill(),
		EndDeficitM3: o.EndDeficit(), ReleaseCutM3: o[a.layout.ReleaseCut], Breaches: a.breachTotals(o),
		EnergyKwh: t.energy, Worth: t.worth, SpillM3: t.spill, LeastOutputKw: t.leastOutput,
	}
}
