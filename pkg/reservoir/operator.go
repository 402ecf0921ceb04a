package reservoir

import (
	"math"
	"slices"
)

// An Order is what a rule chart asks of one period.
type Order struct {
	// Target is the energy to generate, and Outflow the least to let out.
	Target, Outflow float64
	// Pass is the water that must go on down the river, for the users of other reservoirs.
	Pass float64
	// Shares holds the share to supply of each demand; nil supplies all.
	Shares []float64
}

// An Operator carries out orders as a dispatcher would. Generation is raised to carry the supply, and with
// water that would spill. Then the outflow is held to the period's limits on water, in the order of
// objectives. It is not safe for concurrent use.
type Operator struct {
	stage Stage
	orderState
}

// An orderState is what follows from one order. Its slices have a place for each demand, or more.
//
//lanes:each
type orderState struct {
	isRestricted bool    // whether any share is under 1
	reserved     float64 // of the outflow, for the order's Pass
	// The amounts to be supplied, and their protected parts; the same for the rest of the demand.
	amounts, protected    []float64
	unmet, unmetProtected []float64
	shortage, unmetLack   []float64

	rows *orderStateRows
}

// makeRoom prepares for reservoirs with up to so many demands.
func (o *Operator) makeRoom(demands int) {
	if o.amounts != nil && len(o.amounts) >= demands {
		return
	}
	for _, s := range []*[]float64{&o.amounts, &o.protected, &o.unmet, &o.unmetProtected, &o.shortage, &o.unmetLack} {
		*s = make([]float64, demands)
	}
	o.stage.scratch = newWorkspace(demands)
}

// Run carries out an order in period p of reservoir r. It takes no notice of the conditions' Withdrawals.
func (o *Operator) Run(r *Reservoir, p *Period, c Conditions, order Order) Balance {
	if order.Shares == nil {
		order.Shares = slices.Repeat([]float64{1}, len(r.Demands))
	}
	o.makeRoom(len(r.Demands))
	o.stage.bind(r, p, Scheduled)
	o.stage.levelBelow = c.LevelBelow
	return o.balance(o.decide(c.Storage, c.Inflow, order))
}

// supplied is what the order being carried out gives the users.
func (o *Operator) supplied() wants {
	users := len(o.stage.res.Demands)
	return wants{o.amounts[:users], o.protected[:users]}
}

func (o *Operator) decide(storage, inflow float64, order Order) decision {
	s, w := &o.stage, o.supplied()
	res, p := s.res, s.period
	o.isRestricted = res.restrict(w, p, order.Shares)
	s.demand, o.reserved = res.needThrough(w, anyRank), 0
	if order.Pass > 0 {
		o.reserved = larger(order.Pass-res.leftInRiver(w.amounts), 0)
	}
	water := Water{s.demand, larger(o.reserved, order.Outflow-s.demand)}
	if p.MaxOutflow != nil || p.MaxFall != nil || p.MaxRise != nil || p.MinStorage > 0 {
		return o.decideWithinLimits(storage, inflow, water, order)
	}
	if s.hasPoolUsers {
		s.scratch.lowestEnd = 0
	}
	s.setWater(water)
	s.fill(w, storage, inflow)
	return s.withSpill(s.decideByTarget(order.Target))
}

// decideWithinLimits puts the limits on outflow and level change before the supply, and the minimum storage
// between that and the zone's output.
func (o *Operator) decideWithinLimits(storage, inflow float64, water Water, order Order) decision {
	s, p, most := &o.stage, o.stage.period, math.Inf(1)
	if p.MaxOutflow != nil {
		most = *p.MaxOutflow
	}
	lowest, highest := s.res.EndRange(p, storage)
	if s.hasPoolUsers { // who share what the limits leave with the users below the dam, in turn
		water.Supply, s.scratch.lowestEnd = lesser(water.Supply, most), lesser(lowest, p.MaxStorage)
	}
	s.setWater(water)
	s.fill(o.supplied(), storage, inflow)
	most = larger(lesser(most, larger(s.available-lowest, 0)), s.excess) // spill leaves anyway
	mostForOutput := lesser(most, s.available-p.MinStorage)

	carry := larger(s.demand+o.reserved, lesser(order.Outflow, mostForOutput))
	if highest < s.res.Level.last {
		carry = larger(carry, s.available-highest)
	}
	if carry = lesser(carry, most); carry != s.carry || s.supply < s.demand || most < s.release {
		supply := lesser(s.demand, carry)
		s.setWater(Water{supply, carry - supply})
		s.release = lesser(s.release, most)
		s.openBypass()
	}
	d := s.withSpill(s.decideByTarget(order.Target))
	if allowed := larger(larger(mostForOutput, carry), s.excess); d.q > 0 && d.q+s.release > allowed {
		if held, ok := s.pass(larger(allowed-s.release, 0), carry); ok {
			return held
		}
	}
	return d
}

