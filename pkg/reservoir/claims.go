package reservoir

import "math"

// A claim is the part of a user's amount that is served in one turn: its protected share, or the
// rest. A reservoir's claims are numbered, with the users' rests first and in their own order. The
// protected shares follow, if any user has one.
type claim struct {
	*Demand
	user        int
	isProtected bool
}

// claims is the number of claims.
func (r *Reservoir) claims() int {
	for i := range r.Demands {
		if r.Demands[i].Protected > 0 {
			return 2 * len(r.Demands)
		}
	}
	return len(r.Demands)
}

func (r *Reservoir) claim(j int) claim {
	if n := len(r.Demands); j >= n {
		return claim{&r.Demands[j-n], j - n, true}
	}
	return claim{&r.Demands[j], j, false}
}

// turn orders the claims for service: by rank; within one the protected shares first; and
// then the water that serves several.
func (c claim) turn() int {
	turn := 4 * c.Rank
	if !c.isProtected {
		turn += 2
	}
	if !c.SameWater {
		turn++
	}
	return turn
}

// wants are the amounts that a reservoir's users are to be given in a period.
type wants struct {
	amounts []float64
	// protected is the part of each that comes first in its rank. If it is nil, that is the user's own share.
	protected []float64
}

func wantsOf(p *Period) wants { return wants{amounts: p.Demands} }

// span tells how much of its amount the user has before the claim is served, and after.
func (c claim) span(w wants) (from, to float64) {
	protected := c.protectedIn(w)
	if c.isProtected {
		return 0, protected
	}
	return protected, w.amounts[c.user]
}

func (c claim) protectedIn(w wants) float64 {
	if w.protected != nil {
		return w.protected[c.user]
	}
	return float64(c.Protected * w.amounts[c.user])
}

// sharesWaterAfter reports whether a claim is met by the same water as another that is served before it.
func (c claim) sharesWaterAfter(other claim) bool {
	return other.SameWater && (other.turn() < c.turn() || other.turn() == c.turn() && other.user < c.user)
}

// fromRiver is the outflow that a claim needs for itself: its part of the amount, less the water
// that it shares with those who are served before it.
func (r *Reservoir) fromRiver(w wants, c claim) float64 {
	if c.FromPool {
		return 0
	}
	from, to := c.span(w)
	if !c.SameWater {
		return to - from
	}
	for j := range r.claims() {
		if other := r.claim(j); c.sharesWaterAfter(other) {
			_, shared := other.span(w)
			from = larger(from, shared)
		}
	}
	return larger(to-from, 0)
}

// anyRank comes after all others.
const anyRank = math.MaxInt

// Need is the outflow that serves all users below the dam in a period.
func (r *Reservoir) Need(p *Period) (sum float64) {
	for i := range r.Demands {
		if user := &r.Demands[i]; user.FromPool || user.SameWater || user.Protected > 0 {
			return r.needThrough(wantsOf(p), anyRank)
		}
		sum += p.Demands[i]
	}
	return sum
}

// NeedThrough is the outflow that serves those of a rank and of the ranks before it.
func (r *Reservoir) NeedThrough(p *Period, rank int) float64 { return r.needThrough(wantsOf(p), rank) }

func (r *Reservoir) needThrough(w wants, rank int) float64 {
	var sum float64
	for j := range r.claims() {
		if c := r.claim(j); c.Rank <= rank {
			sum += r.fromRiver(w, c)
		}
	}
	return sum
}

// Supplied is the outflow that users were given, and the part of it that they took out
// of the river, when each lacked so much.
func (r *Reservoir) Supplied(p *Period, shortage []float64) (given, taken float64) {
	var shared float64
	for i, user := range r.Demands {
		switch supply := p.Demands[i] - shortage[i]; {
		case user.FromPool:
		case user.SameWater:
			shared = larger(shared, supply)
		case user.Instream:
			given += supply
		default:
			given, taken = given+supply, taken+supply
		}
	}
	return given + shared, taken
}

// SupplyThatTakes is the most supply, shared out in turn, of which no more than so much leaves
// the river. It is +Inf if all users together take no more. Volumes within the noise are equal.
func (r *Reservoir) SupplyThatTakes(p *Period, taken, noise float64) float64 {
	supply := math.Inf(1)
	for j := range r.claims() {
		var before, alike, takenBefore, takenAlike float64
		for k := range r.claims() {
			other := r.claim(k)
			given, leaving := r.fromRiver(wantsOf(p), other), 0.0
			if !other.Instream {
				leaving = given
			}
			if turn := r.claim(j).turn(); other.turn() < turn {
				before, takenBefore = before+given, takenBefore+leaving
			} else if other.turn() == turn {
				alike, takenAlike = alike+given, takenAlike+leaving
			}
		}
		if takenAlike > 0 && takenBefore+takenAlike > taken+noise {
			if left := taken - takenBefore; left > noise {
				before += float64(alike * (left / takenAlike))
			}
			supply = lesser(supply, before)
		}
	}
	return supply
}
