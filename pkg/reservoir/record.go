package reservoir

import "slices"

// A Record is a run of years with storage carried over, on which rule charts are run.
type Record struct {
	// Model has one scenario, whose EndGoals a chart takes no notice of.
	*Model
	// Days holds the day of a chart's year on which each period starts.
	Days  []int
	Years []Year
}

// A Year is the periods of a record from From up to To. Its Weight is relative, with a mean of 1.
type Year struct {
	From, To int
	Weight   float64
}

// A ChartTrace is what charts did over a record. The first three are indexed by reservoir and period.
type ChartTrace struct {
	Balances [][]Balance
	Zones    [][]int
	Orders   [][]Order
	// Objectives holds those of each year, with no end deficit and no worth of the least output.
	Objectives [][]float64
}

// Operate runs the record. It is given a chart for each reservoir, or such a set for each year.
func (rec *Record) Operate(charts ...[]Chart) *ChartTrace {
	s := newChartScorer(rec, charts[0], Allowances{}, 1)
	s.trace = &ChartTrace{}
	for range rec.Reservoirs {
		s.trace.Balances = append(s.trace.Balances, make([]Balance, rec.Periods()))
		s.trace.Zones = append(s.trace.Zones, make([]int, rec.Periods()))
		s.trace.Orders = append(s.trace.Orders, make([]Order, rec.Periods()))
	}
	s.begin()
	for y := range rec.Years {
		if y < len(charts) {
			s.takeForms(charts[y])
			s.load(AppendCharts(nil, charts[y]), 1)
		}
		s.runYear(y, 1)
		s.trace.Objectives = append(s.trace.Objectives, slices.Clone(s.year.sums))
	}
	return s.trace
}
