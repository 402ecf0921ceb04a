package reservoir

import "math"

// Allocate serves the users below the dam from an outflow, turn by turn. It writes
// what each of the stage's demands lacks to shortage, which has one place for each,
// and returns the water that goes on down the river.
func (s *Stage) Allocate(outflow float64, shortage []float64) (sent float64) {
	users, amounts := s.res.Demands, s.period.Demands
	shortage = shortage[:len(amounts)]
	clear(shortage)
	// What is reserved for downstream yields only to the scheduled supply.
	reserved := lesser(larger(outflow-s.supply, 0), s.reserve)
	if local := outflow - reserved; local < s.demand {
		s.shareOut(local, reserved, shortage)
	}
	sent = outflow
	var returned float64
	for i, amount := range amounts {
		switch user := &users[i]; {
		case user.FromPool:
			shortage[i] = amount - s.scratch.taken[i]
			returned += float64(user.Returned * s.scratch.taken[i])
		case !user.Instream:
			sent -= amount - shortage[i]
			returned += float64(user.Returned * (amount - shortage[i]))
		}
	}
	return larger(sent, 0) + returned
}

// shareOut finds what each user below the dam lacks when there is too little water for all.
func (s *Stage) shareOut(local, reserved float64, shortage []float64) {
	lack := shortage // by claim
	if n := s.res.claims(); n > len(shortage) {
		lack = zeroed(&s.workspace().lack, n)
	}
	s.ration(local, lack)
	s.serveInstream(reserved, lack)
	for i, protected := range lack[len(shortage):] {
		shortage[i] = lesser(lack[i]+protected, s.period.Demands[i])
	}
	s.shareWater(shortage)
}

// A place is a claim's in the queue for water: its size, and the claims served before it and with it.
type place struct{ claim, before, alike float64 }

// placeOf finds that of claim j. The first few are remembered, as all candidates have the same.
func (s *Stage) placeOf(j int) (p place) {
	if j < s.placesKnown {
		return s.places[j]
	}
	r, own := s.res, s.res.claim(j)
	p.claim = r.fromRiver(s.period, own)
	for k := range r.claims() {
		if other := r.claim(k); other.turn() < own.turn() {
			p.before += r.fromRiver(s.period, other)
		} else if other.turn() == own.turn() {
			p.alike += r.fromRiver(s.period, other)
		}
	}
	if j == s.placesKnown && j < len(s.places) {
		s.places[j], s.placesKnown = p, j+1
	}
	return p
}

// ration finds what each claim lacks of so much water.
func (s *Stage) ration(water float64, lack []float64) {
	for j := range lack {
		p := s.placeOf(j)
		if missing := p.before + p.alike - water; missing >= p.alike*(1-roundingShare) {
			lack[j] = p.claim
		} else if missing > roundingShare*water && p.claim > 0 {
			lack[j] = float64(missing * (p.claim / p.alike))
		}
	}
}

// serveInstream lets water on its way downstream serve the instream claims, turn by turn.
func (s *Stage) serveInstream(water float64, lack []float64) {
	for water > 0 {
		first, missing := math.MaxInt, 0.0
		for j := range lack {
			c := s.res.claim(j)
			if !c.Instream || lack[j] == 0 || c.turn() > first {
				continue
			}
			if c.turn() < first {
				first, missing = c.turn(), 0
			}
			missing += lack[j]
		}
		if missing == 0 {
			return
		}
		unmet := 1 - water/missing
		if unmet < roundingShare {
			unmet = 0
		}
		for j := range lack {
			if c := s.res.claim(j); c.Instream && c.turn() == first {
				lack[j] *= unmet
			}
		}
		water -= missing
	}
}

// shareWater turns what the claims lack into what the users lack, for those who are met
// by the same water: each has all that any of them was given.
func (s *Stage) shareWater(shortage []float64) {
	var largest, lack float64
	for i, user := range s.res.Demands {
		if user.SameWater {
			largest, lack = larger(largest, s.period.Demands[i]), lack+shortage[i]
		}
	}
	if lack == 0 {
		return
	}
	for i, user := range s.res.Demands {
		if user.SameWater {
			amount := s.period.Demands[i]
			shortage[i] = lesser(larger(lack-(largest-amount), 0), amount)
		}
	}
}
