package reservoir_test

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/tailrace-hydro/tailrace/internal/lanes"
	"github.com/tailrace-hydro/tailrace/internal/plan/compile"
	"github.com/tailrace-hydro/tailrace/internal/testutil/synthetic"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

var vectorSeeds = flag.Uint64("vector-seeds", 120, "random models on which the vector code must give the scalar code's bits")

// blockAndMore is a whole block of candidates, a whole vector and a part of one.
const blockAndMore = lanes.Count + 8 + 5

// sameBitsOnEachSet holds what some runs give on each instruction set to what they give in scalar code.
func sameBitsOnEachSet(t *testing.T, runs []func() []float64) {
	reservoir.UseInstructionSet(t, lanes.Scalar)
	var want [][]float64
	for _, run := range runs {
		want = append(want, run())
	}
	for _, set := range []lanes.InstructionSet{lanes.AVX2, lanes.AVX512} {
		t.Run(set.String(), func(t *testing.T) {
			reservoir.UseInstructionSet(t, set)
			for i, run := range runs {
				for j, got := range run() {
					if math.Float64bits(got) != math.Float64bits(want[i][j]) {
						t.Fatalf("run %d, objective %d: got %v, but the scalar code gives %v", i, j, got, want[i][j])
					}
				}
			}
		})
	}
}

func TestVectorCodeScoresSchedulesToTheSameBits(t *testing.T) {
	hard := func(seed uint64) *v1.Case {
		return synthetic.Hard(synthetic.Hardships()[int(seed/5)%len(synthetic.Hardships())], seed)
	}
	draws := []func(uint64) *v1.Case{synthetic.Any, synthetic.Operated, synthetic.Operated, synthetic.OperatedBasin, hard}
	solvers := []v1.Discharge{v1.Discharge_DISCHARGE_TWO_PASS, v1.Discharge_DISCHARGE_POWELL}
	var runs []func() []float64
	for seed := range *vectorSeeds {
		c := draws[seed%5](seed)
		m := modelOf(t, c, v1.Discharge_DISCHARGE_EXACT)
		if other, err := compile.New(c, solvers[seed/4%2]); seed%4 == 0 && err == nil { // two_pass does not go with every key
			m = other.Model
		}
		m.AllObjectives, m.Aim, m.WorstShare = true, reservoir.Aim(seed%3), float64(seed/3%2)*0.6
		for _, rule := range slices.Compact([]reservoir.Rule{rules[seed/5%5], reservoir.Scheduled}) {
			candidates := withWater(m, rule, candidatesFor(m, seed, blockAndMore), blockAndMore)
			runs = append(runs, func() []float64 { return score(m, rule, candidates, blockAndMore) })
		}
	}
	sameBitsOnEachSet(t, runs)
}

func TestVectorCodeScoresChartsToTheSameBits(t *testing.T) {
	var runs []func() []float64
	for seed := range *vectorSeeds {
		rec := anyRecord(t, seed)
		sets, allowed := anyCharts(rec, seed, blockAndMore), anyAllowances(rec, seed)
		runs = append(runs, func() []float64 { return scoreCharts(rec, allowed, sets...) })
	}
	sameBitsOnEachSet(t, runs)
}

// onEachSet runs a benchmark on each instruction set.
func onEachSet(b *testing.B, name any, run func(*testing.B)) {
	for _, set := range []lanes.InstructionSet{lanes.AVX512, lanes.AVX2, lanes.Scalar} {
		b.Run(fmt.Sprintf("%+v/%v", name, set), func(b *testing.B) {
			reservoir.UseInstructionSet(b, set)
			run(b)
		})
	}
}
