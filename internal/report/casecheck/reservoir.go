package casecheck

import (
	"cmp"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/calendar"
	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/units"
	"github.com/tailrace-hydro/tailrace/internal/words"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// reservoir describes all of a reservoir but its series of amounts.
func (c checker) reservoir(r int) string {
	source := c.Source.GetReservoirs()[r]
	return c.line(words.Reservoir, source.GetName()) + c.pool(r) + c.waterLimits(source) + c.plant(r) + c.users(r) + c.river(r)
}

func (c checker) storage(r int, volume float64) string {
	return c.Say(words.StorageAtLevel, c.amount(volume, c.Units.Volume), c.amount(c.Model.Reservoirs[r].Level.At(volume), c.Units.Level))
}

// span gives the range of a series, or its one value.
func (c checker) span(s *v1.Series, show func(float64) string) string {
	least, most := extremes(s)
	return c.between(show(least), show(most))
}

func (c checker) between(least, most string) string {
	if least == most {
		return least
	}
	return c.Say(i18n.FromTo, least, most)
}

func (c checker) in(u units.Unit) func(float64) string {
	return func(si float64) string { return c.amount(si, u) }
}

func (c checker) pool(r int) string {
	res, source, periods := c.Model.Reservoirs[r], c.Source.GetReservoirs()[r], c.WholeHorizon(0, r)
	if source.PoolLevelM != nil {
		return c.line(words.PoolLine, c.Say(words.RunOfRiverAt, c.amount(source.GetPoolLevelM(), c.Units.Level)))
	}
	start := words.InitialLine
	if c.Past > 0 {
		start = words.ObservedLine
	}
	text := c.line(words.DeadLine, c.storage(r, res.Dead)) + c.line(start, c.storage(r, res.Initial))
	if cmp.Or(source.GetMinStorageM3(), source.GetMinLevelM()) != nil {
		most := largest(periods, minStorage)
		minimum := c.storage(r, most)
		if smallest(periods, minStorage) < most {
			minimum = c.Say(msgUpTo, minimum)
		}
		text += c.line(msgMinimumLine, minimum)
	}
	top := largest(periods, maxStorage)
	if lowest := smallest(periods, maxStorage); lowest < top {
		holds := msgAtPeriodEnd
		if source.GetMaxStorageStrict() {
			holds = msgFromFirstDay
		}
		text += c.line(words.LowLimitLine, c.Say(holds, c.storage(r, lowest)))
	}
	return text + c.line(words.MaximumLine, c.storage(r, top))
}

func (c checker) waterLimits(source *v1.Reservoir) (text string) {
	if s := source.GetMaxDailyFallM(); s != nil {
		text += c.line(msgFallLine, c.Say(msgAtMostDaily, c.span(s, c.in(c.Units.Level))))
	}
	if s := source.GetMaxDailyRiseM(); s != nil {
		text += c.line(msgRiseLine, c.Say(msgAtMostDaily, c.span(s, c.in(c.Units.Level))))
	}
	if s := source.GetMaxOutflowM3S(); s != nil {
		text += c.line(msgOutflowLine, c.Say(msgAtMost, c.span(s, c.in(c.Units.Flow))))
	}
	return text
}

func (c checker) plant(r int) string {
	res, source := c.Model.Reservoirs[r], c.Source.GetReservoirs()[r]
	if res.Plant == nil {
		return ""
	}
	text := c.line(words.PlantLine, c.plantFigures(r))
	detail := func(m i18n.Message, args ...any) { text += c.line(i18n.Message{}, c.Say(m, args...)) }
	if res.Plant.MinStorage > res.Dead {
		detail(msgTurbineIntake, c.storage(r, res.Plant.MinStorage))
	}
	if s := source.GetPlant().GetMinOutputKw(); s != nil {
		detail(msgMinOutput, c.span(s, c.in(c.Units.Power)))
	}
	if res.Plant.GenerateSpill {
		detail(msgGeneratesSpill)
	}
	if s := source.GetTailwaterSeriesM(); s != nil {
		detail(msgTailwaterSeries, c.span(s, c.in(c.Units.Level)))
	}
	if res.Plant.Backwater {
		detail(msgBackwater, source.GetDownstream())
	}
	if s := source.GetPrice(); s != nil {
		text += c.line(msgPriceLine, c.span(s, formatNumber))
	}
	return text
}

func (c checker) plantFigures(r int) string {
	res, source, periods := c.Model.Reservoirs[r], c.Source.GetReservoirs()[r].GetPlant(), c.WholeHorizon(0, r)
	capacity := c.amount(largest(periods, capacityKW), c.Units.Power)
	lowest, top := res.Level.At(res.Dead)-res.Plant.Tailwater.At(0), c.topHead(0, r)
	over := func(at func(head float64) float64) string { // the heads of the pool's range
		const steps = 100
		values := make([]float64, steps+1)
		for i := range values {
			values[i] = at(lowest + (top-lowest)*float64(i)/steps)
		}
		return c.between(formatNumber(slices.Min(values)), formatNumber(slices.Max(values)))
	}
	coefficient := formatNumber(res.Plant.Coefficient)
	switch {
	case source.GetWaterRate() != nil:
		return c.Say(msgPlantByWaterRate, capacity, over(res.Plant.WaterRateByHead.At))
	case res.Plant.CoefficientByHead != nil:
		coefficient = over(res.Plant.CoefficientByHead.At)
	}
	return c.Say(words.PlantFigures, capacity, coefficient, c.amount(top, c.Units.Level))
}

// topHead is the gross head under the highest maximum, with no outflow.
func (c checker) topHead(scenario, r int) float64 {
	res := c.Model.Reservoirs[r]
	return res.Level.At(largest(c.WholeHorizon(scenario, r), maxStorage)) - res.Plant.Tailwater.At(0)
}

// users has a line for each user who does more than take water below the dam.
func (c checker) users(r int) (text string) {
	percent := func(share float64) string { return formatNumber(100 * share) }
	for d, source := range c.Source.GetReservoirs()[r].GetDemands() {
		var facts []i18n.Message
		if user := c.Model.Reservoirs[r].Demands[d]; user.FromPool && source.GetIntake() != nil {
			facts = append(facts, msgFromPoolAbove.With(c.storage(r, user.Intake)))
		} else if user.FromPool {
			facts = append(facts, msgFromPool)
		}
		if source.MaxCut != nil {
			facts = append(facts, msgMaxCut.With(percent(source.GetMaxCut())))
		}
		if source.GetReturnShare() > 0 {
			facts = append(facts, msgReturns.With(percent(source.GetReturnShare())))
		}
		if facts != nil {
			text += c.line(msgUserLine, c.Say(i18n.Qualified, source.GetName(), i18n.Join(i18n.Semicolon, facts...)))
		}
	}
	return text
}

func (c checker) river(r int) string {
	source := c.Source.GetReservoirs()[r]
	if source.GetDownstream() == "" {
		return ""
	}
	travel := words.NPeriods.With(int(source.GetTravelPeriods()))
	if days := source.GetTravelDays(); days == float64(int(days)) && source.TravelDays != nil {
		travel = words.NDays.With(int(days))
	} else if days > 0 {
		travel = msgDays.With(formatNumber(days))
	}
	facts := []i18n.Message{words.FlowsTaking.With(source.GetDownstream(), travel)}
	if source.GetTravelLoss() > 0 {
		facts = append(facts, msgLostOnTheWay.With(formatNumber(100*source.GetTravelLoss())))
	}
	if source.GetTravelDays() > 0 {
		facts = append(facts, msgInTransit.With(c.amount(c.transitFlow(source), c.Units.Flow)))
	}
	return c.line(words.FlowsToLine, c.Say(i18n.Join(i18n.Semicolon, facts...)))
}

// transitFlow is the mean flow of the water that is on its way at the start, under travel_days.
func (c checker) transitFlow(source *v1.Reservoir) float64 {
	flow := source.GetInTransitM3S()
	days := min(source.GetTravelDays(), float64(calendar.DaysBetween(c.Calendar[0], c.Calendar[c.Calendar.Periods()])))
	for _, volume := range source.GetInTransitM3() {
		flow += volume / max(days*calendar.DaySeconds, 1)
	}
	return flow
}
