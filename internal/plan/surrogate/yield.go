package surrogate

import "github.com/tailrace-hydro/tailrace/pkg/reservoir"

// A yield gives a plant's kWh for a m³ in one period.
type yield struct {
	// The pool level gives byMix, at a mix of the storages at the start and at the end. Under HeadMeanAvailable it
	// also gives byAvailable, at the water available.
	byMix          cubic
	byAvailable    *cubic
	ofStart, ofEnd float64
	// perOutflow is what the tailwater and the head loss take off for each m³, of up to mostOutflow.
	perOutflow, mostOutflow float64
	least                   float64
}

// fitYield takes the level below and the size of the inflow from a balance. It also returns the turbine water that gives
// an energy with the pool half full.
func fitYield(res *reservoir.Reservoir, p *reservoir.Period, b *reservoir.Balance, energy float64) (y yield, water float64) {
	still, plant := *res, *res.Plant // whose level does not move with the outflow
	still.Plant, plant.Head = &plant, reservoir.HeadStart
	at := func(storage, turbine float64) float64 {
		return plant.Yield(still.NetHead(p, storage, storage, turbine, turbine+p.Release, b.LevelBelow))
	}
	lowest, highest := plant.MinStorage, max(p.MaxStorage, res.Initial)
	middle := float64(0.5 * (lowest + highest))
	y.least = max(0.05*at(highest, 0), 1e-9)
	water = max(energy/max(at(middle, 0), y.least), 1)

	much := max(min(1.5*water, p.MaxTurbine), 1)
	little := float64(0.25 * much)
	y.perOutflow, y.mostOutflow = max(at(middle, little)-at(middle, much), 0)/(much-little), 3*much
	atRest := func(storage float64) float64 { return at(storage, little) + float64(little*y.perOutflow) }
	switch res.Plant.Head {
	case reservoir.HeadMean:
		y.byMix, y.ofStart, y.ofEnd = fitCubic(atRest, lowest, highest), 0.5, 0.5
	case reservoir.HeadStart:
		y.byMix, y.ofStart = fitCubic(atRest, lowest, highest), 1
	case reservoir.HeadMeanAvailable:
		half := func(storage float64) float64 { return float64(0.5 * atRest(storage)) }
		y.byMix, y.ofEnd = fitCubic(half, lowest, highest), 1
		y.byAvailable = new(fitCubic(half, lowest, highest+max(b.Inflow, 0)))
	}
	return y, water
}

// A head is the yield of a cell whose outflow is still open. It is top as long as no more leaves than the excess, which
// leaves anyway. It falls in a straight line with what is drawn beyond that: the tangent at what the fitted run drew.
type head struct {
	top, fall, excess float64
	// These are the slopes of top and of fall in the mix of storages, and those of the mix, top and the excess in the water available.
	topByMix, fallByMix                               float64
	mixByAvailable, topByAvailable, excessByAvailable float64
}

func (y *yield) find(h *head, c *cell, start, available float64) {
	end := available - c.release
	h.excess, h.mixByAvailable, h.topByAvailable, h.excessByAvailable = 0, y.ofEnd, 0, 0
	if end > c.full {
		h.excess, h.mixByAvailable, h.excessByAvailable, end = end-c.full, 0, 1, c.full
		if h.excess < y.mostOutflow {
			h.topByAvailable = -y.perOutflow
		}
	}
	lowered := float64(y.ofEnd * c.drawn)
	top, slope, bend := y.byMix.at(float64(y.ofStart*start) + float64(y.ofEnd*end) - lowered)
	h.top = top + float64(slope*lowered) + c.yieldError - float64(y.perOutflow*lesser(h.excess, y.mostOutflow))
	h.topByMix, h.fall, h.fallByMix = slope+float64(bend*lowered), y.perOutflow+float64(y.ofEnd*slope), y.ofEnd*bend
	if y.byAvailable != nil {
		top, slope, _ = y.byAvailable.at(available)
		h.top, h.topByAvailable = h.top+top, h.topByAvailable+slope
	}
	if h.top < y.least {
		h.top, h.topByMix, h.topByAvailable = y.least, 0, 0
	}
}

// yieldAt is that with an outflow beside the fixed release.
func (h *head) yieldAt(outflow float64) float64 { return h.top - float64(h.fall*(outflow-h.excess)) }
