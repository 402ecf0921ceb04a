package surrogate_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tailrace-hydro/tailrace/internal/plan/compile"
	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/internal/plan/surrogate"
	"github.com/tailrace-hydro/tailrace/internal/testutil/synthetic"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// A trial is a model with random targets, and a stand-in that is fitted to them and allows their volumes.
type trial struct {
	*surrogate.Model
	plan   schedule.Plan
	x      []float64
	random *rand.Rand
}

// newTrial also varies the passes of reservoirs with no plant, if the rule is Scheduled.
func newTrial(m *reservoir.Model, rule reservoir.Rule, seed uint64) trial {
	t := trial{random: rand.New(rand.NewPCG(seed, 1))}
	decisions := slices.Repeat([]float64{1e12}, m.Decisions(rule)) // which supplies everyone
	var variables []surrogate.Variable
	vary := func(index int, scale float64) {
		t.x, variables = append(t.x, t.random.Float64()), append(variables, surrogate.Variable{Index: index, Scale: scale})
		decisions[index] = t.x[len(t.x)-1] * scale
	}
	for r, periods := range m.Scenarios[0].Periods {
		_, passes := m.WaterIndex(r)
		for i, p := range periods {
			if rule == reservoir.Scheduled {
				decisions[passes+i] = 0
			}
			if m.Reservoirs[r].Plant != nil {
				vary(m.Offset(r)+i, max(p.PlanScale, 0.4*p.MaxEnergy, 1000))
			} else if rule == reservoir.Scheduled {
				vary(passes+i, max(p.Inflow, 1000))
			}
		}
	}
	t.plan = schedule.Score(m, rule, decisions)
	t.Model = surrogate.New(m, t.plan, variables, true)
	return t
}

func ruleOf(seed uint64) reservoir.Rule {
	return []reservoir.Rule{reservoir.CoverDemand, reservoir.Scheduled}[seed/2%2]
}

func eachModel(t *testing.T, draw func(uint64) *v1.Case, test func(*testing.T, *reservoir.Model, uint64)) {
	for seed := range uint64(60) {
		c, err := compile.New(draw(seed), v1.Discharge_DISCHARGE_EXACT)
		if err != nil {
			t.Fatal(err)
		}
		if c.Model.WorstShare = 0.6 * float64(seed%2); c.Model.Targets() > 0 {
			t.Run(fmt.Sprint(seed), func(t *testing.T) { test(t, c.Model, seed) })
		}
	}
}

// At the point that it is fitted to, and with no blur, the stand-in has the model's deviation and breaks no limit.
func TestMeritIsTheModelsCostWhereFitted(t *testing.T) {
	eachModel(t, synthetic.Any, func(t *testing.T, m *reservoir.Model, seed uint64) {
		s := newTrial(m, ruleOf(seed), seed)
		got := s.Merit(surrogate.Focus{Blur: 1e-9, Stiffness: 1000}, s.x, make([]float64, len(s.x)))
		if want := s.plan.Objectives.Cost(); math.Abs(got-want) > 1e-4*want {
			t.Errorf("the merit is %v, and the model's deviation %v", got, want)
		}
	})
}

func TestSlopesAreThoseOfTheMerit(t *testing.T) {
	const step = 1e-7
	eachModel(t, synthetic.Operated, func(t *testing.T, m *reservoir.Model, seed uint64) {
		if m.Aim = reservoir.Aim(seed % 3); m.Aim == reservoir.FollowPlan && slices.Max(m.MeanPlan()) == 0 {
			m.Aim = reservoir.FirmOutput
		}
		s, focus := newTrial(m, ruleOf(seed), seed), surrogate.Focus{Blur: 0.1, Stiffness: 4}
		for d := range s.x { // away from the fit, so that limits are broken
			s.x[d] += 0.3 * s.random.Float64()
		}
		slopes, ignored := make([]float64, len(s.x)), make([]float64, len(s.x))
		merit := s.Merit(focus, s.x, slopes)
		for d, slope := range slopes {
			x := slices.Clone(s.x)
			x[d] += step
			want := (s.Merit(focus, x, ignored) - merit) / step
			if math.Abs(slope-want) > 1e-3*math.Abs(want)+1e-5*(1+math.Abs(merit)) {
				t.Errorf("slope %d is %v, and a difference gives %v", d, slope, want)
			}
		}
	})
}
