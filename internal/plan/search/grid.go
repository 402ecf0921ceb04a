package search

import (
	"slices"

	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// A link is one reservoir of a chain.
type link struct {
	index   int
	res     *reservoir.Reservoir
	periods []reservoir.Period
	trace   []reservoir.Balance // the path to improve
	goal    float64
	offset  int // of its targets
	lag     int // periods that water takes from the chain's head to here

	// grids holds the storages to consider at each boundary between periods, rising.
	grids [][]float64
	// free is false if the link only tries to hold its path's storage; whole is
	// true if its grids span all that it can reach.
	free, whole bool

	stage    reservoir.Stage
	options  []reservoir.Outcome
	edges    []float64
	shortage []float64
}

// chain returns reservoir r and all below it, each holding its storage on a path.
func (s *Search) chain(r int, on *path) *chain {
	c := &chain{model: s.model, layout: s.layout, base: on.targets}
	for lag := 0; r >= 0; r = s.model.Reservoirs[r].Downstream {
		res, sc := &s.model.Reservoirs[r], &s.model.Scenarios[0]
		l := &link{
			index: r, res: res, periods: sc.Periods[r], trace: on.trace[r], goal: sc.EndGoals[r],
			offset: s.model.Offset(r), lag: lag, shortage: make([]float64, len(res.Demands)),
		}
		storages := make([]float64, len(l.trace)+1)
		storages[0] = res.Initial
		for t := range l.trace {
			storages[t+1] = l.trace[t].End
		}
		l.grids = slices.Collect(slices.Chunk(storages, 1))
		c.links = append(c.links, l)
		lag += len(res.InTransit)
	}
	return c
}

// corridors frees some reservoirs of a chain to move up to reach steps either way.
func corridors(c *chain, free []int, reach int, step float64) *chain {
	for _, l := range c.links {
		if l.free = slices.Contains(free, l.index); !l.free {
			continue
		}
		nodes := make([]float64, 0, len(l.trace)*(2*reach+4)) // mostly room enough for all grids
		for t := range l.trace {
			centre, first := l.trace[t].End, len(nodes)
			lo, hi := min(l.res.Dead, centre), max(l.periods[t].MaxStorage, centre)
			if l.res.SpillCapacity != nil { // the pool may overfill
				hi += float64(float64(reach) * step)
			}
			for j := -reach; j <= reach; j++ {
				nodes = append(nodes, min(max(centre+float64(float64(j)*step), lo), hi))
			}
			l.grids[t+1] = l.withBounds(t, nodes[first:])
			nodes = append(nodes[:first], l.grids[t+1]...)
		}
	}
	return c
}

// spread frees a link to move on even grids between the storages that the least
// and the most generation lead to.
func (l *link) spread(nodes int) {
	l.free, l.whole = true, true
	for t := range l.periods {
		starts := l.grids[t]
		l.begin(t, starts[0], 0)
		lo := l.stage.AtLimit().End
		l.begin(t, starts[len(starts)-1], 0)
		hi := max(l.stage.Run(0).End, lo)
		grid := make([]float64, nodes+1)
		for j := range grid {
			grid[j] = hi - (hi-lo)*float64(nodes-j)/float64(nodes)
		}
		l.grids[t+1] = l.withBounds(t, grid)
	}
}

// withBounds adds to a rising grid for the end of period t the storages within it
// at which costs bend, and drops repeats.
func (l *link) withBounds(t int, grid []float64) []float64 {
	l.edges = l.res.AppendStorageEdges(l.edges[:0], &l.periods[t])
	if t == len(l.periods)-1 {
		l.edges = append(l.edges, l.goal)
	}
	lo, hi := grid[0], grid[len(grid)-1]
	for _, bound := range l.edges {
		if lo < bound && bound < hi {
			grid = append(grid, bound)
		}
	}
	slices.Sort(grid)
	return slices.Compact(grid)
}

// begin opens period t at a storage, with extra inflow over the path's.
func (l *link) begin(t int, storage, extra float64) {
	l.stage.Begin(l.res, &l.periods[t], reservoir.BypassAtLimit, storage, max(l.trace[t].Inflow+extra, 0))
}

// listOptions returns the outcomes worth weighing in the period just begun: those
// that end on a node, and those on an edge, where optima sit.
func (l *link) listOptions(t int) []reservoir.Outcome {
	st, p := &l.stage, &l.periods[t]
	limit := st.AtLimit()
	l.options = append(l.options[:0], limit)
	under, ok := st.UnderLimit()
	if !ok {
		return l.options
	}
	add := func(o reservoir.Outcome, ok bool) {
		if ok {
			l.options = append(l.options, o)
		}
	}
	least := st.Run(0)
	add(least, true)
	add(under, under.Energy > limit.Energy || limit.Outflow > under.Outflow*(1+1e-5))
	add(st.Run(p.Plan), p.Plan < under.Energy)
	for _, d := range l.res.Demands {
		add(st.Release(demandUpTo(l.res, p, d.Rank)))
	}
	for _, end := range l.grids[t+1] {
		if end > least.End || end < under.End {
			continue
		}
		if end <= p.MaxStorage {
			add(st.Release(st.Available() - end))
		}
		if spillway := l.res.SpillCapacity; spillway != nil && end >= p.MaxStorage { // with all that it passes
			add(st.Release(st.Available() - end - float64(spillway.At(end)*p.Seconds)))
		}
	}
	if l.whole && len(l.options) < 12 { // the period is short against the grid
		for _, share := range []float64{0.25, 0.5, 0.7, 0.85} {
			add(st.Run(share*min(p.Plan, under.Energy)), true)
		}
	}
	return l.options
}
