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
	gait      gait
	// afterBatch, if set, is called after each batch of evaluations.
	afterBatch func()

	best  []float64
	value objective.Vector
	// evaluations counts those made, and may not pass limit by more than a batch.
	evaluations, limit int64
	// onFlats and atEdges are what flats last gave, for a point with the objectives flatsValue.
	onFlats, atEdges []float64
	flatsValue       objective.Vector
}

// A gait is how a walker descends.
type gait struct {
	// Each trial of a step goes so much along its direction, and so much along the last step. The first is the direction itself.
	trials [][2]float64
	// A descent takes at most so many steps, and a round must gain a share of the cost for another to follow.
	steps     int
	leastGain float64
	// Within a round, a gain of less than this share is not worth tracing the plan again.
	notableGain float64
}

var (
	narrowGait = gait{
		trials: [][2]float64{{1, 0}, {2, 0}, {0.5, 0}, {0.25, 0}, {1.0 / 16, 0}, {1.0 / 64, 0}, {1, 0.5}, {0.5, 0.5}, {1, 1}, {0.5, 1}},
		steps:  300, leastGain: localGain,
	}
	// wideGait is for robust plans, whose evaluations are dear enough to share among threads and replicas. Its trials fill two
	// blocks of candidates. It need not go far, as it starts from the bottom of the surrogate's valley.
	wideGait = gait{trials: trialGrid(), steps: 30, leastGain: 1e-4, notableGain: 5e-5}
)

func trialGrid() (trials [][2]float64) {
	lengths := []float64{1, 4, 2.8, 2, 1.4, 0.7, 0.5, 0.35, 0.25, 0.18, 0.125, 1.0 / 16, 1.0 / 32, 1.0 / 64, 1.0 / 128, 1.0 / 256}
	for _, last := range []float64{0, 0.125, 0.25, 0.5, 0.75, 1, 1.5, 2} {
		for _, length := range lengths {
			trials = append(trials, [2]float64{length, last})
		}
	}
	return trials
}

// round tries each kind of step once.
func (w *walker) round(ctx context.Context, random *rand.Rand) error {
	w.onFlats = nil // as it is after a resume
	if err := w.descendFromBest(ctx); err != nil {
		return err
	}
	if err := w.scan(ctx); err != nil {
		return err
	}
	return w.shift(ctx, random)
}

// flats returns the best point with its targets moved to the far ends of their flats, and to their edges. That takes
// a trace of every scenario in this process, so the last answer stands until there has been a gain of note.
func (w *walker) flats() (onFlats, atEdges []float64) {
	if w.onFlats == nil || gained(w.flatsValue, w.value, w.gait.notableGain) {
		w.onFlats, w.flatsValue = w.withTargetsOnFlats(w.model, w.best), w.value
		w.atEdges = w.pointOf(movedToEdges(w.model, w.plan(w.best, w.value)).Decisions)
	}
	return w.onFlats, w.atEdges
}

// offer keeps a point if it is the best so far.
func (w *walker) offer(point, value []float64) {
	if w.best == nil || swarm.Less(value, w.value) {
		w.best, w.value = slices.Clone(point), slices.Clone(value)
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
