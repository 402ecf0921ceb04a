package search

import (
	"context"
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/internal/plan/network"
	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
)

const (
	// The trust region starts at firstRadius, and a descent ends when it is under lastRadius.
	firstRadius = 1.0
	lastRadius  = 2e-4
	shrinking   = 4
	// A plan has converged if a programme expects to gain less than convergedShare of its cost,
	// in a region of testedRadius or more.
	convergedShare = 1e-6
	testedRadius   = 1e-3
	// One descent takes at most sqpSteps, and sqpWork in its programmes.
	sqpSteps = 400
	sqpWork  = 6e9
	// Its pace is judged after every paceSteps.
	paceSteps = 10
)

// successiveQP is the stage that takes the best plan to the bottom of its valley by successive
// quadratic programming.
type successiveQP struct{}

func (successiveQP) run(ctx context.Context, b *board) error {
	const mostTries = 3 // a descent that has stalled may get further from a wide trust region
	for range mostTries {
		before := b.Best
		if b.Ending == Converged && !gained(b.Trimmed.Objectives, before.Objectives, convergedShare) {
			break
		}
		if _, err := b.descend(ctx, before); err != nil {
			return err
		}
		if b.Ending != Stalled || !gained(before.Objectives, b.Best.Objectives, convergedShare) {
			break
		}
	}
	return nil
}

// refine makes any plan serve all who can be served, and offers the bottom of its valley.
func (b *board) refine(ctx context.Context, plan schedule.Plan) (_ schedule.Plan, err error) {
	if !network.Fits(b.model) {
		return b.descend(ctx, plan)
	}
	// The steps themselves make up an end storage, and open no bypass for it as restoreVolumes may.
	if lacksOnlyAtTheEnd := !slices.ContainsFunc(plan.Objectives[:b.layout.EndDeficit], objective.Counts); lacksOnlyAtTheEnd {
		if plan, err = b.descend(ctx, plan); err != nil || b.hasLeastVolumes(plan) {
			return plan, err
		}
	}
	if plan, err = b.restoreVolumes(ctx, plan); err != nil {
		return plan, err
	}
	if plan, _, err = b.shutNeedlessBypass(ctx, plan); err != nil {
		return plan, err
	}
	return b.descend(ctx, plan)
}

// descend offers the bottom of a plan's valley. A descent can make a bypass needless, and shutting
// that adds to the cost, so the two take turns.
func (b *board) descend(ctx context.Context, plan schedule.Plan) (_ schedule.Plan, err error) {
	const mostTurns = 4
	if !network.Fits(b.model) {
		b.offer(plan)
		return plan, nil
	}
	for range mostTurns {
		var ending Ending
		if plan, ending, err = b.newStepper().descendByQP(ctx, plan); err != nil {
			return plan, err
		}
		var wasNeedless bool
		if plan, wasNeedless, err = b.shutNeedlessBypass(ctx, plan); err != nil {
			return plan, err
		}
		if !wasNeedless {
			b.offerTrimmed(plan, ending)
			break
		}
		b.offerTrimmed(plan, Stalled)
	}
	return plan, nil
}

// descendByQP improves a plan by steps within a trust region.
func (s *stepper) descendByQP(ctx context.Context, plan schedule.Plan) (schedule.Plan, Ending, error) {
	radius, purpose := firstRadius, network.LessCostLoosely
	if isSmall(s.model) { // where many descents are to find many valleys, each should keep to its own
		radius /= 4
	}
	var passed objective.Vector // the objectives of the last plan that passed the test of convergence
	earlier := plan
	for step := 0; radius >= lastRadius; step++ {
		if step > 0 && step%paceSteps == 0 {
			if s.cannotCatchUp(earlier, plan) {
				return plan, OutOfBudget, nil
			}
			earlier = plan
		}
		if step == sqpSteps*s.options.Effort || s.budget <= 0 {
			return plan, OutOfBudget, nil
		}
		t, err := s.tryForCost(ctx, plan, purpose, radius)
		if err != nil {
			return plan, Stalled, err
		}
		if t.isSolved && math.Abs(t.share) < convergedShare && radius >= testedRadius {
			passed = plan.Objectives
		}
		if t.volumes < 0 || t.volumes == 0 && t.gain > 0 {
			plan = t.plan
		}
		switch {
		case t.volumes < 0:
		case t.isLoose && (t.isPoor() || t.share < convergedShare):
			purpose = network.LessCost
		default:
			s.forCost.Learn(t.gain, t.expected)
			radius = t.nextRadius(radius)
		}
		if s.bypassForOthers(plan) == 0 { // in case the search is stopped
			s.offer(plan)
		}
		s.pause(0, false)
	}
	if passed == nil || gained(passed, plan.Objectives, sameValley) {
		return plan, Stalled, nil
	}
	return plan, Converged, nil
}

// cannotCatchUp reports whether a descent of a large case is so far behind a plan that has converged, and so slow, that
// it is not worth its work. A spell at the turbine intake ends by one period at each step, and may have hundreds.
func (b *board) cannotCatchUp(earlier, now schedule.Plan) bool {
	const patience = 5 // times the steps since the earlier plan
	gain, lag := earlier.Objectives.Cost()-now.Objectives.Cost(), now.Objectives.Cost()-b.Trimmed.Objectives.Cost()
	isOnlyCost := compareVolumes(earlier.Objectives, b.Trimmed.Objectives) == 0 && compareVolumes(now.Objectives, b.Trimmed.Objectives) == 0
	isFarBehind := lag > patience*gain && gained(now.Objectives, b.Trimmed.Objectives, 0.01)
	return !isSmall(b.model) && b.Ending == Converged && isOnlyCost && isFarBehind
}
