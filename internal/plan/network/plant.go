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
	perKWh, head := waterPerKWh(c.res), c.headChange(w.turbine, b.Turbine, s.radius)
	energy := s.addEnergy(c, c.energyChange(w.turbine, b.Turbine, b.Head, head))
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
	return n.Define(max(left, 0), 0, unbounded, c.end, past, lp.Total(below))
}

// headChange is the change in the net head, m. Its slopes are taken over a part of the trust
// region, which smooths the corners of the curves.
func (c *node) headChange(turbine lp.Var, turbineNow, radius float64) lp.Sum {
	b := c.balance
	at := [...]float64{b.Start, b.End, turbineNow, b.Outflow, 0}
	storageStep, flowStep := radius*c.size()/16, radius*max(b.Outflow, 1)/16
	steps, sums := [...]float64{storageStep, storageStep, flowStep, flowStep, 0}, []lp.Sum{c.start, c.end, lp.Total(turbine), c.outflow}
	if c.res.Plant.Backwater {
		at[4], steps[4], sums = c.below.balance.Start, radius*c.below.size()/16, append(sums, c.below.start)
	}
	var change lp.Sum
	for i, sum := range sums {
		head := func(volume float64) float64 {
			moved := at
			moved[i] = volume
			levelBelow := b.LevelBelow
			if c.res.Plant.Backwater {
				levelBelow = c.below.res.Level.At(moved[4])
			}
			return c.res.NetHead(c.inputs, moved[0], moved[1], moved[2], moved[3], levelBelow)
		}
		if perM3 := slope(head, at[i], steps[i]); perM3 != 0 {
			change = append(change, sum.Times(perM3)...)
		}
	}
	return change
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
	perHead := slope(plant.Yield, headNow, 1e-3*max(headNow, 1))
	return append(head.Times(perKWh*perHead*turbineNow), turbine.Times(perKWh*plant.Yield(headNow)))
}

// energyReach is how far a node's energy may move, kWh.
func (s *Step) energyReach(c *node) float64 {
	usual := max(UsualEnergy(s.model, c.inputs, s.usualOutput[c.r]), c.balance.Energy)
	if s.purpose == LessBypass { // which may have to undo any generation
		usual = max(usual, c.limit().Energy)
	}
	return s.radius * usual
}

// addEnergy defines the energy, within the trust region and the capacity, with its cost and its minimum.
func (s *Step) addEnergy(c *node, change lp.Sum) lp.Var {
	now, reach, perKWh := c.balance.Energy, s.energyReach(c), waterPerKWh(c.res)
	energy := s.Define(now*perKWh, (now-reach)*perKWh, min(now+reach, c.inputs.MaxEnergy)*perKWh, change)
	if c.inputs.MinEnergy > max(now-reach, 0) {
		s.keepMarginAt(s.layout.EnergyBreach, 1/perKWh, (now-c.inputs.MinEnergy)*perKWh, lp.Total(energy))
	}
	s.addCost(c, energy, perKWh)
	return energy
}
