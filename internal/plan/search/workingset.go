package search

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/internal/parallel"
	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/internal/plan/surrogate"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// The sample that valleys are sought on has at most so many scenarios and reservoir-periods, beside the scenarios that bind.
// The best valleys are then settled on one that is largerSample times as large.
const (
	sampleScenarios = 16
	sampleCells     = 8000
	largerSample    = 6
	// mostSampleCells bounds that, and likewise the scenarios that bind. So it bounds the memory of a surrogate.
	mostSampleCells = 48_000
)

func cellsEach(m *reservoir.Model) int { return len(m.Reservoirs) * m.Periods() }

// fitsSurrogate reports whether a sample can hold a few of the model's scenarios.
func fitsSurrogate(m *reservoir.Model) bool { return 4*cellsEach(m) <= mostSampleCells }

// A workingSet chooses the scenarios for a task: an even sample, and those outside it in which some plan has been
// found to have more of a volume than is allowed.
type workingSet struct {
	Task task
	// Size is that of the even sample. Order has the worst scenario first; it is nil if there are too few to take a sample.
	Size           int
	Order, Binding []int
}

func (b *board) newWorkingSet(t task) workingSet {
	m := b.model
	w := workingSet{Task: t, Size: min(max(sampleCells/cellsEach(m), 2), sampleScenarios)}
	if len(m.Scenarios) > 2*w.Size {
		w.Order = worstFirst(m, b.guess)
	}
	return w
}

// sample returns the model with the chosen scenarios, or m itself if those are most of them.
func (w *workingSet) sample(m *reservoir.Model) *reservoir.Model {
	if len(w.Order) <= 2*w.Size {
		return m
	}
	return sampleOf(m, w.Binding, w.others(), w.Size, func(group []int) int { return group[len(group)/2] })
}

// others lists the scenarios that are not known to bind, in order.
func (w *workingSet) others() []int {
	return slices.DeleteFunc(slices.Clone(w.Order), func(i int) bool { return slices.Contains(w.Binding, i) })
}

// enlarged returns a set of its own with a larger sample.
func (w *workingSet) enlarged(m *reservoir.Model) *workingSet {
	return &workingSet{w.Task, min(largerSample*w.Size, mostSampleCells/cellsEach(m)), w.Order, slices.Clone(w.Binding)}
}

// descend takes a point to the bottom of its valley from a focus, and adds scenarios until none that binds is left out.
// It returns the plan there, with its objectives over all scenarios, and whether that keeps to the volumes.
func (w *workingSet) descend(ctx context.Context, m *reservoir.Model, x []float64, f surrogate.Focus) (plan schedule.Plan, isAllowed bool) {
	const mostRounds = 8
	s, x := w.Task.Space, slices.Clone(x)
	var allowed [][]float64
	for round := 1; ; round, f = round+1, focused(fineBlur) {
		sample := w.sample(m)
		e := w.Task.newExplorer(sample)
		e.fit(x)
		e.explore(ctx, x, f, math.Inf(1))
		bottom := e.settle(ctx, x)
		x, plan = bottom.X, bottom.planIn(s)
		if sample == m {
			return plan, !bottom.IsBroken
		}
		if allowed == nil {
			allowed = parallel.Map(len(m.Scenarios), func(i int) []float64 { return w.Task.allowed(m.Only(i)) })
		}
		scores := schedule.ByScenario(m, plan.Rule, plan.Decisions)
		plan.Objectives = m.Combine(scores)
		isAllowed = compareVolumes(plan.Objectives, m.Combine(allowed)) <= 0
		if isAllowed || bottom.IsBroken || round == mostRounds || ctx.Err() != nil || !w.addBinding(m, scores, allowed) {
			return plan, isAllowed
		}
	}
}

// addBinding adds some of the scenarios whose volumes are greater than allowed, the worst first. It reports whether it added any.
func (w *workingSet) addBinding(m *reservoir.Model, scores, allowed [][]float64) bool {
	excess := make([]float64, len(scores))
	for i, score := range scores {
		for k, volume := range objective.Vector(score).Volumes() {
			excess[i] += max(volume-allowed[i][k], 0)
		}
	}
	broken := slices.DeleteFunc(w.others(), func(i int) bool { return excess[i] < tolerance.Loss })
	slices.SortStableFunc(broken, func(i, j int) int { return cmp.Compare(excess[j], excess[i]) })
	added := min(len(broken), max(w.Size/2, 2*len(m.Reservoirs)), mostSampleCells/cellsEach(m)-len(w.Binding))
	w.Binding = append(w.Binding, broken[:added]...)
	return added > 0
}
