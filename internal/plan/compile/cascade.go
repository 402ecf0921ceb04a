package compile

import (
	"slices"
	"strings"

	"github.com/tailrace-hydro/tailrace/internal/field"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// cascade links the reservoirs and puts water on its way between them.
func (c *compiler) cascade() {
	reservoirs := c.Source.GetReservoirs()
	names, taken := make([]string, len(reservoirs)), map[string]bool{}
	for r, res := range reservoirs {
		names[r] = res.GetName()
		c.name(reservoirPlace(r), names[r], taken)
	}
	for r, res := range reservoirs {
		place, out := reservoirPlace(r), &c.Model.Reservoirs[r]
		if res.GetDownstream() == "" {
			if res.GetTravelPeriods() != 0 || len(res.GetInTransitM3()) > 0 {
				c.bad.Add(place+".downstream", msgTravelWithoutDownstream)
			}
			continue
		}
		if out.Downstream = slices.Index(names, res.GetDownstream()); out.Downstream < 0 {
			c.bad.Add(place+".downstream", msgNoSuchReservoir.With(res.GetDownstream(), sample(names)))
		}
		out.InTransit = c.inTransit(place, res)
	}
	c.refuseLoops(names)
}

// inTransit is what is on its way when the first period still to come begins.
func (c *compiler) inTransit(place string, res *v1.Reservoir) []float64 {
	travel, initial := int(res.GetTravelPeriods()), res.GetInTransitM3()
	if travel < 0 || travel > MaxTravelPeriods {
		c.bad.Add(place+".travel_periods", msgTravelOutOfRange.With(travel, MaxTravelPeriods))
		return nil
	}
	if len(initial) != travel {
		c.bad.Add(place+".in_transit_m3", msgTransitCount.With(len(initial), travel))
	}
	field.NotNegative.CheckAll(&c.bad, place+".in_transit_m3", initial)
	all := slices.Concat(initial, res.GetObserved().GetSentM3())
	return all[max(len(all)-travel, 0):]
}

func (c *compiler) refuseLoops(names []string) {
	for first := range names {
		path := []string{names[first]}
		// A loop is reported once, from its first member.
		for r := c.Model.Reservoirs[first].Downstream; r >= first && len(path) <= len(names); r = c.Model.Reservoirs[r].Downstream {
			if path = append(path, names[r]); r == first {
				c.bad.Add(reservoirPlace(first)+".downstream", msgLoop.With(strings.Join(path, " → ")))
				break
			}
		}
	}
}

// sumDemandsBelow tells each period what is wanted downstream when its water gets there.
func (c *compiler) sumDemandsBelow() {
	m := c.Model
	for _, r := range slices.Backward(m.Order()) {
		down, travel := m.Reservoirs[r].Downstream, len(m.Reservoirs[r].InTransit)
		if down < 0 {
			continue
		}
		for _, sc := range m.Scenarios {
			for t := range m.Periods() - travel {
				below := &sc.Periods[down][t+travel]
				sc.Periods[r][t].DemandBelow = max(m.Reservoirs[down].Need(below), below.Release) + below.DemandBelow
			}
		}
	}
}
