package search

import (
	"cmp"
	"context"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
	"github.com/tailrace-hydro/tailrace/pkg/swarm"
)

// The paper's swarm.
const (
	PaperParticles  = 1000
	paperIterations = 400
)

// Our swarm. Work is counted in reservoir-periods evaluated.
const (
	maxIslands      = 8
	islandParticles = 8 // the least
	// Left to itself the swarm stops after patience epochs with no gain of
	// swarmGain, after mostIterations, or when it has done swarmWork.
	patience       = 2
	swarmGain      = 1e-4
	mostIterations = 400
	swarmWork      = 1e8
	// An epoch, between two exchanges among the islands, is about epochWork.
	epochWork = 2e7
)

// defaultParticles sizes our swarm for evaluations of so many reservoir-periods.
func defaultParticles(cells int64) int {
	switch {
	case cells <= 240:
		return 128
	case cells <= 10_000:
		return 256
	case cells <= 100_000:
		return 64
	}
	return 16
}

// particleSwarm is the stage that runs the swarm, in epochs.
type particleSwarm struct {
	Space *space
	Swarm *savedSwarm
	// EvaluationsBefore is the search's count when the stage began.
	EvaluationsBefore int64
	EpochsWithoutGain int
}

func (p *particleSwarm) saved() any { return p }

// A savedSwarm lets gob encode a running swarm, and holds the bytes that gob decodes
// until there is a swarm to take them.
type savedSwarm struct {
	running *swarm.Swarm
	state   []byte
}

func (s *savedSwarm) MarshalBinary() ([]byte, error) { return s.running.MarshalBinary() }

func (s *savedSwarm) UnmarshalBinary(state []byte) error {
	s.state = slices.Clone(state)
	return nil
}

func (p *particleSwarm) config(b *board) (c swarm.Config, iterations int) {
	o := b.options
	c = swarm.Config{Upper: p.Space.Upper, Objectives: len(b.Best.Objectives), Seed: o.Seed}
	if o.Method == Paper {
		c.Particles, c.Islands = cmp.Or(o.Particles, PaperParticles), 1
		c.Inertia, c.Cognitive, c.Social = 0.8, 0.5, 0.5
		return c, cmp.Or(o.Iterations, paperIterations*o.Effort)
	}
	c.Particles = cmp.Or(o.Particles, defaultParticles(b.cells()))
	c.Islands = min(max(c.Particles/islandParticles, 1), maxIslands)
	c.Inertia, c.Cognitive, c.Social = 0.6, 1.2, 1.4 // on the hard cases, better than the usual 0.73 and 1.5
	starts := [][]float64{p.Space.Base}
	if o.Robust {
		for _, share := range []float64{1, 0, 0.9, 0.75, 0.5, 0.25} {
			starts = append(starts, scaled(b.guess.Decisions, share))
		}
		if p.Space.Rule == reservoir.Scheduled { // targets that carry every user, beside the rationed supply
			carrying := deliveryOf(b.model, b.supplyOnly.Rule, b.supplyOnly.Decisions)
			starts = append(starts, carrying.most, carrying.least, withWater(b.model, b.supplyOnly))
		}
	} else {
		for _, baseline := range []schedule.Plan{b.guess, b.supplyOnly} {
			starts = append(starts, schedule.Targets(b.model, baseline.Trace(b.model)).Decisions)
		}
	}
	for _, start := range starts {
		c.Starts = append(c.Starts, p.Space.pointOf(start))
	}
	affordable := int(swarmWork / (b.cells() * int64(c.Particles)))
	return c, cmp.Or(o.Iterations, min(max(affordable, 4), mostIterations)*o.Effort)
}

func (p *particleSwarm) run(ctx context.Context, b *board) error {
	if isAskedFor := b.options.Particles > 0 || b.options.Iterations > 0; b.HasOneValley && !isAskedFor {
		return nil
	}
	if p.Space == nil {
		p.Space, p.Swarm, p.EvaluationsBefore = b.spaceAroundBest(), &savedSwarm{}, b.Evaluations
		if targetsSuffice := p.Space.Rule == reservoir.Repair; b.options.Method == Paper && targetsSuffice {
			p.Space = b.targetSpace(reservoir.BypassAtLimit, b.guess.Decisions)
		} else if b.options.Robust && p.Space.Rule == reservoir.Scheduled {
			p.Space.varyRationedSupplies(b.model)
		}
	}
	if len(p.Space.Varied) == 0 {
		return nil
	}
	config, iterations := p.config(b)
	flock, err := swarm.New(config)
	if err == nil && p.Swarm.state != nil {
		err = flock.UnmarshalBinary(p.Swarm.state)
	}
	if err != nil {
		return err
	}
	evaluator, err := p.Space.evaluator(b)
	if err != nil {
		return err
	}
	p.Swarm.running, b.Particles = flock, config.Particles

	inFull := b.options.Iterations > 0 || b.options.Method == Paper
	epoch := min(max(int(epochWork/(b.cells()*int64(config.Particles))), 2), 25)
	for b.Iterations < iterations && (inFull || p.EpochsWithoutGain < patience*b.options.Effort) {
		n := min(epoch, iterations-b.Iterations)
		before := b.Best.Objectives
		err := flock.Run(ctx, evaluator, n)
		b.Evaluations = p.EvaluationsBefore + flock.Evaluations()
		if best, objectives := flock.Best(); best != nil {
			b.offer(p.Space.plan(best, objectives))
		}
		if err != nil {
			return err
		}
		b.Iterations += n
		if p.EpochsWithoutGain++; gained(before, b.Best.Objectives, swarmGain) {
			p.EpochsWithoutGain = 0
		}
		b.pause(float64(b.Iterations)/float64(iterations), true)
	}
	if b.options.Robust || b.options.Method == Paper { // else successiveQP judges the plan
		b.Ending = OutOfBudget
	}
	return nil
}
