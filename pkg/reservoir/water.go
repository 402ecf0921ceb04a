package reservoir

// Schedule sets the water decisions of a stage that was begun under Scheduled.
func (s *Stage) Schedule(w Water) {
	if s.setWater(w); s.hasPoolUsers || s.hasRelease { // which both depend on what is to be carried
		s.settle(wantsOf(s.period))
	}
	s.openBypass()
}

func (s *Stage) setWater(w Water) {
	s.supply, s.reserve = lesser(w.Supply, s.demand), w.Pass
	s.carry = s.supply + s.reserve
	s.outlet = larger(s.demand, lesser(s.carry, s.demand+s.period.DemandBelow))
}

// keepToSpillCapacity lowers a scheduled outflow to what the turbines or the bypass, and
// the spillway beside them, can pass. The turbine limit depends on the outflow, through
// the head, so the two are found in turns.
func (s *Stage) keepToSpillCapacity() {
	const turns = 20
	for range turns {
		used := larger(s.limitVolume()+s.release, s.outlet)
		curve, storage := s.spillFreely(used, s.res.Dead)
		most := used + float64(larger(curve.at(storage), 0)*s.period.Seconds)
		if s.bypassTo <= most*(1+roundingShare) {
			return
		}
		s.bypassTo = most
		s.findLimit()
	}
}
