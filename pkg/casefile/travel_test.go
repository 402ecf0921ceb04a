package casefile_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/tailrace-hydro/tailrace/internal/calendar"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/planning"
)

// steadyRiver has two weirs. The upper sends 10 m³/s, of which 8 arrive, as they did before the horizon.
const steadyRiver = `
reservoirs:
  - {name: upper, pool_level: 100, inflow: 10 m3/s, downstream: lower, travel_loss: 20 %%, travel_days: %g, in_transit: %s%s}
  - {name: lower, pool_level: 50, inflow: 0%s}
`

func TestASteadyRiverStaysSteady(t *testing.T) {
	f1 := &v1.Simulation{Scheme: v1.Scheme_SCHEME_F1_SUPPLY_ONLY}
	for _, periods := range []string{
		horizon("2027-01-01", "month", 14), horizon("2028-01-15", "month", 5), horizon("2027-01-21", "ten_day", 9),
		horizon("2028-01-21", "ten_day", 9), horizon("2028-02-07", "week", 6), horizon("2028-02-26", "day", 8),
		"horizon: {boundaries: [2100-02-01, 2100-02-02, 2100-03-01, 2100-03-04, 2100-07-19, 2100-07-20]}",
	} {
		for _, days := range []float64{0, 0.01, 1, 1.0 / 3, 2.75, 10, 29, 31, 45.5, 100, 999.9} {
			base := must(loadText(periods + fmt.Sprintf(steadyRiver, days, "8 m3/s", "", "")))
			dates := must(calendar.New(base.GetHorizon()))
			listed := "[" + strings.Repeat("8 m3/s, ", dates.Begun(days)) + "]"
			for _, past := range []int{0, 1, 3, dates.Periods() - 1} {
				head, upper, lower := periods, "", ""
				if past > 0 {
					head, upper, lower = head+"\nreplan_from: "+dates.Date(past), ", observed: {sent: 10 m3/s}", ", observed: {}"
				}
				for _, inTransit := range []string{"8 m3/s", listed} {
					text := head + fmt.Sprintf(steadyRiver, days, inTransit, upper, lower)
					run := must(planning.Simulate(t.Context(), must(loadText(text)), f1)).GetRuns()[0]
					for k, p := range run.GetReservoirs()[1].GetPeriods() {
						if flow := p.GetInflowM3() / dates.Seconds(past+k); math.Abs(flow-8) > 1e-9 {
							t.Fatalf("%.12g m³/s arrive from %s in\n%s", flow, p.GetStart(), text)
						}
					}
					// A list says nothing of what arrives after the horizon.
					onTheWay := days
					if inTransit == listed {
						onTheWay = min(days, float64(calendar.DaysBetween(dates[0], dates[dates.Periods()])))
					}
					if got, want := run.GetReservoirs()[0].GetInTransitEndM3(), 8*onTheWay*day; math.Abs(got-want) > 1e-3 {
						t.Fatalf("%.12g m³ are left in transit, want %.12g, in\n%s", got, want, text)
					}
				}
			}
		}
	}
}
