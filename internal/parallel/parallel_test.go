package parallel_test

import (
	"fmt"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/tailrace-hydro/tailrace/internal/parallel"
)

func TestEveryTaskRunsOnceAndNoMoreAtATimeThanAllowed(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(8))
	for _, threads := range []int{0, 1, 3} {
		var running atomic.Int32
		calls := make([]int, 100)
		parallel.EachOn(threads, len(calls), func(i int) {
			if now := int(running.Add(1)); now > max(threads, 1) {
				t.Errorf("%d tasks run at once on %d threads", now, threads)
			}
			runtime.Gosched()
			calls[i]++
			running.Add(-1)
		})
		for i, count := range calls {
			if count != 1 {
				t.Errorf("task %d ran %d times on %d threads", i, count, threads)
			}
		}
	}
}

func TestAPanicOnAnyThreadReachesTheCaller(t *testing.T) {
	const threads = 3
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(threads))
	defer func() {
		if got := fmt.Sprint(recover()); !strings.Contains(got, "a bug") || !strings.Contains(got, "parallel_test.go") {
			t.Errorf("got %q, want the panic and where it was", got)
		}
	}()
	var begun sync.WaitGroup
	begun.Add(threads)
	parallel.Each(threads, func(int) {
		begun.Done()
		begun.Wait() // so that each thread has a task
		panic("a bug")
	})
}
