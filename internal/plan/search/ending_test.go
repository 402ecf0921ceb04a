package search

import (
	"testing"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/internal/plan/compile"
	"github.com/tailrace-hydro/tailrace/internal/plan/network"
	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/internal/testutil/synthetic"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

func firstScenario(t *testing.T, c *v1.Case) *reservoir.Model {
	t.Helper()
	compiled, err := compile.New(c, 0)
	if err == nil {
		_, err = compiled.SetObjective("", v1.Objective_OBJECTIVE_UNSPECIFIED)
	}
	if err != nil {
		t.Fatal(err)
	}
	return compiled.Model.Only(0)
}

func TestADescentSaysHowItEnded(t *testing.T) {
	newModel := func() *reservoir.Model {
		return firstScenario(t, synthetic.Plain(1, synthetic.Size{Step: v1.Step_STEP_MONTH, Periods: 12, Reservoirs: 2, Scenarios: 1}))
	}
	for want, hinder := range map[Ending]func(*stepper){
		Converged:   func(*stepper) {},
		OutOfBudget: func(s *stepper) { s.budget = 30_000 },
		Stalled: func(s *stepper) { // its programmes expect gains that the model never gives
			mistaken := newModel()
			for t := range mistaken.Periods() {
				mistaken.Scenarios[0].Periods[0][t].Plan *= float64(3 * (t % 2))
			}
			s.forCost = network.NewStep(mistaken)
		},
	} {
		s := New(newModel(), Options{}).newStepper()
		hinder(s)
		if _, got, err := s.descendByQP(t.Context(), s.Best); got != want || err != nil {
			t.Errorf("got ending %v and %v, want %v", got, err, want)
		}
	}
}

func TestTheEndingIsThatOfThePlanThatIsKept(t *testing.T) {
	costing := func(cost float64) schedule.Plan { return schedule.Plan{Objectives: objective.Vector{0, cost}} }
	b := board{State: State{Best: costing(9), Trimmed: costing(9), Ending: Stalled}}
	for i, offer := range []struct {
		cost         float64
		ending, want Ending
	}{
		{5, Converged, Converged},
		{6, Stalled, Converged},
		{5 - 1e-9, Stalled, Converged},
		{4, OutOfBudget, OutOfBudget},
		{4.5, Converged, OutOfBudget},
		{4 + 1e-9, Converged, Converged},
	} {
		if b.offerTrimmed(costing(offer.cost), offer.ending); b.Ending != offer.want {
			t.Errorf("offer %d: got ending %v, want %v", i, b.Ending, offer.want)
		}
	}
}

// The programmes of these cases keep a bypass that bisection in the model can shut, at 5 and 20 % more cost.
func TestNoPlanWinsByABypassThatTheCleanUpShuts(t *testing.T) {
	for _, seed := range []uint64{165, 188} {
		s := New(firstScenario(t, synthetic.Operated(seed)), Options{Method: DP})
		if err := s.Run(t.Context(), nil); err != nil {
			t.Fatal(err)
		}
		if isDearer(s.Best, s.Trimmed) {
			t.Errorf("case %d: chose a cost of %v, and was left with %v", seed, s.Trimmed.Objectives.Cost(), s.Best.Objectives.Cost())
		}
	}
}

func TestAPlanThatTheCleanUpMakesDearerHasNotConverged(t *testing.T) {
	m := firstScenario(t, synthetic.Plain(1, synthetic.Size{Step: v1.Step_STEP_MONTH, Periods: 2, Reservoirs: 2, Scenarios: 1}))
	// The upper plant is shut down, and only its bypass could let the one below generate.
	m.Reservoirs[1].Initial, m.Scenarios[0].EndGoals = m.Reservoirs[1].Plant.MinStorage, []float64{0, 0}
	for t := range m.Periods() {
		m.Scenarios[0].Periods[0][t].MaxEnergy = 0
	}
	b := &New(m, Options{}).board
	decisions := schedule.Scheduled(m, b.combined.Trace(m)).Decisions
	copy(decisions, b.combined.Decisions)
	_, pass := m.WaterIndex(0)
	decisions[pass] = 0.3 * (m.Reservoirs[0].Initial - m.Reservoirs[0].Dead)
	b.Best, b.Ending = schedule.Score(m, reservoir.Scheduled, decisions), Converged
	before := b.Best
	if err := (leastPasses{}).run(t.Context(), b); err != nil || !isDearer(b.Best, before) || b.Ending != Stalled {
		t.Errorf("from %v to %v: got ending %v and %v", before.Objectives, b.Best.Objectives, b.Ending, err)
	}
}
