package planning_test

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protopath"
	"google.golang.org/protobuf/reflect/protorange"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/tailrace-hydro/tailrace/internal/testutil/synthetic"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/planning"
)

func wantProblem(t *testing.T, err error, want string) {
	t.Helper()
	var bad *planning.InputError
	if !errors.As(err, &bad) || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an InputError with %q", err, want)
	}
}

func TestBadCaseNamesTheFieldAndCause(t *testing.T) {
	type change func(c *v1.Case, r *v1.Reservoir)
	loop := func(c *v1.Case, r *v1.Reservoir) {
		other := proto.CloneOf(r)
		other.Name, other.Downstream, r.Downstream = "b", "tank", "b"
		c.Reservoirs = append(c.Reservoirs, other)
	}
	for want, spoil := range map[string]change{
		"[0].inflow_m3.values[1]: is not a number": func(_ *v1.Case, r *v1.Reservoir) { r.InflowM3 = each(1, math.NaN(), 1) },
		"[0].release_m3.constant: is negative":     func(_ *v1.Case, r *v1.Reservoir) { r.ReleaseM3 = always(-1) },
		"[0].plan_kwh.values: has 1 values, but":   func(_ *v1.Case, r *v1.Reservoir) { r.PlanKwh = each(1) },
		"[0].plan_floor: is 50; give a share":      func(_ *v1.Case, r *v1.Reservoir) { r.PlanFloor = proto.Float64(50) },
		"[0].plan_floor: is given, but there is no plant": func(_ *v1.Case, r *v1.Reservoir) {
			r.Plant, r.PlanKwh, r.PlanFloor = nil, nil, proto.Float64(1)
		},
		"[0].demands[0].same_water: is only for water that stays": func(_ *v1.Case, r *v1.Reservoir) {
			r.Demands = []*v1.Demand{{Name: "town", AmountM3: always(1), SameWater: proto.Bool(true)}}
		},
		"[0].demands[1].same_water: is true for this demand alone": func(_ *v1.Case, r *v1.Reservoir) {
			r.Demands = instream(nil, proto.Bool(true))
		},
		"[0].level_storage.y[1]: the level falls":  func(_ *v1.Case, r *v1.Reservoir) { r.LevelStorage.Y[1] = 99 },
		"[0].level_storage: runs from 0 (m3) to 8": func(_ *v1.Case, r *v1.Reservoir) { r.LevelStorage.X[1] = 80e6 },
		"[0].level_storage: the level falls as": func(_ *v1.Case, r *v1.Reservoir) {
			r.LevelStorage.Y, r.LevelStorage.Polynomial = nil, []float64{100, 1e-6, -1e-14}
		},
		"[0].initial_storage: 200000000 (m3) is outside": func(_ *v1.Case, r *v1.Reservoir) { r.InitialStorage = volume(2e8) },
		"[0].max_storage_m3.values[2]: 5 (m3) is below":  func(_ *v1.Case, r *v1.Reservoir) { r.MaxStorageM3 = each(9e7, 9e7, 5) },
		"[0].plant.min_storage: the level 99 (m) is":     func(_ *v1.Case, r *v1.Reservoir) { r.Plant.MinStorage = level(99) },
		"[0].plant.coefficient: is 0.88":                 func(_ *v1.Case, r *v1.Reservoir) { r.Plant.Coefficient = proto.Float64(0.88) },
		"[0].plant.head: 9 is not a Head":                func(_ *v1.Case, r *v1.Reservoir) { r.Plant.Head = 9 },
		"[0].tailwater_m: at 200 (m) leaves no head":     func(_ *v1.Case, r *v1.Reservoir) { r.TailwaterM = proto.Float64(200) },
		`inflow_m3.by_scenario["wet"]: is not among`: func(_ *v1.Case, r *v1.Reservoir) {
			r.InflowM3 = &v1.Series{ByScenario: map[string]*v1.Series{"wet": always(1)}}
		},
		"runs in a loop, tank → b → tank":             loop,
		"runs in a loop, tank → tank":                 func(_ *v1.Case, r *v1.Reservoir) { r.Downstream = "tank" },
		`[0].downstream: there is no reservoir "sea"`: func(_ *v1.Case, r *v1.Reservoir) { r.Downstream = "sea" },
		"[0].in_transit_m3: has 0 values, but":        func(c *v1.Case, r *v1.Reservoir) { loop(c, r); r.TravelPeriods = 1 },
		"[0].observed: is missing":                    func(c *v1.Case, _ *v1.Reservoir) { c.ReplanFrom = "2024-02-29" },
		"[0].observed.sent_m3: has 0 values": func(c *v1.Case, r *v1.Reservoir) {
			c.ReplanFrom, r.TravelPeriods, r.Observed = "2024-02-29", 1, &v1.Observed{}
		},
		"case.replan_from: 2024-03-02 is not inside": func(c *v1.Case, _ *v1.Reservoir) { c.ReplanFrom = "2024-03-02" },
		"case.scenarios[1]: has no weight": func(c *v1.Case, _ *v1.Reservoir) {
			c.Scenarios = []*v1.Scenario{{Name: "a", Weight: proto.Float64(1)}, {Name: "b"}}
		},
		"case: 10000 scenarios × 50000 periods": func(c *v1.Case, _ *v1.Reservoir) {
			c.Horizon.Periods, c.Scenarios = 50_000, make([]*v1.Scenario, 10_000)
		},
	} {
		c, r := tank()
		spoil(c, r)
		wantProblem(t, planning.Validate(c, nil), want)
	}
}

