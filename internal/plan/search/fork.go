package search

import (
	"context"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
)

// cellsAtOnce bounds the reservoir-periods of the tasks that run at one time, and so their memory.
const cellsAtOnce = 100_000

// sideBySide runs tasks on all threads, each with its own copy of the board. Then it takes what they have
// found in their order, so the outcome does not depend on the threads. It does so after an error too.
func (b *board) sideBySide(tasks ...func(*board) error) error {
	var group errgroup.Group
	var reporting sync.Mutex
	group.SetLimit(min(runtime.GOMAXPROCS(0), max(cellsAtOnce/int(b.cells()), 1)))
	forks := make([]board, len(tasks))
	for i, task := range tasks {
		fork := &forks[i]
		*fork = *b
		fork.Evaluations, fork.History = 0, nil
		fork.report = func(float64, bool) {
			reporting.Lock()
			defer reporting.Unlock()
			b.report(0, false)
		}
		group.Go(func() error { return task(fork) })
	}
	err := group.Wait()
	for i := range forks {
		b.join(&forks[i])
	}
	return err
}

// join takes up what a copy of the board has found.
func (b *board) join(fork *board) {
	for _, point := range fork.History {
		if point.Evaluations += b.Evaluations; tolerance.Better(point.Objectives, b.Best.Objectives) {
			b.note(point)
		}
	}
	b.Evaluations += fork.Evaluations
	b.offerTrimmed(fork.Trimmed, fork.Ending)
	b.offer(fork.Best)
}

// refineEach makes so many starts and refines them, side by side. It returns the bottoms of their valleys.
func (b *board) refineEach(ctx context.Context, count int, start func(*board, int) (schedule.Plan, error)) ([]schedule.Plan, error) {
	ends, tasks := make([]schedule.Plan, count), make([]func(*board) error, count)
	for i := range tasks {
		tasks[i] = func(b *board) (err error) {
			if ends[i], err = start(b, i); err == nil {
				ends[i], err = b.refine(ctx, ends[i])
			}
			return err
		}
	}
	return ends, b.sideBySide(tasks...)
}

// refineAll is refineEach for starts that are at hand.
func (b *board) refineAll(ctx context.Context, starts ...schedule.Plan) ([]schedule.Plan, error) {
	return b.refineEach(ctx, len(starts), func(_ *board, i int) (schedule.Plan, error) { return starts[i], nil })
}
