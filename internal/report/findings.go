package report

import (
	"google.golang.org/protobuf/proto"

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
	var merged []finding
	latest := map[cause]int{}
	for _, e := range explanations {
		key, period := causeOf(e), dateRange{e.GetStart(), r.Days(e.GetStart())}
		if i, seen := latest[key]; seen && merged[i].extend(period) {
			addAmounts(merged[i].total, e)
			continue
		}
		latest[key] = len(merged)
		merged = append(merged, finding{period, reservoir, proto.CloneOf(e)})
	}
	return merged
}

// A cause is all of an explanation but its period and its amounts.
type cause struct {
	reason, turbineLimit                          v1.Reason
	limit, brokenLimit                            v1.OperatingLimit
	demand, scenario, otherReservoir, otherDemand string
	raised, limitIsLater                          bool
}

func causeOf(e *v1.Explanation) cause {
	return cause{
		e.GetReason(), e.GetTurbineLimit(), e.GetLimit(), e.GetBrokenLimit(),
		e.GetDemand(), e.GetScenario(), e.GetOtherReservoir(), e.GetOtherDemand(), e.GetChangeKwh() > 0, e.GetLimitIsLater(),
	}
}

// addAmounts sums what flows. Of a storage that is too high or too low, it keeps the worst.
func addAmounts(total, e *v1.Explanation) {
	total.ChangeKwh += e.GetChangeKwh()
	if e.EnergyKwh != nil {
		total.EnergyKwh = new(total.GetEnergyKwh() + e.GetEnergyKwh())
	}
	if e.GetReason() == v1.Reason_REASON_OVERFILL || e.GetBrokenLimit() == v1.OperatingLimit_OPERATING_LIMIT_MIN_STORAGE {
		total.VolumeM3 = max(total.GetVolumeM3(), e.GetVolumeM3())
	} else {
		total.VolumeM3 += e.GetVolumeM3()
	}
}

// isHarm is true for an explanation of something that went wrong.
func isHarm(e *v1.Explanation) bool {
	reason := e.GetReason()
	return words.IsShortage(reason) || words.IsReleaseCut(reason) || words.IsBreach(reason) || reason == v1.Reason_REASON_OVERFILL
}

// isAboutEnergy is true for an explanation of what a plant generates.
func isAboutEnergy(e *v1.Explanation) bool { return !isHarm(e) && !words.IsPassing(e.GetReason()) }
