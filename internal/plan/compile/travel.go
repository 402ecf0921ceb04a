package compile

import (
	"slices"
	"sort"

	"github.com/tailrace-hydro/tailrace/internal/calendar"
	"github.com/tailrace-hydro/tailrace/internal/field"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// travel tells when a reservoir's water gets downstream, and what is on its way when the
// first period still to come begins.
func (c *compiler) travel(place string, res *v1.Reservoir, out *reservoir.Reservoir) {
	out.TravelLoss = res.GetTravelLoss()
	field.NotNegative.CheckAll(&c.bad, place+".in_transit_m3", res.GetInTransitM3())
	arriving := make([]float64, len(res.GetObserved().GetSentM3())) // of what each past period sent
	for t, sent := range res.GetObserved().GetSentM3() {
		arriving[t] = sent * (1 - out.TravelLoss)
	}
	switch {
	case res.TravelDays == nil:
		out.InTransit = c.travelByPeriods(place, res, arriving)
	case res.GetTravelPeriods() != 0:
		c.bad.Add(place+".travel_days", msgDaysBesidePeriods.With(invalid.Elsewhere(place+".travel_periods")))
	case field.Reservoir.Get("travel_days").Range.Fault(res.GetTravelDays()).IsZero():
		out.Routes, out.InTransit = c.travelByDays(place, res, arriving)
	}
}

func (c *compiler) travelByPeriods(place string, res *v1.Reservoir, arriving []float64) (inTransit []float64) {
	travel, initial := int(res.GetTravelPeriods()), res.GetInTransitM3()
	switch {
	case travel < 0 || travel > MaxTravelPeriods:
		c.bad.Add(place+".travel_periods", msgTravelOutOfRange.With(travel, MaxTravelPeriods))
		return nil
	case res.InTransitM3S != nil:
		c.bad.Add(place+".in_transit_m3s", msgTransitFlowNeedsDays)
	case len(initial) != travel:
		c.bad.Add(place+".in_transit_m3", msgTransitCount.With(len(initial), travel))
	}
	all := slices.Concat(initial, arriving)
	return all[max(len(all)-travel, 0):]
}

// travelByDays gives a route for each period still to come. What is in transit is by period of
// arrival too, with one more element for all that arrives after the horizon.
func (c *compiler) travelByDays(place string, res *v1.Reservoir, arriving []float64) (routes []reservoir.Route, inTransit []float64) {
	days := res.GetTravelDays()
	way := newWay(c.Calendar, days)
	inTransit = c.initialTransit(place, res, way)
	if days == 0 {
		return nil, nil
	}
	for t := range c.periods {
		route := way.route(t)
		if t >= c.Past {
			route.First -= c.Past
			routes = append(routes, route)
		} else if t < len(arriving) {
			for k, share := range route.Shares {
				inTransit[route.First+k] += float64(share * arriving[t])
			}
			inTransit[c.periods] += float64(way.shareAfterHorizon(t) * arriving[t])
		}
	}
	inTransit = inTransit[c.Past:]
	for len(inTransit) > 0 && inTransit[len(inTransit)-1] == 0 { // a scorer keeps a row of memory for each element
		inTransit = inTransit[:len(inTransit)-1]
	}
	return routes, inTransit
}

// initialTransit is what arrives from before the horizon in each of its periods, and after it.
func (c *compiler) initialTransit(place string, res *v1.Reservoir, way way) []float64 {
	volumes, reached := res.GetInTransitM3(), c.Calendar.Begun(way.days)
	inTransit := make([]float64, c.periods+1)
	switch {
	case res.InTransitM3S != nil && len(volumes) > 0:
		c.bad.Add(place+".in_transit_m3s", msgTransitFlowBesideVolumes.With(invalid.Elsewhere(place+".in_transit_m3")))
	case res.InTransitM3S != nil:
		daily := field.NotNegative.Check(&c.bad, place+".in_transit_m3s", res.GetInTransitM3S()) * calendar.DaySeconds
		for t := range reached {
			inTransit[t] = daily * (min(way.starts[t+1], way.days) - way.starts[t])
		}
		inTransit[c.periods] = daily * max(way.days-way.starts[c.periods], 0)
	case len(volumes) == 0 && reached > 0:
		c.bad.Add(place+".in_transit_m3", msgNoTransit.With(way.days))
	case len(volumes) != reached:
		c.bad.Add(place+".in_transit_m3", msgTransitCountByDays.With(len(volumes), reached, way.days))
	default:
		copy(inTransit, volumes)
	}
	return inTransit
}

// A way delays water by some days.
type way struct {
	// starts holds the start of each period and then the horizon's end, in days from its start.
	starts []float64
	days   float64
}

func newWay(periods calendar.Calendar, days float64) way {
	starts := make([]float64, len(periods))
	for t, day := range periods {
		starts[t] = float64(calendar.DaysBetween(periods[0], day))
	}
	return way{starts, days}
}

// route shares out what period t sends among the periods of the horizon that it then overlaps.
func (w way) route(t int) reservoir.Route {
	periods, length := len(w.starts)-1, w.starts[t+1]-w.starts[t]
	from, to := w.starts[t]+w.days, w.starts[t+1]+w.days
	route := reservoir.Route{First: sort.Search(periods, func(k int) bool { return w.starts[k+1] > from })}
	for k := route.First; k < periods && w.starts[k] < to; k++ {
		route.Shares = append(route.Shares, (min(to, w.starts[k+1])-max(from, w.starts[k]))/length)
	}
	return route
}

func (w way) shareAfterHorizon(t int) float64 {
	late := w.starts[t+1] + w.days - w.starts[len(w.starts)-1]
	return min(max(late/(w.starts[t+1]-w.starts[t]), 0), 1)
}
