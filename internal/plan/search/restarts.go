package search

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/plan/network"
	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// A search restarts as often as covers restartCells reservoir-periods, up to mostRestarts. They run side by side,
// restartsAtATime on any machine, as each group starts from the best plan that those before it found.
const (
	restartCells    = 600
	mostRestarts    = 16
	restartsAtATime = 4
)

// restarts is the stage of multistart: it descends from random targets, and from the best plan with
// a few of them. Dynamic programming sees one reservoir at a time and never bypasses for others, so
// this runs for cascades, and where a spillway, the outflow or the level change is limited.
type restarts struct{}

func (restarts) run(ctx context.Context, b *board) error {
	m, random := b.model, rand.New(rand.NewPCG(b.options.Seed, 1))
	if isSeenWhole := len(m.Reservoirs) == 1 && !network.HasSpillCapacity(m) && !m.Limits.Outflow; isSeenWhole {
		return nil
	}
	count := min(restartCells/int(b.cells()), mostRestarts) * b.options.Effort
	if b.bypassForOthers(b.Best) > 0 { // each choice of the periods that bypass is a valley of its own
		count *= 6
	}
	// Each gain earns as many restarts again, up to twice the count in all.
	for done, last := 0, count; done < last; {
		var starts []schedule.Plan
		for ; done < last && len(starts) < restartsAtATime; done++ {
			starts = append(starts, b.randomStart(random, done%2 == 1 || done >= count))
		}
		before := b.Best.Objectives
		if _, err := b.refineAll(ctx, starts...); err != nil {
			return err
		}
		if gained(before, b.Best.Objectives, 1e-3) {
			last = min(done+count, 2*count)
		}
		b.pause(float64(done)/float64(last), false)
	}
	return nil
}

// randomStart is a plan with random targets in all periods, or else the best plan with a few of them.
func (b *board) randomStart(random *rand.Rand, nearBest bool) schedule.Plan {
	m := b.model
	targets, most := slices.Clone(b.guess.Decisions), 0.5+float64(2*float64(random.Float64()))
	for j := range targets {
		targets[j] *= most * random.Float64()
	}
	if !nearBest {
		return schedule.Score(m, reservoir.CoverDemand, targets)
	}
	decisions := schedule.Scheduled(m, b.Best.Trace(m)).Decisions
	for j, target := range targets {
		if random.Float64() < 0.15 {
			decisions[j] = target
		}
	}
	return schedule.Score(m, reservoir.Scheduled, decisions)
}
