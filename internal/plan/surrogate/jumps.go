package surrogate

import (
	"cmp"
	"math"
	"slices"
)

// A Jump takes one variable to a value that no descent would reach, as the merit rises on the way or is flat.
type Jump struct {
	Variable int
	To       float64
	// loss is what it adds to the merit, if water keeps its worth.
	loss float64
}

// Jumps returns those from a point, the most promising first. It tries each variable at many values with the worth of
// water held as it is, as in Pontryagin's principle, and takes the bottom of every other valley that it sees.
func (s *Model) Jumps(f Focus, x []float64) (jumps []Jump) {
	const leastMove, leastEffect = 0.15, 0.05
	values := [...]float64{0, 0.3, 0.45, 0.6, 0.75, 0.9, 1, 1.2, 1.5, 2}
	s.Merit(f, x, make([]float64, len(x)))
	s.Work += int64(len(values)*len(s.cells)) / 2
	probe := siteProbe{Model: s}
	for k, st := range s.sites {
		if st.variable < 0 {
			continue
		}
		probe.begin(k)
		var losses, effects [len(values)]float64
		for j, value := range values {
			losses[j], effects[j] = probe.try(k, value)
		}
		for j, loss := range losses {
			isBottom := (j == 0 || loss < losses[j-1]) && (j == len(values)-1 || loss <= losses[j+1])
			if isBottom && effects[j] > leastEffect && math.Abs(values[j]-x[st.variable]) > leastMove {
				jumps = append(jumps, Jump{st.variable, values[j], loss})
			}
		}
	}
	slices.SortStableFunc(jumps, func(a, b Jump) int { return cmp.Compare(a.loss, b.loss) })
	return jumps
}

// A siteProbe runs one site again as the last sweep began it, in all scenarios.
type siteProbe struct {
	*Model
	starts, arrived []float64
	tried           []state
}

func (p *siteProbe) begin(k int) {
	cells, states, _ := p.at(k)
	p.starts, p.arrived, p.tried = p.starts[:0], p.arrived[:0], append(p.tried[:0], states...)
	for i, c := range cells {
		start := states[i].has[end] - states[i].has[rise]
		p.starts, p.arrived = append(p.starts, start), append(p.arrived, states[i].has[available]-float64(c.kept*start)-c.inflow)
	}
}

// try returns what another value of the site's variable adds to the merit, and the most that it changes an energy, in scales.
func (p *siteProbe) try(k int, value float64) (loss, effect float64) {
	st := &p.sites[k]
	cells, states, _ := p.at(k)
	st.run(cells, p.tried, p.starts, p.arrived, value*st.scale, p.focus.Blur)
	for i := range cells {
		c, was, now := &cells[i], &states[i], &p.tried[i].has
		loss += float64(p.counts[i] * (c.cost(now[energy]) - c.cost(was.has[energy])))
		loss += float64(was.byEnd*(now[end]-was.has[end])) + float64(was.bySent*(c.sent(now[outflow])-c.sent(was.has[outflow])))
		for q, worth := range was.worth {
			loss += float64(worth * (now[q] - was.has[q]))
		}
		effect = max(effect, math.Abs(now[energy]-was.has[energy])/st.scale)
	}
	return loss, effect
}
