package server

import (
	"sync"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

// ErrDraining tells a caller that this server is stopping.
var ErrDraining = status.Error(codes.Unavailable, "the server is shutting down; try again")

// A callLimiter counts the calls in progress, and refuses new ones when there are
// too many or once it is closed.
type callLimiter struct {
	limit   int
	closed  chan struct{}
	drained chan struct{} // closed once the limiter is closed and the last call has ended

	mu      sync.Mutex
	active  int
	closing bool
}

func newCallLimiter(limit int) *callLimiter {
	return &callLimiter{limit: limit, closed: make(chan struct{}), drained: make(chan struct{})}
}

func (g *callLimiter) acquire() error {
	g.mu.Lock()
	defer g.mu.Unlock()
	switch {
	case g.closing:
		return ErrDraining
	case g.active == g.limit:
		return status.Errorf(codes.ResourceExhausted,
			"the server has %d calls in progress, its limit (--max-calls); try again later", g.limit)
	}
	g.active++
	return nil
}

func (g *callLimiter) release() {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.active--; g.closing && g.active == 0 {
		close(g.drained)
	}
}

// close refuses all new calls, and returns a channel that closes when the last one
// in progress has ended. Call it only once.
func (g *callLimiter) close() <-chan struct{} {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.closing = true
	close(g.closed)
	if g.active == 0 {
		close(g.drained)
	}
	return g.drained
}
