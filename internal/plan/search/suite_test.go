package search_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/internal/plan/search"
	"github.com/tailrace-hydro/tailrace/internal/testutil/synthetic"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
	"github.com/tailrace-hydro/tailrace/pkg/swarm"
)

const (
	bestKnownFile = "testdata/best-known.json"
	seedsPerKind  = 35
)

var (
	fullSuite = flag.Bool("full", false, "run all the hard cases, not the first few of each kind")
	effort    = flag.Int("effort", 0,
		"search each hard case by every method with this many times the budget, and store what beats "+bestKnownFile)
)

// usualExcess is the share by which a deviation may lie above the best known. In a few floods the
// search is known to miss the best periods to open the spillway in, as docs/performance.md says.
const usualExcess = 0.0001

var knownExcess = map[string]float64{"flood-23": 0.13, "flood-24": 0.045}

// TestHardCases holds auto to the best objectives that any method has found.
func TestHardCases(t *testing.T) {
	known := map[string][]float64{}
	data, err := os.ReadFile(bestKnownFile)
	if err == nil {
		err = json.Unmarshal(data, &known)
	}
	if err != nil {
		t.Fatal(err)
	}
	seeds := uint64(3)
	if *fullSuite {
		seeds = seedsPerKind
	}
	var mu sync.Mutex
	worst := map[string]float64{}
	t.Cleanup(func() {
		for _, kind := range synthetic.Hardships() {
			t.Logf("%s: worst excess of deviation %.4f %%", kind, worst[kind])
		}
		if *effort > 0 {
			store(t, known)
		}
	})
	for _, kind := range synthetic.Hardships() {
		for seed := range seeds {
			name := fmt.Sprintf("%s-%02d", kind, seed)
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				m := modelOf(t, synthetic.Hard(kind, seed))
				got, s := solve(t, m, search.Options{Seed: 1})
				var found []float64
				if *effort > 0 {
					found = bestOfAll(t, m, s)
				}
				mu.Lock()
				defer mu.Unlock()
				if found != nil && (known[name] == nil || swarm.Less(found, known[name])) {
					known[name] = found
				}
				worst[kind] = max(worst[kind], 100*compareWithBest(t, got, known[name], max(knownExcess[name], usualExcess)))
			})
		}
	}
}

// compareWithBest fails unless got has the volumes of best, to the m³ that the
// objective rounds to, and a deviation within an allowed share of it. It returns the excess.
func compareWithBest(t *testing.T, got, best objective.Vector, allowed float64) float64 {
	t.Helper()
	if len(got) != len(best) {
		t.Fatalf("no best known objectives; run with -effort")
	}
	for k := range got.Volumes() {
		if gap := got[k] - best[k]; gap > 1+1e-7*best[k] {
			t.Errorf("objective %d is %.1f m³ above the best known\n got %.9g\nbest %.9g", k, gap, got, best)
			return 0
		} else if gap < -1-1e-7*best[k] {
			return 0
		}
	}
	excess := (got.Cost() - best.Cost()) / (math.Abs(best.Cost()) + 1e-9)
	if excess > allowed {
		t.Errorf("the cost is %.3f %% above the best known\n got %.9g\nbest %.9g", 100*excess, got, best)
	}
	return excess
}

func bestOfAll(t *testing.T, m *reservoir.Model, auto *search.Search) []float64 {
	best := evolve(m, auto.Schedule(), int(auto.Evaluations)**effort)
	for _, method := range []search.Method{search.Auto, search.PSO, search.DP} {
		if score, _ := solve(t, m, search.Options{Method: method, Seed: 2, Effort: *effort}); swarm.Less(score, best) {
			best = score
		}
	}
	return best
}

// evolve is differential evolution around a start and all over the box: a check
// that shares no code with the methods it checks. It varies the targets and any
// supplies. A pass stays as it is, since more could bypass water that no one needs.
func evolve(m *reservoir.Model, from schedule.Plan, evaluations int) []float64 {
	const size = 64
	start, scorer := from.Decisions, reservoir.NewScorer(m, from.Rule)
	random, n, w := rand.New(rand.NewPCG(7, 7)), len(start), m.Objectives()
	supplies, passes := m.WaterIndex(0)
	sizes := slices.Repeat([]float64{slices.Max(slices.Concat(m.Plan(0), start[:supplies]))}, n)
	for d := supplies; d < n; d++ {
		if sizes[d] = 0; d < passes {
			sizes[d] = slices.Max(start[supplies:passes])
		}
	}
	xs, scores := make([]float64, size*n), make([]float64, size*w)
	for i := range xs {
		spread := math.Pow(0.8, float64(i/n)) * float64(min(i/n, 1))
		xs[i] = max(start[i%n]+spread*sizes[i%n]*random.NormFloat64(), 0)
	}
	scorer.Score(xs, scores)
	trials, trialScores, best := make([]float64, size*n), make([]float64, size*w), 0
	for range evaluations / size {
		for p := range size {
			a, b, f, cross := random.IntN(size), random.IntN(size), 0.3+0.6*random.Float64(), 0.2+random.Float64()
			for d := range n {
				if trials[p*n+d] = xs[p*n+d]; random.Float64() < cross {
					trials[p*n+d] = max(xs[p*n+d]+f*(0.3*(xs[best*n+d]-xs[p*n+d])+xs[a*n+d]-xs[b*n+d]), 0)
				}
			}
		}
		scorer.Score(trials, trialScores)
		for p := range size {
			if score := trialScores[p*w:][:w]; !swarm.Less(scores[p*w:][:w], score) {
				copy(xs[p*n:], trials[p*n:][:n])
				copy(scores[p*w:], score)
				if swarm.Less(score, scores[best*w:][:w]) {
					best = p
				}
			}
		}
	}
	return scores[best*w:][:w]
}

func store(t *testing.T, known map[string][]float64) {
	var lines []string
	for name, objectives := range known {
		row, err := json.Marshal(objectives)
		if err != nil {
			t.Fatal(err)
		}
		lines = append(lines, fmt.Sprintf("%q: %s", name, row))
	}
	slices.Sort(lines)
	if err := os.WriteFile(bestKnownFile, []byte("{\n"+strings.Join(lines, ",\n")+"\n}\n"), 0o644); err != nil {
		t.Fatal(err)
	}
}
