package reservoir

import "math"

// nudgeShare of the available storage is well above its rounding error.
const nudgeShare = 1e-12

// A headForm puts the three head conventions in one form:
//
//	pool level = offset + weight × Level(base − drawdown × outflow)
type headForm struct {
	weight, drawdown float64
	// base is startShare × the start storage + availableShare × the available water.
	startShare, availableShare float64

	keep                            float64 // the share of the gross head that is not lost
	friction                        float64 // head lost per squared volume of turbine water
	seconds, perSecond, perDrawdown float64
	yield, perYield                 float64 // kWh per m³ and m of head, and 1 over that

	dryTail, steepestTail float64 // the tailwater curve with no outflow; its steepest rise per m³
	// atBase and recent remember where look-ups last ended: for the pool at base, and
	// for the limit, the solve and the rest. One mostly ends where the last did.
	atBase *segment
	recent [3]segments
}

type segments struct{ pool, tail *segment }

// headTerms are those of the head that differ from one candidate to another.
type headTerms struct {
	offset, base float64
	// nudge steps over the end of a piece, whatever the rounding.
	nudge float64
	// fullHead is the head with no outflow at all. No head is higher but for a dip in
	// the tailwater, and perMostHead is 1 over the sum of the two.
	fullHead, perMostHead float64

	levelBelow float64
	// If mayFlood, the tailwater is held up from below, at leastTail, while the flow is under floodedBelow.
	leastTail, floodedBelow float64
}

func (s *Stage) bindHead() {
	p := s.plant
	s.seconds, s.perSecond = s.period.Seconds, 1/s.period.Seconds
	s.keep = 1 - p.ShareLoss
	s.friction = p.QuadraticLoss * s.perSecond * s.perSecond
	s.yield, s.perYield = p.Coefficient/3600, 3600/p.Coefficient
	first := segments{&s.res.Level.segments[0], &p.Tailwater.segments[0]}
	s.dryTail, s.steepestTail = p.Tailwater.At(0), float64(first.tail.steepest*s.perSecond)
	s.hasYieldCurve, s.mayFlood = p.yieldCurve() != nil, p.Backwater || s.period.Tailwater != nil
	s.atBase, s.recent = first.pool, [3]segments{first, first, first}
	switch p.Head {
	case HeadMean:
		s.weight, s.drawdown, s.startShare, s.availableShare = 1, 0.5, 0.5, 0.5
	case HeadStart:
		s.weight, s.drawdown, s.startShare, s.availableShare = 1, 0, 1, 0
	case HeadMeanAvailable:
		s.weight, s.drawdown, s.startShare, s.availableShare = 0.5, 1, 0, 1
	}
	s.perDrawdown = 1 / s.drawdown
}

// leastTailwater is the level that holds a period's tailwater up from below; −Inf if none does.
func (p *Plant) leastTailwater(period *Period, levelBelow float64) float64 {
	least := math.Inf(-1)
	if p.Backwater {
		least = levelBelow
	}
	if period.Tailwater != nil {
		least = larger(least, *period.Tailwater)
	}
	return least
}

