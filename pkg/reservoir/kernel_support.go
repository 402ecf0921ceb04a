package reservoir

import (
	"reflect"
	"slices"
)

// The vector kernel runs only what it is known to support. These lists name the fields
// of the model that it implements. If any other field is not zero, as a new one will be
// wherever it is used, the scalar code runs that stage.
var (
	kernelReservoir = supporting[Reservoir]("Level", "Dead", "Initial", "Plant", "Demands", "Downstream", "InTransit",
		"Routes", "TravelLoss",
		"Area") // which is read only for evaporation
	kernelPlant  = supporting[Plant]("Coefficient", "MinStorage", "Tailwater", "FixedLoss", "ShareLoss", "Head")
	kernelDemand = supporting[Demand]("Rank", "Instream", "SameWater", "Protected", "Returned",
		"Intake") // which is read only for a user on the pool
	kernelPeriod = supporting[Period]("Seconds", "Inflow", "LossShare", "LossVolume", "MaxStorage", "MaxTurbine", "MaxEnergy",
		"Plan", "PlanScale", "Demands",
		"Price",       // which matters only under an aim that the kernel does not run
		"DemandBelow") // which matters only beside a spill capacity
)

// kernelSupports reports whether the kernel implements all that a reservoir has.
func kernelSupports(r *Reservoir) bool {
	if r.Plant == nil {
		return false
	}
	for i := range r.Demands {
		if !kernelDemand.covers(&r.Demands[i]) {
			return false
		}
	}
	fixedTailwater := len(r.Plant.Tailwater.segments) == 1
	return fixedTailwater && kernelReservoir.covers(r) && kernelPlant.covers(r.Plant)
}

// kernelSupportsPeriod is kernelSupports for one period of such a reservoir.
func kernelSupportsPeriod(p *Period) bool {
	inService, hasPlan := p.MaxEnergy > 0, p.PlanScale > 0
	return inService && hasPlan && kernelPeriod.covers(p)
}

// A verdict remembers an answer that is slow to find.
type verdict struct{ known, yes bool }

// isPlain is kernelSupportsPeriod for period t of reservoir r in the scenario being run.
func (s *Scorer) isPlain(r, t int) bool {
	m := s.model
	if s.plainPeriods == nil {
		s.plainPeriods = make([]verdict, len(m.Scenarios)*len(m.Reservoirs)*m.Periods())
	}
	v := &s.plainPeriods[(s.scenario*len(m.Reservoirs)+r)*m.Periods()+t]
	if !v.known {
		*v = verdict{true, kernelSupportsPeriod(&m.Scenarios[s.scenario].Periods[r][t])}
	}
	return v.yes
}

// A support tells which fields of T the kernel lacks, by their indexes.
type support[T any] struct{ lacking []int }

func supporting[T any](fields ...string) (s support[T]) {
	for field := range reflect.TypeFor[T]().Fields() {
		if !slices.Contains(fields, field.Name) {
			s.lacking = append(s.lacking, field.Index[0])
		}
	}
	return s
}

// covers reports whether a value uses only supported fields.
func (s support[T]) covers(value *T) bool {
	fields := reflect.ValueOf(value).Elem()
	for _, i := range s.lacking {
		if !fields.Field(i).IsZero() {
			return false
		}
	}
	return true
}
