package pool

import (
	"math"
	"slices"
	"time"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/services/internal/batching"
)

// Times in this file are in seconds.
const (
	// A batch is long enough to be worth a message, and short enough that little
	// is lost with it and that other runs get their turn.
	shortestBatch = 0.001
	longestBatch  = 0.05
	// batchValues bounds the numbers in a batch and in its answer, 8 bytes each.
	batchValues = 1 << 17
	// A replica is silent when it has taken this many times as long as expected,
	// and at least minPatience.
	patienceFactor = 5
	minPatience    = 1.0
	// A replica that has been passed over for this many times its answer time is
	// tried again, since what was measured may no longer hold.
	retryFactor = 20
)

// A pace is what has been measured of one replica under one model.
type pace struct {
	seconds, candidates float64 // sums over recent batches, the older counting less
	latency             float64 // of a round trip, less the computing
}

func (p *pace) measured() bool { return p.candidates > 0 }

// cost is the time that one candidate takes.
func (p *pace) cost() float64 { return max(p.seconds/p.candidates, 1e-9) }

// record takes in a batch that was answered after roundTrip, of which the
// replica says it spent compute.
func (p *pace) record(b *batch, roundTrip, compute float64) {
	const memory = 0.7
	if b.alone {
		p.latency = memory*p.latency + (1-memory)*(roundTrip-compute)
	}
	p.seconds = memory*p.seconds + compute
	p.candidates = memory*p.candidates + float64(b.n)
}

// backlog is the time that the link's batches will take.
func (l *link) backlog() float64 {
	n := 0
	for _, b := range l.batches {
		n += b.n
	}
	return float64(n) * l.cost()
}

// finish is the time from now at which the link would answer n more candidates.
func (l *link) finish(n int) float64 {
	return l.latency + l.backlog() + float64(n)*l.cost()
}

// hasRoom keeps enough batches under way that the replica never waits for the
// network, and no more: what is still queued can go to whoever is free first.
// Past two batches only a full one is worth its message.
func (l *link) hasRoom(full bool) bool {
	return len(l.batches) < 2 || full && len(l.batches) < batching.Window && l.backlog() < 2*l.latency
}

func (l *link) overdue(now time.Time) bool {
	if len(l.batches) == 0 {
		return false
	}
	patience := minPatience
	if l.measured() {
		patience = max(patience, patienceFactor*l.finish(0))
	}
	return now.Sub(l.heard).Seconds() > patience
}

// dispatch hands out queued work until none is left or no link should take more.
func (r *run) dispatch(now time.Time) {
	for len(r.queue) > 0 {
		l, n := r.choose(now)
		if l == nil {
			return
		}
		b := r.cut(n)
		if b.sent, b.alone = now, len(l.batches) == 0; b.alone {
			l.heard = now
		}
		l.batches = append(l.batches, b)
		l.outbox <- &v1.Batch{Id: b.id, TargetsKwh: b.targets}
	}
}

// cut takes the first n candidates of the queue. It copies them, since gRPC may
// still read the message after their calls have returned.
func (r *run) cut(n int) *batch {
	r.lastID++
	width := r.reference.Targets()
	b := &batch{id: r.lastID, n: n, targets: make([]float64, 0, n*width)}
	for n > 0 {
		head := &r.queue[0]
		s := span{head.call, head.first, min(head.n, n)}
		b.spans = append(b.spans, s)
		b.targets = append(b.targets, s.call.candidates[s.first*width:][:s.n*width]...)
		n -= s.n
		if head.first, head.n = head.first+s.n, head.n-s.n; head.n == 0 {
			r.queue = slices.Delete(r.queue, 0, 1)
		}
	}
	return b
}

// choose picks the link for the next batch, if any, and the batch's size.
func (r *run) choose(now time.Time) (best *link, size int) {
	queued := 0
	for _, s := range r.queue {
		queued += s.n
	}
	fitting := min(max(batchValues/max(r.reference.Targets(), r.reference.Objectives()), 1), batching.MaxCandidates)
	rate, soonest := 0.0, math.Inf(1)
	for _, l := range r.links {
		switch {
		case !l.open():
		case !l.measured() && len(l.batches) == 0:
			return l, min(l.threads, fitting, queued)
		case l.measured():
			rate += 1 / l.cost()
			soonest = min(soonest, l.finish(queued))
		}
	}
	// All replicas should end together, after about two batches each.
	duration := min(max(float64(r.unanswered)/rate/2, shortestBatch), longestBatch)
	for _, l := range r.links {
		if !l.open() || !l.measured() {
			continue
		}
		full := min(max(int(math.Ceil(duration/l.cost())), l.threads), fitting)
		n := min(full, queued)
		if !l.hasRoom(n == full) {
			continue
		}
		finish := l.finish(n)
		if len(l.batches) == 0 && now.Sub(l.heard).Seconds() > retryFactor*finish {
			return l, n
		}
		// soonest starts as the time in which the best link would clear the whole
		// queue by itself: a link that needs longer for one batch is no help.
		if finish <= soonest {
			best, size, soonest = l, n, finish
		}
	}
	return best, size
}
