// Package search finds the F4 schedule of a model. A method is a list of stages, each of
// which tries to improve the best plan so far; docs/search.md describes them.
//
// Budgets count work, not time, so that a search has the same bits on any machine.
package search

import (
	"bytes"
	"context"
	"encoding/gob"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
	"github.com/tailrace-hydro/tailrace/pkg/swarm"
)

// A Method is a way to search.
type Method int

// The methods.
const (
	Auto Method = iota
	PSO
	Paper
	DP
)

// Options steer a search.
type Options struct {
	Method Method
	Seed   uint64
	// Particles and Iterations size the swarm; 0 leaves them to the method.
	Particles, Iterations int
	// Robust makes one plan for all scenarios. Without it the model has only one.
	Robust bool
	// Brief saves most of the work of dynamic programming on one reservoir over many years: the grids get no nodes at the
	// bends, and only their plans are descended from. It has no effect where a spillway, the outflow or the level change is limited.
	Brief bool
	// Effort multiplies the default budgets; 0 means 1. The quality suite uses it.
	Effort int
}

// A stage is one step of a method. It reads the best plan from the board, and offers
// better ones there.
type stage interface {
	run(ctx context.Context, b *board) error
}

// A resumable stage can go on from any pause that it calls resumable. Any other starts again.
type resumable interface {
	// saved points to what the stage needs for that, which gob must be able to encode.
	saved() any
}

// stagesFor lists the stages of a method: those for the volumes, for the cost, and to clean up.
func stagesFor(m *reservoir.Model, o Options) []stage {
	switch {
	case o.Robust && o.Method == Paper:
		return []stage{rationing{}, &particleSwarm{}, leastPasses{}}
	case o.Robust:
		return []stage{
			firstDescent{}, rationing{}, &particleSwarm{}, rationingWithTargets{}, &valleySearch{}, &localSearch{}, leastPasses{},
		}
	}
	var forCost []stage
	var theSwarm stage = &profileSwarm{}
	if isSmall(m) {
		theSwarm = &particleSwarm{}
	}
	switch {
	case m.Targets() == 0:
	case o.Method == Paper:
		forCost = []stage{&particleSwarm{}}
	case o.Method == DP:
		forCost = []stage{dynamicProgramme{}}
	case o.Method == PSO:
		forCost = []stage{theSwarm, successiveQP{}, &polish{}, successiveQP{}}
	default:
		forCost = []stage{dynamicProgramme{}, restarts{}, theSwarm, successiveQP{}, &polish{}, successiveQP{}}
	}
	return slices.Concat([]stage{leastShortage{}}, forCost, []stage{leastBypass{}, leastPasses{}, noCrumbs{}})
}

// A Search is one search for one schedule.
type Search struct {
	board
	// Pause, if set, is called often with the share of the work done. If resumable,
	// Snapshot may be called from it. Calls come one at a time, but not all from one goroutine.
	Pause func(fraction float64, resumable bool)

	stages []stage
}

// New prepares a search. It already has a plan: the better of F1 and F3.
func New(m *reservoir.Model, o Options) *Search {
	o.Effort = max(o.Effort, 1)
	s := &Search{board: newBoard(m, o), stages: stagesFor(m, o)}
	s.report = func(fraction float64, resumable bool) {
		if s.Pause != nil {
			s.Pause((float64(s.Stage)+min(fraction, 1))/float64(len(s.stages)), resumable)
		}
	}
	s.pause(0, false)
	return s
}

// Model is the model that evaluators must score.
func (s *Search) Model() *reservoir.Model { return s.model }

// Done reports whether no stage is left.
func (s *Search) Done() bool { return s.Stage >= len(s.stages) }

// Run searches until it is done or fails. Either way Schedule gives its best plan. It calls
// open once for each rule that it needs an evaluator for.
func (s *Search) Run(ctx context.Context, open func(reservoir.Rule) (swarm.Evaluator, error)) error {
	s.open, s.evaluators = open, map[reservoir.Rule]swarm.Evaluator{}
	for !s.Done() {
		current := s.stages[s.Stage]
		if r, ok := current.(resumable); ok && s.StageState != nil {
			if err := gob.NewDecoder(bytes.NewReader(s.StageState)).Decode(r.saved()); err != nil {
				return err
			}
		}
		if err := current.run(ctx, &s.board); err != nil {
			return err
		}
		s.stages[s.Stage], s.Stage, s.StageState = nil, s.Stage+1, nil
		s.pause(0, true)
	}
	return nil
}

// Snapshot returns the state to resume from.
func (s *Search) Snapshot() (State, error) {
	state := s.State
	if s.Done() {
		return state, nil
	}
	r, ok := s.stages[s.Stage].(resumable)
	if !ok {
		return state, nil
	}
	var encoded bytes.Buffer
	err := gob.NewEncoder(&encoded).Encode(r.saved())
	state.StageState = encoded.Bytes()
	return state, err
}

// Schedule returns the best plan so far, in its simplest form.
func (s *Search) Schedule() schedule.Plan {
	if s.options.Robust {
		return schedule.SimplestRobust(s.model, movedToEdges(s.model, s.Best), s.combined)
	}
	return schedule.Simplest(s.model, s.Best, s.combined)
}
