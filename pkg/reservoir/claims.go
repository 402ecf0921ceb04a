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

// span tells how much of its amount the user has before the claim is served, and after.
func (c claim) span(p *Period) (from, to float64) {
	amount := p.Demands[c.user]
	protected := float64(c.Protected * amount)
	if c.isProtected {
		return 0, protected
	}
	return protected, amount
}

// fromRiver is the outflow that a claim needs for itself: its part of the amount, less the water
// that it shares with those who are served before it.
func (r *Reservoir) fromRiver(p *Period, c claim) float64 {
	from, to := c.span(p)
	switch {
	case c.FromPool:
		return 0
	case !c.SameWater:
		return to - from
	}
	for j := range r.claims() {
		if other := r.claim(j); other.SameWater && (other.turn() < c.turn() || other.turn() == c.turn() && other.user < c.user) {
			_, shared := other.span(p)
			from = larger(from, shared)
		}
	}
	return larger(to-from, 0)
}

// Need is the outflow that serves all users below the dam in a period.
func (r *Reservoir) Need(p *Period) float64 { return r.NeedThrough(p, math.MaxInt) }

// NeedThrough is the outflow that serves those of a rank and of the ranks before it.
func (r *Reservoir) NeedThrough(p *Period, rank int) float64 {
	var sum float64
	for j := range r.claims() {
		if c := r.claim(j); c.Rank <= rank {
			sum += r.fromRiver(p, c)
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
			given, leaving := r.fromRiver(p, other), 0.0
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
