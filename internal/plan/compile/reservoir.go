package compile

import (
	"fmt"
	"math"
	"slices"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// inputs are one reservoir's series.
type inputs struct {
	inflow, release, evaporation, loss series
	maxStorage, capacity, maxFlow      series
	plan                               series
	demands                            []series
	monthlyRate                        float64
}

// reservoir adds one reservoir to the model, with its periods in every scenario.
func (c *compiler) reservoir(place string, res *v1.Reservoir) {
	if res == nil {
		res = &v1.Reservoir{}
	}
	p := c.pool(place, res)
	out := reservoir.Reservoir{Level: p.level, Dead: p.dead, Initial: p.initial, Downstream: -1}
	in := inputs{
		inflow:     c.required(place+".inflow_m3", res.GetInflowM3(), msgWantInflow),
		release:    c.series(place+".release_m3", res.GetReleaseM3(), notNegative),
		maxStorage: p.limits,
	}
	c.loss(place+".loss", res.GetLoss(), p, &out, &in)
	out.SpillCapacity = c.flatOrCurve(place+".spill_capacity", "_m3s", res.SpillCapacityM3S, res.GetSpillCapacityCurve(), spillCurve)
	c.plant(place, res, p, &out, &in)
	c.demands(place, res.GetDemands(), &out, &in)
	if c.observed(place, res); c.Past > 0 {
		out.Initial = p.then
	}

	c.Model.Reservoirs = append(c.Model.Reservoirs, out)
	for i := range c.Model.Scenarios {
		sc := &c.Model.Scenarios[i]
		periods := c.periodsOf(&in, i)
		c.PastPeriods[i] = append(c.PastPeriods[i], periods[:c.Past])
		sc.Periods = append(sc.Periods, periods[c.Past:])
		sc.EndGoals = append(sc.EndGoals, p.goal)
	}
}

// flatOrCurve reads a pair of fields of which at most one may be given.
func (c *compiler) flatOrCurve(place, unit string, flat *float64, curve *v1.Curve, s shape) *reservoir.Curve {
	if flat == nil {
		return c.curve(place+"_curve", curve, s).curve()
	}
	if curve != nil {
		c.bad.Add(place+"_curve", msgCurveBesideFixed)
	}
	return constant(c.number(place+unit, *flat, s.sign))
}

func (c *compiler) loss(place string, loss *v1.Loss, p pool, out *reservoir.Reservoir, in *inputs) {
	in.monthlyRate = loss.GetMonthlyRate()
	c.within(place+".monthly_rate", in.monthlyRate, 0, 1, msgWantMonthlyRate)
	in.loss = c.series(place+".volume_m3", loss.GetVolumeM3(), notNegative)
	in.evaporation = c.series(place+".evaporation_m", loss.GetEvaporationM(), anySign)
	out.Area = c.curve(place+".area_storage", loss.GetAreaStorage(), areaCurve).curve()
	if !in.evaporation.given() || loss.GetAreaStorage() != nil {
		return
	}
	if p.level != nil && len(p.points.x) == 0 {
		c.bad.Add(place+".evaporation_m", msgRunOfRiverHasNoArea)
	}
	for i := 1; i < len(p.points.y); i++ {
		if p.points.y[i]-p.points.y[i-1] < smallest {
			c.bad.Add(place+".evaporation_m", msgFlatCurveHasNoArea.With(show(p.points.y[i], c.Units.Level)))
		}
	}
}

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

func (c *compiler) demands(place string, demands []*v1.Demand, out *reservoir.Reservoir, in *inputs) {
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
		out.Demands = append(out.Demands, reservoir.Demand{Rank: rank, Instream: d.GetInstream()})
		in.demands = append(in.demands, c.required(place+".amount_m3", d.GetAmountM3(), msgWantAmount))
	}
}

// periodsOf lays out one scenario of a reservoir's series, period by period.
func (c *compiler) periodsOf(in *inputs, scenario int) []reservoir.Period {
	var sum, count float64
	for t := range c.periods {
		if plan := in.plan.at(scenario, t); plan > 0 {
			sum, count = sum+plan, count+1
		}
	}
	periods := make([]reservoir.Period, c.periods)
	amounts := make([]float64, c.periods*len(in.demands))
	for t := range periods {
		seconds := c.Calendar.Seconds(t)
		p := reservoir.Period{
			Seconds:     seconds,
			Inflow:      in.inflow.at(scenario, t),
			Evaporation: in.evaporation.at(scenario, t),
			LossVolume:  in.loss.at(scenario, t),
			Release:     in.release.at(scenario, t),
			MaxStorage:  in.maxStorage.at(scenario, t),
			MaxTurbine:  math.Inf(1),
			MaxEnergy:   in.capacity.at(scenario, t) * seconds / 3600,
			Plan:        in.plan.at(scenario, t),
			Demands:     amounts[t*len(in.demands):][:len(in.demands)],
		}
		if in.monthlyRate > 0 {
			p.LossShare = in.monthlyRate * c.Calendar.Months(t)
		}
		if in.maxFlow.given() {
			p.MaxTurbine = in.maxFlow.at(scenario, t) * seconds
		}
		if p.PlanScale = p.Plan; p.Plan == 0 && count > 0 {
			p.PlanScale = sum / count
		}
		for i, d := range in.demands {
			p.Demands[i] = d.at(scenario, t)
		}
		periods[t] = p
	}
	return periods
}
