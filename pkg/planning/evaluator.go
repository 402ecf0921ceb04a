package planning

import (
	"cmp"
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/tailrace-hydro/tailrace/internal/invalid"
	"github.com/tailrace-hydro/tailrace/internal/lanes"
	"github.com/tailrace-hydro/tailrace/internal/plan/compile"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

const (
	// A batch is cut into pieces of about pieceCells reservoir-periods: enough to
	// pay for waking a thread, and few enough to notice a cancellation soon.
	pieceCells = 32_768
	// pieceLanes keeps a piece a whole number of the blocks in which candidates are scored.
	pieceLanes = lanes.Count
)

// An Evaluator scores candidates in this process, on all its threads. It
// implements swarm.Evaluator.
type Evaluator struct {
	newScorer           func() scorer
	targets, objectives int
	piece               int // candidates
	// check refuses candidates that are out of range. It is nil if they come from a search in this process.
	check func(place string, candidates []float64) error

	mu   sync.Mutex
	idle []scorer
}

type scorer interface {
	Score(candidates, objectives []float64)
}

// NewEvaluator compiles a model. Its version picks the layout of the objectives; one that
// is later than LatestModelVersion is for the caller to refuse.
func NewEvaluator(m *v1.Model) (*Evaluator, error) {
	if err := cmp.Or(
		compile.CheckEnum("model.discharge", m.GetDischarge()),
		compile.CheckShare("model.cvar_share", m.GetCvarShare()),
	); err != nil {
		return nil, err
	}
	rule, known := compile.Rule(m.GetRule())
	isFirstVersion := m.GetModelVersion() <= ModelVersion
	switch {
	case m.GetRepair() && m.GetRule() != v1.Rule_RULE_BYPASS_AT_LIMIT:
		return nil, invalid.New("model.repair", msgRepairNeedsRule)
	case m.GetRepair():
		rule = reservoir.Repair
	case (m.GetRule() == v1.Rule_RULE_CHART) != (m.GetChart() != nil):
		return nil, invalid.New("model.chart", msgChartGoesWithRule)
	case m.GetChart() != nil:
		return compileChartEvaluator(m)
	case !known:
		return nil, invalid.New("model.rule", msgNoRule)
	case rule == reservoir.Scheduled && isFirstVersion:
		return nil, invalid.New("model.model_version", msgScheduledNeedsVersion.With(LatestModelVersion))
	}
	c, err := compile.New(m.GetCase(), m.GetDischarge())
	if err != nil {
		return nil, err
	}
	if _, err := c.SetObjective("model.objective", m.GetObjective()); err != nil {
		return nil, err
	}
	hasLaterObjectives := c.Model.Aim != reservoir.FollowPlan || c.Model.Limits != reservoir.Limits{} || c.Model.Layout().Protected(0) >= 0
	if isFirstVersion && hasLaterObjectives {
		return nil, invalid.New("model.model_version", msgObjectivesNeedVersion.With(LatestModelVersion))
	}
	c.Model.WorstShare, c.Model.AllObjectives = m.GetCvarShare(), !isFirstVersion
	e := newEvaluator(c.Model, rule)
	e.check = compile.CheckTargets
	return e, nil
}

func newEvaluator(m *reservoir.Model, rule reservoir.Rule) *Evaluator {
	return &Evaluator{
		newScorer: func() scorer { return reservoir.NewScorer(m, rule) },
		targets:   m.Decisions(rule), objectives: m.Objectives(), piece: pieceFor(m),
	}
}

func pieceFor(m *reservoir.Model) int {
	cells := len(m.Scenarios) * len(m.Reservoirs) * m.Periods()
	return max(pieceCells/cells/pieceLanes, 1) * pieceLanes
}

// Targets is the length of a candidate: one target, kWh, per plant and period, and
// under RULE_SCHEDULED the water decisions. Under RULE_CHART it is that of a point which stands for charts.
func (e *Evaluator) Targets() int { return e.targets }

// Objectives is the length of a candidate's score, laid out as in v1.Scores.
func (e *Evaluator) Objectives() int { return e.objectives }

// Evaluate writes the objectives of each candidate in turn. It returns an
// *InputError for a negative or non-finite target, or slices of the wrong length.
func (e *Evaluator) Evaluate(ctx context.Context, candidates, objectives []float64) error {
	const place = "batch.targets_kwh"
	n := len(objectives) / e.objectives
	if len(candidates) != n*e.targets || len(objectives) != n*e.objectives {
		return invalid.New(place, msgRaggedBatch.With(len(candidates), len(objectives), e.targets, e.objectives))
	}
	if e.check != nil {
		if err := e.check(place, candidates); err != nil {
			return err
		}
	}
	if n <= e.piece {
		e.score(candidates, objectives)
	} else {
		e.share(ctx, candidates, objectives, n)
	}
	return ctx.Err()
}

// share scores n candidates piece by piece on as many threads as there are.
func (e *Evaluator) share(ctx context.Context, candidates, objectives []float64, n int) {
	var taken atomic.Int64
	work := func() {
		for ctx.Err() == nil {
			from := int(taken.Add(int64(e.piece))) - e.piece
			if from >= n {
				return
			}
			to := min(from+e.piece, n)
			e.score(candidates[from*e.targets:to*e.targets], objectives[from*e.objectives:to*e.objectives])
		}
	}
	var helpers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), (n+e.piece-1)/e.piece) - 1 {
		helpers.Go(work)
	}
	work()
	helpers.Wait()
}

func (e *Evaluator) score(candidates, objectives []float64) {
	var scorer scorer
	e.mu.Lock()
	if last := len(e.idle) - 1; last >= 0 {
		scorer, e.idle = e.idle[last], e.idle[:last]
	}
	e.mu.Unlock()
	if scorer == nil {
		scorer = e.newScorer()
	}
	scorer.Score(candidates, objectives)
	e.mu.Lock()
	e.idle = append(e.idle, scorer)
	e.mu.Unlock()
}
