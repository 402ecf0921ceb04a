package search

import (
	"cmp"
	"context"
	"slices"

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

func (s *Search) swarmConfig() (c swarm.Config, iterations int) {
	o := s.options
	c = swarm.Config{Upper: s.upper, Objectives: int(s.layout), Seed: o.Seed}
	if o.Method == Paper {
		c.Particles, c.Islands = cmp.Or(o.Particles, PaperParticles), 1
		c.Inertia, c.Cognitive, c.Social = 0.8, 0.5, 0.5
		return c, cmp.Or(o.Iterations, paperIterations*o.Effort)
	}
	c.Particles = cmp.Or(o.Particles, defaultParticles(s.cells))
	c.Islands = min(max(c.Particles/islandParticles, 1), maxIslands)
	c.Inertia, c.Cognitive, c.Social = 0.6, 1.2, 1.4 // on the hard cases, better than the usual 0.73 and 1.5
	c.Starts = append([][]float64{s.Best}, s.starts...)
	affordable := int(swarmWork / (s.cells * int64(c.Particles)))
	return c, cmp.Or(o.Iterations, min(max(affordable, 4), mostIterations)*o.Effort)
}

// fly is the stage that runs the swarm.
func (s *Search) fly(ctx context.Context) error {
	config, iterations := s.swarmConfig()
	flock, err := swarm.New(config)
	if err == nil && s.Swarm != nil {
		err = flock.UnmarshalBinary(s.Swarm)
	}
	if err != nil {
		return err
	}
	s.flock, s.Particles = flock, config.Particles
	defer func() { s.flock = nil }()

	inFull := s.options.Iterations > 0 || s.options.Method == Paper
	epoch := min(max(int(epochWork/(s.cells*int64(config.Particles))), 2), 25)
	for s.Iterations < iterations && (inFull || s.Stale < patience*s.options.Effort) {
		n := min(epoch, iterations-s.Iterations)
		before := slices.Clone(s.Objectives)
		err := flock.Run(ctx, s.eval, n)
		s.Evaluations = s.StageStart + flock.Evaluations()
		if best, objectives := flock.Best(); best != nil {
			s.offer(best, objectives)
		}
		if err != nil {
			return err
		}
		s.Iterations += n
		if s.Stale++; gained(before, s.Objectives, swarmGain) {
			s.Stale = 0
		}
		s.pause(float64(s.Iterations)/float64(iterations), true)
	}
	s.Exhausted = true
	return nil
}
