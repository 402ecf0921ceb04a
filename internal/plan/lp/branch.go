package lp

import (
	"context"
	"math"
	"slices"
)

// Solve minimises the objectives one after another, over all the ways to meet the Either
// conditions, by branch and bound. Only the first ranked objectives decide between those
// ways, and the rest pick one point of the best way. After an error the programme is at
// the best point found.
func (p *Program) Solve(ctx context.Context, objectives []Sum, ranked int) error {
	pins := slices.Clone(p.pins)
	// A local optimum lets most branches be cut off.
	if err := p.Improve(ctx, objectives); err != nil || len(p.choices) == 0 {
		return err
	}
	t := tree{Program: p, objectives: objectives[:ranked], least: make([]float64, ranked)}
	t.tried, t.closed = make([]float64, len(p.choices)), make([]float64, len(p.choices))
	for _, c := range p.choices {
		t.firstBounds = append(t.firstBounds, c[0].toward())
	}
	t.record()
	p.pins = slices.Clone(pins)
	_, err := t.explore(ctx)
	if p.point, p.stale = t.best, true; err != nil {
		return err
	}
	p.pins = pins
	return p.Improve(ctx, objectives)
}

// A tree is a depth-first search over the Either conditions.
type tree struct {
	*Program
	objectives []Sum
	// firstBounds is the objective that meets the first bound of every condition.
	firstBounds Sum
	best        point
	least       []float64 // the objectives there
	// For each condition: the branches made on it, and how many of them ended at once.
	tried, closed []float64
}

func (t *tree) record() {
	t.best = t.clone()
	for k, objective := range t.objectives {
		t.least[k] = t.Sum(objective)
	}
}

// explore searches among the points that keep the pins of the current one. It reports whether
// that took further branches.
func (t *tree) explore(ctx context.Context) (branched bool, err error) {
	pins := slices.Clone(t.pins)
	broken, err := t.relax(ctx)
	if broken < 0 {
		return false, err
	}
	t.pins = pins
	relaxed, sides := t.clone(), t.choices[broken]
	if t.distance(sides[1]) < t.distance(sides[0]) {
		sides[0], sides[1] = sides[1], sides[0]
	}
	for side, bound := range sides {
		if side > 0 {
			t.point, t.stale = relaxed, true
		}
		t.letGo()
		if err := t.minimize(ctx, Sum{bound.toward()}); err != nil {
			return true, err
		}
		goesOn := false
		if t.distance(bound) <= same {
			t.pins[bound.v]++
			if goesOn, err = t.explore(ctx); err != nil {
				return true, err
			}
		}
		if t.tried[broken]++; !goesOn {
			t.closed[broken]++
		}
	}
	return true, nil
}

// relax minimises the objectives without the conditions that are still open. It returns a
// condition to branch on, or -1 if it has found the best point of the branch, or that the
// branch cannot beat the best so far.
func (t *tree) relax(ctx context.Context) (broken int, err error) {
	t.letGo()
	promising := false
	for k, objective := range t.objectives {
		if err := t.settle(ctx, objective); err != nil {
			return -1, err
		}
		if gap := t.Sum(objective) - t.least[k]; !promising && math.Abs(gap) > same+float64(1e-12*t.least[k]) {
			if promising = gap < 0; !promising {
				return -1, nil
			}
		}
		if !promising {
			continue
		}
		// Branch only on what this objective needs broken, and before later ones break more.
		if err := t.minimize(ctx, t.firstBounds); err != nil {
			return -1, err
		}
		if broken = t.chooseBranch(); broken >= 0 {
			return broken, nil
		}
	}
	if promising {
		t.record()
	}
	return -1, nil
}

// chooseBranch returns a broken condition, or -1 if all are met. It prefers one that is far from
// being met, and whose branches have often ended at once.
func (t *tree) chooseBranch() int {
	broken, best := -1, 0.0
	for i, c := range t.choices {
		distance, closing := min(t.distance(c[0]), t.distance(c[1])), (t.closed[i]+1)/(t.tried[i]+2)
		if merit := distance * closing * closing * closing; distance > same && merit > best {
			broken, best = i, merit
		}
	}
	return broken
}
