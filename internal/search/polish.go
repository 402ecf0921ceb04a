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
	polishRounds = 40
	polishWork   = 6e8
	// batchTargets bounds the targets in one batch, and so its memory.
	batchTargets = 1 << 20
)

var errBudget = errors.New("the stage has used its budget")

// polish is the stage of local search.
func (s *Search) polish(ctx context.Context) error {
	s.Exhausted = false
	for s.Stale == 0 {
		before := s.Objectives
		err := s.polishRound(ctx)
		if errors.Is(err, errBudget) || err == nil && s.Round+1 >= polishRounds*s.options.Effort {
			s.Exhausted = true
			return nil
		} else if err != nil {
			return err
		}
		if s.Round++; !gained(before, s.Objectives, polishGain) {
			s.Stale++
		}
		s.pause(s.polished(), true)
	}
	return nil
}

func (s *Search) polishRound(ctx context.Context) error {
	for k := range s.width {
		if k == s.width-1 || s.Objectives[k] >= 0.5 {
			if err := s.descend(ctx, k); err != nil {
				return err
			}
		}
	}
	if err := s.scan(ctx); err != nil {
		return err
	}
	return s.shift(ctx)
}

// polished guesses the share of the local search that is done.
func (s *Search) polished() float64 {
	return max(s.spent(), float64(s.Round)/float64(s.Round+3))
}

// spent is the share of the local search's budget that is used.
func (s *Search) spent() float64 {
	return float64((s.Evaluations-s.StageStart)*s.cells) / (polishWork * float64(s.options.Effort))
}

// vary scores count variations of base, which change makes from copies of it.
func (s *Search) vary(ctx context.Context, base []float64, count int, change func(c int, x []float64)) ([]float64, error) {
	n := len(base)
	objectives := make([]float64, 0, count*s.width)
	for first, size := 0, max(batchTargets/n, 1); first < count; first += size {
		if s.spent() >= 1 {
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

// A move adds amounts to two targets.
type move struct {
	i, j   int
	di, dj float64
}

func (m move) apply(x []float64) { x[m.i], x[m.j] = x[m.i]+m.di, x[m.j]+m.dj }

// try scores moves from base one by one, and then the best of those that gain
// together: the first two, the first four, and so on.
func (s *Search) try(ctx context.Context, base []float64, moves []move) error {
	before := s.Objectives
	scores, err := s.vary(ctx, base, len(moves), func(c int, x []float64) { moves[c].apply(x) })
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
			moves[g].apply(x)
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
	base := s.tighten(s.Best)
	var moves []move
	for i, scale := range s.scale {
		for _, step := range []float64{0.5, 0.05, 0.002} {
			moves = append(moves, move{i: i, j: i, di: step * scale}, move{i: i, j: i, di: -step * scale})
		}
	}
	return s.try(ctx, base, moves)
}

// shift moves generation from one period or plant to another. It follows the
// ridges where a storage just meets a bound.
func (s *Search) shift(ctx context.Context) error {
	n := len(s.scale)
	random := rand.New(rand.NewPCG(s.options.Seed, uint64(s.Round)))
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
		if err := s.try(ctx, s.tighten(s.Best), moves); err != nil {
			return err
		}
	}
	return nil
}
