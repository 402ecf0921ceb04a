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

	ways         [][]ways // by reservoir and period
	mayBypass    []bool   // by reservoir: for others than its own users
	costs, pulls []lp.Square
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
func (w *ways) past() lp.Sum { return lp.Total(w.forUsers, w.forOthers, w.spillToUsers, w.spill) }

func (w *ways) spilled(p *lp.Program) float64 { return p.Value(w.spill) + p.Value(w.spillToUsers) }

// NewStep builds the programme. The budget is that of an [lp.Program].
func NewStep(m *reservoir.Model, trace schedule.Trace, purpose Purpose, radius float64, budget int64) *Step {
	s := &Step{purpose: purpose, radius: radius, ways: make([][]ways, len(trace)), mayBypass: make([]bool, len(trace))}
	s.Program = &lp.Program{Budget: budget}
	s.usualOutput, s.outputs = UsualOutputs(m, trace), make([]lp.Sum, m.Periods())
	s.usualCost = UsualCost(m, s.usualOutput)
	for r, volume := range BypassForOthers(m, trace) {
		s.ways[r], s.mayBypass[r] = make([]ways, m.Periods()), volume > 0 || HasSpillCapacity(m) || m.Limits != reservoir.Limits{}
	}
	if s.build(m, trace, s); m.Aim == reservoir.FirmOutput && purpose.SeeksCost() {
		s.addLeastOutput(trace)
	}
	return s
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
	for r, aims := range schedule.AimsOf(m, trace) {
		for _, aim := range aims {
			if aim.MostBypass > noise && !ReleasesFreely(m, r) {
				volumes[r] += aim.MostBypass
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
	c.outflow, c.usable = append(w.past(), w.turbine.Times(1)), lp.Total(w.turbine, w.forUsers, w.spillToUsers)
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
	if !ReleasesFreely(s.model, c.r) {
		s.Either(w.forUsers.AtLower(), c.spare.AtLower())
	}
	if c.res.SpillCapacity != nil {
		s.addSpillCapacity(c, c.balance.Turbine, lp.Total(w.turbine))
	}
	if c.res.Plant != nil && c.inputs.MaxEnergy > 0 && c.inputs.MaxTurbine > 0 {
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
		err = s.Improve(ctx, objectives, slices.Concat(s.costs, s.pulls)...)
	} else {
		err = s.Improve(ctx, objectives)
	}
	return s.usualCost * (before - s.Squares(s.costs)), err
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
		before := held[c.r]
		held[c.r] = max(min(before+s.Value(w.spill), c.inputs.MaxStorage-aim.End), 0)
		aim.End, aim.Outflow = aim.End+held[c.r], aim.Outflow+before-held[c.r]
		if spills := w.spilled(s.Program)+before-held[c.r] > noise; !spills {
			aim.Turbine = aim.Outflow
		}
	})
}
