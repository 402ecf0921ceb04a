package search

import (
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/parallel"
	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// A target that the rule raises, or that the turbine limit cuts, changes nothing when it moves
// a little: it lies on a flat of the objectives. So does a pass for which there is no water.

// A delivery tells, for each target of a candidate, how it fared over all scenarios.
type delivery struct {
	// A target under the least energy delivered was raised in every scenario, and one above the most was cut.
	least, most []float64
	// mostPassed is the most water that any scenario lets out beyond its supply, by reservoir and period.
	// It is empty without water decisions.
	mostPassed []float64
}

func deliveryOf(m *reservoir.Model, rule reservoir.Rule, candidate []float64) delivery {
	const scenariosPerTask = 16
	groups := slices.Collect(slices.Chunk(m.Scenarios, scenariosPerTask))
	parts := parallel.Map(len(groups), func(i int) delivery {
		part := *m
		part.Scenarios = groups[i]
		return deliveryIn(&part, rule, candidate)
	})
	for _, part := range parts[1:] {
		parts[0].add(part)
	}
	return parts[0]
}

// deliveryIn is deliveryOf on one thread.
func deliveryIn(m *reservoir.Model, rule reservoir.Rule, candidate []float64) delivery {
	d := delivery{least: slices.Repeat([]float64{math.Inf(1)}, m.Targets()), most: make([]float64, m.Targets())}
	if rule == reservoir.Scheduled {
		d.mostPassed = make([]float64, len(m.Reservoirs)*m.Periods())
	}
	supplies, _ := m.WaterIndex(0)
	offsets := make([]int, len(m.Reservoirs))
	for r := range offsets {
		offsets[r] = m.Offset(r)
	}
	m.Visit(rule, candidate, func(p *reservoir.Period, r, t int, o reservoir.Outcome) {
		if i := offsets[r] + t; m.Reservoirs[r].Plant != nil {
			d.least[i], d.most[i] = min(d.least[i], o.Energy), max(d.most[i], o.Energy)
		}
		if cell := r*m.Periods() + t; d.mostPassed != nil {
			d.mostPassed[cell] = max(d.mostPassed[cell], o.Outflow-min(candidate[supplies+cell], m.Reservoirs[r].Need(p)))
		}
	})
	return d
}

func (d *delivery) add(other delivery) {
	for i := range d.least {
		d.least[i], d.most[i] = min(d.least[i], other.least[i]), max(d.most[i], other.most[i])
	}
	for cell := range d.mostPassed {
		d.mostPassed[cell] = max(d.mostPassed[cell], other.mostPassed[cell])
	}
}

// movedToEdges moves each target or pass that is on a flat to its edge, where a small step has an
// effect again. The plan stays the same.
func movedToEdges(m *reservoir.Model, plan schedule.Plan) schedule.Plan {
	d, moved := deliveryOf(m, plan.Rule, plan.Decisions), slices.Clone(plan.Decisions)
	for i := range m.Targets() {
		if moved[i] < d.least[i] {
			moved[i] = d.least[i]
		} else if moved[i] > d.most[i] {
			moved[i] = min(moved[i], schedule.AboveLimit(d.most[i]))
		}
	}
	_, passes := m.WaterIndex(0)
	for cell, most := range d.mostPassed {
		moved[passes+cell] = min(moved[passes+cell], math.Ceil(most)+1)
	}
	if slices.Equal(moved, plan.Decisions) {
		return plan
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
	probe := func(by float64) ([]float64, delivery) {
		targets := scaled(point[:s.Targets], by)
		return targets, deliveryOf(m, s.Rule, s.candidates(append(targets, point[s.Targets:]...)))
	}
	lower, ofLower := probe(1 - 1e-7)
	higher, ofHigher := probe(1 + 1e-7)
	for i := range s.Targets {
		if higher[i] > ofHigher.most[i] {
			moved[i] = s.Upper[i]
		} else if lower[i] < ofLower.least[i] {
			moved[i] = 0
		}
	}
	return moved
}
