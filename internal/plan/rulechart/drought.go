package rulechart

import (
	"slices"

	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// dryShare of the inflow makes the dry record, which each candidate runs too. A chart that is fitted to the record
// alone just survives the worst drought in it, and fails in the first that is worse.
const dryShare = 0.8

const (
	// dryCostShare of the dry record's cost counts, which settles the zones that the record seldom reaches.
	dryCostShare = 0.25
	// dryShortagePrice is what a mean period's demand counts for if it is missing there, in periods of cost.
	dryShortagePrice = 1.5
)

// dryRecord is a record with dryShare of its inflow. A negative inflow stays as it is.
func dryRecord(rec *reservoir.Record) *reservoir.Record {
	scaled, model, scenario := *rec, *rec.Model, rec.Scenarios[0]
	scenario.Periods = nil
	for _, periods := range rec.Scenarios[0].Periods {
		periods = slices.Clone(periods)
		for t := range periods {
			periods[t].Inflow = min(periods[t].Inflow, dryShare*periods[t].Inflow)
		}
		scenario.Periods = append(scenario.Periods, periods)
	}
	model.Scenarios, scaled.Model = []reservoir.Scenario{scenario}, &model
	return &scaled
}

// A dryPrice turns the objectives on the dry record into a term of the cost. It is a price and not a rank in the order
// of objectives, as that record never happened: a chart takes the cover that comes cheaply, and no more.
type dryPrice struct {
	record *reservoir.Record // the one that did happen
	// weights holds what a unit of each volume counts for, in periods of cost.
	weights []float64
}

// newDryPrice leaves out the shortage of a rank in which some user has a required reliability, since that states the risk to take.
func newDryPrice(p Problem) dryPrice {
	rec, layout := p.Record, p.Record.Layout()
	price := dryPrice{rec, make([]float64, layout.Cost)}
	var demand float64
	for _, periods := range rec.Scenarios[0].Periods {
		for t := range periods {
			demand += periods[t].Demand() / float64(len(periods))
		}
	}
	for rank := 0; rank < layout.Ranks && demand > 0; rank++ {
		weight := dryShortagePrice * layout.RankWeight(rank) / demand
		if price.weights[layout.Shortage(rank)] = weight; layout.Protected(rank) >= 0 {
			price.weights[layout.Protected(rank)] = weight
		}
	}
	for r, allowances := range p.Reliabilities.Allowed.Users {
		for i, allowed := range allowances {
			if allowed.Share > 0 {
				price.weights[rec.ShortageObjective(rec.Reservoirs[r].Demands[i])] = 0
			}
		}
	}
	return price
}

// of gives the term for a candidate that has a cost on the record. Under FirmOutput the dry record's own cost
// is left out, or the least output would be that of a drought which never happened.
func (p dryPrice) of(dry []float64, cost float64) float64 {
	var periods float64
	for k, weight := range p.weights {
		periods += float64(weight * dry[k])
	}
	term := float64(periods * p.record.PeriodOfCost(cost))
	if p.record.Aim != reservoir.FirmOutput {
		term += float64(dryCostShare * dry[len(dry)-1])
	}
	return term
}
