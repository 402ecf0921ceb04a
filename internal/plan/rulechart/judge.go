package rulechart

import (
	"context"
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// A judge tests changes to some charts, many at a time. A change is free if the cost stays within a slack of theirs, and
// the volumes get no worse. A few m³ less do not pay for a higher cost here.
type judge struct {
	*Scorer
	isOver func() bool // after which nothing is free
	before []reservoir.Chart
	// toKeep holds the objectives of before, once they are known, with the slack in the cost.
	toKeep objective.Vector
}

func (s *Scorer) newJudge(ctx context.Context, before []reservoir.Chart) *judge {
	return &judge{Scorer: s, isOver: func() bool { return ctx.Err() != nil }, before: before}
}

// costs gives that of each trial, or infinity if it is not free.
func (j *judge) costs(trials [][]reservoir.Chart) []float64 {
	const slack = 0.005 // for each of the two steps
	costs := slices.Repeat([]float64{math.Inf(1)}, len(trials))
	if len(trials) == 0 || j.isOver() {
		return costs
	}
	if j.toKeep == nil {
		trials = append(slices.Clip(trials), j.before)
	}
	for _, charts := range trials {
		j.add(j.padded(charts))
	}
	width := j.space.Record().Objectives()
	scores := make([]float64, len(trials)*width)
	j.scoreAdded(scores, func(int, objective.Vector) {})
	if j.toKeep == nil {
		j.toKeep = scores[len(costs)*width:]
		j.toKeep[width-1] += float64(slack*j.space.stake(j.toKeep.Cost())) / float64(len(j.space.shapes))
	}
	for i := range costs {
		score := objective.Vector(scores[i*width:][:width])
		if objective.Countable.Compare(score, j.toKeep) <= 0 && score.Cost() <= j.toKeep.Cost() {
			costs[i] = score.Cost()
		}
	}
	return costs
}

// padded gives charts that have lost zones as many as a point's again, by repeating the top one. They run as before.
func (j *judge) padded(charts []reservoir.Chart) []reservoir.Chart {
	charts = slices.Clone(charts)
	for r := range charts {
		zones := charts[r].Zones
		top := zones[len(zones)-1]
		if top.Line == nil {
			top.Line = make([]float64, len(charts[r].Days))
		}
		charts[r].Zones = slices.Concat(zones, slices.Repeat([]reservoir.Zone{top}, len(j.charts[r].Zones)-len(zones)))
	}
	return charts
}

// firstFree gives the first of some changes to a point that is free, or else the point.
func (j *judge) firstFree(point []float64, s *shape, changes []func(*genome)) []float64 {
	var points [][]float64
	var trials [][]reservoir.Chart
	for i := 0; i < len(changes) && !j.isOver(); i++ {
		trial, charts := slices.Clone(point), slices.Clone(j.before)
		changes[i](s.genomeOf(trial))
		charts[s.r] = s.blankChart()
		s.draw(charts[s.r].Zones, s.genomeOf(trial))
		points, trials = append(points, trial), append(trials, charts)
	}
	if i := slices.IndexFunc(j.costs(trials), func(cost float64) bool { return !math.IsInf(cost, 1) }); i >= 0 {
		return points[i]
	}
	return point
}
