package search

import (
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// What this process works out for a robust plan by itself holds only a sample of many scenarios.
// So the work that grows with their number is the evaluator's, which replicas can share.

// worstFirst orders the scenarios by how a plan fares in them.
func worstFirst(m *reservoir.Model, plan schedule.Plan) []int {
	order, scores := make([]int, len(m.Scenarios)), schedule.ByScenario(m, plan.Rule, plan.Decisions)
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return compare(scores[j], scores[i]) })
	return order
}

// sampleOf returns the model with some scenarios that stand for themselves. It cuts the others into at most so many
// groups of neighbours, and gives the weight of each group to the one that is picked from it.
func sampleOf(m *reservoir.Model, alone, others []int, groups int, pick func(group []int) int) *reservoir.Model {
	sample := *m
	sample.Scenarios = nil
	for _, i := range alone {
		sample.Scenarios = append(sample.Scenarios, m.Scenarios[i])
	}
	for groups = min(groups, len(others)); groups > 0; groups-- {
		group := others[:(len(others)+groups-1)/groups]
		picked := m.Scenarios[pick(group)]
		picked.Weight, others = 0, others[len(group):]
		for _, i := range group {
			picked.Weight += m.Scenarios[i].Weight
		}
		sample.Scenarios = append(sample.Scenarios, picked)
	}
	return &sample
}
