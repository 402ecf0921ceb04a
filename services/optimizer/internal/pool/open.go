package pool

import (
	"context"

	"google.golang.org/protobuf/proto"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/planning"
	"github.com/tailrace-hydro/tailrace/pkg/swarm"
)

// Open returns the evaluator for one search; call release when the search ends.
// The run id of ctx goes to the replicas. Open succeeds without any replica:
// Evaluate waits for one for Config.Wait, and then fails with Unavailable.
func (p *Pool) Open(ctx context.Context, m *v1.Model) (e swarm.Evaluator, release func(), err error) {
	// The streams may still read m after the search has ended and the caller has changed it.
	m = proto.CloneOf(m)
	reference, err := planning.NewEvaluator(m)
	if err != nil {
		return nil, nil, err
	}
	if reference.Targets() == 0 {
		return reference, func() {}, nil // Without a plant there is nothing to send.
	}
	m.ModelVersion = max(m.GetModelVersion(), planning.ModelVersion)
	r, release, err := p.start(ctx, m, reference)
	if err != nil {
		return nil, nil, err
	}
	return r, release, nil
}
