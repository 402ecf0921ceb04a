package search

import (
	"context"
	"errors"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/internal/plan/lp"
	"github.com/tailrace-hydro/tailrace/internal/plan/network"
	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// supplyWork is the budget of one programme for the least shortage.
const supplyWork int64 = 2e9

// leastShortage is the stage that finds the least volumes by linear programming. It gives the
// stages after it a plan that serves all who can be served, and the result its proof.
type leastShortage struct{}

func (leastShortage) run(ctx context.Context, b *board) error {
	if !slices.ContainsFunc(b.Best.Objectives.Volumes(), objective.Counts) || !network.Fits(b.model) {
		return ctx.Err()
	}
	// The guess has the better generation, even where F1 serves the users better.
	relaxed, isBound := withoutSpillCapacities(b.model), !hasEvaporation(b.model) && !mayCutForCurvedLimit(b.model)
	if isBound {
		relaxed = withoutCurvedLevelLimits(relaxed)
	}
	supply := network.NewSupply(relaxed, b.guess.Trace(relaxed), supplyWork*int64(b.options.Effort))
	least, err := supply.Solve(ctx)
	if err == nil && isBound {
		b.Least = least
	}
	if err = unlessUnsolved(err); err != nil {
		return err
	}
	plan := b.follow(supply.Aims())
	if b.compareHeadFree(plan.Objectives, least) != 0 || !isBound {
		if plan, err = b.restoreVolumes(ctx, plan); err != nil {
			return err
		}
	}
	b.offer(plan)
	b.pause(0.5, false)
	if plan, _, err = b.shutNeedlessBypass(ctx, b.Best); err == nil {
		b.Best, b.Trimmed = plan, plan
	}
	return err
}

// unlessUnsolved drops the error of a programme that stopped short, as its point is still of use.
func unlessUnsolved(err error) error {
	if errors.Is(err, lp.ErrUnsolved) {
		return nil
	}
	return err
}

// hasLeastVolumes reports whether no plan is known to be able to have less of a head-free volume.
func (b *board) hasLeastVolumes(plan schedule.Plan) bool {
	return !b.lacksWater(plan.Objectives) || b.Least != nil && b.compareHeadFree(plan.Objectives, b.Least) <= 0
}

// restoreVolumes returns a plan near the given one that has the least volumes. Where the model
// is not linear it solves again about each new plan, as Newton's method does.
func (b *board) restoreVolumes(ctx context.Context, plan schedule.Plan) (schedule.Plan, error) {
	const mostRounds = 12
	best := plan
	for range mostRounds {
		if b.hasLeastVolumes(best) {
			break
		}
		supply := network.NewSupply(b.model, plan.Trace(b.model), supplyWork)
		if err := supply.Improve(ctx); err != nil {
			return best, unlessUnsolved(err)
		}
		next := b.follow(supply.Aims())
		if b.compareHeadFree(next.Objectives, plan.Objectives) == 0 {
			break
		}
		if plan = next; b.compareHeadFree(plan.Objectives, best.Objectives) < 0 {
			best = plan
		}
	}
	return best, nil
}

func withoutSpillCapacities(m *reservoir.Model) *reservoir.Model {
	relaxed := *m
	relaxed.Reservoirs = slices.Clone(m.Reservoirs)
	for r := range relaxed.Reservoirs {
		relaxed.Reservoirs[r].SpillCapacity = nil
	}
	return &relaxed
}

func withoutCurvedLevelLimits(m *reservoir.Model) *reservoir.Model {
	relaxed, scenario := *m, m.Scenarios[0]
	scenario.Periods = slices.Clone(scenario.Periods)
	for r := range scenario.Periods {
		if !hasCurvedLevelLimit(m, r) {
			continue
		}
		scenario.Periods[r] = slices.Clone(scenario.Periods[r])
		for t := range scenario.Periods[r] {
			scenario.Periods[r][t].MaxFall, scenario.Periods[r][t].MaxRise = nil, nil
		}
	}
	relaxed.Scenarios = []reservoir.Scenario{scenario}
	return &relaxed
}

// hasCurvedLevelLimit reports whether reservoir r limits the change of a level that is not linear in
// all the storages that it can reach.
func hasCurvedLevelLimit(m *reservoir.Model, r int) bool {
	res, periods := &m.Reservoirs[r], m.Scenarios[0].Periods[r]
	if !slices.ContainsFunc(periods, func(p reservoir.Period) bool { return p.MaxFall != nil || p.MaxRise != nil }) {
		return false
	}
	lowest := min(res.Initial, res.Dead)
	for t := range periods {
		if lowest = max(min(lowest+periods[t].Inflow-res.Loss(&periods[t], lowest), res.Dead), 0); !res.Level.Covers(lowest) {
			return true
		}
	}
	return !res.Level.IsStraight()
}

// mayCutForCurvedLimit reports whether such a limit can cut a fixed release. That saves water, so the
// programme without the limit is then no bound.
func mayCutForCurvedLimit(m *reservoir.Model) bool {
	mayCut := func(p reservoir.Period) bool { return p.MaxFall != nil && p.Release > 0 }
	return slices.ContainsFunc(m.Order(), func(r int) bool {
		return slices.ContainsFunc(m.Scenarios[0].Periods[r], mayCut) && hasCurvedLevelLimit(m, r)
	})
}

func hasEvaporation(m *reservoir.Model) bool {
	return slices.ContainsFunc(m.Scenarios[0].Periods, func(periods []reservoir.Period) bool {
		return slices.ContainsFunc(periods, func(p reservoir.Period) bool { return p.Evaporation != 0 })
	})
}
