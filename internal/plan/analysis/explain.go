package analysis

import (
	"cmp"
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/field"
	"github.com/tailrace-hydro/tailrace/internal/objective"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

const (
	// departure is the share of the plan by which energy must differ from it to
	// need a reason.
	departure = 1e-4
	// onEdge is how near, as a share, a volume must be to a limit or a demand to
	// count as set by it.
	onEdge = 1e-4
)

// explain gives the reasons of a run. The bindings are nil if its targets were
// given rather than searched.
func (a *Analyst) explain(run *v1.Run, t *trial, bindings []bindingObjective) {
	keptUntil := a.lastScarce(t)
	for r, out := range run.GetReservoirs() {
		inputs := a.Model.Scenarios[t.scenario].Periods[r]
		for period := range t.trace[r] {
			b, in := &t.trace[r][period], &inputs[period]
			add := func(e *v1.Explanation) {
				e.Start = a.Date(period)
				out.Explanations = append(out.Explanations, e)
			}
			if change := b.Energy - in.Plan; math.Abs(change) > departure*in.PlanScale {
				e := a.cause(t, r, period, bindings)
				e.ChangeKwh = change
				add(e)
			}
			if over := b.End - in.MaxStorage; objective.Counts(over) {
				add(&v1.Explanation{Reason: v1.Reason_REASON_OVERFILL, VolumeM3: over})
			}
			for d, lack := range b.Shortage {
				if objective.Counts(lack) {
					keptForLater := bindings != nil && period < keptUntil[r]
					add(&v1.Explanation{Reason: a.shortageReason(r, b, keptForLater), Demand: a.demandName(r, d), VolumeM3: lack})
				}
			}
		}
	}
}

func (a *Analyst) demandName(r, d int) string {
	return a.Source.GetReservoirs()[r].GetDemands()[d].GetName()
}

func (a *Analyst) isRunOfRiver(r int) bool { return a.Source.GetReservoirs()[r].PoolLevelM != nil }

// lastScarce gives, for each reservoir, the last period in which it or one below it
// leaves a user short or is all but empty; 0 if there is none. Water held back from
// then on is not kept for any user.
func (a *Analyst) lastScarce(t *trial) []int {
	const allButEmpty = 0.01 // of a period's demand
	last := make([]int, len(t.trace))
	for _, r := range slices.Backward(a.Model.Order()) {
		res := &a.Model.Reservoirs[r]
		for period := range t.trace[r] {
			b, demand := &t.trace[r][period], a.Model.Scenarios[t.scenario].Periods[r][period].Demand()
			if b.End-res.Dead < float64(allButEmpty*demand) || slices.ContainsFunc(b.Shortage, objective.Counts) {
				last[r] = period
			}
		}
		if res.Downstream >= 0 {
			last[r] = max(last[r], last[res.Downstream])
		}
	}
	return last
}

func (a *Analyst) shortageReason(r int, b *reservoir.Balance, keptForLater bool) v1.Reason {
	switch {
	case a.isRunOfRiver(r):
		return v1.Reason_REASON_SHORT_LOW_INFLOW
	case b.End-a.Model.Reservoirs[r].Dead < 1:
		return v1.Reason_REASON_SHORT_NO_WATER
	case keptForLater:
		return v1.Reason_REASON_SHORT_RATIONED
	}
	return v1.Reason_REASON_SHORT_LOW_TARGET
}

// cause says why a period's energy is not the plan's.
func (a *Analyst) cause(t *trial, r, period int, bindings []bindingObjective) *v1.Explanation {
	b, index := &t.trace[r][period], a.Model.Offset(r)+period
	raised := b.Energy > a.Model.Scenarios[t.scenario].Periods[r][period].Plan
	own := a.ownCause(t.scenario, r, period, b, t.rule, raised)
	switch {
	case bindings != nil:
		return cmp.Or(own, a.reasonOf(bindings[index], r, raised))
	case own == nil || raised && b.Energy <= t.targets[index]: // the rule had no part in it
		return &v1.Explanation{Reason: v1.Reason_REASON_TARGET_GIVEN}
	}
	return own
}

// ownCause looks for the cause of a departure within its own period: a demand that
// raised it, or a limit that lowered it. It returns nil if there is none.
func (a *Analyst) ownCause(scenario, r, period int, b *reservoir.Balance, rule reservoir.Rule, raised bool) *v1.Explanation {
	res, in := &a.Model.Reservoirs[r], &a.Model.Scenarios[scenario].Periods[r][period]
	if !raised {
		if reason := a.limitReason(r, in, b, rule); reason != v1.Reason_REASON_UNSPECIFIED {
			return &v1.Explanation{Reason: reason}
		}
	} else if d := carried(res, in, b); d >= 0 && b.Turbine+in.Release <= in.Demand()*(1+onEdge) {
		return &v1.Explanation{Reason: v1.Reason_REASON_RAISED_FOR_DEMAND, Demand: a.demandName(r, d)}
	}
	return nil
}

// limitReason names the turbine limit that a period ran at or just under, if any.
func (a *Analyst) limitReason(r int, in *reservoir.Period, b *reservoir.Balance, rule reservoir.Rule) v1.Reason {
	var st reservoir.Stage
	st.Begin(&a.Model.Reservoirs[r], in, rule, b.Start, b.Inflow)
	limit := st.AtLimit()
	switch {
	case b.Turbine < limit.Turbine*(1-onEdge):
		return v1.Reason_REASON_UNSPECIFIED
	case limit.Limit == reservoir.IntakeLimit && a.isRunOfRiver(r): // there is no pool to draw down
		return v1.Reason_REASON_INFLOW_TOO_LOW
	}
	return field.FindLimit(func(l *field.Limit) bool { return l.Kind == limit.Limit }).Reason
}

// carried returns the last-served demand that gets more through the turbines than
// it would at the plan, or -1.
func carried(res *reservoir.Reservoir, in *reservoir.Period, b *reservoir.Balance) int {
	var st reservoir.Stage
	st.Begin(res, in, reservoir.TargetOnly, b.Start, b.Inflow)
	atPlan, now := make([]float64, len(in.Demands)), make([]float64, len(in.Demands))
	st.Allocate(st.Run(in.Plan).Turbine+in.Release, atPlan)
	st.Allocate(b.Turbine+in.Release, now)
	last := -1
	for d := range atPlan {
		if atPlan[d] > now[d] && (last < 0 || res.Demands[d].Rank >= res.Demands[last].Rank) {
			last = d
		}
	}
	return last
}
