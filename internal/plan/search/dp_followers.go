package search

import (
	"iter"
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// mostFollowers bounds the reservoirs downstream that a grid looks at, and so its work.
const mostFollowers = 2

// A follower is a reservoir below a grid's that keeps the storages of a trace, and so lets out
// whatever more or less it is sent.
type follower struct {
	res     *reservoir.Reservoir
	periods []reservoir.Period
	trace   []reservoir.Balance
	aims    []schedule.Aim
	// above is the reservoir that feeds it on the way from the grid's.
	above *reservoir.Reservoir
	stage reservoir.Stage
}

func followersOf(m *reservoir.Model, trace schedule.Trace, aims [][]schedule.Aim, r int) (followers []follower) {
	for m.Reservoirs[r].Downstream >= 0 && len(followers) < mostFollowers {
		above := &m.Reservoirs[r]
		r = above.Downstream
		followers = append(followers, follower{
			res: &m.Reservoirs[r], periods: m.Scenarios[0].Periods[r], trace: trace[r], aims: aims[r], above: above,
		})
	}
	return followers
}

// bestWithFollowers returns the best option of period t once the followers' costs are added. It starts with the
// best without them, and spares itself those that would lose even if the followers had the energy that they want.
func (g *grid) bestWithFollowers(t, best int) int {
	var least float64
	for f, at := range g.reached(t) {
		p := &f.periods[at]
		if f.res.Plant != nil {
			least += g.model.Aim.PeriodCost(p, min(schedule.Wanted(g.model, p), p.MaxEnergy))
		} else {
			least += g.model.Aim.PeriodCost(p, 0)
		}
	}
	first := best
	g.chargeFollowers(t, first)
	for j := range g.options {
		cost := g.costOf(j)
		own := cost.Cost()
		cost[g.width-1] += least
		mayWin := g.tolerance.Better(cost, g.costOf(best))
		if cost[g.width-1] = own; j == first || !mayWin {
			continue
		}
		if g.chargeFollowers(t, j); g.tolerance.Better(cost, g.costOf(best)) {
			best = j
		}
	}
	return best
}

// reached gives the followers that the water of period t gets to, each with the period that gets the largest share.
func (g *grid) reached(t int) iter.Seq2[*follower, int] {
	return func(yield func(*follower, int) bool) {
		for i := range g.followers {
			f := &g.followers[i]
			route := f.above.Route(t)
			if len(route.Shares) == 0 {
				return
			}
			if t = route.First + slices.Index(route.Shares, slices.Max(route.Shares)); t >= len(f.periods) || !yield(f, t) {
				return
			}
		}
	}
}

// chargeFollowers adds to an option's cost what they incur by the water that it sends.
func (g *grid) chargeFollowers(t, option int) {
	cost, extra := g.costOf(option), g.sent[option]-g.trace[t].Sent
	for f, at := range g.reached(t) {
		b := &f.trace[at]
		o := f.run(g.model, at, float64(extra*(1-f.above.TravelLoss)))
		// Off its trace the cost to go is unknown, so leaving that ranks with the worst fault.
		if off := math.Abs(o.End - b.End); objective.Counts(off) {
			cost[objective.Overfill] += off
		}
		extra = g.charger.Charge(cost, &f.stage, &o, 0) - b.Sent
	}
}

// run returns the outcome of period t that comes nearest to the trace's storage, with extra inflow.
func (f *follower) run(m *reservoir.Model, t int, extra float64) reservoir.Outcome {
	b, p, aim := &f.trace[t], &f.periods[t], &f.aims[t]
	outflow, conditions := max(b.Outflow+extra, 0), b.Conditions()
	conditions.Inflow += extra
	f.stage.BeginIn(f.res, p, reservoir.Scheduled, conditions)
	if passes := aim.MostBypass > 1 || aim.Given < min(b.Outflow, f.res.Need(p))-1 || f.res.Plant == nil; passes {
		f.stage.Schedule(reservoir.Water{Supply: min(aim.Given, outflow), Pass: max(outflow-aim.Given, 0)})
		return f.stage.Run(0)
	}
	f.stage.Schedule(reservoir.Water{Supply: outflow})
	if b.End >= p.MaxStorage { // it may spill rather than generate more than is wanted
		if o := f.stage.Run(schedule.Wanted(m, p)); o.End >= p.MaxStorage {
			return o
		}
	}
	if o, ok := f.stage.Release(outflow); ok {
		return o
	}
	return f.stage.AtLimit()
}