func (s *Stage) fillHead() {
	lowestTail := s.dryTail
	if s.mayFlood {
		s.leastTail = larger(s.plant.leastTailwater(s.period, s.levelBelow), -math.MaxFloat64)
		s.floodedBelow, lowestTail = s.plant.Tailwater.lastNotAbove().At(s.leastTail), larger(lowestTail, s.leastTail)
	}
	s.base = float64(s.startShare*s.start) + float64(s.availableShare*s.available)
	pool := s.res.Level.segmentNear(s.base, &s.atBase).at(s.base)
	s.offset = float64((1 - s.weight) * pool)
	s.fullHead = float64(s.keep*(pool-lowestTail)) - s.plant.FixedLoss
	s.perMostHead = 1 / (s.fullHead + s.plant.Tailwater.dip)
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
func (s *Stage) piece(q, floor float64, near *segments) piece {
	q += s.nudge
	other, rate, end := s.release, 1.0, math.Inf(1)
	if released := q + s.release; released < floor || released < s.excess {
		other, rate, end = s.outflowPiece(released, floor)
	}
	out := other + float64(rate*q)
	flow := float64(out * s.perSecond)
	pool := s.res.Level.segmentNear(s.base-float64(s.drawdown*out), &near.pool)
	tail := s.plant.Tailwater.segmentNear(flow, &near.tail)
	tailA, tailB, tailEnd := tail.a, tail.b, tail.hi
	if s.mayFlood && flow < s.floodedBelow {
		tailA, tailB, tailEnd = s.leastTail, 0, s.floodedBelow
	}

	// The gross head is gross − fall × outflow.
	gross := s.offset + float64(s.weight*pool.at(s.base)) - tailA
	lever := s.weight * s.drawdown
	fall := float64(lever*pool.b) + float64(tailB*s.perSecond)
	p := piece{
		a:        float64(s.keep*(gross-float64(fall*other))) - s.plant.FixedLoss,
		end:      end,
		steepest: float64(lever*pool.steepest) + s.steepestTail,
	}
	if rate > 0 {
		p.b = s.keep * fall * rate
		last := float64(tailEnd * s.seconds)
		if s.drawdown > 0 {
			last = lesser(last, float64((s.base-pool.lo)*s.perDrawdown))
		}
		if last -= other; s.hasSpillCapacity && rate < 1 {
			last /= rate
		}
		p.end = lesser(end, last)
	}
	return p
}

// outflowPiece describes the outflow where more leaves than the turbines and the
// fixed release let out: up to turbine water end, it is other + rate × q. The rate
// is 0 where more turbine water only replaces bypass or spill.
func (s *Stage) outflowPiece(released, floor float64) (other, rate, end float64) {
	used := larger(released, s.outlet)
	if !s.hasSpillCapacity || s.excess <= used+s.spillway {
		least := larger(floor, s.excess)
		return least, 0, least - s.release
	}
	return s.overfilledPiece(released, used)
}

// overfilledPiece is outflowPiece for a pool that the water used and the spillway cannot hold to its maximum.
//
//lanes:outline
func (s *Stage) overfilledPiece(released, used float64) (other, rate, end float64) {
	curve, storage := s.overfill(used)
	if released < s.outlet {
		return s.available - storage, 0, s.outlet - s.release
	}
	// More turbine water lowers the pool, and so the spill.
	seconds, left := s.period.Seconds, s.available-s.release
	lowest := larger(curve.lo, s.period.MaxStorage)
	rate = 1 / (1 + float64(curve.b*seconds))
	return s.available - float64(rate*(left-float64(curve.a*seconds))), rate, left - lowest - float64(curve.at(lowest)*seconds)
}

func (s *Stage) headOn(p piece, q float64) float64 {
	return larger(p.a-float64(q*(p.b+float64(s.friction*q))), 0)
}

// head is the net head at turbine water q.
func (s *Stage) head(q, floor float64) float64 { return s.headOn(s.piece(q, floor, &s.recent[2]), q) }

// energy is E(q), equation 9.
func (s *Stage) energy(q, floor float64) float64 { return s.energyAt(q, s.head(q, floor)) }

// NetHead is the head of a period with the given storages and releases, whether or not
// any rule would lead to them. The reservoir must have a plant.
func (r *Reservoir) NetHead(p *Period, start, end, turbine, outflow, levelBelow float64) float64 {
	var pool float64
	switch r.Plant.Head {
	case HeadMean:
		pool = r.Level.At(float64(0.5 * (start + end)))
	case HeadStart:
		pool = r.Level.At(start)
	case HeadMeanAvailable:
		pool = float64(0.5 * (r.Level.At(end+outflow) + r.Level.At(end)))
	}
	tailwater := larger(r.Plant.Tailwater.At(outflow/p.Seconds), r.Plant.leastTailwater(p, levelBelow))
	gross, flow := pool-tailwater, turbine/p.Seconds
	return larger(float64((1-r.Plant.ShareLoss)*gross)-r.Plant.FixedLoss-float64(r.Plant.QuadraticLoss*flow*flow), 0)
}
