package compile

import (
	"slices"
	"strings"

	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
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
			if len(given(res, "travel_periods", "travel_days", "in_transit_m3", "in_transit_m3s")) > 0 {
				c.bad.Add(place+".downstream", msgTravelWithoutDownstream)
			}
			c.refuse(place, res, msgNeedsDownstream, "travel_loss", "backwater")
			continue
		}
		if out.Downstream = slices.Index(names, res.GetDownstream()); out.Downstream < 0 {
			c.bad.Add(place+".downstream", msgNoSuchReservoir.With(res.GetDownstream(), sample(names)))
		} else {
			c.checkBackwater(r)
		}
		c.travel(place, res, out)
	}
	c.refuseLoops(names)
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

// sumDemandsBelow tells each period what it must send for all that is wanted downstream
// when its water gets there.
func (c *compiler) sumDemandsBelow() {
	m := c.Model
	for _, r := range slices.Backward(m.Order()) {
		res := &m.Reservoirs[r]
		if res.Downstream < 0 {
			continue
		}
		for _, sc := range m.Scenarios {
			for t := range sc.Periods[r] {
				p := &sc.Periods[r][t]
				p.DemandBelow = wantedOnArrival(res, t, p.Seconds, &m.Reservoirs[res.Downstream], sc.Periods[res.Downstream]) / (1 - res.TravelLoss)
			}
		}
	}
}

// wantedOnArrival is how much of the water that a reservoir sends in period t, of so many
// seconds, is wanted by the one below. Water that is spread over several periods there flows
// steadily, and so must have the highest rate that any of them wants.
func wantedOnArrival(from *reservoir.Reservoir, t int, seconds float64, below *reservoir.Reservoir, periods []reservoir.Period) (most float64) {
	if from.Routes == nil {
		if arrival := t + len(from.InTransit); arrival < len(periods) {
			return wanted(below, &periods[arrival])
		}
		return 0
	}
	for k := range from.Routes[t].Shares {
		p := &periods[from.Routes[t].First+k]
		most = max(most, wanted(below, p)*(seconds/p.Seconds))
	}
	return most
}

// wanted is the water that a reservoir and those below it must supply and release in a period.
func wanted(res *reservoir.Reservoir, p *reservoir.Period) float64 {
	sum := max(res.Need(p), p.Release) + p.DemandBelow
	for i, user := range res.Demands {
		if user.FromPool {
			sum += p.Demands[i]
		}
	}
	return sum
}
