package analysis

import (
	"cmp"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// Short names for the operating limits.
const (
	noLimit    = v1.OperatingLimit_OPERATING_LIMIT_UNSPECIFIED
	maxOutflow = v1.OperatingLimit_OPERATING_LIMIT_MAX_OUTFLOW
	maxFall    = v1.OperatingLimit_OPERATING_LIMIT_MAX_DAILY_FALL
	maxRise    = v1.OperatingLimit_OPERATING_LIMIT_MAX_DAILY_RISE
	maxCut     = v1.OperatingLimit_OPERATING_LIMIT_MAX_CUT
	minStorage = v1.OperatingLimit_OPERATING_LIMIT_MIN_STORAGE
	minOutput  = v1.OperatingLimit_OPERATING_LIMIT_MIN_OUTPUT
)

// OperatingLimits lists the kinds of limit that a case states anywhere.
func OperatingLimits(c *v1.Case) (limits []v1.OperatingLimit) {
	for limit := maxOutflow; limit <= minOutput; limit++ {
		if slices.ContainsFunc(c.GetReservoirs(), func(res *v1.Reservoir) bool { return states(res, limit) }) {
			limits = append(limits, limit)
		}
	}
	return limits
}

func states(res *v1.Reservoir, limit v1.OperatingLimit) bool {
	switch limit {
	case maxOutflow:
		return res.GetMaxOutflowM3S() != nil
	case maxFall:
		return res.GetMaxDailyFallM() != nil
	case maxRise:
		return res.GetMaxDailyRiseM() != nil
	case maxCut:
		return slices.ContainsFunc(res.GetDemands(), func(d *v1.Demand) bool { return d.MaxCut != nil })
	case minStorage:
		return cmp.Or(res.GetMinStorageM3(), res.GetMinLevelM()) != nil
	}
	return res.GetPlant().GetMinOutputKw() != nil
}

// breachTotals is nil for a case with no operating limit that could be broken.
func (a *Analyst) breachTotals(o objective.Vector) *v1.BreachTotals {
	l := a.layout
	if max(l.OutflowBreach, l.Protected(0), l.StorageBreach, l.EnergyBreach) < 0 {
		return nil
	}
	sum := &v1.BreachTotals{OutflowAndLevelM3: o.At(l.OutflowBreach), MinStorageM3: o.At(l.StorageBreach), MinOutputKwh: o.At(l.EnergyBreach)}
	for rank := range l.Ranks {
		sum.MaxCutM3 += o.At(l.Protected(rank))
	}
	return sum
}

// breaches lists the limits that a period broke.
func (a *Analyst) breaches(t *trial, at place) (all []*v1.Breach) {
	res, in, b := &a.Model.Reservoirs[at.reservoir], a.inputs(t, at), t.balance(at)
	add := func(limit v1.OperatingLimit, amount, allowed, actual float64) {
		all = append(all, &v1.Breach{Limit: limit, Amount: amount, Allowed: allowed, Actual: actual})
	}
	days := float64(a.Days(at.period))
	if objective.Counts(b.Breaches.Outflow) {
		add(maxOutflow, b.Breaches.Outflow, *in.MaxOutflow/in.Seconds, b.Outflow/in.Seconds)
	}
	if objective.Counts(b.Breaches.Fall) {
		add(maxFall, b.Breaches.Fall, *in.MaxFall/days, (res.Level.At(b.Start)-res.Level.At(b.End))/days)
	}
	if objective.Counts(b.Breaches.Rise) {
		add(maxRise, b.Breaches.Rise, *in.MaxRise/days, (res.Level.At(b.End)-res.Level.At(b.Start))/days)
	}
	for d, lack := range b.Shortage {
		if beyond := lack - res.Demands[d].Cut(in.Demands[d]); res.Demands[d].Protected > 0 && objective.Counts(beyond) {
			user := a.Source.GetReservoirs()[at.reservoir].GetDemands()[d]
			add(maxCut, beyond, user.GetMaxCut(), lack/in.Demands[d])
			all[len(all)-1].Demand = user.GetName()
		}
	}
	if objective.Counts(b.Breaches.Storage) {
		add(minStorage, b.Breaches.Storage, in.MinStorage, b.End)
	}
	if objective.Counts(b.Breaches.Energy) {
		add(minOutput, b.Breaches.Energy, in.MinEnergy/in.Hours(), b.Energy/in.Hours())
	}
	return all
}
