package analysis

import (
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// A bindingObjective is what keeps a searched target from the plan.
type bindingObjective struct {
	// index is that of the first objective that gets worse when the target moves a
	// little way toward the plan.
	index int
	// scenario, if there are several and the objective is a volume, names the one
	// that fares worst of those that the move would harm.
	scenario string
	// needless says that the move would harm nothing and plainly lessen the
	// deviation: the search stopped short of it.
	needless bool
}

// A probe moves some neighbouring targets a little way toward the plan.
type probe struct {
	indexes []int
	// gain is what that takes off their own terms of the deviation.
	gain float64
}

// harm is the least growth of a volume, m³, that is more than rounding error.
const harm = 1e-4

// nudged is a target moved a little way toward its plan.
func nudged(target, plan float64) float64 {
	return target + math.Copysign(min(math.Abs(plan-target), float64(0.002*max(plan, target))), plan-target)
}

// bindingObjectives tests each target that is not the plan's.
func (a *Analyst) bindingObjectives(m *reservoir.Model, rule reservoir.Rule, targets, plan []float64) []bindingObjective {
	layout := objective.Layout(m.Objectives())
	bindings := slices.Repeat([]bindingObjective{{index: layout.Deviation()}}, len(targets))
	probes := a.probes(m, targets, plan)
	if len(probes) == 0 {
		return bindings
	}
	probes = slices.Insert(probes, 0, probe{}) // which moves nothing
	scores := scoreProbes(m, rule, targets, plan, probes)
	base := objective.Vector(m.Combine(scores[0]))
	for p, probe := range probes {
		moved := objective.Vector(m.Combine(scores[p]))
		found, harmless := bindingObjective{}, true
		for ; layout.IsVolume(found.index); found.index++ {
			growth := moved[found.index] - base[found.index]
			if objective.Counts(growth) {
				break
			}
			harmless = harmless && growth < harm
		}
		if found.index == layout.Deviation() {
			found.needless = harmless && base.Deviation()-moved.Deviation() > probe.gain/2
		} else if len(m.Scenarios) > 1 {
			found.scenario = a.worstHarmed(scores[0], scores[p], found.index)
		}
		for _, i := range probe.indexes {
			bindings[i] = found
		}
	}
	return bindings
}

// probes gives one for each target that is not the plan's. In a very large case
// neighbouring targets move together, to bound the work.
func (a *Analyst) probes(m *reservoir.Model, targets, plan []float64) []probe {
	const mostCells = 30_000_000
	var lowered, raised []int
	var scales []float64
	for r, periods := range m.Scenarios[0].Periods {
		for t := 0; t < len(periods) && m.Reservoirs[r].Plant != nil; t++ {
			i := len(scales)
			scales = append(scales, periods[t].PlanScale)
			if gap := plan[i] - targets[i]; gap > departure*plan[i] {
				lowered = append(lowered, i)
			} else if -gap > departure*plan[i] {
				raised = append(raised, i)
			}
		}
	}
	cells := int64(len(a.Scenarios)) * int64(len(m.Reservoirs)) * int64(m.Periods())
	together := 1 + int(int64(len(lowered)+len(raised))*cells/mostCells)
	var probes []probe
	for _, indexes := range slices.AppendSeq(slices.Collect(slices.Chunk(lowered, together)), slices.Chunk(raised, together)) {
		p := probe{indexes: indexes}
		for _, i := range indexes {
			period := reservoir.Period{Plan: plan[i], PlanScale: scales[i]}
			p.gain += period.Deviation(targets[i]) - period.Deviation(nudged(targets[i], plan[i]))
		}
		probes = append(probes, p)
	}
	return probes
}

// scoreProbes returns the objectives by probe and scenario.
func scoreProbes(m *reservoir.Model, rule reservoir.Rule, targets, plan []float64, probes []probe) [][][]float64 {
	const batch = 16
	width, n := m.Objectives(), len(targets)
	candidates := slices.Repeat(targets, min(batch, len(probes)))
	scores := make([][][]float64, len(probes))
	for scenario := range m.Scenarios {
		scorer := reservoir.NewScorer(m.Only(scenario), rule)
		objectives := make([]float64, len(probes)*width)
		for first := 0; first < len(probes); first += batch {
			some := probes[first:min(first+batch, len(probes))]
			set := func(to func(target, plan float64) float64) {
				for c, p := range some {
					for _, i := range p.indexes {
						candidates[c*n+i] = to(targets[i], plan[i])
					}
				}
			}
			set(nudged)
			scorer.Score(candidates[:len(some)*n], objectives[first*width:][:len(some)*width])
			set(func(target, _ float64) float64 { return target })
		}
		for p := range probes {
			scores[p] = append(scores[p], objectives[p*width:][:width])
		}
	}
	return scores
}

// worstHarmed names the scenario in which an objective ends highest, of those in
// which it grew.
func (a *Analyst) worstHarmed(before, after [][]float64, index int) string {
	name, worst := "", 0.0
	for i := range after {
		if value := after[i][index]; value-before[i][index] >= harm && value > worst {
			name, worst = a.Scenarios[i], value
		}
	}
	return name
}

// reasonOf words the binding objective for a target of reservoir r.
func (a *Analyst) reasonOf(m bindingObjective, r int, raised bool) *v1.Explanation {
	layout, below := objective.Layout(a.Model.Objectives()), a.Model.Reservoirs[r].Downstream
	e := &v1.Explanation{Reason: v1.Reason_REASON_BALANCED, Scenario: m.scenario}
	helpsDownstream := below >= 0 && (m.index >= layout.EndDeficit() || a.demandOf(m.index, below) != "")
	switch {
	case m.needless:
		e.Reason = v1.Reason_REASON_NOT_CONVERGED
	case raised && m.index == objective.Overfill:
		e.Reason = v1.Reason_REASON_RAISED_AGAINST_OVERFILL
	case raised && helpsDownstream:
		e.Reason = v1.Reason_REASON_RAISED_FOR_DOWNSTREAM
	case raised: // such as to lower the head, so that a later demand takes less energy over the plan
	case m.index == objective.Overfill:
		e.Reason = v1.Reason_REASON_SAVED_AGAINST_OVERFILL
	case m.index == layout.Deviation():
		e.Reason = v1.Reason_REASON_SAVED_FOR_GENERATION
	case m.index == layout.EndDeficit():
		e.Reason = v1.Reason_REASON_SAVED_FOR_END_STORAGE
	default:
		if e.Demand = a.demandOf(m.index, r); e.Demand != "" {
			e.Reason = v1.Reason_REASON_SAVED_FOR_DEMAND
		}
	}
	return e
}

// demandOf names the user, at reservoir r or the nearest below it, whose shortage
// counts in an objective: the last served, if there are several.
func (a *Analyst) demandOf(index, r int) string {
	for ; r >= 0; r = a.Model.Reservoirs[r].Downstream {
		demands, last := a.Model.Reservoirs[r].Demands, -1
		for d, demand := range demands {
			if a.Model.ShortageObjective(demand) == index && (last < 0 || demand.Rank >= demands[last].Rank) {
				last = d
			}
		}
		if last >= 0 {
			return a.demandName(r, last)
		}
	}
	return ""
}
