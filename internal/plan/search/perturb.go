package search

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/internal/parallel"
)

const (
	// A round of perturbations is so many descents side by side. They end after perturbRounds in a row
	// for no gain, or at perturbShare of the local search's budget or perturbEvaluations.
	perturbations      = 8
	perturbRounds      = 5
	perturbShare       = 0.25
	perturbEvaluations = 200_000
	// leastGradients is the fewest that a descent is worth starting for.
	leastGradients = 15
)

// mayPerturb reports whether to look for another valley in the model itself. The surrogate has done that for a robust plan,
// unless it could not follow the model. And it only keeps to the volumes: it does not seek a valley with less.
func (l *localSearch) mayPerturb(b *board, w *walker) bool {
	isNeeded := l.ending(b) == Stalled || slices.ContainsFunc(b.Best.Objectives.Volumes(), objective.Counts)
	isAffordable := l.perturbationBudget(b, w) >= leastGradients*int64(len(w.Varied))
	return b.options.Robust && isNeeded && l.RoundsWithoutGain <= perturbRounds*b.options.Effort && isAffordable
}

// perturbationBudget is the evaluations that each descent of the next round may make.
func (l *localSearch) perturbationBudget(b *board, w *walker) int64 {
	most := min(int64(perturbShare*float64(w.limit)), perturbEvaluations*int64(b.options.Effort))
	return (most - w.evaluations) / perturbations
}

// perturb is a round of iterated local search. It descends from copies of the best point, each
// with one coordinate raised far and often a neighbour lowered. A target below the demand's energy
// changes nothing, so small steps cannot leave that range; this jumps past it.
func (w *walker) perturb(ctx context.Context, random *rand.Rand, budget int64) error {
	w.onFlats = nil // as it is after a resume
	onFlats, atEdges := w.flats()
	n := len(w.best)
	forks, moves := make([]walker, perturbations), make([]move, perturbations)
	for f := range forks {
		i, step := random.IntN(n), 0.1+float64(0.6*random.Float64())
		m := move{i: i, j: (i + n - 1 + random.IntN(3)) % n, di: step * w.Scale[i]}
		if m.j != i {
			m.dj = -w.equivalent(m.di, m.i, m.j) * random.Float64()
		}
		forks[f], moves[f] = *w, m
		forks[f].afterBatch, forks[f].evaluations, forks[f].limit, forks[f].gait = nil, 0, budget, narrowGait
	}
	errs := parallel.Map(perturbations, func(f int) error {
		var x []float64
		value, err := forks[f].vary(ctx, onFlats, 1, func(_ int, y []float64) { x = y; moves[f].apply(y, atEdges) })
		if err == nil {
			err = forks[f].descend(ctx, x, value)
		}
		if errors.Is(err, errBudget) {
			return nil
		}
		return err
	})
	for f := range forks {
		w.evaluations += forks[f].evaluations
		w.offer(forks[f].best, forks[f].value)
	}
	return cmp.Or(errs...)
}
