package search

import (
	"context"
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/internal/plan/network"
	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
	"github.com/tailrace-hydro/tailrace/pkg/swarm"
)

// A space is the decisions that a stage varies through an evaluator. A point in it has one
// coordinate for each, from 0 up. The targets come first.
type space struct {
	Rule reservoir.Rule
	// Base is a whole candidate, and Varied the index in it of each coordinate.
	Base   []float64
	Varied []int
	// Upper bounds each coordinate, and Scale is the size of its usual values.
	Upper, Scale []float64
	// Targets counts the coordinates that are targets.
	Targets int
	// PerM3 is the unit in which the space's evaluator gives volumes; see volumeUnits.
	PerM3 float64
}

// volumeUnits is the number of units in a m³ for comparing plans. They are compared in whole units,
// so a search may give up half of one. That must be too little to count, even if it is half a unit
// of a mean and all falls on one scenario.
func volumeUnits(m *reservoir.Model) float64 {
	const least, most = 16, 1 << 14 // at most, so that rounding error stays well under a unit
	units := float64(least)
	for lightest := slices.Min(m.Weights()); units*lightest < 4 && units < most; {
		units *= 2
	}
	return units
}

func (s *space) vary(index int, upper, scale float64) {
	s.Varied, s.Upper, s.Scale = append(s.Varied, index), append(s.Upper, upper), append(s.Scale, scale)
}

// targetSpace varies the targets of a candidate.
func (b *board) targetSpace(rule reservoir.Rule, base []float64) *space {
	m := b.model
	s := &space{Rule: rule, Base: base, Targets: m.Targets(), PerM3: volumeUnits(m)}
	eachTarget(m, func(i, r, t int) {
		var upper, scale float64
		for _, sc := range m.Scenarios {
			p := &sc.Periods[r][t]
			upper, scale = max(upper, p.MaxEnergy), scale+network.UsualEnergy(m, p, b.usualOutputs[r])/float64(len(m.Scenarios))
		}
		s.vary(i, upper, scale)
	})
	return s
}

// eachTarget visits the reservoir and period of every target, in order.
func eachTarget(m *reservoir.Model, visit func(i, r, t int)) {
	for r := range m.Reservoirs {
		if offset := m.Offset(r); m.Reservoirs[r].Plant != nil {
			for t := range m.Periods() {
				visit(offset+t, r, t)
			}
		}
	}
}

// spaceAroundBest is where the swarm and the local search look for a lower cost.
func (b *board) spaceAroundBest() *space {
	m, plan := b.model, b.Best
	variesPasses := slices.ContainsFunc(m.Order(), func(r int) bool { return network.ReleasesFreely(m, r) })
	switch {
	case b.options.Robust && plan.Rule != reservoir.Scheduled && !variesPasses:
		return b.targetSpace(plan.Rule, plan.Decisions)
	case b.options.Robust:
		return b.scheduledSpace(withWater(m, plan))
	}
	// Where no one is rationed or passed water, a rule that raises too low a target to the demand
	// does without water decisions, and takes the cliffs out of the objective.
	trace := plan.Trace(m)
	targets := schedule.Score(m, reservoir.Repair, schedule.Targets(m, trace).Decisions)
	if !variesPasses && !objective.Counts(b.layout.AllShortage(targets.Objectives)) && !gained(targets.Objectives, plan.Objectives, 1e-9) {
		return b.targetSpace(targets.Rule, targets.Decisions)
	}
	return b.scheduledSpace(schedule.Scheduled(m, trace).Decisions)
}

// scheduledSpace varies the targets, and what reservoirs with no plant pass to plants below them.
// In a robust plan any reservoir may also pass less than in the base, once targets do that job.
func (b *board) scheduledSpace(base []float64) *space {
	m := b.model
	s, flows := b.targetSpace(reservoir.Scheduled, base), b.combined.Trace(m)
	for r := range m.Reservoirs {
		_, passes := m.WaterIndex(r)
		for t := range m.Periods() {
			if pass := base[passes+t]; network.ReleasesFreely(m, r) {
				live := m.Scenarios[0].Periods[r][t].MaxStorage - m.Reservoirs[r].Dead
				usual := max(pass, flows[r][t].Inflow, live/float64(m.Periods()), 1)
				s.vary(passes+t, 4*usual, usual)
			} else if b.options.Robust && pass > 0 {
				s.vary(passes+t, pass, pass)
			}
		}
	}
	return s
}

