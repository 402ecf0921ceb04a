package rulechart

import (
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// A site is one reservoir taken by itself, with what the others send it and ask of it held fixed.
type site struct {
	*frame
	// supplyOnly is how it does when it releases only for users, and passes what those downstream then lack.
	supplyOnly []reservoir.Balance
	passes     []float64

	operator reservoir.Operator
}

// newSite takes reservoir r out of a trace in which it released only for users.
func newSite(p Problem, r int, trace *reservoir.ChartTrace) *site {
	s := &site{frame: newFrame(p, r), supplyOnly: trace.Balances[r]}
	for _, order := range trace.Orders[r] {
		s.passes = append(s.passes, order.Pass)
	}
	return s
}

// A duty is what a reservoir is to do in every period.
type duty struct {
	// output is in kW.
	output float64
	// shares holds the share to supply of each demand, and pass that of what is lacking downstream.
	shares []float64
	pass   float64
}

func (f *frame) fullDuty(output float64) duty {
	return duty{output, slices.Repeat([]float64{1}, len(f.res.Demands)), 1}
}

// run takes period t from a storage. It reports whether the duty is done: the output in full wherever the plant
// can run, and the supply as far as asked.
func (s *site) run(t int, storage float64, d duty) (end float64, done bool) {
	p, conditions := &s.periods[t], s.supplyOnly[t].Conditions()
	conditions.Storage = storage
	order := reservoir.Order{Target: float64(d.output * p.Hours()), Pass: float64(d.pass * s.passes[t]), Shares: d.shares}
	b := s.operator.Run(s.res, p, conditions, order)

	const solverTolerance = 2e-6
	if canRun := p.MaxEnergy > 0 && p.MaxTurbine > 0; canRun && b.Energy < order.Target*(1-solverTolerance) {
		return b.End, false
	}
	// Generation is not to blame for what the users would lack without it.
	unavoidable := reservoir.Balance{Sent: order.Pass}
	if d.output > 0 {
		unavoidable = s.supplyOnly[t]
	}
	for i, lack := range b.Shortage {
		allowed := float64((1 - d.shares[i]) * p.Demands[i])
		if unavoidable.Shortage != nil {
			allowed = max(allowed, unavoidable.Shortage[i])
		}
		if objective.Counts(lack - allowed) {
			return b.End, false
		}
	}
	return b.End, !objective.Counts(min(order.Pass, unavoidable.Sent) - b.Sent)
}

// failures runs the record at a duty, and marks the periods in which it is not done.
func (s *site) failures(d duty) []bool {
	failed, storage := make([]bool, len(s.periods)), s.res.Initial
	for t := range failed {
		var done bool
		storage, done = s.run(t, storage, d)
		failed[t] = !done
	}
	return failed
}

// wholeYears marks every period of each year that has one marked.
func (s *site) wholeYears(marked []bool) []bool {
	whole := make([]bool, len(marked))
	for _, y := range s.Record.Years {
		if slices.Contains(marked[y.From:y.To], true) {
			copy(whole[y.From:y.To], slices.Repeat([]bool{true}, y.To-y.From))
		}
	}
	return whole
}
