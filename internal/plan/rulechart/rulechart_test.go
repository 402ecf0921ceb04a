package rulechart

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/internal/plan/compile"
	"github.com/tailrace-hydro/tailrace/internal/testutil/synthetic"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// Whole derivations are tested in package planning.

func problemOf(t *testing.T, source *v1.Case) Problem {
	t.Helper()
	c, err := compile.New(source, v1.Discharge_DISCHARGE_UNSPECIFIED)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := c.SetObjective("", v1.Objective_OBJECTIVE_UNSPECIFIED); err != nil {
		t.Fatal(err)
	}
	scenarios, err := c.Select("", "")
	if err != nil {
		t.Fatal(err)
	}
	reliabilities, err := c.Reliabilities("", &v1.Derivation{})
	if err != nil {
		t.Fatal(err)
	}
	return Problem{c, c.Record(c.WholeYears(scenarios)), reliabilities}
}

func TestAStepBackFindsWhatPlainBisectionDoes(t *testing.T) {
	for seed := range uint64(30) {
		c, err := NewConventional(t.Context(), problemOf(t, synthetic.OperatedRecord(seed)))
		if err != nil {
			t.Fatal(err)
		}
		random := rand.New(rand.NewPCG(seed, 0))
		for _, b := range slices.DeleteFunc(c.bases, func(b *basis) bool { return b == nil }) {
			for range 50 {
				period, d := random.IntN(len(b.periods)), b.fullDuty(2*b.firm*float64(random.IntN(4))/3)
				low, high := b.res.Dead, b.top(period)
				end, tolerance := low+(b.top(period+1)-low)*float64(random.IntN(5))/4, 1e-5*math.Abs(high-low)
				for range 30 {
					if left, done := b.run(period, (low+high)/2, d); done && (left >= end || end <= b.res.Dead) {
						high = (low + high) / 2
					} else {
						low = (low + high) / 2
					}
				}
				if got := b.stepBack(period, end, d); math.Abs(got-high) > tolerance {
					t.Errorf("seed %d, period %d: %g kW needs %g m³ to end with %g, not %g", seed, period, d.output, high, end, got)
				}
			}
		}
	}
}

func TestPaddedChartsScoreAsTheyDidWithFewerZones(t *testing.T) {
	p := problemOf(t, synthetic.Plain(1, synthetic.Size{Step: v1.Step_STEP_MONTH, Periods: 12, Reservoirs: 2, Scenarios: 10}))
	space, random := NewSpace(p), rand.New(rand.NewPCG(1, 0))
	point := make([]float64, space.Size())
	for i := range point {
		point[i] = random.Float64()
	}
	charts := space.charts(point)
	j := space.NewScorer().newJudge(t.Context(), charts)
	for zones := len(charts[0].Zones); zones > 0; zones-- {
		fewer := []reservoir.Chart{{Days: charts[0].Days, Zones: charts[0].Zones[:zones]}, charts[1]}
		got := make(objective.Vector, p.Record.Objectives())
		j.onRecord.Score(reservoir.AppendCharts(nil, j.padded(fewer)), got)
		if want := p.score(fewer); !slices.Equal(got, want) {
			t.Errorf("%d zones score %v, and padded %v", zones, want, got)
		}
	}
}

func TestFromEveryStartAHigherOutputChangesTheScore(t *testing.T) {
	p := problemOf(t, synthetic.Plain(1, synthetic.Size{Step: v1.Step_STEP_MONTH, Periods: 12, Reservoirs: 1, Scenarios: 10}))
	c, err := NewConventional(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	f, err := NewFit(t.Context(), c, Options{})
	if err != nil {
		t.Fatal(err)
	}
	for i, start := range f.starts {
		before, outputs := p.score(f.space.charts(start)), f.space.shapes[0].genomeOf(start).outputs
		for k := 1; k < len(outputs); k++ { // all but the lowest zone's, which has no line of its own to be above
			outputs[k] += 0.1
		}
		if slices.Equal(p.score(f.space.charts(start)), before) {
			t.Errorf("start %d lies on a plateau", i)
		}
	}
}
