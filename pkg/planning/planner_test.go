package planning_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/goleak"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	"github.com/tailrace-hydro/tailrace/internal/testutil/synthetic"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/casefile"
	"github.com/tailrace-hydro/tailrace/pkg/planning"
	"github.com/tailrace-hydro/tailrace/pkg/swarm"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func ExamplePlanner_Optimize() {
	c, err := casefile.Load("../../examples/dalong.yaml")
	if err != nil {
		fmt.Println(err)
		return
	}
	result, err := planning.Planner{}.Optimize(context.Background(), c, &v1.Settings{Scenario: "p90"})
	if err != nil {
		fmt.Println(err)
		return
	}
	run := result.GetRuns()[0]
	fmt.Printf("shortage %.0f m³, deviation %.4f\n", run.GetShortageM3(), run.GetDeviation())
	// Output: shortage 0 m³, deviation 1.4355
}

// hooked evaluates from the Model message, as a replica does, after a hook.
type hooked struct {
	swarm.Evaluator
	before func(candidates int) error
}

func (h hooked) Evaluate(ctx context.Context, candidates, objectives []float64) error {
	if err := h.before(len(candidates)); err != nil {
		return err
	}
	return h.Evaluator.Evaluate(ctx, candidates, objectives)
}

func openWith(before func(int) error) func(context.Context, *v1.Model) (swarm.Evaluator, func(), error) {
	return func(_ context.Context, m *v1.Model) (swarm.Evaluator, func(), error) {
		e, err := planning.NewEvaluator(m)
		return hooked{e, before}, func() {}, err
	}
}

func TestSameBitsOnAnyThreadsAndFromTheModelMessage(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, settings := range []*v1.Settings{
		{}, {Robust: true, CvarShare: 0.5}, {Method: v1.Method_METHOD_PSO, Scenario: "p75", Discharge: twoPass},
	} {
		runtime.GOMAXPROCS(1)
		want := optimize(t, dalong(t), settings)
		runtime.GOMAXPROCS(5)
		var targets atomic.Int64
		planner := planning.Planner{Open: openWith(func(n int) error { targets.Add(int64(n)); return nil })}
		got, err := planner.Optimize(t.Context(), dalong(t), settings)
		if err != nil || !proto.Equal(got, want) {
			t.Errorf("%v: the results differ (%v)", settings, err)
		}
		// The stages that solve programmes score their few plans in this process.
		if here := got.GetEvaluations() - targets.Load()/12; here < 0 || here > got.GetEvaluations()/50 {
			t.Errorf("%v: %d evaluations reported, %d made", settings, got.GetEvaluations(), targets.Load()/12)
		}
	}
}

func TestEveryCheckpointResumesToTheSameBits(t *testing.T) {
	planning.CheckpointAlways(t)
	c := synthetic.Plain(3, synthetic.Size{Step: v1.Step_STEP_MONTH, Periods: 6, Reservoirs: 1, Scenarios: 2})
	settings := &v1.Settings{Particles: 16}
	var states [][]byte
	want, err := planning.Planner{Checkpoint: func(state []byte) { states = append(states, state) }}.Optimize(t.Context(), c, settings)
	if err != nil || len(states) < 10 {
		t.Fatalf("%d checkpoints, error %v", len(states), err)
	}
	last := states[len(states)-1]
	damaged := append([]byte{}, last...)
	damaged[len(damaged)/2]++
	for i, state := range append(states, damaged, []byte("junk")) {
		var calls atomic.Int64
		planner := planning.Planner{Resume: state, Open: openWith(func(int) error { calls.Add(1); return nil })}
		got, err := planner.Optimize(t.Context(), c, settings)
		if err != nil || !proto.Equal(got, want) {
			t.Fatalf("checkpoint %d gives another result (%v)", i, err)
		}
		if i == len(states)-1 && calls.Load() > 0 || i >= len(states) && calls.Load() == 0 {
			t.Errorf("checkpoint %d of %d needed %d more batches", i, len(states), calls.Load())
		}
	}
	other := &v1.Settings{Particles: 16, Seed: proto.Uint32(9)}
	resumed := planning.Planner{Resume: last}
	if got, err := resumed.Optimize(t.Context(), c, other); err != nil || !proto.Equal(got, optimize(t, c, other)) {
		t.Errorf("another request's checkpoint was used (%v)", err)
	}
}

