package replay

import (
	"math"
	"slices"
	"time"

	"github.com/tailrace-hydro/tailrace/internal/calendar"
	"github.com/tailrace-hydro/tailrace/internal/field"
	"github.com/tailrace-hydro/tailrace/internal/i18n"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// An outline is what a schedule must cover in a case.
type outline struct {
	scenarios, reservoirs []string
	hasPlant              []bool // by reservoir
	// poolUsers names the users who draw from any pool, each name once.
	poolUsers []string
	// withdrawals holds the columns of each reservoir's own, in the case's order.
	withdrawals [][]column
	// decisions lists the columns of all decisions.
	decisions []column
	// calendar covers the whole horizon, of which the first past periods are over.
	calendar calendar.Calendar
	past     int
}

func newOutline(c *v1.Case) (*outline, error) {
	periods, err := calendar.New(c.GetHorizon())
	if err != nil {
		return nil, err
	}
	o := &outline{calendar: periods, decisions: []column{targetColumn, supplyColumn, passColumn}}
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
		o.withdrawals = append(o.withdrawals, o.addPoolUsers(r))
	}
	return o, nil
}

// addPoolUsers returns the columns of a reservoir's withdrawals.
func (o *outline) addPoolUsers(r *v1.Reservoir) (own []column) {
	for _, user := range r.GetDemands() {
		if user.GetSource() != v1.Source_SOURCE_POOL {
			continue
		}
		if !slices.Contains(o.poolUsers, user.GetName()) {
			o.decisions, o.poolUsers = append(o.decisions, o.columns()), append(o.poolUsers, user.GetName())
		}
		own = append(own, o.withdrawalColumn(user.GetName()))
	}
	return own
}

// withdrawalColumn is that of one of the poolUsers.
func (o *outline) withdrawalColumn(user string) column {
	return firstWithdrawalColumn + column(slices.Index(o.poolUsers, user))
}

func (o *outline) userOf(withdrawal column) string {
	return o.poolUsers[withdrawal-firstWithdrawalColumn]
}

// columns counts all that a row may have.
func (o *outline) columns() column { return firstWithdrawalColumn + column(len(o.poolUsers)) }

// newRow has no amounts yet.
func (o *outline) newRow(place func(column) i18n.Message) *row {
	return &row{amounts: slices.Repeat([]float64{math.NaN()}, int(o.columns())), place: place}
}

// periods counts those still to come.
func (o *outline) periods() int { return o.calendar.Periods() - o.past }

func (o *outline) startsPeriod(day time.Time) bool {
	_, starts := o.calendar.Index(day)
	return starts
}

func (o *outline) hasScenario(name string) bool { return slices.Contains(o.scenarios, name) }
