package reservoir

import "math"

// roundingShare is how close a solved volume must come to a demand to count as
// meeting it exactly. So the energy that covers a demand, run as a target, covers
// it again.
const roundingShare = 1e-11

// A Stage is one period of one reservoir whose start storage and inflow are
// known. It tells what any target would lead to.
type Stage struct {
	res    *Reservoir
	plant  *Plant
	period *Period
	rule   Rule

	wholeDemand float64 // the outflow that serves every user below the dam
	spillway    float64 // the most that can be spilled with the pool at its maximum
	intake      float64 // the storage below which the turbines take nothing

	places      [8]place
	placesKnown int
	scratch     *workspace

	rareFeatures
	limitRows uint64 // a bit for each row of limits that applies

	headForm
	stageState
}

// rareFeatures are those that most stages lack. The vector code is quicker for a stage that has none.
//
//lanes:rare
type rareFeatures struct {
	hasPoolUsers, hasRelease, hasSpillCapacity bool
	hasOutage                                  bool
	generatesSpill, hasYieldCurve              bool
	mayFlood                                   bool // the tailwater may be held up from below
	isEstimated                                bool // by a solver that is not Exact
}

// A stageState is the part of a stage that differs from one candidate to another.
//
//lanes:each
type stageState struct {
	start, inflow, loss float64
	withdrawn           float64 // by users on the pool
	dead                float64 // dead storage, or the highest intake of such a user who got water
	available           float64 // start + inflow − loss − withdrawn
	demand              float64 // the whole demand, or as much of it as a rule chart supplies
	release             float64 // as much of the fixed release as there is water for
	excess              float64 // available − maximum storage
	bypassTo            float64 // the outflow that an open bypass makes up

	// Under Scheduled these follow from the water decisions. Under any other rule
	// all but reserve are the demand.
	supply, reserve float64 // the two decisions, the first cut to the demand
	carry           float64 // the outflow that the rule is to carry: their sum
	outlet          float64 // what can leave beside the spillway with the turbines shut

	headTerms
	turbineLimit
	// While mayMeetHead, the head is known to allow any turbine water and energy that are under these.
	sureVolume, sureEnergy float64
	topHead                float64 // at the top, as limitByPeak left that

	rows *stageStateRows
}

// An Outcome is what a stage does with one target.
type Outcome struct {
	// Turbine is the water through the turbines, Outflow all that is released.
	Turbine, Outflow float64
	// End is the storage at the period's end.
	End float64
	// Energy is what was delivered.
	Energy float64
	// Limit is what held the turbines back, if anything.
	Limit Limit
}

// Begin makes s the stage of period p at reservoir r. The inflow includes water
// from upstream. Under Scheduled it serves all local users and passes nothing on,
// until Schedule says otherwise.
func (s *Stage) Begin(r *Reservoir, p *Period, rule Rule, storage, inflow float64) {
	s.BeginIn(r, p, rule, Conditions{Storage: storage, Inflow: inflow, LevelBelow: math.Inf(-1)})
}

// Conditions are what a stage begins with.
type Conditions struct {
	Storage, Inflow float64
	// LevelBelow is that of the pool downstream, for a plant with Backwater.
	LevelBelow float64
	// Withdrawals has a place for each demand, with the most that a user on the pool may
	// take. If it is nil they take all they want. The stage keeps it until it begins again.
	Withdrawals []float64
}

// BeginIn is Begin with all conditions.
func (s *Stage) BeginIn(r *Reservoir, p *Period, rule Rule, c Conditions) {
	s.bind(r, p, rule)
	s.demand, s.levelBelow = s.wholeDemand, c.LevelBelow
	s.setWater(Water{Supply: s.demand})
	if s.hasPoolUsers {
		s.scratch.most, s.scratch.isCapped, s.scratch.lowestEnd = c.Withdrawals, c.Withdrawals != nil, 0
	}
	s.fill(wantsOf(p), c.Storage, c.Inflow)
}