// varyRationedSupplies adds the supplies and withdrawals that leave some user short.
func (s *space) varyRationedSupplies(m *reservoir.Model) {
	for i, need := range servingThrough(m, math.MaxInt) {
		if s.Base[i] < need {
			s.vary(i, need, need)
		}
	}
}

// greatestNeedThrough is the outflow that serves the users of a rank and of those before it, in any scenario.
func greatestNeedThrough(m *reservoir.Model, r, t, rank int) (need float64) {
	for _, sc := range m.Scenarios {
		need = max(need, m.Reservoirs[r].NeedThrough(&sc.Periods[r][t], rank))
	}
	return need
}

// servingThrough is the candidate under Scheduled that serves the users of a rank and of those
// before it. It has no targets, and passes nothing on.
func servingThrough(m *reservoir.Model, rank int) []float64 {
	decisions := make([]float64, m.Decisions(reservoir.Scheduled))
	for r := range m.Reservoirs {
		supplies, _ := m.WaterIndex(r)
		for t := range m.Periods() {
			decisions[supplies+t] = greatestNeedThrough(m, r, t, rank)
		}
		for _, user := range m.Reservoirs[r].PoolUsers() {
			withdrawals := decisions[m.UserIndex(r, user):]
			for i := 0; i < len(m.Scenarios) && m.Reservoirs[r].Demands[user].Rank <= rank; i++ {
				for t := range m.Periods() {
					withdrawals[t] = max(withdrawals[t], m.Scenarios[i].Periods[r][t].Demands[user])
				}
			}
		}
	}
	return decisions
}

// withWater returns a plan's candidate under Scheduled. If it had no water decisions, they serve
// all local users and pass nothing on.
func withWater(m *reservoir.Model, plan schedule.Plan) []float64 {
	decisions := servingThrough(m, math.MaxInt)
	copy(decisions, plan.Decisions)
	return decisions
}

// pointOf gives the coordinates of a candidate. A shorter one has the base's water decisions.
func (s *space) pointOf(candidate []float64) []float64 {
	point := make([]float64, len(s.Varied))
	for d, index := range s.Varied {
		if point[d] = s.Base[index]; index < len(candidate) {
			point[d] = candidate[index]
		}
	}
	return point
}

// candidates turns points, one after another, into whole candidates.
func (s *space) candidates(points []float64) []float64 {
	n, size := len(s.Varied), len(s.Base)
	all := slices.Repeat(s.Base, len(points)/n)
	for c := range len(points) / n {
		for d, index := range s.Varied {
			all[c*size+index] = points[c*n+d]
		}
	}
	return all
}

// plan is that of a point, with the objectives that the space's evaluator gave it.
func (s *space) plan(point []float64, objectives objective.Vector) schedule.Plan {
	inM3 := append(scaled(objectives.Volumes(), 1/s.PerM3), objectives.Cost())
	return schedule.Plan{Rule: s.Rule, Decisions: s.candidates(point), Objectives: inM3}
}

// evaluator returns one that takes points of the space.
func (s *space) evaluator(b *board) (swarm.Evaluator, error) {
	e, err := b.evaluator(s.Rule)
	if err != nil {
		return nil, err
	}
	return evaluatorFunc(func(ctx context.Context, points, objectives []float64) error {
		err := s.evaluate(ctx, e, points, objectives)
		for score := range slices.Chunk(objectives, b.layout.Cost+1) {
			for k := range b.layout.Cost {
				score[k] *= s.PerM3
			}
		}
		return err
	}), nil
}

// evaluate scores points with an evaluator of whole candidates.
func (s *space) evaluate(ctx context.Context, e swarm.Evaluator, points, objectives []float64) error {
	if isWhole := s.Targets == len(s.Base); isWhole {
		return e.Evaluate(ctx, points, objectives)
	}
	n, width := len(s.Varied), len(objectives)/(len(points)/len(s.Varied))
	for most := max(batchValues/len(s.Base), 1); len(points) > 0; {
		count := min(len(points)/n, most)
		if err := e.Evaluate(ctx, s.candidates(points[:count*n]), objectives[:count*width]); err != nil {
			return err
		}
		points, objectives = points[count*n:], objectives[count*width:]
	}
	return nil
}

// batchValues bounds the numbers in one batch of candidates, and so its memory.
const batchValues = 1 << 20

type evaluatorFunc func(ctx context.Context, candidates, objectives []float64) error

func (f evaluatorFunc) Evaluate(ctx context.Context, candidates, objectives []float64) error {
	return f(ctx, candidates, objectives)
}

func scaled(x []float64, by float64) []float64 {
	out := make([]float64, len(x))
	for i := range x {
		out[i] = x[i] * by
	}
	return out
}
