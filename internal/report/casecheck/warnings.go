package casecheck

import (
	"fmt"
	"math"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
	"github.com/tailrace-hydro/tailrace/internal/plan/compile"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// Beyond these bounds a figure is more likely a slip of units than real. Each is far
// from ordinary reservoirs, and well inside a slip of 10,000 or of m³/s for m³.
const (
	mostFillsPerYear    = 500
	leastFillsPerYear   = 0.01
	mostDemandPerWater  = 2
	leastDemandPerWater = 5e-5
	mostPlanPerWater    = 5
	leastLoadFactor     = 0.005
	mostFlowMismatch    = 10
	mostEvaporationM    = 6 // a year
	mostMonthlyRate     = 0.15
)

// Warnings lists what is valid but unlikely. Each place is a field path.
func Warnings(compiled *compile.Case) []invalid.Fault {
	c := checker{Case: compiled}
	var all []invalid.Fault
	for r := range c.Model.Reservoirs {
		warned := map[string]bool{}
		for scenario := range c.Scenarios {
			warn := func(field string, message i18n.Message) {
				if warned[field] { // once is enough, whatever the number of scenarios
					return
				}
				warned[field] = true
				place := fmt.Sprintf("case.reservoirs[%d].%s", r, field)
				all = append(all, invalid.Fault{Place: i18n.Verbatim(place), Message: message})
			}
			c.checkWater(scenario, r, warn)
			if c.Model.Reservoirs[r].Plant != nil {
				c.checkPlant(scenario, r, warn)
			}
		}
	}
	return all
}

type warner func(field string, message i18n.Message)

// arriving is the inflow of a reservoir and of all those above it.
func (c checker) arriving(scenario, r int) float64 {
	total := sum(c.periods(scenario, r), inflow)
	for above, res := range c.Model.Reservoirs {
		if res.Downstream == r {
			total += c.arriving(scenario, above)
		}
	}
	return total
}

// available is the most water that can pass a reservoir within the horizon.
func (c checker) available(scenario, r int) float64 {
	periods := c.periods(scenario, r)
	total := sum(periods, inflow) + largest(periods, maxStorage) - c.Model.Reservoirs[r].Dead
	for above, res := range c.Model.Reservoirs {
		if res.Downstream == r {
			total += c.available(scenario, above)
		}
	}
	return total
}

func (c checker) checkWater(scenario, r int, warn warner) {
	periods, source := c.periods(scenario, r), c.Source.GetReservoirs()[r]
	if storage := largest(periods, maxStorage); storage > 0 {
		switch fills := c.arriving(scenario, r) / c.years() / storage; {
		case fills > mostFillsPerYear:
			warn("inflow_m3", msgFillsTooOften.With(figure(fills)))
		case fills > 0 && fills < leastFillsPerYear:
			warn("inflow_m3", msgFillsTooSlowly.With(figure(1/fills)))
		}
	}
	water := c.available(scenario, r)
	for d := range source.GetDemands() {
		field := fmt.Sprintf("demands[%d].amount_m3", d)
		switch wanted := sum(periods, demand(d)); {
		case water > 0 && wanted > mostDemandPerWater*water:
			warn(field, msgDemandTooLarge.With(figure(wanted/water)))
		case wanted > 0 && wanted < leastDemandPerWater*water:
			warn(field, msgDemandTooSmall.With(figure(water/wanted)))
		}
	}
	depth := sum(periods, func(p *reservoir.Period) float64 { return math.Abs(p.Evaporation) }) / c.years()
	if depth > mostEvaporationM {
		warn("loss.evaporation_m", msgEvaporationTooDeep.With(figure(depth)))
	}
	if rate := source.GetLoss().GetMonthlyRate(); rate > mostMonthlyRate {
		warn("loss.monthly_rate", msgLossRateTooHigh.With(figure(100*rate), rate))
	}
}

func (c checker) checkPlant(scenario, r int, warn warner) {
	periods, res := c.periods(scenario, r), c.Model.Reservoirs[r]
	over, first := 0, 0
	for t := len(periods) - 1; t >= 0; t-- {
		if periods[t].Plan > periods[t].MaxEnergy*(1+1e-9) {
			over, first = over+1, t
		}
	}
	planned := sum(periods, plan)
	capacity := sum(periods, func(p *reservoir.Period) float64 { return p.MaxEnergy })
	head := res.Level.At(largest(periods, maxStorage)) - res.Plant.Tailwater.At(0)
	perM3 := res.Plant.Coefficient * head / 3600
	switch possible := perM3 * c.available(scenario, r); {
	case over > 0:
		warn("plan_kwh", msgPlanAboveCapacity.With(over, len(periods), c.Calendar.Date(first), c.amount(periods[first].Plan, c.Units.Energy), c.amount(periods[first].MaxEnergy, c.Units.Energy)))
	case planned < leastLoadFactor*capacity:
		warn("plan_kwh", msgPlanTooSmall.With(figure(100*planned/capacity)))
	case possible > 0 && planned > mostPlanPerWater*possible:
		warn("plan_kwh", msgPlanAboveWater.With(figure(planned/possible)))
	}
	byFlow := perM3 * sum(periods, func(p *reservoir.Period) float64 { return p.MaxTurbine })
	if ratio := byFlow / capacity; ratio > 0 && !math.IsInf(ratio, 0) && (ratio > mostFlowMismatch || ratio < 1.0/mostFlowMismatch) {
		warn("plant.max_flow_m3s", msgFlowAgainstCapacity.With(figure(ratio)))
	}
}
