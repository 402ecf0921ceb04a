// Package swarm minimises an ordered list of objectives with a particle swarm
// (Kennedy and Eberhart, 1995), scoring its candidates in batches. It knows
// nothing of what they mean.
//
// A search depends only on its Config and on how its iterations are cut into
// calls to Run, never on threads, timing or the processor.
package swarm

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/tailrace-hydro/tailrace/internal/objective"
)

// An Evaluator scores candidates. Both slices hold equally many, one after
// another; Evaluate fills objectives and keeps neither. It must be safe for
// concurrent use.
type Evaluator interface {
	Evaluate(ctx context.Context, candidates, objectives []float64) error
}

// Less reports whether objectives a are better than b. They are compared in
// order. All but the last are rounded to whole numbers first, so that noise in one
// does not hide the next, and the order stays transitive.
func Less(a, b []float64) bool {
	last := len(a) - 1
	for k, x := range a[:last] {
		if y := b[k]; x != y {
			if x, y = objective.Whole(x), objective.Whole(y); x != y {
				return x < y
			}
		}
	}
	return a[last] < b[last]
}

// Config describes a swarm.
type Config struct {
	// Upper bounds each coordinate; the lower bound is 0. Particles are clamped
	// at both.
	Upper []float64
	// Objectives is the length of a candidate's score.
	Objectives int
	// Particles are shared out among Islands. Islands run concurrently, and hand
	// their best particle on at the end of each Run.
	Particles, Islands int
	// Inertia, Cognitive and Social are w, c₁ and c₂ in
	// v ← w v + c₁ r₁ (own best − x) + c₂ r₂ (island's best − x).
	Inertia, Cognitive, Social float64
	// Starts are good points to begin at and around. With none, all particles
	// start at random.
	Starts [][]float64
	// Seed picks the random numbers.
	Seed uint64
}

// A Swarm is a search in progress. It is not safe for concurrent use.
type Swarm struct {
	config  Config
	islands []*island
}

// New places the particles.
func New(c Config) (*Swarm, error) {
	wrongLength := func(x []float64) bool { return len(x) != len(c.Upper) }
	switch {
	case len(c.Upper) == 0 || c.Objectives < 1:
		return nil, errors.New("swarm: give at least one bound and one objective")
	case c.Islands < 1 || c.Particles < c.Islands:
		return nil, errors.New("swarm: give at least one island, and a particle for each")
	case slices.ContainsFunc(c.Starts, wrongLength):
		return nil, errors.New("swarm: give each start one value per bound")
	}
	s := &Swarm{config: c}
	for i := range c.Islands {
		s.islands = append(s.islands, newIsland(&s.config, i))
	}
	return s, nil
}

// Run does some more iterations; the first call also scores the starting
// points. After an error Best still holds, but the swarm cannot go on.
// If the evaluator panics, the other islands stop and the caller gets the panic.
func (s *Swarm) Run(ctx context.Context, e Evaluator, iterations int) error {
	group, ctx := errgroup.WithContext(ctx)
	var fault atomic.Pointer[string]
	for _, is := range s.islands {
		group.Go(func() (err error) {
			defer func() {
				if p := recover(); p != nil {
					fault.CompareAndSwap(nil, new(fmt.Sprintf("%v\n\n%s", p, debug.Stack())))
					err = context.Canceled // any error stops the others
				}
			}()
			return is.iterate(ctx, e, iterations)
		})
	}
	err := group.Wait()
	if p := fault.Load(); p != nil {
		panic(*p)
	}
	if err != nil {
		return err
	}
	for i := len(s.islands) - 1; i >= 0; i-- {
		s.islands[(i+1)%len(s.islands)].acceptMigrant(s.islands[i].best())
	}
	return nil
}

// Best returns the best point so far with its objectives, or nil if none has
// been scored.
func (s *Swarm) Best() (point, objectives []float64) {
	for _, is := range s.islands {
		if x, score := is.best(); is.Rounds > 0 && (point == nil || Less(score, objectives)) {
			point, objectives = x, score
		}
	}
	return slices.Clone(point), slices.Clone(objectives)
}

// Evaluations counts the candidates scored.
func (s *Swarm) Evaluations() int64 {
	var n int64
	for _, is := range s.islands {
		n += int64(is.Rounds) * int64(is.size)
	}
	return n
}
