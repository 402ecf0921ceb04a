package reservoir

import "math"

// Breaches tell by how much a period broke each operating limit. Energy is kWh, and the rest m³.
type Breaches struct{ Outflow, Fall, Rise, Storage, Energy float64 }

func (s *Stage) breaches(outflow, end, energy float64) Breaches {
	p := s.period
	b := Breaches{Storage: larger(p.MinStorage-end, 0), Energy: larger(p.MinEnergy-energy, 0)}
	if p.MaxOutflow != nil {
		b.Outflow = larger(outflow-*p.MaxOutflow, 0)
	}
	lowest, highest := s.res.EndRange(p, s.start)
	if lowest > s.res.Level.first { // past its ends the curve holds the level
		b.Fall = larger(lowest-end, 0)
	}
	if highest < s.res.Level.last {
		b.Rise = larger(end-highest, 0)
	}
	return b
}

// EndRange gives the storages between which a period must end to keep to its MaxFall and
// MaxRise. Either is infinite if nothing limits it, and may lie beyond the storage curve.
func (r *Reservoir) EndRange(p *Period, start float64) (lowest, highest float64) {
	lowest, highest = math.Inf(-1), math.Inf(1)
	if p.MaxFall == nil && p.MaxRise == nil {
		return lowest, highest
	}
	level := r.Level.At(start)
	firstReaching, lastNotAbove := r.Level.extendedInverses()
	if p.MaxFall != nil {
		lowest = lesser(firstReaching.At(level-*p.MaxFall), start)
	}
	if p.MaxRise != nil {
		highest = larger(lastNotAbove.At(level+*p.MaxRise), start)
	}
	return lowest, highest
}

// fixedRelease is as much of it as there is water for. A schedule puts the limits on outflow and
// on the fall of level before it, unless that much water leaves anyway.
func (s *Stage) fixedRelease(w wants) float64 {
	p, allowed := s.period, math.Inf(1)
	if s.rule != Scheduled {
		return lesser(p.Release, s.live())
	}
	if p.MaxOutflow != nil {
		allowed = *p.MaxOutflow
	}
	if lowest, _ := s.res.EndRange(p, s.start); lowest > s.dead {
		allowed = lesser(allowed, s.available-lowest)
	}
	spill := s.available - p.MaxStorage
	for i := range s.res.Demands {
		if s.res.Demands[i].FromPool {
			spill -= w.amounts[i]
		}
	}
	return lesser(lesser(p.Release, s.live()), larger(allowed, larger(s.carry, spill)))
}

// Cut is the most that a user may lack of an amount without touching its protected share.
func (d *Demand) Cut(amount float64) float64 { return amount - float64(d.Protected*amount) }
