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

var doubts = [...]struct {
	doubt reservoir.Doubt
	kind  v1.WarningKind
}{
	{reservoir.BeyondLevel, v1.WarningKind_WARNING_KIND_BEYOND_STORAGE_CURVE},
	{reservoir.BeyondTailwater, v1.WarningKind_WARNING_KIND_BEYOND_TAILWATER_CURVE},
	{reservoir.BeyondArea, v1.WarningKind_WARNING_KIND_BEYOND_AREA_CURVE},
	{reservoir.BeyondSpillCapacity, v1.WarningKind_WARNING_KIND_BEYOND_SPILL_CURVE},
	{reservoir.BeyondCapacityByHead, v1.WarningKind_WARNING_KIND_BEYOND_CAPACITY_CURVE},
	{reservoir.BelowDead, v1.WarningKind_WARNING_KIND_BELOW_DEAD_STORAGE},
	{reservoir.ReleaseCut, v1.WarningKind_WARNING_KIND_RELEASE_CUT},
}

// Warnings returns those of the runs made so far.
func (a *Analyst) Warnings() []*v1.Warning { return a.warnings }

// warn notes what is doubtful about reservoir r in a trial, if it is new.
func (a *Analyst) warn(t *trial, r int) {
	const noPeriod = -1
	source := a.Source.GetReservoirs()[r]
	add := func(kind v1.WarningKind, period int) {
		if key := (warningKey{kind, r}); !a.warned[key] {
			a.warned[key] = true
			w := &v1.Warning{Kind: kind, Reservoir: source.GetName()}
			if period != noPeriod {
				w.Scenario, w.Scheme, w.Start = a.Scenarios[t.scenario], t.scheme, a.Date(period)
			}
			a.warnings = append(a.warnings, w)
		}
	}
	if plant := a.Model.Reservoirs[r].Plant; plant != nil && plant.Solver == reservoir.TwoPass {
		add(v1.WarningKind_WARNING_KIND_TWO_PASS, noPeriod)
	}
	trace := t.trace[r]
	for period := range trace {
		for _, d := range doubts {
			if trace[period].Doubts&d.doubt != 0 {
				add(d.kind, period)
			}
		}
	}
	last := len(trace) - 1
	if source.GetEndStorage() != nil && objective.Counts(a.Model.Scenarios[t.scenario].EndGoals[r]-trace[last].End) {
		add(v1.WarningKind_WARNING_KIND_END_STORAGE_MISSED, last)
	}
}
