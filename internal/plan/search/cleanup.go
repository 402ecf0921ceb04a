package search

import (
	"context"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/internal/plan/network"
	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
)

// leastBypass is the stage that shuts any bypass that the swarm or the local search has made needless.
// If that costs more than they gained, it goes back to the best plan that had none.
type leastBypass struct{}

func (leastBypass) run(ctx context.Context, b *board) error {
	if !network.Fits(b.model) {
		return nil
	}
	plan, wasNeedless, err := b.shutNeedlessBypass(ctx, b.Best)
	if err != nil {
		return err
	}
	ending := b.Ending // holds for this plan only if it is next to the one that it was said of
	if b.options.Method != Paper && gained(b.Trimmed.Objectives, plan.Objectives, convergedShare) {
		ending = Stalled
	}
	b.offerTrimmed(plan, ending)
	if wasNeedless && b.options.Method != Paper {
		if _, err := b.descend(ctx, plan); err != nil {
			return err
		}
	}
	b.Best = b.Trimmed
	return nil
}

func (b *board) bypassForOthers(plan schedule.Plan) (sum float64) {
	for _, volume := range network.BypassForOthers(b.model, plan.Trace(b.model)) {
		sum += volume
	}
	return sum
}

// isDearer reports whether a plan costs more than another by more than a clean-up may add unnoticed.
func isDearer(plan, other schedule.Plan) bool {
	return plan.Objectives.Cost() > other.Objectives.CostAbove(1e-4)+1e-9
}

// shutNeedlessBypass bypasses for others only what they would lack even if the plants generated
// less. Otherwise a search would bypass water to lower a head, or to feed a plant below. It reports
// whether it found any to shut.
func (b *board) shutNeedlessBypass(ctx context.Context, plan schedule.Plan) (_ schedule.Plan, wasNeedless bool, err error) {
	before := b.bypassForOthers(plan)
	if before == 0 {
		return plan, false, nil
	}
	if plan, err = b.lessenBypass(ctx, plan); err != nil {
		return plan, false, err
	}
	// The programmes see only their side of each either-or condition, and may keep a bypass that the model can do
	// without. The last stage would shut that, so a plan must not win by it.
	lowered, err := b.lowerPasses(ctx, plan, bypassesOnly, passesWork/100)
	if isDearer(lowered, plan) {
		plan = lowered
	}
	return plan, objective.Counts(before - b.bypassForOthers(plan)), err
}

// lessenBypass takes steps toward the least bypass for others.
func (b *board) lessenBypass(ctx context.Context, plan schedule.Plan) (schedule.Plan, error) {
	const mostSteps = 16
	s, radius, bypassed := b.newStepper(), 1.0, b.bypassForOthers(plan)
	for step := 0; step < mostSteps && bypassed > 0 && radius > lastRadius; step++ {
		t, err := s.step(ctx, plan, network.LessBypass, radius)
		if err != nil {
			return plan, err
		}
		left := b.bypassForOthers(t.plan)
		switch {
		case t.volumes > 0:
			radius /= shrinking
		case left > 0 && !objective.Counts(bypassed-left):
			return plan, nil
		default:
			plan, bypassed = t.plan, left
		}
	}
	return plan, nil
}

// noCrumbs is the stage that moves each shortage of next to nothing into a period that is short anyway.
type noCrumbs struct{}

func (noCrumbs) run(ctx context.Context, b *board) error {
	s, plan := b.newStepper(), b.Best
	for _, radius := range []float64{1e-4, 1e-3} {
		if !network.Fits(b.model) || !network.HasCrumbs(b.model, plan.Trace(b.model)) {
			break
		}
		t, err := s.step(ctx, plan, network.NoCrumbs, radius)
		if err != nil {
			return err
		}
		if t.volumes <= 0 && !isDearer(t.plan, plan) {
			plan = t.plan
		}
	}
	b.Best = plan
	return nil
}
