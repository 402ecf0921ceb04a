package analysis

import (
	"cmp"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/internal/parallel"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// Robust runs one set of targets in every scenario, and sums them up.
func (a *Analyst) Robust(rule reservoir.Rule, targets []float64) ([]*v1.Run, *v1.RobustPlan) {
	m, weights, schemes := a.Model, a.Model.Weights(), a.Baselines()
	runs, trials := make([]*v1.Run, len(weights)), make([]*trial, len(weights))
	own, baselines := make([]totals, len(weights)), make([][]totals, len(schemes))
	for k := range baselines {
		baselines[k] = make([]totals, len(weights))
	}
	parallel.Each(len(weights), func(i int) {
		t := a.try(i, v1.Scheme_SCHEME_F4_OPTIMIZED, rule, targets)
		run, others := a.measured(t)
		runs[i], trials[i], own[i] = run, t, t.totals
		for k, other := range others {
			baselines[k][i] = other.totals
		}
	})
	for i, run := range runs {
		a.record(run, trials[i])
		a.warnOfPrices(i)
	}
	all := a.overScenarios(own)
	o := all.objectives
	plan := &v1.RobustPlan{
		ShortageM3: a.layout.AllShortage(o), Deviation: o.Cost(), OverfillM3: o.Overfill(),
		EndDeficitM3: o.EndDeficit(), ReleaseCutM3: o[a.layout.ReleaseCut], Breaches: a.breachTotals(o),
		EnergyKwh: all.energy, Worth: all.worth, SpillM3: all.spill, LeastOutputKw: all.leastOutput,
	}
	for k, scheme := range schemes {
		plan.Baselines = append(plan.Baselines, a.baseline(scheme, a.overScenarios(baselines[k])))
	}

	meanPlan, explanations := m.MeanPlan(), a.explainRobust(trials)
	for r := range m.Reservoirs {
		out := &v1.RobustReservoir{Name: runs[0].GetReservoirs()[r].GetName(), Explanations: explanations[r]}
		out.Periods = parallel.Map(m.Periods(), func(t int) *v1.RobustPeriod { return robustPeriod(runs, weights, r, t) })
		for t, p := range out.GetPeriods() {
			if m.Reservoirs[r].Plant != nil {
				p.PlanKwh = meanPlan[m.Offset(r)+t]
			}
		}
		plan.Reservoirs = append(plan.Reservoirs, out)
	}
	return runs, plan
}

func robustPeriod(runs []*v1.Run, weights []float64, r, t int) *v1.RobustPeriod {
	first := runs[0].GetReservoirs()[r].GetPeriods()[t]
	demands := len(first.GetShortageM3())
	out := &v1.RobustPeriod{
		Start: first.GetStart(), Days: first.GetDays(), TargetKwh: first.GetTargetKwh(),
		ScheduledSupplyM3: first.ScheduledSupplyM3, ScheduledPassM3: first.ScheduledPassM3,
		ScheduledWithdrawalM3: first.GetScheduledWithdrawalM3(),
		ShortageChance:        make([]float64, demands), ShortageM3: make([]float64, demands),
	}
	storages, levels := make([]sample, len(runs)), make([]sample, len(runs))
	// A target at the turbine limit lies a rounding above what it delivers.
	enough := float64(first.GetTargetKwh()*(1-1e-6)) - 0.1
	var total float64
	for i, run := range runs {
		p, weight := run.GetReservoirs()[r].GetPeriods()[t], weights[i]
		total += weight
		out.EnergyKwh += float64(weight * p.GetEnergyKwh())
		if p.GetEnergyKwh() >= enough {
			out.DeliveryChance += weight
		}
		if len(p.GetBreaches()) > 0 {
			out.BreachChance += weight
		}
		for d, lack := range p.GetShortageM3() {
			if out.ShortageM3[d] += float64(weight * lack); objective.Counts(lack) {
				out.ShortageChance[d] += weight
			}
		}
		storages[i], levels[i] = sample{p.GetStorageEndM3(), weight}, sample{p.GetLevelEndM(), weight}
	}
	// The weights add up to 1 only within rounding, and a certainty must be exactly 1.
	out.DeliveryChance, out.BreachChance = out.GetDeliveryChance()/total, out.GetBreachChance()/total
	for d := range out.GetShortageChance() {
		out.ShortageChance[d] /= total
	}
	out.StorageEndM3, out.LevelEndM = percentiles(storages), percentiles(levels)
	return out
}

type sample struct{ value, weight float64 }

func percentiles(samples []sample) *v1.Percentiles {
	slices.SortStableFunc(samples, func(a, b sample) int { return cmp.Compare(a.value, b.value) })
	at := func(share float64) float64 {
		for _, s := range samples {
			if share -= s.weight; share <= 1e-9 {
				return s.value
			}
		}
		return samples[len(samples)-1].value
	}
	return &v1.Percentiles{P5: at(0.05), P25: at(0.25), P50: at(0.5), P75: at(0.75), P95: at(0.95)}
}
