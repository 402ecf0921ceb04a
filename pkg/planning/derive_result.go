package planning

import (
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/tailrace-hydro/tailrace/internal/plan/analysis"
	"github.com/tailrace-hydro/tailrace/internal/plan/rulechart"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// result gives the derivation's answer as it stands. It has held-out figures once every split is done.
func (d *derivation) result() (*v1.Result, error) {
	a, given, conventional, whole := analysis.New(d.Case), d.given(), d.fitters[0].conventional, d.recordOf(d.allYears())
	trace := whole.Operate(given.Charts)
	study := a.Study(rulechart.Message(d.Case, given.Charts), d.years, whole, trace)
	for _, y := range d.splits[0].fitted {
		study.Years[y].Fitted = true
	}
	study.CarriedOver, study.Conventional = len(d.scenarios) > 1, rulechart.Message(d.Case, conventional.Charts)
	for r, firm := range conventional.Firm {
		if res := d.Source.GetReservoirs()[r]; res.GetPlant() != nil {
			study.FirmOutputs = append(study.FirmOutputs, &v1.FirmOutput{
				Reservoir: res.GetName(), PowerKw: firm.Power, ReliabilityByYears: firm.ByYears, ReliabilityByPeriods: firm.ByPeriods,
			})
		}
	}
	fitted := d.fittedTrial(given)
	if d.allSplitsAreDone() {
		if t := d.trial(); t.sample != fitted.sample {
			study.Performances = d.performances(a, t, nil, true)
		}
	}
	if len(fitted.years) < len(d.years) {
		trace = nil
	}
	onFitted := d.performances(a, fitted, trace, study.Performances == nil)
	study.Performances = append(study.Performances, onFitted...)
	a.WarnOfDerivation(study)

	result := &v1.Result{
		Settings: d.settings, Unfinished: !d.finished, Evaluations: d.evaluations(), ChartStudy: study, Warnings: a.Warnings(),
	}
	if !d.settings.GetDerivation().GetConventional() {
		result.ChartSearch = d.searchMessage(given, onFitted[0])
	}
	if d.foldsWereCutShort() {
		result.Settings = proto.CloneOf(d.settings)
		result.Settings.Derivation.Folds, result.ChartSearch.StopReason = 1, v1.StopReason_STOP_REASON_TIME_LIMIT
	}
	return result, finish(result, d.Case)
}

// recordOf is that of some years, in rising order.
func (d *derivation) recordOf(years []int) *reservoir.Record {
	if slices.Equal(years, d.splits[0].fitted) {
		return d.fitters[0].record
	}
	return d.Record(d.yearsOf(years))
}

// A yardstick is a scheme that stands beside the chart on a sample of years, and does not change as the search goes on.
type yardstick struct {
	sample v1.Sample
	scheme v1.Scheme
}

// performances gives the figures of a trial's charts and, if asked, of F3 or F1 and any hindsight on the same years. It
// runs the charts unless it is given their trace.
func (d *derivation) performances(
	a *analysis.Analyst, t chartTrial, trace *reservoir.ChartTrace, withSchemes bool,
) (all []*v1.Performance) {
	rec := d.recordOf(t.years)
	figures := func(scheme v1.Scheme, trace [][]reservoir.Balance) *v1.Performance {
		return a.Performance(t.sample, scheme, rec, trace, d.reliabilities)
	}
	addYardstick := func(scheme v1.Scheme, run func() [][]reservoir.Balance) {
		key := yardstick{t.sample, scheme}
		if d.yardsticks[key] == nil {
			d.yardsticks[key] = figures(scheme, run())
		}
		all = append(all, proto.CloneOf(d.yardsticks[key]))
	}
	if trace == nil {
		trace = rec.Operate(t.charts...)
	}
	all = append(all, figures(v1.Scheme_SCHEME_RULE_CHART, trace.Balances))
	if !d.settings.GetDerivation().GetConventional() {
		addYardstick(v1.Scheme_SCHEME_CONVENTIONAL_CHART, func() [][]reservoir.Balance { return rec.Operate(t.conventional...).Balances })
	}
	if !withSchemes {
		return all
	}
	baselines := a.Baselines()
	addYardstick(baselines[len(baselines)-1], func() [][]reservoir.Balance {
		simple, _ := rec.Trace(0, reservoir.CoverDemand, rec.Plan(0)) // which with no plan is F1
		return simple
	})
	if d.finished && d.hindsight != nil {
		all = append(all, figures(v1.Scheme_SCHEME_F4_OPTIMIZED, d.hindsight.Schedule().Trace(rec.Model)))
	}
	return all
}

func (d *derivation) searchMessage(f fittedChart, onFitted *v1.Performance) *v1.Search {
	m := &v1.Search{StopReason: f.Stop, Evaluations: f.Evaluations, Particles: int32(f.Particles), Iterations: int32(f.Iterations)}
	earlier := slices.DeleteFunc(slices.Clone(d.History), func(p chartPoint) bool { return p.Evaluations == f.Evaluations })
	for _, p := range append(earlier, d.pointOf(f, onFitted)) {
		m.Convergence = append(m.Convergence, &v1.SearchPoint{
			Evaluations: p.Evaluations, ShortageM3: p.Shortage, Deviation: p.Deviation, Value: p.Value,
		})
	}
	return m
}
