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

func TestADescentSaysHowItEnded(t *testing.T) {
	newModel := func() *reservoir.Model {
		c, err := compile.New(synthetic.Plain(1, synthetic.Size{Step: v1.Step_STEP_MONTH, Periods: 12, Reservoirs: 2, Scenarios: 1}), 0)
		if err != nil {
			t.Fatal(err)
		}
		return c.Model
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
