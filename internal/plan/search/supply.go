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
	if !lacksWater(b.Best.Objectives) || !network.Fits(b.model) {
		return ctx.Err()
	}
	// F3 is the better guess at the generation, even where F1 serves the users better.
	relaxed := withoutSpillCapacities(b.model)
	supply := network.NewSupply(relaxed, b.combined.Trace(relaxed), supplyWork*int64(b.options.Effort))
	least, err := supply.Solve(ctx)
	if err == nil && !hasEvaporation(b.model) {
		b.Least = least
	}
	if err = unlessUnsolved(err); err != nil {
		return err
	}
	plan := b.follow(supply.Aims())
	if compareVolumes(plan.Objectives, least) != 0 || hasEvaporation(b.model) {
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

// restoreVolumes returns a plan near the given one that has the least volumes. Where the model
// is not linear it solves again about each new plan, as Newton's method does.
func (b *board) restoreVolumes(ctx context.Context, plan schedule.Plan) (schedule.Plan, error) {
	const mostRounds = 12
	best := plan
	for range mostRounds {
		isLeast := !lacksWater(best.Objectives) || b.Least != nil && compareVolumes(best.Objectives, b.Least) <= 0
		if isLeast {
			break
		}
		supply := network.NewSupply(b.model, plan.Trace(b.model), supplyWork)
		if err := supply.Improve(ctx); err != nil {
			return best, unlessUnsolved(err)
		}
		next := b.follow(supply.Aims())
		if compareVolumes(next.Objectives, plan.Objectives) == 0 {
			break
		}
		if plan = next; compareVolumes(plan.Objectives, best.Objectives) < 0 {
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

func hasEvaporation(m *reservoir.Model) bool {
	return slices.ContainsFunc(m.Scenarios[0].Periods, func(periods []reservoir.Period) bool {
		return slices.ContainsFunc(periods, func(p reservoir.Period) bool { return p.Evaporation != 0 })
	})
}

// A Proof says whether any schedule can supply more water than a search's.
type Proof int

// None can if it is Proved. The others say why that is open.
const (
	Proved Proof = iota
	OpenRobust
	OpenEvaporation
	OpenSpillCapacity
	OpenIncomplete
)

// Proof judges the cut release and the shortages of a plan for the search's model.
func (s *Search) Proof(plan schedule.Plan) Proof {
	supply := plan.Objectives[s.layout.ReleaseCut : s.layout.Shortage(s.layout.Ranks-1)+1]
	switch {
	case !slices.ContainsFunc(supply, objective.Counts):
		return Proved
	case s.options.Robust:
		return OpenRobust
	case hasEvaporation(s.model):
		return OpenEvaporation
	case s.Least == nil:
		return OpenIncomplete
	}
	// An overfull pool holds water that the programme takes for spilled.
	reached := !objective.Counts(plan.Objectives.Overfill())
	for k, least := range s.Least[s.layout.ReleaseCut:][:len(supply)] {
		reached = reached && supply[k] <= least+1+float64(1e-7*least)
	}
	switch {
	case reached:
		return Proved
	case network.HasSpillCapacity(s.model):
		return OpenSpillCapacity
	}
	return OpenIncomplete
}
