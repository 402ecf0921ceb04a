package search

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/internal/plan/network"
	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

const (
	// hindsightScenarios is how many scenarios lend their own best water decisions as starts.
	hindsightScenarios = 12
	// rationingWork bounds the reservoir-periods that the stage evaluates.
	rationingWork   = 2e8
	rationingRounds = 20
)

// rationing is the stage that finds a robust plan's water decisions, if F1 shows that it needs any.
// Every target stays at zero, so that only the water decisions let water out. Where the volumes
// are equal, the plan that passes least wins, which keeps the bypass shut unless it is needed.
type rationing struct{}

func (rationing) run(ctx context.Context, b *board) error {
	isSupplied := !slices.ContainsFunc(b.supplyOnly.Objectives.Supply(), objective.Counts)
	if isSupplied && !objective.Counts(b.Best.Objectives.Overfill()) && !objective.Counts(b.Best.Objectives.EndDeficit()) {
		return ctx.Err()
	}
	starts, err := b.rationingStarts(ctx)
	if err != nil {
		return err
	}
	w, err := b.rationingWalker(starts)
	if err != nil || len(w.Varied) == 0 {
		return err
	}
	before := b.Evaluations
	w.afterBatch = func() {
		b.Evaluations = before + w.evaluations
		b.pause(float64(w.evaluations)/float64(w.limit), false)
	}
	_, err = w.vary(ctx, w.pointOf(w.Base), len(starts), func(c int, x []float64) { copy(x, w.pointOf(starts[c])) })
	for round := 0; err == nil && round < rationingRounds*b.options.Effort; round++ {
		last := w.value
		if err = w.try(ctx, b.movesToRanks(w)); err == nil {
			err = w.round(ctx, rand.New(rand.NewPCG(b.options.Seed, uint64(round))))
		}
		if !gained(last, w.value, 1e-3) {
			break
		}
	}
	if w.best != nil && compareVolumes(w.plan(w.best, w.value).Objectives, b.Best.Objectives) < 0 {
		b.offer(schedule.Score(b.model, w.Rule, w.candidates(w.best)))
	}
	if errors.Is(err, errBudget) {
		return nil
	}
	return err
}

// rationingStarts returns candidates that serve everyone, that serve only the first ranks, and that
// would be best in one scenario or another.
func (b *board) rationingStarts(ctx context.Context) ([][]float64, error) {
	m := b.model
	starts := [][]float64{withWater(m, b.supplyOnly)}
	for rank := range b.Best.Objectives.Layout().Ranks() - 1 {
		start := slices.Clone(starts[0])
		for r := range m.Reservoirs {
			supplies, _ := m.WaterIndex(r)
			for t := range m.Periods() {
				start[supplies+t] = greatestNeedThrough(m, r, t, rank)
			}
		}
		starts = append(starts, start)
	}
	for _, scenario := range b.scenariosThatLackWater() {
		only := m.Only(scenario)
		supply := network.NewSupply(only, b.supplyOnly.Trace(only), supplyWork/hindsightScenarios)
		if err := unlessUnsolved(supply.Improve(ctx)); err != nil {
			return nil, err
		}
		start, water := slices.Clone(starts[0]), schedule.WaterOf(only, supply.Aims())
		for r := range m.Reservoirs {
			supplies, passes := m.WaterIndex(r)
			for t, w := range water[r] {
				if start[passes+t] = w.Pass; w.Supply < m.Reservoirs[r].Need(&only.Scenarios[0].Periods[r][t]) {
					start[supplies+t] = w.Supply
				}
			}
		}
		starts = append(starts, start)
	}
	return starts, nil
}

// scenariosThatLackWater picks some of those in which F1 does, evenly from the worst to the best.
func (b *board) scenariosThatLackWater() (picked []int) {
	var lacking []int
	scores := make([]objective.Vector, len(b.model.Scenarios))
	for i := range scores {
		if scores[i] = schedule.Score(b.model.Only(i), b.supplyOnly.Rule, b.supplyOnly.Decisions).Objectives; lacksWater(scores[i]) {
			lacking = append(lacking, i)
		}
	}
	slices.SortStableFunc(lacking, func(i, j int) int { return compare(scores[j], scores[i]) })
	count := min(len(lacking), hindsightScenarios)
	for k := 0; k < count && network.Fits(b.model); k++ {
		picked = append(picked, lacking[k*len(lacking)/count])
	}
	return picked
}

// rationingWalker varies every supply, and every pass that some start makes use of. In place of the
// deviation it sees the water that is passed.
func (b *board) rationingWalker(starts [][]float64) (*walker, error) {
	m := b.model
	s := &space{Rule: reservoir.Scheduled, Base: starts[0], PerM3: volumeUnits(m)}
	for r := range m.Reservoirs {
		supplies, _ := m.WaterIndex(r)
		for t := range m.Periods() {
			if need := greatestNeed(m, r, t); need > 0 {
				s.vary(supplies+t, need, need)
			}
		}
	}
	firstPass := len(s.Varied)
	for _, index := m.WaterIndex(0); index < len(s.Base); index++ {
		if most := slices.MaxFunc(starts, func(a, b []float64) int { return cmp.Compare(a[index], b[index]) })[index]; most > 0 {
			s.vary(index, 2*most, most)
		}
	}
	evaluator, err := s.evaluator(b)
	layout := b.Best.Objectives.Layout()
	seeingPasses := func(ctx context.Context, points, objectives []float64) error {
		err := evaluator.Evaluate(ctx, points, objectives)
		for c := range len(points) / len(s.Varied) {
			var passed float64
			for d := firstPass; d < len(s.Varied); d++ {
				passed += points[c*len(s.Varied)+d] / s.Scale[d]
			}
			objectives[c*int(layout)+layout.Deviation()] = passed
		}
		return err
	}
	limit := max(int64(rationingWork*float64(b.options.Effort))/b.cells(), int64(len(starts)))
	return &walker{space: s, model: m, evaluator: evaluatorFunc(seeingPasses), layout: layout, limit: limit}, err
}

// movesToRanks takes each supply to where one rank is served and the next is not, and each pass to nothing.
func (b *board) movesToRanks(w *walker) (moves []move) {
	firstSupply, firstPass := b.model.WaterIndex(0)
	for d, index := range w.Varied {
		edges := []float64{0}
		if cell := index - firstSupply; index < firstPass {
			r, t := cell/b.model.Periods(), cell%b.model.Periods()
			for _, user := range b.model.Reservoirs[r].Demands {
				edges = append(edges, greatestNeedThrough(b.model, r, t, user.Rank))
			}
		}
		for _, edge := range edges {
			if edge != w.best[d] {
				moves = append(moves, move{i: d, j: d, di: edge - w.best[d]})
			}
		}
	}
	return moves
}
