package surrogate

import "math"

// A state is how a cell ran.
type state struct {
	// has holds its quantities, and worth the slopes in them of the penalty and of the least output.
	has, worth [quantities]float64
	head
	// byEnd and bySent are the slopes of the merit in a m³ that stays, and in one that is sent on.
	byEnd, bySent float64
	// wanted is the turbine water that the target takes, and used is that in the end.
	wanted, used float64
	// These are slopes: of wanted, of the outflow, and of used.
	wantedBy          struct{ target, top, fall, excess float64 }
	outflowBy, usedBy struct{ available, wanted float64 }
}

// run is the model's Stage with its corners rounded, for each scenario. It takes them all through one step before
// the next, as the processor can then work on several at once.
func (st *site) run(cells []cell, states []state, starts, arrived []float64, target, blur float64) {
	for i := range cells {
		c, s := &cells[i], &states[i]
		s.has[available] = float64(c.kept*starts[i]) + c.inflow + arrived[i]
		st.yield.find(&s.head, c, starts[i], s.has[available])
	}
	round := newCorner(blur * st.scale)
	for i := range cells {
		states[i].findWanted(round.lesser(target, cells[i].mostEnergy))
	}
	round = newCorner(blur * st.water)
	for i := range cells {
		st.letOut(&cells[i], &states[i], starts[i], round)
	}
}

// letOut finds the outflow and the energy.
func (st *site) letOut(c *cell, s *state, start float64, round corner) {
	water := s.has[available]

	// The turbine limit, and what the target takes under it.
	most, mostByAvailable := 0.0, 0.0
	if room := water - c.release - c.intake; room > c.mostTurbine {
		most = c.mostTurbine
	} else if room > 0 {
		most, mostByAvailable = room, 1
	}
	taken, takenByWanted := round.lesser(s.wanted, most)
	takenByAvailable := (1 - takenByWanted) * mostByAvailable

	// The outflow is that, or what is to be carried if there is the water, or what would spill.
	carried, carriedByAvailable := c.carry, 0.0
	if live := water - c.dead; live < 0 {
		carried = 0
	} else if live < carried {
		carried, carriedByAvailable = live, 1
	}
	released, byTaken := round.larger(taken+lesser(c.release, carried), carried)
	out, byReleased := round.larger(released, water-c.full)
	s.outflowBy.wanted = byReleased * byTaken * takenByWanted
	s.outflowBy.available = 1 + float64(byReleased*(float64(byTaken*takenByAvailable)+float64((1-byTaken)*carriedByAvailable)-1))

	if st.generatesSpill {
		s.used, s.usedBy = out-c.release, s.outflowBy
	} else {
		s.used, byTaken = round.larger(taken, c.raised)
		s.usedBy.wanted, s.usedBy.available = byTaken*takenByWanted, byTaken*takenByAvailable
	}
	if s.used > most {
		s.used, s.usedBy.wanted, s.usedBy.available = most, 0, mostByAvailable
	}
	s.has[end], s.has[rise] = water-out, water-out-start
	s.has[outflow], s.has[energy] = out, lesser(s.used*s.yieldAt(out-c.release), c.mostEnergy)
	s.has[spill] = lesser(out-s.used-c.release, out-c.served)
	s.has[unchecked] = water - c.release - lesser(s.wanted, c.mostTurbine)
	s.worth = [quantities]float64{}
}

// findWanted solves water × yield = energy, which has a slope in the target.
func (s *state) findWanted(energy, byTarget float64) {
	by := &s.wantedBy
	if energy <= s.top*s.excess {
		perTop := 1 / s.top
		s.wanted = energy * perTop
		by.target, by.top, by.fall, by.excess = byTarget*perTop, -s.wanted*perTop, 0, 0
		return
	}
	start := s.top + float64(s.fall*s.excess)
	square := float64(start*start) - float64(4*s.fall*energy)
	const leastRoot = 0.05                        // of the start
	if square < leastRoot*leastRoot*start*start { // the energy is near its peak or beyond, so go on along the tangent
		perRoot, offset := 1/(leastRoot*start), (1-leastRoot)*(1-leastRoot)*start/(4*leastRoot*s.fall)
		s.wanted = float64(energy*perRoot) - offset
		by.target, by.top = byTarget*perRoot, -(float64(energy*perRoot)+offset)/start
		by.fall, by.excess = float64(by.top*s.excess)+offset/s.fall, by.top*s.fall
		return
	}
	root := math.Sqrt(square)
	perBoth := 1 / (root * (start + root))
	perRoot := perBoth * (start + root)
	s.wanted = float64(2 * energy * root * perBoth)
	by.target, by.top = byTarget*perRoot, -s.wanted*perRoot
	by.fall, by.excess = by.top*(s.excess-s.wanted), by.top*s.fall
}

// runBack takes the slopes of the merit in what a cell gives to those in what it takes.
func (st *site) runBack(c *cell, s *state, byEnergy float64) (byStart, byArriving, byTarget float64) {
	if byEnergy += s.worth[energy]; s.has[energy] == c.mostEnergy {
		byEnergy = 0
	}
	byEnd, bySent := s.byEnd+s.worth[end]+s.worth[rise], s.bySent
	if s.has[outflow] < c.served {
		bySent = float64(bySent * (1 - c.takenShare))
	}
	byYield, drawn := float64(byEnergy*s.used), s.has[outflow]-c.release-s.excess
	byUsed := float64(byEnergy * (s.top - float64(s.fall*drawn)))
	if s.used+c.release > c.served {
		byUsed -= s.worth[spill]
	}
	byOutflow := bySent - byEnd + s.worth[outflow] + s.worth[spill] - float64(byYield*s.fall)
	byWanted := float64(byOutflow*s.outflowBy.wanted) + float64(byUsed*s.usedBy.wanted)
	if s.wanted < c.mostTurbine {
		byWanted -= s.worth[unchecked]
	}

	byTop := byYield + float64(byWanted*s.wantedBy.top)
	byFall := float64(byWanted*s.wantedBy.fall) - float64(byYield*drawn)
	byExcess := float64(byWanted*s.wantedBy.excess) + float64(byYield*s.fall)
	byMix := float64(byTop*s.topByMix) + float64(byFall*s.fallByMix)
	byArriving = byEnd + s.worth[available] + s.worth[unchecked] +
		float64(byOutflow*s.outflowBy.available) + float64(byUsed*s.usedBy.available) +
		float64(byMix*s.mixByAvailable) + float64(byTop*s.topByAvailable) + float64(byExcess*s.excessByAvailable)
	return float64(byArriving*c.kept) + float64(byMix*st.yield.ofStart) - s.worth[rise], byArriving, float64(byWanted * s.wantedBy.target)
}
