package compile

import (
	"github.com/tailrace-hydro/tailrace/internal/calendar"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// replan counts the periods that are over.
func (c *compiler) replan() {
	const place = "case.replan_from"
	text := c.Source.GetReplanFrom()
	if text == "" {
		return
	}
	day, err := calendar.ParseDate(text)
	if err != nil {
		c.bad.Addf(place, "%v", err)
		return
	}
	past, starts := c.Calendar.Index(day)
	switch {
	case past == 0 || !day.Before(c.Calendar[c.periods]):
		c.bad.Addf(place, "%s is not inside the horizon, after %s and before %s; give the first day still to be scheduled",
			text, c.Calendar.Date(0), c.Calendar.Date(c.periods))
	case !starts:
		c.bad.Addf(place, "%s falls inside the period that starts on %s; re-plan from the start of a period, or list boundaries that include this day",
			text, c.Calendar.Date(past-1))
	default:
		c.Past = past
	}
}

// observed checks a reservoir's record of the past.
func (c *compiler) observed(at string, res *v1.Reservoir) {
	place, seen := at+".observed", res.GetObserved()
	if c.Past == 0 {
		if seen != nil {
			c.bad.Addf(place, "is given, but the case has no day to re-plan from; add that day")
		}
		return
	}
	if seen == nil {
		c.bad.Addf(place, "is missing; a re-plan needs each reservoir's storage on %s and what it has generated", c.Calendar.Date(c.Past))
		return
	}
	record := func(key string, values []float64, needed bool, what string) {
		if (needed || len(values) > 0) && len(values) != c.Past {
			c.bad.Addf(place+key, "has %d values, but %d periods are past; give %s in each", len(values), c.Past, what)
		}
		checkNumbers(&c.bad, place+key, values, notNegative)
	}
	if res.GetPlant() == nil && len(seen.GetEnergyKwh()) > 0 {
		c.bad.Addf(place+".energy_kwh", "is given, but there is no plant; remove it")
	}
	record(".energy_kwh", seen.GetEnergyKwh(), res.GetPlant() != nil, "the energy delivered")
	record(".sent_m3", seen.GetSentM3(), res.GetTravelPeriods() > 0, "the water sent downstream, some of which is still on its way,")
}
