package network

import (
	"context"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/plan/lp"
	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// A Purpose is what a step seeks once the volumes are least.
type Purpose int

// The purposes.
const (
	// LessCost seeks that, and bypasses no more for others than the trace does.
	LessCost Purpose = iota
	// LessCostLoosely does too, but lets a pool that spills in the trace fall while it spills. Else
	// a long spell of spill could shrink by only a period or so at each step.
	LessCostLoosely
	// LessLack seeks no more than the least volumes, which corrects the error of a step before it.
	LessLack
	// LessBypass bypasses as little for others as it can without generating more.
	LessBypass
	// NoCrumbs serves in full the users whom the trace all but serves, and gives
	// nothing to those who get next to nothing.
	NoCrumbs
)

// SeeksCost reports whether a step with this purpose lessens the cost.
func (p Purpose) SeeksCost() bool { return p == LessCost || p == LessCostLoosely }

// A Step is one step of successive quadratic programming. It has the turbines, the bypass and the
// spillway, and takes energy as linear in a trust region about the trace.
type Step struct {
	network
	purpose Purpose
	// radius sizes the trust region, as a share of each usual energy and of each live storage.
	radius float64
	// stiffness is the share of the bends that a step reckons with.
	stiffness float64

	ways      [][]ways // by reservoir and period
	mayBypass []bool   // by reservoir: for others than its own users
	// The cost is that of the squares, but for the pulls.
	costs, pulls []lp.Square
	perKWh       []float64 // by reservoir: its waterPerKWh
	usualOutput  []float64 // by reservoir
	usualCost    float64
	outputs      []lp.Sum // by period, under FirmOutput: the change in that of all plants
}

// ways are those by which water leaves a node.
type ways struct {
	turbine lp.Var
	// The bypass serves local users, or others: users or limits downstream, or a later flood.
	forUsers, forOthers lp.Var
	// What a full pool cannot hold leaves whatever the turbines do. It too may serve local users.
	spillToUsers, spill lp.Var
}

// past is all that passes the turbines by.
func (w *ways) past() lp.Sum {
	return lp.Sum{w.forUsers.Times(1), w.forOthers.Times(1), w.spillToUsers.Times(1), w.spill.Times(1)}
}

func (w *ways) spilled(p *lp.Program) float64 { return p.Value(w.spill) + p.Value(w.spillToUsers) }

// NewStep returns the memory for a series of steps. Each starts from what the one before has found.
func NewStep(m *reservoir.Model) *Step {
	s := &Step{network: network{Program: new(lp.Program), model: m}, outputs: make([]lp.Sum, m.Periods()), stiffness: 1}
	s.mayBypass, s.perKWh = make([]bool, len(m.Reservoirs)), make([]float64, len(m.Reservoirs))
	for r := range m.Reservoirs {
		if s.ways = append(s.ways, make([]ways, m.Periods())); m.Reservoirs[r].Plant != nil {
			s.perKWh[r] = waterPerKWh(&m.Reservoirs[r])
		}
	}
	return s
}

// Build makes the programme of the next step. The budget is that of an [lp.Program].
func (s *Step) Build(trace schedule.Trace, purpose Purpose, radius float64, budget int64) {
	m := s.model
	s.Restart(budget)
	s.purpose, s.radius, s.costs, s.pulls = purpose, radius, s.costs[:0], s.pulls[:0]
	for t := range s.outputs {
		s.outputs[t] = s.outputs[t][:0]
	}
	if s.usualOutput == nil { // the multipliers are handed on in these units
		s.usualOutput = UsualOutputs(m, trace)
		s.usualCost = UsualCost(m, s.usualOutput)
	}
	for r, volume := range BypassForOthers(m, trace) {
		s.mayBypass[r] = volume > 0 || HasSpillCapacity(m) || m.Limits != reservoir.Limits{}
	}
	s.build(m, trace, s)
	if s.NextPart(); m.Aim == reservoir.FirmOutput && purpose.SeeksCost() {
		s.addLeastOutput(trace)
	}
	s.NextPart()
}

// HasSpillCapacity reports whether any reservoir can overfill.
func HasSpillCapacity(m *reservoir.Model) bool {
	return slices.ContainsFunc(m.Reservoirs, func(r reservoir.Reservoir) bool { return r.SpillCapacity != nil })
}

// ReleasesFreely reports whether reservoir r has no plant, and may release for the sake of one elsewhere: to feed
// one below it, or to make room for the water of one above within the limits on outflow and level.
func ReleasesFreely(m *reservoir.Model, r int) bool {
	below := m.Reservoirs[r].Downstream
	return m.Reservoirs[r].Plant == nil && (m.Limits.Outflow && m.Targets() > 0 ||
		below >= 0 && (m.Reservoirs[below].Plant != nil || ReleasesFreely(m, below)))
}

// BypassForOthers sums, by reservoir, what a trace bypasses beyond the local users' supply.
// Only a volume may justify that, except at a reservoir that releases freely, which is left out.
func BypassForOthers(m *reservoir.Model, trace schedule.Trace) []float64 {
	volumes := make([]float64, len(trace))
	for r := range trace {
		if ReleasesFreely(m, r) {
			continue
		}
		for t := range trace[r] {
			if bypass := schedule.BypassBeyondUsers(&m.Reservoirs[r], &m.Scenarios[0].Periods[r][t], &trace[r][t]); bypass > noise {
				volumes[r] += bypass
			}
		}
	}
	return volumes
}

func (s *Step) reach(c *node) float64 { return s.radius * c.size() }

func (s *Step) open(c *node) {
	b, w := c.balance, &s.ways[c.r][c.t]
	*w = ways{lp.None, lp.None, lp.None, lp.None, lp.None}
	past := max(b.Outflow-b.Turbine-c.released(), 0) // the turbines
	if ReleasesFreely(s.model, c.r) {
		w.forUsers = s.Free(past, 0, unbounded)
		c.outflow, c.usable = lp.Total(w.forUsers), lp.Total(w.forUsers)
		return
	}

	toUsers := min(max(c.given()-b.Turbine-c.released(), 0), past)
	var start struct{ forUsers, forOthers, spillToUsers, spill float64 }
	isFull := b.End >= c.inputs.MaxStorage-noise
	if start.forOthers = past - toUsers; isFull {
		start.forOthers, start.spill = 0, past-toUsers
	}
	// At the turbine limit of a full pool, the users' water may count as either. As spill it lets
	// the generation fall, and as bypass it lets the pool fall.
	mayBypass := s.mayOpenBypass(c)
	if start.forUsers = toUsers; isFull && (!mayBypass || b.Limit == reservoir.NoLimit || b.Energy > schedule.Wanted(s.model, c.inputs)) {
		start.forUsers, start.spillToUsers = 0, toUsers
	}

	if c.res.Plant != nil {
		w.turbine = s.Free(b.Turbine, 0, s.mostTurbine(c))
	}
	need := c.res.Need(c.inputs)
	if c.canFill() {
		w.spillToUsers, w.spill = s.Free(start.spillToUsers, 0, need), s.Free(start.spill, 0, unbounded)
	}
	if mayBypass {
		w.forUsers = s.Free(start.forUsers, 0, need)
	}
	if mayBypass && s.mayBypass[c.r] {
		w.forOthers = s.Free(start.forOthers, 0, unbounded)
	}
	c.outflow = slices.Grow(c.outflow, 4).Plus(1, w.past()).Plus(1, lp.Sum{w.turbine.Times(1)})
	c.usable = slices.Grow(c.usable, 3).Plus(1, lp.Sum{w.turbine.Times(1), w.forUsers.Times(1), w.spillToUsers.Times(1)})
}

func (s *Step) limit(c *node) {
	w := &s.ways[c.r][c.t]
	if s.purpose == LessCostLoosely && w.spilled(s.Program) > noise {
		// A slight pull to the top keeps the pool from falling for nothing.
		s.pulls = append(s.pulls, lp.Square{Var: c.live, Weight: 1e-6 / (c.size() * c.size()), Centre: 2 * c.size()})
	} else {
		s.Either(w.spill.AtLower(), c.live.AtUpper())
		s.Either(w.spillToUsers.AtLower(), c.live.AtUpper())
	}
	if s.NextPart(); !ReleasesFreely(s.model, c.r) {
		s.Either(w.forUsers.AtLower(), c.spare.AtLower())
	}
	if c.res.SpillCapacity != nil {
		s.addSpillCapacity(c, c.balance.Turbine, lp.Total(w.turbine))
	}
	if s.NextPart(); c.res.Plant != nil && c.inputs.MaxEnergy > 0 && c.inputs.MaxTurbine > 0 {
		atLimit := s.addPlant(c, w)
		s.Either(w.forUsers.AtLower(), atLimit)
		s.Either(w.forOthers.AtLower(), atLimit)
		if c.res.Plant.GenerateSpill {
			s.Either(w.spill.AtLower(), atLimit)
			s.Either(w.spillToUsers.AtLower(), atLimit)
		}
	}
}

// Solve takes the step, and returns the gain in cost that it expects.
func (s *Step) Solve(ctx context.Context) (gain float64, err error) {
	var bypassed, overdrawn lp.Sum
	for _, periods := range s.ways {
		var own lp.Sum
		for _, w := range periods {
			if w.forOthers != lp.None {
				own = append(own, w.forOthers.Times(1))
			}
		}
		if len(own) > 0 && s.purpose != LessBypass {
			more := s.Free(0, 0, unbounded)
			s.Define(0, 0, unbounded, lp.Total(more), own.Times(-1))
			overdrawn = append(overdrawn, more.Times(1))
		}
		bypassed = append(bypassed, own...)
	}
	objectives := slices.Clone(s.volumes)
	switch s.purpose {
	case LessCost, LessCostLoosely, LessLack:
		objectives = append(objectives, overdrawn)
	case LessBypass:
		objectives = append(objectives, bypassed)
	case NoCrumbs:
		objectives = append(objectives, overdrawn, s.crumbs())
	}
	before := s.Squares(s.costs)
	if s.purpose.SeeksCost() {
		err = s.Descend(ctx, objectives, append(s.costs, s.pulls...))
	} else {
		err = s.Improve(ctx, objectives)
	}
	return s.usualCost * (before - s.Squares(s.costs)), err
}

// Learn takes the gain that the model made of the one that a step expected. The bends leave out some that
// offset them, so they are softened while steps gain more than expected, as in the Levenberg–Marquardt method.
func (s *Step) Learn(gain, expected float64) {
	if gain > 1.3*expected {
		s.stiffness = max(s.stiffness/2, 1.0/16)
	} else if gain < 0.7*expected {
		s.stiffness = min(2*s.stiffness, 1)
	}
}

// IsLoose reports whether the solution spills from a pool that has room to spare.
func (s *Step) IsLoose() bool {
	for r := range s.nodes {
		for t := range s.nodes[r] {
			if c := &s.nodes[r][t]; s.ways[r][t].spilled(s.Program) > noise && c.res.Dead+s.Sum(c.end) < c.inputs.MaxStorage-noise {
				return true
			}
		}
	}
	return false
}

// Aims returns the solution so far. Water that it spills from a pool with room to spare is held until
// the pool is full.
func (s *Step) Aims() [][]schedule.Aim {
	held := make([]float64, len(s.nodes))
	return s.aims(func(c *node, aim *schedule.Aim) {
		w := &s.ways[c.r][c.t]
		if aim.Turbine, aim.MostBypass = s.Value(w.turbine), s.Value(w.forOthers); ReleasesFreely(s.model, c.r) {
			aim.MostBypass = unbounded
		}
		aim.Sparing = s.purpose == LessLack
		before := held[c.r]
		held[c.r] = max(min(before+s.Value(w.spill), c.inputs.MaxStorage-aim.End), 0)
		aim.End, aim.Outflow = aim.End+held[c.r], aim.Outflow+before-held[c.r]
		if spills := w.spilled(s.Program)+before-held[c.r] > noise; !spills {
			aim.Turbine = aim.Outflow
		}
	})
}
