package search

import (
	"context"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/internal/plan/network"
	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
)

// cleanup is the stage that rids the best plan of what the objectives do not see: water
// bypassed for no need, and crumbs of shortage. That may cost a little deviation.
type cleanup struct{}

func (cleanup) run(ctx context.Context, b *board) error {
	if !network.Fits(b.model) {
		return nil
	}
	plan, err := b.Best, error(nil)
	const mostRounds = 4
	for round := 1; ; round++ {
		before := b.bypassForOthers(plan)
		if plan, err = b.shutNeedlessBypass(ctx, plan); err != nil {
			return err
		}
		if changed := objective.Counts(before - b.bypassForOthers(plan)); !changed || round == mostRounds || b.options.Method == Paper {
			break
		}
		if plan, _, err = b.descendByQP(ctx, plan); err != nil {
			return err
		}
	}
	if plan, err = b.sweepCrumbs(ctx, plan); err == nil {
		b.Best = plan
	}
	return err
}

func (b *board) bypassForOthers(plan schedule.Plan) (sum float64) {
	for _, volume := range network.BypassForOthers(b.model, plan.Trace(b.model)) {
		sum += volume
	}
	return sum
}

// shutNeedlessBypass bypasses for others only what they would lack even if the plants generated
// less. Otherwise a search would bypass water to lower a head, or to feed a plant below.
func (b *board) shutNeedlessBypass(ctx context.Context, plan schedule.Plan) (schedule.Plan, error) {
	const mostSteps = 16
	s, radius, bypassed := b.newStepper(), 1.0, b.bypassForOthers(plan)
	for step := 0; step < mostSteps && bypassed > 0 && radius > lastRadius; step++ {
		next, _, err := s.step(ctx, plan, network.LessBypass, radius)
		if err != nil {
			return plan, err
		}
		left := b.bypassForOthers(next)
		switch {
		case compareVolumes(next.Objectives, plan.Objectives) > 0:
			radius /= shrinking
		case left > 0 && !objective.Counts(bypassed-left):
			return plan, nil
		default:
			plan, bypassed = next, left
		}
	}
	return plan, nil
}

// sweepCrumbs moves each shortage of next to nothing into a period that is short anyway.
func (b *board) sweepCrumbs(ctx context.Context, plan schedule.Plan) (schedule.Plan, error) {
	s := b.newStepper()
	for _, radius := range []float64{1e-4, 1e-3} {
		if !network.HasCrumbs(b.model, plan.Trace(b.model)) {
			break
		}
		next, _, err := s.step(ctx, plan, network.NoCrumbs, radius)
		if err != nil {
			return plan, err
		}
		if compareVolumes(next.Objectives, plan.Objectives) <= 0 && !gained(next.Objectives, plan.Objectives, 1e-4) {
			plan = next
		}
	}
	return plan, nil
}
