package compile

import (
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/invalid"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

var aims = map[v1.Objective]reservoir.Aim{
	v1.Objective_OBJECTIVE_PLAN:   reservoir.FollowPlan,
	v1.Objective_OBJECTIVE_ENERGY: reservoir.MostWorth,
	v1.Objective_OBJECTIVE_FIRM:   reservoir.FirmOutput,
}

// SetObjective checks the objective that a request has at a place, and makes it the model's
// aim. It returns that objective or, if there was none, the case's default.
func (c *Case) SetObjective(place string, o v1.Objective) (v1.Objective, error) {
	if err := CheckEnum(place, o); err != nil {
		return 0, err
	}
	planned := slices.IndexFunc(c.Source.GetReservoirs(), func(res *v1.Reservoir) bool { return res.GetPlanKwh() != nil })
	switch isDefault := o == v1.Objective_OBJECTIVE_UNSPECIFIED; {
	case isDefault && c.HasPlan:
		o = v1.Objective_OBJECTIVE_PLAN
	case isDefault && planned < 0:
		o = v1.Objective_OBJECTIVE_ENERGY
	case isDefault:
		unplanned := c.plantWithoutPlan()
		return 0, invalid.New(reservoirPlace(unplanned)+".plan_kwh", msgSomePlansMissing.With(c.nameOf(planned), c.nameOf(unplanned)))
	case o == v1.Objective_OBJECTIVE_PLAN && !c.HasPlan:
		return 0, invalid.New(place, msgObjectiveNeedsPlan.With(c.nameOf(c.plantWithoutPlan())))
	}
	c.Model.Aim = aims[o]
	return o, nil
}

// NeedPlan returns an error at the place that asks for F2 or F3, unless every plant has a plan.
func (c *Case) NeedPlan(place string) error {
	if c.HasPlan {
		return nil
	}
	return invalid.New(place, msgSchemeNeedsPlan.With(c.nameOf(c.plantWithoutPlan())))
}

func (c *Case) nameOf(r int) string { return c.Source.GetReservoirs()[r].GetName() }

// plantWithoutPlan is the index of the first reservoir with such a plant, or -1.
func (c *Case) plantWithoutPlan() int {
	return slices.IndexFunc(c.Source.GetReservoirs(), func(res *v1.Reservoir) bool {
		return res.GetPlant() != nil && res.GetPlanKwh() == nil
	})
}

// checkPrices refuses prices for only some plants: a default of 1 beside them would be in no currency.
func (c *compiler) checkPrices() {
	reservoirs := c.Source.GetReservoirs()
	priced := slices.IndexFunc(reservoirs, func(res *v1.Reservoir) bool { return res.GetPlant() != nil && res.GetPrice() != nil })
	for r, res := range reservoirs {
		if priced >= 0 && res.GetPlant() != nil && res.GetPrice() == nil {
			c.bad.Add(reservoirPlace(r)+".price", msgSomePricesMissing.With(invalid.Elsewhere(reservoirPlace(priced)+".price")))
		}
	}
}
