package rulechart

import (
	"context"
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/pkg/swarm"
)

// A coarseEvaluator rounds the volumes of another up to steps of 1 to 2 %. Where a shortage cannot be avoided, the search
// would otherwise spend itself on the last m³ of a record that will not recur, and the cost would never have a say.
type coarseEvaluator struct {
	exact swarm.Evaluator
	// anchors holds the objectives of the best start. Its volumes are often the least there are, and so need a whole step
	// above them: one begins just under each.
	anchors objective.Vector
}

func (e coarseEvaluator) Evaluate(ctx context.Context, points, objectives []float64) error {
	const steps, justUnder = 100, 0.999
	if err := e.exact.Evaluate(ctx, points, objectives); err != nil {
		return err
	}
	for score := range slices.Chunk(objectives, len(e.anchors)) {
		for k, anchor := range e.anchors.Volumes() {
			if score[k] > 0 {
				edge := max(justUnder*anchor, 1)
				fraction, exponent := math.Frexp(score[k] / edge)
				score[k] = edge * math.Ldexp(math.Ceil(fraction*steps)/steps, exponent)
			}
		}
	}
	return nil
}
