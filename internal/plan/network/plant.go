package network

import (
	"github.com/tailrace-hydro/tailrace/internal/plan/lp"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// mostTurbine bounds a node's turbine water.
func (s *Step) mostTurbine(c *node) float64 {
	switch {
	case c.inputs.MaxEnergy == 0:
		return 0
	case s.purpose == LessBypass && c.balance.Limit == reservoir.NoLimit:
		return c.balance.Turbine
	}
	if limit := c.limit(); c.isAtPeak(limit) {
		return limit.Turbine
	}
	return c.inputs.MaxTurbine
}

// isAtPeak reports whether the turbine limit is where more water would give less energy.
func (c *node) isAtPeak(limit reservoir.Outcome) bool {
	if limit.Limit != reservoir.HeadLimit {
		return false
	}
	head := c.res.NetHead(c.inputs, c.balance.Start, limit.End, limit.Turbine, limit.Outflow, c.balance.LevelBelow)
	return c.res.Plant.CapacityByHead == nil || limit.Energy < c.capacityAt(head)*(1-1e-6)
}

// capacityAt is the energy that a head allows.
func (c *node) capacityAt(head float64) float64 {
	return c.res.Plant.CapacityByHead.At(head) * c.inputs.Seconds / 3600
}

// mayOpenBypass reports whether a node can come to the turbine limit with water left to bypass.
func (s *Step) mayOpenBypass(c *node) bool {
	if isRunOfRiver := c.inputs.MaxStorage == c.res.Dead; isRunOfRiver || c.res.Plant == nil {
		return !isRunOfRiver
	}
	limit := c.limit()
	if limit.Limit == reservoir.UserIntakeLimit || limit.Limit == reservoir.IntakeLimit && c.res.Plant.MinStorage == c.res.Dead {
		return false
	}
	// Under LessBypass the turbines' upper bound is not their limit.
	return c.balance.Limit != reservoir.NoLimit || s.purpose != LessBypass && s.mayReach(c, limit)
}

// mayReach reports whether the trust region holds a node's turbine limit. That of the intake moves
// with the storage.
func (s *Step) mayReach(c *node, limit reservoir.Outcome) bool {
	return limit.Limit != reservoir.CapacityLimit || c.balance.Energy+s.energyReach(c) >= c.inputs.MaxEnergy
}

// addPlant adds the energy, its cost and the turbine limits. It returns the bound that
// is met when the turbines run at the limit that is nearest in the trace.
func (s *Step) addPlant(c *node, w *ways) (atLimit lp.Bound) {
	plant, b, limit := c.res.Plant, c.balance, c.limit()
	perKWh, slopes := s.perKWh[c.r], c.headSlopes(b.Turbine, s.radius)
	head := c.appendHeadChange(make(lp.Sum, 0, 16), w.turbine, &slopes)
	perHead := float64(perKWh * yieldPerHead(plant, b.Head))
	s.scratch = append(s.scratch[:0].Plus(perHead*b.Turbine, head), w.turbine.Times(perKWh*plant.Yield(b.Head)))
	energy, worth := s.addEnergy(c, s.scratch)
	s.addBends(c, w.turbine, &slopes, worth*perHead)
	if atLimit = w.turbine.AtUpper(); limit.Limit == reservoir.CapacityLimit {
		atLimit = energy.AtUpper()
	}
	if plant.CapacityByHead != nil {
		byHead := head.Times(slope(c.capacityAt, b.Head, s.radius*max(b.Head, 1)/64) * perKWh)
		unused := s.Define((c.capacityAt(b.Head)-b.Energy)*perKWh, 0, unbounded, byHead, lp.Sum{energy.Times(-1)})
		if limit.Limit == reservoir.HeadLimit && !c.isAtPeak(limit) {
			atLimit = unused.AtLower()
		}
	}
	if plant.MinStorage > c.res.Dead && (limit.Limit == reservoir.IntakeLimit || b.End-c.reach < plant.MinStorage) {
		if above := s.addIntake(c, w.turbine, w.past()); limit.Limit == reservoir.IntakeLimit {
			atLimit = above.AtLower()
		}
	}
	return atLimit
}

// addIntake keeps the turbines from drawing below their intake. It returns the water that they
// leave above it, before any is bypassed or spilled.
func (n *network) addIntake(c *node, turbine lp.Var, past lp.Sum) (above lp.Var) {
	b := c.balance
	left := b.End + (b.Outflow - n.Value(turbine) - c.released()) - c.res.Plant.MinStorage
	below := n.Free(max(-left, 0), 0, c.res.Plant.MinStorage)
	n.Either(below.AtLower(), turbine.AtLower())
	return n.Define(max(left, 0), 0, unbounded, c.end, past, lp.Sum{below.Times(1)})
}

// The head depends on these volumes.
const (
	byStart = iota
	byEnd
	byTurbine
	byOutflow
	byPoolBelow
)

// headSlopes has the first and second derivatives of the net head, m, by each of those.
type headSlopes [byPoolBelow + 1]struct{ first, second float64 }

// headSlopes takes them over a part of the trust region, which smooths the corners of the curves.
func (c *node) headSlopes(turbineNow, radius float64) (slopes headSlopes) {
	b, plant := c.balance, c.res.Plant
	at := [...]float64{b.Start, b.End, turbineNow, b.Outflow, 0}
	storageStep, flowStep := float64(radius*c.size()/16), float64(radius*max(b.Outflow, 1)/16)
	steps := [...]float64{storageStep, storageStep, flowStep, flowStep, 0}
	if plant.QuadraticLoss == 0 {
		steps[byTurbine] = 0
	}
	if plant.Backwater {
		at[byPoolBelow], steps[byPoolBelow] = c.below.balance.Start, float64(radius*c.below.size()/16)
	}
	head := func(i int, volume float64) float64 {
		moved, levelBelow := at, b.LevelBelow
		if moved[i] = volume; plant.Backwater {
			levelBelow = c.below.res.Level.At(moved[byPoolBelow])
		}
		return c.res.NetHead(c.inputs, moved[byStart], moved[byEnd], moved[byTurbine], moved[byOutflow], levelBelow)
	}
	now := head(byStart, b.Start)
	for i, step := range steps {
		if step == 0 {
			continue
		}
		lo, hi := max(at[i]-step, 0), at[i]+step
		before, after := head(i, lo), head(i, hi)
		if slopes[i].first = (after - before) / (hi - lo); lo > 0 {
			slopes[i].second = ((after - now) - (now - before)) / (step * step)
		}
	}
	return slopes
}

// appendHeadChange appends the change in the net head.
func (c *node) appendHeadChange(change lp.Sum, turbine lp.Var, slopes *headSlopes) lp.Sum {
	change = change.Plus(slopes[byStart].first, c.start).Plus(slopes[byEnd].first, c.end)
	change = append(change, turbine.Times(slopes[byTurbine].first)).Plus(slopes[byOutflow].first, c.outflow)
	if c.res.Plant.Backwater {
		change = change.Plus(slopes[byPoolBelow].first, c.below.start)
	}
	return change
}

// headChange is the change in the net head, m, within a trust region.
func (c *node) headChange(turbine lp.Var, turbineNow, radius float64) lp.Sum {
	slopes := c.headSlopes(turbineNow, radius)
	return c.appendHeadChange(nil, turbine, &slopes)
}

// addBends adds the second derivatives of the Lagrangian that make it convex and have one variable: more
// turbine water raises the tailwater, and a level rises ever more slowly. Without them the steps zigzag
// between the walls of the trust region. Worth is what a m³ of turbine water gains from a metre of head.
func (s *Step) addBends(c *node, turbine lp.Var, slopes *headSlopes, worth float64) {
	bend := func(v lp.Var, second float64) {
		if weight := -0.5 * s.stiffness * worth * second; weight > 0 && worth > 0 {
			s.costs = append(s.costs, lp.Square{Var: v, Weight: weight, Centre: s.Value(v), IsMinor: true})
		}
	}
	perTurbine := slopes[byTurbine].first
	if goesOut := s.Sum(s.ways[c.r][c.t].past()) <= noise; goesOut {
		perTurbine += slopes[byOutflow].first
	}
	bend(turbine, 2*perTurbine)
	// The two storages mostly move together, which doubles the bend of each where the head has their mean.
	water := c.balance.Turbine
	if c.res.Plant.Head == reservoir.HeadMean {
		water *= 2
	}
	if bend(c.live, water*slopes[byEnd].second); c.t > 0 {
		bend(s.nodes[c.r][c.t-1].live, water*slopes[byStart].second)
	}
}

func yieldPerHead(plant *reservoir.Plant, head float64) float64 {
	return slope(plant.Yield, head, 1e-3*max(head, 1))
}

// waterPerKWh is the turbine water for a kWh at the highest head. Energy is counted in that water,
// so that all variables have one unit.
func waterPerKWh(res *reservoir.Reservoir) float64 {
	const anyStorage = 1e30
	return 1 / res.Plant.Yield(max(res.Level.At(anyStorage)-res.Plant.Tailwater.At(0), 1e-3))
}

// energyChange is the change in turbine water × its yield at the head, to first order.
func (c *node) energyChange(turbine lp.Var, turbineNow, headNow float64, head lp.Sum) lp.Sum {
	plant, perKWh := c.res.Plant, waterPerKWh(c.res)
	return append(head.Times(perKWh*yieldPerHead(plant, headNow)*turbineNow), turbine.Times(perKWh*plant.Yield(headNow)))
}

// energyReach is how far a node's energy may move, kWh.
func (s *Step) energyReach(c *node) float64 {
	usual := max(UsualEnergy(s.model, c.inputs, s.usualOutput[c.r]), c.balance.Energy)
	if s.purpose == LessBypass { // which may have to undo any generation
		usual = max(usual, c.limit().Energy)
	}
	return s.radius * usual
}

// addEnergy defines the energy, within the trust region and the capacity, with its cost and its minimum. It
// also returns what a unit of it is worth.
func (s *Step) addEnergy(c *node, change lp.Sum) (energy lp.Var, worth float64) {
	now, reach, perKWh := c.balance.Energy, s.energyReach(c), s.perKWh[c.r]
	energy = s.Define(now*perKWh, (now-reach)*perKWh, min(now+reach, c.inputs.MaxEnergy)*perKWh, change)
	worth, isKnown := s.LastWorth()
	if cost := s.addCost(c, energy, perKWh); !isKnown {
		worth = -cost.SlopeAt(s.Value(energy))
	}
	if c.inputs.MinEnergy > max(now-reach, 0) {
		s.keepMarginAt(s.layout.EnergyBreach, 1/perKWh, (now-c.inputs.MinEnergy)*perKWh, lp.Total(energy))
	}
	return energy, worth
}
