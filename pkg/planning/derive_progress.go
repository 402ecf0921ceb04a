package planning

import (
	"github.com/tailrace-hydro/tailrace/internal/plan/analysis"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// A chartPoint is how the best chart did in a mean year, after some evaluations.
type chartPoint struct {
	Evaluations                int64
	Shortage, Deviation, Value float64
}

// extendHistory adds a point for each twentieth of the search for the chart to give.
func (d *derivation) extendHistory(fraction float64) {
	const points = 20
	if int(fraction*points) >= len(d.History) {
		d.History = append(d.History, d.currentPoint())
	}
}

// currentPoint runs the chart to give on its fitted years.
func (d *derivation) currentPoint() chartPoint {
	given, rec := d.given(), d.fitters[0].record
	a, trace := analysis.New(d.Case), rec.Operate(given.Charts).Balances
	return d.pointOf(given, a.Performance(v1.Sample_SAMPLE_FITTED, v1.Scheme_SCHEME_RULE_CHART, rec, trace, d.reliabilities))
}

func (d *derivation) pointOf(f fittedChart, p *v1.Performance) chartPoint {
	point := chartPoint{Evaluations: f.Evaluations, Shortage: p.GetShortageM3()}
	switch {
	case d.Model.Aim == reservoir.FollowPlan:
		point.Deviation = p.GetDeviation()
	case d.Model.Aim == reservoir.MostWorth:
		point.Value = p.GetWorth()
	case d.settings.GetDerivation().GetFirmReliability() != nil:
		point.Value = p.GetReliableOutputKw()
	default:
		point.Value = p.GetLeastOutputKw()
	}
	return point
}

func (d *derivation) evaluations() (n int64) {
	for _, f := range d.Fits {
		n += f.evaluations()
	}
	if d.hindsight != nil {
		n += d.hindsight.Evaluations
	}
	return n
}

// currentProgress has the figures of the chart to give, and the work of all searches.
func (d *derivation) currentProgress() *v1.Progress {
	var best chartPoint
	if n := len(d.History); n > 0 {
		best = d.History[n-1]
	} else {
		best = d.currentPoint()
	}
	stepsDone := d.hindsightFraction
	for n, f := range d.fitters {
		if d.Fits[n].Done != nil {
			f.fraction = 1
		}
		stepsDone += f.fraction
	}
	return &v1.Progress{
		Fraction: stepsDone / float64(d.steps()), Evaluations: d.evaluations(), Objective: d.settings.GetObjective(),
		ShortageM3: best.Shortage, Deviation: best.Deviation, Value: best.Value,
	}
}
