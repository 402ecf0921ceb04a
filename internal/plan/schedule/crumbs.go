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
	r, t, user int
	lack       float64
	isCrumb    bool
	// trace is that of its scenario, if it is a crumb.
	trace Trace
}

// failuresOf lists those of a plan, over all users and scenarios.
func failuresOf(m *reservoir.Model, plan Plan) (failures []failure) {
	if m.Layout().AllShortage(plan.Objectives) == 0 {
		return nil
	}
	for i, sc := range m.Scenarios {
		trace := plan.TraceIn(m, i)
		for r := range trace {
			for t := range trace[r] {
				for user, lack := range trace[r][t].Shortage {
					f := failure{r: r, t: t, user: user, lack: lack, isCrumb: lack < CrumbShare*sc.Periods[r][t].Demands[user]}
					if f.isCrumb {
						f.trace = trace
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
		candidates := mendings(m, plan, failures[i])
		for _, decisions := range candidates[:min(len(candidates), tries)] {
			mended := Score(m, plan.Rule, decisions)
			if tries--; !within(mended.Objectives, best.Objectives, share) {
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

// mendings returns plans' decisions that may make up a crumb.
func mendings(m *reservoir.Model, plan Plan, f failure) [][]float64 {
	d := mender{m, f.trace, plan.Rule == reservoir.Scheduled}
	if m.Reservoirs[f.r].Demands[f.user].FromPool {
		more := plan.Decisions
		if d.hasWater {
			more = changed(more, m.UserIndex(f.r, f.user)+f.t, f.lack)
		}
		return append(d.fromPools(more, f.r, f.t, f.lack), d.releasing(more, f.r, f.t, -2*f.lack))
	}
	var candidates [][]float64
	if supplies, passes := m.WaterIndex(f.r); d.hasWater {
		candidates = append(candidates, changed(plan.Decisions, supplies+f.t, f.lack), changed(plan.Decisions, passes+f.t, -f.lack))
	}
	return append(candidates, d.fromPools(d.releasing(plan.Decisions, f.r, f.t, f.lack), f.r, f.t, f.lack)...)
}

// A mender changes decisions by the few m³ that one scenario lacks.
type mender struct {
	model    *reservoir.Model
	trace    Trace
	hasWater bool // decisions
}

// fromPools takes decisions that want a volume more of reservoir r in period t, and returns some that
// find it: in its pool, in an earlier period's release, or likewise upstream.
func (d mender) fromPools(more []float64, r, t int, volume float64) [][]float64 {
	const lookBack = 12 // periods
	candidates := [][]float64{more}
	for earlier := t - 1; earlier >= max(t-lookBack, 0); earlier-- {
		less := d.releasing(more, r, earlier, -2*volume) // some of it is lost on the way
		if candidates = append(candidates, less); d.hasWater {
			supplies, _ := d.model.WaterIndex(r)
			candidates = append(candidates, changed(less, supplies+earlier, -2*volume))
		}
	}
	for above := range d.model.Reservoirs {
		res := &d.model.Reservoirs[above]
		if sent := res.LastToReach(t); res.Downstream == r && sent >= 0 {
			candidates = append(candidates, d.fromPools(d.releasing(more, above, sent, volume), above, sent, volume)...)
		}
	}
	return candidates
}

// releasing changes the outflow by a volume, whether the target or the water decisions set it.
func (d mender) releasing(decisions []float64, r, t int, volume float64) []float64 {
	decisions = slices.Clone(decisions)
	if _, passes := d.model.WaterIndex(r); d.hasWater && (decisions[passes+t] > 0 || d.model.Reservoirs[r].Downstream >= 0) {
		decisions[passes+t] = max(decisions[passes+t]+volume, 0)
	}
	if b, at := &d.trace[r][t], d.model.Offset(r)+t; b.Turbine > 0 {
		round := roundUp
		if volume < 0 {
			round = roundDown
		}
		decisions[at] = round(max(decisions[at]+float64(volume*b.Energy/b.Turbine), 0))
	}
	return decisions
}

func changed(decisions []float64, at int, by float64) []float64 {
	decisions = slices.Clone(decisions)
	decisions[at] = max(decisions[at]+float64(by), 0)
	return decisions
}
