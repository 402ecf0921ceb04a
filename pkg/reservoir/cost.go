package reservoir

import "github.com/tailrace-hydro/tailrace/internal/objective"

// A tally sums the objectives of some candidates. It has a row for each objective, in
// which each candidate has its lane.
type tally struct {
	sums   []float64
	lanes  int
	layout objective.Layout
}

func (t *tally) row(index int) []float64 { return t.sums[index*t.lanes:][:t.lanes] }

func (t *tally) add(lane, index int, cost float64) { t.sums[index*t.lanes+lane] += cost }

// chargePeriod adds a period's overfill, its cut release and its deviation from the plan.
func (t *tally) chargePeriod(lane int, s *Stage, endStorage, energy float64) {
	p := s.period
	if s.release < p.Release {
		t.add(lane, objective.ReleaseCut, p.Release-s.release)
	}
	if over := endStorage - p.MaxStorage; over > 0 {
		t.add(lane, objective.Overfill, over)
	}
	t.add(lane, t.layout.Deviation(), p.Deviation(energy))
}

// chargeShortage adds what each of a reservoir's users lacks in a period.
func (t *tally) chargeShortage(lane int, m *Model, users []Demand, shortage []float64) {
	for i, user := range users {
		t.add(lane, objective.Shortage(m.rank(user)), shortage[i])
	}
}

// chargeEnd adds what a reservoir's last storage lacks of its goal.
func (t *tally) chargeEnd(lane int, goal, endStorage float64) {
	t.add(lane, t.layout.EndDeficit(), larger(goal-endStorage, 0))
}

// Charge adds to objectives what one outcome of a stage costs, just as a Scorer would
// with AllObjectives.
// The goal is the least storage wanted at the period's end: 0 in all but the last.
// It uses shortage and returns the water sent on as [Stage.Allocate] does.
func (m *Model) Charge(objectives []float64, s *Stage, o *Outcome, goal float64, shortage []float64) (sent float64) {
	t := tally{objectives, 1, objective.Vector(objectives).Layout()}
	sent = s.Allocate(o.Outflow, shortage)
	t.chargePeriod(0, s, o.End, o.Energy)
	t.chargeShortage(0, m, s.res.Demands, shortage)
	if goal > 0 {
		t.chargeEnd(0, goal, o.End)
	}
	return sent
}