// bind sets what is the same for all candidates.
func (s *Stage) bind(r *Reservoir, p *Period, rule Rule) {
	s.res, s.plant, s.period, s.rule = r, r.Plant, p, rule
	s.wholeDemand, s.placesKnown = r.Need(p), 0
	s.intake, s.rareFeatures = intakeStorage(r, p), rareFeatures{hasRelease: p.Release > 0, hasSpillCapacity: r.SpillCapacity != nil}
	if s.spillway = math.Inf(1); s.hasSpillCapacity {
		s.spillway = float64(r.SpillCapacity.At(p.MaxStorage) * p.Seconds)
	}
	s.bindUsers()
	if s.plant != nil {
		s.generatesSpill, s.isEstimated, s.hasOutage = s.plant.GenerateSpill, s.plant.Solver != Exact, p.MaxEnergy == 0
		s.bindHead()
		s.bindLimits()
	}
}

// fill sets what depends on the candidate's storage and inflow. Its demand and its water decisions must be set.
func (s *Stage) fill(w wants, storage, inflow float64) {
	s.start, s.inflow = storage, inflow
	s.loss = lesser(s.res.Loss(s.period, storage), storage+inflow)
	s.settle(w)
	s.openBypass()
}

// settle finds the water that is available for release, and the head that it gives.
func (s *Stage) settle(w wants) {
	s.available, s.withdrawn, s.dead = s.start+s.inflow-s.loss, 0, s.res.Dead
	if s.release = 0; s.hasRelease {
		s.release = s.fixedRelease(w)
	}
	if s.hasPoolUsers {
		s.withdraw(w)
	}
	s.excess = s.available - s.period.MaxStorage
	if s.plant != nil {
		s.fillHead()
	}
}

// live is the available water that can be released.
func (s *Stage) live() float64 { return larger(s.available-s.dead, 0) }

// openBypass finds what an open bypass lets out, and the turbine limit beside it.
func (s *Stage) openBypass() {
	s.bypassTo = 0
	if s.rule != TargetOnly || s.plant == nil {
		s.bypassTo = lesser(s.carry, s.live())
	}
	s.findLimit()
	if s.hasSpillCapacity && s.bypassTo > s.outlet {
		s.keepToSpillCapacity()
	}
}

// Loss is what seeps and evaporates in a period that starts with a storage, if there is
// that much water.
func (r *Reservoir) Loss(p *Period, storage float64) float64 {
	loss := float64(p.LossShare*storage) + p.LossVolume
	if p.Evaporation != 0 {
		loss += float64(p.Evaporation * r.area(storage))
	}
	return loss
}

func (r *Reservoir) area(storage float64) float64 {
	if r.Area != nil {
		return r.Area.At(storage)
	}
	return r.Level.inverseSlope(storage)
}

// overfill finds the storage that a pool ends with when the water used and the
// spillway cannot hold it to its maximum. It also returns the segment of the spill
// capacity there.
func (s *Stage) overfill(used float64) (*segment, float64) {
	return s.spillFreely(used, s.period.MaxStorage)
}

// spillFreely finds the end storage at which an open spillway passes all but the water
// used. It looks no lower than the curve's segment at a storage.
func (s *Stage) spillFreely(used, lowest float64) (*segment, float64) {
	left, seconds := s.available-used, s.period.Seconds
	for c := s.res.SpillCapacity.segment(lowest); ; c = s.res.SpillCapacity.segment(c.hi) {
		if storage := (left - float64(c.a*seconds)) / (1 + float64(c.b*seconds)); storage < c.hi {
			return c, storage
		}
	}
}

// Available is the start storage plus inflow, less loss and what users take from the pool.
func (s *Stage) Available() float64 { return s.available }

// FixedRelease is the part of the period's Release that is let out.
func (s *Stage) FixedRelease() float64 { return s.release }

// A decision is an outcome before its water is booked: turbine water q, with the
// bypass making the outflow up to floor. Unlike an Outcome it fits in registers.
type decision struct {
	q, floor, energy float64
	limit            Limit
}

// Run returns the outcome of an energy target, which must not be negative.
func (s *Stage) Run(target float64) Outcome { return s.outcome(s.decide(target)) }

func (s *Stage) decide(target float64) decision {
	if s.generatesSpill {
		return s.withSpill(s.decideByTarget(target))
	}
	return s.decideByTarget(target)
}

// withSpill raises a decision to generate with water that would spill.
func (s *Stage) withSpill(d decision) decision {
	if d.limit != NoLimit || d.q+s.release >= s.excess {
		return d
	}
	if raised, ok := s.pass(s.excess-s.release, s.excess); ok {
		return raised
	}
	return s.atLimit()
}

