// Package synthetic makes up cases from a seed, for tests and benchmarks.
package synthetic

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/tailrace-hydro/tailrace/internal/calendar"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

const (
	yearSeconds       = 365 * calendar.DaySeconds
	outputCoefficient = 8.5 // kW for each m³/s and metre of head
)

// Size gives the dimensions of a case.
type Size struct {
	Step                           v1.Step
	Periods, Reservoirs, Scenarios int
}

// A generator draws the parts of one case.
type generator struct {
	*rand.Rand
	c        *v1.Case
	calendar calendar.Calendar
	wettest  float64 // the peak of the wet season, as a share of the year
}

// A dam is a reservoir being made, with the figures that size its other parts.
type dam struct {
	*v1.Reservoir
	flow            float64 // the mean inflow with that from upstream, m³/s
	dead, full      float64 // m³
	head, meanPower float64 // m, kW
}

func newGenerator(seed uint64, horizon *v1.Horizon, scenarios int) *generator {
	cal, err := calendar.New(horizon)
	if err != nil {
		panic(err) // a mistake in a test, not in a user's input
	}
	c := &v1.Case{Name: fmt.Sprintf("Synthetic case %d", seed), Horizon: horizon}
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), calendar: cal, c: c}
	g.wettest = g.Float64()
	for i := range scenarios {
		g.c.Scenarios = append(g.c.Scenarios, &v1.Scenario{Name: fmt.Sprintf("s%d", i+1)})
	}
	return g
}

// Plain makes an ordinary case of a given size: reservoirs in one line, each with
// a plant, three users, and a plan that asks a little too much.
func Plain(seed uint64, size Size) *v1.Case {
	g := newGenerator(seed, &v1.Horizon{Start: "2024-01-01", Step: size.Step, Periods: int32(size.Periods)}, size.Scenarios)
	g.cascade(size.Reservoirs)
	return g.c
}

// cascade adds n reservoirs, each flowing into the next.
func (g *generator) cascade(n int) []*dam {
	var dams []*dam
	upstream := 0.0
	for r := range n {
		d := g.addDam(upstream)
		if upstream = 0.8 * d.flow; r > 0 {
			dams[r-1].Downstream = d.GetName()
		}
		dams = append(dams, d)
	}
	return dams
}

func (g *generator) between(lo, hi float64) float64 { return lo + float64((hi-lo)*g.Float64()) }

func (g *generator) chance(p float64) bool { return g.Float64() < p }

// seasonalSeries makes a series from each period's length and its place in the season,
// from 1 at the wettest to 0 at the driest.
func (g *generator) seasonalSeries(value func(seconds, wetness float64) float64) *v1.Series {
	s := &v1.Series{}
	for t := range g.calendar.Periods() {
		away := math.Abs(float64(g.calendar[t].YearDay())/366 - g.wettest)
		wetness := 1 - float64(2*min(away, 1-away))
		s.Values = append(s.Values, value(g.calendar.Seconds(t), wetness))
	}
	return s
}

func constant(v float64) *v1.Series { return &v1.Series{Constant: proto.Float64(v)} }

func volume(v float64) *v1.Storage { return &v1.Storage{Value: &v1.Storage_VolumeM3{VolumeM3: v}} }

// scale multiplies a series, in every scenario.
func scale(s *v1.Series, by float64) {
	if s.Constant != nil {
		*s.Constant *= by
	}
	for t := range s.GetValues() {
		s.Values[t] *= by
	}
	for _, own := range s.GetByScenario() {
		scale(own, by)
	}
}

func damName(r int) string { return fmt.Sprintf("r%d", r+1) }

func (g *generator) addDam(upstream float64) *dam {
	local := g.between(5, 60)
	d := &dam{Reservoir: &v1.Reservoir{Name: damName(len(g.c.GetReservoirs()))}, flow: local + upstream}
	g.c.Reservoirs = append(g.c.Reservoirs, d.Reservoir)
	d.full = d.flow * yearSeconds * g.between(0.25, 0.9)
	d.dead = d.full * g.between(0.08, 0.2)
	d.DeadStorage, d.InitialStorage, d.MaxStorageM3 = volume(d.dead), volume(d.storageAt(g.between(0.35, 0.8))), constant(d.full)

	// The level goes with the square root of storage, as in a V-shaped valley.
	depth, tailwater, points := g.between(30, 90), g.between(20, 300), 6+g.IntN(30)
	d.LevelStorage = &v1.Curve{}
	for i := range points {
		share := 3 * float64(i*i) / float64((points-1)*(points-1))
		d.LevelStorage.X = append(d.LevelStorage.X, share*d.full)
		d.LevelStorage.Y = append(d.LevelStorage.Y, tailwater+float64(depth*math.Sqrt(share)))
	}
	d.TailwaterM, d.head = proto.Float64(tailwater), 0.75*depth
	d.meanPower = outputCoefficient * d.flow * d.head
	d.Loss = &v1.Loss{MonthlyRate: g.between(0, 0.01)}
	d.Plant = &v1.Plant{
		CapacityKw: constant(d.meanPower * g.between(1.8, 3)), Coefficient: proto.Float64(outputCoefficient),
		MinStorage: volume(d.storageAt(g.between(0.02, 0.2))), Head: v1.Head(1 + g.IntN(3)),
	}
	planFactor := g.between(0.9, 1.3)
	d.PlanKwh = g.seasonalSeries(func(seconds, wetness float64) float64 {
		return math.Round(d.meanPower * planFactor * (0.5 + wetness) * g.between(0.8, 1.2) * seconds / 3600)
	})
	g.inflow(d, local)
	for i, name := range []string{"river", "town", "farms"} {
		share := g.between(0.04, 0.1)
		amount := g.seasonalSeries(func(seconds, wetness float64) float64 {
			if name == "farms" {
				return d.flow * seconds * share * 9 * (1 - wetness) * (1 - wetness) * g.between(0.5, 1.5)
			}
			return d.flow * seconds * share
		})
		d.Demands = append(d.Demands, &v1.Demand{Name: name, Instream: i == 0, AmountM3: amount})
	}
	return d
}

// storageAt is the storage at a share of the way from dead to full.
func (d *dam) storageAt(share float64) float64 { return d.dead + float64(share*(d.full-d.dead)) }

func (g *generator) inflow(d *dam, local float64) {
	year := func(wet float64) *v1.Series {
		return g.seasonalSeries(func(seconds, wetness float64) float64 {
			return local * wet * seconds * (0.15 + float64(2.5*wetness*wetness)) * g.between(0.6, 1.4)
		})
	}
	if len(g.c.GetScenarios()) < 2 {
		d.InflowM3 = year(1)
		return
	}
	d.InflowM3 = &v1.Series{ByScenario: map[string]*v1.Series{}}
	for _, s := range g.c.GetScenarios() {
		d.InflowM3.ByScenario[s.GetName()] = year(g.between(0.6, 1.4))
	}
}

// perPeriod replaces a constant series by one value per period.
func (g *generator) perPeriod(s *v1.Series) []float64 {
	if s.Constant != nil {
		s.Values, s.Constant = slices.Repeat([]float64{s.GetConstant()}, g.calendar.Periods()), nil
	}
	return s.GetValues()
}
