package swarm

import (
	"context"
	"slices"
)

// An island is a part of the swarm that follows its own best particle.
type island struct {
	config *Config
	mover  mover
	size   int
	seed   uint64    // of its random numbers
	scores []float64 // of the positions
	islandState
}

// islandState is the part of an island that changes. Its slices have a row per particle.
type islandState struct {
	Position, Velocity []float64
	Best, BestScores   []float64
	Leader             int // the particle with the best Best
	Rounds             int // how many times the particles have been scored
}

func newIsland(c *Config, index int) *island {
	size := c.Particles / c.Islands
	if index < c.Particles%c.Islands {
		size++
	}
	n := len(c.Upper)
	is := &island{config: c, size: size, seed: mix(mix(c.Seed) + uint64(index)), scores: make([]float64, size*c.Objectives)}
	is.mover = newMover(c)
	is.Position, is.Velocity, is.Best = make([]float64, size*n), make([]float64, size*n), make([]float64, size*n)
	is.BestScores = make([]float64, size*c.Objectives)

	counter := is.seed
	for p := range size {
		x, v := is.Position[p*n:][:n], is.Velocity[p*n:][:n]
		// The first particles of the swarm lie exactly at the starts. Of the rest, one in
		// four is placed at random, and the others lie around a start, at distances from
		// half its value down to a sixty-fourth.
		particleIndex := p*c.Islands + index // in the whole swarm
		atStart := particleIndex < len(c.Starts)
		atRandom := len(c.Starts) == 0 || !atStart && p%4 == 3
		for d, upper := range c.Upper {
			counter += stride
			r1, r2 := uniforms(counter)
			if atRandom {
				x[d], v[d] = r1*upper, (r2-r1)*upper
				continue
			}
			start := c.Starts[(index+p)%len(c.Starts)][d]
			spread := max(start, upper/8) / float64(int(1)<<(p%6))
			x[d], v[d] = start, (r2-0.5)*spread
			if atStart {
				x[d] = c.Starts[particleIndex][d]
			} else {
				x[d] += float64((r1 - 0.5) * spread)
			}
			x[d] = min(max(x[d], 0), upper)
		}
	}
	return is
}

// iterate moves and scores the particles. The first call also scores the starting points.
func (is *island) iterate(ctx context.Context, e Evaluator, iterations int) error {
	if is.Rounds == 0 {
		iterations++
	}
	for range iterations {
		if err := ctx.Err(); err != nil {
			return err
		}
		if is.Rounds > 0 {
			leader, _ := is.best()
			is.mover.move(&is.islandState, leader, mix(is.seed+uint64(is.Rounds)))
		}
		if err := e.Evaluate(ctx, is.Position, is.scores); err != nil {
			return err
		}
		is.updateBests()
	}
	return nil
}

// updateBests keeps each particle's position if it is its best yet.
func (is *island) updateBests() {
	n, w := len(is.config.Upper), is.config.Objectives
	for p := range is.size {
		if score := is.scores[p*w:][:w]; is.Rounds == 0 || Less(score, is.BestScores[p*w:][:w]) {
			is.setBest(p, is.Position[p*n:][:n], score)
		}
	}
	is.Rounds++
}

func (is *island) setBest(p int, x, score []float64) {
	copy(is.Best[p*len(x):], x)
	copy(is.BestScores[p*len(score):], score)
	if _, best := is.best(); Less(score, best) {
		is.Leader = p
	}
}

func (is *island) best() (x, score []float64) {
	n, w := len(is.config.Upper), is.config.Objectives
	return is.Best[is.Leader*n:][:n], is.BestScores[is.Leader*w:][:w]
}

// acceptMigrant replaces the worst of the particles' best points with a point from
// another island, if that is better and does not score the same as the leader.
func (is *island) acceptMigrant(x, score []float64) {
	worst := 0
	row := func(p int) []float64 { return is.BestScores[p*len(score):][:len(score)] }
	for p := range is.size {
		if Less(row(worst), row(p)) {
			worst = p
		}
	}
	if _, own := is.best(); Less(score, row(worst)) && !slices.Equal(score, own) {
		is.setBest(worst, x, score)
	}
}
