package reservoir

import (
	"math"
	"reflect"
	"slices"
	"testing"
)

// These fields of the model are not in kernel_support.go. Add a new field to one of
// these lists, or teach the kernel and list it there.
var (
	// scalarOnly fields send a stage that uses them to the scalar code.
	scalarOnly = []string{
		"Reservoir.SpillCapacity", "Plant.CapacityByHead", "Plant.QuadraticLoss", "Plant.Solver", "Period.Evaporation", "Period.Release",
		"Plant.CoefficientByHead", "Plant.WaterRateByHead", "Plant.Backwater", "Plant.GenerateSpill", "Demand.FromPool", "Period.Tailwater",
		"Period.MinStorage", "Period.MinEnergy", "Period.MaxOutflow", "Period.MaxFall", "Period.MaxRise",
	}
	// outsideStage fields are applied by the Scorer, whichever code runs the stage.
	outsideStage = []string{
		"Model.Reservoirs", "Model.Scenarios", "Model.TotalShortage", "Model.WorstShare", "Model.AllObjectives",
		"Scenario.Weight", "Scenario.Periods", "Scenario.EndGoals", "Route.First", "Route.Shares",
		"Model.Aim", "Model.Limits", "Limits.Outflow", "Limits.MinStorage", "Limits.MinEnergy",
	}
)

func TestEveryModelFieldIsClassified(t *testing.T) {
	lacking := map[reflect.Type][]int{
		reflect.TypeFor[Reservoir](): kernelReservoir.lacking, reflect.TypeFor[Plant](): kernelPlant.lacking,
		reflect.TypeFor[Demand](): kernelDemand.lacking, reflect.TypeFor[Period](): kernelPeriod.lacking,
	}
	var visit func(reflect.Type)
	visit = func(kind reflect.Type) {
		for kind.Kind() == reflect.Pointer || kind.Kind() == reflect.Slice {
			kind = kind.Elem()
		}
		if kind.Kind() != reflect.Struct || kind == reflect.TypeFor[Curve]() {
			return
		}
		lacks, guarded := lacking[kind]
		for field := range kind.Fields() {
			name := kind.Name() + "." + field.Name
			switch {
			case guarded && slices.Contains(lacks, field.Index[0]) != slices.Contains(scalarOnly, name):
				t.Errorf("%s must be either in kernel_support.go or in scalarOnly", name)
			case !guarded && !slices.Contains(outsideStage, name):
				t.Errorf("%s is not classified: guard its type in kernel_support.go, or add it to outsideStage", name)
			}
			if !slices.Contains(scalarOnly, name) {
				visit(field.Type)
			}
		}
	}
	visit(reflect.TypeFor[Model]())
}

func TestKernelTakesOnlyWhatItSupports(t *testing.T) {
	takes := func(rule Rule, change func(*Reservoir, *Period)) bool {
		r := &Reservoir{
			Level: NewCurve([]float64{0, 1e8}, []float64{100, 130}), Demands: []Demand{{Rank: 1, Instream: true}},
			Plant: &Plant{Coefficient: 8.5, Tailwater: NewCurve([]float64{0}, []float64{80})},
		}
		p := &Period{
			Seconds: 86_400, MaxStorage: 1e8, MaxTurbine: math.Inf(1), MaxEnergy: 1e5, Plan: 1, PlanScale: 1, Demands: []float64{1},
		}
		change(r, p)
		var s Stage
		s.bind(r, p, rule)
		return kernelSupports(r) && kernelSupportsPeriod(p) && new(plain).set(&s)
	}
	asItIs := func(*Reservoir, *Period) {}
	if !takes(Repair, asItIs) {
		t.Fatal("the kernel refuses a plain stage; is a new field's zero value not its absence?")
	}
	refused := map[string]func(*Reservoir, *Period){
		"no plant":          func(r *Reservoir, _ *Period) { r.Plant = nil },
		"an outage":         func(_ *Reservoir, p *Period) { p.MaxEnergy = 0 },
		"a tailwater curve": func(r *Reservoir, _ *Period) { r.Plant.Tailwater = r.Level },
		"a new convention":  func(r *Reservoir, _ *Period) { r.Plant.Head = math.MaxUint8 },
	}
	for _, name := range scalarOnly {
		refused[name] = func(r *Reservoir, p *Period) {
			for _, part := range []any{r, r.Plant, &r.Demands[0], p} {
				for field, value := range reflect.ValueOf(part).Elem().Fields() {
					if reflect.TypeOf(part).Elem().Name()+"."+field.Name == name {
						value.Set(inUse(field.Type, r.Level))
					}
				}
			}
		}
	}
	for name, change := range refused {
		if takes(Repair, change) {
			t.Errorf("the kernel takes a stage with %s", name)
		}
	}
	if takes(math.MaxUint8, asItIs) {
		t.Error("the kernel takes a rule that it does not know")
	}
}

// inUse gives a value of a type that is not its zero.
func inUse(kind reflect.Type, curve *Curve) reflect.Value {
	switch {
	case kind == reflect.TypeOf(curve):
		return reflect.ValueOf(curve)
	case kind.Kind() == reflect.Pointer:
		return reflect.New(kind.Elem())
	case kind.Kind() == reflect.Bool:
		return reflect.ValueOf(true)
	}
	return reflect.ValueOf(1).Convert(kind)
}
