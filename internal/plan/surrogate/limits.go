package surrogate

import (
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// A quantity is one of a cell's, on which there may be a limit.
type quantity uint8

const (
	available quantity = iota
	end
	// unchecked is the end storage if the turbines went on past their intake, and nothing else left.
	unchecked
	rise // of the storage
	outflow
	spill
	energy
	quantities
)

func measure(b *reservoir.Balance) [quantities]float64 {
	return [quantities]float64{b.End + b.Outflow, b.End, b.End, b.End - b.Start, b.Outflow, b.Spill, b.Energy}
}

// A limit is broken by (bound − quantity) × perUnit + margin, if that is positive. So perUnit is negative for an upper limit.
type limit struct {
	cell                   int32
	quantity               quantity
	bound, perUnit, margin float64
	// A limit on the rise follows the start storage of the fitted run, as it is one on the level. It then allows so much more.
	allowance float64
}

// findLimits asks of each cell what it takes to add to no volume. If the volumes of the traces are allowed, it
// asks no more than they have.
func (s *Model) findLimits(areAllowed bool) (limits []limit) {
	for i, trace := range s.traces {
		sc := &s.exact.Scenarios[i]
		leastEnds := slices.Clone(sc.EndGoals)
		for k, st := range slices.Backward(s.sites) {
			l := limiter{site: &st, at: k*len(s.traces) + i, limits: limits}
			p, b := &sc.Periods[st.r][st.t], &trace[st.r][st.t]
			if l.cell = &s.cells[l.at]; areAllowed {
				l.allowed = new(measure(b))
			}
			leastStart := l.keepStorage(max(leastEnds[st.r], p.MinStorage), b)
			l.keepOperatingLimits(p, b)
			if leastEnds[st.r], limits = 0, l.limits; !st.isFed {
				leastEnds[st.r] = leastStart
			}
		}
	}
	for j := range limits {
		if l := &limits[j]; l.quantity == rise {
			l.allowance = l.bound - s.riseAllowed(l)
		}
	}
	return limits
}

// runOf returns the site of a limit, with its inputs and its balance in the fitted run.
func (s *Model) runOf(l *limit) (*site, *reservoir.Period, *reservoir.Balance) {
	st, scenario := &s.sites[int(l.cell)/len(s.traces)], int(l.cell)%len(s.traces)
	return st, &s.exact.Scenarios[scenario].Periods[st.r][st.t], &s.traces[scenario][st.r][st.t]
}

// riseAllowed is the change of storage at which the fitted run meets a limit on the rise or the fall of level.
func (s *Model) riseAllowed(l *limit) float64 {
	st, p, b := s.runOf(l)
	lowest, highest := st.res.EndRange(p, b.Start)
	if isUpper := l.perUnit < 0; isUpper {
		return highest - b.Start
	}
	return lowest - b.Start
}

func (s *Model) fitLimits() {
	for j := range s.limits {
		if l := &s.limits[j]; l.quantity == rise {
			l.bound = s.riseAllowed(l) + l.allowance
		}
	}
}

// A limiter adds the limits of one cell.
type limiter struct {
	*site
	*cell
	at int
	// allowed, if set, holds quantities that must break no limit.
	allowed *[quantities]float64
	limits  []limit
}

// eased is a lower bound, made no higher than what is allowed.
func (l *limiter) eased(q quantity, bound float64) float64 {
	if l.allowed == nil {
		return bound
	}
	return min(bound, l.allowed[q])
}

func (l *limiter) atLeast(q quantity, bound, unit float64) {
	if !math.IsInf(bound, 0) {
		l.limits = append(l.limits, limit{cell: int32(l.at), quantity: q, bound: l.eased(q, bound), perUnit: 1 / unit})
	}
}

func (l *limiter) atMost(q quantity, bound float64) {
	if l.allowed != nil {
		bound = max(bound, l.allowed[q])
	}
	if !math.IsInf(bound, 0) {
		l.limits = append(l.limits, limit{cell: int32(l.at), quantity: q, bound: bound, perUnit: -1 / l.water})
	}
}

// keepStorage keeps water for the users, and a storage to end with. It returns the storage that this takes at the
// start, if nothing arrives from upstream.
//
// Once the turbines have drawn a pool down to their intake, a lower target changes nothing, and a penalty for the
// shortage that follows would have no slope. So a storage above the intake is asked of the unchecked one too.
func (l *limiter) keepStorage(leastEnd float64, b *reservoir.Balance) (leastStart float64) {
	leastEnd = l.eased(end, min(leastEnd, l.full))
	if leastEnd > l.dead {
		l.atLeast(end, leastEnd, l.water)
	}
	if leastEnd > l.intake+1 && l.variable >= 0 {
		l.atLeast(unchecked, leastEnd, l.water)
	}
	useful := l.eased(outflow, max(l.served, l.carry))
	if useful > l.carry { // the target serves a user whom the supply leaves out
		l.atLeast(outflow, useful, l.water)
	}
	if useful > 0 || b.Withdrawn > 0 {
		l.atLeast(available, l.dead+useful, l.water)
		leastEnd = max(leastEnd, l.dead)
	}
	return (leastEnd + useful - l.inflow) / l.kept
}

func (l *limiter) keepOperatingLimits(p *reservoir.Period, b *reservoir.Balance) {
	if p.MinEnergy > 0 && l.res.Plant != nil {
		l.atLeast(energy, p.MinEnergy, l.scale)
	}
	if p.MaxOutflow != nil {
		l.atMost(outflow, *p.MaxOutflow)
	}
	lowest, highest := l.res.EndRange(p, b.Start)
	l.atLeast(rise, lowest-b.Start, l.water)
	l.atMost(rise, highest-b.Start)
	if l.res.SpillCapacity != nil {
		l.atMost(spill, l.res.SpillCapacity.At(l.full)*p.Seconds)
	}
}

// penalty sums the squares of what the limits are broken by, and gives each quantity its worth.
func (s *Model) penalty() (sum float64) {
	for j := range s.limits {
		l := &s.limits[j]
		now := &s.states[l.cell]
		if broken := float64((l.bound-now.has[l.quantity])*l.perUnit) + l.margin; broken > 0 {
			sum += float64(0.5 * s.focus.Stiffness * broken * broken)
			now.worth[l.quantity] -= float64(s.focus.Stiffness * broken * l.perUnit)
		}
	}
	return sum
}

// Tighten moves each limit that the candidate last fitted breaks inward, by as much and a margin in scales. That is
// the step of the method of multipliers, taken a little too far, so that the next optimum lies inside the limit.
func (s *Model) Tighten(margin float64) {
	const roundingError = 1e-10
	for j := range s.limits {
		l := &s.limits[j]
		_, _, b := s.runOf(l)
		if broken := float64((l.bound - measure(b)[l.quantity]) * l.perUnit); broken > roundingError {
			l.margin += broken + margin
		}
	}
}

// Loosen takes back all that Tighten did.
func (s *Model) Loosen() {
	for j := range s.limits {
		s.limits[j].margin = 0
	}
}
