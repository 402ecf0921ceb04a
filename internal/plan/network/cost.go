package network

import (
	"math"

	"github.com/tailrace-hydro/tailrace/internal/plan/lp"
	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// UsualOutputs gives, by reservoir, the scale of a plant's output where there is no plan to go by, kW. It
// is the capacity, unless that is so high that the reservoir's water could never come near it.
func UsualOutputs(m *reservoir.Model, trace schedule.Trace) []float64 {
	outputs := make([]float64, len(trace))
	for r := range trace {
		res := &m.Reservoirs[r]
		if res.Plant == nil {
			continue
		}
		perKWh := waterPerKWh(res)
		for t := range m.Periods() {
			p := &m.Scenarios[0].Periods[r][t]
			water := p.MaxStorage - res.Dead + max(trace[r][t].Inflow, 0)
			outputs[r] = max(outputs[r], min(p.MaxEnergy, min(water, p.MaxTurbine)/perKWh)/p.Hours(), 1e-3)
		}
	}
	return outputs
}

// UsualEnergy is the scale of a plant's energy in a period: that of its plan if the aim is to follow it.
func UsualEnergy(m *reservoir.Model, p *reservoir.Period, usualOutput float64) float64 {
	if m.Aim == reservoir.FollowPlan {
		return p.PlanScale
	}
	return float64(usualOutput * p.Hours())
}

// UsualCost is the scale of the cost in one period of one plant. That of a deviation is 1.
func UsualCost(m *reservoir.Model, usualOutputs []float64) float64 {
	var sum float64
	for r, output := range usualOutputs {
		for t := 0; t < m.Periods() && m.Aim != reservoir.FollowPlan; t++ {
			p := &m.Scenarios[0].Periods[r][t]
			sum += math.Abs(m.Aim.PeriodCost(p, float64(output*p.Hours())))
		}
	}
	if sum == 0 {
		return 1
	}
	return sum / float64(m.Targets())
}

// addCost adds that of a node's energy, which is counted in water. The programme's costs are in units of the usual.
func (s *Step) addCost(c *node, energy lp.Var, perKWh float64) lp.Square {
	cost := lp.Square{Var: energy, Slope: s.model.Aim.PeriodCost(c.inputs, 1/perKWh) / s.usualCost}
	switch s.model.Aim {
	case reservoir.FollowPlan:
		scale := c.inputs.PlanScale * perKWh
		cost = lp.Square{Var: energy, Weight: 1 / (scale * scale), Centre: c.inputs.Plan * perKWh}
	case reservoir.FirmOutput:
		s.outputs[c.t] = append(s.outputs[c.t], energy.Times(1/(perKWh*c.inputs.Hours())))
	}
	s.costs = append(s.costs, cost)
	return cost
}

// addLeastOutput adds the output that all periods reach. Each period has its own copy of that variable, tied
// to the one before, as a single one would make the interior-point method's matrix dense.
func (s *Step) addLeastOutput(trace schedule.Trace) {
	m, sc := s.model, &s.model.Scenarios[0]
	var usual, perKW float64 // the least output is counted in water too
	for r, output := range s.usualOutput {
		if usual += output; output > 0 {
			perKW += float64(output * waterPerKWh(&m.Reservoirs[r]) * sc.Periods[r][0].Hours())
		}
	}
	if usual == 0 {
		return
	}
	perKW /= usual
	least, reach := sc.LeastOutput(trace), float64(s.radius*usual)
	var copies []lp.Var
	for t, change := range s.outputs {
		if !sc.HasCapacity(t) {
			continue
		}
		value, lower, upper := least*perKW, (least-reach)*perKW, (least+reach)*perKW
		if len(copies) == 0 {
			copies = append(copies, s.Free(value, lower, upper))
		} else {
			copies = append(copies, s.Define(value, lower, upper, lp.Total(copies[len(copies)-1])))
		}
		var output float64
		for r := range trace {
			output += trace[r][t].Energy / sc.Periods[r][t].Hours()
		}
		s.Define(max(output-least, 0)*perKW, 0, unbounded, change.Times(perKW), lp.Sum{copies[len(copies)-1].Times(-1)})
	}
	worth := m.FirmWorth() / (perKW * s.usualCost)
	for _, v := range copies {
		s.costs = append(s.costs, lp.Square{Var: v, Slope: -worth / float64(len(copies))})
	}
}
