package network

import (
	"context"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/internal/plan/lp"
	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// A Supply is the programme for the least volumes. The [HeadFree] ones do not depend on the head, as
// what the turbines cannot pass is bypassed. For the others it takes the heads of the trace, and so only
// guesses. Of all its optima it takes the one whose outflows are nearest to the trace's.
type Supply struct {
	network
	change lp.Sum
}

// NewSupply builds the programme. It is exact but for evaporation, spill capacities and limits on
// level change, which it takes as linear about the trace. The budget is that of an [lp.Program].
func NewSupply(m *reservoir.Model, trace schedule.Trace, budget int64) *Supply {
	s := &Supply{network: network{Program: &lp.Program{Budget: budget}}}
	s.build(m, trace, s)
	return s
}

func (*Supply) reach(*node) float64 { return unbounded }

func (s *Supply) open(c *node) {
	more, less := s.Free(0, 0, unbounded), s.Free(0, 0, c.balance.Outflow-c.released())
	c.outflow = lp.Sum{more.Times(1), less.Times(-1)}
	c.usable = slices.Clone(c.outflow)
	// More outflow at the turbine limit leaves the generation as it is, so it is preferred.
	cost := earliness(s.model, c.t)
	if c.balance.Limit != reservoir.NoLimit {
		cost *= 0.5
	}
	s.change = append(s.change, more.Times(cost), less.Times(1))
}

// turbineForMinimum is the turbine water for a node's minimum output at the trace's head, or as much of
// that as the turbines pass. It also returns the energy of a m³.
func (c *node) turbineForMinimum() (water, yield float64) {
	if c.inputs.MinEnergy == 0 {
		return 0, 0
	}
	if yield = c.res.Plant.Yield(c.balance.Head); yield == 0 {
		return 0, 0
	}
	return min(c.inputs.MinEnergy/yield, c.inputs.MaxTurbine), yield
}

func (s *Supply) limit(c *node) {
	if water, yield := c.turbineForMinimum(); water > 0 {
		s.keepMarginAt(s.layout.EnergyBreach, yield, c.balance.Outflow-c.released()-water, append(lp.Total(c.releaseCut), c.outflow...))
	}
	if c.res.SpillCapacity != nil {
		s.addSpillCapacity(c, c.limit().Turbine, nil)
	}
	if c.deficit != lp.None && c.t > 0 { // only losses deepen a deficit; saying so spares many branches
		before, kept := s.nodes[c.r][c.t-1].deficit, 1-c.inputs.LossShare
		most := max(c.res.Loss(c.inputs, c.res.Dead)-c.inputs.Inflow, 0) + float64(kept*s.Value(before))
		s.Define(most-s.Value(c.deficit), 0, unbounded, lp.Sum{before.Times(kept), c.deficit.Times(-1)})
	}
}

func (s *Supply) objectives() []lp.Sum { return append(slices.Clone(s.volumes), s.change) }

// Solve finds the true optimum, and returns its volumes. After an error those are only the
// best found.
func (s *Supply) Solve(ctx context.Context) (objective.Vector, error) {
	err := s.Program.Solve(ctx, s.objectives(), len(s.volumes))
	least := make(objective.Vector, s.model.Objectives())
	for k, sum := range s.volumes {
		least[k] = s.Sum(sum)
	}
	return least, err
}

// Improve is Solve without the search through the states below dead storage.
func (s *Supply) Improve(ctx context.Context) error { return s.Program.Improve(ctx, s.objectives()) }

// Aims returns the solution so far.
func (s *Supply) Aims() [][]schedule.Aim {
	return s.aims(func(c *node, aim *schedule.Aim) {
		least, _ := c.turbineForMinimum()
		aim.Turbine, aim.MostBypass = max(c.balance.Turbine, least), unbounded
	})
}
