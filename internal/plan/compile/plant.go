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
			c.bad.Addf(at+".plan_kwh", "is given, but there is no plant to follow it; add the plant or remove the plan")
		}
		return
	}
	if res.TailwaterM == nil && res.GetTailwaterCurve() == nil {
		c.bad.Addf(at+".tailwater_m", "is missing; a plant needs the tailwater, as a level or a curve")
	}
	in.capacity = c.required(place+".capacity_kw", plant.GetCapacityKw(), "the plant's capacity")
	in.maxFlow = c.series(place+".max_flow_m3s", plant.GetMaxFlowM3S(), notNegative)
	in.plan = c.plan(at+".plan_kwh", res.GetPlanKwh())

	loss := plant.GetHeadLoss()
	c.within(place+".head_loss.share", loss.GetShare(), 0, 0.99, "a share from 0 to 0.99, such as 0.01 for 1 %")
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
			c.bad.Addf(at+key, "at %s leaves no head under the highest pool, %s; check that both use the same datum, and the head loss",
				show(below, c.Units.Level), show(top, c.Units.Level))
		}
	}
}

func (c *compiler) coefficient(place string, plant *v1.Plant) float64 {
	switch {
	case plant.Coefficient != nil && plant.Efficiency != nil:
		c.bad.Addf(place+".efficiency", "stands beside a coefficient; give one of the two")
	case plant.Efficiency != nil:
		c.within(place+".efficiency", plant.GetEfficiency(), 0.01, 1, "a share from 0.01 to 1, such as 0.88")
		return idealCoefficient * plant.GetEfficiency()
	case plant.Coefficient != nil:
		c.within(place+".coefficient", plant.GetCoefficient(), 1, idealCoefficient,
			"kW per m³/s and m of head, from 1 to 9.81, such as 8.5; a share such as 0.88 is an efficiency")
	default:
		c.bad.Addf(place+".coefficient", "is missing; give the output coefficient, such as 8.5, or the efficiency")
	}
	return plant.GetCoefficient()
}

func (c *compiler) plan(place string, s *v1.Series) series {
	const leastPlan = 1e-3 // kWh; a deviation is divided by the plan
	plan := c.required(place, s, "the grid's generation plan")
	for i, row := range plan.rows {
		if slices.Max(row) == 0 {
			c.bad.Addf(plan.places[i], "is zero in every period, so there is no plan to keep to; give the grid's plan")
		}
	}
	plan.each(func(v *float64, place func() string) {
		if *v > 0 && *v < leastPlan {
			c.bad.Addf(place(), "is %g kWh, too small to measure a departure from; write 0, or check the unit", *v)
		}
	})
	return plan
}
