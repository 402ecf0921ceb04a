package search

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/tailrace-hydro/tailrace/pkg/swarm"
)

// The moves here make a pattern search (Hooke and Jeeves, 1961). They need no gradient, so they
// get past the corners and flats that stop a descent.

// A move adds amounts to two coordinates, which may be the same one.
type move struct {
	i, j   int
	di, dj float64
}

// apply makes the move in x, starting from the two coordinates' values in from.
func (m move) apply(x, from []float64) {
	x[m.i], x[m.j] = from[m.i], from[m.j]
	x[m.i] += m.di
	x[m.j] += m.dj
}

// try scores moves from the best point one by one, and then the best of those that gain
// together: the first two, the first four, and so on.
// A target that moves starts from its edge, and the others keep to theirs.
func (w *walker) try(ctx context.Context, moves []move) error {
	before := w.value
	base, tight := w.flats()
	scores, err := w.vary(ctx, base, len(moves), func(c int, x []float64) { moves[c].apply(x, tight) })
	if err != nil {
		return err
	}
	var gains []int
	for c := range moves {
		if swarm.Less(w.row(scores, c), before) {
			gains = append(gains, c)
		}
	}
	slices.SortStableFunc(gains, func(a, b int) int { return compare(w.row(scores, a), w.row(scores, b)) })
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
	_, err = w.vary(ctx, base, count, func(c int, x []float64) {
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

// scan moves one coordinate at a time, by steps large and small. It gets targets off
// the flats, where no gradient shows.
func (w *walker) scan(ctx context.Context) error {
	var moves []move
	for i, scale := range w.Scale {
		for _, step := range []float64{0.5, 0.05, 0.002} {
			moves = append(moves, move{i: i, j: i, di: step * scale}, move{i: i, j: i, di: -step * scale})
		}
	}
	return w.try(ctx, moves)
}

// shift moves generation from one period or plant to another. It follows the
// ridges where a storage just meets a bound.
func (w *walker) shift(ctx context.Context, random *rand.Rand) error {
	n := len(w.Scale)
	for range 3 {
		moves := make([]move, min(8*n, 1024))
		for c := range moves {
			i, j := random.IntN(n), random.IntN(n)
			if c%2 == 0 { // half are between neighbours
				j = (i + n - 1 + 2*random.IntN(2)) % n
			}
			// The same water gives another energy at another head.
			step := float64(min(w.Scale[i], w.equivalent(w.Scale[j], j, i)) / float64(int(2)<<random.IntN(10)))
			moves[c] = move{i: i, j: j, di: step, dj: -w.equivalent(step, i, j) * (0.75 + float64(0.5*random.Float64()))}
		}
		if err := w.try(ctx, moves); err != nil {
			return err
		}
	}
	return nil
}

// equivalent is the change in coordinate j that is like one in coordinate i. Between a target
// and a volume, that is the same share of each scale.
func (s *space) equivalent(change float64, i, j int) float64 {
	if sameUnit := (i < s.Targets) == (j < s.Targets); sameUnit {
		return change
	}
	return change * (s.Scale[j] / s.Scale[i])
}