func TestASearchWithWaterDecisionsResumesToTheSameBits(t *testing.T) {
	planning.CheckpointAlways(t)
	for name, robust := range map[string]bool{"upstream-water-withheld/case": false, "priority-lost-no-rationing/robust": true} {
		c, settings := ordinaryCase(t, name), &v1.Settings{Particles: 16, Robust: robust}
		var states [][]byte
		want, err := planning.Planner{Checkpoint: func(state []byte) { states = append(states, state) }}.Optimize(t.Context(), c, settings)
		if err != nil || len(states) < 8 || want.GetRuns()[0].GetRule() != v1.Rule_RULE_SCHEDULED {
			t.Fatalf("%s: %d checkpoints, error %v", name, len(states), err)
		}
		for i, state := range states {
			if got, err := (planning.Planner{Resume: state}).Optimize(t.Context(), c, settings); err != nil || !proto.Equal(got, want) {
				t.Fatalf("%s: checkpoint %d gives another result (%v)", name, i, err)
			}
		}
	}
}

func TestFailureReturnsTheBestPlanSoFar(t *testing.T) {
	lost := errors.New("no replica is left")
	var calls atomic.Int64
	var early *v1.Result
	result, err := planning.Planner{
		BestSoFar: func(r *v1.Result) { early = r },
		Open: openWith(func(int) error {
			if calls.Add(1) > 30 {
				return lost
			}
			return nil
		}),
	}.Optimize(t.Context(), dalong(t), nil)
	if !errors.Is(err, lost) || !result.GetUnfinished() || len(result.GetRuns()) != 3 || !early.GetUnfinished() {
		t.Fatalf("got error %v with %d runs, unfinished %v", err, len(result.GetRuns()), result.GetUnfinished())
	}
	for i, run := range result.GetRuns() {
		combined := run.GetBaselines()[2].GetDeviation()
		if run.GetShortageM3() != 0 || run.GetDeviation() > combined || i == 0 && run.GetDeviation() > 0.99*combined ||
			run.GetSearch().GetStopReason() != v1.StopReason_STOP_REASON_INTERRUPTED {
			t.Errorf("%s: deviation %v against F3's %v, %v",
				run.GetScenario(), run.GetDeviation(), combined, run.GetSearch().GetStopReason())
		}
	}
}

func TestStopReasons(t *testing.T) {
	endless := &v1.Settings{Particles: 10_000, Iterations: 1_000_000, TimeLimit: durationpb.New(30 * time.Millisecond)}
	for want, settings := range map[v1.StopReason]*v1.Settings{
		v1.StopReason_STOP_REASON_TIME_LIMIT: endless,
		v1.StopReason_STOP_REASON_CONVERGED:  nil,
	} {
		result := optimize(t, dalong(t), settings)
		for _, run := range result.GetRuns() {
			if got := run.GetSearch().GetStopReason(); got != want || result.GetUnfinished() {
				t.Errorf("%s stopped for %v, want %v", run.GetScenario(), got, want)
			}
		}
	}
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	endless.TimeLimit = durationpb.New(time.Hour)
	result, err := planning.Planner{}.Optimize(ctx, dalong(t), endless)
	if !errors.Is(err, context.DeadlineExceeded) || !result.GetUnfinished() {
		t.Errorf("the caller's deadline gave %v", err)
	}
}

func TestAStalledSearchIsNotCalledConverged(t *testing.T) {
	var reasons []v1.StopReason
	for _, c := range []*v1.Case{synthetic.Operated(10), synthetic.Operated(23), synthetic.Any(29)} {
		result := optimize(t, c, &v1.Settings{Method: v1.Method_METHOD_DP, Scenario: c.GetScenarios()[0].GetName()})
		reasons = append(reasons, result.GetRuns()[0].GetSearch().GetStopReason())
	}
	if !slices.Contains(reasons, v1.StopReason_STOP_REASON_STALLED) {
		t.Errorf("got %v; if all of these now converge, find a case that does not", reasons)
	}
}

func TestStatedIterationsAreRunInFull(t *testing.T) {
	s := optimize(t, dalong(t), &v1.Settings{Scenario: "p90", Particles: 50, Iterations: 333}).GetRuns()[0].GetSearch()
	if s.GetIterations() != 333 || s.GetEvaluations() < 50*334 {
		t.Errorf("got %d iterations and %d evaluations", s.GetIterations(), s.GetEvaluations())
	}
	within(t, "the check by dynamic programming", s.GetDpCheck().GetDeviation(), 1.43555, 1e-5)
}
