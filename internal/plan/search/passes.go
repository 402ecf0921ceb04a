package search

import (
	"context"
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// passesWork bounds the reservoir-periods that leastPasses evaluates.
const passesWork = 3e7

// leastPasses is the stage that lowers each pass to the least that does its job.
// The objectives do not see water that is passed on for nothing.
type leastPasses struct{}

func (leastPasses) run(ctx context.Context, b *board) error {
	plan, err := b.lowerPasses(ctx, b.Best, everyPass, passesWork)
	if err != nil {
		return err
	}
	if !b.options.Robust && b.Ending == Converged && isDearer(plan, b.Best) { // no longer the plan that passed the test
		b.Ending = Stalled
	}
	b.Best = plan
	return nil
}

// A passKind says which passes to lower.
type passKind int

const (
	everyPass passKind = iota
	bypassesOnly
)

// lowerPasses lowers one pass after another by bisection in the model, evaluating at most so many reservoir-periods.
func (b *board) lowerPasses(ctx context.Context, plan schedule.Plan, kind passKind, work int64) (schedule.Plan, error) {
	const mostRounds = 4
	if plan.Rule != reservoir.Scheduled {
		return plan, nil
	}
	t := passTrimmer{board: b, goal: plan, plan: plan, tries: work / b.cells()}
	_, first := b.model.WaterIndex(0)
	for round, lowered := 0, true; lowered && round < mostRounds; round++ {
		bypasses := t.bypasses()
		lowered = false
		for at := b.model.WithdrawalIndex(0) - 1; at >= first && t.tries > 0; at-- {
			if err := ctx.Err(); err != nil {
				return plan, err
			}
			if opensBypass := bypasses[at-first]; opensBypass || kind == everyPass {
				lowered = t.lower(at, opensBypass) || lowered
			}
		}
	}
	return t.plan, nil
}

// noLoss finds a plan worse if any one of its volumes is.
var noLoss = objective.Tolerance{Loss: 1e-3, Gain: math.Inf(1)}

type passTrimmer struct {
	*board
	// goal has the volumes that plan must keep to.
	goal, plan schedule.Plan
	tries      int64
}

// bypasses tells, by reservoir and period, where a plant's pass opens its bypass in some scenario.
func (t *passTrimmer) bypasses() []bool {
	m := t.model
	opens := make([]bool, len(m.Reservoirs)*m.Periods())
	for i := range m.Scenarios {
		trace, _ := m.Trace(i, t.plan.Rule, t.plan.Decisions)
		for r, aims := range schedule.AimsOf(m.Only(i), trace) {
			for period, aim := range aims {
				cell := r*m.Periods() + period
				opens[cell] = opens[cell] || m.Reservoirs[r].Plant != nil && aim.MostBypass > 0.1
			}
		}
	}
	return opens
}

// lower lowers one pass, and reports whether it could. Only a volume may keep a plant's bypass open,
// and any other pass may also serve the cost.
func (t *passTrimmer) lower(at int, opensBypass bool) bool {
	isEnough := func(pass float64) bool {
		decisions := slices.Clone(t.plan.Decisions)
		decisions[at] = pass
		next := schedule.Score(t.model, reservoir.Scheduled, decisions)
		t.tries, t.Evaluations = t.tries-1, t.Evaluations+1
		keepsCost := next.Objectives.Cost() <= t.plan.Objectives.CostAbove(1e-14)+negligibleCost
		if noLoss.Compare(next.Objectives, t.goal.Objectives) > 0 || !keepsCost && !opensBypass {
			return false
		}
		t.plan = next
		return true
	}
	const resolution = 0.1 // m³
	pass := t.plan.Decisions[at]
	lo, hi := 0.0, max(pass-4*resolution, 0)
	switch {
	case pass == 0:
		return false
	case isEnough(0):
		return true
	case !isEnough(hi):
		return false
	}
	for hi-lo > resolution+float64(1e-12*hi) {
		if middle := float64(0.5 * (lo + hi)); isEnough(middle) {
			hi = middle
		} else {
			lo = middle
		}
	}
	return true
}
