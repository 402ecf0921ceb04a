package search

import (
	"context"
	"math"

	"github.com/tailrace-hydro/tailrace/internal/plan/network"
	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// A trial is a step, with what it came to in the model.
type trial struct {
	plan schedule.Plan
	// volumes compares the plan's with those before the step.
	volumes int
	// gain is the fall in cost, expected the one that the programme found, and share that as a share of the cost.
	gain, expected, share float64
	// isLoose says that the programme spilled from a pool with room to spare, which the model does not.
	isSolved, isLoose bool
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
	return max(min(next, 30*math.Sqrt(max(t.share, 0)), firstRadius), radius/(shrinking*shrinking))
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

// endAt sets the plan that a step from another came to.
func (t *trial) endAt(plan, from schedule.Plan) {
	const leastCost = 1e-5 // a share of less would be lost in rounding
	t.plan, t.volumes, t.gain = plan, compareVolumes(plan.Objectives, from.Objectives), from.Objectives.Cost()-plan.Objectives.Cost()
	t.share = t.expected / (math.Abs(from.Objectives.Cost()) + leastCost)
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
