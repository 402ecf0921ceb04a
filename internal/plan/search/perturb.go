package search

import (
	"context"
	"errors"
	"math/rand/v2"

	"golang.org/x/sync/errgroup"
)

const (
	// A round of perturbations is so many descents side by side, which keeps cores and replicas
	// busy. They end after perturbRounds in a row for no gain, or at perturbShare of the local
	// search's budget.
	perturbations = 8
	perturbRounds = 5
	perturbShare  = 0.25
	// A search that has made this many evaluations has looked around enough.
	perturbEvaluations = 200_000
	// leastGradients is the fewest that a descent is worth starting for.
	leastGradients = 15
)

// mayPerturb reports whether to look for another valley. A robust plan has no dynamic
// programming to do that for it.
func (l *localSearch) mayPerturb(b *board, w *walker) bool {
	isAffordable := l.perturbationBudget(b, w) >= leastGradients*int64(len(w.Varied))
	return b.options.Robust && l.RoundsWithoutGain <= perturbRounds*b.options.Effort && isAffordable
}

// perturbationBudget is the evaluations that each descent of the next round may make.
func (l *localSearch) perturbationBudget(b *board, w *walker) int64 {
	most := min(int64(perturbShare*float64(w.limit)), perturbEvaluations*int64(b.options.Effort)-l.EvaluationsBefore)
	return (most - w.evaluations) / perturbations
}

// perturb is a round of iterated local search. It descends from copies of the best point, each
// with one coordinate raised far and often a neighbour lowered. A target below the demand's energy
// changes nothing, so small steps cannot leave that range; this jumps past it.
func (w *walker) perturb(ctx context.Context, random *rand.Rand, budget int64) error {
	onFlats, atEdges := w.flats()
	n := len(w.best)
	group, ctx := errgroup.WithContext(ctx)
	forks := make([]walker, perturbations)
	for f := range forks {
		i, step := random.IntN(n), 0.1+float64(0.6*random.Float64())
		m := move{i: i, j: (i + n - 1 + random.IntN(3)) % n, di: step * w.Scale[i]}
		if m.j != i {
			m.dj = -w.equivalent(m.di, m.i, m.j) * random.Float64()
		}
		fork := &forks[f]
		*fork = *w
		fork.afterBatch, fork.evaluations, fork.limit = nil, 0, budget
		group.Go(func() error {
			var x []float64
			value, err := fork.vary(ctx, onFlats, 1, func(_ int, y []float64) { x = y; m.apply(y, atEdges) })
			if err == nil {
				err = fork.descend(ctx, x, value)
			}
			if errors.Is(err, errBudget) {
				return nil
			}
			return err
		})
	}
	err := group.Wait()
	for f := range forks {
		w.evaluations += forks[f].evaluations
		w.offer(forks[f].best, forks[f].value)
	}
	return err
}
