package report

import (
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/report/layout"
	"github.com/tailrace-hydro/tailrace/internal/words"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// isScheduled tells whether a run has water decisions beside its targets.
func isScheduled(run *v1.Run) bool { return run.GetRule() == v1.Rule_RULE_SCHEDULED }

func ruleName(run *v1.Run) string { return enumName(run.GetRule(), "RULE_") }

func outflow(p *v1.Period) float64 { return p.GetTurbineM3() + p.GetBypassM3() + p.GetSpillM3() }

// releasesTable tells the operator of a reservoir what to let out, and what each user who
// goes short is to get. It is nil if there is neither a water decision nor a choice among users.
func (r *report) releasesTable(run *v1.Run, res *v1.ReservoirRun) *layout.Table {
	m, periods := r.periodMeasures(res), res.GetPeriods()
	t := byPeriod(r, words.Releases, periods)
	t.Add(m.outflow.column(periods))
	t.Note = r.Say(words.OutflowMeans)
	if isScheduled(run) {
		t.Add(columns(periods, m.scheduledSupply, m.scheduledPass)...)
		t.Note = r.Paragraph(t.Note, r.waterDecisionsNote(res))
	}
	anyShort := false
	for u, user := range res.GetDemands() {
		var own []measure[*v1.Period]
		if isScheduled(run) && user.GetFromPool() {
			own = append(own, scheduledWithdrawal[*v1.Period](r, res, user.GetName()))
		}
		if r.Volume.IsReal(user.GetShortageM3()) {
			supply, shortage := r.userMeasures(u)
			own, anyShort = append(own, supply, shortage), true
		}
		t.Add(layout.Grouped(user.GetName(), columns(periods, own...)...)...)
	}
	if choosesAmongUsers := anyShort && len(res.GetDemands()) > 1; !choosesAmongUsers && !isScheduled(run) {
		return nil
	}
	return t
}

// robustReleasesTable gives the water decisions that all scenarios share at reservoir i, the
// range of its outflow, and what its users lack on average; nil if the plan is targets alone.
func (r *report) robustReleasesTable(i int) *layout.Table {
	if !r.robustIsScheduled() {
		return nil
	}
	res := r.reservoirs()[i]
	m, periods := r.robustMeasures(), r.robust.GetReservoirs()[i].GetPeriods()
	t := byPeriod(r, words.Releases, periods)
	t.Add(columns(periods, m.scheduledSupply, m.scheduledPass)...)
	t.Add(r.outflowRange(i)...)
	for u, user := range res.GetDemands() {
		if user.GetFromPool() {
			addWithdrawals(r, t, res, periods, []string{user.GetName()})
		}
		mean := func(p robustPeriod) float64 { return p.GetShortageM3()[u] }
		shortage := newMeasure(r, words.MeanShortage, r.Volume, totalled|alerting, mean)
		t.AddAlerts(layout.Grouped(user.GetName(), shortage.column(periods))...)
	}
	t.Note = r.Paragraph(r.waterDecisionsNote(res), r.Say(words.OutflowMeans))
	return t
}

func (r *report) waterDecisionsNote(res *v1.ReservoirRun) string {
	if hasPoolUsers(res) {
		return r.Paragraph(r.Say(words.WaterDecisionsMean), r.Say(words.WithdrawalMeans))
	}
	return r.Say(words.WaterDecisionsMean)
}

func (r *report) robustIsScheduled() bool { return isScheduled(r.scenarios[0].mainRun()) }

// outflowRange gives the least and the most that reservoir i lets out in any scenario.
func (r *report) outflowRange(i int) []layout.Column {
	byScenario := make([][]float64, len(r.periods()))
	for _, run := range r.mainRuns() {
		for t, p := range run.GetReservoirs()[i].GetPeriods() {
			byScenario[t] = append(byScenario[t], outflow(p))
		}
	}
	return layout.Grouped(r.Say(words.Outflow), columns(byScenario,
		newMeasure(r, words.LeastOutflow, r.Volume, noFlags, slices.Min[[]float64]),
		newMeasure(r, words.MostOutflow, r.Volume, noFlags, slices.Max[[]float64]),
	)...)
}

// orNaN gives an optional field as a measure needs it.
func orNaN(x *float64) float64 {
	if x == nil {
		return math.NaN()
	}
	return *x
}
