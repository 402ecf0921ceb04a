package surrogate

import (
	"math"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// fitWork is what fitting a cell costs, in runs of it.
const fitWork = 8

// A cell holds one scenario's inputs to a site.
type cell struct {
	// The water available is kept × start storage + inflow + what arrives from upstream.
	kept, inflow float64
	// dead is the storage that no outflow draws on, intake that which the turbines do not, and full the most.
	dead, intake, full float64
	// release passes the turbines by, carry is the least outflow, and raised the turbine water that the rule raises a target to.
	release, carry, raised  float64
	mostTurbine, mostEnergy float64
	// The fitted run drew so much more than the excess, and the site's yield lacked so much of the model's.
	drawn, yieldError float64
	// Users below the dam take a share of the outflow up to served. All else that is not sent on is withheld.
	takenShare, served, withheld float64
	// The cost is bend × (energy − plan)² − price × energy.
	plan, bend, price float64
}

func (c *cell) cost(energy float64) float64 {
	return float64(c.bend*(energy-c.plan)*(energy-c.plan)) - float64(c.price*energy)
}

// sent is the part of an outflow that goes on downstream.
func (c *cell) sent(outflow float64) float64 {
	return outflow - float64(c.takenShare*lesser(outflow, c.served)) - c.withheld
}

// Fit makes the stand-in run a candidate as the model does. It returns the model's objectives for that.
func (s *Model) Fit(candidate []float64) objective.Vector {
	scenarios := len(s.traces)
	objectives := make([][]float64, scenarios)
	for i := range s.traces {
		s.traces[i], objectives[i] = s.exact.Trace(i, s.rule, candidate)
		for k := range s.sites {
			s.cells[k*scenarios+i] = s.fitCell(&s.sites[k], i, candidate)
		}
		for k := range s.sites {
			st := &s.sites[k]
			for _, a := range st.arrivals {
				s.cells[a.site*scenarios+i].inflow -= float64(a.share * s.traces[i][st.r][st.t].Sent)
			}
		}
	}
	s.fitLimits()
	s.Work += fitWork * int64(len(s.cells))
	return s.exact.Combine(objectives)
}

// fitCell returns a cell whose inflow still holds what arrives from upstream.
func (s *Model) fitCell(st *site, scenario int, candidate []float64) cell {
	res, p, b := st.res, &s.exact.Scenarios[scenario].Periods[st.r][st.t], &s.traces[scenario][st.r][st.t]
	need := res.Need(p)
	w := reservoir.Water{Supply: need}
	if s.rule == reservoir.Scheduled {
		supplies, passes := s.exact.WaterIndex(st.r)
		w = reservoir.Water{Supply: min(need, candidate[supplies+st.t]), Pass: candidate[passes+st.t]}
	}
	c := cell{
		kept: max(1-(res.Loss(p, b.Start+st.water)-res.Loss(p, b.Start))/st.water, 0.01),
		dead: res.Dead, full: max(p.MaxStorage, b.End), release: p.Release - b.ReleaseCut, served: need + w.Pass,
	}
	c.inflow, c.carry = b.End+b.Outflow-float64(c.kept*b.Start), max(w.Supply+w.Pass, c.release)
	for user, demand := range res.Demands {
		if demand.FromPool && b.Withdrawals[user] > 0 {
			c.dead = max(c.dead, demand.Intake)
		} else if !demand.FromPool && !demand.Instream && need > 0 {
			c.takenShare += p.Demands[user] / need
		}
	}
	if res.Plant != nil {
		s.fitPlant(&c, st, p, b)
	} else if st.variable >= 0 { // the pass goes through the turbines, and the supply past them
		c.release, c.carry, c.served = w.Supply, max(w.Supply, c.release), w.Supply
		c.intake, c.mostTurbine, c.mostEnergy = c.dead, math.Inf(1), math.Inf(1)
	}
	c.withheld = c.sent(b.Outflow) - b.Sent
	return c
}

func (s *Model) fitPlant(c *cell, st *site, p *reservoir.Period, b *reservoir.Balance) {
	plant := st.res.Plant
	c.intake, c.mostTurbine, c.mostEnergy = max(c.dead, plant.MinStorage), p.MaxTurbine, p.MaxEnergy
	if b.Limit == reservoir.HeadLimit || p.MaxEnergy == 0 {
		c.mostTurbine = b.Turbine
	}
	available := b.End + b.Outflow
	if spillCarries := s.rule == reservoir.Scheduled && available-c.full > c.carry; !spillCarries {
		c.raised = c.carry - c.release
	}

	yield := plant.Yield(b.Head)
	if b.Turbine > 0 {
		yield = b.Energy / b.Turbine
	}
	c.drawn = min(available-c.release, c.full) - b.End
	var h head
	st.yield.find(&h, c, b.Start, available)
	c.yieldError = yield - h.yieldAt(b.Outflow-c.release)

	if s.exact.Aim != reservoir.FollowPlan {
		c.price = -s.exact.Aim.PeriodCost(p, s.perCost)
	} else if p.PlanScale > 0 {
		c.plan, c.bend = p.Plan, 1/(p.PlanScale*p.PlanScale)
	}
}
