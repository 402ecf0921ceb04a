package analysis

import (
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/internal/plan/compile"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// tinyPlanShare is the share of the mean plan below which a plan is tiny. There a kWh of
// departure weighs 400 times what it does in an average period.
const tinyPlanShare = 0.05

// CaseWarnings lists the warnings about reservoir r in a scenario that need no run.
func CaseWarnings(c *compile.Case, scenario, r int) []*v1.Warning {
	in := inputs{
		Case: c, scenario: c.Scenarios[scenario], source: c.Source.GetReservoirs()[r], res: &c.Model.Reservoirs[r],
		periods: c.Model.Scenarios[scenario].Periods[r], planRate: compile.MeanPlanRate(c.WholeHorizon(scenario, r)),
		aboveAllMaxima: startsAboveAllMaxima(c, scenario, r),
	}
	found := []*v1.Warning{in.startOutsideLimits(), in.negativeInflow(), in.smallPlan(), in.addedInstreamDemands(), in.unequalTravel()}
	found = slices.DeleteFunc(found, func(w *v1.Warning) bool { return w == nil })
	for _, w := range found {
		w.Reservoir = in.source.GetName()
	}
	return found
}

// inputs are those of one reservoir in one scenario. Each method returns a warning, or nil.
type inputs struct {
	*compile.Case
	scenario string
	source   *v1.Reservoir
	res      *reservoir.Reservoir
	periods  []reservoir.Period // those still to come
	planRate float64
	// aboveAllMaxima is true if no period could hold the start storage.
	aboveAllMaxima bool
}

// inFirst warns of the first period that passes a test.
func (in inputs) inFirst(kind v1.WarningKind, test func(reservoir.Period) bool) *v1.Warning {
	if t := slices.IndexFunc(in.periods, test); t >= 0 {
		return &v1.Warning{Kind: kind, Scenario: in.scenario, Start: in.Date(t)}
	}
	return nil
}

func startsAboveAllMaxima(c *compile.Case, scenario, r int) bool {
	isAbove := func(most float64) bool { return objective.Counts(c.Model.Reservoirs[r].Initial - most) }
	holdsStart := func(p reservoir.Period) bool { return !isAbove(p.MaxStorage) }
	return isAbove(c.FirstMaxima[r][scenario]) && !slices.ContainsFunc(c.Model.Scenarios[scenario].Periods[r], holdsStart)
}

func (in inputs) startOutsideLimits() *v1.Warning {
	switch {
	case belowDead(in.res, in.res.Initial):
		return &v1.Warning{Kind: v1.WarningKind_WARNING_KIND_START_BELOW_DEAD_STORAGE}
	case in.aboveAllMaxima:
		return &v1.Warning{Kind: v1.WarningKind_WARNING_KIND_START_ABOVE_MAXIMUM, Scenario: in.scenario}
	}
	return nil
}

// negativeInflow doubts a value of any size, since -1 marks a gap in some records as -9999 does in others.
func (in inputs) negativeInflow() *v1.Warning {
	return in.inFirst(v1.WarningKind_WARNING_KIND_NEGATIVE_INFLOW, func(p reservoir.Period) bool { return objective.Counts(-p.Inflow) })
}

func (in inputs) smallPlan() *v1.Warning {
	switch {
	case !in.HasPlan || in.Model.Aim != reservoir.FollowPlan:
		return nil
	case in.res.Plant != nil && in.planRate == 0:
		return &v1.Warning{Kind: v1.WarningKind_WARNING_KIND_ZERO_PLAN, Scenario: in.scenario}
	case in.source.PlanFloor != nil:
		return nil
	}
	return in.inFirst(v1.WarningKind_WARNING_KIND_TINY_PLAN, func(p reservoir.Period) bool {
		return p.Plan > 0 && p.Plan < tinyPlanShare*in.planRate*p.Seconds
	})
}

// addedInstreamDemands finds two that fall in one period, and that the case has neither set
// apart nor given the same water.
func (in inputs) addedInstreamDemands() *v1.Warning {
	demands := in.source.GetDemands()
	mayShare := func(d *v1.Demand) bool { return d.GetInstream() && (d.SameWater == nil || d.GetSameWater()) }
	for j, second := range demands {
		for i, first := range demands[:j] {
			unsettled := mayShare(first) && mayShare(second) && (first.SameWater == nil || second.SameWater == nil)
			together := func(p reservoir.Period) bool { return p.Demands[i] > 0 && p.Demands[j] > 0 }
			if unsettled && slices.ContainsFunc(in.periods, together) {
				return &v1.Warning{
					Kind: v1.WarningKind_WARNING_KIND_INSTREAM_DEMANDS_ADDED, Scenario: in.scenario,
					Demands: []string{first.GetName(), second.GetName()},
				}
			}
		}
	}
	return nil
}

func (in inputs) unequalTravel() *v1.Warning {
	travel := int(in.source.GetTravelPeriods())
	for t := range len(in.periods) - travel {
		if in.Days(t) != in.Days(t+travel) {
			return &v1.Warning{Kind: v1.WarningKind_WARNING_KIND_TRAVEL_UNEQUAL_PERIODS, Start: in.Date(t)}
		}
	}
	return nil
}
