package server

import (
	"sync"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

// ErrDraining tells a caller that this server is stopping.
var ErrDraining = status.Error(codes.Unavailable, "the server is shutting down; try again")

// A gate counts the calls in progress, and turns new ones away when there are
// too many or once it is closed.
type gate struct {
	limit  int
	closed chan struct{}
	empty  chan struct{} // closed when the gate is, and the last call has left

	mu      sync.Mutex
	inside  int
	closing bool
}

func newGate(limit int) *gate {
	return &gate{limit: limit, closed: make(chan struct{}), empty: make(chan struct{})}
}

func (g *gate) enter() error {
	g.mu.Lock()
	defer g.mu.Unlock()
	switch {
	case g.closing:
		return ErrDraining
	case g.inside == g.limit:
		return status.Errorf(codes.ResourceExhausted, "the server has %d calls in progress, its limit (--max-calls); try again later", g.limit)
	}
	g.inside++
	return nil
}

func (g *gate) leave() {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.inside--; g.closing && g.inside == 0 {
		close(g.empty)
	}
}

// close shuts the gate, once, and returns a channel that closes when it is empty.
func (g *gate) close() <-chan struct{} {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.closing = true
	close(g.closed)
	if g.inside == 0 {
		close(g.empty)
	}
	return g.empty
}
