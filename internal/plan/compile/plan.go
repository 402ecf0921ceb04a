package compile

import "github.com/tailrace-hydro/tailrace/pkg/reservoir"

func (c *compiler) checkPlan(place string, given bool, plan series) {
	const leastPlan = 1e-3 // kWh; a deviation is divided by the plan
	if !given {
		c.bad.Add(place, msgMissing.With(msgWantPlan))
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
