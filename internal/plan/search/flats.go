package search

import (
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// A target that the rule raises, or that the turbine limit cuts, changes nothing when it moves
// a little: it lies on a flat of the objectives. So does a pass for which there is no water.

// A delivery tells, for each target of a candidate, how it fared over all scenarios.
type delivery struct {
	least, most []float64 // energy delivered
	// raised and limited say that the rule raised it, or the turbine limit cut it, in every scenario.
	raised, limited []bool
	// mostPassed is the most water that any scenario lets out beyond its supply, by reservoir and period.
	// It is empty without water decisions.
	mostPassed []float64
}

func deliveryOf(m *reservoir.Model, rule reservoir.Rule, candidate []float64) delivery {
	n := m.Targets()
	d := delivery{
		least: slices.Repeat([]float64{math.Inf(1)}, n), most: make([]float64, n),
		raised: slices.Repeat([]bool{true}, n), limited: slices.Repeat([]bool{true}, n),
	}
	if rule == reservoir.Scheduled {
		d.mostPassed = make([]float64, len(m.Reservoirs)*m.Periods())
	}
	supplies, _ := m.WaterIndex(0)
	for sc := range m.Scenarios {
		trace, _ := m.Trace(sc, rule, candidate)
		for cell := range d.mostPassed {
			r, t := cell/m.Periods(), cell%m.Periods()
			supply := min(candidate[supplies+cell], m.Reservoirs[r].Need(&m.Scenarios[sc].Periods[r][t]))
			d.mostPassed[cell] = max(d.mostPassed[cell], trace[r][t].Outflow-supply)
		}
		eachTarget(m, func(i, r, t int) {
			b := &trace[r][t]
			d.least[i], d.most[i] = min(d.least[i], b.Energy), max(d.most[i], b.Energy)
			d.raised[i] = d.raised[i] && b.Energy > candidate[i]
			d.limited[i] = d.limited[i] && b.Energy < candidate[i]
		})
	}
	return d
}

// movedToEdges moves each target or pass that is on a flat to its edge, where a small step has an
// effect again. The plan stays the same.
func movedToEdges(m *reservoir.Model, plan schedule.Plan) schedule.Plan {
	d, moved := deliveryOf(m, plan.Rule, plan.Decisions), slices.Clone(plan.Decisions)
	for i := range m.Targets() {
		if d.raised[i] {
			moved[i] = d.least[i]
		} else if d.limited[i] {
			moved[i] = min(moved[i], schedule.AboveLimit(d.most[i]))
		}
	}
	_, passes := m.WaterIndex(0)
	for cell, most := range d.mostPassed {
		moved[passes+cell] = min(moved[passes+cell], math.Ceil(most)+1)
	}
	same := schedule.Score(m, plan.Rule, moved)
	if gained(same.Objectives, plan.Objectives, localGain) {
		return plan // two_pass delivers less at the limit than just under it
	}
	return same
}

// withTargetsOnFlats moves each target of a point that is at the edge of a flat to its far end,
// so that it keeps to that edge while the others change.
func (s *space) withTargetsOnFlats(m *reservoir.Model, point []float64) []float64 {
	moved := slices.Clone(point)
	probe := func(by float64) delivery {
		return deliveryOf(m, s.Rule, s.candidates(append(scaled(point[:s.Targets], by), point[s.Targets:]...)))
	}
	lower, higher := probe(1-1e-7), probe(1+1e-7)
	for i := range s.Targets {
		if higher.limited[i] {
			moved[i] = s.Upper[i]
		} else if lower.raised[i] {
			moved[i] = 0
		}
	}
	return moved
}
