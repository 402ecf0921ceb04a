// Package search finds the F4 targets of a model. A method is a list of stages,
// each of which tries to improve the best plan so far; docs/search.md describes them.
//
// Every candidate is judged by the evaluator. Budgets count work, not time, so
// that a search has the same bits on any machine.
package search

import (
	"context"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/objective"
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
	// Effort multiplies the default budgets; 0 means 1. The quality suite uses it.
	Effort int
}

// A Point is the best plan's objectives after some evaluations.
type Point struct {
	Evaluations int64
	Objectives  objective.Vector
}

// State is all that a search has done. Saved at a pause, it lets another search
// go on to the same end.
type State struct {
	// Best is the best candidate so far, and Objectives its score.
	Best        []float64
	Objectives  objective.Vector
	Evaluations int64
	// Particles and Iterations tell how much the swarm did.
	Particles, Iterations int
	// Check is what dynamic programming alone reached, if it ran.
	Check   *Point
	History []Point
	// Exhausted is true if the last stage ran out of budget before it converged.
	Exhausted bool

	// Stage is the index of the running stage, which began after StageStart
	// evaluations and has done Round rounds, the last Stale of them for no gain.
	Stage, Round, Stale int
	StageStart          int64
	Swarm               []byte
}

// A Search is one search for one candidate.
type Search struct {
	State
	// Pause, if set, is called often with the share of the work done. If resumable,
	// Snapshot may be called from it.
	Pause func(fraction float64, resumable bool)

	model   *reservoir.Model
	options Options
	rule    reservoir.Rule
	eval    swarm.Evaluator
	stages  []stage
	flock   *swarm.Swarm // while the swarm stage runs
	limit   int64        // the evaluations at which the local search must end

	// combined is F3 as a candidate, which the answer must not be worse than.
	combined     []float64
	starts       [][]float64
	upper, scale []float64 // by target: its bound, and the size of its plan
	layout       objective.Layout
	cells        int64 // reservoir-periods per evaluation
}

type stage func(*Search, context.Context) error

// New prepares a search. It already has a plan: the better of F1 and F3.
func New(m *reservoir.Model, o Options) *Search {
	s := &Search{model: m, options: o, layout: objective.Layout(m.Objectives())}
	s.options.Effort = max(o.Effort, 1)
	s.cells = int64(len(m.Scenarios)) * int64(len(m.Reservoirs)) * int64(m.Periods())
	switch {
	case m.Targets() == 0:
	case o.Method == Paper:
		s.stages = []stage{(*Search).fly}
	case o.Method == DP:
		s.stages = []stage{(*Search).program}
	case o.Method == PSO || o.Robust:
		s.stages = []stage{(*Search).fly, (*Search).polish}
	default:
		s.stages = []stage{(*Search).program, (*Search).fly, (*Search).polish}
	}
	s.measure()
	s.begin()
	return s
}

// Model is the model that the evaluator must score.
func (s *Search) Model() *reservoir.Model { return s.model }

// Rule is the release rule that the evaluator must score under.
func (s *Search) Rule() reservoir.Rule { return s.rule }

// Done reports whether no stage is left.
func (s *Search) Done() bool { return s.Stage >= len(s.stages) }

// Run searches until it is done or fails. Either way Targets gives its best plan.
func (s *Search) Run(ctx context.Context, e swarm.Evaluator) error {
	s.eval = e
	for !s.Done() {
		if err := s.stages[s.Stage](s, ctx); err != nil {
			return err
		}
		s.Stage, s.Round, s.Stale, s.StageStart, s.Swarm = s.Stage+1, 0, 0, s.Evaluations, nil
		s.pause(0, true)
	}
	return nil
}

// Snapshot returns the state to resume from.
func (s *Search) Snapshot() (State, error) {
	state := s.State
	var err error
	if s.flock != nil {
		state.Swarm, err = s.flock.MarshalBinary()
	}
	return state, err
}

// pause notes the best plan in the history and reports progress within the stage.
func (s *Search) pause(fraction float64, resumable bool) {
	const maxHistory = 200
	if n := len(s.History); n == 0 || !slices.Equal(s.History[n-1].Objectives, s.Objectives) {
		if n == maxHistory { // keep every other point
			for i := range n / 2 {
				s.History[i] = s.History[2*i]
			}
			s.History = s.History[:n/2]
		}
		s.History = append(s.History, Point{s.Evaluations, s.Objectives})
	}
	if s.Pause != nil {
		s.Pause((float64(s.Stage)+min(fraction, 1))/float64(max(len(s.stages), 1)), resumable)
	}
}

// score evaluates a batch, keeps its best candidate if that beats the best so far,
// and returns all their objectives.
func (s *Search) score(ctx context.Context, candidates []float64) ([]float64, error) {
	n := len(s.upper)
	objectives := make([]float64, len(candidates)/n*int(s.layout))
	if len(objectives) == 0 {
		return nil, ctx.Err()
	}
	if err := s.eval.Evaluate(ctx, candidates, objectives); err != nil {
		return nil, err
	}
	s.Evaluations += int64(len(candidates) / n)
	best := 0
	for c := range len(candidates) / n {
		if swarm.Less(s.row(objectives, c), s.row(objectives, best)) {
			best = c
		}
	}
	s.offer(candidates[best*n:][:n], s.row(objectives, best))
	return objectives, nil
}

func (s *Search) row(objectives []float64, c int) objective.Vector {
	width := int(s.layout)
	return objectives[c*width:][:width]
}

func (s *Search) offer(candidate, objectives []float64) {
	if s.Best == nil || swarm.Less(objectives, s.Objectives) {
		s.Best, s.Objectives = slices.Clone(candidate), slices.Clone(objectives)
	}
}

// gained reports whether now is better than before by enough to go on for: a
// whole m³ of any volume, or a share of the deviation.
func gained(before, now objective.Vector, share float64) bool {
	const negligible = 1e-12 // of deviation: departures of a millionth of the plan
	goal := slices.Clone(before)
	goal[goal.Layout().Deviation()] = float64(before.Deviation()*(1-share)) - negligible
	return swarm.Less(now, goal)
}
