package compile

import (
	"github.com/tailrace-hydro/tailrace/internal/calendar"
	"github.com/tailrace-hydro/tailrace/internal/field"
	"github.com/tailrace-hydro/tailrace/internal/i18n"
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
		c.bad.Add(place, i18n.Of(err))
		return
	}
	past, starts := c.Calendar.Index(day)
	switch {
	case past == 0 || !day.Before(c.Calendar[c.periods]):
		c.bad.Add(place, msgReplanOutsideHorizon.With(text, c.Calendar.Date(0), c.Calendar.Date(c.periods)))
	case !starts:
		c.bad.Add(place, msgReplanInsidePeriod.With(text, c.Calendar.Date(past-1)))
	default:
		c.Past = past
	}
}

// observed checks a reservoir's record of the past.
func (c *compiler) observed(at string, res *v1.Reservoir) {
	place, seen := at+".observed", res.GetObserved()
	if c.Past == 0 {
		if seen != nil {
			c.bad.Add(place, msgObservedWithoutReplan)
		}
		return
	}
	if seen == nil {
		c.bad.Add(place, msgNoObserved.With(c.Calendar.Date(c.Past)))
		return
	}
	record := func(key string, values []float64, needed bool, what i18n.Message) {
		if (needed || len(values) > 0) && len(values) != c.Past {
			c.bad.Add(place+key, msgObservedCount.With(len(values), c.Past, what))
		}
		field.NotNegative.CheckAll(&c.bad, place+key, values)
	}
	if res.GetPlant() == nil && len(seen.GetEnergyKwh()) > 0 {
		c.bad.Add(place+".energy_kwh", msgObservedEnergyWithoutPlant)
	}
	record(".energy_kwh", seen.GetEnergyKwh(), res.GetPlant() != nil, msgWantObservedEnergy)
	record(".sent_m3", seen.GetSentM3(), res.GetTravelPeriods() > 0 || res.GetTravelDays() > 0, msgWantObservedSent)
}
