package network

import (
	"context"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/plan/lp"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// A Robust is the programme for the decisions that all scenarios share, and seeks only the least
// [HeadFree] volumes. It has a network for each scenario, whose outflows follow the decisions while it has the
// water. Which scenarios run dry or spill, and when, is searched only near the trace.
type Robust struct {
	lp.Program
	model *reservoir.Model
	// candidate is what the programme was built around, and shared has a variable for each of
	// its decisions. No supply or withdrawal may pass its place in most.
	candidate, most []float64
	// radius is how far a target may move, as a share of its plan.
	radius  float64
	shared  []lp.Var
	volumes []lp.Sum
}

// NewRobust builds the programme around a candidate under Scheduled, for a model of any number of
// scenarios. The candidate most has the greatest supplies. The budget is that of an [lp.Program].
func NewRobust(m *reservoir.Model, candidate, most []float64, radius float64, budget int64) *Robust {
	p := &Robust{model: m, candidate: candidate, most: most, radius: radius, shared: slices.Repeat([]lp.Var{lp.None}, len(candidate))}
	p.Budget = budget
	for i := m.WithdrawalIndex(0); i < len(candidate); i++ {
		p.shared[i] = p.Free(candidate[i], 0, most[i])
	}
	trace, _ := m.Trace(0, reservoir.Scheduled, candidate)
	usualOutput := UsualOutputs(m, trace)
	for r, res := range m.Reservoirs {
		supplies, passes := m.WaterIndex(r)
		for t := range m.Periods() {
			p.shared[supplies+t] = p.Free(candidate[supplies+t], 0, most[supplies+t])
			if res.Plant != nil {
				target, perKWh := candidate[m.Offset(r)+t], waterPerKWh(&res)
				reach := float64(radius * max(target, UsualEnergy(m, &m.Scenarios[0].Periods[r][t], usualOutput[r])))
				p.shared[m.Offset(r)+t] = p.Free(target*perKWh, max(target-reach, 0)*perKWh, (target+reach)*perKWh)
			}
			if res.Downstream >= 0 || res.SpillCapacity != nil || m.Limits.Outflow {
				p.shared[passes+t] = p.Free(candidate[passes+t], 0, unbounded)
			}
		}
	}
	byScenario := make([][]lp.Sum, len(m.Scenarios))
	for i := range m.Scenarios {
		trace, _ := m.Trace(i, reservoir.Scheduled, candidate)
		s := &scenario{network: network{Program: &p.Program}, robust: p}
		s.build(m.Only(i), trace, s)
		byScenario[i] = s.volumes
	}
	for k := range HeadFree(m.Layout()) {
		p.volumes = append(p.volumes, p.combine(byScenario, k))
	}
	return p
}

// combine is the weighted mean of a volume or, as Rockafellar and Uryasev (2000) write it, the
// mean of its worst share: a threshold, plus what the scenarios lie above that.
func (p *Robust) combine(byScenario [][]lp.Sum, k int) (sum lp.Sum) {
	share, threshold := p.model.WorstShare, lp.None
	if share > 0 {
		threshold = p.Free(0, 0, unbounded)
		sum = lp.Total(threshold)
	}
	for i, weight := range p.model.Weights() {
		volume := byScenario[i][k]
		if share == 0 {
			sum = append(sum, volume.Times(weight)...)
			continue
		}
		above := p.Free(p.Sum(volume), 0, unbounded)
		p.Define(0, 0, unbounded, lp.Total(above, threshold), volume.Times(-1))
		sum = append(sum, above.Times(weight/share))
	}
	return sum
}

// Improve lessens the volumes. Then it passes as little and supplies as much as it can, so that it
// bypasses and rations only where that helps. It returns the candidate, even after an error.
func (p *Robust) Improve(ctx context.Context) ([]float64, error) {
	supplies, passes := p.model.WaterIndex(0)
	withdrawals := p.model.WithdrawalIndex(0)
	passed := lp.Total(p.shared[passes:withdrawals]...)
	for cell := range passed {
		passed[cell].Coefficient = earliness(p.model, cell%p.model.Periods())
	}
	supplied := lp.Total(slices.Concat(p.shared[supplies:passes], p.shared[withdrawals:])...)
	err := p.Program.Improve(ctx, append(p.volumes, passed, supplied.Times(-1)))
	improved := slices.Clone(p.candidate)
	for i := supplies; i < len(improved); i++ {
		if improved[i] = p.Value(p.shared[i]); improved[i] < noise {
			improved[i] = 0
		}
	}
	for r, res := range p.model.Reservoirs {
		for t := 0; t < p.model.Periods() && res.Plant != nil && p.radius > 0; t++ {
			improved[p.model.Offset(r)+t] = p.Value(p.shared[p.model.Offset(r)+t]) / waterPerKWh(&res)
		}
	}
	return improved, err
}

// A scenario is one network of a robust programme.
type scenario struct {
	network
	robust *Robust
	// These belong to the node being built. The first two are what it lacks of the two decisions.
	unsupplied, unpassed, spill lp.Var
	// turbine is the water that the target alone would take, and past all other but the fixed release.
	turbine, past lp.Var
	byTarget      reservoir.Outcome
	turbineLimit  reservoir.Outcome
}

func (*scenario) reach(*node) float64 { return unbounded }

// upTo is a shared decision, as far as this scenario wants it.
func (s *scenario) upTo(at int, wanted float64) lp.Var {
	shared, decided := s.robust.shared[at], s.robust.candidate[at]
	if s.robust.most[at] <= wanted {
		return shared
	}
	unwanted := s.Free(max(decided-wanted, 0), 0, unbounded)
	own := s.Define(min(decided, wanted), 0, wanted, lp.Sum{shared.Times(1), unwanted.Times(-1)})
	s.Either(unwanted.AtLower(), own.AtUpper())
	return own
}

func (s *scenario) open(c *node) {
	supplyAt, passAt := s.model.WaterIndex(c.r)
	supplyAt, passAt = supplyAt+c.t, passAt+c.t
	outflow, decided, supply := c.balance.Outflow, s.robust.candidate, s.upTo(supplyAt, c.res.Need(c.inputs))
	supplied := min(s.Value(supply), outflow)
	passedNow := min(outflow-supplied, decided[passAt])
	s.unsupplied, s.unpassed = s.Free(s.Value(supply)-supplied, 0, unbounded), lp.None
	passed := lp.None
	if pass := s.robust.shared[passAt]; pass != lp.None {
		s.unpassed = s.Free(decided[passAt]-passedNow, 0, unbounded)
		passed = s.Define(passedNow, 0, unbounded, lp.Sum{pass.Times(1), s.unpassed.Times(-1)})
		s.Either(s.unsupplied.AtLower(), passed.AtLower())
	}

	// More leaves than those two decisions ask if the pool spills, or if the target and the fixed
	// release together are more.
	s.openTurbines(c)
	pastNow := max(outflow-c.released()-s.byTarget.Turbine, 0)
	spillNow, moreNow, more := outflow-supplied-passedNow, 0.0, lp.None
	if pastNow <= noise && (c.inputs.Release > 0 || s.turbine != lp.None) {
		spillNow, moreNow = 0, spillNow
	}
	if s.spill = s.Free(spillNow, 0, unbounded); c.inputs.Release > 0 || s.turbine != lp.None {
		more = s.Free(moreNow, 0, unbounded)
	}
	s.past = s.Define(pastNow, 0, unbounded,
		lp.Total(supply, passed, s.spill, more, c.releaseCut), lp.Total(s.unsupplied, s.turbine).Times(-1))
	s.Either(more.AtLower(), s.past.AtLower())
	c.outflow, c.usable = lp.Total(s.past, s.turbine), lp.Sum{s.past.Times(1), s.turbine.Times(1), passed.Times(-1)}
}

// openTurbines runs the target alone. Any limit but the intake is taken as fixed.
func (s *scenario) openTurbines(c *node) {
	s.turbine, s.byTarget = lp.None, reservoir.Outcome{}
	if c.res.Plant == nil || c.inputs.MaxEnergy == 0 {
		return
	}
	target := s.robust.candidate[s.model.Offset(c.r)+c.t]
	if target == 0 && s.robust.radius == 0 {
		return
	}
	res, plant := *c.res, *c.res.Plant
	res.Plant, plant.GenerateSpill = &plant, false // that water leaves either way, and counts as spill here
	var stage reservoir.Stage
	stage.BeginIn(&res, c.inputs, reservoir.TargetOnly, c.balance.Conditions())
	s.byTarget, s.turbineLimit = stage.Run(target), stage.AtLimit()
	most := s.turbineLimit.Turbine
	if s.turbineLimit.Limit == reservoir.IntakeLimit || s.turbineLimit.Limit == reservoir.UserIntakeLimit {
		most = c.inputs.MaxTurbine
	}
	s.turbine = s.Free(s.byTarget.Turbine, 0, most)
}

// limitTurbines makes them deliver the target, unless they are at their limit.
func (s *scenario) limitTurbines(c *node) {
	b, at, water := c.balance, s.model.Offset(c.r)+c.t, s.byTarget.Turbine
	head := c.headChange(s.turbine, water, max(s.robust.radius, 1e-4))
	energy := c.energyChange(s.turbine, water, c.res.NetHead(c.inputs, b.Start, b.End, water, b.Outflow, b.LevelBelow), head)
	missing := max(s.robust.candidate[at]-s.byTarget.Energy, 0) * waterPerKWh(c.res)
	undelivered := s.Define(missing, 0, unbounded, lp.Total(s.robust.shared[at]), energy.Times(-1))

	atLimit, atIntake := s.turbine.AtUpper(), c.live.AtLower()
	if c.res.Plant.MinStorage > c.res.Dead {
		atIntake = s.addIntake(c, s.turbine, lp.Total(s.past)).AtLower()
	}
	switch s.turbineLimit.Limit {
	case reservoir.IntakeLimit:
		atLimit = atIntake
	case reservoir.UserIntakeLimit:
		atLimit = c.bottom
	}
	s.Either(undelivered.AtLower(), atLimit)
}

// limitWithdrawals makes each user on the pool take what was decided, unless the pool is too low for that.
func (s *scenario) limitWithdrawals(c *node) {
	for _, user := range c.res.PoolUsers() {
		if c.res.Demands[user].Intake > c.inputs.MaxStorage {
			continue
		}
		allowed := s.upTo(s.model.UserIndex(c.r, user)+c.t, c.inputs.Demands[user])
		untaken, tooLow := s.Define(s.Value(allowed)-c.balance.Withdrawals[user], 0, unbounded, lp.Total(allowed), c.lackOf(user)), c.bottom
		for _, g := range c.claims {
			isOwn := slices.ContainsFunc(g.parts, func(p part) bool { return p.user == user })
			if isOwn && g.aboveIntake != lp.None && s.Value(g.aboveIntake) <= noise {
				tooLow = g.aboveIntake.AtLower()
			}
		}
		s.Either(untaken.AtLower(), tooLow)
	}
}

func (s *scenario) limit(c *node) {
	s.Either(s.unsupplied.AtLower(), c.bottom)
	s.Either(s.unpassed.AtLower(), c.bottom)
	s.limitWithdrawals(c)
	s.Either(s.spill.AtLower(), c.live.AtUpper())
	if c.res.Downstream >= 0 && c.spare != lp.None { // no hindsight: local users take all that is not passed
		var lacking lp.Sum
		for _, g := range c.claims {
			if !g.FromPool {
				lacking = append(lacking, g.lack.Times(1))
			}
		}
		s.Either(c.spare.AtLower(), s.notNegative(lacking).AtLower())
	}
	if s.turbine != lp.None {
		s.limitTurbines(c)
	}
	if c.res.SpillCapacity != nil {
		s.addSpillCapacity(c, c.limit().Turbine, nil)
	}
}
