package casecheck

import (
	"fmt"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
	"github.com/tailrace-hydro/tailrace/internal/plan/analysis"
	"github.com/tailrace-hydro/tailrace/internal/words"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// resultWarnings lists those of a result's warnings that need no run, each at its field.
func (c checker) resultWarnings() (all []invalid.Fault) {
	for r := range c.Model.Reservoirs {
		warned := map[v1.WarningKind]bool{}
		for scenario := range c.Scenarios {
			for _, w := range analysis.CaseWarnings(c.Case, scenario, r) {
				if !warned[w.GetKind()] {
					warned[w.GetKind()] = true
					place := fmt.Sprintf("case.reservoirs[%d]%s", r, c.fieldOf(w, r))
					all = append(all, invalid.Fault{Place: i18n.Verbatim(place), Message: c.firstOccurrence(w)})
				}
			}
		}
	}
	return all
}

// fieldOf is the path, within reservoir r, of the field that a warning is about.
func (c checker) fieldOf(w *v1.Warning, r int) string {
	switch w.GetKind() {
	case v1.WarningKind_WARNING_KIND_START_BELOW_DEAD_STORAGE, v1.WarningKind_WARNING_KIND_START_ABOVE_MAXIMUM:
		if c.Past > 0 {
			return ".observed.storage"
		}
		return ".initial_storage"
	case v1.WarningKind_WARNING_KIND_NEGATIVE_INFLOW:
		return ".inflow_m3"
	case v1.WarningKind_WARNING_KIND_ZERO_PLAN, v1.WarningKind_WARNING_KIND_TINY_PLAN:
		return ".plan_kwh"
	case v1.WarningKind_WARNING_KIND_INSTREAM_DEMANDS_ADDED:
		concerned := func(d *v1.Demand) bool { return slices.Contains(w.GetDemands(), d.GetName()) }
		return fmt.Sprintf(".demands[%d]", slices.IndexFunc(c.Source.GetReservoirs()[r].GetDemands(), concerned))
	case v1.WarningKind_WARNING_KIND_TRAVEL_UNEQUAL_PERIODS:
		return ".travel_periods"
	}
	return ""
}

// firstOccurrence words a warning with its period and, if there are several, its scenario.
func (c checker) firstOccurrence(w *v1.Warning) i18n.Message {
	message := words.Doubt(w)
	if w.GetStart() != "" {
		message = msgInPeriod.With(w.GetStart(), message)
	}
	if w.GetScenario() != "" && len(c.Scenarios) > 1 {
		message = msgInScenario.With(w.GetScenario(), message)
	}
	return message
}
