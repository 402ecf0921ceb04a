package pool

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"go.uber.org/zap"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/tailrace-hydro/tailrace/internal/invalid"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/services/internal/server"
)

const (
	// startGrace is how long a new run waits for all replicas to accept the
	// model. Without it a short search would end on the first to answer.
	startGrace = 2 * time.Second
	// endGrace is how long replicas have to close a finished run's streams.
	endGrace = time.Second
	// watchInterval is how often a run looks for silent replicas.
	watchInterval = 50 * time.Millisecond
)

var errClosed = status.Error(codes.Unavailable, "the replica pool is closed")

// A reference is the model compiled here: what replicas are held to.
type reference interface {
	Targets() int
	Objectives() int
	Evaluate(ctx context.Context, candidates, objectives []float64) error
}

// A run is one search's use of the pool.
type run struct {
	pool      *Pool
	model     *v1.Model
	reference reference
	log       *zap.Logger

	streams context.Context // of all its streams; carries the run id
	ctx     context.Context // ends sooner: when the run is released or fails
	end     context.CancelCauseFunc
	changes chan struct{} // receives when a replica accepts the model or fails

	mu         sync.Mutex
	links      []*link             // those whose replica has accepted the model
	trouble    map[*replica]string // why a replica is not among them; "" while connecting
	queue      []span              // work that no link holds, oldest first
	unanswered int                 // candidates in the calls in progress
	lastID     uint64
	starved    time.Time // since when work has waited for a replica; zero if it has not
}

// A call is one Evaluate in progress.
type call struct {
	candidates, objectives []float64
	missing                int  // candidates without scores
	over                   bool // Evaluate is returning, so the slices are not ours
	done                   chan error
}

// finish lets Evaluate return. It is called once at most.
func (c *call) finish(err error) {
	c.over = true
	c.done <- err
}

// A span is n candidates of a call, starting at first.
type span struct {
	call     *call
	first, n int
}

// start links a new run to every replica. The model must state its version.
func (p *Pool) start(ctx context.Context, m *v1.Model, ref reference) (r *run, release func(), err error) {
	r = &run{
		pool: p, model: m, reference: ref, log: server.RunLogger(ctx, p.log),
		changes: make(chan struct{}, 1), trouble: map[*replica]string{},
	}
	var cut context.CancelFunc
	p.mu.Lock()
	if p.ctx.Err() != nil {
		p.mu.Unlock()
		return nil, nil, errClosed
	}
	r.streams, cut = context.WithCancel(context.WithoutCancel(ctx))
	r.ctx, r.end = context.WithCancelCause(r.streams)
	p.runs[r] = true
	for _, replica := range p.replicas {
		r.connect(replica)
	}
	p.workers.Go(func() {
		r.watch()
		p.mu.Lock()
		delete(p.runs, r)
		p.mu.Unlock()
		sleep(p.ctx, endGrace)
		cut()
	})
	p.mu.Unlock()

	r.awaitReplicas(ctx)
	return r, func() { r.end(errClosed) }, nil
}

// awaitReplicas returns once every replica in good standing has answered.
func (r *run) awaitReplicas(ctx context.Context) {
	grace := time.After(startGrace)
	for len(r.connecting()) > 0 {
		select {
		case <-r.changes:
		case <-ctx.Done():
			return
		case <-grace:
			for _, late := range r.connecting() {
				late.suspect.Store(true)
			}
			return
		}
	}
}

func (r *run) connecting() (replicas []*replica) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for replica, why := range r.trouble {
		if why == "" && !replica.suspect.Load() {
			replicas = append(replicas, replica)
		}
	}
	return replicas
}

// Evaluate scores the candidates on the replicas.
func (r *run) Evaluate(ctx context.Context, candidates, objectives []float64) error {
	n := len(candidates) / r.reference.Targets()
	if len(candidates) != n*r.reference.Targets() || len(objectives) != n*r.reference.Objectives() {
		return invalid.New("candidates", msgRaggedBatch.With(len(candidates), len(objectives), r.reference.Targets(), r.reference.Objectives()))
	}
	if n == 0 || ctx.Err() != nil {
		return ctx.Err()
	}
	c := &call{candidates: candidates, objectives: objectives, missing: n, done: make(chan error, 1)}
	r.mu.Lock()
	r.unanswered += n
	r.queue = append(r.queue, span{c, 0, n})
	r.dispatch(time.Now())
	r.mu.Unlock()

	defer func() {
		r.mu.Lock()
		defer r.mu.Unlock()
		c.over = true
		r.unanswered -= n
		r.queue = slices.DeleteFunc(r.queue, func(s span) bool { return s.call == c })
	}()
	select {
	case err := <-c.done:
		return err
	case <-ctx.Done():
		return ctx.Err()
	case <-r.ctx.Done():
		return context.Cause(r.ctx)
	}
}

// watch runs until the run ends, which it brings about if the pool closes or no
// replica does any work for too long.
func (r *run) watch() {
	ticker := time.NewTicker(watchInterval)
	defer ticker.Stop()
	for {
		select {
		case <-r.ctx.Done():
			return
		case <-r.pool.ctx.Done():
			r.end(errClosed)
		case <-ticker.C:
			r.inspect(time.Now())
		}
	}
}

func (r *run) inspect(now time.Time) {
	r.mu.Lock()
	defer r.mu.Unlock()
	working := false
	for _, l := range r.links {
		if l.overdue(now) && !l.silent {
			l.silent = true
			r.log.Warn("replica is silent", zap.String("replica", l.address), zap.Int("requeued_batches", r.takeBack(l)))
		}
		if l.silent && now.Sub(l.heard) > maxSilence {
			l.cut(errSilent)
		}
		working = working || l.open() || !l.silent && len(l.batches) > 0
	}
	r.dispatch(now)

	// Only scores reset this clock, so that a replica which accepts the model
	// and then fails, again and again, cannot keep a search alive.
	switch {
	case working || len(r.queue) == 0:
	case r.starved.IsZero():
		r.starved = now
	case now.Sub(r.starved) > r.pool.config.Wait:
		r.end(status.Errorf(codes.Unavailable, "no simulation replica has answered for %v: %s", r.pool.config.Wait, r.diagnosis()))
	}
}

// diagnosis says what is wrong with the first few replicas.
func (r *run) diagnosis() string {
	reasons := map[string]bool{}
	for replica, why := range r.trouble {
		if why == "" {
			why = errSilent.Error()
		}
		reasons[replica.address+": "+why] = true
	}
	for _, l := range r.links {
		reasons[l.address+": "+errSilent.Error()] = true
	}
	lines := slices.Sorted(maps.Keys(reasons))
	if most := 3; len(lines) > most {
		lines = append(lines[:most], fmt.Sprintf("and %d more", len(lines)-most))
	}
	if failure := r.pool.lookUpFailure.Load(); failure != nil {
		lines = append(lines, *failure)
	}
	return strings.Join(lines, "; ")
}

// takeBack puts a link's batches at the head of the queue, and counts them.
// Their answers, if they still come, are not used.
func (r *run) takeBack(l *link) (batches int) {
	var spans []span
	for _, b := range l.batches {
		if len(b.spans) > 0 {
			batches++
		}
		spans, b.spans = append(spans, b.spans...), nil
	}
	r.queue = append(slices.DeleteFunc(spans, func(s span) bool { return s.call.over }), r.queue...)
	r.pool.metrics.requeues.Add(float64(batches))
	return batches
}
