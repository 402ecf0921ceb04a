package reservoir

import "math"

// solve returns the least turbine water, up to top, whose energy is target.
//
// It moves up through the pieces of the head, on each of which energy is a
// quadratic (a cubic with friction). As head only falls with more water, but for
// a dip in the tailwater, target / head is never past the answer, so it can skip
// to there.
func (s *Stage) solve(target, floor float64) float64 {
	if s.hasYieldCurve {
		return s.solveOnCurve(target, floor)
	}
	work := float64(target * s.perYield) // volume × head
	q := float64(work * s.perMostHead)
	for q < s.top {
		p := s.piece(q, floor, &s.recent[1])
		if root := s.root(p, work); root <= p.end+s.nudge {
			return lesser(root, s.top)
		}
		if p.end >= s.top {
			break
		}
		q = s.skipPast(p, q, work)
	}
	return s.top
}

// skipPast returns where to go on from, after piece p at q had no root.
//
//lanes:outline
func (s *Stage) skipPast(p piece, q, work float64) float64 {
	return larger(larger(p.end, q+s.nudge), work/(s.headOn(p, p.end)+s.plant.Tailwater.dip))
}

// root returns the least q with q × head = work if piece p went on for ever, or
// MaxFloat64 if there is none.
func (s *Stage) root(p piece, work float64) float64 {
	disc := float64(p.a*p.a) - float64(4*p.b*work)
	q := (work + work) / (p.a + math.Sqrt(disc))
	if disc < 0 || p.a <= 0 {
		q = math.MaxFloat64
	} else if s.friction != 0 {
		q = s.rootWithFriction(p, work, q)
	}
	return q
}

// rootWithFriction climbs the concave cubic by Newton's method, from the root q that it has without friction.
func (s *Stage) rootWithFriction(p piece, work, q float64) float64 {
	for range 100 {
		slope := p.a - float64(q*(p.b+p.b+float64(3*s.friction*q)))
		if slope <= 0 {
			return math.MaxFloat64
		}
		step := (work - float64(q*s.headOn(p, q))) / slope
		if q += step; math.Abs(step) <= 1e-14*q {
			break
		}
	}
	return q
}

// estimate decides as the paper's solvers do.
func (s *Stage) estimate(target float64) decision {
	if s.plant.Solver == TwoPass {
		return s.decideTwoPass(target)
	}
	if s.reachesLimit(target) {
		return s.atLimit()
	}
	return s.deliver(target, s.powell(target))
}

// powell is the paper's search, equations 12 to 15: step along one direction,
// and turn round with half the step when the residual changes sign.
func (s *Stage) powell(target float64) float64 {
	const maxSteps = 400
	if target == 0 {
		return 0
	}
	work := target / s.yield
	tooMuch := func(q float64) bool { return q*s.head(q, 0) >= work }
	q := lesser(s.top, work/s.head(s.top, 0))
	over := tooMuch(q)
	step := float64(0.25 * q)
	for i := 0; i < maxSteps && step > 1e-13*q; i++ {
		if over {
			q = larger(q-step, 0)
		} else {
			q = lesser(q+step, s.top)
		}
		if tooMuch(q) != over {
			over, step = !over, float64(0.5*step)
		}
	}
	return q
}

// secondHead is the head of the two-pass estimate's second pass.
//
//lanes:outline
func (s *Stage) secondHead(target float64) float64 {
	q := s.limitVolume()
	if s.fullHead > 0 {
		q = lesser(q, target/(s.yield*s.fullHead))
	}
	return s.head(q, 0)
}

//lanes:outline
func (s *Stage) decideTwoPass(target float64) decision {
	if head := s.secondHead(target); head > 0 && s.underCapacity(target, head) {
		if q := target / (s.yield * head); q < s.top {
			return s.deliver(target, q)
		}
	}
	if edge := s.top * (1 - limitTolerance); s.rule == Repair && edge >= s.demand-s.release {
		if d, ok := s.passTwoPass(edge, 0); ok {
			return d
		}
	}
	return s.atLimit()
}

// passTwoPass finds the target for which the estimate books turbine water q.
//
//lanes:outline
func (s *Stage) passTwoPass(q, floor float64) (decision, bool) {
	if q >= s.limitVolume() {
		return decision{}, false
	}
	most := float64(s.yield * q * (s.fullHead + s.plant.Tailwater.dip))
	surplus := func(t float64) float64 { return t - float64(s.yield*q*s.secondHead(t)) }
	target := falsePosition(surplus, 0, most, surplus(0), surplus(most))
	return decision{q: q, floor: floor, energy: target}, s.underCapacity(target, s.secondHead(target))
}

// underCapacity keeps the estimate, which books too little water, from
// delivering more than the plant can.
func (s *Stage) underCapacity(target, head float64) bool {
	return target < s.capacityAt(head)*(1-limitTolerance)
}
