package reservoir

import (
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/lanes"
)

// A ChartScorer computes the objectives of rule charts over a record. A candidate is what AppendCharts
// makes. It is not safe for concurrent use: make one per goroutine.
type ChartScorer struct {
	record   *Record
	periods  [][]Period
	order    []int
	forms    []chartForm
	operator Operator
	legs     []leg // below the stage being run
	chartState

	// Each of these rows has one value per candidate of the block.
	pools
	numbers  [][]float64 // of the candidates themselves
	asked    []asked     // by reservoir, of the period being run
	energy   []float64   // of all plants in that period
	year     tally       // of the year being run
	accounts accounts

	frame *frame // the vector code's, once that has run
	trace *ChartTrace
}

// asked is what the zones in which a reservoir starts a period ask of it, in rows.
type asked struct {
	target, outflow, passShare []float64
	shares                     [][]float64 // by demand
}

// A chartState is what a ChartScorer works out for one candidate at a time.
//
//lanes:each
type chartState struct {
	shares []float64 // by demand
	// These are for lackBelow: the shares and the wants of a reservoir downstream, and the lacks of two legs.
	sharesBelow, amountsBelow, protectedBelow, lacks []float64

	rows *chartStateRows
}

// NewChartScorer returns a scorer for candidates that have the days, zones and units of the given charts.
func NewChartScorer(rec *Record, like []Chart, allowed Allowances) *ChartScorer {
	return newChartScorer(rec, like, allowed, lanes.Count)
}

func newChartScorer(rec *Record, like []Chart, allowed Allowances, width int) *ChartScorer {
	s := &ChartScorer{
		record: rec, periods: rec.Scenarios[0].Periods, order: rec.Order(), pools: newPools(rec.Model, width),
		energy: make([]float64, width), year: newTally(rec.Model, width), accounts: newAccounts(rec, allowed, width),
	}
	s.takeForms(like)
	for r := range rec.Reservoirs {
		rows := newRows(3+len(rec.Reservoirs[r].Demands), width)
		s.asked = append(s.asked, asked{rows[0], rows[1], rows[2], rows[3:]})
	}
	demands := rec.mostDemands()
	s.operator.makeRoom(demands)
	byDemand := func() []float64 { return make([]float64, demands) }
	s.shares, s.sharesBelow, s.amountsBelow, s.protectedBelow = byDemand(), byDemand(), byDemand(), byDemand()
	s.lacks = make([]float64, 2*longestLeg(rec.Model))
	return s
}

// takeForms prepares for candidates that are shaped like the given charts.
func (s *ChartScorer) takeForms(like []Chart) {
	forms, length := formsOf(like)
	s.forms, s.numbers = forms, newRows(length, s.year.width)
}

// Score writes the objectives of each candidate in turn. Its numbers must be finite, and all but
// its levels not negative. The two slices must hold equally many candidates.
func (s *ChartScorer) Score(candidates, objectives []float64) {
	width := s.year.layout.Cost + 1
	for len(objectives) > 0 {
		n := min(len(objectives)/width, s.year.width)
		s.load(candidates, n)
		s.begin()
		for y := range s.record.Years {
			s.runYear(y, n)
			s.accounts.closeYear(y, &s.year, n)
		}
		for c := range n {
			s.accounts.settle(c, objectives[c*width:][:width])
		}
		candidates, objectives = candidates[n*len(s.numbers):], objectives[n*width:]
	}
}

// load makes the first n candidates the block.
func (s *ChartScorer) load(candidates []float64, n int) {
	for i, row := range s.numbers {
		gather(row[:n], candidates[i:], len(s.numbers))
	}
	if s.frame == nil && paysInVectors(n) {
		s.frame = newFrame()
		s.widen()
		s.operator.widen()
		s.operator.stage.widen()
		s.operator.stage.scratch.widen()
	}
}

func (s *ChartScorer) begin() {
	s.refill()
	s.accounts.reset()
}

