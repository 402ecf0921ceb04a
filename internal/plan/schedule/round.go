package schedule

import (
	"iter"
	"math"
	"slices"
	"sync"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/internal/parallel"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
	"github.com/tailrace-hydro/tailrace/pkg/swarm"
)

// targetPrecisionKWh is the precision to which people copy a target.
const targetPrecisionKWh = 0.01

func roundUp(kWh float64) float64   { return math.Ceil(float64(kWh*100)-1e-6) / 100 }
func roundDown(kWh float64) float64 { return math.Floor(float64(kWh*100)+1e-6) / 100 }

// AboveLimit is a round target that stays at a turbine limit of so much energy.
func AboveLimit(kWh float64) float64 { return roundUp(kWh + targetPrecisionKWh) }

// Simplest returns the plan, for a model of one scenario, that is easiest to work with and
// does as well as the best. That is targets alone if they are enough, in whole hundredths of
// a kWh if that costs nothing. It is never worse than the floor.
func Simplest(m *reservoir.Model, best, floor Plan) Plan {
	if best.isWorseThan(floor) {
		best = floor
	}
	trace := best.Trace(m)
	rounded := func(yield func(Plan) bool) {
		for _, margin := range []float64{0, 1, 4, 16, 64, 1024, -1} {
			if !yield(roundTargets(m, trace, margin)) {
				return
			}
		}
	}
	alone := sync.OnceValue(func() Plan { return Targets(m, trace) })
	scheduled := sync.OnceValue(func() Plan { return Scheduled(m, trace) })
	if best.Rule != reservoir.Scheduled { // such as Repair, which is only for searching
		best = alone()
	}
	return firstAsGood(m, []iter.Seq[Plan]{rounded, just(alone), roundings(m, scheduled), just(scheduled)}, best, floor)
}

func just(plan func() Plan) iter.Seq[Plan] {
	return func(yield func(Plan) bool) { yield(plan()) }
}

// SimplestRobust is Simplest for decisions that all scenarios share.
func SimplestRobust(m *reservoir.Model, best, floor Plan) Plan {
	if best.isWorseThan(floor) {
		best = floor
	}
	alone := func() Plan { return Plan{Rule: reservoir.CoverDemand, Decisions: best.Decisions[:m.Targets()]} }
	ways := []iter.Seq[Plan]{roundings(m, alone)}
	if best.Rule == reservoir.Scheduled {
		ways = append(ways, roundings(m, func() Plan { return best }))
	}
	return firstAsGood(m, ways, best, floor)
}

// roundings gives a plan with its targets rounded in several ways: to the nearest, and down with
// ever more margin of water.
func roundings(m *reservoir.Model, exact func() Plan) iter.Seq[Plan] {
	return func(yield func(Plan) bool) {
		plan := exact()
		for _, way := range []struct{ share, kWh float64 }{{0, targetPrecisionKWh / 2}, {0, 0}, {1e-7, 0}, {1e-6, 0}, {1e-5, 0}} {
			decisions := slices.Clone(plan.Decisions)
			for i := range m.Targets() {
				decisions[i] = roundDown(float64(decisions[i]*(1-way.share)) + way.kWh)
			}
			if !yield(Score(m, plan.Rule, decisions)) {
				return
			}
		}
	}
}

// firstAsGood looks through groups of plans for the first with one that does as well as the
// best, and returns the one of that group that fails the fewest periods, or else the best itself.
// It mends any crumbs in that. The later plans of a group keep more margin, which is only of use against flaws.
func firstAsGood(m *reservoir.Model, groups []iter.Seq[Plan], best, floor Plan) Plan {
	chosen, ok := best, false
	mostFailures, _ := flawsOf(m, best)
	var chosenRank []float64
	for _, group := range groups {
		for plan := range group {
			if !within(plan.Objectives, best.Objectives, roundingShare) || plan.isWorseThan(floor) {
				continue
			}
			failed, spills := flawsOf(m, plan)
			rank := slices.Insert(append([]float64{float64(failed)}, plan.Objectives...), len(plan.Objectives), float64(spills))
			for k, volume := range plan.Objectives.Volumes() { // none at all beats next to none
				if volume > 0 {
					rank[1+k] = max(volume, 1)
				}
			}
			if failed <= mostFailures && (!ok || swarm.Less(rank, chosenRank)) {
				chosen, chosenRank, ok = plan, rank, true
			} else if ok && isFlawless(chosenRank) {
				break
			}
		}
		if ok {
			break
		}
	}
	if mended := withoutCrumbs(m, chosen); !mended.isWorseThan(floor) {
		return mended
	}
	return chosen
}

