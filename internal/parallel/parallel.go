// Package parallel shares independent tasks among the threads of this process.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Each calls task once for every index below n, on as many threads as there are, and waits for all.
// A task that writes only to its own index gives the same bits with any number of threads.
func Each(n int, task func(i int)) {
	var taken atomic.Int64
	work := func() {
		for i := int(taken.Add(1)) - 1; i < n; i = int(taken.Add(1)) - 1 {
			task(i)
		}
	}
	var helpers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), n) - 1 {
		helpers.Go(work)
	}
	work()
	helpers.Wait()
}

// Map is Each for tasks that return a value.
func Map[T any](n int, task func(i int) T) []T {
	values := make([]T, n)
	Each(n, func(i int) { values[i] = task(i) })
	return values
}
