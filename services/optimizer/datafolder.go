package optimizer

import (
	"sync"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/tailrace-hydro/tailrace/services/optimizer/internal/queue"
	"github.com/tailrace-hydro/tailrace/services/optimizer/internal/store"
)

// A dataFolder holds the job queue, and tries to open it at each use until it
// succeeds: the default folder may be locked by another optimizer that later stops.
type dataFolder struct {
	config queue.Config // an empty Dir means the default

	mu     sync.Mutex
	open   *queue.Queue
	closed bool
}

// queue returns the folder's queue, opening it if need be.
func (f *dataFolder) queue() (*queue.Queue, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	var err error
	switch {
	case f.closed:
		return nil, queue.ErrClosed
	case f.open != nil:
		return f.open, nil
	case f.config.Dir == "":
		if f.config.Dir, err = store.DefaultDir(); err != nil {
			return nil, err
		}
	}
	f.open, err = queue.Open(f.config)
	return f.open, err
}

// registerMetrics registers the gauges of the queue. They are 0 while it is not open.
func (f *dataFolder) registerMetrics(metrics prometheus.Registerer) {
	count := func() (queued, running int) {
		f.mu.Lock()
		defer f.mu.Unlock()
		if f.open == nil {
			return 0, 0
		}
		return f.open.Count()
	}
	metrics.MustRegister(
		prometheus.NewGaugeFunc(prometheus.GaugeOpts{Name: "tailrace_jobs_queued", Help: "Jobs waiting for their turn."},
			func() float64 { queued, _ := count(); return float64(queued) }),
		prometheus.NewGaugeFunc(prometheus.GaugeOpts{Name: "tailrace_jobs_running", Help: "Jobs being searched."},
			func() float64 { _, running := count(); return float64(running) }),
	)
}

func (f *dataFolder) close() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.closed = true
	if f.open == nil {
		return nil
	}
	return f.open.Close()
}
