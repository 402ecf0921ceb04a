package pool

import (
	"strings"
	"testing"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/planning"
	"github.com/tailrace-hydro/tailrace/services/internal/testutil/standin"
	"github.com/tailrace-hydro/tailrace/services/internal/testutil/testcase"
)

func TestASearchRefusesAReplicaWithOnlyTheFirstModelVersion(t *testing.T) {
	// The first is the answer of release 0.1.0, word for word.
	const refusal = "this replica has model version 1 and the caller expects 2; run the same release on both"
	for want, answer := range map[string]func(stream, *v1.EvaluateResponse) error{
		refusal: func(stream, *v1.EvaluateResponse) error { return status.Error(codes.FailedPrecondition, refusal) },
		"it has model version 1 and the optimizer has 2": func(s stream, r *v1.EvaluateResponse) error {
			r.GetReady().ModelVersion = 1
			return s.Send(r)
		},
	} {
		old := &standin.Replica{Answer: answer}
		address := serve(t, old)
		p := newPool(t, Config{Wait: 200 * time.Millisecond}, address)
		_, err := planning.Planner{Open: p.Open}.Optimize(t.Context(), testcase.Ensemble(t, 1), nil)
		if status.Code(err) != codes.Unavailable || !strings.Contains(err.Error(), address+": "+want) || old.Batches.Load() > 0 {
			t.Errorf("got %v after %d batches", err, old.Batches.Load())
		}
	}
}
