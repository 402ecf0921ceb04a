package schedule

import (
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// CrumbShare is the share of a demand under which a shortage, or a supply, is a crumb. A period
// that fails for a crumb lowers a user's reliability, though no one could measure what it lacks.
const CrumbShare = 1e-4

// A failure is a period in which a user is short.
type failure struct {
	r, t    int
	lack    float64
	isCrumb bool
	// periods are those of its reservoir, in its scenario.
	periods []reservoir.Balance
}

// failuresOf lists those of a plan, over all users and scenarios.
func failuresOf(m *reservoir.Model, plan Plan) (failures []failure) {
	if plan.Objectives.Shortage() == 0 {
		return nil
	}
	for i, sc := range m.Scenarios {
		trace, _ := m.Trace(i, plan.Rule, plan.Decisions)
		for r := range trace {
			for t := range trace[r] {
				for user, lack := range trace[r][t].Shortage {
					f := failure{r: r, t: t, lack: lack, isCrumb: lack < CrumbShare*sc.Periods[r][t].Demands[user]}
					if f.isCrumb {
						f.periods = trace[r]
					}
					if objective.Counts(lack) {
						failures = append(failures, f)
					}
				}
			}
		}
	}
	return failures
}

// withoutCrumbs mends the crumbs of a robust plan. Its best decisions just serve some scenario or
// other, and a search ends a little to either side of that. A crumb is made up by a little more
// release in its period or a little less in an earlier one, if that makes fewer periods fail.
func withoutCrumbs(m *reservoir.Model, best Plan) Plan {
	const mostCells = 5_000_000
	tries := max(mostCells/(len(m.Scenarios)*len(m.Reservoirs)*m.Periods()), 4)
	plan, failures := best, failuresOf(m, best)
	for i := 0; i < len(failures) && tries > 0; i++ {
		if !failures[i].isCrumb {
			continue
		}
		for _, decisions := range mendings(m, plan, failures[i]) {
			mended := Score(m, plan.Rule, decisions)
			if tries--; tries < 0 || !within(mended.Objectives, best.Objectives, CrumbShare) {
				continue
			}
			if left := failuresOf(m, mended); len(left) < len(failures) {
				plan, failures, i = mended, left, -1
				break
			}
		}
	}
	return plan
}

// mendings returns candidates that may make up a crumb.
func mendings(m *reservoir.Model, plan Plan, f failure) (candidates [][]float64) {
	const lookBack = 12 // periods
	supplies, _ := m.WaterIndex(f.r)
	change := func(index int, to float64) {
		candidate := slices.Clone(plan.Decisions)
		candidate[index] = max(to, 0)
		candidates = append(candidates, candidate)
	}
	if plan.Rule == reservoir.Scheduled {
		_, passes := m.WaterIndex(f.r)
		change(passes+f.t, plan.Decisions[passes+f.t]-f.lack)
		for r, above := range m.Reservoirs {
			if sent := f.t - len(above.InTransit); above.Downstream == f.r && sent >= 0 {
				_, passes := m.WaterIndex(r)
				change(passes+sent, plan.Decisions[passes+sent]+f.lack)
			}
		}
	}
	for t := f.t; t >= max(f.t-lookBack, 0); t-- {
		more, round := f.lack, roundUp
		if t < f.t {
			more, round = -2*f.lack, roundDown // some of it is lost on the way
		}
		if plan.Rule == reservoir.Scheduled {
			change(supplies+t, plan.Decisions[supplies+t]+more)
		}
		if b, target := &f.periods[t], m.Offset(f.r)+t; b.Turbine > 0 {
			change(target, round(plan.Decisions[target]+float64(more*b.Energy/b.Turbine)))
		}
	}
	return candidates
}
