package synthetic

import (
	"fmt"
	"math/rand/v2"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// Market makes a cascade of two to five reservoirs with prices, operating limits and no plan.
// Each plant has a constant head, by a flat water rate or as it is run-of-river, so energy is
// linear in turbine water. Prices are above zero.
func Market(seed uint64) *v1.Case {
	random := rand.New(rand.NewPCG(seed, 3))
	steps := []v1.Step{v1.Step_STEP_MONTH, v1.Step_STEP_MONTH, v1.Step_STEP_TEN_DAY, v1.Step_STEP_WEEK}
	g := newGenerator(seed, &v1.Horizon{
		Start: fmt.Sprintf("2024-%02d-01", 1+random.IntN(12)), Step: steps[random.IntN(len(steps))], Periods: int32(6 + random.IntN(13)),
	}, 1)
	dams := g.tree(2 + g.IntN(4))
	for r, d := range dams {
		scale(d.InflowM3, g.between(0.7, 1.5))
		d.Demands, d.PlanKwh, d.Plant.MinStorage = d.GetDemands()[:g.IntN(4)], nil, nil
		if g.chance(0.3) {
			g.floodLimit(d)
		}
		if g.chance(0.3) {
			d.Plant.MaxFlowM3S = constant(d.flow * g.between(0.8, 2))
		}
		if g.chance(0.2) {
			d.EndStorage = volume(d.storageAt(g.between(0.1, 0.4)))
		}
		g.price(d, 0.1)
		g.minOutput(d, 0.25)
		if r > 0 && g.chance(0.2) {
			runOfRiver(d)
		} else {
			rate := 3600 / (outputCoefficient * d.head)
			d.useWaterRate(&v1.Curve{X: []float64{0, 1000}, Y: []float64{rate, rate}})
		}
		g.linearKeys(d)
		if r > 0 && d.PoolLevelM == nil && g.chance(0.1) {
			d.Plant, d.Price = nil, nil
		}
	}
	return g.c
}
