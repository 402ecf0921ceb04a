// Package batching holds the limits of the Evaluate stream that the pool and the
// replicas must agree on.
package batching

const (
	// MaxCandidates is the most that one batch may hold.
	MaxCandidates = 100_000
	// Window is how many batches a replica reads ahead on a stream, and so the
	// most that the pool leaves unanswered. A draining replica finishes them.
	Window = 8
)
