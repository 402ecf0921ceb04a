package reservoir

import "math"

// limitTolerance is the share by which a target may fall short of the limit's
// energy and still run at the limit.
const limitTolerance = 1e-6

// A turbineLimit is the most that the turbines may do in a stage. Most targets stay under it,
// so where the capacity or the head sets it, it is found exactly only on demand.
type turbineLimit struct {
	// top is the limit's volume or, if pending, a larger one up to which energy
	// keeps rising.
	top       float64
	topEnergy float64
	kind      Limit
	pending   bool
	// If mayMeetHead, the output that the head allows has yet to be taken into account.
	mayMeetHead bool
}

// peak returns the volume past which more water gives less energy, or top if
// there is none before it.
func (s *Stage) peak() float64 {
	for q := 0.0; q < s.top; {
		p := s.piece(q, s.bypassTo, &s.recent[0])
		if p.a <= 0 {
			return q
		}
		// dE/dq = a − 2 b q − 3 friction q² is zero here.
		if d := p.b + math.Sqrt(float64(p.b*p.b)+float64(3*p.a*s.friction)); d > 0 && p.a/d < p.end {
			return lesser(larger(p.a/d, q), s.top)
		}
		q = larger(p.end, q+s.nudge)
	}
	return s.top
}

// capacityAt is the energy that the plant may give at a head.
func (s *Stage) capacityAt(head float64) float64 {
	if s.plant.CapacityByHead == nil {
		return s.period.MaxEnergy
	}
	return lesser(s.period.MaxEnergy, s.plant.CapacityByHead.At(head)*s.period.Seconds/3600)
}

// A movedEnd tells which end of an interval moved last: −1 for the lower, and 1 for the upper.
type movedEnd int8

// falsePosition returns the point, from below, where the rising f reaches zero
// between lo and hi, at which it is below and above. It is the Illinois variant.
func falsePosition(f func(float64) float64, lo, hi, below, above float64) float64 {
	var side movedEnd
	for range 2000 { // a few will do, unless f all but jumps
		if below >= 0 || above <= 0 || hi-lo <= 1e-13*hi {
			break
		}
		x := lo + (hi-lo)*below/(below-above)
		if y := f(x); y <= 0 {
			if x == lo {
				break
			}
			if lo, below = x, y; side < 0 {
				above = float64(0.5 * above)
			}
			side = -1
		} else {
			if hi, above = x, y; side > 0 {
				below = float64(0.5 * below)
			}
			side = 1
		}
	}
	if above <= 0 {
		return hi
	}
	return lo
}

// limitVolume is the turbine water at the limit, which it settles.
//
//lanes:outline
func (s *Stage) limitVolume() float64 {
	if s.mayMeetHead {
		s.meetHead()
	}
	s.meetCapacity()
	return s.top
}

func (s *Stage) meetCapacity() {
	if s.pending {
		s.top, s.pending = s.solve(s.topEnergy, s.bypassTo), false
	}
}

// meetHead lowers the limit to where output meets what the head allows.
//
//lanes:outline
func (s *Stage) meetHead() {
	s.mayMeetHead = false
	s.meetCapacity()
	head := s.head(s.top, s.bypassTo)
	most := s.capacityAt(head)
	if most >= s.topEnergy {
		return
	}
	overHead := func(q float64) float64 {
		head := s.head(q, s.bypassTo)
		return s.energyAt(q, head) - s.capacityAt(head)
	}
	s.top = falsePosition(overHead, 0, s.top, overHead(0), s.energyAt(s.top, head)-most)
	s.topEnergy, s.kind = s.energy(s.top, s.bypassTo), HeadLimit
}

// staysUnderHead reports whether the head allows a target that turbine water q delivers. Energy rises with the water and
// the head falls, so mostly it is enough to try a little more than q, or than the rule may raise it to.
func (s *Stage) staysUnderHead(q, target float64) bool {
	const more, margin = 1 + 100*limitTolerance, 1 - 2*limitTolerance
	tried := larger(larger(q, s.carry-s.release), 1) * more
	head := s.head(tried, s.bypassTo)
	energy := s.energyAt(tried, head)
	if energy < s.capacityAt(head)*margin && tried < s.top && target < energy*margin {
		s.sureVolume, s.sureEnergy = tried*margin, energy*margin
		return true
	}
	s.meetHead()
	return s.top > 0 && !s.reachesLimit(target) && q < s.top
}

func (s *Stage) reachesLimit(target float64) bool {
	return target >= s.topEnergy*(1-limitTolerance)
}

// AtLimit returns the outcome of any target that reaches the turbine limit.
func (s *Stage) AtLimit() Outcome { return s.outcome(s.atLimit()) }

func (s *Stage) atLimit() decision {
	q := s.limitVolume()
	return decision{q: q, floor: s.bypassTo, energy: s.topEnergy, limit: s.kind}
}

// UnderLimit returns the outcome of a target just short of the turbine limit,
// and false if every target reaches the limit.
func (s *Stage) UnderLimit() (Outcome, bool) {
	if s.mayMeetHead {
		s.meetHead()
	}
	if s.top == 0 || s.topEnergy == 0 {
		return Outcome{}, false
	}
	if s.plant.Solver == TwoPass {
		if d, ok := s.passTwoPass(s.limitVolume()*(1-limitTolerance), 0); ok {
			return s.outcome(d), true
		}
	}
	o := s.Run(s.topEnergy * (1 - 1.001*limitTolerance))
	return o, o.Limit == NoLimit
}
