package search

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/internal/parallel"
	"github.com/tailrace-hydro/tailrace/internal/plan/network"
	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/internal/plan/surrogate"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

const (
	// valleyWork bounds the reservoir-periods that the surrogate runs in the search among valleys.
	valleyWork = 3e8
	// That has converged when reservoirs × (idleDescents + coordinates) descents have found no better one.
	idleDescents = 100
)

// agree reports whether what the surrogate led to is as near the best plan as it must be for that to have converged.
func agree(found, best objective.Vector) bool {
	const share = 0.002
	for k, volume := range best.Volumes() {
		if objective.Counts(math.Abs(found[k]-volume) - float64(share*volume)) {
			return false
		}
	}
	return math.Abs(found.Cost()-best.Cost()) <= float64(share*math.Abs(best.Cost()))+1e-9
}

// firstDescent is the stage that looks for a robust plan with no volume at all, on the surrogate. Most cases have one that
// needs no water decisions. The stages after it then start from a good plan, and none has to ration.
type firstDescent struct{}

func (firstDescent) run(ctx context.Context, b *board) error {
	if !b.mayLowerCost() || !fitsSurrogate(b.model) {
		return nil
	}
	s := b.surrogateSpace()
	set := b.newWorkingSet(task{Space: s, IsStrict: true})
	for _, start := range []struct {
		share float64 // of the guess
		focus surrogate.Focus
	}{{0.8, afresh}, {0.4, focused(0.08)}} {
		plan, isAllowed := set.descend(ctx, b.model, scaled(s.inScales(b.guess.Decisions), start.share), start.focus)
		if err := ctx.Err(); err != nil {
			return err
		}
		if b.Evaluations++; isAllowed {
			b.offer(plan)
			break
		}
	}
	return nil
}

// mayLowerCost is false if there is no target, or if the best plan is the one asked for and lacks nothing.
func (b *board) mayLowerCost() bool {
	best := b.Best.Objectives
	followsPlan := b.model.Aim == reservoir.FollowPlan && best.Cost() < negligibleCost
	return b.model.Targets() > 0 && (!followsPlan || slices.ContainsFunc(best.Volumes(), objective.Counts))
}

// surrogateSpace is that around the best plan, less the passes that the surrogate holds as they are.
func (b *board) surrogateSpace() *space {
	around := b.spaceAroundBest()
	s := b.targetSpace(around.Rule, around.Base)
	for d := range s.Scale {
		s.Scale[d] = max(s.Scale[d], 1) // kWh, for a plant with no plan and no capacity
	}
	_, passes := b.model.WaterIndex(0)
	for d := around.Targets; d < len(around.Varied); d++ {
		if r := (around.Varied[d] - passes) / b.model.Periods(); network.ReleasesFreely(b.model, r) {
			s.vary(around.Varied[d], around.Upper[d], around.Scale[d])
		}
	}
	return s
}

// valleySearch is the stage that looks for the best of a robust plan's many valleys, as dynamic programming does for
// one scenario. It is a memetic search: a population of valleys is kicked, and descends again on the surrogate.
type valleySearch struct {
	Set        workingSet
	Population population
}

func (v *valleySearch) saved() any { return v }

func (v *valleySearch) run(ctx context.Context, b *board) error {
	b.Ending = Converged
	switch {
	case v.Population.Valleys != nil: // it has been resumed
	case !b.mayLowerCost():
		return nil
	case !fitsSurrogate(b.model):
		b.Ending = OutOfBudget
		return nil
	default:
		v.begin(ctx, b)
	}
	if err := v.evolve(ctx, b); err != nil {
		return err
	}
	best := v.finish(ctx, b)
	if b.Ending == Converged && (best == nil || !agree(best, b.Best.Objectives)) {
		b.Ending = Stalled // the surrogate cannot follow the model here
	}
	return ctx.Err()
}

// begin finds the scenarios that bind at the best plan, and makes that plan's valley the first of the population.
func (v *valleySearch) begin(ctx context.Context, b *board) {
	s := b.surrogateSpace()
	v.Set = b.newWorkingSet(task{Space: s})
	x := s.inScales(s.Base)
	if v.Set.sample(b.model) != b.model {
		plan, _ := v.Set.descend(ctx, b.model, x, focused(fineBlur))
		x = s.inScales(plan.Decisions)
	}
	v.Population.Valleys = []valley{v.Set.Task.newExplorer(v.Set.sample(b.model)).settle(ctx, x)}
}

// evolve runs generations until the population has converged or the budget is spent. The descents of each share the threads.
func (v *valleySearch) evolve(ctx context.Context, b *board) error {
	p, s, sample, effort := &v.Population, v.Set.Task.Space, v.Set.sample(b.model), b.options.Effort
	explorers := sync.Pool{New: func() any { return v.Set.Task.newExplorer(sample) }}
	budget, patience := valleyWork*int64(effort), len(b.model.Reservoirs)*(idleDescents+len(s.Varied))*effort
	// A descent takes some hundred sweeps, and the budget is to last for tens of generations.
	descentWork := int64(100+len(s.Varied)) * int64(len(sample.Scenarios)*cellsEach(sample))
	width := 2 * int(min(max(budget/(64*descentWork), 1), 4))
	breeder := breeder{population: p, seed: b.options.Seed, periods: b.model.Periods(), guess: s.inScales(b.guess.Decisions)}
	for p.IdleDescents < patience {
		spent := float64(p.Work) / float64(budget)
		if spent >= 1 {
			b.Ending = OutOfBudget
			break
		}
		children := parallel.Map(width, func(i int) child {
			e := explorers.Get().(*explorer)
			defer explorers.Put(e)
			return breeder.breed(ctx, e, p.Descents+i, spent)
		})
		if err := ctx.Err(); err != nil {
			return err
		}
		p.admit(children)
		for _, c := range children {
			if c.Objectives != nil && sample == b.model {
				b.Evaluations++
				b.offer(c.planIn(s))
			}
		}
		b.pause(max(spent, float64(p.Descents)/float64(p.Descents+patience)), true)
	}
	return nil
}

// finish offers the valleys that may be the best over all scenarios. It returns the objectives of the best that keeps to
// the volumes, or nil if none does.
func (v *valleySearch) finish(ctx context.Context, b *board) (best objective.Vector) {
	const mostFinalists = 2
	valleys, s := v.Population.Valleys, v.Set.Task.Space
	finalists := slices.DeleteFunc(slices.Clone(valleys[:min(mostFinalists, len(valleys))]), func(f valley) bool {
		return f.IsBroken || f.Objectives == nil || !isWithin(f.Merit, valleys[0].Merit, contending)
	})
	plans, areAllowed := make([]schedule.Plan, len(finalists)), make([]bool, len(finalists))
	parallel.Each(len(finalists), func(i int) {
		if plans[i], areAllowed[i] = finalists[i].planIn(s), true; v.Set.sample(b.model) != b.model {
			plans[i], areAllowed[i] = v.Set.enlarged(b.model).descend(ctx, b.model, finalists[i].X, focused(fineBlur))
		}
	})
	for i, plan := range plans {
		b.Evaluations++
		if b.offer(plan); areAllowed[i] && (best == nil || plan.Objectives.Cost() < best.Cost()) {
			best = plan.Objectives
		}
	}
	return best
}
