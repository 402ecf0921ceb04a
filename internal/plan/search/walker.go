package search

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
	"github.com/tailrace-hydro/tailrace/pkg/swarm"
)

var errBudget = errors.New("the walker has used its budget")

// A walker looks for better points near its best one, through an evaluator alone.
type walker struct {
	*space
	model     *reservoir.Model
	evaluator swarm.Evaluator
	layout    reservoir.Layout
	// afterBatch, if set, is called after each batch of evaluations.
	afterBatch func()

	best  []float64
	value objective.Vector
	// evaluations counts those made, and may not pass limit by more than a batch.
	evaluations, limit int64
	// onFlats and atEdges are what flats gave for the best point, if it has been asked.
	onFlats, atEdges []float64
}

// round tries each kind of step once.
func (w *walker) round(ctx context.Context, random *rand.Rand) error {
	if err := w.descendFromBest(ctx); err != nil {
		return err
	}
	if err := w.scan(ctx); err != nil {
		return err
	}
	return w.shift(ctx, random)
}

// flats returns the best point with its targets moved to the far ends of their flats, and to their edges.
func (w *walker) flats() (onFlats, atEdges []float64) {
	if w.onFlats == nil {
		w.onFlats = w.withTargetsOnFlats(w.model, w.best)
		w.atEdges = w.pointOf(movedToEdges(w.model, w.plan(w.best, w.value)).Decisions)
	}
	return w.onFlats, w.atEdges
}

// offer keeps a point if it is the best so far.
func (w *walker) offer(point, value []float64) {
	if w.best == nil || swarm.Less(value, w.value) {
		w.best, w.value, w.onFlats = slices.Clone(point), slices.Clone(value), nil
	}
}

// vary scores count variations of base, which change makes from copies of it, and keeps the best.
func (w *walker) vary(ctx context.Context, base []float64, count int, change func(c int, x []float64)) ([]float64, error) {
	n, width := len(base), w.layout.Cost+1
	objectives := make([]float64, count*width)
	for first, size := 0, max(batchValues/n, 1); first < count; first += size {
		if w.evaluations >= w.limit {
			return nil, errBudget
		}
		size = min(size, count-first)
		batch := slices.Repeat(base, size)
		for c := range size {
			x := batch[c*n:][:n]
			change(first+c, x)
			for i, v := range x {
				x[i] = min(max(v, 0), max(w.Upper[i], base[i]))
			}
		}
		scores := objectives[first*width:][:size*width]
		if err := w.evaluator.Evaluate(ctx, batch, scores); err != nil {
			return nil, err
		}
		best := 0
		for c := range size {
			if swarm.Less(w.row(scores, c), w.row(scores, best)) {
				best = c
			}
		}
		w.offer(batch[best*n:][:n], w.row(scores, best))
		if w.evaluations += int64(size); w.afterBatch != nil {
			w.afterBatch()
		}
	}
	return objectives, nil
}

// visit scores one point.
func (w *walker) visit(ctx context.Context, point []float64) (objective.Vector, error) {
	return w.vary(ctx, point, 1, func(int, []float64) {})
}

func (w *walker) row(objectives []float64, c int) objective.Vector {
	width := w.layout.Cost + 1
	return objectives[c*width:][:width]
}
