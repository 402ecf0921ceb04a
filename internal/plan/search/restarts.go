package search

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/plan/network"
	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// A search restarts as often as covers restartCells reservoir-periods, up to mostRestarts.
const (
	restartCells = 600
	mostRestarts = 16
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
	for i := range count {
		targets, most := slices.Clone(b.guess.Decisions), 0.5+float64(2*float64(random.Float64()))
		for j := range targets {
			targets[j] *= most * random.Float64()
		}
		start := schedule.Score(m, reservoir.CoverDemand, targets)
		if nearBest := i%2 == 1; nearBest {
			decisions := schedule.Scheduled(m, b.Best.Trace(m)).Decisions
			for j, target := range targets {
				if random.Float64() < 0.15 {
					decisions[j] = target
				}
			}
			start = schedule.Score(m, reservoir.Scheduled, decisions)
		}
		if _, err := b.refine(ctx, start); err != nil {
			return err
		}
		b.pause(float64(i+1)/float64(count), false)
	}
	return nil
}
