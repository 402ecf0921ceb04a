package search

import (
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/internal/plan/network"
	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
)

// A Proof says whether any schedule can supply more water than a search's.
type Proof int

// None can if it is Proved. The others say why that is open.
const (
	Proved Proof = iota
	OpenRobust
	OpenEvaporation
	OpenSpillCapacity
	OpenLevelChange
	OpenIncomplete
)

// Proof judges the cut release and the shortages of a plan for the search's model.
func (s *Search) Proof(plan schedule.Plan) Proof {
	m, throughSupply := s.model, plan.Objectives[:s.layout.Shortage(s.layout.Ranks-1)+1]
	switch {
	case !slices.ContainsFunc(throughSupply[s.layout.ReleaseCut:], objective.Counts):
		return Proved
	case s.options.Robust:
		return OpenRobust
	case hasEvaporation(m):
		return OpenEvaporation
	case mayCutForCurvedLimit(m):
		return OpenLevelChange
	case s.Least == nil:
		return OpenIncomplete
	}
	// An overfull pool holds water that the programme takes for spilled.
	reached := !objective.Counts(plan.Objectives.Overfill())
	for k, volume := range throughSupply {
		reached = reached && volume <= s.Least[k]+1+float64(1e-7*s.Least[k])
	}
	switch {
	case reached:
		return Proved
	case slices.ContainsFunc(m.Order(), func(r int) bool { return hasCurvedLevelLimit(m, r) }):
		return OpenLevelChange
	case network.HasSpillCapacity(m):
		return OpenSpillCapacity
	}
	return OpenIncomplete
}
