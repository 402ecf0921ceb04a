package report

import (
	"github.com/tailrace-hydro/tailrace/internal/calendar"
	"github.com/tailrace-hydro/tailrace/internal/words"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// A stretch is one or more periods in a row.
type stretch struct {
	start string
	days  int
}

// daysThrough counts the days from this stretch's start to a later one's end.
func (s stretch) daysThrough(later stretch) int {
	return calendar.DaysBetween(day(s.start), day(later.start)) + later.days
}

// extend takes in the next stretch if it follows at once.
func (s *stretch) extend(next stretch) bool {
	follows := s.daysThrough(next) == s.days+next.days
	if follows {
		s.days += next.days
	}
	return follows
}

// A finding is one explanation for a stretch of periods that share it.
type finding struct {
	stretch
	reservoir string
	total     *v1.Explanation
}

// findings merges the explanations of periods in a row that have the same cause.
func (r *report) findings(reservoir string, explanations []*v1.Explanation) []finding {
	type cause struct {
		reason           v1.Reason
		demand, scenario string
		raised           bool
	}
	var merged []finding
	latest := map[cause]int{}
	for _, e := range explanations {
		key := cause{e.GetReason(), e.GetDemand(), e.GetScenario(), !isHarm(e) && e.GetChangeKwh() > 0}
		period := stretch{e.GetStart(), r.Days(e.GetStart())}
		i, seen := latest[key]
		if !seen || !merged[i].extend(period) {
			i, latest[key] = len(merged), len(merged)
			merged = append(merged, finding{period, reservoir, &v1.Explanation{
				Start: e.GetStart(), Reason: e.GetReason(), Demand: e.GetDemand(), Scenario: e.GetScenario(),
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

// isHarm tells a shortage or an overfill from a change of the plan.
func isHarm(e *v1.Explanation) bool {
	return words.IsShortage(e.GetReason()) || e.GetReason() == v1.Reason_REASON_OVERFILL
}
