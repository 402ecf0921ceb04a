// Package analysis turns targets into the runs of a Result: every period's
// balance, the totals, the warnings, and the reasons, which docs/reasons.md describes.
package analysis

import (
	"github.com/tailrace-hydro/tailrace/internal/plan/compile"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// An Analyst makes the runs of one result, and gathers their warnings.
type Analyst struct {
	*compile.Case
	layout   reservoir.Layout
	feeders  [][]int   // by reservoir, those that flow into it
	limits   [][]limit // by reservoir, those that it could break
	warnings []*v1.Warning
	warned   map[warningKey]bool
	// traces holds the balances of each run that was made, by reservoir and period.
	traces map[*v1.Run][][]reservoir.Balance
	// spillGenerators holds the plants at which only a chart generates past the plan with spill, and did.
	spillGenerators []int
}

// New returns an analyst for a case.
func New(c *compile.Case) *Analyst {
	a := &Analyst{Case: c, feeders: make([][]int, len(c.Model.Reservoirs)), warned: map[warningKey]bool{}}
	a.layout, a.traces = c.Model.Layout(), map[*v1.Run][][]reservoir.Balance{}
	for r, res := range c.Model.Reservoirs {
		if a.limits = append(a.limits, a.limitsOf(r)); res.Downstream >= 0 {
			a.feeders[res.Downstream] = append(a.feeders[res.Downstream], r)
		}
	}
	return a
}

// Baselines lists the schemes that need no search.
func (a *Analyst) Baselines() []v1.Scheme {
	if !a.HasPlan {
		return []v1.Scheme{v1.Scheme_SCHEME_F1_SUPPLY_ONLY}
	}
	return []v1.Scheme{v1.Scheme_SCHEME_F1_SUPPLY_ONLY, v1.Scheme_SCHEME_F2_PLAN_ONLY, v1.Scheme_SCHEME_F3_COMBINED}
}

// A trial is one candidate, or a rule chart, run in one scenario.
type trial struct {
	scenario int
	scheme   v1.Scheme
	rule     reservoir.Rule
	targets  []float64 // the whole candidate, with its water decisions
	// These two are by reservoir and period.
	inputs [][]reservoir.Period
	trace  [][]reservoir.Balance
	// chart is what a rule chart decided, in place of a candidate. The rule is then Scheduled.
	chart *chartDecisions
	totals
}

func (a *Analyst) try(scenario int, scheme v1.Scheme, rule reservoir.Rule, targets []float64) *trial {
	t := &trial{scenario: scenario, scheme: scheme, rule: rule, targets: targets, inputs: a.Model.Scenarios[scenario].Periods}
	trace, objectives := a.Model.Trace(scenario, rule, targets)
	t.trace, t.totals = trace, a.sumUp(&a.Model.Scenarios[scenario], trace, objectives)
	return t
}

// tryScheme runs a scheme under its rule, with its own targets if none are given.
func (a *Analyst) tryScheme(scenario int, scheme v1.Scheme, targets []float64) *trial {
	rule := reservoir.CoverDemand
	switch scheme {
	case v1.Scheme_SCHEME_F2_PLAN_ONLY:
		rule = reservoir.TargetOnly
	case v1.Scheme_SCHEME_F4_OPTIMIZED:
		rule = reservoir.BypassAtLimit
	}
	if len(targets) == 0 {
		if targets = a.Model.Plan(scenario); scheme == v1.Scheme_SCHEME_F1_SUPPLY_ONLY {
			clear(targets)
		}
	}
	return a.try(scenario, scheme, rule, targets)
}

// Scheme runs a scheme in a scenario, with its own targets if none are given.
func (a *Analyst) Scheme(scenario int, scheme v1.Scheme, targets []float64) *v1.Run {
	return a.given(a.tryScheme(scenario, scheme, targets))
}

// given makes the run of a candidate that was not searched for.
func (a *Analyst) given(t *trial) *v1.Run {
	run := a.run(t)
	if t.scheme == v1.Scheme_SCHEME_F4_OPTIMIZED && a.HasPlan {
		a.transferBenefit(run, t, a.tryScheme(t.scenario, v1.Scheme_SCHEME_F3_COMBINED, nil))
	}
	a.explainRun(run, t, false)
	return run
}

// Replay runs a given schedule in a scenario, as F4.
func (a *Analyst) Replay(scenario int, rule reservoir.Rule, candidate []float64) *v1.Run {
	return a.given(a.try(scenario, v1.Scheme_SCHEME_F4_OPTIMIZED, rule, candidate))
}

// Optimized runs the schedule that a search found for a scenario.
func (a *Analyst) Optimized(scenario int, rule reservoir.Rule, targets []float64) *v1.Run {
	t := a.try(scenario, v1.Scheme_SCHEME_F4_OPTIMIZED, rule, targets)
	run, _ := a.measured(t)
	a.record(run, t)
	a.warnOfPrices(scenario)
	a.explainRun(run, t, true)
	return run
}

// measured describes the run of a searched candidate, with the baselines that it is
// measured against.
func (a *Analyst) measured(t *trial) (*v1.Run, []*trial) {
	run := a.describe(t)
	var baselines []*trial
	for _, scheme := range a.Baselines() {
		b := a.tryScheme(t.scenario, scheme, nil)
		run.Baselines, baselines = append(run.Baselines, a.baseline(scheme, b.totals)), append(baselines, b)
		if scheme == v1.Scheme_SCHEME_F3_COMBINED {
			a.transferBenefit(run, t, b)
		}
	}
	return run, baselines
}

// transferBenefit splits each period's energy gain over F3 into what came from
// head and what came from turbine water.
func (a *Analyst) transferBenefit(run *v1.Run, optimized, combined *trial) {
	for r, res := range a.Model.Reservoirs {
		if res.Plant == nil {
			continue
		}
		for t, p := range run.GetReservoirs()[r].GetPeriods() {
			f3, f4 := &combined.trace[r][t], &optimized.trace[r][t]
			before, after := float64(res.Plant.Yield(f3.Head)), float64(res.Plant.Yield(f4.Head))
			if f3.Turbine > 0 { // or the product could be a negative zero
				p.HeadBenefitKwh = f3.Turbine * (after - before)
			}
			if after > 0 {
				p.VolumeBenefitKwh = (f4.Turbine - f3.Turbine) * after
			}
		}
	}
}
