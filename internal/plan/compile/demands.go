package compile

import (
	"fmt"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/field"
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
func (c *compiler) demands(place string, demands []*v1.Demand, out *reservoir.Reservoir) (amounts []series) {
	ranked := slices.ContainsFunc(demands, func(d *v1.Demand) bool { return d.GetPriority() != 0 })
	names := map[string]bool{}
	for i, d := range demands {
		place := fmt.Sprintf("%s.demands[%d]", place, i)
		c.name(place, d.GetName(), names)
		if d.GetPriority() < 0 {
			c.bad.Add(place+".priority", msgBadPriority.With(d.GetPriority()))
		} else if ranked && d.GetPriority() == 0 {
			c.bad.Add(place, msgSomePrioritiesMissing)
		}
		rank, _ := slices.BinarySearch(c.Priorities, priority(demands, i))
		out.Demands = append(out.Demands, reservoir.Demand{Rank: rank, Instream: d.GetInstream(), SameWater: d.GetSameWater()})
		amounts = append(amounts, c.checkFields(place, d, field.Demand).series["amount"])
	}
	c.checkSameWater(place, demands)
	return amounts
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
