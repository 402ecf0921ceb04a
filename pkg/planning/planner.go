package planning

import (
	"context"
	"errors"
	"time"

	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/internal/plan/search"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
	"github.com/tailrace-hydro/tailrace/pkg/swarm"
)

// A Planner searches for schedules. Its zero value evaluates in this process and
// reports nothing on the way. Its callbacks are made one at a time, and the
// search waits for them.
type Planner struct {
	// Open gives an evaluator for one search, and a function to call when the
	// search ends. There is a search per scenario, or one for a robust plan. It
	// opens an evaluator for each rule that it needs, when it first needs it.
	Open func(ctx context.Context, m *v1.Model) (e swarm.Evaluator, release func(), err error)
	// Progress is called at the start, and then at most ten times a second.
	Progress func(*v1.Progress)
	// BestSoFar gets an unfinished result at the start, and then about once a second.
	BestSoFar func(*v1.Result)
	// Checkpoint gets the state of the search about once a second.
	Checkpoint func(state []byte)
	// Resume is such a state, from which the search goes on to the same bits. One
	// that is damaged, or from another request or program version, is ignored.
	Resume []byte
}

// Optimize returns one F4 run per scenario. If it is cancelled or its evaluator
// fails, it returns the best plan so far, marked unfinished, with the error.
func (p Planner) Optimize(ctx context.Context, c *v1.Case, s *v1.Settings) (*v1.Result, error) {
	return p.plan(ctx, c, s, false)
}

// Compare is Optimize with F1, F2 and F3 before each F4 run; with no plan, F1 alone.
func (p Planner) Compare(ctx context.Context, c *v1.Case, s *v1.Settings) (*v1.Result, error) {
	return p.plan(ctx, c, s, true)
}

// A session is one request being planned.
type session struct {
	Planner
	*request
	compare bool
	// done holds the searches that have ended; current is the one after them.
	done    []outcome
	current *search.Search

	progress, bestSoFar, checkpoint pacer
	furthest                        float64 // the highest fraction reported
}

// An outcome is what a search ended with.
type outcome struct {
	Schedule schedule.Plan
	Proof    search.Proof
	Latest   search.Point
	State    search.State
	Stop     v1.StopReason
}

var errTimeLimit = errors.New("the time limit passed")

func (p Planner) plan(ctx context.Context, c *v1.Case, settings *v1.Settings, compare bool) (*v1.Result, error) {
	started := time.Now()
	r, err := newRequest(c, settings)
	if err != nil {
		return nil, err
	}
	s := &session{Planner: p, request: r, compare: compare}
	s.checkpoint.next = started.Add(time.Second / 4)
	resumed := s.restore()
	for n := len(s.done); n < r.searches() && err == nil; n++ {
		s.current = r.newSearch(n)
		if resumed != nil {
			s.current.State, resumed = *resumed, nil
		}
		var limit time.Duration // each search gets an equal share of the time left
		if total := settings.GetTimeLimit(); total != nil {
			limit = max((total.AsDuration()-time.Since(started))/time.Duration(r.searches()-n), 1)
		}
		var stop v1.StopReason
		if stop, err = s.search(ctx, n, limit); err == nil {
			s.done, s.current = append(s.done, outcomeOf(s.current, stop)), nil
		}
	}
	result, finishErr := s.result()
	if finishErr != nil {
		return nil, finishErr
	}
	return result, err
}

func outcomeOf(s *search.Search, stop v1.StopReason) outcome {
	state := s.State
	state.Best.Decisions, state.Trimmed, state.StageState = nil, schedule.Plan{}, nil
	plan := s.Schedule()
	return outcome{Schedule: plan, Proof: s.Proof(plan), Latest: s.Latest(), State: state, Stop: stop}
}

// search runs the current search, which is number n, for at most limit if that is set.
func (s *session) search(ctx context.Context, n int, limit time.Duration) (v1.StopReason, error) {
	if limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, limit, errTimeLimit)
		defer cancel()
	}
	s.current.Pause = s.pause
	s.pause(0, false)
	err := s.evaluateWith(ctx, n)
	switch {
	case err != nil && errors.Is(context.Cause(ctx), errTimeLimit):
		return v1.StopReason_STOP_REASON_TIME_LIMIT, nil
	case err != nil:
		return v1.StopReason_STOP_REASON_INTERRUPTED, err
	case s.current.Exhausted:
		return v1.StopReason_STOP_REASON_ITERATIONS, nil
	}
	return v1.StopReason_STOP_REASON_CONVERGED, nil
}

func (s *session) evaluateWith(ctx context.Context, n int) error {
	if err := ctx.Err(); err != nil || s.current.Done() {
		return err
	}
	var releases []func()
	defer func() {
		for _, release := range releases {
			release()
		}
	}()
	return s.current.Run(ctx, func(rule reservoir.Rule) (swarm.Evaluator, error) {
		if s.Open == nil {
			e := newEvaluator(s.current.Model(), rule)
			e.trusting = true
			return e, nil
		}
		e, release, err := s.Open(ctx, s.modelMessage(n, rule))
		if err == nil {
			releases = append(releases, release)
		}
		return e, err
	})
}

// pause makes the callbacks that are due.
func (s *session) pause(fraction float64, resumable bool) {
	if s.Progress != nil {
		s.progress.every(time.Second/10, func() { s.Progress(s.progressAt(fraction)) })
	}
	if s.BestSoFar != nil {
		s.bestSoFar.every(time.Second, func() {
			if result, err := s.result(); err == nil { // the final result will report the error
				s.BestSoFar(result)
			}
		})
	}
	if s.Checkpoint != nil && resumable {
		s.checkpoint.every(time.Second, s.save)
	}
}

// A pacer spaces out a task, so that it also takes at most a twentieth of the time.
type pacer struct{ next time.Time }

// paced is false only in tests.
var paced = true

func (p *pacer) every(interval time.Duration, task func()) {
	start := time.Now()
	if paced && start.Before(p.next) {
		return
	}
	task()
	p.next = start.Add(max(interval, 20*time.Since(start)))
}
