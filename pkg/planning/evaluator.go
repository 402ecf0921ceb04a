package planning

import (
	"cmp"
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/tailrace-hydro/tailrace/internal/invalid"
	"github.com/tailrace-hydro/tailrace/internal/lanes"
	"github.com/tailrace-hydro/tailrace/internal/parallel"
	"github.com/tailrace-hydro/tailrace/internal/plan/compile"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// It takes about pieceCells reservoir-periods to pay for waking a thread.
const pieceCells = 32_768

// An Evaluator scores candidates in this process, on all its threads. It
// implements swarm.Evaluator.
type Evaluator struct {
	newScorer           func() scorer
	targets, objectives int
	piece               int // the fewest candidates that are worth a thread
	// check refuses candidates that are out of range. It is nil if they come from a search in this process.
	check func(place string, candidates []float64) error

	// callers counts the calls of Evaluate in progress.
	callers atomic.Int64

	// idle keeps each scorer near the thread that last used it, in whose cache its rows still are.
	idle sync.Pool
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
	const widestVector = 8
	return max(pieceCells/cells, widestVector)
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
	size := e.pieceSize(n, int(e.callers.Add(1)))
	defer e.callers.Add(-1)
	parallel.Each((n+size-1)/size, func(piece int) {
		if from, to := piece*size, min((piece+1)*size, n); ctx.Err() == nil {
			e.score(candidates[from*e.targets:to*e.targets], objectives[from*e.objectives:to*e.objectives])
		}
	})
	return ctx.Err()
}

// pieceSize is that into which one of some callers cuts n candidates. A block has a fixed cost, so a piece is a whole
// number of them, unless that would leave one of the caller's threads idle. Small pieces notice a cancellation soon.
func (e *Evaluator) pieceSize(n, callers int) int {
	threads := max(runtime.GOMAXPROCS(0)/callers, 1)
	blocks := (e.piece + lanes.Count - 1) / lanes.Count
	return min(blocks*lanes.Count, max((n+threads-1)/threads, e.piece))
}

func (e *Evaluator) score(candidates, objectives []float64) {
	s, _ := e.idle.Get().(scorer)
	if s == nil {
		s = e.newScorer()
	}
	s.Score(candidates, objectives)
	e.idle.Put(s)
}
