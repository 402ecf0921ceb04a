package compile

import (
	"cmp"
	"slices"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// idealCoefficient is the output of a plant that loses nothing, kW per m³/s and m.
const idealCoefficient = 9.81

func (c *compiler) plant(at string, res *v1.Reservoir, p pool, out *reservoir.Reservoir, in *inputs) {
	tailwater := c.flatOrCurve(at+".tailwater", "_m", res.TailwaterM, res.GetTailwaterCurve(), tailwaterCurve)
	plant, place := res.GetPlant(), at+".plant"
	if plant == nil {
		if res.GetPlanKwh() != nil {
			c.bad.Add(at+".plan_kwh", msgPlanWithoutPlant)
		}
		return
	}
	if res.TailwaterM == nil && res.GetTailwaterCurve() == nil {
		c.bad.Add(at+".tailwater_m", msgNoTailwater)
	}
	in.capacity = c.required(place+".capacity_kw", plant.GetCapacityKw(), msgWantCapacity)
	in.maxFlow = c.series(place+".max_flow_m3s", plant.GetMaxFlowM3S(), notNegative)
	in.plan = c.plan(at+".plan_kwh", res.GetPlanKwh())

	loss := plant.GetHeadLoss()
	c.within(place+".head_loss.share", loss.GetShare(), 0, 0.99, msgWantHeadLossShare)
	checkEnum(&c.bad, place+".head", plant.GetHead())
	checkEnum(&c.bad, place+".discharge", plant.GetDischarge())
	out.Plant = &reservoir.Plant{
		Coefficient:    c.coefficient(place, plant),
		MinStorage:     p.intake,
		Tailwater:      tailwater,
		CapacityByHead: c.curve(place+".capacity_head", plant.GetCapacityHead(), capacityCurve).curve(),
		FixedLoss:      c.number(place+".head_loss.fixed_m", loss.GetFixedM(), notNegative),
		ShareLoss:      loss.GetShare(),
		QuadraticLoss:  c.number(place+".head_loss.quadratic", loss.GetQuadratic(), notNegative),
	}
	switch plant.GetHead() {
	case v1.Head_HEAD_START:
		out.Plant.Head = reservoir.HeadStart
	case v1.Head_HEAD_MEAN_AVAILABLE:
		out.Plant.Head = reservoir.HeadMeanAvailable
	}
	switch cmp.Or(c.discharge, plant.GetDischarge()) {
	case v1.Discharge_DISCHARGE_POWELL:
		out.Plant.Solver = reservoir.Powell
	case v1.Discharge_DISCHARGE_TWO_PASS:
		out.Plant.Solver = reservoir.TwoPass
	}
	if p.level != nil && tailwater != nil {
		key := ".tailwater_curve"
		if res.TailwaterM != nil {
			key = ".tailwater_m"
		}
		if top, below := p.level.At(largest), tailwater.At(0); top-below <= out.Plant.FixedLoss {
			c.bad.Add(at+key, msgNoHead.With(show(below, c.Units.Level), show(top, c.Units.Level)))
		}
	}
}

func (c *compiler) coefficient(place string, plant *v1.Plant) float64 {
	switch {
	case plant.Coefficient != nil && plant.Efficiency != nil:
		c.bad.Add(place+".efficiency", msgEfficiencyBesideCoefficient)
	case plant.Efficiency != nil:
		c.within(place+".efficiency", plant.GetEfficiency(), 0.01, 1, msgWantEfficiency)
		return idealCoefficient * plant.GetEfficiency()
	case plant.Coefficient != nil:
		c.within(place+".coefficient", plant.GetCoefficient(), 1, idealCoefficient,
			msgWantCoefficient)
	default:
		c.bad.Add(place+".coefficient", msgNoCoefficient)
	}
	return plant.GetCoefficient()
}

func (c *compiler) plan(place string, s *v1.Series) series {
	const leastPlan = 1e-3 // kWh; a deviation is divided by the plan
	plan := c.required(place, s, msgWantPlan)
	for i, row := range plan.rows {
		if slices.Max(row) == 0 {
			c.bad.Add(plan.places[i], msgPlanAllZero)
		}
	}
	plan.each(func(v *float64, place func() string) {
		if *v > 0 && *v < leastPlan {
			c.bad.Add(place(), msgPlanTooSmall.With(*v))
		}
	})
	return plan
}
