package search

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/internal/plan/network"
	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
	"github.com/tailrace-hydro/tailrace/pkg/swarm"
)

// profileSwarm is the stage that runs the swarm on a large case. Among hundreds of targets a random step
// never gains, as it always leaves some pool short at the end. So a particle is a smooth profile of a few numbers
// for each plant, and missing water has a price. Successive quadratic programming then makes the best one exact.
type profileSwarm struct {
	Run swarmRun
	// Score is that of the best particle after the last epoch.
	Score objective.Vector
}

func (p *profileSwarm) saved() any { return p }

func (p *profileSwarm) run(ctx context.Context, b *board) error {
	if isAskedFor := b.options.Particles > 0 || b.options.Iterations > 0; b.DescentsAgree && !isAskedFor {
		return nil
	}
	e, err := b.evaluator(reservoir.Repair)
	if err != nil {
		return err
	}
	space := b.newProfiles()
	config := b.ourSwarm(slices.Repeat([]float64{2}, len(space.start)), 1)
	config.Starts = [][]float64{space.start, slices.Repeat([]float64{1}, len(space.start))} // the second is the guess
	// The swarm need only find a valley. Under Auto it is one of several ways to do that, and gives up sooner.
	worthwhile := 0.1
	if b.options.Method == PSO {
		worthwhile = 0.01
	}
	err = p.Run.runEpochs(ctx, b, config, space.evaluator(e), func(point, score []float64) bool {
		before := p.Score
		p.Score = score
		b.offer(space.plan(point))
		return before == nil || gained(before, score, worthwhile)
	})
	if err != nil {
		return err
	}
	point, _ := p.Run.Swarm.running.Best()
	starts := []schedule.Plan{space.plan(point)}
	if b.options.Method == PSO { // Auto has been there
		starts = append(starts, b.supplyOnly)
	}
	_, err = b.refineAll(ctx, starts...)
	return err
}

// The plants share allKnots equally, but each has at least leastKnots.
const allKnots, leastKnots = 48, 5

// profiles is a space of smooth schedules. For each plant a point has a level, and a weight at each of some knots
// that are spread evenly over the horizon. Its targets are those of the first guess times the weights, scaled so
// that their sum is the level times the guess's. So the level alone settles how much water the plant uses.
type profiles struct {
	model  *reservoir.Model
	plants []profiledPlant
	// For each period: the knot before it, and how far it lies toward the next.
	knotOf []int
	toNext []float64
	// start has the levels that would use the mean inflow, and equal weights.
	start []float64
	// price is the cost of a m³ of any volume.
	price float64
}

type profiledPlant struct {
	offset int // of its targets in a candidate
	// guess and capacity have an energy for each period, and shares tells how much of the guess each knot governs.
	guess, capacity, shares []float64
}

func (b *board) newProfiles() *profiles {
	m, periods := b.model, b.model.Periods()
	plants := m.Targets() / periods
	knots := max(min(max(allKnots/plants, leastKnots), periods), 2)
	s := &profiles{model: m, start: slices.Repeat([]float64{1}, plants*(1+knots))}
	for t := range periods {
		at := (float64(t) + 0.5) * float64(knots-1) / float64(periods)
		s.knotOf, s.toNext = append(s.knotOf, int(at)), append(s.toNext, at-math.Floor(at))
	}
	steady, trace, usualCost := steadyTargets(m, b.supplyOnly), b.guess.Trace(m), network.UsualCost(m, b.usualOutputs)
	for _, r := range m.Order() {
		if m.Reservoirs[r].Plant == nil {
			continue
		}
		plant := profiledPlant{offset: m.Offset(r), shares: make([]float64, knots)}
		var guessed, sustained, usual, yield float64
		for t, k := range s.knotOf {
			p := &m.Scenarios[0].Periods[r][t]
			guess := min(b.guess.Decisions[plant.offset+t], p.MaxEnergy)
			plant.guess, plant.capacity = append(plant.guess, guess), append(plant.capacity, p.MaxEnergy)
			plant.shares[k] += float64(guess * (1 - s.toNext[t]))
			plant.shares[k+1] += float64(guess * s.toNext[t])
			guessed, sustained = guessed+guess, sustained+steady[plant.offset+t]
			usual, yield = usual+network.UsualEnergy(m, p, b.usualOutputs[r]), yield+float64(m.Reservoirs[r].Plant.Yield(trace[r][t].Head))
		}
		if guessed > 0 {
			plant.shares, s.start[len(s.plants)*(1+knots)] = scaled(plant.shares, 1/guessed), min(sustained/guessed, 2)
			s.price += usualCost * yield / usual // a m³ may pass through every plant
		}
		s.plants = append(s.plants, plant)
	}
	if m.Aim == reservoir.FirmOutput { // where it may also raise the least output
		s.price *= m.FirmWorth() / (m.Scenarios[0].Periods[0][0].Hours() * float64(periods))
	}
	return s
}

// writeTargets writes those of a point into a candidate.
func (s *profiles) writeTargets(candidate, point []float64) {
	for i := range s.plants {
		plant := &s.plants[i]
		profile, targets := point[i*(1+len(plant.shares)):][:1+len(plant.shares)], candidate[plant.offset:][:len(s.knotOf)]
		level, weights := profile[0], profile[1:]
		scale := level / max(dot(weights, plant.shares), 1e-9)
		for t, k := range s.knotOf {
			targets[t] = scale * plant.guess[t] * (weights[k] + float64(s.toNext[t]*(weights[k+1]-weights[k])))
			if targets[t] > plant.capacity[t] {
				targets[t] = plant.capacity[t]
			}
		}
	}
}

func (s *profiles) plan(point []float64) schedule.Plan {
	targets := make([]float64, s.model.Targets())
	s.writeTargets(targets, point)
	return schedule.Score(s.model, reservoir.Repair, targets)
}

// evaluator returns one that scores points by their cost and the price of their volumes.
func (s *profiles) evaluator(e swarm.Evaluator) swarm.Evaluator {
	size, width := s.model.Targets(), s.model.Objectives()
	memory := sync.Pool{New: func() any { return new([]float64) }}
	return evaluatorFunc(func(ctx context.Context, points, scores []float64) error {
		values := memory.Get().(*[]float64)
		defer memory.Put(values)
		for batch := range slices.Chunk(scores, max(batchValues/size, 1)) {
			*values = slices.Grow((*values)[:0], len(batch)*(size+width))
			candidates, objectives := (*values)[:len(batch)*size], (*values)[len(batch)*size:len(batch)*(size+width)]
			for candidate := range slices.Chunk(candidates, size) {
				s.writeTargets(candidate, points)
				points = points[len(s.start):]
			}
			if err := e.Evaluate(ctx, candidates, objectives); err != nil {
				return err
			}
			for c := range batch {
				score := objective.Vector(objectives[c*width:][:width])
				batch[c] = score.Cost()
				for _, volume := range score.Volumes() {
					batch[c] += float64(s.price * volume)
				}
			}
		}
		return nil
	})
}
