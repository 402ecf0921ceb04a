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

// withoutCrumbs mends the crumbs that a search through the evaluator leaves, as in a robust plan.
// The best decisions just serve some user or other, and such a search ends a little to
// either side of that. A crumb is made up by a little more release in its period, or a little less
// in an earlier one.
func withoutCrumbs(m *reservoir.Model, best Plan) Plan {
	const mostCells = 5_000_000
	tries := max(mostCells/(len(m.Scenarios)*len(m.Reservoirs)*m.Periods()), 4)
	share := CrumbShare // of each volume, that may be given up
	if mayBeProved := len(m.Scenarios) == 1; mayBeProved {
		share = roundingShare / 2
	}
	plan, failures := best, failuresOf(m, best)
	for i := 0; i < len(failures) && tries > 0; i++ {
		if !failures[i].isCrumb {
			continue
		}
		for _, decisions := range mendings(m, plan, failures[i]) {
			mended := Score(m, plan.Rule, decisions)
			if tries--; tries < 0 || !within(mended.Objectives, best.Objectives, share) {
				continue
			}
			if left := failuresOf(m, mended); isBetter(left, failures) {
				plan, failures, i = mended, left, -1
				break
			}
		}
	}
	return plan
}

// isBetter reports whether fewer periods fail, or as many with a crumb put off until later. That
// moves it toward a period that is short anyway.
func isBetter(now, before []failure) bool {
	lateness := func(failures []failure) (sum int) {
		for _, f := range failures {
			sum += f.t
		}
		return sum
	}
	return len(now) < len(before) || len(now) == len(before) && lateness(now) > lateness(before)
}

// mendings returns candidates that may make up a crumb.
func mendings(m *reservoir.Model, plan Plan, f failure) (candidates [][]float64) {
	const lookBack = 12 // periods
	supplies, passes := m.WaterIndex(f.r)
	if plan.Rule == reservoir.Scheduled {
		// Less pass leaves more to take out, and more serves an instream user.
		candidates = append(candidates, changed(plan.Decisions, passes+f.t, -f.lack), changed(plan.Decisions, passes+f.t, f.lack))
		candidates = append(candidates, fromUpstream(m, plan.Decisions, f.r, f.t, f.lack)...)
	}
	for t := f.t; t >= max(f.t-lookBack, 0); t-- {
		more, round := f.lack, roundUp
		if t < f.t {
			more, round = -2*f.lack, roundDown // some of it is lost on the way
		}
		if plan.Rule == reservoir.Scheduled {
			candidates = append(candidates, changed(plan.Decisions, supplies+t, more))
		}
		if b, at := &f.periods[t], m.Offset(f.r)+t; b.Turbine > 0 {
			candidate := changed(plan.Decisions, at, float64(more*b.Energy/b.Turbine))
			candidate[at] = round(candidate[at])
			candidates = append(candidates, candidate)
		}
	}
	return candidates
}

// fromUpstream returns candidates that bring a volume to reservoir r in period t: out of a pool
// upstream, or out of the supply there.
func fromUpstream(m *reservoir.Model, decisions []float64, r, t int, volume float64) (candidates [][]float64) {
	for above, res := range m.Reservoirs {
		if sent := t - len(res.InTransit); res.Downstream == r && sent >= 0 {
			supplies, passes := m.WaterIndex(above)
			passing := changed(decisions, passes+sent, volume)
			candidates = append(candidates, passing, changed(passing, supplies+sent, -volume))
			candidates = append(candidates, fromUpstream(m, passing, above, sent, volume)...)
		}
	}
	return candidates
}

func changed(decisions []float64, at int, by float64) []float64 {
	decisions = slices.Clone(decisions)
	decisions[at] = max(decisions[at]+by, 0)
	return decisions
}
