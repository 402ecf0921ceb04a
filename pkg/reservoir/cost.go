package reservoir

import (
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/lanes"
	"github.com/tailrace-hydro/tailrace/internal/objective"
)

// A tally sums the objectives of some candidates. It has a row for each objective, in
// which each candidate has its lane.
type tally struct {
	model  *Model
	layout Layout
	sums   []float64
	width  int // of a row
}

func newTally(m *Model, width int) tally {
	return tally{m, m.Layout(), make([]float64, m.Objectives()*width), width}
}

func (t *tally) row(index int) []float64 { return t.sums[index*t.width:][:t.width] }

// add drops an objective that the layout does not have.
func (t *tally) add(lane lanes.Lane, index int, cost float64) {
	if index >= 0 {
		t.row(index)[lane] += cost
	}
}

// chargePeriod adds a period's overfill, its cut release, its breaches and its cost.
func (t *tally) chargePeriod(lane lanes.Lane, s *Stage, outflow, endStorage, energy float64) {
	p := s.period
	if s.hasRelease {
		t.add(lane, t.layout.ReleaseCut, p.Release-s.release)
	}
	if over := endStorage - p.MaxStorage; over > 0 {
		t.add(lane, objective.Overfill, over)
	}
	if t.model.Limits != (Limits{}) {
		b := s.breaches(outflow, endStorage, energy)
		t.add(lane, t.layout.OutflowBreach, b.Outflow+b.Fall+b.Rise)
		t.add(lane, t.layout.StorageBreach, b.Storage)
		t.add(lane, t.layout.EnergyBreach, b.Energy)
	}
	t.add(lane, t.layout.Cost, t.model.Aim.PeriodCost(p, energy))
}

// chargeShortage adds what each of a reservoir's users lacks in a period.
func (t *tally) chargeShortage(lane lanes.Lane, s *Stage, shortage []float64) {
	for i := range s.res.Demands {
		user := &s.res.Demands[i]
		if t.add(lane, t.layout.Shortage(t.model.Rank(*user)), shortage[i]); user.Protected > 0 {
			t.chargeProtected(lane, user, s.period.Demands[i], shortage[i])
		}
	}
}

// chargeProtected adds what a user lacks of its protected share.
func (t *tally) chargeProtected(lane lanes.Lane, user *Demand, amount, shortage float64) {
	t.add(lane, t.layout.Protected(t.model.Rank(*user)), larger(shortage-user.Cut(amount), 0))
}

// chargeEnd adds what a reservoir's last storage lacks of its goal.
func (t *tally) chargeEnd(lane lanes.Lane, goal, endStorage float64) {
	t.add(lane, t.layout.EndDeficit, larger(goal-endStorage, 0))
}

// A Charger scores single outcomes, for a search that chooses as it goes.
type Charger struct {
	tally    tally
	shortage []float64
}

// NewCharger returns one for the stages of m. It is not safe for concurrent use.
func NewCharger(m *Model) *Charger {
	return &Charger{tally: tally{model: m, layout: m.Layout(), width: 1}}
}

// Charge adds to objectives what one outcome of a stage costs, just as a Scorer would but for the
// least output. The goal is the least storage wanted at the period's end: 0 in all but the last.
// It returns the water sent on.
func (c *Charger) Charge(objectives []float64, s *Stage, o *Outcome, goal float64) (sent float64) {
	c.tally.sums = objectives
	c.shortage = resized(c.shortage, len(s.res.Demands))
	sent = s.Allocate(o.Outflow, c.shortage)
	c.tally.chargePeriod(0, s, o.Outflow, o.End, o.Energy)
	c.tally.chargeShortage(0, s, c.shortage)
	if goal > 0 {
		c.tally.chargeEnd(0, goal, o.End)
	}
	return sent
}

// resized returns a buffer of length n, with any content.
func resized(buffer []float64, n int) []float64 { return slices.Grow(buffer[:0], n)[:n] }
