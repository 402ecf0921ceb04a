package optimizer

import (
	"sync"

	"github.com/tailrace-hydro/tailrace/services/optimizer/internal/queue"
	"github.com/tailrace-hydro/tailrace/services/optimizer/internal/store"
)

// A folder is the data folder, whose queue is opened when it can be: an
// optimizer that found the default folder taken gets it once the other has gone.
type folder struct {
	config queue.Config // an empty Dir means the default

	mu     sync.Mutex
	open   *queue.Queue
	closed bool
}

// queue returns the folder's queue, opening it if need be.
func (f *folder) queue() (*queue.Queue, error) {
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

func (f *folder) close() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.closed = true
	if f.open == nil {
		return nil
	}
	return f.open.Close()
}
