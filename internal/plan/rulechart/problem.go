// Package rulechart derives rule charts from a record: the firm output and the conventional chart, and
// from there an optimised one. docs/rule-charts.md describes the methods.
//
// Budgets count work, not time, so that a chart has the same bits on any machine.
package rulechart

import (
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/calendar"
	"github.com/tailrace-hydro/tailrace/internal/plan/compile"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// A Problem is the years that a chart is derived from, and what is asked of it.
type Problem struct {
	Case          *compile.Case
	Record        *reservoir.Record
	Reliabilities compile.Reliabilities
}

// score gives the objectives of charts on the record.
func (p Problem) score(charts []reservoir.Chart) []float64 {
	score := make([]float64, p.Record.Objectives())
	reservoir.NewChartScorer(p.Record, charts, p.Reliabilities.Allowed).Score(reservoir.AppendCharts(nil, charts), score)
	return score
}

// days gives those of the year on which the chart has its lines. They are the starts of the periods if every
// year has the same, and not too many. Otherwise they are the starts of ten-day periods.
func (p Problem) days() []int {
	const mostDays = 53
	rec := p.Record
	daysOf := func(y reservoir.Year) []int { return rec.Days[y.From:y.To] }
	first := daysOf(rec.Years[0])
	differs := func(y reservoir.Year) bool { return !slices.Equal(daysOf(y), first) }
	if len(first) <= mostDays && !slices.ContainsFunc(rec.Years, differs) {
		return slices.Compact(slices.Clone(first))
	}
	var days []int
	for offset := range reservoir.DaysInChart {
		if day := (first[0] + offset) % reservoir.DaysInChart; calendar.StartsTenDays(day) {
			days = append(days, day)
		}
	}
	return days
}

// A crossing is where the record passes one of the chart's days: so far along a period.
type crossing struct {
	row, period int
	along       float64
}

// crossings lists every pass of the record through the given days.
func crossings(rec *reservoir.Record, days []int) (all []crossing) {
	for t, start := range rec.Days {
		length := int(rec.Scenarios[0].Periods[0][t].Seconds / calendar.DaySeconds)
		if t+1 < len(rec.Days) && length < reservoir.DaysInChart { // which leaves out a 29 February
			length = reservoir.DaysUntil(start, rec.Days[t+1])
		}
		for row, day := range days {
			if since := reservoir.DaysUntil(start, day); since < length {
				all = append(all, crossing{row, t, float64(since) / float64(length)})
			}
		}
	}
	return all
}

// on reads a series that has a value for each period's start, and one for the record's end.
func (c crossing) on(series []float64) float64 {
	return series[c.period] + float64(c.along*(series[c.period+1]-series[c.period]))
}
