package casereader

import (
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/tailrace-hydro/tailrace/internal/calendar"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// window gives the days of a record that stand for the periods when the first of
// them starts in a year.
func window(periods calendar.Calendar, year int) (from, to time.Time) {
	shift := year - periods[0].Year()
	from, to = periods[0].AddDate(shift, 0, 0), periods[periods.Periods()].AddDate(shift, 0, 0)
	if from.Day() != periods[0].Day() {
		from = from.AddDate(0, 0, -1) // 28 February stands in for the 29th
	}
	return from, to
}

// yearName names the scenario that starts in a year: "1976", or "1976-1977" if the
// horizon runs into another year.
func (r *reader) yearName(year int) string {
	more := r.calendar[r.calendar.Periods()].AddDate(0, 0, -1).Year() - r.calendar[0].Year()
	if more == 0 {
		return strconv.Itoa(year)
	}
	return fmt.Sprintf("%d-%d", year, year+more)
}

// byYear gives each scenario its year of the record. If the case lists no scenarios,
// it notes the years that the record spans, for a second reading.
func (r *reader) byYear(e *entry, rec *record, m meaning) *v1.Series {
	if len(r.scenarios) == 0 {
		r.offerYears(e, rec)
		return nil
	}
	all := map[string]*v1.Series{}
	for _, s := range r.scenarios {
		name := s.GetName()
		year, err := strconv.Atoi(name[:min(len(name), 4)])
		if err != nil || r.yearName(year) != name {
			r.fail(e.get("by_year"), msgScenarioNotAYear.With(name, r.yearName(r.calendar[0].Year()-1)))
			return nil
		}
		all[name] = r.fromYear(e, rec, m, year)
	}
	return &v1.Series{ByScenario: all}
}

// offerYears narrows r.years to those that lie wholly between a record's first and
// last values. A gap between these is an error later, not a year silently dropped.
func (r *reader) offerYears(e *entry, rec *record) {
	var years []int
	for year := rec.first.Year(); year <= rec.end.Year(); year++ {
		from, to := window(r.calendar, year)
		covered, inOtherRecords := !from.Before(rec.first) && !to.After(rec.end), r.years == nil || slices.Contains(r.years, year)
		if covered && inOtherRecords {
			years = append(years, year)
		}
	}
	if len(years) == 0 {
		r.fail(e.get("by_year"), msgNoCommonYear.With(rec.extent()))
		return
	}
	r.years = years
}
