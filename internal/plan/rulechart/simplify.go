package rulechart

import (
	"context"
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// simplest gives the charts of the best point, changed for the plainer wherever the record and the dry one have little
// to say. In all it gives up no volume, and at most one per cent of what is at stake in the cost.
// When ctx ends it changes no more.
func (f *Fit) simplest(ctx context.Context) []reservoir.Chart {
	point, scorer := f.Best, f.space.NewScorer()
	for _, shape := range f.space.shapes {
		j := scorer.newJudge(ctx, f.space.charts(point))
		point = f.guide(shape).conventionalWhereFree(shape.roundWhereFree(point, j), j)
	}
	charts := f.space.charts(point)
	for _, shape := range f.space.shapes {
		charts = shape.withFewestZones(charts, scorer.newJudge(ctx, charts))
	}
	return charts
}

// roundWhereFree moves each output to the nearest tenth of the plan, or else twentieth, if that is free. Powers and
// outflows move by ten and five of their steps.
func (s *shape) roundWhereFree(point []float64, j *judge) []float64 {
	for k := 0; k < s.zones && s.ceiling > 0; k++ {
		roundTo := func(steps float64) func(*genome) {
			coarse := s.ruler
			coarse.times *= steps
			return func(g *genome) { g.outputs[k] = min(coarse.round(g.outputs[k]*s.ceiling, math.Round)/s.ceiling, 1) }
		}
		point = j.firstFree(point, s, []func(*genome){roundTo(10), roundTo(5)})
	}
	return point
}

// conventionalWhereFree makes each restriction the conventional one, with its line as high as is free up to the
// conventional line. One that the record relies on stays as the search left it, but is raised in the same way where it is lower.
func (s guided) conventionalWhereFree(point []float64, j *judge) []float64 {
	const steps = 8
	for k := range s.cuts {
		var replaced, raised []func(*genome)
		for step := steps; step >= 0; step-- {
			height := float64(step) / steps
			replaced = append(replaced, func(g *genome) { s.restrictConventionally(g, k, height) })
			raised = append(raised, func(g *genome) { copy(g.line(k), highestOf(g.line(k), s.conventionalLine(k, height))) })
		}
		point = j.firstFree(point, s.shape, slices.Concat(replaced, raised))
	}
	return point
}

// withFewestZones takes out the zone that is missed least, again and again, as long as that is free.
func (s *shape) withFewestZones(charts []reservoir.Chart, j *judge) []reservoir.Chart {
	for {
		var trials [][]reservoir.Chart
		for _, simpler := range s.mergers(charts[s.r]) {
			trial := slices.Clone(charts)
			trial[s.r] = simpler
			trials = append(trials, trial)
		}
		costs := j.costs(trials)
		if len(costs) == 0 || math.IsInf(slices.Min(costs), 1) {
			return charts
		}
		charts = trials[slices.Index(costs, slices.Min(costs))]
	}
}

// mergers lists charts that have one zone less, which is given to the zone below it or to the one above. A zone
// that restricts a user stays even if no record reaches it, unless it has no room or the next one does the same.
func (s *shape) mergers(chart reservoir.Chart) (all []reservoir.Chart) {
	without := func(k int) reservoir.Chart {
		return reservoir.Chart{Days: chart.Days, Zones: slices.Delete(slices.Clone(chart.Zones), k, k+1)}
	}
	for k, zone := range chart.Zones[:len(chart.Zones)-1] {
		above, lowered := chart.Zones[k+1], without(k)
		lowered.Zones[k].Line = zone.Line
		switch hasRoom := !slices.Equal(zone.Line, above.Line) && slices.Max(above.Line) > s.res.Level.At(s.res.Dead); {
		case zone.Pass == above.Pass && slices.Equal(zone.Shares, above.Shares):
			all = append(all, without(k+1), lowered)
		case !hasRoom:
			all = append(all, lowered)
		}
	}
	return all
}
