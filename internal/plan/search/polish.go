package search

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/tailrace-hydro/tailrace/pkg/swarm"
)

const (
	// The local search ends after a round that gains less than polishGain of the
	// deviation, after polishRounds, or when it has evaluated polishWork
	// reservoir-periods.
	polishGain   = 1e-6
	polishRounds = 100
	polishWork   = 6e8
	// batchTargets bounds the targets in one batch, and so its memory.
	batchTargets = 1 << 20
)

var errBudget = errors.New("the stage has used its budget")

// polish is the stage of local search.
func (s *Search) polish(ctx context.Context) error {
	s.Exhausted, s.limit = false, s.budget(1)
	for s.Stale == 0 || s.mayKick() {
		before, round := s.Objectives, s.polishRound
		if s.Stale > 0 {
			round = s.kick
		}
		err := round(ctx)
		if errors.Is(err, errBudget) || err == nil && s.Round+1 >= polishRounds*s.options.Effort {
			s.Exhausted = s.Stale == 0
			return nil
		} else if err != nil {
			return err
		}
		if s.Round, s.Stale = s.Round+1, s.Stale+1; gained(before, s.Objectives, polishGain) {
			s.Stale = 0
		}
		s.pause(s.polished(), true)
	}
	return nil
}

func (s *Search) polishRound(ctx context.Context) error {
	if err := s.descendFromBest(ctx); err != nil {
		return err
	}
	if err := s.scan(ctx); err != nil {
		return err
	}
	return s.shift(ctx)
}

func (s *Search) random() *rand.Rand { return rand.New(rand.NewPCG(s.options.Seed, uint64(s.Round))) }

// polished guesses the share of the local search that is done.
func (s *Search) polished() float64 {
	return max(float64(s.Evaluations-s.StageStart)/float64(s.limit-s.StageStart), float64(s.Round)/float64(s.Round+3))
}

// budget is the count of evaluations at which a share of the local search's work is done.
func (s *Search) budget(share float64) int64 {
	return s.StageStart + int64(share*polishWork*float64(s.options.Effort))/s.cells
}

// vary scores count variations of base, which change makes from copies of it.
func (s *Search) vary(ctx context.Context, base []float64, count int, change func(c int, x []float64)) ([]float64, error) {
	n := len(base)
	objectives := make([]float64, 0, count*int(s.layout))
	for first, size := 0, max(batchTargets/n, 1); first < count; first += size {
		if s.Evaluations >= s.limit {
			return nil, errBudget
		}
		batch := slices.Repeat(base, min(size, count-first))
		for c := range len(batch) / n {
			x := batch[c*n:][:n]
			change(first+c, x)
			for i, v := range x {
				if v < 0 {
					x[i] = 0
				} else if v > s.upper[i] {
					x[i] = max(s.upper[i], base[i])
				}
			}
		}
		scores, err := s.score(ctx, batch)
		if err != nil {
			return nil, err
		}
		objectives = append(objectives, scores...)
		s.pause(s.polished(), false)
	}
	return objectives, nil
}

// A move adds amounts to two targets, which may be the same one.
type move struct {
	i, j   int
	di, dj float64
}

// apply makes the move in x, starting from the two targets' values in from.
func (m move) apply(x, from []float64) {
	x[m.i], x[m.j] = from[m.i], from[m.j]
	x[m.i] += m.di
	x[m.j] += m.dj
}

// try scores moves from the best plan one by one, and then the best of those that gain
// together: the first two, the first four, and so on.
// A target that moves starts from its edge, and the others keep to theirs.
func (s *Search) try(ctx context.Context, moves []move) error {
	before, base, tight := s.Objectives, s.loosen(s.Best), s.tighten(s.Best)
	scores, err := s.vary(ctx, base, len(moves), func(c int, x []float64) { moves[c].apply(x, tight) })
	if err != nil {
		return err
	}
	var gains []int
	for c := range moves {
		if swarm.Less(s.row(scores, c), before) {
			gains = append(gains, c)
		}
	}
	slices.SortStableFunc(gains, func(a, b int) int { return compare(s.row(scores, a), s.row(scores, b)) })
	used := make([]bool, len(base))
	gains = slices.DeleteFunc(gains, func(c int) bool {
		m := moves[c]
		if used[m.i] || used[m.j] {
			return true
		}
		used[m.i], used[m.j] = true, true
		return false
	})
	count := 0
	for 1<<count < len(gains) {
		count++
	}
	_, err = s.vary(ctx, base, count, func(c int, x []float64) {
		for _, g := range gains[:min(2<<c, len(gains))] {
			moves[g].apply(x, tight)
		}
	})
	return err
}

func compare(a, b []float64) int {
	if swarm.Less(a, b) {
		return -1
	} else if swarm.Less(b, a) {
		return 1
	}
	return 0
}

// scan moves one target at a time, by steps large and small. It gets targets off
// the flats, where no gradient shows.
func (s *Search) scan(ctx context.Context) error {
	var moves []move
	for i, scale := range s.scale {
		for _, step := range []float64{0.5, 0.05, 0.002} {
			moves = append(moves, move{i: i, j: i, di: step * scale}, move{i: i, j: i, di: -step * scale})
		}
	}
	return s.try(ctx, moves)
}

// shift moves generation from one period or plant to another. It follows the
// ridges where a storage just meets a bound.
func (s *Search) shift(ctx context.Context) error {
	n := len(s.scale)
	random := s.random()
	for range 3 {
		moves := make([]move, min(8*n, 1024))
		for c := range moves {
			i, j := random.IntN(n), random.IntN(n)
			if c%2 == 0 { // half are between neighbours
				j = (i + n - 1 + 2*random.IntN(2)) % n
			}
			// The same water gives another energy at another head.
			step := float64(min(s.scale[i], s.scale[j]) / float64(int(2)<<random.IntN(10)))
			moves[c] = move{i: i, j: j, di: step, dj: -step * (0.75 + float64(0.5*random.Float64()))}
		}
		if err := s.try(ctx, moves); err != nil {
			return err
		}
	}
	return nil
}