// restrict fills w with a period's amounts, each cut to its share, and reports whether any share is under 1. Users who are
// met by the same water have all that any of them is given. A protected share is one of the whole amount.
func (r *Reservoir) restrict(w wants, p *Period, shares []float64) (isRestricted bool) {
	for i, whole := range p.Demands {
		w.amounts[i] = float64(lesser(shares[i], 1) * whole)
		w.protected[i] = lesser(float64(r.Demands[i].Protected*whole), w.amounts[i])
		isRestricted = isRestricted || shares[i] < 1
	}
	if !r.hasSameWater() {
		return isRestricted
	}
	shared := r.sharedWater(w.amounts)
	for i, whole := range p.Demands {
		if r.Demands[i].SameWater {
			w.amounts[i] = lesser(whole, shared)
			w.protected[i] = lesser(float64(r.Demands[i].Protected*whole), w.amounts[i])
		}
	}
	return isRestricted
}

// leftInRiver is the water that goes on downstream when the users are given just so much.
func (r *Reservoir) leftInRiver(amounts []float64) float64 {
	left := r.sharedWater(amounts)
	for i, amount := range amounts {
		if user := &r.Demands[i]; !user.Instream {
			left += float64(user.Returned * amount)
		} else if !user.SameWater {
			left += amount
		}
	}
	return left
}

// allocate finds the shortage of each user, and returns the water sent on. Those who are restricted get
// their shares, and then in turn whatever is left of the outflow.
func (o *Operator) allocate(outflow float64) (sent float64) {
	s, w := &o.stage, o.supplied()
	shortage := o.shortage[:len(w.amounts)]
	sent = s.allocate(w, outflow, shortage)
	if !o.isRestricted {
		return sent
	}
	for i, whole := range s.period.Demands {
		shortage[i] = lesser(shortage[i]+(whole-w.amounts[i]), whole)
	}
	left := outflow - s.demand
	if left <= float64(roundingShare*outflow) {
		return sent
	}
	users, reserved := len(shortage), lesser(o.reserved, left)
	unmet, lack := wants{o.unmet[:users], o.unmetProtected[:users]}, o.unmetLack[:users]
	s.res.findUnmet(unmet, s.period, w.amounts)
	s.shareOut(unmet, left-reserved, reserved, lack)
	for i := range shortage {
		if user := &s.res.Demands[i]; !user.FromPool {
			if shortage[i] = lack[i]; !user.Instream {
				sent -= float64((1 - user.Returned) * (unmet.amounts[i] - lack[i]))
			}
		}
	}
	return larger(sent, 0)
}

// findUnmet fills unmet with what the users below the dam want in a period beyond what they are given.
func (r *Reservoir) findUnmet(unmet wants, p *Period, given []float64) {
	shared := r.sharedWater(given)
	for i, whole := range p.Demands {
		switch user := &r.Demands[i]; {
		case user.SameWater:
			unmet.amounts[i] = larger(whole-shared, 0)
		case user.FromPool:
			unmet.amounts[i] = 0
		default:
			unmet.amounts[i] = whole - given[i]
		}
		unmet.protected[i] = lesser(larger(float64(r.Demands[i].Protected*whole)-given[i], 0), unmet.amounts[i])
	}
}

func (o *Operator) balance(d decision) Balance {
	s := &o.stage
	b := Balance{Shortage: make([]float64, len(s.res.Demands))}
	s.balance(&b, o.supplied(), s.outcome(d))
	b.Sent = o.allocate(b.Outflow)
	copy(b.Shortage, o.shortage)
	if served := lesser(b.Outflow, s.wholeDemand+o.reserved); served > b.Outflow-b.Spill { // spill that serves a user counts as bypass
		b.Bypass, b.Spill = served-b.Turbine, b.Outflow-served
	}
	return b
}
