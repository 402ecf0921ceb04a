package casereader

import (
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/calendar"
	"github.com/tailrace-hydro/tailrace/internal/field"
	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/document"
	"github.com/tailrace-hydro/tailrace/internal/units"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// inTransit reads the water on its way, against the reservoir's travel time.
func (r *reader) inTransit(e *entry, res *v1.Reservoir) {
	f := field.Reservoir.Get("in_transit")
	byDays, periods := e.parent.get("travel_days"), int(res.GetTravelPeriods())
	inOnePeriod := field.In(f.Measure.Kinds...) // which leaves out amounts per month
	switch {
	case byDays == nil && (periods < 1 || periods > r.calendar.Periods()):
		r.fail(e, msgTransitNeedsTravel.With(r.calendar.Periods()))
	case byDays == nil:
		res.InTransitM3 = r.firstPeriods(e, r.meaningOf(f), periods)
	case r.failed[byDays.Node]:
		r.blame(e)
	case e.is(document.Text):
		r.steadyTransit(e, inOnePeriod, res)
	default:
		res.InTransitM3 = r.listedTransit(e, inOnePeriod, res.GetTravelDays())
	}
}

// steadyTransit reads one flow, or one volume where it is clear when that arrives.
func (r *reader) steadyTransit(e *entry, m field.Measure, res *v1.Reservoir) {
	switch q, periods := r.quantity(e, m, r.units.Volume), r.calendar.Begun(res.GetTravelDays()); {
	case q.kind == units.Flow || q.value == 0:
		res.InTransitM3S = &q.value
	case periods > 1:
		r.fail(e, msgTransitVolumeUnclear.With(periods))
	default:
		res.InTransitM3 = []float64{q.value}
		if _, unit, _ := splitNumber(e.Text); unit == "" { // beside travel_days, a flow is as likely meant
			r.warn(e, msgBareTransit.With(r.units.Volume.Name))
		}
	}
}

// listedTransit reads what arrives in each period that begins within so many days. A flow
// runs only until they have passed.
func (r *reader) listedTransit(e *entry, m field.Measure, days float64) (volumes []float64) {
	list := e
	if e.is(document.Map) {
		keys := slices.Concat(seriesKeys, tableKeys(true))
		r.object(e, namesOf(keys))
		if list = e.get("values"); list == nil {
			r.missing(e, msgTransitForm)
			return nil
		}
		r.only(e, keys, i18n.Verbatim("travel_days"), "values", "unit")
	}
	left := days
	for t, q := range r.quantities(list, m, r.bareUnit(e.get("unit"), m)) {
		length := float64(r.calendar.Days(min(t, r.calendar.Periods()-1))) // too long a list is refused later
		if q.kind == units.Flow {
			q.value *= max(min(left, length), 0) * calendar.DaySeconds
		}
		volumes, left = append(volumes, q.value), left-length
	}
	if r.tainted[e.Node] {
		r.blame(e)
	}
	return volumes
}
