package reservoir

import "math"

// A Limit is what stops the turbines from giving more.
type Limit uint8

// The turbine limits.
const (
	NoLimit         Limit = iota // the target was delivered
	IntakeLimit                  // the pool reached the plant's minimum storage
	FlowLimit                    // the turbines pass no more water
	CapacityLimit                // the plant ran at its available capacity
	HeadLimit                    // the head allows no more output
	UserIntakeLimit              // the pool reached the intake of a user who draws from it
)

// A limitRow is one limit on what a reservoir may do in a period.
type limitRow struct {
	// lower, if set, brings a stage's turbine limit down to this one, and reports whether
	// that changed it. The last row to do so names the limit by its kind.
	lower func(*Stage) bool
	kind  Limit
	// applies, if set, spares a stage that has no such limit the call to lower.
	applies func(*Stage) bool
	// storage, if set, gives the end storage at which the limit starts to bind.
	storage func(*Reservoir, *Period) float64
}

// limits is the one table of limits. It gives a stage its turbine limit; a search the
// edges on which optima sit, through AtLimit, UnderLimit and AppendStorageEdges; and a
// result its reason, through the kind.
//
// Limits on water come first, and of two equal ones the first is named. Those on output
// follow, as they need to know how much water there may be.
var limits = [...]limitRow{
	{kind: CapacityLimit, lower: (*Stage).limitByOutage},
	{kind: IntakeLimit, lower: (*Stage).limitByIntake, storage: intakeStorage},
	{kind: UserIntakeLimit, lower: (*Stage).limitByUserIntake},
	{kind: FlowLimit, lower: (*Stage).limitByMaxFlow, applies: (*Stage).hasMaxFlow},

	{kind: HeadLimit, lower: (*Stage).limitByPeak},
	{kind: CapacityLimit, lower: (*Stage).limitByCapacity},
	{kind: HeadLimit, lower: (*Stage).limitByHead, applies: (*Stage).hasCapacityByHead},

	{storage: func(_ *Reservoir, p *Period) float64 { return p.MaxStorage }},
	{storage: func(_ *Reservoir, p *Period) float64 { return p.MinStorage }},
	{storage: func(r *Reservoir, _ *Period) float64 { return r.Dead }},
}

// bindLimits asks the rows whether they apply.
func (s *Stage) bindLimits() {
	s.limitRows = 0
	for i := range limits {
		if row := &limits[i]; row.applies != nil && row.applies(s) {
			s.limitRows |= 1 << i
		}
	}
}

// findLimit sets the stage's turbine limit.
func (s *Stage) findLimit() {
	if s.plant == nil {
		s.turbineLimit = turbineLimit{kind: IntakeLimit}
		return
	}
	s.turbineLimit = turbineLimit{top: math.Inf(1)}
	for i := range limits {
		if row := &limits[i]; row.lower != nil && (row.applies == nil || s.limitRows>>i&1 != 0) && s.top > 0 && row.lower(s) {
			s.kind = row.kind
		}
	}
}

// AppendStorageEdges appends the end storages at which some limit starts to bind in a
// period, in no order. Costs bend there, so a search should try them.
func (r *Reservoir) AppendStorageEdges(edges []float64, p *Period) []float64 {
	for i := range limits {
		if storage := limits[i].storage; storage != nil {
			edges = append(edges, storage(r, p))
		}
	}
	for _, i := range r.PoolUsers() {
		edges = append(edges, r.Demands[i].Intake)
	}
	return edges
}

// limitWater lowers the turbine limit to a volume, and reports whether it was higher.
func (s *Stage) limitWater(most float64) bool {
	binds := most < s.top
	if binds {
		s.top = most
	}
	return binds
}

func (s *Stage) limitByOutage() bool { return s.hasOutage && s.limitWater(0) }

func (s *Stage) limitByIntake() bool {
	return s.limitWater(larger(s.available-s.release-s.intake, 0))
}

func (s *Stage) limitByUserIntake() bool {
	return s.hasPoolUsers && s.limitWater(larger(s.available-s.release-s.dead, 0))
}

func intakeStorage(r *Reservoir, _ *Period) float64 {
	if r.Plant == nil {
		return r.Dead
	}
	return r.Plant.MinStorage
}

func (s *Stage) hasMaxFlow() bool { return !math.IsInf(s.period.MaxTurbine, 1) }

func (s *Stage) limitByMaxFlow() bool { return s.limitWater(s.period.MaxTurbine) }

// limitByPeak stops where more water would give less energy, and finds the energy at
// the limit. It need not look past a volume that surely reaches the capacity.
func (s *Stage) limitByPeak() (binds bool) {
	if s.hasYieldCurve {
		return s.climbCurve()
	}
	capacity, q := s.period.MaxEnergy, s.top
	if s.fullHead > 0 { // unless the head halves on the way, capacity is reached by this volume
		q = lesser(q, float64(2*capacity*s.perYield*s.perMostHead))
	}
	p := s.piece(q, s.bypassTo, &s.recent[0])
	head := s.headOn(p, q)
	energy := float64(s.yield * q * head)
	surelyRises := head-s.plant.Tailwater.dip > q*(p.steepest+float64(2*s.friction*q))
	stoppedShort := q < s.top && energy < capacity
	if !surelyRises || stoppedShort {
		q = s.peak()
		binds, head = q < s.top, s.head(q, s.bypassTo)
		energy = s.energyAt(q, head)
	}
	s.top, s.topEnergy, s.topHead = q, energy, head
	return binds
}

func (s *Stage) limitByCapacity() bool {
	if s.pending = s.topEnergy >= s.period.MaxEnergy; s.pending {
		s.topEnergy = s.period.MaxEnergy
	}
	return s.pending
}

func (s *Stage) hasCapacityByHead() bool { return s.plant.CapacityByHead != nil }

// limitByHead stops where output meets what the head allows. Finding that place takes many steps, so meetHead does it on demand,
// and names the limit then. For that, this row must be the last to lower it. It cannot wait if the solver or a yield curve
// starts from the limit, or if a dip in the tailwater lets the head rise.
func (s *Stage) limitByHead() bool {
	if s.isEstimated || s.hasYieldCurve || s.plant.Tailwater.dip > 0 {
		s.meetHead()
	} else { // no head under the limit is lower than that at the top
		s.mayMeetHead, s.sureVolume, s.sureEnergy = s.capacityAt(s.topHead) < s.topEnergy, 0, 0
	}
	return false
}
