package replay

import (
	"slices"
	"time"

	"github.com/tailrace-hydro/tailrace/internal/calendar"
	"github.com/tailrace-hydro/tailrace/internal/field"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// An outline is what a schedule must cover in a case.
type outline struct {
	scenarios, reservoirs []string
	hasPlant              []bool // by reservoir
	// calendar covers the whole horizon, of which the first past periods are over.
	calendar calendar.Calendar
	past     int
}

func newOutline(c *v1.Case) (*outline, error) {
	periods, err := calendar.New(c.GetHorizon())
	if err != nil {
		return nil, err
	}
	o := &outline{calendar: periods}
	if day, err := calendar.ParseDate(c.GetReplanFrom()); err == nil {
		o.past, _ = periods.Index(day)
	}
	for _, s := range c.GetScenarios() {
		o.scenarios = append(o.scenarios, s.GetName())
	}
	if o.scenarios == nil {
		o.scenarios = []string{field.BaseScenario}
	}
	for _, r := range c.GetReservoirs() {
		o.reservoirs, o.hasPlant = append(o.reservoirs, r.GetName()), append(o.hasPlant, r.GetPlant() != nil)
	}
	return o, nil
}

// periods counts those still to come.
func (o *outline) periods() int { return o.calendar.Periods() - o.past }

func (o *outline) startsPeriod(day time.Time) bool {
	_, starts := o.calendar.Index(day)
	return starts
}

func (o *outline) hasScenario(name string) bool { return slices.Contains(o.scenarios, name) }
