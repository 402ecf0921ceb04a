package report

import (
	"github.com/tailrace-hydro/tailrace/internal/calendar"
	"github.com/tailrace-hydro/tailrace/internal/words"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// A dateRange is one or more periods in a row.
type dateRange struct {
	start string
	days  int
}

// daysThrough counts the days from this range's start to a later one's end.
func (s dateRange) daysThrough(later dateRange) int {
	return calendar.DaysBetween(parseDay(s.start), parseDay(later.start)) + later.days
}

// extend adds the next range if it follows with no gap, and reports whether it did.
func (s *dateRange) extend(next dateRange) bool {
	follows := s.daysThrough(next) == s.days+next.days
	if follows {
		s.days += next.days
	}
	return follows
}

// A finding is one explanation for consecutive periods that share it.
type finding struct {
	dateRange
	reservoir string
	total     *v1.Explanation
}

// findings merges the explanations of periods in a row that have the same cause.
func (r *report) findings(reservoir string, explanations []*v1.Explanation) []finding {
	type cause struct {
		reason                                        v1.Reason
		demand, scenario, otherReservoir, otherDemand string
		raised                                        bool
	}
	var merged []finding
	latest := map[cause]int{}
	for _, e := range explanations {
		key := cause{e.GetReason(), e.GetDemand(), e.GetScenario(), e.GetOtherReservoir(), e.GetOtherDemand(), e.GetChangeKwh() > 0}
		period := dateRange{e.GetStart(), r.Days(e.GetStart())}
		i, seen := latest[key]
		if !seen || !merged[i].extend(period) {
			i, latest[key] = len(merged), len(merged)
			merged = append(merged, finding{period, reservoir, &v1.Explanation{
				Start: e.GetStart(), Reason: e.GetReason(), Demand: e.GetDemand(), Scenario: e.GetScenario(),
				OtherReservoir: e.GetOtherReservoir(), OtherDemand: e.GetOtherDemand(), VolumeIsMean: e.GetVolumeIsMean(),
			}})
		}
		total := merged[i].total
		total.ChangeKwh += e.GetChangeKwh()
		if e.GetReason() == v1.Reason_REASON_OVERFILL { // a state, not a flow
			total.VolumeM3 = max(total.GetVolumeM3(), e.GetVolumeM3())
		} else {
			total.VolumeM3 += e.GetVolumeM3()
		}
	}
	return merged
}

// isShortageOrOverfill is true for an explanation of something that went wrong. A fixed
// release that is cut counts as a shortage.
func isShortageOrOverfill(e *v1.Explanation) bool {
	return words.IsShortage(e.GetReason()) || e.GetReason() == v1.Reason_REASON_RELEASE_CUT || e.GetReason() == v1.Reason_REASON_OVERFILL
}

// isEnergyChange is false for an explanation of a volume.
func isEnergyChange(e *v1.Explanation) bool {
	return !isShortageOrOverfill(e) && !words.IsPassing(e.GetReason())
}
