package rulechart

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
	"github.com/tailrace-hydro/tailrace/pkg/swarm"
)

// Options steer the search for a chart.
type Options struct {
	Seed uint64
	// Particles and Iterations size the swarm, and with it the evolution strategy; 0 leaves them to the record's size.
	Particles, Iterations int
	// Resumable makes the State one to go on from. Otherwise it lacks the swarm, which takes time to save.
	Resumable bool
}

// A budget is the size of a search. The evolution strategy has as many offspring as the swarm has particles.
type budget struct{ particles, iterations, generations int }

// budgetFor gives larger cascades more candidates, and long records fewer. The more reservoirs there are, the less a swarm
// finds among their coordinates, so the larger is the part of the evolution strategy.
func budgetFor(s *Space, o Options) budget {
	const (
		particles = 2 * block
		// These two are for one reservoir with storage.
		generationsOfOne, candidatesOfOne = 4, 40_000
		fewest                            = 10_000
		work                              = 3e8 // reservoir-periods
	)
	rec, generationsPerIteration := s.Record(), generationsOfOne*len(s.shapes)
	affordable := work / float64(len(rec.Reservoirs)*rec.Periods())
	candidates := max(min(candidatesOfOne*math.Sqrt(float64(len(s.shapes))), affordable), fewest)
	b := budget{particles: cmp.Or(o.Particles, particles)}
	if o.Iterations > 0 {
		b.iterations, b.generations = o.Iterations, generationsPerIteration*o.Iterations
		return b
	}
	rounds := max(int(candidates)/b.particles, 1+generationsOfOne)
	b.iterations = max(rounds/(1+generationsPerIteration), 1)
	b.generations = rounds - b.iterations
	return b
}

// State is all that a Fit has done. Saved at a pause, it lets another go on to the same end. The Fit replaces its
// slices and never writes to them, so a copy stays as it is.
type State struct {
	// Best is the best point so far, and Score its objectives with the prices that a Scorer adds.
	Best, Score []float64
	Evaluations int64
	// Swarm is the swarm after so many Iterations, and Mean the centre of the evolution strategy after so many Generations.
	Swarm                   []byte
	Mean                    []float64
	Iterations, Generations int
}

// A Fit is the search for an optimised chart: a particle swarm, and from its best point an evolution strategy.
type Fit struct {
	State
	// Pause, if set, is called often with the share of the work done. State may be saved from it.
	Pause func(fraction float64)

	conventional *Conventional
	space        *Space
	options      Options
	budget       budget
	// starts are good points, and toBeat the objectives of the conventional charts.
	starts [][]float64
	toBeat []float64
}

// NewFit prepares the search that starts from a conventional chart.
func NewFit(ctx context.Context, c *Conventional, o Options) (*Fit, error) {
	s := NewSpace(c.problem)
	f := &Fit{conventional: c, space: s, options: o, budget: budgetFor(s, o), toBeat: c.problem.score(c.Charts)}
	for _, shape := range s.shapes {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for i, start := range f.guide(shape).starts() {
			if i == len(f.starts) {
				f.starts = append(f.starts, make([]float64, s.size))
			}
			start(shape.genomeOf(f.starts[i]))
		}
	}
	return f, nil
}

func (f *Fit) guide(s *shape) guided { return guided{s, f.conventional.bases[s.r]} }

// Space is the one that the search moves in.
func (f *Fit) Space() *Space { return f.space }

// Particles is the size of the swarm.
func (f *Fit) Particles() int { return f.budget.particles }

// Run searches until the budget is spent or the evaluator fails, which must score as a Scorer of the Space does.
// Either way the State has the best point so far.
func (f *Fit) Run(ctx context.Context, exact swarm.Evaluator) error {
	width := f.space.Record().Objectives()
	scores := make([]float64, len(f.starts)*width)
	if err := exact.Evaluate(ctx, slices.Concat(f.starts...), scores); err != nil {
		return err
	}
	e := coarseEvaluator{exact, scores[rank(scores, width)[0]*width:][:width]}
	if err := f.runSwarm(ctx, e); err != nil {
		return err
	}
	if f.Mean == nil {
		f.Mean, f.Swarm = f.Best, nil
	}
	return f.runEvolution(ctx, e)
}

func (f *Fit) runSwarm(ctx context.Context, e swarm.Evaluator) error {
	const epoch, mostIslands = 5, 8
	if f.Iterations >= f.budget.iterations {
		return nil
	}
	flock, err := swarm.New(swarm.Config{
		Upper: slices.Repeat([]float64{1}, f.space.size), Objectives: f.space.Record().Objectives(),
		Particles: f.budget.particles, Islands: min(max(f.budget.particles/block, 1), mostIslands),
		Inertia: 0.6, Cognitive: 1.2, Social: 1.4, Starts: f.starts, Seed: f.options.Seed,
	})
	if err == nil && f.Swarm != nil {
		err = flock.UnmarshalBinary(f.Swarm)
	}
	for err == nil && f.Iterations < f.budget.iterations {
		n := min(epoch, f.budget.iterations-f.Iterations)
		err = flock.Run(ctx, e, n)
		if point, score := flock.Best(); point != nil {
			f.offer(point, score)
		}
		if f.Evaluations = flock.Evaluations(); err != nil {
			return err
		}
		if f.Iterations += n; f.options.Resumable {
			f.Swarm, err = flock.MarshalBinary()
		}
		if err == nil {
			f.pause()
		}
	}
	return err
}

func (f *Fit) offer(point, score []float64) {
	if f.Best == nil || swarm.Less(score, f.Score) {
		f.Best, f.Score = slices.Clone(point), slices.Clone(score)
	}
}

func (f *Fit) pause() {
	if f.Pause != nil {
		f.Pause(float64(f.Iterations+f.Generations) / float64(f.budget.iterations+f.budget.generations))
	}
}

// ChartsAt gives the best charts of a State, or the conventional ones if those do better on the record. It may be called
// while the search runs.
func (f *Fit) ChartsAt(s State) []reservoir.Chart {
	if s.Best == nil {
		return f.conventional.Charts
	}
	return f.orConventional(f.space.charts(s.Best))
}

// Simplest is ChartsAt the search's end, made plainer where that costs next to nothing and until ctx ends.
func (f *Fit) Simplest(ctx context.Context) []reservoir.Chart {
	if f.Best == nil {
		return f.conventional.Charts
	}
	return f.orConventional(f.simplest(ctx))
}

func (f *Fit) orConventional(charts []reservoir.Chart) []reservoir.Chart {
	if swarm.Less(f.toBeat, f.space.problem.score(charts)) {
		return f.conventional.Charts
	}
	return charts
}
