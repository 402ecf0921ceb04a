package surrogate

import (
	"slices"

	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// A target that the rule raises, or that the turbine limit cuts, has no slope. So the merit holds the square of
// what a target differs from its energy, times pull × the blur, which keeps it near the edge of such a flat.
const pull = 0.03

// A sweep is the working memory of a run forward through the periods, and of one back.
type sweep struct {
	focus  Focus
	states []state // as the cells
	// storage is by reservoir and scenario, and arriving as the cells. Going back, they hold the slope in a m³ more of each.
	storage, arriving []float64
	// These are by scenario: its cost, what that counts for in the whole, and the most that it may under CVaR.
	costs, counts, caps []float64
	firm                *firmOutput
}

func (s *Model) newSweep() sweep {
	m, scenarios := s.exact, len(s.weights)
	w := sweep{
		states: make([]state, len(s.cells)), arriving: make([]float64, len(s.cells)), storage: make([]float64, len(m.Reservoirs)*scenarios),
		costs: make([]float64, scenarios), counts: slices.Clone(s.weights),
	}
	for i := 0; i < scenarios && m.WorstShare > 0 && m.WorstShare < 1; i++ {
		w.caps = append(w.caps, s.weights[i]/m.WorstShare)
	}
	if m.Aim == reservoir.FirmOutput {
		w.firm = s.newFirmOutput()
	}
	return w
}

// A Focus says how closely the stand-in keeps to the model.
type Focus struct {
	// Blur is the width over which corners are rounded, as a share of a variable's scale.
	Blur float64
	// The penalty for a limit is half the Stiffness × the square of what it is broken by, in scales.
	Stiffness float64
}

// Merit returns the cost and the penalty at a point together, and writes their slopes.
func (s *Model) Merit(f Focus, x, slopes []float64) float64 {
	s.focus, s.Work = f, s.Work+int64(len(s.cells))
	merit := s.forward(x) + s.penalty()
	if s.firm != nil {
		s.chargeLeastOutputs()
	}
	if s.caps != nil {
		merit += worstMean(s.costs, s.caps, s.focus.Blur, s.counts)
	} else {
		for i, weight := range s.weights {
			merit += float64(weight * s.costs[i])
		}
	}
	if s.firm != nil {
		s.weighLeastOutputs()
	}
	s.backward(x, slopes)
	return merit
}

// at returns the cells and the states of site k, and its reservoir's storage, all by scenario.
func (s *Model) at(k int) ([]cell, []state, []float64) {
	n := len(s.weights)
	return s.cells[k*n:][:n], s.states[k*n:][:n], s.storage[s.sites[k].r*n:][:n]
}

func (st *site) target(x []float64) float64 {
	if st.variable < 0 {
		return 0
	}
	return float64(x[st.variable] * st.scale)
}

func (s *Model) pullAt(st *site) float64 {
	return pull * s.focus.Blur / (st.scale * st.scale * float64(len(s.weights)))
}

// forward runs every cell, and sums the costs by scenario. It returns what the pull adds to the merit.
func (s *Model) forward(x []float64) (pulled float64) {
	scenarios := len(s.weights)
	clear(s.arriving)
	clear(s.costs)
	for i := range s.storage {
		s.storage[i] = s.exact.Reservoirs[i/scenarios].Initial
	}
	for k := range s.sites {
		st := &s.sites[k]
		cells, states, storage := s.at(k)
		target := st.target(x)
		st.run(cells, states, storage, s.arriving[k*scenarios:][:scenarios], target, s.focus.Blur)
		var undelivered float64
		for i := range cells {
			c, has := &cells[i], &states[i].has
			storage[i] = has[end]
			s.costs[i] += c.cost(has[energy])
			undelivered += float64((target - has[energy]) * (target - has[energy]))
			for _, a := range st.arrivals {
				s.arriving[a.site*scenarios+i] += float64(a.share * c.sent(has[outflow]))
			}
		}
		pulled += float64(s.pullAt(st) * undelivered)
	}
	return pulled
}

// backward carries the worth of water back through the periods and up the river: the discrete adjoint.
func (s *Model) backward(x, slopes []float64) {
	scenarios := len(s.weights)
	clear(s.storage)
	for k := len(s.sites) - 1; k >= 0; k-- {
		st := &s.sites[k]
		cells, states, storage := s.at(k)
		target, perGap, slope := st.target(x), 2*s.pullAt(st), 0.0
		for i := range cells {
			c, now := &cells[i], &states[i]
			now.byEnd, now.bySent = storage[i], 0
			for _, a := range st.arrivals {
				now.bySent += float64(a.share * s.arriving[a.site*scenarios+i])
			}
			byCost, byPull := float64(2*c.bend*(now.has[energy]-c.plan))-c.price, float64(perGap*(target-now.has[energy]))
			byStart, byArriving, byTarget := st.runBack(c, now, float64(byCost*s.counts[i])-byPull)
			storage[i], s.arriving[k*scenarios+i], slope = byStart, byArriving, slope+byTarget+byPull
		}
		if st.variable >= 0 {
			slopes[st.variable] = slope * st.scale
		}
	}
}
