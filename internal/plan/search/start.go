package search

import (
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// eachTarget visits the reservoir and period of every target, in order.
func (s *Search) eachTarget(visit func(i, r, t int)) {
	i := 0
	for r := range s.model.Reservoirs {
		if s.model.Reservoirs[r].Plant != nil {
			for t := range s.model.Periods() {
				visit(i, r, t)
				i++
			}
		}
	}
}

// measure sets each target's bound and scale.
func (s *Search) measure() {
	m := s.model
	s.upper, s.scale = make([]float64, m.Targets()), make([]float64, m.Targets())
	s.eachTarget(func(i, r, t int) {
		for _, sc := range m.Scenarios {
			p := &sc.Periods[r][t]
			s.upper[i] = max(s.upper[i], p.MaxEnergy)
			s.scale[i] += p.PlanScale / float64(len(m.Scenarios))
		}
	})
}

// begin picks the rule to search under and the points to start from.
func (s *Search) begin() {
	m := s.model
	zero := make([]float64, m.Targets())
	if s.options.Robust {
		s.rule, s.combined = reservoir.CoverDemand, m.MeanPlan()
		s.starts = [][]float64{s.combined, zero}
		for _, share := range []float64{0.9, 0.75, 0.5, 0.25} {
			s.starts = append(s.starts, scaled(s.combined, share))
		}
	} else {
		supplyOnly, objectives := m.Trace(0, reservoir.CoverDemand, zero)
		f1 := objective.Vector(objectives)
		combined, _ := m.Trace(0, reservoir.CoverDemand, m.Plan(0))
		s.combined = s.replay(combined)
		s.starts = [][]float64{s.combined, s.replay(supplyOnly)}

		// If F1 shows that all users can be served, no one need be rationed. Then the
		// search may run under a rule that repairs a target too low for the demand,
		// which takes the cliffs out of the objective.
		s.rule = reservoir.Repair
		if objective.Counts(f1.Overfill()) || slices.ContainsFunc(f1.Shortages(), objective.Counts) || s.options.Method == Paper {
			s.rule = reservoir.BypassAtLimit
			s.starts = append(s.starts, s.rationed()...)
		}
	}
	for _, start := range s.starts {
		s.offer(start, s.judge(s.rule, start))
	}
	s.pause(0, false)
}

// judge scores a candidate here, for the steps that must work with no evaluator.
func (s *Search) judge(rule reservoir.Rule, candidate []float64) objective.Vector {
	objectives := make([]float64, s.layout)
	reservoir.NewScorer(s.model, rule).Score(candidate, objectives)
	return objectives
}

func scaled(x []float64, by float64) []float64 {
	out := make([]float64, len(x))
	for i := range x {
		out[i] = x[i] * by
	}
	return out
}

// rationed returns the plans that serve only the first rank, the first two, and so on.
func (s *Search) rationed() [][]float64 {
	var plans [][]float64
	for ranks := 1; ranks < s.layout.Ranks(); ranks++ {
		plans = append(plans, s.walk(func(r, t int, st *reservoir.Stage) float64 {
			if o, ok := st.Release(demandUpTo(&s.model.Reservoirs[r], &s.model.Scenarios[0].Periods[r][t], ranks-1)); ok {
				return o.Energy
			}
			return limitTarget(st, &s.model.Scenarios[0].Periods[r][t])
		}))
	}
	return plans
}

// demandUpTo is the demand of all users of a rank or before it.
func demandUpTo(res *reservoir.Reservoir, p *reservoir.Period, rank int) float64 {
	var sum float64
	for i, amount := range p.Demands {
		if res.Demands[i].Rank <= rank {
			sum += amount
		}
	}
	return sum
}

// walk runs the first scenario under F4's rule, asking for each target when its
// period begins, and returns the targets.
func (s *Search) walk(choose func(r, t int, st *reservoir.Stage) float64) []float64 {
	m := s.model
	targets := make([]float64, m.Targets())
	arriving := make([][]float64, len(m.Reservoirs))
	for r := range arriving {
		arriving[r] = make([]float64, m.Periods())
	}
	var st reservoir.Stage
	for _, r := range m.Order() {
		res, offset := &m.Reservoirs[r], m.Offset(r)
		storage, sent := res.Initial, slices.Clone(res.InTransit)
		shortage := make([]float64, len(res.Demands))
		for t := range m.Periods() {
			p := &m.Scenarios[0].Periods[r][t]
			st.Begin(res, p, reservoir.BypassAtLimit, storage, p.Inflow+arriving[r][t])
			target := 0.0
			if res.Plant != nil {
				target = choose(r, t, &st)
				targets[offset+t] = target
			}
			o := st.Run(target)
			storage, sent = o.End, append(sent, st.Allocate(o.Outflow, shortage))
		}
		if res.Downstream >= 0 {
			for t := range m.Periods() {
				arriving[res.Downstream][t] += sent[t]
			}
		}
	}
	return targets
}

// replay returns the targets that give a trace again under F4's rule.
func (s *Search) replay(trace [][]reservoir.Balance) []float64 {
	return s.walk(func(r, t int, st *reservoir.Stage) float64 {
		if b := &trace[r][t]; b.Limit == reservoir.NoLimit {
			return b.Energy
		}
		return limitTarget(st, &s.model.Scenarios[0].Periods[r][t])
	})
}

// limitTarget is a target just high enough to run at the turbine limit, and to
// stay there if it or the targets before it are rounded.
func limitTarget(st *reservoir.Stage, p *reservoir.Period) float64 {
	energy := st.AtLimit().Energy
	if under, ok := st.UnderLimit(); ok && under.Energy > energy { // two_pass drops at the limit
		energy = under.Energy * (1 + 1e-5)
	}
	return math.Min(roundUp(energy+5*grid), roundUp(p.MaxEnergy))
}
