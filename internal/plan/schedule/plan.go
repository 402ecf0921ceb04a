// Package schedule turns what a search wants of each period into decisions that the model
// runs to that end, and those into figures that people can copy.
package schedule

import (
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// A Plan is a candidate with the rule that it runs under, and its score.
type Plan struct {
	Rule       reservoir.Rule
	Decisions  []float64
	Objectives objective.Vector
}

// A Trace holds the balances of one scenario, by reservoir and period.
type Trace = [][]reservoir.Balance

// Score makes the plan of a candidate.
func Score(m *reservoir.Model, rule reservoir.Rule, decisions []float64) Plan {
	objectives := make([]float64, m.Objectives())
	reservoir.NewScorer(m, rule).Score(decisions, objectives)
	return Plan{rule, decisions, objectives}
}

// Trace runs the plan in the model's first scenario.
func (p Plan) Trace(m *reservoir.Model) Trace {
	trace, _ := m.Trace(0, p.Rule, p.Decisions)
	return trace
}

// A period is one period of one reservoir, begun and waiting for its decisions.
type period struct {
	reservoir.Stage
	r, t   int
	res    *reservoir.Reservoir
	inputs *reservoir.Period
}

// walk runs the first scenario, and asks for the decisions of each period when it begins.
// Water decisions are dropped unless the rule is Scheduled.
func walk(m *reservoir.Model, rule reservoir.Rule, decide func(*period) (target float64, w reservoir.Water)) Plan {
	decisions := make([]float64, m.Decisions(rule))
	arriving := slices.Collect(slices.Chunk(make([]float64, len(m.Reservoirs)*m.Periods()), m.Periods()))
	var p period
	for _, p.r = range m.Order() {
		p.res = &m.Reservoirs[p.r]
		storage, sent, shortage := p.res.Initial, slices.Clone(p.res.InTransit), make([]float64, len(p.res.Demands))
		targets := m.Offset(p.r)
		supplies, passes := m.WaterIndex(p.r)
		for t := range m.Periods() {
			p.t, p.inputs = t, &m.Scenarios[0].Periods[p.r][t]
			p.Begin(p.res, p.inputs, rule, storage, p.inputs.Inflow+arriving[p.r][t])
			target, water := decide(&p)
			if p.res.Plant != nil {
				decisions[targets+t] = target
			}
			if rule == reservoir.Scheduled {
				decisions[supplies+t], decisions[passes+t] = water.Supply, water.Pass
				p.Schedule(water)
			}
			o := p.Run(target)
			storage, sent = o.End, append(sent, p.Allocate(o.Outflow, shortage))
		}
		if down := p.res.Downstream; down >= 0 {
			for t := range m.Periods() {
				arriving[down][t] += sent[t]
			}
		}
	}
	return Score(m, rule, decisions)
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
