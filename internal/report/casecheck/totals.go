package casecheck

import (
	"cmp"
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/calendar"
	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/report/layout"
	"github.com/tailrace-hydro/tailrace/internal/units"
	"github.com/tailrace-hydro/tailrace/internal/words"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// A scenarioYear is the periods from first until end of one scenario.
type scenarioYear struct{ scenario, first, end int }

// scenarioYears cuts each scenario into years, counted from the horizon's start.
func (c checker) scenarioYears() (all []scenarioYear) {
	for scenario := range c.Scenarios {
		for first, years := 0, 1; first < c.Calendar.Periods(); years++ {
			if end, _ := c.Calendar.Index(c.Calendar[0].AddDate(years, 0, 0)); end > first {
				all, first = append(all, scenarioYear{scenario, first, end}), end
			}
		}
	}
	return all
}

// driestAndWettest keeps, in their order, the few years with the least and with the most
// mean inflow: a mistake in the data is likeliest to show there.
func (c checker) driestAndWettest(all []scenarioYear, r int) []scenarioYear {
	const few = 5
	flows := make(map[scenarioYear]float64, len(all))
	for _, s := range all {
		flows[s] = meanInflow(c.WholeHorizon(s.scenario, r)[s.first:s.end])
	}
	ranked := slices.SortedStableFunc(slices.Values(all), func(a, b scenarioYear) int { return cmp.Compare(flows[a], flows[b]) })
	kept := slices.Concat(ranked[:few], ranked[len(ranked)-few:])
	return slices.DeleteFunc(slices.Clone(all), func(s scenarioYear) bool { return !slices.Contains(kept, s) })
}

// totals tabulates what each scenario brings and asks for, year by year.
func (c checker) totals(r int) string {
	all := c.scenarioYears()
	rows := all
	if len(all) > maxYears {
		rows = c.driestAndWettest(all, r)
	}
	periods := func(row int) []reservoir.Period {
		return c.WholeHorizon(rows[row].scenario, r)[rows[row].first:rows[row].end]
	}
	t := layout.Table{Rows: len(rows)}
	t.AddKey(layout.Texts(c.Say(words.Scenario), func(row int) string { return c.Scenarios[rows[row].scenario] }))
	t.AddKey(layout.Texts(c.Say(words.TotalsFor), func(row int) string {
		return c.Say(i18n.FromTo, c.Calendar.Date(rows[row].first), c.lastDay(rows[row].end))
	}))
	add := func(name string, u units.Unit, value func([]reservoir.Period) float64) {
		t.Add(layout.Column{Name: name, Unit: c.unit(u), Numeric: true, Cell: func(row int) layout.Cell {
			return layout.Cell{Text: formatNumber(value(periods(row)) / u.SI)}
		}})
	}
	total := func(of field) func([]reservoir.Period) float64 {
		return func(periods []reservoir.Period) float64 { return sum(periods, of) }
	}
	add(c.Say(words.Inflow), c.Units.Volume, total(inflow))
	add(c.Say(words.MeanInflow), c.Units.Flow, meanInflow)
	for d, user := range c.Source.GetReservoirs()[r].GetDemands() {
		add(user.GetName(), c.Units.Volume, total(demand(d)))
	}
	if c.Model.Reservoirs[r].Plant != nil && c.HasPlan {
		add(c.Say(words.Plan), c.Units.Energy, total(plan))
	}
	text := t.Text(pageWidth)
	if len(all) > len(rows) {
		text += c.Say(words.ExtremeYears, len(all)) + "\n"
	}
	return text
}

func (c checker) years() float64 {
	return float64(calendar.DaysBetween(c.Calendar[0], c.Calendar[c.Calendar.Periods()])) / daysPerYear
}

// A field picks one input of a period.
type field func(*reservoir.Period) float64

func inflow(p *reservoir.Period) float64 { return p.Inflow }

func plan(p *reservoir.Period) float64 { return p.Plan }

func maxStorage(p *reservoir.Period) float64 { return p.MaxStorage }

func minStorage(p *reservoir.Period) float64 { return p.MinStorage }

func capacityKW(p *reservoir.Period) float64 { return p.MaxEnergy * hourSeconds / p.Seconds }

func demand(d int) field { return func(p *reservoir.Period) float64 { return p.Demands[d] } }

func sum(periods []reservoir.Period, of field) (total float64) {
	for i := range periods {
		total += of(&periods[i])
	}
	return total
}

func meanInflow(periods []reservoir.Period) float64 {
	return sum(periods, inflow) / sum(periods, func(p *reservoir.Period) float64 { return p.Seconds })
}

func largest(periods []reservoir.Period, of field) float64 {
	most := math.Inf(-1)
	for i := range periods {
		most = max(most, of(&periods[i]))
	}
	return most
}

func smallest(periods []reservoir.Period, of field) float64 {
	return -largest(periods, func(p *reservoir.Period) float64 { return -of(p) })
}

// extremes gives the least and the greatest value of a series, in any scenario.
func extremes(s *v1.Series) (least, most float64) {
	if len(s.GetValues()) > 0 {
		return slices.Min(s.GetValues()), slices.Max(s.GetValues())
	}
	if len(s.GetByScenario()) == 0 {
		return s.GetConstant(), s.GetConstant()
	}
	least, most = math.Inf(1), math.Inf(-1)
	for _, own := range s.GetByScenario() {
		low, high := extremes(own)
		least, most = min(least, low), max(most, high)
	}
	return least, most
}