func (s *ChartScorer) runYear(y, n int) {
	clear(s.year.sums)
	for t := s.record.Years[y].From; t < s.record.Years[y].To; t++ {
		clear(s.energy)
		for r := range s.asked { // all first, as a reservoir looks at the zones of those below it
			s.readZones(r, t, n)
		}
		for _, r := range s.order {
			s.operator.stage.bind(&s.record.Reservoirs[r], &s.periods[r][t], Scheduled)
			s.findLegs(r, t)
			s.runStage(r, y, t, n)
		}
		s.accounts.noteOutput(y, t, s.energy[:n])
	}
}

// readZones finds what period t asks of reservoir r, for n candidates.
func (s *ChartScorer) readZones(r, t, n int) {
	switch {
	case s.trace != nil:
		s.trace.Zones[r][t] = int(s.zoneOf(r, t, 0))
		s.readZone(r, t, 0)
	case paysInVectors(n):
		s.readZoneTogether(s.frame, lanes.Leading(n), r, t)
	default:
		for c := range lanes.Lane(n) {
			s.readZone(r, t, c)
		}
	}
}

//lanes:kernel
func (s *ChartScorer) readZone(r, t int, c lanes.Lane) {
	s.forms[r].read(s.numbers, c, s.zoneOf(r, t, c), &s.periods[r][t], &s.asked[r])
}

// runStage takes n candidates through period t, of year y, at reservoir r.
func (s *ChartScorer) runStage(r, y, t, n int) {
	switch {
	case s.trace != nil:
		order := s.orderOf(r, t, 0)
		d := s.carryOut(r, y, t, 0, order)
		order.Shares = slices.Clone(order.Shares)
		s.trace.Balances[r][t], s.trace.Orders[r][t] = s.operator.balance(d), order
	case paysInVectors(n):
		s.runLaneTogether(s.frame, lanes.Leading(n), r, y, t)
	default:
		for c := range lanes.Lane(n) {
			s.runLane(r, y, t, c)
		}
	}
}

// runLane takes candidate c through the stage.
//
//lanes:kernel
func (s *ChartScorer) runLane(r, y, t int, c lanes.Lane) {
	s.carryOut(r, y, t, c, s.orderOf(r, t, c))
}

func (s *ChartScorer) zoneOf(r, t int, c lanes.Lane) zoneIndex {
	return s.forms[r].zoneOf(s.numbers, c, s.record.Days[t], s.record.Reservoirs[r].Level.At(s.storage[r][c]))
}

// orderOf is what candidate c asks of period t at reservoir r.
func (s *ChartScorer) orderOf(r, t int, c lanes.Lane) Order {
	asked := &s.asked[r]
	shares := s.shares[:len(asked.shares)]
	asked.copyShares(c, shares)
	var pass float64
	if len(s.legs) > 0 && asked.passShare[c] > 0 {
		lack := s.lackBelow(t, c)
		pass = float64(asked.passShare[c] * lack)
	}
	return Order{Target: asked.target[c], Outflow: asked.outflow[c], Pass: pass, Shares: shares}
}

func (a *asked) copyShares(c lanes.Lane, to []float64) {
	for i := range to {
		to[i] = a.shares[i][c]
	}
}

// carryOut runs candidate c's order, books it, and sends its water on.
func (s *ChartScorer) carryOut(r, y, t int, c lanes.Lane, order Order) decision {
	op, st := &s.operator, &s.operator.stage
	if st.mayFlood && st.plant.Backwater {
		st.levelBelow = s.levelBelow(r, c)
	}
	d := op.decide(s.storage[r][c], st.period.Inflow+s.takeArrived(r, c), order)
	outflow, end := st.book(d)
	s.storage[r][c] = end
	s.energy[c] += d.energy
	mayLack := op.isRestricted || outflow < st.wholeDemand
	s.year.chargePeriod(c, st, outflow, end, d.energy)
	if st.res.Downstream >= 0 || st.hasPoolUsers || mayLack {
		s.send(r, t, c, op.allocate(outflow))
		s.accounts.chargeShortage(&s.year, c, r, y, t, op.shortage[:len(st.res.Demands)])
	}
	return d
}
