package search

import (
	"context"
	"github.com/tailrace-hydro/tailrace/internal/objective"
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/plan/network"
	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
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
		if _, err := b.descend(ctx, before); err != nil || b.Ending != Stalled || !gained(before.Objectives, b.Best.Objectives, convergedShare) {
			return err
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
		if plan, ending, err = b.descendByQP(ctx, plan); err != nil {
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
func (b *board) descendByQP(ctx context.Context, plan schedule.Plan) (schedule.Plan, Ending, error) {
	s, radius, purpose := b.newStepper(), firstRadius, network.LessCostLoosely
	if isSmall(b.model) { // where many descents are to find many valleys, each should keep to its own
		radius /= 4
	}
	var passed objective.Vector // the objectives of the last plan that passed the test of convergence
	for step := 0; radius >= lastRadius; step++ {
		if step == sqpSteps*b.options.Effort || s.budget <= 0 {
			return plan, OutOfBudget, nil
		}
		t, err := s.tryForCost(ctx, plan, purpose, radius)
		if err != nil {
			return plan, Stalled, err
		}
		if t.isSolved && t.share < convergedShare && radius >= testedRadius {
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
		if b.bypassForOthers(plan) == 0 { // in case the search is stopped
			b.offer(plan)
		}
		b.pause(0, false)
	}
	if passed == nil || gained(passed, plan.Objectives, sameValley) {
		return plan, Stalled, nil
	}
	return plan, Converged, nil
}

// A trial is a step, with what it came to in the model.
type trial struct {
	plan schedule.Plan
	// volumes compares the plan's with those before the step.
	volumes int
	// expected is the gain in cost that the programme found, and share its share of the cost.
	gain, expected, share float64
	isSolved, isLoose     bool
}

func (t *trial) isPoor() bool { return t.volumes > 0 || t.gain < 0.25*t.expected }

// nextRadius widens the trust region after a good step, and shrinks it after a poor one. It also keeps it near the length
// of a step, which goes with the square root of its gain: the slopes are finer in a smaller region.
func (t *trial) nextRadius(radius float64) float64 {
	next := radius
	if t.isPoor() {
		next /= shrinking
	} else if t.gain > 0.75*t.expected {
		next *= 2
	}
	return max(min(next, 30*math.Sqrt(t.share), firstRadius), radius/(shrinking*shrinking))
}

// A stepper takes steps of successive quadratic programming, from one budget.
type stepper struct {
	*board
	budget int64
	// forCost takes the steps that seek a lower cost, and forVolumes all others.
	forCost, forVolumes *network.Step
}

func (b *board) newStepper() *stepper {
	return &stepper{b, sqpWork * int64(b.options.Effort), network.NewStep(b.model), network.NewStep(b.model)}
}

// tryForCost takes a step toward a lower cost.
func (s *stepper) tryForCost(ctx context.Context, from schedule.Plan, purpose network.Purpose, radius float64) (trial, error) {
	t, err := s.step(ctx, from, purpose, radius)
	t.isLoose = purpose == network.LessCostLoosely && s.forCost.IsLoose()
	if err == nil && s.model.Aim == reservoir.FirmOutput && t.gain < 0.25*t.expected {
		// The least output is a curved limit too, and a step along it needs a correction.
		var correction trial
		correction, err = s.step(ctx, t.plan, network.LessCost, radius/8)
		t.endAt(correction.plan, from)
	}
	return t, err
}

func (t *trial) endAt(plan, from schedule.Plan) {
	const leastCost = 1e-5 // a share of less would be lost in rounding
	t.plan, t.volumes, t.gain = plan, compareVolumes(plan.Objectives, from.Objectives), from.Objectives.Cost()-plan.Objectives.Cost()
	t.share = max(t.expected, 0) / (math.Abs(from.Objectives.Cost()) + leastCost)
}

// step takes one, with its corrections.
func (s *stepper) step(ctx context.Context, from schedule.Plan, purpose network.Purpose, radius float64) (t trial, err error) {
	next, err := withCorrections(from, radius, func(from schedule.Plan, radius float64) (schedule.Plan, error) {
		step := s.forVolumes
		if purpose.SeeksCost() {
			step = s.forCost
		}
		step.Build(from.Trace(s.model), purpose, radius, s.budget)
		gain, err := step.Solve(ctx)
		if s.budget -= step.Work; purpose.SeeksCost() {
			purpose, t.expected, t.isSolved = network.LessLack, gain, err == nil
		}
		return s.follow(step.Aims()), unlessUnsolved(err)
	})
	t.endAt(next, from)
	return t, err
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
