package search

import (
	"context"
	"math"
	"slices"
	"sort"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// A chain is a reservoir and those that its water passes through, set up for one
// pass of dynamic programming. A state is one storage per link. In step τ each
// link runs its period τ + lag, so that a step follows the same water down.
//
// Costs are vectors of objectives. A decision that ends between nodes takes the
// cost to go that is interpolated there.
type chain struct {
	model  *reservoir.Model
	layout objective.Layout
	base   []float64 // the targets of the path to improve
	links  []*link
	// tie is the difference in a volume that is put down to rounding.
	tie       float64
	decisions int

	// The step being decided.
	step        int
	start, end  []float64           // by link
	toGo        []float64           // by state after the step
	costs       [][]float64         // by link: of the links before it
	taken, best []reservoir.Outcome // by link
	bestCost    []float64
	found       bool
}

// width is the number of objectives.
func (c *chain) width() int { return int(c.layout) }

// solve returns the targets of the best path through the links' grids.
func (c *chain) solve(ctx context.Context) ([]float64, error) {
	n, periods := len(c.links), c.model.Periods()
	c.start, c.end = make([]float64, n), make([]float64, n)
	c.taken, c.best = make([]reservoir.Outcome, n), make([]reservoir.Outcome, n)
	c.costs = slices.Collect(slices.Chunk(make([]float64, (n+1)*c.width()), c.width()))
	c.bestCost = make([]float64, c.width())
	for _, l := range c.links {
		c.tie = max(c.tie, 1e-4, 1e-13*l.res.Initial)
	}

	// Backward: the cost to go from every state.
	first := -c.links[n-1].lag
	toGo := make([][]float64, periods-first+1)
	toGo[periods-first] = make([]float64, c.states(periods)*c.width())
	for c.step = periods - 1; c.step > first; c.step-- {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		c.toGo = toGo[c.step+1-first]
		costs := make([]float64, 0, c.states(c.step)*c.width())
		for state := range c.states(c.step) {
			for i := n - 1; i >= 0; i-- {
				grid := c.links[i].grid(c.step)
				c.start[i], state = grid[state%len(grid)], state/len(grid)
			}
			c.decide()
			costs = append(costs, c.bestCost...)
		}
		if c.links[0].whole {
			costs = c.sharpen(costs)
		}
		toGo[c.step-first] = costs
	}

	// Forward: the decisions from the storages really reached.
	targets := slices.Clone(c.base)
	for i, l := range c.links {
		c.start[i] = l.res.Initial
	}
	for c.step = first; c.step < periods; c.step++ {
		c.toGo = toGo[c.step+1-first]
		c.decide()
		for i, l := range c.links {
			if t, runs := l.period(c.step); runs {
				c.start[i] = c.best[i].End
				if l.res.Plant != nil {
					targets[l.offset+t] = l.target(t, c.best[i])
				}
			}
		}
	}
	return targets, nil
}

// sharpen adds nodes to a lone link's grid where the costs to go from it bend or
// jump, as they do where a shortage begins or the bypass opens. Interpolating across
// such a place would blur it, a little more at every step. It takes and returns the
// costs by node.
func (c *chain) sharpen(costs []float64) []float64 {
	const rounds = 12
	l, w := c.links[0], c.width()
	grid := l.grids[c.step]
	most, visible := 8*len(grid), 1e-6*(grid[len(grid)-1]-grid[0])
	bends := slices.Repeat([]bool{true}, len(grid)) // by node: between it and the next
	for round := 0; round < rounds && len(grid) < most && slices.Contains(bends[:len(grid)-1], true); round++ {
		var finer, finerCosts []float64
		var finerBends []bool
		for j, storage := range grid {
			finer, finerCosts = append(finer, storage), append(finerCosts, costs[j*w:][:w]...)
			if !bends[j] || j == len(grid)-1 || grid[j+1]-storage < finestStep {
				finerBends = append(finerBends, false)
				continue
			}
			c.start[0] = float64(0.5 * (storage + grid[j+1]))
			c.decide()
			bent := false
			for k, cost := range c.bestCost {
				gap := math.Abs(cost - float64(0.5*(costs[j*w+k]+costs[(j+1)*w+k])))
				bent = bent || c.layout.IsVolume(k) && gap > visible || k == c.layout.Deviation() && gap > 0.002*(1+cost)
			}
			finer, finerCosts, finerBends = append(finer, c.start[0]), append(finerCosts, c.bestCost...), append(finerBends, bent, bent)
		}
		grid, costs, bends = finer, finerCosts, finerBends
	}
	l.grids[c.step] = grid
	return costs
}

func (l *link) period(step int) (t int, runs bool) {
	t = step + l.lag
	return t, t >= 0 && t < len(l.periods)
}

// grid holds the link's storages at the start of a step.
func (l *link) grid(step int) []float64 { return l.grids[min(max(step+l.lag, 0), len(l.periods))] }

func (l *link) target(t int, o reservoir.Outcome) float64 {
	if o.Limit != reservoir.NoLimit {
		return l.periods[t].MaxEnergy
	}
	return o.Energy
}

func (c *chain) states(step int) int {
	states := 1
	for _, l := range c.links {
		states *= len(l.grid(step))
	}
	return states
}

// decide finds the best outcomes for the step from the storages in c.start.
func (c *chain) decide() {
	c.found = false
	c.branch(0, 0)
}

// branch weighs the options of link i, which gets extra inflow over its path's.
func (c *chain) branch(i int, extra float64) {
	cost := c.costs[i]
	if i == len(c.links) {
		c.decisions++
		c.addToGo(cost, 0, 0, 1)
		if !c.found || c.cheaper(cost, c.bestCost) {
			c.found = true
			copy(c.bestCost, cost)
			copy(c.best, c.taken)
		}
		return
	}
	l, next := c.links[i], c.costs[i+1]
	t, runs := l.period(c.step)
	if !runs {
		c.end[i] = c.start[i]
		copy(next, cost)
		c.branch(i+1, 0)
		return
	}
	l.begin(t, c.start[i], extra)
	options := c.optionsOf(l, t)
	for j := range options {
		o := &options[j]
		copy(next, cost)
		sent := c.addCost(next, l, t, o)
		c.taken[i], c.end[i] = *o, o.End
		c.branch(i+1, sent-l.trace[t].Sent)
	}
}

// optionsOf returns the outcomes to weigh for a link. One that holds its storage has
// only the outcome that costs it least, so that such links do not multiply the work.
func (c *chain) optionsOf(l *link, t int) []reservoir.Outcome {
	if l.free {
		return l.listOptions(t)
	}
	// Below the maximum storage, one release alone ends on the path.
	if end := l.trace[t].End; end < l.periods[t].MaxStorage {
		if o, ok := l.stage.Release(l.stage.Available() - end); ok {
			l.options = append(l.options[:0], o)
			return l.options
		}
	}
	options := l.listOptions(t)
	var buffer [32]float64
	costs := slices.Grow(buffer[:0], 2*c.width())[:2*c.width()]
	cost, least, best := costs[:c.width()], costs[c.width():], 0
	for j := range options {
		clear(cost)
		if c.addCost(cost, l, t, &options[j]); j == 0 || c.cheaper(cost, least) {
			best = j
			copy(least, cost)
		}
	}
	c.decisions += len(options)
	return options[best : best+1]
}

// addCost adds what an outcome costs in its own period, and returns the water
// that it sends down.
func (c *chain) addCost(cost []float64, l *link, t int, o *reservoir.Outcome) float64 {
	goal := 0.0
	if t == len(l.periods)-1 {
		goal = l.goal
	}
	sent := c.model.Charge(cost, &l.stage, o, goal, l.shortage)

	// Outside a corridor the cost to go is unknown, so leaving it ranks with the worst fault.
	if grid := l.grids[t+1]; !l.whole {
		cost[objective.Overfill] += max(grid[0]-o.End, o.End-grid[len(grid)-1], 0)
	}
	return sent
}

// addToGo adds a weight of the cost to go from c.end, interpolating over the links
// from i on; state counts the nodes chosen for those before.
func (c *chain) addToGo(cost []float64, i, state int, weight float64) {
	for ; i < len(c.links); i++ {
		grid, end := c.links[i].grid(c.step+1), c.end[i]
		j := 0
		if len(grid) > 1 {
			j = min(sort.SearchFloat64s(grid, end), len(grid)-1)
		}
		state = state*len(grid) + j
		if j > 0 && end < grid[j] {
			below := (grid[j] - end) / (grid[j] - grid[j-1])
			c.addToGo(cost, i+1, state-1, weight*below)
			weight *= 1 - below
		}
	}
	for k, toGo := range c.toGo[state*c.width():][:c.width()] {
		cost[k] += float64(weight * toGo)
	}
}

// cheaper orders costs as swarm.Less does, but to a finer tie: a loss of half a m³
// in each period would add up.
func (c *chain) cheaper(a, b objective.Vector) bool {
	for k := range a.Volumes() {
		if math.Abs(a[k]-b[k]) > c.tie {
			return a[k] < b[k]
		}
	}
	return a.Deviation() < b.Deviation()
}
