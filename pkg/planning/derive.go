package planning

import (
	"context"
	"slices"
	"time"

	"github.com/tailrace-hydro/tailrace/internal/calendar"
	"github.com/tailrace-hydro/tailrace/internal/plan/rulechart"
	"github.com/tailrace-hydro/tailrace/internal/plan/search"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
	"github.com/tailrace-hydro/tailrace/pkg/swarm"
)

// DeriveRuleChart derives a rule chart from the case's record, as the settings' derivation says. The chart and
// its figures are in the result's chart study. If it is cancelled or its evaluator fails, it returns the best
// chart so far, if there is one, marked unfinished and with the error.
func (p Planner) DeriveRuleChart(ctx context.Context, c *v1.Case, s *v1.Settings) (*v1.Result, error) {
	started := time.Now()
	r, err := newChartRequest(c, s)
	if err != nil {
		return nil, err
	}
	d := &derivation{reporter: newReporter(p, started), chartRequest: r, started: started}
	if !r.load(p.Resume, &d.chartCheckpoint) {
		d.chartCheckpoint = chartCheckpoint{}
	}
	for n := 0; n < len(r.splits) && err == nil; n++ {
		err = d.fitSplit(ctx, n)
	}
	if err == nil && d.wantsHindsight() {
		err = d.findHindsight(ctx)
	}
	if len(d.conventional) == 0 {
		return nil, err
	}
	d.finished = err == nil
	result, finishErr := d.result()
	if finishErr != nil {
		return nil, finishErr
	}
	return result, err
}

// A derivation is one request for a rule chart being worked on. It fits a chart to each split in turn,
// and then searches for the schedule of hindsight.
type derivation struct {
	reporter
	*chartRequest
	chartCheckpoint
	started time.Time

	conventional []*rulechart.Conventional // by split
	current      *rulechart.Fit
	hindsight    *search.Search
	finished     bool
}

// A chartCheckpoint is the state of a derivation. The conventional charts and hindsight are found again.
type chartCheckpoint struct {
	Done    []fittedChart
	Current rulechart.State
	// History follows the search for the first chart.
	History []chartPoint
}

// A fittedChart is what the search on one split ended with.
type fittedChart struct {
	Charts                []reservoir.Chart
	Evaluations           int64
	Particles, Iterations int
	Stop                  v1.StopReason
}

// wantsHindsight is false too where the record is longer than any case's horizon may be, as that would take gigabytes.
func (d *derivation) wantsHindsight() bool {
	periods := 0
	for _, y := range d.years {
		periods += y.To - y.From
	}
	return !d.settings.GetDerivation().GetNoHindsight() && periods <= calendar.MaxPeriods
}

// steps counts the fits and the search for hindsight.
func (d *derivation) steps() int {
	if d.wantsHindsight() {
		return len(d.splits) + 1
	}
	return len(d.splits)
}

// fitSplit derives the conventional chart of split n and, unless it is done or not wanted, the optimised one.
func (d *derivation) fitSplit(ctx context.Context, n int) error {
	problem := d.problem(d.splits[n].fitted)
	conventional, err := rulechart.NewConventional(ctx, problem)
	if err != nil {
		return err
	}
	if d.conventional = append(d.conventional, conventional); n < len(d.Done) {
		return nil
	}
	if d.pause(0); d.settings.GetDerivation().GetConventional() {
		d.Done = append(d.Done, fittedChart{Charts: conventional.Charts})
		return nil
	}
	s := d.settings
	options := rulechart.Options{Seed: uint64(s.GetSeed()), Particles: int(s.GetParticles()), Iterations: int(s.GetIterations())}
	if d.current, err = rulechart.NewFit(ctx, conventional, options); err != nil {
		return err
	}
	d.current.State, d.current.Pause = d.Current, d.pause
	share := d.shareOfTime(d.started, d.steps()-n)
	forSearch := share - share/5
	searchStop, err := runWithin(ctx, forSearch, func(ctx context.Context) (search.Ending, error) {
		return search.OutOfBudget, d.runFit(ctx, problem, d.splits[n].fitted)
	})
	if err != nil {
		return err
	}
	var charts []reservoir.Chart
	stop, err := runWithin(ctx, min(share, max(share-forSearch, 1)), func(ctx context.Context) (search.Ending, error) {
		charts = d.current.Simplest(ctx)
		return search.OutOfBudget, ctx.Err()
	})
	if searchStop == v1.StopReason_STOP_REASON_TIME_LIMIT {
		stop = searchStop
	}
	if err == nil {
		d.Done, d.current, d.Current = append(d.Done, fittedBy(d.current, charts, stop)), nil, rulechart.State{}
	}
	return err
}

