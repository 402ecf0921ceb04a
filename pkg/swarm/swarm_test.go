package swarm

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/tailrace-hydro/tailrace/internal/lanes"
)

// bowl has its least at (1, 2, 3, …), and a first objective that forbids x₀ < 2.
type bowl int

func (n bowl) Evaluate(_ context.Context, candidates, objectives []float64) error {
	for x := range slices.Chunk(candidates, int(n)) {
		objectives[0], objectives[1] = 1e6*max(2-x[0], 0), 0
		for d, v := range x {
			objectives[1] += math.Pow(v-float64(d+1), 2)
		}
		objectives = objectives[2:]
	}
	return nil
}

func config(n int) Config {
	return Config{
		Upper: slices.Repeat([]float64{30}, n), Objectives: 2, Particles: 61, Islands: 3,
		Inertia: 0.73, Cognitive: 1.5, Social: 1.5, Seed: 1,
	}
}

func runSwarm(t *testing.T, s *Swarm) []float64 {
	t.Helper()
	for range 2 {
		if err := s.Run(t.Context(), bowl(len(s.config.Upper)), 10); err != nil {
			t.Fatal(err)
		}
	}
	best, _ := s.Best()
	return best
}

func mustNew(t *testing.T, c Config) *Swarm {
	t.Helper()
	s, err := New(c)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func Example() {
	s, err := New(Config{
		Upper: []float64{30, 30, 30}, Objectives: 2, Particles: 40, Islands: 1,
		Inertia: 0.73, Cognitive: 1.5, Social: 1.5,
	})
	if err == nil {
		err = s.Run(context.Background(), bowl(3), 200)
	}
	if err != nil {
		fmt.Println(err)
		return
	}
	best, _ := s.Best()
	fmt.Printf("%.2f after %d evaluations\n", best, s.Evaluations())
	// Output: [2.00 2.00 3.00] after 8040 evaluations
}

func TestLessRoundsAllButTheLast(t *testing.T) {
	for _, c := range []struct{ better, worse []float64 }{
		{[]float64{0, 9}, []float64{0.5, 1}},
		{[]float64{0.49, 1}, []float64{0, 1.0000001}},
		{[]float64{7.4, 2, 5}, []float64{6.6, 3, 0}},
	} {
		if !Less(c.better, c.worse) || Less(c.worse, c.better) || Less(c.better, c.better) {
			t.Errorf("%v should come before %v", c.better, c.worse)
		}
	}
}

func TestVectorStepGivesTheSameBits(t *testing.T) {
	defer func() { instructionSet = lanes.Widest() }()
	for _, set := range []lanes.InstructionSet{lanes.AVX2, lanes.AVX512} {
		t.Run(set.String(), func(t *testing.T) {
			if set > lanes.Widest() {
				t.Skipf("this processor has no %v", set)
			}
			for _, n := range []int{1, 5, 8, 12, 63, 64, 65, 150} {
				c := config(n)
				c.Particles, c.Islands = 70, 1
				instructionSet = set
				vector := runSwarm(t, mustNew(t, c))
				instructionSet = lanes.Scalar
				if scalar := runSwarm(t, mustNew(t, c)); !slices.Equal(scalar, vector) {
					t.Fatalf("%d coordinates: scalar %v, vector %v", n, scalar, vector)
				}
			}
		})
	}
}

func TestSavedSwarmGoesOnToTheSameBits(t *testing.T) {
	first, second := mustNew(t, config(5)), mustNew(t, config(5))
	runSwarm(t, first)
	state, err := first.MarshalBinary()
	if err = errors.Join(err, second.UnmarshalBinary(state)); err != nil {
		t.Fatal(err)
	}
	if a, b := runSwarm(t, first), runSwarm(t, second); !slices.Equal(a, b) || first.Evaluations() != second.Evaluations() {
		t.Errorf("got %v, want %v", b, a)
	}
	if mustNew(t, config(6)).UnmarshalBinary(state) == nil {
		t.Error("a state of another size was taken")
	}
}

func TestStartsAreScored(t *testing.T) {
	c := config(3)
	c.Starts = [][]float64{{9, 9, 9}, {2, 2, 3}}
	s := mustNew(t, c)
	if best, _ := s.Best(); best != nil {
		t.Errorf("Best is %v before anything was scored", best)
	}
	if err := s.Run(t.Context(), bowl(3), 0); err != nil {
		t.Fatal(err)
	}
	if best, _ := s.Best(); !slices.Equal(best, c.Starts[1]) {
		t.Errorf("got %v, want the second start", best)
	}
}

func TestBadConfigIsRefused(t *testing.T) {
	for i, spoil := range []func(*Config){
		func(c *Config) { c.Upper = nil },
		func(c *Config) { c.Objectives = 0 },
		func(c *Config) { c.Islands = 62 },
		func(c *Config) { c.Starts = [][]float64{{1}} },
	} {
		c := config(3)
		spoil(&c)
		if _, err := New(c); err == nil {
			t.Errorf("config %d was accepted", i)
		}
	}
}

type faulty struct{}

func (faulty) Evaluate(context.Context, []float64, []float64) error { panic("a bug") }

func TestPanicOnAnIslandReachesTheCaller(t *testing.T) {
	defer func() {
		if got := fmt.Sprint(recover()); !strings.Contains(got, "a bug") || !strings.Contains(got, "faulty.Evaluate") {
			t.Errorf("the panic lacks its cause or its stack: %s", got)
		}
	}()
	t.Errorf("Run returned %v", mustNew(t, config(3)).Run(t.Context(), faulty{}, 1))
}
