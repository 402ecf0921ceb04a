package compile

import (
	"cmp"

	"github.com/tailrace-hydro/tailrace/internal/field"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// plant builds the plant of the reservoir at a place.
func (c *compiler) plant(place string, res *v1.Reservoir, p pool, in *inputs) *reservoir.Plant {
	plant := res.GetPlant()
	c.checkPlan(place+".plan_kwh", res.GetPlanKwh() != nil, in.reservoir.series["plan"])
	loss := c.checkFields(place+".plant.head_loss", plant.GetHeadLoss(), field.HeadLoss)
	out := &reservoir.Plant{
		Coefficient:    c.coefficient(place+".plant", plant),
		MinStorage:     p.intake,
		Tailwater:      in.reservoir.curves["tailwater"],
		CapacityByHead: in.plant.curves["capacity_head"],
		FixedLoss:      loss.numbers["fixed"],
		ShareLoss:      loss.numbers["share"],
		QuadraticLoss:  loss.numbers["quadratic"],
	}
	switch plant.GetHead() {
	case v1.Head_HEAD_START:
		out.Head = reservoir.HeadStart
	case v1.Head_HEAD_MEAN_AVAILABLE:
		out.Head = reservoir.HeadMeanAvailable
	}
	switch cmp.Or(c.discharge, plant.GetDischarge()) {
	case v1.Discharge_DISCHARGE_POWELL:
		out.Solver = reservoir.Powell
	case v1.Discharge_DISCHARGE_TWO_PASS:
		out.Solver = reservoir.TwoPass
	}
	c.checkTailwater(place, res, p, out)
	return out
}

// checkTailwater checks that there is one, and that it leaves some head.
func (c *compiler) checkTailwater(place string, res *v1.Reservoir, p pool, plant *reservoir.Plant) {
	key := ".tailwater_m"
	if res.GetTailwaterCurve() != nil && res.TailwaterM == nil {
		key = ".tailwater_curve"
	} else if res.TailwaterM == nil {
		c.bad.Add(place+key, msgNoTailwater)
	}
	if p.level == nil || plant.Tailwater == nil {
		return
	}
	if top, below := p.level.At(field.Largest), plant.Tailwater.At(0); top-below <= plant.FixedLoss {
		c.bad.Add(place+key, msgNoHead.With(show(below, c.Units.Level), show(top, c.Units.Level)))
	}
}

func (c *compiler) coefficient(place string, plant *v1.Plant) float64 {
	switch {
	case plant.Coefficient != nil && plant.Efficiency != nil:
		c.bad.Add(place+".efficiency", msgEfficiencyBesideCoefficient)
	case plant.Efficiency != nil:
		return field.IdealCoefficient * plant.GetEfficiency()
	case plant.Coefficient == nil:
		c.bad.Add(place+".coefficient", msgNoCoefficient)
	}
	return plant.GetCoefficient()
}
