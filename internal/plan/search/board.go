package search

import (
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/internal/parallel"
	"github.com/tailrace-hydro/tailrace/internal/plan/network"
	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
	"github.com/tailrace-hydro/tailrace/pkg/swarm"
)

// A Point is the best plan's objectives after some evaluations.
type Point struct {
	Evaluations int64
	Objectives  objective.Vector
	// Value is what an aim other than the plan seeks: the worth, or the least output.
	Value float64
}

// State is all that a search has done. Saved at a pause, it lets another search
// go on to the same end.
type State struct {
	// Best is the best plan so far, and Trimmed the best that is known to have no needless bypass.
	Best, Trimmed schedule.Plan
	Evaluations   int64
	History       []Point
	// Least holds the least head-free volumes that any schedule can reach, if they are known. It
	// takes no account of spill capacities, or of limits on level change that are not linear.
	Least objective.Vector
	// Check is the best that a grid of dynamic programming led to, if one was solved.
	Check *Point
	// Particles and Iterations tell how much the swarm did.
	Particles, Iterations int
	// Ending is how the search that led to Trimmed ended.
	Ending Ending
	// DescentsAgree says that at most one descent from the grids and the simple rules ended away from the best plan.
	DescentsAgree bool

	// Stage is the index of the running stage, and StageState what that has saved.
	Stage      int
	StageState []byte
}

// A board is what the stages share: the problem, and the best plan for it so far.
type board struct {
	State
	model   *reservoir.Model
	layout  reservoir.Layout
	options Options
	// combined is F3, which the answer must not be worse than, and supplyOnly is F1. With no plan they are the same.
	combined, supplyOnly schedule.Plan
	// guess is a first one at the generation, and usualOutputs the scale of each plant's in a draft.
	guess        schedule.Plan
	usualOutputs []float64

	open       func(reservoir.Rule) (swarm.Evaluator, error)
	evaluators map[reservoir.Rule]swarm.Evaluator
	report     func(fraction float64, resumable bool)
}

func newBoard(m *reservoir.Model, o Options) board {
	b := board{model: m, layout: m.Layout(), options: o}
	b.combined = schedule.Score(m, reservoir.CoverDemand, m.MeanPlan())
	b.supplyOnly = schedule.Score(m, reservoir.CoverDemand, make([]float64, m.Targets()))
	b.Best, b.guess, b.usualOutputs = b.combined, b.combined, make([]float64, len(m.Reservoirs))
	if b.offer(b.supplyOnly); m.Aim != reservoir.FollowPlan {
		b.usualOutputs = network.UsualOutputs(m, b.supplyOnly.Trace(m))
		b.guess = schedule.Score(m, reservoir.CoverDemand, steadyTargets(m, b.supplyOnly))
		b.offer(b.guess)
	}
	if b.Trimmed = b.Best; m.Targets() > 0 {
		b.Ending = Stalled // until a test says otherwise
	}
	return b
}

// steadyTargets gives each plant the one output that would use the mean inflow of a plan, at that plan's heads.
func steadyTargets(m *reservoir.Model, plan schedule.Plan) []float64 {
	outputs, hours := make([]float64, len(m.Reservoirs)), 0.0
	for t := range m.Periods() {
		hours += m.Scenarios[0].Periods[0][t].Hours()
	}
	for i, weight := range m.Weights() {
		trace, _ := m.Trace(i, plan.Rule, plan.Decisions)
		eachTarget(m, func(_, r, t int) {
			b := &trace[r][t]
			outputs[r] += float64(weight*(b.Inflow-b.Loss-b.Withdrawn)*m.Reservoirs[r].Plant.Yield(b.Head)) / hours
		})
	}
	targets := make([]float64, m.Targets())
	eachTarget(m, func(i, r, t int) {
		p := &m.Scenarios[0].Periods[r][t]
		targets[i] = min(max(outputs[r]*p.Hours(), p.MinEnergy), p.MaxEnergy)
	})
	return targets
}

// cells is the number of reservoir-periods in one evaluation, the unit of most budgets.
func (b *board) cells() int64 {
	return int64(len(b.model.Scenarios)) * int64(len(b.model.Reservoirs)) * int64(b.model.Periods())
}

// isSmall reports whether a case of one scenario is so small that every stage at its fullest takes next to no time.
func isSmall(m *reservoir.Model) bool { return len(m.Reservoirs)*m.Periods() <= 64 }

