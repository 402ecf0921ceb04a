package search

import (
	"context"

	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
)

// dynamicProgramme is the stage that looks over all the storages a reservoir can reach, to find
// the valley that the best plan lies in. Successive quadratic programming then goes to its bottom.
type dynamicProgramme struct{}

func (dynamicProgramme) run(ctx context.Context, b *board) error {
	// Grids of different sizes fall into different valleys.
	sizes := []int{13, 30}
	for e := 4; e <= b.options.Effort; e *= 4 {
		sizes = append(sizes, 2*sizes[len(sizes)-1]+1)
	}
	start, check := b.Best, schedule.Plan{}
	if err := (successiveQP{}).run(ctx, b); err != nil {
		return err
	}
	for i, nodes := range sizes {
		plan, err := b.survey(ctx, start, nodes)
		if err == nil {
			plan, err = b.refine(ctx, plan)
		}
		if err != nil {
			return err
		}
		if i == 0 || tolerance.Better(plan.Objectives, check.Objectives) {
			check = plan
		}
		b.pause(float64(i+1)/float64(len(sizes)+1), false)
	}
	b.Check = new(b.pointOf(check))
	return b.revisit(ctx, sizes[0])
}

// survey solves each reservoir with a plant in turn, from the top of the river down.
func (b *board) survey(ctx context.Context, plan schedule.Plan, nodes int) (schedule.Plan, error) {
	for _, r := range b.model.Order() {
		if b.model.Reservoirs[r].Plant == nil {
			continue
		}
		trace := plan.Trace(b.model)
		aims := schedule.AimsOf(b.model, trace)
		if err := b.newGrid(trace, r, nodes).solve(ctx, aims); err != nil {
			return plan, err
		}
		plan = b.follow(aims)
	}
	return plan, nil
}

// revisit solves each reservoir again with the best plan's storages among its nodes, and with what it
// does to those below. So it can change valley in one season and keep the rest.
func (b *board) revisit(ctx context.Context, nodes int) error {
	const mostRounds = 3
	for range mostRounds * b.options.Effort {
		before := b.Best
		for _, r := range b.model.Order() {
			if b.model.Reservoirs[r].Plant == nil {
				continue
			}
			trace := b.Best.Trace(b.model)
			aims := schedule.AimsOf(b.model, trace)
			g := b.newGrid(trace, r, nodes)
			g.followers = followersOf(b.model, trace, aims, r)
			if err := g.solve(ctx, aims); err != nil {
				return err
			}
			b.offer(b.follow(aims))
		}
		if !gained(before.Objectives, b.Best.Objectives, 1e-6) {
			return nil
		}
		if _, err := b.refine(ctx, b.Best); err != nil {
			return err
		}
	}
	return nil
}
