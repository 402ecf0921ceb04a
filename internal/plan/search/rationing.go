package search

import (
	"context"
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/internal/plan/network"
	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

const (
	// rationingCells bounds the reservoir-periods of the scenarios in one programme.
	rationingCells = 3000
	// A descent takes at most rationingSteps, and all of one stage rationingWork.
	rationingSteps       = 40
	rationingWork  int64 = 4e8
	// jumpWork is the part of that for jumps.
	jumpWork int64 = 1e8
)

// rationing is the stage that finds a robust plan's least volumes, if it lacks any, by linear
// programmes over all scenarios at once. Every target stays at zero, so that only the water
// decisions let water out.
type rationing struct{}

func (rationing) run(ctx context.Context, b *board) error {
	if !b.lacksWater(b.Best.Objectives) || !network.Fits(b.model) {
		return ctx.Err()
	}
	r := b.newRationer()
	var plans []schedule.Plan
	for _, start := range b.rationingStarts(r.everyone) {
		plan, err := r.descend(ctx, start, 0)
		if err != nil {
			return err
		}
		r.publish(plan)
		plans = append(plans, plan)
	}
	r.budget = min(r.budget, jumpWork*int64(b.options.Effort))
	// The start that rations no one ends far from the others, with its rationing as late as can be.
	best := slices.MinFunc(plans, func(a, b schedule.Plan) int { return compareVolumes(a.Objectives, b.Objectives) })
	for _, plan := range []schedule.Plan{plans[len(plans)-1], best} {
		if err := r.jumpAround(ctx, plan); err != nil {
			return err
		}
	}
	return nil
}

// rationingWithTargets is the stage that goes on from the swarm's best plan, and moves the targets
// too. They can lessen a shortage: they serve every user while the pool is above the turbine
// intake, and leave what is below it to the rationed supply.
type rationingWithTargets struct{}

func (rationingWithTargets) run(ctx context.Context, b *board) error {
	if !b.lacksWater(b.Best.Objectives) || !network.Fits(b.model) {
		return ctx.Err()
	}
	r := b.newRationer()
	plan, err := r.descend(ctx, withWater(b.model, movedToEdges(b.model, b.Best)), firstRadius)
	r.publish(plan)
	return err
}

// A rationer solves robust programmes, from one budget.
type rationer struct {
	*board
	// sample is the model with the scenarios that the programmes hold.
	sample *reservoir.Model
	// everyone is the candidate that rations no one.
	everyone []float64
	budget   int64
}

func (b *board) newRationer() *rationer {
	return &rationer{b, b.rationingSample(), withWater(b.model, b.supplyOnly), rationingWork * int64(b.options.Effort)}
}

// descend lessens the volumes of a candidate by steps in which the targets move within a radius.
func (r *rationer) descend(ctx context.Context, start []float64, radius float64) (schedule.Plan, error) {
	plan := schedule.Score(r.sample, reservoir.Scheduled, start)
	for step := 0; step < rationingSteps && r.budget > 0; step++ {
		next, err := withCorrections(plan, radius, func(from schedule.Plan, radius float64) (schedule.Plan, error) {
			programme := network.NewRobust(r.sample, from.Decisions, r.everyone, radius, r.budget)
			improved, err := programme.Improve(ctx)
			r.budget -= programme.Work
			return schedule.Score(r.sample, reservoir.Scheduled, improved), unlessUnsolved(err)
		})
		if err != nil {
			return plan, err
		}
		gains := lessensVolumes(next.Objectives, plan.Objectives)
		if compareVolumes(next.Objectives, plan.Objectives) <= 0 {
			plan = next
		}
		if !gains {
			if radius /= shrinking; radius < 10*lastRadius {
				break
			}
		}
	}
	return plan, nil
}

// jumpAround is an iterated local search. A programme cannot see that a scenario should run dry in
// another period, so this serves everyone in one period, or only the first ranks,
// and descends from there.
func (r *rationer) jumpAround(ctx context.Context, plan schedule.Plan) error {
	m := r.model
	supplies, passes := m.WaterIndex(0)
	cells := passes - supplies
	for cell, sinceGain := 0, 0; sinceGain < cells && r.budget > 0 && r.lacksWater(plan.Objectives); cell = (cell + 1) % cells {
		sinceGain++
		jumped, at := slices.Clone(plan.Decisions), supplies+cell
		if jumped[at] = r.everyone[at]; plan.Decisions[at] >= r.everyone[at]*(1-schedule.CrumbShare) {
			jumped[at] = greatestNeedThrough(m, cell/m.Periods(), cell%m.Periods(), min(r.firstShortRank(plan), r.layout.Ranks-2))
		}
		if jumped[at] == plan.Decisions[at] {
			continue
		}
		next, err := r.descend(ctx, jumped, 0)
		if err != nil {
			return err
		}
		if lessensVolumes(next.Objectives, plan.Objectives) {
			plan, sinceGain = next, 0
			r.publish(plan)
		}
	}
	return nil
}

// firstShortRank is -1 if no one is short.
func (b *board) firstShortRank(plan schedule.Plan) int {
	for rank := range b.layout.Ranks {
		if objective.Counts(plan.Objectives[b.layout.Shortage(rank)]) {
			return rank
		}
	}
	return -1
}

// publish offers a plan if it has less of some volume than the board's, over all scenarios.
func (r *rationer) publish(plan schedule.Plan) {
	r.Evaluations++
	if plan = schedule.Score(r.model, plan.Rule, plan.Decisions); compareVolumes(plan.Objectives, r.Best.Objectives) < 0 {
		r.offer(plan)
	}
	r.pause(1-float64(r.budget)/float64(rationingWork*int64(r.options.Effort)), false)
}

// lessensVolumes reports whether the first volume that differs has fallen by enough to go on for.
func lessensVolumes(now, before objective.Vector) bool {
	for k := range now.Volumes() {
		if math.Abs(now[k]-before[k]) > 0.01+float64(1e-5*before[k]) {
			return now[k] < before[k]
		}
	}
	return false
}

// rationingStarts returns candidates that serve no one, the first rank, the first two, and so on.
// With many ranks it takes every so many.
func (b *board) rationingStarts(everyone []float64) (starts [][]float64) {
	const most = 4
	m, ranks := b.model, b.layout.Ranks
	for i, count := 0, min(ranks, most); i < count; i++ {
		starts = append(starts, servingThrough(m, i*ranks/count-1))
	}
	return append(starts, everyone)
}

// rationingSample returns the model with as many scenarios as one programme can hold. Half of them
// are those in which F1 fares worst. Each of the others stands for some that fare better than it.
func (b *board) rationingSample() *reservoir.Model {
	m := b.model
	size := max(rationingCells/(len(m.Reservoirs)*m.Periods()), 2)
	if len(m.Scenarios) <= size {
		return m
	}
	order := worstFirst(m, b.supplyOnly)
	return sampleOf(m, order[:size/2], order[size/2:], size-size/2, func(group []int) int { return group[0] })
}
