// Package batching holds the limits of the Evaluate stream that the pool and the
// replicas must agree on.
package batching

import "github.com/tailrace-hydro/tailrace/internal/lanes"

const (
	// Block is how many candidates one thread of a replica scores at once. A few cost a third as much as a whole block.
	Block = lanes.Count
	// MaxCandidates is the most that one batch may hold.
	MaxCandidates = 100_000
	// Window is how many batches a replica reads ahead on a stream, and so the
	// most that the pool leaves unanswered. A draining replica finishes them.
	Window = 8
)
