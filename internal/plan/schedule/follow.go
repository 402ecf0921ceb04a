package schedule

import (
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// An Aim is what a search wants of one reservoir in one period, in m³.
type Aim struct {
	// End is the storage to end with, and Outflow the release that was reckoned to do that.
	End, Outflow float64
	// Given is the part of the outflow that local users get, and Taken the part of that
	// which leaves the river.
	Given, Taken float64
	// Withdrawals is what each demand takes from the pool; nil if none draws from it.
	Withdrawals []float64
	// Turbine is the turbine water if the pool spills. Otherwise the outflow settles that.
	Turbine float64
	// MostBypass bounds what may pass the turbines by, beyond what is Given.
	MostBypass float64
	// Sparing says that a little too little outflow is better than a little too much. A target within a
	// millionth of the turbine limit runs at it, so the outflows just under the limit cannot be had.
	Sparing bool
}

// AimsOf returns, by reservoir and period, the aims that lead to a trace.
func AimsOf(m *reservoir.Model, trace Trace) [][]Aim {
	aims := make([][]Aim, len(trace))
	for r := range trace {
		aims[r] = make([]Aim, len(trace[r]))
		for t := range trace[r] {
			b, inputs := &trace[r][t], &m.Scenarios[0].Periods[r][t]
			given, taken := m.Reservoirs[r].Supplied(inputs, b.Shortage)
			aims[r][t] = Aim{End: b.End, Outflow: b.Outflow, Given: given, Taken: taken, Withdrawals: b.Withdrawals, Turbine: b.Turbine}
			aims[r][t].MostBypass = BypassBeyondUsers(&m.Reservoirs[r], inputs, b)
		}
	}
	return aims
}

// BypassBeyondUsers is what a period lets past the turbines, though the pool could hold it and no local user gets it.
func BypassBeyondUsers(res *reservoir.Reservoir, inputs *reservoir.Period, b *reservoir.Balance) float64 {
	otherwise := b.Turbine + inputs.Release - b.ReleaseCut
	if b.End >= inputs.MaxStorage || b.Outflow <= otherwise {
		return 0
	}
	given, _ := res.Supplied(inputs, b.Shortage)
	return max(b.Outflow-max(otherwise, given), 0)
}

// Follow returns the scheduled plan that comes nearest to some aims. Where more or less
// water turns up than they reckoned with, it keeps to the users' supply first, and then to
// the storage.
func Follow(m *reservoir.Model, aims [][]Aim) Plan {
	return walk(m, reservoir.Scheduled, func(p *period) (float64, reservoir.Water) { return p.follow(aims[p.r][p.t]) })
}

// Scheduled returns the plan with water decisions that gives a trace again.
func Scheduled(m *reservoir.Model, trace Trace) Plan { return Follow(m, AimsOf(m, trace)) }

// noise is a volume that rounding error may reach in the period.
func (p *period) noise() float64 { return 1e-4 + float64(1e-12*p.Available()) }

// excess is the water that the pool cannot hold.
func (p *period) excess() float64 { return p.Available() - p.inputs.MaxStorage }

func (p *period) follow(aim Aim) (float64, reservoir.Water) {
	if aim.Withdrawals != nil {
		p.conditions.Withdrawals = aim.Withdrawals
		p.BeginIn(p.res, p.inputs, reservoir.Scheduled, p.conditions)
		p.Schedule(reservoir.Water{Supply: aim.Given})
	}
	outflow := aim.Outflow
	if toEnd := p.Available() - aim.End; math.Abs(toEnd-outflow) > p.noise() && outflow > p.noise() {
		outflow = toEnd
	}
	if outflow < aim.Given+p.noise() {
		outflow = aim.Given
	}
	// The turbine limit depends a little on the outflow, so it takes a few turns to keep to it.
	for range 3 {
		p.Schedule(p.waterFor(outflow, aim.Taken))
		most := max(p.AtLimit().Turbine+p.FixedRelease(), aim.Given) + aim.MostBypass
		if outflow <= max(most, p.excess())+p.noise() {
			break
		}
		outflow = max(most, p.excess())
	}
	if spills := p.excess() > max(outflow-p.noise(), 0); spills {
		return p.whileSpilling(outflow, aim)
	}
	return p.release(outflow, aim)
}

// waterFor splits an outflow into the two water decisions, so that local users take no more
// than so much out of the river.
func (p *period) waterFor(outflow, taken float64) reservoir.Water {
	supply := min(p.res.Need(p.inputs), outflow)
	othersMayGain := p.res.Downstream >= 0 || slices.ContainsFunc(p.res.Demands, func(user reservoir.Demand) bool { return user.SameWater })
	if othersMayGain {
		if rationed := p.res.SupplyThatTakes(p.inputs, taken, p.noise()); rationed < supply-p.noise() {
			supply = rationed
		}
	}
	return reservoir.Water{Supply: supply, Pass: outflow - supply}
}

// needsNamedPass reports whether a pass does more than a target could: it goes by local users who
// are short, or it keeps a limit from cutting the fixed release.
func (p *period) needsNamedPass(w reservoir.Water) bool {
	if w.Pass > p.noise() && p.inputs.Release > 0 {
		p.Schedule(reservoir.Water{Supply: w.Supply})
		without := p.FixedRelease()
		if p.Schedule(w); p.FixedRelease() > without+p.noise() {
			return true
		}
	}
	return w.Pass > p.noise() && w.Supply < p.res.Need(p.inputs)
}

// release decides on an outflow from a pool that does not spill. It passes water by name
// only where the target alone would not send it on.
func (p *period) release(outflow float64, aim Aim) (float64, reservoir.Water) {
	water := p.waterFor(outflow, aim.Taken)
	p.Schedule(water)
	o, throughTurbines := p.Run(0), p.AtLimit().Turbine+p.FixedRelease()
	if passesBy := outflow > max(throughTurbines, water.Supply)+p.noise(); !passesBy && !p.needsNamedPass(water) {
		// Past the peak of its energy, a plant takes more water only while a pass holds the outflow up.
		if p.Schedule(reservoir.Water{Supply: water.Supply}); p.AtLimit().Outflow > min(outflow, o.Outflow)-p.noise() {
			water.Pass = 0
		}
		p.Schedule(water)
	}
	switch {
	case p.res.Plant == nil:
		return 0, water
	case o.Limit != reservoir.NoLimit || outflow > throughTurbines-p.noise():
		under, ok := p.UnderLimit()
		spares := aim.Sparing && outflow < throughTurbines-p.noise() && under.Outflow >= water.Supply+water.Pass
		if ok && (spares || p.isBetterUnderLimit(under, water)) {
			return under.Energy, water
		}
		return p.limitTarget(), water
	case o.Turbine+p.FixedRelease() < outflow-p.noise(): // the pool is so nearly full that the rule leaves the outflow to spill
		return p.targetFor(outflow - p.FixedRelease()), water
	}
	return o.Energy, water
}

// isBetterUnderLimit reports whether to stop just short of the turbine limit, where two_pass
// delivers more than at it.
func (p *period) isBetterUnderLimit(under reservoir.Outcome, w reservoir.Water) bool {
	costsLess := p.aim.PeriodCost(p.inputs, under.Energy) < p.aim.PeriodCost(p.inputs, p.AtLimit().Energy)
	return p.res.Plant.Solver == reservoir.TwoPass && costsLess && under.Outflow >= w.Supply+w.Pass
}

// whileSpilling decides for a pool that cannot hold the outflow anyway. The water decisions
// stay within the excess, so that they do not raise the generation.
func (p *period) whileSpilling(outflow float64, aim Aim) (float64, reservoir.Water) {
	most, water := p.excess(), p.waterFor(outflow, aim.Taken)
	water.Supply = min(water.Supply, most)
	pass := min(water.Pass, most-water.Supply)
	if water.Pass = pass; !p.needsNamedPass(water) {
		water.Pass = 0
	}
	p.Schedule(water)
	target := p.targetFor(min(aim.Turbine, outflow-p.FixedRelease()))
	if p.Run(target).Outflow >= outflow-p.noise() {
		return target, water
	}

	// The spillway cannot pass the rest. The turbines take more, and then the bypass.
	lo, hi := target, p.targetFor(math.Inf(1))
	if p.Run(hi).Outflow < outflow-p.noise() {
		water.Pass = pass
		p.Schedule(water)
		hi = p.targetFor(math.Inf(1))
		return hi, water
	}
	for range 60 {
		if middle := float64(0.5 * (lo + hi)); p.Run(middle).Outflow < outflow-float64(p.noise()/2) {
			lo = middle
		} else {
			hi = middle
		}
	}
	return hi, water
}

// targetFor is the target that takes so much turbine water, or as much as it can.
func (p *period) targetFor(turbine float64) float64 {
	if p.res.Plant == nil {
		return 0
	}
	if o, ok := p.Release(turbine + p.FixedRelease()); ok && turbine < p.AtLimit().Turbine-p.noise() {
		if under, ok := p.UnderLimit(); ok && p.res.Plant.Solver == reservoir.TwoPass { // keep clear of its drop at the limit
			return min(o.Energy, under.Energy)
		}
		return o.Energy
	}
	return p.limitTarget()
}