func fittedBy(f *rulechart.Fit, charts []reservoir.Chart, stop v1.StopReason) fittedChart {
	return fittedChart{charts, f.Evaluations, f.Particles(), f.Iterations, stop}
}

func (d *derivation) runFit(ctx context.Context, problem rulechart.Problem, years []int) error {
	form := d.current.Form()
	var evaluators [2]swarm.Evaluator
	for i, inflowShare := range []float64{1, rulechart.DryShare} {
		if d.Open == nil {
			evaluators[i] = newChartEvaluator(rulechart.WithInflow(problem.Record, inflowShare), form, d.reliabilities.Allowed)
			continue
		}
		e, release, err := d.Open(ctx, d.chartModel(rulechart.Message(d.Case, form), years, inflowShare))
		if err != nil {
			return err
		}
		defer release()
		evaluators[i] = e
	}
	return d.current.Run(ctx, evaluators[0], evaluators[1])
}

// findHindsight searches for F4 on the years that the chart is judged on, in this process. It must end with what the chart does.
func (d *derivation) findHindsight(ctx context.Context) error {
	trial := d.trial()
	rec := d.Record(d.yearsOf(trial.years))
	for r, balances := range rec.Operate(trial.charts...).Balances {
		rec.Scenarios[0].EndGoals[r] = min(balances[len(balances)-1].End, rec.Scenarios[0].Periods[r][len(balances)-1].MaxStorage)
	}
	d.hindsight = search.New(rec.Model, search.Options{Method: search.DP, Seed: uint64(d.settings.GetSeed())})
	d.hindsight.Pause = func(fraction float64, _ bool) { d.pause(fraction) }
	stop, err := runWithin(ctx, d.shareOfTime(d.started, 1), func(ctx context.Context) (search.Ending, error) {
		err := d.hindsight.Run(ctx, func(rule reservoir.Rule) (swarm.Evaluator, error) { return newEvaluator(rec.Model, rule), nil })
		return d.hindsight.Ending, err
	})
	if err != nil || stop == v1.StopReason_STOP_REASON_TIME_LIMIT { // a part of the search would be no bound
		d.hindsight = nil
	}
	return err
}

// pause follows the search, and makes the callbacks that are due.
func (d *derivation) pause(fraction float64) {
	const points = 20
	if d.current != nil {
		d.Current = d.current.State
		if isFirst := len(d.Done) == 0; isFirst && int(fraction*points) >= len(d.History) {
			d.History = append(d.History, d.pointOf(d.given()))
		}
	}
	d.report(func() *v1.Progress { return d.progressAt(fraction) }, d.result, func() { d.store(d.chartCheckpoint, d.Checkpoint) })
}

// given is the chart to give, as it stands.
func (d *derivation) given() fittedChart {
	switch {
	case len(d.Done) > 0:
		return d.Done[0]
	case d.current != nil:
		return fittedBy(d.current, d.current.Charts(), v1.StopReason_STOP_REASON_INTERRUPTED)
	}
	return fittedChart{Charts: d.conventional[0].Charts, Stop: v1.StopReason_STOP_REASON_INTERRUPTED}
}

// A chartTrial is the years that a chart is judged on, with the chart and the conventional one to run in each.
type chartTrial struct {
	sample               v1.Sample
	years                []int
	charts, conventional [][]reservoir.Chart
}

// trial is that of the held-out years or, if there are none, of the fitted ones. All splits must be done.
func (d *derivation) trial() chartTrial {
	t := chartTrial{sample: v1.Sample_SAMPLE_HELD_OUT}
	for n, s := range d.splits {
		t.years = append(t.years, s.heldOut...)
		t.charts = append(t.charts, slices.Repeat([][]reservoir.Chart{d.Done[n].Charts}, len(s.heldOut))...)
		t.conventional = append(t.conventional, slices.Repeat([][]reservoir.Chart{d.conventional[n].Charts}, len(s.heldOut))...)
	}
	if len(t.years) == 0 || d.foldsWereCutShort() {
		return d.fittedTrial()
	}
	return t
}

// foldsWereCutShort reports whether the time limit left some fold under half the search that the chart to give
// had. It would then judge another method.
func (d *derivation) foldsWereCutShort() bool {
	return slices.ContainsFunc(d.Done, func(f fittedChart) bool {
		return f.Stop == v1.StopReason_STOP_REASON_TIME_LIMIT && f.Evaluations < d.Done[0].Evaluations/2
	})
}

func (d *derivation) fittedTrial() chartTrial {
	return chartTrial{
		v1.Sample_SAMPLE_FITTED, d.splits[0].fitted, [][]reservoir.Chart{d.given().Charts}, [][]reservoir.Chart{d.conventional[0].Charts},
	}
}
