// Package surrogate is a smooth stand-in for a model whose scenarios share their decisions. It gives the
// cost, a penalty for any volume that grows, and their slopes in all targets at once, in less time than one
// run of the model takes.
//
// It is fitted to runs of the model, and only proposes candidates: the model judges them. It holds the
// supplies, and whatever it has no equation for, as they were in those runs.
package surrogate

import (
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// A Variable is a target, or the pass of a reservoir with no plant. The stand-in counts it in units of its Scale.
type Variable struct {
	// Index is its place in a candidate.
	Index int
	Scale float64
}

// A Model is the stand-in. It is not safe for concurrent use: make one per goroutine.
type Model struct {
	// Work counts the reservoir-periods that it has run, with those of the model at what they cost more.
	Work int64

	exact   *reservoir.Model
	rule    reservoir.Rule
	weights []float64
	// perCost turns a cost into units of what one target usually adds to it.
	perCost float64
	// sites are in the order in which they run: by period, and then down the river.
	sites []site
	// cells are by site, and then by scenario. They are fitted to the traces.
	cells  []cell
	traces []schedule.Trace
	limits []limit
	sweep
}

// A site is what all scenarios share of one period of one reservoir.
type site struct {
	r, t int
	res  *reservoir.Reservoir
	// variable is the place of its own, or -1. That variable's scale takes so much water, m³, with the pool half full.
	variable     int
	scale, water float64
	yield        yield
	// isFed is true if a reservoir flows into this one.
	isFed, generatesSpill bool
	arrivals              []arrival
}

// An arrival is the share of the water sent that reaches a site downstream.
type arrival struct {
	site  int
	share float64
}

// New returns a stand-in that is fitted to a plan. Its penalty is for any volume at all or, if the plan's are
// allowed, for any that is greater than those. The variables must include every target.
func New(m *reservoir.Model, plan schedule.Plan, variables []Variable, areAllowed bool) *Model {
	s := &Model{exact: m, rule: plan.Rule, weights: m.Weights()}
	s.addSites(variables, plan.Trace(m))
	s.perCost = 1 / s.usualCost()
	s.cells, s.traces = make([]cell, len(s.sites)*len(m.Scenarios)), make([]schedule.Trace, len(m.Scenarios))
	s.Fit(plan.Decisions)
	s.limits, s.sweep = s.findLimits(areAllowed), s.newSweep()
	return s
}

// usualCost is what a target of its scale adds to the cost, on average. That of a deviation is 1.
func (s *Model) usualCost() float64 {
	m, sum := s.exact, 0.0
	for _, st := range s.sites {
		switch p := &m.Scenarios[0].Periods[st.r][st.t]; {
		case st.res.Plant == nil:
		case m.Aim == reservoir.MostWorth:
			sum += math.Abs(p.Price * st.scale)
		case m.Aim == reservoir.FirmOutput:
			sum += st.scale / p.Hours() * m.FirmWorth() / float64(m.Periods())
		}
	}
	if sum == 0 {
		return 1
	}
	return sum / float64(m.Targets())
}

func (s *Model) addSites(variables []Variable, trace schedule.Trace) {
	m, order, places := s.exact, s.exact.Order(), map[int]int{}
	for place, v := range variables {
		places[v.Index] = place
	}
	for t := range m.Periods() {
		for _, r := range order {
			res, p := &m.Reservoirs[r], &m.Scenarios[0].Periods[r][t]
			// With no plant, a m³ that is passed stands for a kWh that costs nothing.
			st := site{r: r, t: t, res: res, variable: -1, yield: yield{byMix: constant(1)}}
			st.scale = max(trace[r][t].Outflow, (p.MaxStorage-res.Dead)/float64(m.Periods()), 1)
			_, first := m.WaterIndex(r)
			if res.Plant != nil {
				first = m.Offset(r)
			}
			if place, isVaried := places[first+t]; isVaried {
				st.variable, st.scale = place, variables[place].Scale
			}
			if st.water = st.scale; res.Plant != nil {
				st.yield, st.water = fitYield(res, p, &trace[r][t], st.scale)
				st.generatesSpill = res.Plant.GenerateSpill
			}
			st.isFed = slices.ContainsFunc(order, func(above int) bool { return m.Reservoirs[above].Downstream == r })
			if route := res.Route(t); res.Downstream >= 0 {
				below := slices.Index(order, res.Downstream)
				for k, share := range route.Shares[:min(len(route.Shares), max(m.Periods()-route.First, 0))] {
					st.arrivals = append(st.arrivals, arrival{(route.First+k)*len(order) + below, share * (1 - res.TravelLoss)})
				}
			}
			s.sites = append(s.sites, st)
		}
	}
}
