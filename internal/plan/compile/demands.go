package compile

import (
	"fmt"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/field"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// priority is demand i's own, or else its place in the list.
func priority(demands []*v1.Demand, i int) int32 {
	if p := demands[i].GetPriority(); p != 0 {
		return p
	}
	return int32(i + 1)
}

// rankDemands lists the priorities in use, so that each has one objective.
func (c *compiler) rankDemands() {
	for _, res := range c.Source.GetReservoirs() {
		for i := range res.GetDemands() {
			c.Priorities = append(c.Priorities, priority(res.GetDemands(), i))
		}
	}
	slices.Sort(c.Priorities)
	if c.Priorities = slices.Compact(c.Priorities); len(c.Priorities) > MaxDemands {
		c.bad.Add("case.reservoirs", msgTooManyPriorities.With(len(c.Priorities), MaxDemands))
	}
}

// demands adds the users to a reservoir, and returns what each wants.
func (c *compiler) demands(reservoirPlace string, demands []*v1.Demand, p pool, out *reservoir.Reservoir) (amounts []series) {
	ranked := slices.ContainsFunc(demands, func(d *v1.Demand) bool { return d.GetPriority() != 0 })
	names := map[string]bool{}
	for i, d := range demands {
		place := fmt.Sprintf("%s.demands[%d]", reservoirPlace, i)
		c.name(place, d.GetName(), names)
		if d.GetPriority() < 0 {
			c.bad.Add(place+".priority", msgBadPriority.With(d.GetPriority()))
		} else if ranked && d.GetPriority() == 0 {
			c.bad.Add(place, msgSomePrioritiesMissing)
		}
		fields := c.checkFields(place, d, field.Demand)
		user := c.user(place, d, fields)
		user.Rank, _ = slices.BinarySearch(c.Priorities, priority(demands, i))
		if user.FromPool {
			user.Intake = c.intake(place+".intake", d.GetIntake(), reservoirPlace, p)
		}
		out.Demands, amounts = append(out.Demands, user), append(amounts, fields.series["amount"])
	}
	c.checkSameWater(reservoirPlace, demands)
	return amounts
}

// user tells how a demand takes its water, and refuses the keys that do not go together.
func (c *compiler) user(place string, d *v1.Demand, fields checked) reservoir.Demand {
	user := reservoir.Demand{
		Instream: d.GetInstream(), SameWater: d.GetSameWater(),
		FromPool: d.GetSource() == v1.Source_SOURCE_POOL, Returned: fields.numbers["return_share"],
	}
	if cut, limited := fields.numbers["max_cut"]; limited {
		user.Protected = 1 - cut
	}
	if c.Model.TotalShortage {
		c.refuse(place, d, msgMaxCutInTotal.With(invalid.Elsewhere("case.shortage")), "max_cut")
	}
	if !user.FromPool {
		c.refuse(place, d, msgIntakeOffPool, "intake")
	}
	if instream := invalid.Elsewhere(place + ".instream"); user.Instream {
		c.refuse(place, d, msgInstreamReturns.With(instream), "return_share")
		if user.FromPool {
			c.bad.Add(place+".source", msgInstreamFromPool.With(instream))
		}
	}
	return user
}

// intake is the storage from which a user on the pool can draw.
func (c *compiler) intake(place string, stated *v1.Storage, reservoirPlace string, p pool) float64 {
	if stated == nil {
		return p.dead
	}
	if p.runOfRiver {
		c.bad.Add(place, msgNeedsStorage.With(invalid.Elsewhere(reservoirPlace+".pool_level_m")))
		return 0
	}
	before := c.bad.Len()
	intake := c.storage(place, stated, p.points)
	if p.sound && c.bad.Len() == before {
		top, topPlace := p.leastTop()
		c.checkBetween(place, intake, reservoirPlace, p, bound{top, msgHighestMaximum, topPlace})
	}
	return intake
}

// checkSameWater refuses a same_water that could have no effect.
func (c *compiler) checkSameWater(place string, demands []*v1.Demand) {
	var sharing []string
	for i, d := range demands {
		at := fmt.Sprintf("%s.demands[%d].same_water", place, i)
		if d != nil && d.SameWater != nil && !d.GetInstream() {
			c.bad.Add(at, msgSameWaterNotInstream)
			return
		}
		if d.GetSameWater() {
			sharing = append(sharing, at)
		}
	}
	if len(sharing) == 1 {
		c.bad.Add(sharing[0], msgSameWaterAlone)
	}
}
