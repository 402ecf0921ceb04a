package search

import (
	"context"
	"math"

	"github.com/tailrace-hydro/tailrace/internal/plan/network"
	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

const (
	// The trust region starts at firstRadius, and shrinks by a factor until it is under lastRadius.
	firstRadius = 0.5
	lastRadius  = 2e-4
	shrinking   = 4
	// One descent takes at most sqpSteps, and sqpWork in its programmes.
	sqpSteps = 150
	sqpWork  = 6e9
)

// successiveQP is the stage that takes the best plan to the bottom of its valley by successive
// quadratic programming.
type successiveQP struct{}

func (successiveQP) run(ctx context.Context, b *board) error {
	_, converged, err := b.descend(ctx, b.Best)
	if b.Ending = OutOfBudget; converged {
		b.Ending = Converged
	}
	return err
}

// refine makes any plan serve all who can be served, and offers the bottom of its valley.
func (b *board) refine(ctx context.Context, plan schedule.Plan) (_ schedule.Plan, err error) {
	if network.Fits(b.model) {
		if plan, err = b.restoreVolumes(ctx, plan); err != nil {
			return plan, err
		}
		if plan, _, err = b.shutNeedlessBypass(ctx, plan); err != nil {
			return plan, err
		}
	}
	plan, _, err = b.descend(ctx, plan)
	return plan, err
}

// descend offers the bottom of a plan's valley. A descent can make a bypass needless, and shutting
// that adds to the cost, so the two take turns.
func (b *board) descend(ctx context.Context, plan schedule.Plan) (_ schedule.Plan, converged bool, err error) {
	const mostTurns = 4
	if !network.Fits(b.model) {
		b.offer(plan)
		return plan, false, nil
	}
	for range mostTurns {
		if plan, converged, err = b.descendByQP(ctx, plan); err != nil {
			return plan, false, err
		}
		var wasNeedless bool
		if plan, wasNeedless, err = b.shutNeedlessBypass(ctx, plan); err != nil {
			return plan, false, err
		}
		if b.offerTrimmed(plan); !wasNeedless {
			break
		}
	}
	return plan, converged, nil
}

// descendByQP improves a plan by steps within a trust region.
func (b *board) descendByQP(ctx context.Context, plan schedule.Plan) (best schedule.Plan, converged bool, err error) {
	s, radius, purpose := b.newStepper(), firstRadius, network.LessCostLoosely
	for step := 0; step < sqpSteps*b.options.Effort && s.budget > 0; step++ {
		next, expected, err := s.step(ctx, plan, purpose, radius)
		if err != nil {
			return plan, false, err
		}
		if isPoor := plan.Objectives.Cost()-next.Objectives.Cost() < 0.25*expected; isPoor && b.model.Aim == reservoir.FirmOutput {
			// The least output is a curved limit too, and a step along it needs a correction.
			if next, _, err = s.step(ctx, next, network.LessCost, radius/8); err != nil {
				return plan, false, err
			}
		}
		volumes, gain := compareVolumes(next.Objectives, plan.Objectives), plan.Objectives.Cost()-next.Objectives.Cost()
		if volumes < 0 || volumes == 0 && gain > 0 {
			plan = next
		}
		isSettled := expected < float64(1e-7*math.Abs(plan.Objectives.Cost()))+negligibleCost
		isPoor := volumes > 0 || gain < 0.25*expected
		switch {
		case volumes < 0:
		case purpose == network.LessCostLoosely && (isSettled || isPoor):
			purpose = network.LessCost
		case isSettled: // but for the slopes, which are finer in a smaller region
			radius /= shrinking * shrinking
		case isPoor:
			radius /= shrinking
		}
		if radius < lastRadius {
			return plan, true, nil
		}
		if b.bypassForOthers(plan) == 0 { // in case the search is stopped
			b.offer(plan)
		}
		b.pause(0, false)
	}
	return plan, false, nil
}

// A stepper takes steps of successive quadratic programming, from one budget.
type stepper struct {
	*board
	budget int64
}

func (b *board) newStepper() *stepper { return &stepper{b, sqpWork * int64(b.options.Effort)} }

// step returns the next plan, and the gain in cost that its programmes expected.
func (s *stepper) step(ctx context.Context, from schedule.Plan, purpose network.Purpose, radius float64) (schedule.Plan, float64, error) {
	expected := 0.0
	next, err := withCorrections(from, radius, func(from schedule.Plan, radius float64) (schedule.Plan, error) {
		step := network.NewStep(s.model, from.Trace(s.model), purpose, radius, s.budget)
		gain, err := step.Solve(ctx)
		if purpose.SeeksCost() {
			purpose = network.LessLack
		}
		s.budget, expected = s.budget-step.Work, expected+gain
		return s.follow(step.Aims()), unlessUnsolved(err)
	})
	return next, expected, err
}

// withCorrections takes a step. One along a curved limit ends just outside it, and would be refused
// for the few m³ that this costs. So shorter steps follow that bring it back: second-order corrections.
func withCorrections(from schedule.Plan, radius float64, step func(schedule.Plan, float64) (schedule.Plan, error)) (schedule.Plan, error) {
	const corrections = 4
	plan, err := step(from, radius)
	for i := 0; i < corrections && err == nil && compareVolumes(plan.Objectives, from.Objectives) > 0; i++ {
		radius /= 8
		plan, err = step(plan, radius)
	}
	return plan, err
}
