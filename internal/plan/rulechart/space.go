package rulechart

import "github.com/tailrace-hydro/tailrace/pkg/reservoir"

// A Space is what the search moves in. A point of it has the coordinates of all shapes, one after another, and stands
// for a chart of every reservoir. It follows from the problem alone, so that a replica can make it for itself.
type Space struct {
	problem Problem
	shapes  []*shape
	size    int

	dry      *reservoir.Record
	dryPrice dryPrice
}

// NewSpace has a shape for each reservoir with storage.
func NewSpace(p Problem) *Space {
	s := &Space{problem: p, dry: dryRecord(p.Record), dryPrice: newDryPrice(p)}
	for r := range p.Record.Reservoirs {
		if p.Case.HasStorage(r) {
			shape := newShape(newFrame(p, r), s.size)
			s.shapes, s.size = append(s.shapes, shape), s.size+shape.size()
		}
	}
	return s
}

// Size is the number of a point's coordinates, each of which goes from 0 to 1.
func (s *Space) Size() int { return s.size }

// Record is the one that points are scored on.
func (s *Space) Record() *reservoir.Record { return s.problem.Record }

// blankCharts has one for each reservoir, to draw on.
func (s *Space) blankCharts() (charts []reservoir.Chart) {
	for r := range s.Record().Reservoirs {
		charts = append(charts, s.problem.Case.DefaultChart(r))
	}
	for _, shape := range s.shapes {
		charts[shape.r] = shape.blankChart()
	}
	return charts
}

// draw makes blankCharts those of a point, and returns them.
func (s *Space) draw(charts []reservoir.Chart, point []float64) []reservoir.Chart {
	for _, shape := range s.shapes {
		shape.draw(charts[shape.r].Zones, shape.genomeOf(point))
	}
	return charts
}

func (s *Space) charts(point []float64) []reservoir.Chart { return s.draw(s.blankCharts(), point) }
