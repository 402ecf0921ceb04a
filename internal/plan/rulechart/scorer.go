package rulechart

import (
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/lanes"
	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// block is how many charts the model scores at a time. Fewer cost more each.
const block = lanes.Count

// roughnessPrice is the share of the cost that the search adds for a unit of roughness, and for that of the restrictions
// the share of each volume too. It decides only where the record has little to say.
const roughnessPrice = 0.3

// A Scorer gives the objectives of points: those of their charts on the record, with the prices of their roughness and
// of the dry record. It is not safe for concurrent use.
type Scorer struct {
	space           *Space
	onRecord, onDry *reservoir.ChartScorer

	charts               []reservoir.Chart
	candidates, dryScore []float64
}

// NewScorer makes one for a goroutine.
func (s *Space) NewScorer() *Scorer {
	charts, allowed := s.blankCharts(), s.problem.Reliabilities.Allowed
	return &Scorer{
		space: s, charts: charts,
		onRecord: reservoir.NewChartScorer(s.Record(), charts, allowed), onDry: reservoir.NewChartScorer(s.dry, charts, allowed),
	}
}

// Score writes the objectives of each point in turn.
func (s *Scorer) Score(points, objectives []float64) {
	size, width := s.space.size, s.space.Record().Objectives()
	for scores := range slices.Chunk(objectives, block*width) {
		n := len(scores) / width
		for i := range n {
			s.add(s.space.draw(s.charts, points[i*size:]))
		}
		s.scoreAdded(scores, func(i int, score objective.Vector) { s.space.addRoughness(points[i*size:], score) })
		points = points[n*size:]
	}
}

// add puts charts in line to be scored. They must have as many zones as a point's.
func (s *Scorer) add(charts []reservoir.Chart) {
	s.candidates = reservoir.AppendCharts(s.candidates, charts)
}

// scoreAdded writes the objectives of the charts in line. Each may be adjusted before the price of the dry record is added.
func (s *Scorer) scoreAdded(objectives []float64, adjust func(i int, score objective.Vector)) {
	s.dryScore = append(s.dryScore[:0], objectives...)
	s.onRecord.Score(s.candidates, objectives)
	s.onDry.Score(s.candidates, s.dryScore)
	s.candidates = s.candidates[:0]
	for i, width := 0, s.space.Record().Objectives(); i*width < len(objectives); i++ {
		score := objective.Vector(objectives[i*width:][:width])
		onDry := s.space.dryPrice.of(s.dryScore[i*width:][:width], score.Cost())
		adjust(i, score)
		score[width-1] += onDry
	}
}

// stake is the part of a cost that the choice of chart decides: all of a deviation, but little of the energy.
func (s *Space) stake(cost float64) float64 {
	const leastDeviation, shareOfEnergy = 1e-3, 0.05
	if s.Record().Aim == reservoir.FollowPlan {
		return cost + leastDeviation
	}
	return float64(shareOfEnergy * math.Abs(cost))
}

// addRoughness adds to a point's score the price of its roughness.
func (s *Space) addRoughness(point []float64, score objective.Vector) {
	var ofRestrictions, ofGuides float64
	for _, shape := range s.shapes {
		g := shape.genomeOf(point)
		ofRestrictions, ofGuides = ofRestrictions+g.roughness(g.restrictions()), ofGuides+g.roughness(g.guides())
	}
	price := roughnessPrice / float64(len(s.shapes))
	for k := range score.Volumes() {
		score[k] *= 1 + float64(price*ofRestrictions)
	}
	score[len(score)-1] += float64(price * (ofRestrictions + ofGuides) * s.stake(score.Cost()))
}
