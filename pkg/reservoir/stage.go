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

	start, loss float64
	available   float64 // start + inflow − loss
	demand      float64
	release     float64 // as much of the fixed release as there is water for
	excess      float64 // available − maximum storage
	spillway    float64 // the most that can be spilled
	bypassTo    float64 // the outflow that an open bypass makes up

	headTerms
	limit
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
// from upstream.
func (s *Stage) Begin(r *Reservoir, p *Period, rule Rule, storage, inflow float64) {
	s.bind(r, p, rule)
	s.fill(storage, inflow)
}

// bind sets what is the same for all candidates.
func (s *Stage) bind(r *Reservoir, p *Period, rule Rule) {
	s.res, s.plant, s.period, s.rule = r, r.Plant, p, rule
	s.demand = p.Demand()
	s.spillway = math.Inf(1)
	if s.plant != nil {
		s.bindHead()
	}
}

// fill sets what depends on the candidate's storage and inflow.
func (s *Stage) fill(storage, inflow float64) {
	r, p := s.res, s.period
	loss := float64(p.LossShare*storage) + p.LossVolume
	if p.Evaporation != 0 {
		loss += float64(p.Evaporation * r.area(storage))
	}
	s.start = storage
	s.loss = min(loss, storage+inflow)
	s.available = storage + inflow - s.loss
	s.excess = s.available - p.MaxStorage

	live := max(s.available-r.Dead, 0)
	s.release = min(p.Release, live)
	s.bypassTo = 0
	if s.rule != TargetOnly || s.plant == nil {
		s.bypassTo = min(s.demand, live)
	}
	if r.SpillCapacity != nil {
		s.spillway = float64(r.SpillCapacity.At(s.spillStorage()) * p.Seconds)
	}
	if s.plant == nil {
		s.limit = limit{kind: IntakeLimit}
		return
	}
	s.fillHead()
	s.findLimit()
}

func (r *Reservoir) area(storage float64) float64 {
	if r.Area != nil {
		return r.Area.At(storage)
	}
	return r.Level.inverseSlope(storage)
}

// spillStorage is where the spill capacity is read: a pool that spills stands at
// its maximum, or higher if it started so.
func (s *Stage) spillStorage() float64 { return max(s.start, s.period.MaxStorage) }

// Available is the start storage plus inflow, less loss.
func (s *Stage) Available() float64 { return s.available }

// Run returns the outcome of an energy target, which must not be negative.
func (s *Stage) Run(target float64) Outcome {
	if s.top == 0 {
		return s.AtLimit()
	}
	if s.plant.Solver == TwoPass {
		return s.runTwoPass(target)
	}
	if s.reachesLimit(target) {
		return s.AtLimit()
	}
	var q float64
	if s.plant.Solver == Powell {
		q = s.powell(target)
	} else {
		q = s.solve(target, 0)
	}
	return s.deliver(target, q)
}

// deliver applies the release rule to a target that turbine water q delivers
// under the limit.
func (s *Stage) deliver(target, q float64) Outcome {
	need := s.demand - s.release
	if math.Abs(q-need) < roundingShare*need && need < s.top {
		return s.outcome(need, s.demand, target, NoLimit)
	}
	if q >= need || !s.raises() {
		return s.outcome(q, 0, target, NoLimit)
	}
	if raised, ok := s.pass(need, s.demand); ok {
		return raised
	}
	return s.AtLimit()
}

// raises reports whether the rule raises generation that falls short of the demand.
func (s *Stage) raises() bool {
	return s.rule == CoverDemand || s.rule == Repair && s.excess < s.demand
}

// Release returns the outcome that lets out the given volume through the
// turbines and the fixed release, with the bypass shut. Its Energy is the target
// that leads to it. It reports false if no target under the limit does.
func (s *Stage) Release(volume float64) (Outcome, bool) {
	return s.pass(max(volume-s.release, 0), min(volume, s.demand))
}

// pass is the outcome of turbine water q. The floor only keeps rounding from
// leaving the outflow short of what q was chosen for.
func (s *Stage) pass(q, floor float64) (Outcome, bool) {
	if q >= s.top {
		return Outcome{}, false
	}
	if s.plant.Solver == TwoPass {
		return s.passTwoPass(q, floor)
	}
	energy := s.energy(q, 0)
	return s.outcome(q, floor, energy, NoLimit), !s.reachesLimit(energy)
}

// outflow is all that leaves with turbine water q, the bypass making it up to floor.
func (s *Stage) outflow(q, floor float64) float64 {
	out := q + s.release
	return max(out, floor, min(s.excess, max(out, s.demand)+s.spillway))
}

func (s *Stage) outcome(q, floor, energy float64, limit Limit) Outcome {
	out := s.outflow(q, floor)
	// Rounding must not leave the storage a hair outside a bound that it just met.
	end := s.available - out
	if out >= s.excess {
		end = min(end, s.period.MaxStorage)
	}
	lowest := s.res.Dead
	if q > 0 && out == q+s.release {
		lowest = s.plant.MinStorage
	}
	end = max(end, min(s.available, lowest))
	return Outcome{Turbine: q, Outflow: out, End: end, Energy: energy, Limit: limit}
}
