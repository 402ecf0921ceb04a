package search

import (
	"context"
	"errors"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

const (
	// programWork bounds the decisions that dynamic programming weighs.
	programWork = 3e8
	// A corridor narrows by this factor once a pass gains less than corridorGain.
	narrowing    = 3
	corridorGain = 1e-6
	// finestStep is the last spacing of a corridor's storages, m³.
	finestStep = 0.05
)

// A program improves plans by dynamic programming over storage: first on a grid
// over all the storages that can be reached, then in ever narrower corridors
// around the best path. In a cascade it frees one reservoir or one pair at a
// time, while those further down hold their storage.
type program struct {
	*Search
	work float64
	span float64 // the widest range of storage
}

// A path is a candidate with what it leads to.
type path struct {
	targets    []float64
	objectives objective.Vector
	trace      [][]reservoir.Balance
}

// program is the stage of dynamic programming.
func (s *Search) program(ctx context.Context) error {
	p := &program{Search: s}
	for r := range s.model.Reservoirs {
		for _, period := range s.model.Scenarios[0].Periods[r] {
			p.span = max(p.span, period.MaxStorage-s.model.Reservoirs[r].Dead)
		}
	}
	err := p.run(ctx)
	if s.Exhausted = errors.Is(err, errBudget); err != nil && !s.Exhausted {
		return err
	}
	s.Check = &Point{s.Evaluations, s.Objectives}
	return nil
}

func (p *program) run(ctx context.Context) error {
	// The objectives have several valleys, and grids of different sizes fall into
	// different ones.
	sizes := []int{13, 30}
	for e := 4; e <= p.options.Effort; e *= 4 {
		sizes = append(sizes, 2*sizes[len(sizes)-1]+1)
	}
	start := p.pathOf(p.Best, p.Objectives)
	for i, nodes := range sizes {
		from, err := p.survey(ctx, start, nodes)
		if err == nil {
			err = p.refine(ctx, from, p.span/float64(2*nodes))
		}
		if err != nil {
			return err
		}
		p.pause(float64(i+1)/float64(len(sizes)+1), false)
	}
	// A wide corridor, unlike a grid, has the best path's edges on its nodes.
	for {
		best := p.pathOf(p.Best, p.Objectives)
		before, nodes := best.objectives, sizes[len(sizes)-1]
		step := p.span / float64(2*nodes)
		for _, r := range p.freeable() {
			if err := p.improve(ctx, best, corridors(p.chain(r, best), []int{r}, nodes, step)); err != nil {
				return err
			}
		}
		if err := p.refine(ctx, best, step); err != nil || !gained(before, p.Objectives, 10*corridorGain) {
			return err
		}
	}
}

func (p *program) pathOf(targets, objectives []float64) *path {
	trace, _ := p.model.Trace(0, p.rule, targets)
	return &path{targets, objectives, trace}
}

// freeable lists the reservoirs that have a decision to make, upstream first.
func (p *program) freeable() []int {
	return slices.DeleteFunc(p.model.Order(), func(r int) bool { return p.model.Reservoirs[r].Plant == nil })
}

// survey solves each reservoir in turn on a grid over all that it can reach.
// It returns the outcome even if it is worse, as only refining shows its worth.
func (p *program) survey(ctx context.Context, from *path, nodes int) (*path, error) {
	for _, r := range p.freeable() {
		c := p.chain(r, from)
		c.links = c.links[:1] // the reservoirs below take their turn later
		c.links[0].spread(nodes)
		next, err := p.solve(ctx, c)
		if err != nil {
			return nil, err
		}
		from = p.pathOf(next.targets, next.objectives)
	}
	return from, nil
}

// refine improves a path in narrowing corridors, the first with the given step.
func (p *program) refine(ctx context.Context, best *path, step float64) error {
	for ; step > p.finest(best); step /= narrowing {
		// The groups that still gain at this step go round again.
		for groups := p.groups(); len(groups) > 0; {
			var gaining [][]int
			for _, group := range groups {
				before, reach := best.objectives, 3
				if len(group) > 1 {
					reach = 1 // a pair has the square of the nodes
				}
				if err := p.improve(ctx, best, corridors(p.chain(group[0], best), group, reach, step)); err != nil {
					return err
				}
				if gained(before, best.objectives, corridorGain) {
					gaining = append(gaining, group)
				}
			}
			groups = gaining
		}
	}
	return nil
}

// groups lists the reservoirs to free together: each with a plant alone, and with
// each one below it.
func (p *program) groups() [][]int {
	var groups [][]int
	for _, r := range p.freeable() {
		groups = append(groups, []int{r})
		for d := p.model.Reservoirs[r].Downstream; d >= 0; d = p.model.Reservoirs[d].Downstream {
			groups = append(groups, []int{r, d})
		}
	}
	return groups
}

// finest is the last step worth taking on a path. Only a volume needs the last m³.
func (p *program) finest(on *path) float64 {
	if slices.ContainsFunc(on.objectives.Volumes(), objective.Counts) {
		return finestStep
	}
	return max(1e-7*p.span, finestStep)
}

// improve solves a chain, and moves best there if that is better.
func (p *program) improve(ctx context.Context, best *path, c *chain) error {
	next, err := p.solve(ctx, c)
	if err != nil || compare(next.objectives, best.objectives) >= 0 {
		return err
	}
	*best = *p.pathOf(next.targets, next.objectives)
	return nil
}

// solve returns the best candidate on a chain's grids, scored but not traced.
func (p *program) solve(ctx context.Context, c *chain) (*path, error) {
	budget := programWork * float64(p.options.Effort)
	if p.work > budget {
		return nil, errBudget
	}
	targets, err := c.solve(ctx)
	if err != nil {
		return nil, err
	}
	p.work += float64(c.decisions)
	objectives, err := p.score(ctx, targets)
	p.pause(p.work/budget, false)
	return &path{targets: targets, objectives: objectives}, err
}
