package reservoir

import "slices"

// A Balance is the full account of one period of one reservoir.
type Balance struct {
	Outcome
	// Start + Inflow − Loss − Withdrawn − Turbine − Bypass − Spill = End.
	Start, Inflow, Loss, Withdrawn, Bypass, Spill float64
	// Withdrawals is what each demand took from the pool; nil if none draws from it.
	Withdrawals []float64
	// LevelBelow is the one that the pool downstream started with, if the plant has Backwater.
	LevelBelow float64
	// Head is the net head; 0 with no plant.
	Head float64
	// Shortage is what each demand lacks.
	Shortage []float64
	// ReleaseCut is the part of the fixed release that was not let out.
	ReleaseCut float64
	Breaches   Breaches
	// Sent is the water that goes on down the river.
	Sent float64
	// Doubts marks what the numbers rest on that a user should know.
	Doubts Doubt
}

// Conditions are those in which the period begins again as it did.
func (b *Balance) Conditions() Conditions {
	return Conditions{Storage: b.Start, Inflow: b.Inflow, LevelBelow: b.LevelBelow, Withdrawals: b.Withdrawals}
}

// A Doubt is a set of flags on a Balance.
type Doubt uint8

// Those named Beyond say that a curve was read beyond its ends.
const (
	BeyondLevel Doubt = 1 << iota
	BeyondTailwater
	BeyondArea
	BeyondSpillCapacity
	BeyondCapacityByHead
	BelowDead   // the pool ends below dead storage
	ReleaseCut  // there was too little water for the fixed release
	BeyondYield // the plant's coefficient or water rate by head
)

// newBalances makes those of a reservoir's periods, each with room for its shortages.
func newBalances(r *Reservoir, periods int) []Balance {
	balances, users := make([]Balance, periods), len(r.Demands)
	shortages := make([]float64, periods*users)
	for t := range balances {
		balances[t].Shortage = shortages[t*users:][:users:users]
	}
	return balances
}

// balance fills in one that has room for the shortages.
func (s *Stage) balance(b *Balance, w wants, o Outcome) {
	used := lesser(o.Outflow, larger(o.Turbine+s.release, larger(s.demand, s.carry)))
	*b = Balance{
		Outcome: o, Start: s.start, Inflow: s.inflow, Loss: s.loss, Withdrawn: s.withdrawn,
		Bypass: larger(used-o.Turbine, 0), Spill: o.Outflow - used,
		Shortage: b.Shortage, ReleaseCut: s.period.Release - s.release,
		Breaches: s.breaches(o.Outflow, o.End, o.Energy),
	}
	b.Sent = s.allocate(w, o.Outflow, b.Shortage)
	if s.hasPoolUsers {
		b.Withdrawals = slices.Clone(s.scratch.taken[:len(b.Shortage)])
	}
	flag := func(d Doubt, raised bool) {
		if raised {
			b.Doubts |= d
		}
	}
	beyond := func(c *Curve, x float64) bool { return c != nil && !c.Covers(x) }
	r := s.res
	flag(BeyondLevel, beyond(r.Level, o.End))
	flag(BeyondArea, s.period.Evaporation != 0 && beyond(r.Area, s.start))
	flag(BeyondSpillCapacity, s.excess > used && beyond(r.SpillCapacity, o.End))
	flag(BelowDead, o.End < r.Dead)
	flag(ReleaseCut, s.release < s.period.Release)
	if s.plant == nil {
		return
	}
	if s.plant.Backwater {
		b.LevelBelow = s.levelBelow
	}
	floor := 0.0
	if o.Limit != NoLimit {
		floor = s.bypassTo
	}
	b.Head = s.head(o.Turbine, floor)
	if s.plant.Solver == TwoPass && o.Limit == NoLimit {
		b.Head = s.secondHead(o.Energy)
	}
	if o.Turbine > 0 {
		flag(BeyondLevel, beyond(r.Level, s.base-float64(s.drawdown*o.Outflow)) || s.weight < 1 && beyond(r.Level, s.base))
		flag(BeyondTailwater, beyond(s.plant.Tailwater, float64(o.Outflow*s.perSecond)))
		flag(BeyondCapacityByHead, beyond(s.plant.CapacityByHead, b.Head))
		flag(BeyondYield, beyond(s.plant.yieldCurve(), b.Head))
	}
}
