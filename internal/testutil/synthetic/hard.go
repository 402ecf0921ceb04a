package synthetic

import (
	"google.golang.org/protobuf/proto"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// Hardships names the kinds of hard case.
func Hardships() []string {
	return []string{"drought", "flood", "outage", "small-turbines", "near-intake", "multi-year", "cascade"}
}

// Hard makes a monthly case with one scenario that is hard to optimise in one of
// the ways that Hardships lists.
func Hard(kind string, seed uint64) *v1.Case {
	periods, reservoirs := 12, 1
	switch kind {
	case "multi-year":
		periods = 24 + 12*int(seed%3)
	case "cascade":
		reservoirs = 2 + int(seed%3/2)
	}
	for _, letter := range kind {
		seed = 31*seed + uint64(letter)
	}
	g := newGenerator(seed, &v1.Horizon{Start: "2024-01-01", Step: v1.Step_STEP_MONTH, Periods: int32(periods)}, 1)
	for _, d := range g.cascade(reservoirs) {
		if g.chance(0.3) {
			g.tailwaterCurve(d)
		}
		switch kind {
		case "drought":
			g.drought(d)
		case "flood":
			g.flood(d)
		case "outage":
			g.outage(d)
		case "small-turbines":
			g.smallTurbines(d)
		case "near-intake":
			d.InitialStorage = volume(max(d.GetPlant().GetMinStorage().GetVolumeM3()*g.between(0.97, 1.1), d.dead))
		default:
			scale(d.InflowM3, g.between(0.45, 1.2))
			if g.chance(0.4) {
				g.floodLimit(d)
			}
			if d.GetDownstream() != "" && g.chance(0.3) {
				d.TravelPeriods, d.InTransitM3 = 1, []float64{d.flow * 2e6}
			}
		}
	}
	return g.c
}

func (g *generator) drought(d *dam) {
	scale(d.InflowM3, g.between(0.05, 0.3))
	d.InitialStorage = volume(d.storageAt(g.between(0.1, 0.4)))
	if g.chance(0.5) { // with the intake at dead storage, the turbines can ration to the last
		d.Plant.MinStorage = nil
	}
	for _, demand := range d.GetDemands() {
		scale(demand.GetAmountM3(), g.between(1.2, 2.5))
	}
}

func (g *generator) flood(d *dam) {
	scale(d.InflowM3, g.between(1.3, 3))
	g.floodLimit(d)
	if g.chance(0.4) {
		d.SpillCapacityM3S = proto.Float64(d.flow * g.between(0.5, 3))
	}
}

// floodLimit lowers the maximum storage in the wet season.
func (g *generator) floodLimit(d *dam) {
	limit := d.storageAt(g.between(0.4, 0.7))
	d.MaxStorageM3 = g.seasonalSeries(func(_, wetness float64) float64 {
		if wetness > 0.7 {
			return limit
		}
		return d.full
	})
	d.MaxStorageM3.Values[0] = d.full
}

func (g *generator) outage(d *dam) {
	capacity := g.perPeriod(d.GetPlant().GetCapacityKw())
	for range 3 {
		capacity[g.IntN(len(capacity))] *= float64(g.IntN(3)) / 4
	}
	if t := g.IntN(len(capacity)); t > 0 && g.chance(0.5) {
		d.PlanKwh.Values[t] = 0
	}
}

func (g *generator) smallTurbines(d *dam) {
	if g.chance(0.5) {
		d.Plant.MaxFlowM3S = constant(d.flow * g.between(0.4, 1.2))
	} else {
		d.Plant.CapacityKw = constant(d.meanPower * g.between(0.4, 1.2))
	}
	scale(d.InflowM3, g.between(0.5, 1))
}

func (g *generator) tailwaterCurve(d *dam) {
	base, rise := d.GetTailwaterM(), d.head*g.between(0.02, 0.15)
	d.TailwaterM, d.TailwaterCurve = nil, &v1.Curve{
		X: []float64{0, 0.5 * d.flow, 2 * d.flow, 20 * d.flow},
		Y: []float64{base, base + float64(0.2*rise), base + float64(0.5*rise), base + rise},
	}
}
