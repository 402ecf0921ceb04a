package compile

import (
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// checkPlan checks the plan of the reservoir at a place, and its floor.
func (c *compiler) checkPlan(place string, res *v1.Reservoir, plan series) {
	const leastPlan = 1e-3 // kWh; a deviation is divided by the plan
	switch hasPlant, hasPlan := res.GetPlant() != nil, res.GetPlanKwh() != nil; {
	case hasPlan && !hasPlant:
		c.bad.Add(place+".plan_kwh", msgPlanWithoutPlant)
	case !hasPlant:
		c.refuse(place, res, msgFloorWithoutPlant, "plan_floor")
	case !hasPlan:
		c.refuse(place, res, msgFloorWithoutPlan, "plan_floor")
	}
	plan.each(func(v *float64, place func() string) {
		if *v > 0 && *v < leastPlan {
			c.bad.Add(place(), msgPlanTooSmall.With(*v))
		}
	})
}

// setPlanScales sets what a departure from the plan is divided by: the period's plan, but
// at least a share of the mean plan.
func setPlanScales(periods []reservoir.Period, floor float64) {
	forZero, rate := scaleOfZeroPlan(periods), MeanPlanRate(periods)
	for t := range periods {
		p := &periods[t]
		if p.PlanScale = p.Plan; p.Plan == 0 {
			p.PlanScale = forZero
		}
		p.PlanScale = max(p.PlanScale, floor*rate*p.Seconds)
	}
}

// scaleOfZeroPlan is the mean of the plans that are not zero or, if all are, the mean energy
// at capacity. It is positive even for a plant that never runs.
func scaleOfZeroPlan(periods []reservoir.Period) float64 {
	const leastKWh = 1
	var planned, count, capacity float64
	for t := range periods {
		if capacity += periods[t].MaxEnergy; periods[t].Plan > 0 {
			planned, count = planned+periods[t].Plan, count+1
		}
	}
	if count > 0 {
		return planned / count
	}
	return max(capacity/float64(len(periods)), leastKWh)
}

// MeanPlanRate is the plan's mean power, in kWh per second, over the periods where it is not
// zero. It is 0 if there are none.
func MeanPlanRate(periods []reservoir.Period) float64 {
	var planned, seconds float64
	for t := range periods {
		if p := &periods[t]; p.Plan > 0 {
			planned, seconds = planned+p.Plan, seconds+p.Seconds
		}
	}
	if seconds == 0 {
		return 0
	}
	return planned / seconds
}
