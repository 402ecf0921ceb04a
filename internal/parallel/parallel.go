// Package parallel shares independent tasks among the threads of this process.
package parallel

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Each calls task once for every index below n, on as many threads as there are, and waits for all.
// A task that writes only to its own index gives the same bits with any number of threads.
func Each(n int, task func(i int)) { EachOn(n, n, task) }

// EachOn is Each on at most so many threads, and at least one, for tasks that take much memory.
func EachOn(threads, n int, task func(i int)) { share(min(runtime.GOMAXPROCS(0), threads, n), n, task) }

// AllAtOnce is Each with a goroutine for every task, for tasks that mostly wait.
func AllAtOnce(n int, task func(i int)) { share(n, n, task) }

// share runs n tasks on some goroutines. If one panics, no more are begun, and the caller gets the panic. So a server
// can fail one job and go on.
func share(goroutines, n int, task func(i int)) {
	var taken atomic.Int64
	var fault atomic.Pointer[string]
	work := func() {
		defer func() {
			if p := recover(); p != nil {
				taken.Store(int64(n))
				fault.CompareAndSwap(nil, new(fmt.Sprintf("%v\n\n%s", p, debug.Stack())))
			}
		}()
		for i := int(taken.Add(1)) - 1; i < n; i = int(taken.Add(1)) - 1 {
			task(i)
		}
	}
	var helpers sync.WaitGroup
	for range goroutines - 1 {
		helpers.Go(work)
	}
	work()
	helpers.Wait()
	if p := fault.Load(); p != nil {
		panic(*p)
	}
}

// Map is Each for tasks that return a value.
func Map[T any](n int, task func(i int) T) []T {
	values := make([]T, n)
	Each(n, func(i int) { values[i] = task(i) })
	return values
}
