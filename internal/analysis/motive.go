package analysis

import (
	"math"
	"slices"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// A motive is the objective that a searched target departs from the plan for: the
// first that gets worse when the target moves a little way back.
type motive int

// motives tests each target that is not the plan's. In a very long plan,
// neighbouring targets move together, to bound the work.
func (a *Analyst) motives(m *reservoir.Model, rule reservoir.Rule, targets, plan []float64) []motive {
	const (
		mostCells = 100_000_000
		batch     = 16
	)
	width := m.Objectives()
	motives := slices.Repeat([]motive{motive(width - 1)}, len(targets))
	var lowered, raised []int
	for i := range targets {
		if gap := plan[i] - targets[i]; gap > departure*plan[i] {
			lowered = append(lowered, i)
		} else if -gap > departure*plan[i] {
			raised = append(raised, i)
		}
	}
	cells := len(m.Scenarios) * len(m.Reservoirs) * m.Periods()
	together := 1 + int(int64(len(lowered)+len(raised))*int64(cells)/mostCells)
	groups := slices.AppendSeq(slices.Collect(slices.Chunk(lowered, together)), slices.Chunk(raised, together))

	scorer := reservoir.NewScorer(m, rule)
	base, scores := make([]float64, width), make([]float64, batch*width)
	scorer.Score(targets, base)
	for groups := range slices.Chunk(groups, batch) {
		candidates := slices.Repeat(targets, len(groups))
		for c, group := range groups {
			for _, i := range group {
				gap := plan[i] - targets[i]
				candidates[c*len(targets)+i] += math.Copysign(min(math.Abs(gap), 0.002*max(plan[i], targets[i])), gap)
			}
		}
		scorer.Score(candidates, scores[:len(groups)*width])
		for c, group := range groups {
			first := 0
			for first < width-1 && scores[c*width+first]-base[first] < noticeable {
				first++
			}
			for _, i := range group {
				motives[i] = motive(first)
			}
		}
	}
	return motives
}

// reasonOf words the motive for a target of reservoir r.
func (a *Analyst) reasonOf(m motive, r int, raised bool) *v1.Explanation {
	width := motive(a.Model.Objectives())
	e := &v1.Explanation{Reason: v1.Reason_REASON_BALANCED}
	switch {
	case raised && m == 0:
		e.Reason = v1.Reason_REASON_RAISED_AGAINST_OVERFILL
	case raised && a.Model.Reservoirs[r].Downstream >= 0:
		e.Reason = v1.Reason_REASON_RAISED_FOR_DOWNSTREAM
	case raised || m == 0:
	case m == width-1:
		e.Reason = v1.Reason_REASON_SAVED_FOR_GENERATION
	case m == width-2:
		e.Reason = v1.Reason_REASON_SAVED_FOR_END_STORAGE
	default:
		if e.Demand = a.demandOf(m, r); e.Demand != "" {
			e.Reason = v1.Reason_REASON_SAVED_FOR_DEMAND
		}
	}
	return e
}

// demandOf names the user, at reservoir r or the nearest below it, whose shortage
// counts in an objective: the last served, if there are several.
func (a *Analyst) demandOf(m motive, r int) string {
	for ; r >= 0; r = a.Model.Reservoirs[r].Downstream {
		demands, last := a.Model.Reservoirs[r].Demands, -1
		for d, demand := range demands {
			if a.Model.ShortageObjective(demand) == int(m) && (last < 0 || demand.Rank >= demands[last].Rank) {
				last = d
			}
		}
		if last >= 0 {
			return a.demandName(r, last)
		}
	}
	return ""
}
