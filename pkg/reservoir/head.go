package reservoir

import "math"

// nudgeShare of the available storage is well above its rounding error.
const nudgeShare = 1e-12

// headTerms put the three head conventions in one form:
//
//	pool level = offset + weight × Level(base − drawdown × outflow)
type headTerms struct {
	offset, weight, base, drawdown float64

	keep      float64 // the share of the gross head that is not lost
	friction  float64 // head lost per squared volume of turbine water
	perSecond float64
	yield     float64 // kWh per m³ and m of head
	// nudge steps over the end of a piece, whatever the rounding.
	nudge float64
	// fullHead is the head with no outflow at all.
	fullHead float64
}

func (s *Stage) bindHead() {
	p := s.plant
	s.perSecond = 1 / s.period.Seconds
	s.keep = 1 - p.ShareLoss
	s.friction = p.QuadraticLoss * s.perSecond * s.perSecond
	s.yield = p.Coefficient / 3600
	switch p.Head {
	case HeadMean:
		s.weight, s.drawdown = 1, 0.5
	case HeadStart:
		s.weight, s.drawdown = 1, 0
	case HeadMeanAvailable:
		s.weight, s.drawdown = 0.5, 1
	}
}

func (s *Stage) fillHead() {
	switch s.plant.Head {
	case HeadMean:
		s.base = float64(0.5 * (s.start + s.available))
	case HeadStart:
		s.base = s.start
	case HeadMeanAvailable:
		s.base = s.available
	}
	pool := s.res.Level.At(s.base)
	s.offset = float64((1 - s.weight) * pool)
	s.fullHead = float64(s.keep*(pool-s.plant.Tailwater.At(0))) - s.plant.FixedLoss
	s.nudge = float64(nudgeShare * (s.available + 1))
}

// A piece is a range of turbine water q, ending at end, over which the head is
// a − b q − friction q².
type piece struct {
	a, b, end float64
	// steepest bounds b over this piece and all before it.
	steepest float64
}

// piece returns the piece that goes on from q, the bypass making the outflow up
// to floor.
func (s *Stage) piece(q, floor float64) piece {
	q += s.nudge
	other, rising, end := s.outflowPiece(q, floor)
	out := other
	if rising {
		out += q
	}
	pool := s.res.Level.segment(s.base - float64(s.drawdown*out))
	tail := s.plant.Tailwater.segment(float64(out * s.perSecond))

	// The gross head is gross − fall × outflow.
	gross := s.offset + float64(s.weight*(pool.a+float64(pool.b*s.base))) - tail.a
	lever := s.weight * s.drawdown
	fall := float64(lever*pool.b) + float64(tail.b*s.perSecond)
	p := piece{
		a:        float64(s.keep*(gross-float64(fall*other))) - s.plant.FixedLoss,
		end:      end,
		steepest: float64(lever*pool.steepest) + float64(s.plant.Tailwater.segments[0].steepest*s.perSecond),
	}
	if rising {
		p.b = s.keep * fall
		last := float64(tail.hi * s.period.Seconds)
		if s.drawdown > 0 {
			last = min(last, (s.base-pool.lo)/s.drawdown)
		}
		p.end = min(end, last-other)
	}
	return p
}

// outflowPiece describes the outflow from q up to end: other + q if it is rising,
// and otherwise just other, as more turbine water only replaces bypass or spill.
func (s *Stage) outflowPiece(q, floor float64) (other float64, rising bool, end float64) {
	out := q + s.release
	if most := s.demand + s.spillway; s.excess > most { // the spillway is too small
		if out < s.demand {
			return most, false, s.demand - s.release
		}
		if out < s.excess-s.spillway {
			return s.release + s.spillway, true, s.excess - s.spillway - s.release
		}
	}
	if least := max(floor, s.excess); out < least {
		return least, false, least - s.release
	}
	return s.release, true, math.Inf(1)
}

func (s *Stage) headOn(p piece, q float64) float64 {
	return max(p.a-float64(q*(p.b+float64(s.friction*q))), 0)
}

// head is the net head at turbine water q.
func (s *Stage) head(q, floor float64) float64 { return s.headOn(s.piece(q, floor), q) }

// energy is E(q), equation 9.
func (s *Stage) energy(q, floor float64) float64 { return float64(s.yield * q * s.head(q, floor)) }
