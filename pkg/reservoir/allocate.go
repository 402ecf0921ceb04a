package reservoir

import (
	"math"
	"slices"
)

// Allocate serves the users below the dam from an outflow, turn by turn. It writes
// what each of the stage's demands lacks to shortage, which has one place for each,
// and returns the water that goes on down the river.
func (s *Stage) Allocate(outflow float64, shortage []float64) (sent float64) {
	return s.allocate(wantsOf(s.period), outflow, shortage[:len(s.period.Demands)])
}

func (s *Stage) allocate(w wants, outflow float64, shortage []float64) (sent float64) {
	clear(shortage)
	if reserved := s.reserved(outflow); outflow-reserved < s.demand {
		s.shareOut(w, outflow-reserved, reserved, shortage)
	}
	sent = outflow
	var returned float64
	for i, amount := range w.amounts {
		switch user := &s.res.Demands[i]; {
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

// reserved is the part of an outflow that is kept for downstream. It yields only to the scheduled supply.
func (s *Stage) reserved(outflow float64) float64 {
	return lesser(larger(outflow-s.supply, 0), s.reserve)
}

// shareOut finds what each user below the dam lacks when there is too little water for all.
func (s *Stage) shareOut(w wants, local, reserved float64, shortage []float64) {
	if users, claims := len(shortage), s.res.claims(); claims == users {
		s.ration(w, local, reserved, shortage)
	} else {
		lack := s.scratch.lack[:claims]
		s.ration(w, local, reserved, lack)
		for i := range shortage {
			shortage[i] = lesser(lack[i]+lack[users+i], w.amounts[i])
		}
	}
	if s.res.hasSameWater() {
		s.res.shareWater(w, shortage)
	}
}

// A place is a claim's in the queue for water: its size, and the claims served before it and with it.
type place struct{ claim, before, alike float64 }

func (r *Reservoir) placeOf(w wants, j int) (p place) {
	own := r.claim(j)
	p.claim = r.fromRiver(w, own)
	for k := range r.claims() {
		if other := r.claim(k); other.turn() < own.turn() {
			p.before += r.fromRiver(w, other)
		} else if other.turn() == own.turn() {
			p.alike += r.fromRiver(w, other)
		}
	}
	return p
}

// placeOf finds that of claim j. For the period's own amounts the first few are remembered, as all candidates have the same.
func (s *Stage) placeOf(w wants, j int) place {
	if isOfAnOrder := w.protected != nil; isOfAnOrder {
		return s.res.placeOf(w, j)
	}
	if j < s.placesKnown {
		return s.places[j]
	}
	p := s.res.placeOf(w, j)
	if j == s.placesKnown && j < len(s.places) {
		s.places[j], s.placesKnown = p, j+1
	}
	return p
}

// ration finds what each claim lacks of the water for local users, and of that which is reserved for downstream.
func (s *Stage) ration(w wants, local, reserved float64, lack []float64) {
	for j := range lack {
		p := s.placeOf(w, j)
		if missing := p.before + p.alike - local; missing >= p.alike*(1-roundingShare) {
			lack[j] = p.claim
		} else if missing > roundingShare*local && p.claim > 0 {
			lack[j] = float64(missing * (p.claim / p.alike))
		} else {
			lack[j] = 0
		}
	}
	if reserved > 0 {
		s.res.serveInstream(reserved, lack)
	}
}

// serveInstream lets water on its way downstream serve the instream claims, turn by turn.
func (r *Reservoir) serveInstream(water float64, lack []float64) {
	for turn := r.instreamTurnAfter(math.MinInt); turn < math.MaxInt && water > 0; turn = r.instreamTurnAfter(turn) {
		var missing float64
		for j := range lack {
			if c := r.claim(j); c.Instream && c.turn() == turn {
				missing += lack[j]
			}
		}
		if missing == 0 {
			continue
		}
		unmet := 1 - water/missing
		if unmet < roundingShare {
			unmet = 0
		}
		for j := range lack {
			if c := r.claim(j); c.Instream && c.turn() == turn {
				lack[j] *= unmet
			}
		}
		water -= missing
	}
}

// instreamTurnAfter is the next turn that has an instream claim, or MaxInt if there is none.
func (r *Reservoir) instreamTurnAfter(turn int) int {
	next := math.MaxInt
	for j := range r.claims() {
		if c := r.claim(j); c.Instream && c.turn() > turn {
			next = min(next, c.turn())
		}
	}
	return next
}

func (r *Reservoir) hasSameWater() bool {
	return slices.ContainsFunc(r.Demands, func(user Demand) bool { return user.SameWater })
}

// sharedWater is the largest amount of the users who are met by the same water.
func (r *Reservoir) sharedWater(amounts []float64) (largest float64) {
	for i, amount := range amounts {
		if r.Demands[i].SameWater {
			largest = larger(largest, amount)
		}
	}
	return largest
}

// shareWater turns what the claims lack into what the users lack, for those who are met
// by the same water: each has all that any of them was given.
func (r *Reservoir) shareWater(w wants, shortage []float64) {
	var lack float64
	for i := range shortage {
		if r.Demands[i].SameWater {
			lack += shortage[i]
		}
	}
	if lack == 0 {
		return
	}
	largest := r.sharedWater(w.amounts)
	for i, amount := range w.amounts {
		if r.Demands[i].SameWater {
			shortage[i] = lesser(larger(lack-(largest-amount), 0), amount)
		}
	}
}
