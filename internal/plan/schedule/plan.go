// Package schedule turns what a search wants of each period into decisions that the model
// runs to that end, and those into figures that people can copy.
package schedule

import (
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/internal/parallel"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// A Plan is a candidate with the rule that it runs under, and its score.
type Plan struct {
	Rule       reservoir.Rule
	Decisions  []float64
	Objectives objective.Vector
	// run is kept if scoring the plan has traced it.
	run *run
}

type run struct {
	model     *reservoir.Model
	rule      reservoir.Rule
	decisions []float64
	trace     Trace
}

// A Trace holds the balances of one scenario, by reservoir and period.
type Trace = [][]reservoir.Balance

// Score makes the plan of a candidate.
func Score(m *reservoir.Model, rule reservoir.Rule, decisions []float64) Plan {
	const sharedCells = 10_000 // reservoir-periods, from which it pays to share scenarios among threads
	if scenarios := len(m.Scenarios); scenarios > 1 && scenarios*len(m.Reservoirs)*m.Periods() >= sharedCells {
		return Plan{Rule: rule, Decisions: decisions, Objectives: m.Combine(ByScenario(m, rule, decisions))}
	}
	objectives := make([]float64, m.Objectives())
	reservoir.NewScorer(m, rule).Score(decisions, objectives)
	return Plan{Rule: rule, Decisions: decisions, Objectives: objectives}
}

// ByScenario returns the objectives of a candidate in each scenario.
func ByScenario(m *reservoir.Model, rule reservoir.Rule, decisions []float64) [][]float64 {
	return parallel.Map(len(m.Scenarios), func(i int) []float64 { return Score(m.Only(i), rule, decisions).Objectives })
}

// traced is Score for a plan whose trace will be asked for.
func traced(m *reservoir.Model, rule reservoir.Rule, decisions []float64) Plan {
	if len(m.Scenarios) > 1 {
		return Score(m, rule, decisions)
	}
	trace, objectives := m.Trace(0, rule, decisions)
	return Plan{rule, decisions, objectives, &run{m, rule, decisions, trace}}
}

// Trace runs the plan in the model's first scenario. The trace must not be changed.
func (p Plan) Trace(m *reservoir.Model) Trace { return p.TraceIn(m, 0) }

// TraceIn is Trace for any scenario.
func (p Plan) TraceIn(m *reservoir.Model, scenario int) Trace {
	if r := p.run; r != nil && r.model == m && r.rule == p.Rule && slices.Equal(r.decisions, p.Decisions) {
		return r.trace
	}
	trace, _ := m.Trace(scenario, p.Rule, p.Decisions)
	return trace
}

// Wanted is the energy that the model's aim would have of a period, if water were free.
func Wanted(m *reservoir.Model, p *reservoir.Period) float64 {
	switch {
	case m.Aim == reservoir.FollowPlan:
		return p.Plan
	case m.Aim == reservoir.MostWorth && p.Price < 0:
		return p.MinEnergy
	}
	return p.MaxEnergy
}

// limitTarget is a target just high enough to run at the turbine limit, and to stay there
// if it or the targets before it are rounded.
func (p *period) limitTarget() float64 {
	energy := p.AtLimit().Energy
	if under, ok := p.UnderLimit(); ok && under.Energy > energy { // two_pass drops at the limit
		energy = under.Energy * (1 + 1e-5)
	}
	return min(roundUp(energy+5*targetPrecisionKWh), roundUp(p.inputs.MaxEnergy))
}

// Targets returns the plan that has only targets, under bypass_at_limit, and that generates
// as a trace does. It gives the trace again if that needed no water decisions.
func Targets(m *reservoir.Model, trace Trace) Plan {
	return walk(m, reservoir.BypassAtLimit, func(p *period) (float64, reservoir.Water) {
		if b := &trace[p.r][p.t]; b.Limit == reservoir.NoLimit || p.res.Plant == nil {
			return b.Energy, reservoir.Water{}
		}
		return p.limitTarget(), reservoir.Water{}
	})
}

func (p Plan) isWorseThan(other Plan) bool {
	return objective.Countable.Better(other.Objectives, p.Objectives)
}
