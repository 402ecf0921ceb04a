package search

import (
	"context"
	"errors"
	"math/rand/v2"

	"github.com/tailrace-hydro/tailrace/internal/objective"
)

// The local search ends after a round that gains too little, after localRounds, or when it has evaluated
// localWork reservoir-periods. Under localGain of the cost, nothing is a gain.
const (
	localGain   = 1e-6
	localRounds = 100
	localWork   = 6e8
)

// localSearch is the stage that improves the best plan through the evaluator alone. So it works
// over many scenarios, and with any discharge solver.
type localSearch struct {
	Space       *space
	Best, Value []float64
	// The stage began when the search had made EvaluationsBefore, and its best plan had the objectives Before.
	EvaluationsBefore         int64
	Before                    objective.Vector
	Rounds, RoundsWithoutGain int
}

func (l *localSearch) saved() any { return l }

func (l *localSearch) run(ctx context.Context, b *board) error {
	if l.Space == nil {
		l.Space, l.EvaluationsBefore, l.Before = b.spaceAroundBest(), b.Evaluations, b.Best.Objectives
	}
	if len(l.Space.Varied) == 0 {
		return nil
	}
	w, err := l.newWalker(b)
	if err == nil && w.best == nil {
		_, err = w.visit(ctx, w.pointOf(w.Base))
	}
	for err == nil && l.Rounds < localRounds*b.options.Effort && (l.RoundsWithoutGain == 0 || l.mayPerturb(b, w)) {
		before, random := w.value, rand.New(rand.NewPCG(b.options.Seed, uint64(l.Rounds)))
		if l.RoundsWithoutGain == 0 {
			err = w.round(ctx, random)
		} else {
			err = w.perturb(ctx, random, l.perturbationBudget(b, w))
		}
		if err != nil {
			break
		}
		if l.Rounds, l.RoundsWithoutGain = l.Rounds+1, l.RoundsWithoutGain+1; gained(before, w.value, w.gait.leastGain) {
			l.RoundsWithoutGain = 0
		}
		l.publish(b, w, true)
	}
	if w.best != nil {
		b.offer(w.plan(w.best, w.value))
	}
	if err != nil && !errors.Is(err, errBudget) {
		return err
	}
	if b.options.Robust { // any other plan is judged by successiveQP
		b.Ending = l.ending(b)
	}
	return nil
}

// ending has the last word on a robust plan. That has converged if the search among its valleys has, and if the model itself,
// over all scenarios, finds little to add to what the surrogate did.
func (l *localSearch) ending(b *board) Ending {
	switch {
	case l.RoundsWithoutGain == 0:
		return OutOfBudget
	case b.Ending == Converged && !agree(l.Before, b.Best.Objectives):
		return Stalled
	}
	return b.Ending
}

func (l *localSearch) newWalker(b *board) (*walker, error) {
	evaluator, err := l.Space.evaluator(b)
	w := &walker{
		space: l.Space, model: b.model, evaluator: evaluator, layout: b.layout, gait: narrowGait, best: l.Best, value: l.Value,
		evaluations: b.Evaluations - l.EvaluationsBefore, limit: int64(localWork*float64(b.options.Effort)) / b.cells(),
	}
	if b.options.Robust {
		w.gait = wideGait
	}
	w.afterBatch = func() { l.publish(b, w, false) }
	return w, err
}

// publish brings the board up to date with the walker, and pauses.
func (l *localSearch) publish(b *board, w *walker, resumable bool) {
	l.Best, l.Value, b.Evaluations = w.best, w.value, l.EvaluationsBefore+w.evaluations
	if plan := w.plan(w.best, w.value); resumable || gained(b.Best.Objectives, plan.Objectives, w.gait.notableGain) {
		b.offer(plan)
	}
	b.pause(max(float64(w.evaluations)/float64(w.limit), float64(l.Rounds)/float64(l.Rounds+3)), resumable)
}
