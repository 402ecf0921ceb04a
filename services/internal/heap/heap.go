// Package heap prepares the memory of a process that may live for only milliseconds. Much of
// such a run would go to page faults, one for each 4 kB of new heap, and to collecting garbage
// every few megabytes.
//
// A main imports it for its effect. Go initialises a package once its imports are done, so one
// with as few as this comes before the libraries whose set-up allocates most.
package heap

import (
	"runtime"
	"runtime/debug"
)

const (
	ballastBytes = 16 << 20
	// hugeBytes is how much of the heap is to be in huge pages.
	hugeBytes = 64 << 20
)

// ballast counts as live, so the collector lets that much more garbage gather before it runs.
// It is never touched, and takes no real memory.
var ballast []byte

func init() {
	percent := debug.SetGCPercent(-1)
	defer debug.SetGCPercent(percent)

	// Many systems give huge pages only on request, and Go has no call to request them for its
	// heap. So allocate the part that will be used next, mark it, and free it again untouched.
	// The ballast is marked too, as the two may share a page.
	ballast = make([]byte, ballastBytes)
	if preferHugePages(ballast) {
		preferHugePages(make([]byte, hugeBytes))
	}
	runtime.GC()
}