// isFlawless reports whether all of a rank is 0 but the cost.
func isFlawless(rank []float64) bool { return slices.Max(rank[:len(rank)-1]) == 0 }

// flawsOf counts what rounding should not add to: the periods that fail a user or an operating limit, and
// those that spill next to nothing.
func flawsOf(m *reservoir.Model, plan Plan) (failures, crumbsSpilled int) {
	each, spilled := make([]int, len(m.Scenarios)), make([]int, len(m.Scenarios))
	parallel.Each(len(each), func(i int) { each[i], spilled[i] = flawsIn(plan.TraceIn(m, i)) })
	for i := range each {
		failures, crumbsSpilled = failures+each[i], crumbsSpilled+spilled[i]
	}
	return failures, crumbsSpilled
}

func flawsIn(trace Trace) (failures, crumbsSpilled int) {
	count := func(volumes ...float64) {
		for _, volume := range volumes {
			if objective.Counts(volume) {
				failures++
			}
		}
	}
	for _, periods := range trace {
		for t := range periods {
			b := &periods[t]
			count(b.Shortage...)
			count(b.Breaches.Outflow, b.Breaches.Fall, b.Breaches.Rise, b.Breaches.Storage, b.Breaches.Energy)
			if objective.Counts(b.Spill) && b.Spill < CrumbShare*b.Outflow {
				crumbsSpilled++
			}
		}
	}
	return failures, crumbsSpilled
}

// roundingShare is how much of a volume may be given up for round targets, beside half a m³.
const roundingShare = 5e-8

// within reports whether no volume is worse than the exact one by more than a share of it and half
// a m³, and the cost is all but the same. A volume that was nil must stay so.
func within(objectives, exact objective.Vector, share float64) bool {
	for k, volume := range exact.Volumes() {
		isWorse := !objective.Counts(volume) || objectives[k] > volume+objective.LeastVolume+float64(share*volume)
		if objective.Counts(objectives[k]) && isWorse {
			return false
		}
	}
	return objectives.Cost() <= exact.CostAbove(max(share, 1e-5))+1e-9
}

// roundTargets returns round targets that keep the storage margin m³ above a trace's
// wherever they can, and serve every user whom the trace serves in full. Optima sit on
// edges, such as a demand just met, so each is rounded to the safe side of its edge.
func roundTargets(m *reservoir.Model, trace Trace, margin float64) Plan {
	return walk(m, reservoir.BypassAtLimit, func(p *period) (float64, reservoir.Water) {
		return p.roundTarget(&trace[p.r][p.t], margin), reservoir.Water{}
	})
}

func (p *period) roundTarget(b *reservoir.Balance, margin float64) float64 {
	if p.res.Plant == nil {
		return 0
	}
	if b.Limit != reservoir.NoLimit {
		return p.limitTarget()
	}
	target := roundDown(b.Energy)
	if math.Abs(b.Energy-p.inputs.Plan) < targetPrecisionKWh {
		target = roundDown(p.inputs.Plan + targetPrecisionKWh/2)
	} else if allThroughTurbines := b.Outflow <= b.Turbine+p.inputs.Release+p.noise(); allThroughTurbines {
		if o, ok := p.Release(p.Available() - b.End - margin); ok {
			target = roundDown(o.Energy)
		}
	}
	if keepsMinimum := b.Energy > p.inputs.MinEnergy-targetPrecisionKWh; keepsMinimum {
		target = max(target, roundUp(p.inputs.MinEnergy))
	}
	if under, ok := p.UnderLimit(); ok && target > under.Energy {
		target = roundDown(under.Energy)
	}
	if served := p.servedInFull(b); p.Run(target).Outflow < served {
		o, ok := p.Release(served)
		if !ok {
			return p.limitTarget()
		}
		target = roundUp(o.Energy + targetPrecisionKWh/100)
	}
	return target
}

// servedInFull is the demand below the dam of the ranks that a period leaves no one short in.
func (p *period) servedInFull(b *reservoir.Balance) float64 {
	firstShort := math.MaxInt
	for i, lack := range b.Shortage {
		if objective.Counts(lack) && !p.res.Demands[i].FromPool {
			firstShort = min(firstShort, p.res.Demands[i].Rank)
		}
	}
	return p.res.NeedThrough(p.inputs, firstShort-1)
}
