package search

import (
	"context"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/plan/network"
	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// Two plans lie in the same valley if their costs differ by less than this share.
const sameValley = 1e-5

// dynamicProgramme is the stage that looks over all the storages a reservoir can reach, to find
// the valley that the best plan lies in. Successive quadratic programming then goes to its bottom.
type dynamicProgramme struct{}

func (dynamicProgramme) run(ctx context.Context, b *board) error {
	// Grids of different sizes fall into different valleys. More nodes at the bends take most of the work, and
	// add little in a large cascade, where a grid sees only a part of the cost.
	isBrief := b.mayBeBrief()
	isRefined := !isBrief && (isSmall(b.model) || len(b.model.Reservoirs) == 1 || !network.Fits(b.model))
	coarsest := mesh{13, isRefined}
	meshes := []mesh{{30, isRefined}, coarsest}
	for e := 4; e <= b.options.Effort; e *= 4 {
		meshes = slices.Insert(meshes, 0, mesh{2*meshes[0].nodes + 1, isRefined})
	}
	start := b.Best
	fromGrids, err := b.refineEach(ctx, len(meshes), func(fork *board, i int) (schedule.Plan, error) {
		return fork.survey(ctx, start, meshes[i])
	})
	if err != nil {
		return err
	}
	for _, end := range fromGrids {
		if b.Check == nil || tolerance.Better(end.Objectives, b.Check.Objectives) {
			b.Check = new(b.pointOf(end))
		}
	}
	if b.pause(0.5, false); isBrief {
		return b.revisit(ctx, coarsest)
	}
	fromRules, err := b.refineAll(ctx, start, b.supplyOnly)
	if err != nil {
		return err
	}
	b.pause(0.7, false)
	if err := b.revisit(ctx, coarsest); err != nil {
		return err
	}
	elsewhere := 0 // descents that ended in another valley than the best
	for _, end := range append(fromGrids, fromRules...) {
		if gained(end.Objectives, b.Best.Objectives, sameValley) {
			elsewhere++
		}
	}
	b.DescentsAgree = elsewhere <= 1
	return nil
}

// mayBeBrief reports whether Options.Brief applies: to a long horizon of one reservoir, all of whose cost a grid sees.
func (b *board) mayBeBrief() bool {
	m := b.model
	return b.options.Brief && len(m.Reservoirs) == 1 && !isSmall(m) && network.Fits(m) && !network.HasSpillCapacity(m) && !m.Limits.Outflow
}

// survey solves each reservoir with a plant in turn, from the top of the river down.
func (b *board) survey(ctx context.Context, plan schedule.Plan, size mesh) (schedule.Plan, error) {
	m := b.model
	trace := cloned(plan.Trace(m))
	aims := schedule.AimsOf(m, trace)
	for _, r := range m.Order() {
		res := &m.Reservoirs[r]
		if res.Plant == nil {
			continue
		}
		path, err := b.newGrid(trace, r, size).solve(ctx)
		if err != nil {
			return plan, err
		}
		for t, step := range path {
			aims[r][t], trace[r][t].Energy = step.aim, step.energy
		}
		switch {
		case res.Downstream < 0:
		case m.Reservoirs[res.Downstream].Plant == nil: // only the model can tell what that sends on
			trace = cloned(b.follow(aims).Trace(m))
			aims = schedule.AimsOf(m, trace)
		default:
			for t, step := range path {
				addInflow(trace[res.Downstream], res.Route(t), (step.sent-trace[r][t].Sent)*(1-res.TravelLoss))
			}
		}
	}
	return b.follow(aims), nil
}

func cloned(trace schedule.Trace) schedule.Trace {
	trace = slices.Clone(trace)
	for r := range trace {
		trace[r] = slices.Clone(trace[r])
	}
	return trace
}

func addInflow(balances []reservoir.Balance, route reservoir.Route, volume float64) {
	for k, share := range route.Shares {
		if t := route.First + k; t < len(balances) {
			balances[t].Inflow = max(balances[t].Inflow+float64(share*volume), min(balances[t].Inflow, 0))
		}
	}
}

// revisit solves each reservoir again with the best plan's storages among its nodes, and with what it
// does to those below. So it can change valley in one season and keep the rest. All are solved about
// the same plan, side by side, and then each path is tried in the best plan so far.
func (b *board) revisit(ctx context.Context, size mesh) error {
	const mostRounds = 3
	m := b.model
	for range mostRounds * b.options.Effort {
		before, trace := b.Best, b.Best.Trace(m)
		aims, paths := schedule.AimsOf(m, trace), make([][]leg, len(trace))
		err := b.onForks(len(paths), func(fork *board, r int) (err error) {
			if m.Reservoirs[r].Plant != nil && ctx.Err() == nil {
				g := fork.newGrid(trace, r, size)
				g.followers = followersOf(m, trace, aims, r)
				paths[r], err = g.solve(ctx)
			}
			return err
		})
		if err != nil {
			return err
		}
		for _, r := range m.Order() {
			if err := ctx.Err(); err != nil {
				return err
			}
			if paths[r] != nil {
				aims = schedule.AimsOf(m, b.Best.Trace(m))
				for t, step := range paths[r] {
					aims[r][t] = step.aim
				}
				b.offer(b.follow(aims))
			}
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
