package search

import (
	"context"
	"errors"

	"golang.org/x/sync/errgroup"
)

const (
	// A round of kicks is so many descents side by side, which keeps cores and
	// replicas busy. Kicking ends after kickRounds in a row for no gain, or at
	// kickShare of the local search's work.
	kicks      = 8
	kickRounds = 5
	kickShare  = 0.25
	// A search that has made this many evaluations has looked around enough.
	kickEvaluations = 200_000
	// leastKick is the fewest gradients that a kick is worth making for.
	leastKick = 15
)

// mayKick reports whether to look for another valley. A robust plan has no dynamic
// programming to do that for it.
func (s *Search) mayKick() bool {
	return s.options.Robust && s.Stale <= kickRounds*s.options.Effort && s.kickBudget() >= leastKick*int64(len(s.upper))
}

// kickBudget is the evaluations that each kick of the next round may make.
func (s *Search) kickBudget() int64 {
	return (min(s.budget(kickShare), kickEvaluations*int64(s.options.Effort)) - s.Evaluations) / kicks
}

// kick descends from copies of the best plan, each with one target raised far and
// often a neighbour lowered. Another valley mostly lies past the flat under some target.
func (s *Search) kick(ctx context.Context) error {
	random, loose, tight, n := s.random(), s.loosen(s.Best), s.tighten(s.Best), len(s.Best)
	group, ctx := errgroup.WithContext(ctx)
	forks := make([]Search, kicks)
	for f := range forks {
		i, step := random.IntN(n), 0.1+float64(0.6*random.Float64())
		m := move{i: i, j: (i + n - 1 + random.IntN(3)) % n, di: step * s.scale[i]}
		if m.j != i {
			m.dj = -m.di * random.Float64()
		}
		fork := &forks[f]
		*fork = *s
		fork.Pause, fork.History, fork.limit = nil, nil, s.Evaluations+s.kickBudget()
		group.Go(func() error {
			var x []float64
			value, err := fork.vary(ctx, loose, 1, func(_ int, y []float64) { x = y; m.apply(y, tight) })
			if err == nil {
				err = fork.descend(ctx, x, value)
			}
			if errors.Is(err, errBudget) {
				return nil
			}
			return err
		})
	}
	err, before := group.Wait(), s.Evaluations
	for f := range forks {
		s.Evaluations += forks[f].Evaluations - before
		s.offer(forks[f].Best, forks[f].Objectives)
	}
	return err
}
