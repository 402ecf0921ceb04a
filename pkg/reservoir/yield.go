package reservoir

// Yield is the energy, kWh, that a m³ of turbine water gives at a net head.
func (p *Plant) Yield(head float64) float64 {
	switch {
	case p.CoefficientByHead != nil:
		return p.CoefficientByHead.At(head) / 3600 * head
	case p.WaterRateByHead != nil && head > 0:
		return 1 / p.WaterRateByHead.At(head)
	}
	return p.Coefficient / 3600 * head
}

// yieldCurve is the plant's curve in place of a coefficient, or nil. With one, energy has no
// closed form, and is only taken to rise with the turbine water to a single peak.
func (p *Plant) yieldCurve() *Curve {
	if p.CoefficientByHead != nil {
		return p.CoefficientByHead
	}
	return p.WaterRateByHead
}

// energyAt is that of turbine water q at a head.
func (s *Stage) energyAt(q, head float64) float64 {
	if s.hasYieldCurve {
		return float64(q * s.plant.Yield(head))
	}
	return float64(s.yield * q * head)
}

// solveOnCurve is solve for a plant with a yield curve.
//
//lanes:outline
func (s *Stage) solveOnCurve(target, floor float64) float64 {
	surplus := func(q float64) float64 { return s.energy(q, floor) - target }
	return falsePosition(surplus, 0, s.top, -target, surplus(s.top))
}

// climbCurve is limitByPeak for such a plant. It takes ever more water until the energy reaches the
// capacity or stops rising.
func (s *Stage) climbCurve() (binds bool) {
	const growth, hair = 1.25, 1e-7
	energy := func(q float64) float64 { return s.energy(q, s.bypassTo) }
	q, before := 0.0, 0.0
	if best := s.plant.Yield(s.fullHead); best > 0 {
		q = s.period.MaxEnergy / best
	}
	for {
		q = lesser(growth*q, s.top)
		now := energy(q)
		if isPastPeak := now < s.period.MaxEnergy && now <= energy(q*(1-hair)); isPastPeak {
			s.top = goldenSection(energy, before, q)
			s.topEnergy = energy(s.top)
			return true
		}
		if now >= s.period.MaxEnergy || q == s.top {
			s.top, s.topEnergy = q, now
			return false
		}
		before = q
	}
}

// goldenSection returns the first point between lo and hi at which f, which has one peak, is highest.
func goldenSection(f func(float64) float64, lo, hi float64) float64 {
	const share, steps = 0.3819660112501051, 48
	left, right := lo+float64(share*(hi-lo)), hi-float64(share*(hi-lo))
	atLeft, atRight := f(left), f(right)
	for range steps {
		if atLeft >= atRight {
			hi, right, atRight = right, left, atLeft
			left = lo + float64(share*(hi-lo))
			atLeft = f(left)
		} else {
			lo, left, atLeft = left, right, atRight
			right = hi - float64(share*(hi-lo))
			atRight = f(right)
		}
	}
	return lo
}
