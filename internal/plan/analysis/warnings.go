package analysis

import (
	"github.com/tailrace-hydro/tailrace/internal/objective"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

type warningKey struct {
	kind      v1.WarningKind
	reservoir int
}

// periodWarnings tells which warnings one period of a run calls for.
var periodWarnings = [...]struct {
	kind    v1.WarningKind
	applies func(*reservoir.Reservoir, *reservoir.Balance) bool
}{
	{v1.WarningKind_WARNING_KIND_BEYOND_STORAGE_CURVE, flagged(reservoir.BeyondLevel)},
	{v1.WarningKind_WARNING_KIND_BEYOND_TAILWATER_CURVE, flagged(reservoir.BeyondTailwater)},
	{v1.WarningKind_WARNING_KIND_BEYOND_AREA_CURVE, flagged(reservoir.BeyondArea)},
	{v1.WarningKind_WARNING_KIND_BEYOND_SPILL_CURVE, flagged(reservoir.BeyondSpillCapacity)},
	{v1.WarningKind_WARNING_KIND_BEYOND_CAPACITY_CURVE, flagged(reservoir.BeyondCapacityByHead)},
	{v1.WarningKind_WARNING_KIND_BELOW_DEAD_STORAGE, func(res *reservoir.Reservoir, b *reservoir.Balance) bool {
		return fallsBelowDead(res, b) && !belowDead(res, b.Start+b.Inflow)
	}},
	{v1.WarningKind_WARNING_KIND_INFLOW_BELOW_DEAD_STORAGE, func(res *reservoir.Reservoir, b *reservoir.Balance) bool {
		return fallsBelowDead(res, b) && belowDead(res, b.Start+b.Inflow)
	}},
	{v1.WarningKind_WARNING_KIND_INFLOW_OVERDRAWS_POOL, func(_ *reservoir.Reservoir, b *reservoir.Balance) bool {
		beforeLoss := b.Start + b.Inflow
		return objective.Counts(-beforeLoss) && b.Loss == beforeLoss // a lower loss is rain that makes up for it
	}},
	{v1.WarningKind_WARNING_KIND_RELEASE_CUT, func(_ *reservoir.Reservoir, b *reservoir.Balance) bool {
		return objective.Counts(b.ReleaseCut)
	}},
}

func flagged(doubt reservoir.Doubt) func(*reservoir.Reservoir, *reservoir.Balance) bool {
	return func(_ *reservoir.Reservoir, b *reservoir.Balance) bool { return b.Doubts&doubt != 0 }
}

func belowDead(res *reservoir.Reservoir, storage float64) bool {
	return objective.Counts(res.Dead - storage)
}

func fallsBelowDead(res *reservoir.Reservoir, b *reservoir.Balance) bool {
	return !belowDead(res, b.Start) && belowDead(res, b.End)
}

// Warnings returns those of the runs made so far.
func (a *Analyst) Warnings() []*v1.Warning { return a.warnings }

// isNew reports whether reservoir r has had no warning of a kind, and notes that it now has.
func (a *Analyst) isNew(kind v1.WarningKind, r int) bool {
	key := warningKey{kind, r}
	warned := a.warned[key]
	a.warned[key] = true
	return !warned
}

// warn notes what is doubtful about reservoir r in a trial, if it is new.
func (a *Analyst) warn(t *trial, r int) {
	for _, w := range CaseWarnings(a.Case, t.scenario, r) {
		if a.isNew(w.GetKind(), r) {
			a.warnings = append(a.warnings, w)
		}
	}
	source, res, trace := a.Source.GetReservoirs()[r], &a.Model.Reservoirs[r], t.trace[r]
	if res.Plant != nil && res.Plant.Solver == reservoir.TwoPass && a.isNew(v1.WarningKind_WARNING_KIND_TWO_PASS, r) {
		a.warnings = append(a.warnings, &v1.Warning{Kind: v1.WarningKind_WARNING_KIND_TWO_PASS, Reservoir: source.GetName()})
	}
	add := func(kind v1.WarningKind, period int) {
		if a.isNew(kind, r) {
			a.warnings = append(a.warnings, &v1.Warning{
				Kind: kind, Reservoir: source.GetName(), Scenario: a.Scenarios[t.scenario], Scheme: t.scheme, Start: a.Date(period),
			})
		}
	}
	for period := range trace {
		for _, w := range periodWarnings {
			if w.applies(res, &trace[period]) {
				add(w.kind, period)
			}
		}
	}
	last := len(trace) - 1
	if source.GetEndStorage() != nil && objective.Counts(a.Model.Scenarios[t.scenario].EndGoals[r]-trace[last].End) {
		add(v1.WarningKind_WARNING_KIND_END_STORAGE_MISSED, last)
	}
}
