package report

import (
	"cmp"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/report/chart"
	"github.com/tailrace-hydro/tailrace/internal/words"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// robustCharts are the charts of reservoir i under a robust plan.
func (r *report) robustCharts(i int) []*chart.Chart {
	res, periods, m := r.reservoirs()[i], r.robust.GetReservoirs()[i].GetPeriods(), r.robustMeasures()
	var charts []*chart.Chart
	if res.GetHasPlant() {
		plan := r.periodChart(r.Say(words.MeanEnergyChart), words.Energy, r.Energy)
		if r.hasPlan() {
			plan.Title = r.Say(words.TargetChart)
			plan.Add(planSeries(plan, m.plan, periods))
		}
		plan.Add(m.target.series(periods, chart.Bar, chart.Blue), m.energy.series(periods, chart.Line, chart.Orange))
		delivery := r.periodChart(r.Say(words.DeliveryChart), words.Chance, words.Shares)
		delivery.Add(m.delivery.series(periods, chart.Stack, chart.Sky))
		delivery.AxisIncludes = 1
		charts = append(charts, plan, delivery)
	}
	if hasStorage(res) {
		storage, level := r.storageAndLevelCharts(res, func(limit measure[*v1.Period]) bool { return r.sameInAllRuns(i, limit) })
		r.addBands(storage, periods, robustPeriod.GetStorageEndM3)
		r.addBands(level, periods, robustPeriod.GetLevelEndM)
		charts = append(charts, storage, level)
	}
	for u, user := range res.GetDemands() {
		c := r.periodChart(r.Say(words.Labelled, r.Say(words.ShortageChance), user.GetName()), words.Chance, words.Shares)
		c.Small, c.AxisIncludes = true, 0.1
		if c.AddUnlessZero(r.shortageChance(u).series(periods, chart.Stack, chart.Vermilion)); c.Series != nil {
			charts = append(charts, c)
		}
	}
	return charts
}

func (r *report) addBands(c *chart.Chart, periods []robustPeriod, spread func(robustPeriod) *v1.Percentiles) {
	p := r.percentiles(c.Scale, spread)
	band := func(low, high int, color chart.Color) chart.Series {
		s := p[high].named(r.Say(words.Between, low, high)).series(periods, chart.Band, color)
		s.Low, s.Edges = p[low].series(periods, chart.Band, color).Values, [2]string{p[low].name, p[high].name}
		return s
	}
	median := p[50].named(r.Say(words.Median)).series(periods, chart.Line, chart.Blue)
	c.Add(band(5, 95, chart.PaleBlue), band(25, 75, chart.MidBlue), median)
}

// sameInAllRuns tells whether reservoir i has one and the same limit in all scenarios.
func (r *report) sameInAllRuns(i int, limit measure[*v1.Period]) bool {
	return !slices.ContainsFunc(r.result.GetRuns(), func(run *v1.Run) bool {
		return !slices.EqualFunc(run.GetReservoirs()[i].GetPeriods(), r.reservoirs()[i].GetPeriods(),
			func(a, b *v1.Period) bool { return cmp.Compare(limit.of(a), limit.of(b)) == 0 })
	})
}
