package reservoir

// A Balance is the full account of one period of one reservoir.
type Balance struct {
	Outcome
	// Start + Inflow − Loss − Turbine − Bypass − Spill = End.
	Start, Inflow, Loss, Bypass, Spill float64
	// Head is the net head; 0 with no plant.
	Head float64
	// Shortage is what each demand lacks.
	Shortage []float64
	// ReleaseCut is the part of the fixed release that there was no water for.
	ReleaseCut float64
	// Sent is the water that goes on down the river.
	Sent float64
	// Doubts marks what the numbers rest on that a user should know.
	Doubts Doubt
}

// A Doubt is a set of flags on a Balance.
type Doubt uint8

// The first five say that a curve was read beyond its ends.
const (
	BeyondLevel Doubt = 1 << iota
	BeyondTailwater
	BeyondArea
	BeyondSpillCapacity
	BeyondCapacityByHead
	BelowDead  // the pool ends below dead storage
	ReleaseCut // there was too little water for the fixed release
)

func (s *Stage) balance(o Outcome, inflow float64) Balance {
	used := lesser(o.Outflow, larger(o.Turbine+s.release, larger(s.demand, s.carry)))
	b := Balance{
		Outcome: o, Start: s.start, Inflow: inflow, Loss: s.loss,
		Bypass: larger(used-o.Turbine, 0), Spill: o.Outflow - used,
		Shortage: make([]float64, len(s.period.Demands)), ReleaseCut: s.period.Release - s.release,
	}
	b.Sent = s.Allocate(o.Outflow, b.Shortage)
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
		return b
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
	}
	return b
}
