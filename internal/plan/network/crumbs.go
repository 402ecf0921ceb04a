package network

import (
	"github.com/tailrace-hydro/tailrace/internal/plan/lp"
	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// HasCrumbs reports whether a trace all but serves some user, gives one next to nothing, or lets
// next to nothing pass the turbines by.
func HasCrumbs(m *reservoir.Model, trace schedule.Trace) bool {
	for r := range trace {
		for t := range trace[r] {
			b, inputs := &trace[r][t], &m.Scenarios[0].Periods[r][t]
			if isCrumb(b.Outflow-b.Turbine-inputs.Release, b.Outflow) {
				return true
			}
			for i, lack := range b.Shortage {
				if amount := inputs.Demands[i]; isCrumb(min(lack, amount-lack), amount) {
					return true
				}
			}
		}
	}
	return false
}

func isCrumb(part, whole float64) bool { return part > 100*noise && part < schedule.CrumbShare*whole }

// crumbs is the objective that takes every shortage near an end of its range to that end, and every
// bypass or spill of next to nothing to nothing.
func (s *Step) crumbs() (sum lp.Sum) {
	for r := range s.nodes {
		for t := range s.nodes[r] {
			c := &s.nodes[r][t]
			if past := s.ways[r][t].past(); s.Sum(past) < schedule.CrumbShare*c.balance.Outflow {
				sum = append(sum, past.Times(0.1)...)
			}
			for i, amount := range c.inputs.Demands {
				if lack := c.balance.Shortage[i]; lack < schedule.CrumbShare*amount {
					sum = append(sum, c.lackOf(i)...)
				} else if amount-lack < schedule.CrumbShare*amount {
					sum = append(sum, c.lackOf(i).Times(-0.5)...) // a period that fails for a crumb is the greater harm
				}
			}
		}
	}
	return sum
}