//lanes:outline
func (s *Stage) decideByTarget(target float64) decision {
	if s.isEstimated && s.top > 0 && (s.plant.Solver == TwoPass || !s.hasYieldCurve) {
		return s.estimate(target)
	}
	if s.top > 0 && !s.reachesLimit(target) {
		if q := s.solve(target, 0); !s.mayMeetHead || s.staysUnderHead(q, target) {
			return s.deliver(target, q)
		}
	}
	return s.atLimit()
}

// deliver applies the release rule to a target that turbine water q delivers
// under the limit.
func (s *Stage) deliver(target, q float64) decision {
	need := s.carry - s.release
	if math.Abs(q-need) < roundingShare*need && need < s.top {
		return decision{q: need, floor: s.carry, energy: target}
	}
	if q >= need || !s.raises() {
		return decision{q: q, energy: target}
	}
	if raised, ok := s.pass(need, s.carry); ok {
		return raised
	}
	return s.atLimit()
}

// raises reports whether the rule raises generation that falls short of what it is to carry.
func (s *Stage) raises() bool { return s.raiseBelow() > lesser(s.excess, s.outlet+s.spillway) }

// raiseBelow is the spill under which the rule raises generation.
func (s *Stage) raiseBelow() float64 {
	switch s.rule {
	case CoverDemand:
		return math.Inf(1)
	case Repair:
		return s.carry
	case Scheduled: // which may be just what spills, and must not tip over when a figure is rounded
		return s.carry - larger(float64(limitTolerance*s.carry), 0.4)
	}
	return math.Inf(-1)
}

// Release returns the outcome that lets out the given volume through the
// turbines and the fixed release, with the bypass shut. Its Energy is the target
// that leads to it. It reports false if no target under the limit does. A plant
// that generates with spill lets out at least that.
func (s *Stage) Release(volume float64) (Outcome, bool) {
	if s.generatesSpill && volume < s.excess {
		d, ok := s.pass(larger(s.excess-s.release, 0), s.excess)
		return s.outcome(d), ok
	}
	d, ok := s.pass(larger(volume-s.release, 0), lesser(volume, s.carry))
	return s.outcome(d), ok
}

// pass decides on turbine water q. The floor only keeps rounding from leaving the
// outflow short of what q was chosen for.
//
//lanes:outline
func (s *Stage) pass(q, floor float64) (decision, bool) {
	if q >= s.top {
		return decision{}, false
	}
	if s.isEstimated && s.plant.Solver == TwoPass {
		return s.passTwoPass(q, floor)
	}
	energy := s.energy(q, 0)
	if isSure := q < s.sureVolume && energy < s.sureEnergy; s.mayMeetHead && !isSure {
		if s.meetHead(); q >= s.top {
			return decision{}, false
		}
	}
	return decision{q: q, floor: floor, energy: energy}, !s.reachesLimit(energy)
}

// book returns all that leaves under a decision, and the storage that stays.
func (s *Stage) book(d decision) (outflow, end float64) {
	released := d.q + s.release
	outflow = larger(larger(released, d.floor), s.excess)
	highest := s.period.MaxStorage
	if used := larger(released, s.outlet); s.hasSpillCapacity && s.excess > used+s.spillway {
		curve, storage := s.overfill(used)
		outflow = used + float64(curve.at(storage)*s.period.Seconds)
	}
	// Rounding must not leave the storage a hair outside a bound that it just met.
	if end = s.available - outflow; outflow >= s.excess {
		end = lesser(end, highest)
	}
	lowest := s.dead
	if d.q > 0 && outflow == released {
		lowest = larger(lowest, s.intake)
	}
	return outflow, larger(end, lesser(s.available, lowest))
}

func (s *Stage) outcome(d decision) Outcome {
	outflow, end := s.book(d)
	return Outcome{Turbine: d.q, Outflow: outflow, End: end, Energy: d.energy, Limit: d.limit}
}

// lesser and larger are min and max without the cost of their care for NaN and −0.
func lesser(a, b float64) float64 {
	if b < a {
		return b
	}
	return a
}

func larger(a, b float64) float64 {
	if b > a {
		return b
	}
	return a
}
