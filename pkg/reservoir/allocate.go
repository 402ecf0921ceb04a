package reservoir

import "math"

// Need is the outflow that serves all of a reservoir's users in a period.
func (r *Reservoir) Need(p *Period) float64 { return r.NeedThrough(p, math.MaxInt) }

// NeedThrough is the outflow that serves the users of a rank and of those before it.
func (r *Reservoir) NeedThrough(p *Period, rank int) float64 {
	var sum float64
	for i := range p.Demands {
		if r.Demands[i].Rank <= rank {
			sum += r.claim(p, i)
		}
	}
	return sum
}

// Supplied is the outflow that users were given, and the part of it that they took out
// of the river, when each lacked so much.
func (r *Reservoir) Supplied(p *Period, shortage []float64) (given, taken float64) {
	var shared float64
	for i, user := range r.Demands {
		supply := p.Demands[i] - shortage[i]
		if user.SameWater {
			shared = larger(shared, supply)
			continue
		}
		if given += supply; !user.Instream {
			taken += supply
		}
	}
	return given + shared, taken
}

// claim is the outflow that user i needs for itself: its amount, less the water that it
// shares with those who are served before it.
func (r *Reservoir) claim(p *Period, i int) float64 {
	user, shared := &r.Demands[i], 0.0
	if !user.SameWater {
		return p.Demands[i]
	}
	for j, other := range r.Demands {
		if other.SameWater && (other.Rank < user.Rank || other.Rank == user.Rank && j < i) {
			shared = larger(shared, p.Demands[j])
		}
	}
	return larger(p.Demands[i]-shared, 0)
}

// turn orders the users for service: by rank, and within one the water that serves several first.
func (d Demand) turn() int {
	if d.SameWater {
		return 2*d.Rank - 1
	}
	return 2 * d.Rank
}

// Allocate serves the stage's demands from an outflow, rank by rank. It writes
// what each demand lacks to shortage, which has one place for each, and returns
// the water that goes on down the river.
func (s *Stage) Allocate(outflow float64, shortage []float64) (sent float64) {
	users, amounts := s.res.Demands, s.period.Demands
	shortage = shortage[:len(amounts)]
	clear(shortage)
	// What is reserved for downstream yields only to the scheduled supply.
	reserved := lesser(larger(outflow-s.supply, 0), s.reserve)
	if local := outflow - reserved; local < s.demand {
		s.ration(local, shortage)
		s.serveInstream(reserved, shortage)
		s.shareWater(shortage)
	}
	sent = outflow
	for i, amount := range amounts {
		if !users[i].Instream {
			sent -= amount - shortage[i]
		}
	}
	return larger(sent, 0)
}

// A place is a user's in the queue for water: its claim, and the claims served before it and with it.
type place struct{ claim, before, alike float64 }

// placeOf finds user i's place. The first few are remembered, as all candidates have the same.
func (s *Stage) placeOf(i int) (p place) {
	if i < s.placesKnown {
		return s.places[i]
	}
	users := s.res.Demands
	p.claim = s.res.claim(s.period, i)
	for j := range users {
		if users[j].turn() < users[i].turn() {
			p.before += s.res.claim(s.period, j)
		} else if users[j].turn() == users[i].turn() {
			p.alike += s.res.claim(s.period, j)
		}
	}
	if i == s.placesKnown && i < len(s.places) {
		s.places[i], s.placesKnown = p, i+1
	}
	return p
}

// ration finds what each claim lacks when there is too little water for all.
func (s *Stage) ration(water float64, shortage []float64) {
	for i := range shortage {
		p := s.placeOf(i)
		if lack := p.before + p.alike - water; lack >= p.alike*(1-roundingShare) {
			shortage[i] = p.claim
		} else if lack > roundingShare*water && p.claim > 0 {
			shortage[i] = float64(lack * (p.claim / p.alike))
		}
	}
}

// serveInstream lets water on its way downstream serve the instream users, rank by rank.
func (s *Stage) serveInstream(water float64, shortage []float64) {
	users := s.res.Demands
	for water > 0 {
		first, lack := math.MaxInt, 0.0
		for i, user := range users {
			if !user.Instream || shortage[i] == 0 || user.turn() > first {
				continue
			}
			if user.turn() < first {
				first, lack = user.turn(), 0
			}
			lack += shortage[i]
		}
		if lack == 0 {
			return
		}
		unmet := 1 - water/lack
		if unmet < roundingShare {
			unmet = 0
		}
		for i, user := range users {
			if user.Instream && user.turn() == first {
				shortage[i] *= unmet
			}
		}
		water -= lack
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
