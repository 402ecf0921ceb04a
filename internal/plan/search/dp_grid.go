package search

import (
	"context"
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/internal/plan/network"
	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// firmPenalty is what a grid charges for each kWh by which a period misses the least output.
const firmPenalty = 10

// A mesh says how fine a grid is: its even steps of storage, and whether it gets more nodes where the cost to go bends.
type mesh struct {
	nodes     int
	isRefined bool
}

// A leg is one period of the best path through a grid.
type leg struct {
	aim          schedule.Aim
	energy, sent float64
}

// A grid is one reservoir set up for dynamic programming over its storage, with the inflow that
// it has in a trace. Costs are vectors of objectives. An outcome that ends between two nodes takes
// the cost to go that is interpolated there.
type grid struct {
	model   *reservoir.Model
	r       int
	res     *reservoir.Reservoir
	periods []reservoir.Period
	trace   []reservoir.Balance
	mesh    mesh
	width   int // of a cost
	// followers, if any, add their costs to the reservoir's own.
	followers []follower
	// usualCost is the scale of a period's cost. Under FirmOutput, firm is the energy that each period needs of this
	// plant to keep the best least output so far.
	usualCost float64
	firm      []float64
	// tolerance is fine, as a loss in each period would add up.
	tolerance objective.Tolerance

	// For each boundary between periods: the storages to consider, rising, and the cost to go from each.
	nodes, toGo [][]float64

	charger *reservoir.Charger
	stage   reservoir.Stage
	// Each option of the period being decided has its cost to go, and the water that it sends on.
	options                []reservoir.Outcome
	costs, sent, leastCost []float64
	shortage               []float64
	lastNode               int
}

// newGrid spreads the nodes evenly between the storages that the least and the most release lead to.
func (b *board) newGrid(trace schedule.Trace, r int, size mesh) *grid {
	m, nodes := b.model, size.nodes
	res, width := &m.Reservoirs[r], m.Objectives()
	tie := max(1e-4, 1e-13*res.Initial)
	g := &grid{
		model: m, r: r, res: res, periods: m.Scenarios[0].Periods[r], trace: trace[r], mesh: size, width: width,
		tolerance: objective.Tolerance{Loss: tie, Gain: tie}, nodes: [][]float64{{res.Initial}}, charger: reservoir.NewCharger(m),
		shortage:  make([]float64, len(res.Demands)),
		usualCost: network.UsualCost(m, b.usualOutputs), firm: b.firmEnergies(trace, r),
	}
	for t := range g.periods {
		starts := g.nodes[t]
		g.begin(t, starts[0])
		g.stage.Schedule(reservoir.Water{Supply: math.Inf(1)})
		lo := g.stage.AtLimit().End
		g.begin(t, starts[len(starts)-1])
		hi := max(g.stage.Run(0).End, lo)
		ends := append(g.res.AppendStorageEdges(make([]float64, 0, nodes+8), &g.periods[t]), g.goal(t), g.trace[t].End)
		ends = slices.DeleteFunc(ends, func(edge float64) bool { return edge <= lo || edge >= hi })
		for j := range nodes + 1 {
			ends = append(ends, hi-(hi-lo)*float64(nodes-j)/float64(nodes))
		}
		slices.Sort(ends)
		g.nodes = append(g.nodes, slices.Compact(ends))
	}
	return g
}

// firmEnergies gives a grid its firm energies, which are all 0 under any other aim.
func (b *board) firmEnergies(trace schedule.Trace, r int) []float64 {
	sc, energies := &b.model.Scenarios[0], make([]float64, b.model.Periods())
	if b.model.Aim != reservoir.FirmOutput {
		return energies
	}
	least := sc.LeastOutput(b.Best.Trace(b.model))
	for t := range energies {
		energies[t] = float64(least*sc.Periods[r][t].Hours()) + trace[r][t].Energy
		for other := range trace {
			energies[t] -= trace[other][t].Energy
		}
		energies[t] = min(max(energies[t], 0), sc.Periods[r][t].MaxEnergy)
	}
	return energies
}

// goal is the least storage wanted at the end of period t.
func (g *grid) goal(t int) float64 {
	if t < len(g.periods)-1 {
		return 0
	}
	return g.model.Scenarios[0].EndGoals[g.r]
}

// begin opens period t at a storage, with the bypass shut. Users on the pool take no more than in the trace.
func (g *grid) begin(t int, storage float64) {
	conditions := g.trace[t].Conditions()
	conditions.Storage = storage
	g.stage.BeginIn(g.res, &g.periods[t], reservoir.Scheduled, conditions)
	g.stage.Schedule(reservoir.Water{})
}

// solve returns the best path through the nodes.
func (g *grid) solve(ctx context.Context) ([]leg, error) {
	last := len(g.periods)
	g.toGo = make([][]float64, last+1)
	g.toGo[last] = make([]float64, len(g.nodes[last])*g.width)
	for t := last - 1; t > 0; t-- {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		g.toGo[t] = make([]float64, 0, len(g.nodes[t])*g.width)
		for _, storage := range g.nodes[t] {
			g.decide(t, storage)
			g.toGo[t] = append(g.toGo[t], g.leastCost...)
		}
		if g.mesh.isRefined {
			g.refineNodes(t)
		}
	}
	storage, path := g.res.Initial, make([]leg, last)
	for t := range g.periods {
		o := g.decide(t, storage)
		path[t].energy, path[t].sent = o.Energy, g.stage.Allocate(o.Outflow, g.shortage)
		given, taken := g.res.Supplied(&g.periods[t], g.shortage)
		path[t].aim = schedule.Aim{
			End: o.End, Outflow: o.Outflow, Given: given, Taken: taken, Withdrawals: g.trace[t].Withdrawals, Turbine: o.Turbine,
		}
		storage = o.End
	}
	return path, nil
}

// refineNodes adds nodes at the start of period t where the cost to go bends or jumps, as it does
// where a shortage begins or the bypass opens. Interpolating across such a place would blur it, a
// little more in every period.
func (g *grid) refineNodes(t int) {
	const rounds, finest = 12, 0.05 // m³
	nodes, costs, w := g.nodes[t], g.toGo[t], g.width
	most, visible := 8*len(nodes), 1e-6*(nodes[len(nodes)-1]-nodes[0])
	bends := slices.Repeat([]bool{true}, len(nodes)) // by node: between it and the next
	for round := 0; round < rounds && len(nodes) < most && slices.Contains(bends[:len(nodes)-1], true); round++ {
		var finer, finerCosts []float64
		var finerBends []bool
		for j, storage := range nodes {
			finer, finerCosts = append(finer, storage), append(finerCosts, costs[j*w:][:w]...)
			if !bends[j] || j == len(nodes)-1 || nodes[j+1]-storage < finest {
				finerBends = append(finerBends, false)
				continue
			}
			middle, bent := float64(0.5*(storage+nodes[j+1])), false
			g.decide(t, middle)
			for k, cost := range g.leastCost {
				gap := math.Abs(cost - float64(0.5*(costs[j*w+k]+costs[(j+1)*w+k])))
				bent = bent || k < w-1 && gap > visible || k == w-1 && gap > 0.002*(g.usualCost+max(cost, 0))
			}
			finer, finerCosts, finerBends = append(finer, middle), append(finerCosts, g.leastCost...), append(finerBends, bent, bent)
		}
		nodes, costs, bends = finer, finerCosts, finerBends
	}
	g.nodes[t], g.toGo[t] = nodes, costs
}

// decide returns the best outcome of period t from a storage, and leaves its cost to go in leastCost.
func (g *grid) decide(t int, storage float64) reservoir.Outcome {
	g.begin(t, storage)
	g.listOptions(t, storage)
	g.costs, g.sent = slices.Grow(g.costs[:0], len(g.options)*g.width)[:len(g.options)*g.width], g.sent[:0]
	clear(g.costs)
	best := 0
	for j := range g.options {
		o, cost := &g.options[j], g.costOf(j)
		g.sent = append(g.sent, g.charger.Charge(cost, &g.stage, o, g.goal(t)))
		cost[g.width-1] += float64(firmPenalty * max(g.firm[t]-o.Energy, 0))
		if g.addToGo(cost, t+1, o.End); g.tolerance.Better(cost, g.costOf(best)) {
			best = j
		}
	}
	if len(g.followers) > 0 {
		best = g.bestWithFollowers(t, best)
	}
	g.leastCost = g.costOf(best)
	return g.options[best]
}

func (g *grid) costOf(option int) objective.Vector { return g.costs[option*g.width:][:g.width] }

// listOptions finds the outcomes worth weighing in the period just begun: those that end on a
// node, and those on an edge, where optima sit.
func (g *grid) listOptions(t int, storage float64) {
	st, p := &g.stage, &g.periods[t]
	limit, least, need := st.AtLimit(), st.Run(0), g.res.Need(p)
	g.options = append(g.options[:0], least, limit)
	if under, ok := st.UnderLimit(); ok && under.Energy > limit.Energy { // two_pass drops at the limit
		g.options = append(g.options, under)
	}
	wanted := schedule.Wanted(g.model, p)
	for i, target := range [...]float64{wanted, p.MinEnergy, g.firm[t]} {
		if target < limit.Energy && (i == 0 || target > 0) {
			g.options = append(g.options, st.Run(target))
		}
	}
	var bypassed []float64
	release := func(volume float64) {
		if o, ok := st.Release(volume); ok {
			g.options = append(g.options, o)
		} else if volume <= need && volume > limit.Outflow {
			bypassed = append(bypassed, volume)
		}
	}
	for _, user := range g.res.Demands {
		release(g.res.NeedThrough(p, user.Rank))
	}
	if p.MaxOutflow != nil {
		release(*p.MaxOutflow)
	}
	afterFall, afterRise := g.res.EndRange(p, storage)
	for _, end := range [...]float64{afterFall, afterRise} {
		if end > limit.End && end < least.End {
			release(st.Available() - end)
		}
	}
	lowest := min(limit.End, st.Available()-need)
	for _, end := range g.nodes[t+1] {
		if end > least.End || end < lowest {
			continue
		}
		if end <= p.MaxStorage {
			release(st.Available() - end)
		}
		if spillway := g.res.SpillCapacity; spillway != nil && end >= p.MaxStorage { // with all that it passes
			release(st.Available() - end - float64(spillway.At(end)*p.Seconds))
		}
	}
	if isShort := len(g.options) < 12; isShort { // the period, against the spacing of the nodes
		for _, share := range []float64{0.25, 0.5, 0.7, 0.85} {
			g.options = append(g.options, st.Run(share*min(wanted, limit.Energy)))
		}
	}
	for _, volume := range bypassed {
		st.Schedule(reservoir.Water{Supply: volume})
		g.options = append(g.options, st.AtLimit())
	}
}

// addToGo adds to a cost that of going on from a storage at the start of period t.
func (g *grid) addToGo(cost []float64, t int, storage float64) {
	nodes, below := g.nodes[t], 0.0
	j := min(g.lastNode, len(nodes)-1) // the options mostly come in order
	for j > 0 && nodes[j-1] >= storage {
		j--
	}
	for j < len(nodes)-1 && nodes[j] < storage {
		j++
	}
	g.lastNode = j
	if j > 0 && storage < nodes[j] {
		below = (nodes[j] - storage) / (nodes[j] - nodes[j-1])
		for k, toGo := range g.toGo[t][(j-1)*g.width:][:g.width] {
			cost[k] += float64(below * toGo)
		}
	}
	for k, toGo := range g.toGo[t][j*g.width:][:g.width] {
		cost[k] += float64((1 - below) * toGo)
	}
}