func TestBadRequestNamesTheFieldAndCause(t *testing.T) {
	c := synthetic.Plain(1, synthetic.Size{Step: v1.Step_STEP_DAY, Periods: 365, Reservoirs: 1, Scenarios: 1})
	for want, settings := range map[string]*v1.Settings{
		`settings.scenario: the case has no scenario "x"; choose from s1`: {Scenario: "x"},
		"settings.particles: is -1":                                       {Particles: -1},
		"settings.particles: 100000 particles × 365 targets":              {Particles: 100_000},
		"settings.cvar_share: applies only":                               {CvarShare: 0.1},
		"settings.cvar_share: is 10":                                      {CvarShare: 10, Robust: true},
		"settings.method: dp needs":                                       {Method: v1.Method_METHOD_DP, Robust: true},
	} {
		wantProblem(t, planning.Validate(c, settings), want)
	}
	c, _ = tank()
	for want, simulation := range map[string]*v1.Simulation{
		"simulation.scheme: is missing":                nil,
		"simulation.targets_kwh: F4 has no targets":    {Scheme: f4},
		"simulation.targets_kwh: has 1 values; give 3": {Scheme: f1, TargetsKwh: []float64{1}},
		"simulation.targets_kwh[2]: is too large":      {Scheme: f4, TargetsKwh: []float64{1, 1, math.Inf(1)}},
	} {
		_, err := planning.Simulate(t.Context(), c, simulation)
		wantProblem(t, err, want)
	}
}

// TestSpoiltCaseIsRefusedOrGivesFiniteNumbers clears a field, or sets a number to
// an extreme, anywhere in a random case.
func TestSpoiltCaseIsRefusedOrGivesFiniteNumbers(t *testing.T) {
	extremes := []float64{0, -1, 5e-324, 1e-9, 1e-3, 1e18, -1e18, math.Inf(1), math.NaN()}
	accepted := 0
	for seed := range 10 * *propertySeeds {
		c, random := synthetic.Operated(seed), rand.New(rand.NewPCG(seed, 2))
		spoilers := map[string]func(){}
		err := protorange.Options{Stable: true}.Range(c.ProtoReflect(), func(p protopath.Values) error {
			extreme := protoreflect.ValueOfFloat64(extremes[random.IntN(len(extremes))])
			last := p.Index(-1)
			if _, number := last.Value.Interface().(float64); last.Step.Kind() == protopath.FieldAccessStep {
				m, field := p.Index(-2).Value.Message(), last.Step.FieldDescriptor()
				if spoilers[p.Path.String()] = func() { m.Clear(field) }; number {
					spoilers[fmt.Sprint(p.Path, "=", extreme)] = func() { m.Set(field, extreme) }
				}
			} else if number && random.IntN(5) == 0 {
				list := p.Index(-2).Value.List()
				spoilers[fmt.Sprint(p.Path, "=", extreme)] = func() { list.Set(last.Step.ListIndex(), extreme) }
			}
			return nil
		}, nil)
		if err != nil {
			t.Fatal(err)
		}
		names := slices.Sorted(maps.Keys(spoilers))
		name := names[random.IntN(len(names))]
		spoilers[name]()
		simulation := &v1.Simulation{Scheme: f3, Discharge: v1.Discharge(1 + seed%3)}
		for _, r := range c.GetReservoirs() { // ask for nothing that a sound case would refuse
			if r.GetPlant() != nil && r.GetPlanKwh() == nil {
				simulation.Scheme = f1
			}
			if r.GetPlant() != nil && r.GetPlant().Coefficient == nil {
				simulation.Discharge = min(simulation.GetDischarge(), v1.Discharge_DISCHARGE_POWELL)
			}
		}
		result, err := planning.Simulate(t.Context(), c, simulation)
		if err != nil {
			wantProblem(t, err, "case")
			continue
		}
		accepted++
		if text := protojson.Format(result); strings.Contains(text, "NaN") || strings.Contains(text, "Infinity") {
			t.Errorf("seed %d, %s: the result is not finite", seed, name)
		}
	}
	if accepted == 0 {
		t.Error("no spoilt case was run")
	}
}