// offer keeps a plan if it is the best so far. Its slices must not change afterwards.
func (b *board) offer(plan schedule.Plan) {
	if tolerance.Better(plan.Objectives, b.Best.Objectives) {
		b.Best = plan
	}
}

// offerTrimmed is offer for a plan that has no needless bypass, and with which a descent ended. A test of
// convergence that one plan has passed holds for any other of all but the same cost.
func (b *board) offerTrimmed(plan schedule.Plan, ending Ending) {
	b.offer(plan)
	offered, kept := plan.Objectives, b.Trimmed.Objectives
	isSame, isBetter := !gained(kept, offered, convergedShare) && !gained(offered, kept, convergedShare), tolerance.Better(offered, kept)
	if isSame && b.Ending != Converged || isBetter && !isSame {
		b.Ending = ending
	}
	if isBetter {
		b.Trimmed = plan
	}
}

// follow makes a plan from aims, which counts as an evaluation.
func (b *board) follow(aims [][]schedule.Aim) schedule.Plan {
	b.Evaluations++
	return schedule.Follow(b.model, aims)
}

func (b *board) evaluator(rule reservoir.Rule) (e swarm.Evaluator, err error) {
	if b.evaluators[rule] == nil {
		b.evaluators[rule], err = b.open(rule)
	}
	return b.evaluators[rule], err
}

// pause notes the best plan in the history and reports progress within the stage.
func (b *board) pause(fraction float64, resumable bool) {
	if n := len(b.History); n == 0 || !slices.Equal(b.History[n-1].Objectives, b.Best.Objectives) {
		b.note(b.pointOf(b.Best))
	}
	b.report(fraction, resumable)
}

// note adds a point to the history.
func (b *board) note(point Point) {
	const maxHistory = 200
	if n := len(b.History); n == maxHistory { // keep every other point
		for i := range n / 2 {
			b.History[i] = b.History[2*i]
		}
		b.History = b.History[:n/2]
	}
	b.History = append(b.History, point)
}

// Latest is the point of the best plan now.
func (s *Search) Latest() Point {
	if last := s.History[len(s.History)-1]; slices.Equal(last.Objectives, s.Best.Objectives) {
		return Point{s.Evaluations, last.Objectives, last.Value}
	}
	return s.pointOf(s.Best)
}

func (b *board) pointOf(plan schedule.Plan) Point {
	p, m := Point{Evaluations: b.Evaluations, Objectives: plan.Objectives}, b.model
	switch m.Aim {
	case reservoir.MostWorth:
		p.Value = 0 - plan.Objectives.Cost()
	case reservoir.FirmOutput:
		outputs := parallel.Map(len(m.Scenarios), func(i int) float64 { return m.Scenarios[i].LeastOutput(plan.TraceIn(m, i)) })
		p.Value = dot(m.Weights(), outputs)
	}
	return p
}

// negligibleCost is that of a departure by a millionth of the plan.
const negligibleCost = 1e-12

// gained reports whether now is better than before by enough to go on for:
// half a m³ of any volume, or a share of the cost.
func gained(before, now objective.Vector, share float64) bool {
	goal := slices.Clone(before)
	goal[len(goal)-1] = before.CostAbove(-share) - negligibleCost
	return objective.Countable.Better(now, goal)
}

// tolerance lets a plan lose no more of a volume than the error of the programmes. A gain must count,
// or the loss of such an error would excuse any harm to the volumes after it. Under a limit on the fall of
// level, such a loss can buy thousands of m³ of a later volume, for which a search would give up any cost.
var tolerance = objective.Tolerance{Loss: 0.05, Gain: objective.LeastVolume, Leverage: 1e4}

func compareVolumes(a, b objective.Vector) int { return tolerance.Compare(a, b) }

// headFree cuts objectives down to the volumes that a programme can settle without the heads.
func (b *board) headFree(objectives objective.Vector) objective.Vector {
	return objectives[:network.HeadFree(b.layout)+1]
}

func (b *board) compareHeadFree(x, y objective.Vector) int {
	return compareVolumes(b.headFree(x), b.headFree(y))
}

// lacksWater reports whether any of those volumes counts.
func (b *board) lacksWater(objectives objective.Vector) bool {
	return slices.ContainsFunc(b.headFree(objectives).Volumes(), objective.Counts)
}
