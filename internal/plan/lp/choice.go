package lp

import (
	"context"
	"math"
	"slices"
)

// same is the difference in a variable or an objective that is put down to rounding.
const same = 1e-3

// A Bound is the lower or the upper bound of a variable.
type Bound struct {
	v     Var
	upper bool
}

// AtLower is the variable's lower bound.
func (v Var) AtLower() Bound { return Bound{v, false} }

// AtUpper is the variable's upper bound.
func (v Var) AtUpper() Bound { return Bound{v, true} }

// A choice is a complementarity condition: one of two variables must rest at its bound.
type choice [2]Bound

// Either demands that at least one of two bounds is met. It must hold at the current point.
func (p *Program) Either(a, b Bound) {
	isFixed := func(b Bound) bool { return b.v == None || p.lower[b.v] == p.upper[b.v] }
	if !isFixed(a) && !isFixed(b) {
		p.choices = append(p.choices, choice{a, b})
	}
}

// distance is how far a variable is from a bound.
func (p *Program) distance(b Bound) float64 {
	if b.upper {
		return p.upper[b.v] - p.values[b.v]
	}
	return p.values[b.v] - p.lower[b.v]
}

// toward is the objective that takes a variable to a bound.
func (b Bound) toward() Term {
	if b.upper {
		return b.v.Times(-1)
	}
	return b.v.Times(1)
}

// Improve minimises the objectives one after another, and stops at a local optimum of the
// Either conditions. Each keeps the bound that it meets now. Where it comes to meet both,
// and the reduced costs say that leaving the kept one would pay, it changes sides.
func (p *Program) Improve(ctx context.Context, objectives []Sum) error {
	const mostRounds = 6
	kept := make([]int, len(p.choices))
	for i, c := range p.choices {
		if p.distance(c[0]) > max(p.distance(c[1]), same) {
			kept[i] = 1
		}
		p.pins[c[kept[i]].v]++
	}
	for range mostRounds {
		p.prepare()
		for _, objective := range objectives {
			if err := p.settle(ctx, objective); err != nil {
				return err
			}
		}
		changed := false
		for i, c := range p.choices {
			now, other := c[kept[i]], c[1-kept[i]]
			if pays := float64(p.held[now.v])*now.toward().Coefficient < 0; pays && p.distance(other) <= same {
				p.pins[now.v]--
				p.pins[other.v]++
				kept[i], changed = 1-kept[i], true
			}
		}
		if !changed {
			break
		}
	}
	return nil
}

// settle minimises an objective, and keeps later ones from undoing that.
func (p *Program) settle(ctx context.Context, objective Sum) error {
	canFall := func(t Term) bool { return t.Var != None && p.distance(Bound{t.Var, t.Coefficient < 0}) > slack }
	if !slices.ContainsFunc(objective, canFall) { // as with a priority that is served in full
		for _, term := range objective {
			if term.Var != None {
				p.pins[term.Var]++
			}
		}
		return nil
	}
	err := p.minimize(ctx, objective)
	p.hold()
	return err
}

// Solve minimises the objectives one after another, over all the ways to meet the Either
// conditions, by branch and bound. Only the first ranked objectives decide between those
// ways, and the rest pick one point of the best way. After an error the programme is at
// the best point found.
func (p *Program) Solve(ctx context.Context, objectives []Sum, ranked int) error {
	t := tree{Program: p, objectives: objectives, least: make([]float64, ranked)}
	// A local optimum lets most branches be cut off.
	pins := slices.Clone(p.pins)
	err := p.Improve(ctx, objectives)
	t.record()
	if err == nil && len(p.choices) > 0 {
		p.pins = pins
		err = t.explore(ctx)
	}
	p.point, p.stale = t.best, true
	return err
}

// A tree is a depth-first search over the Either conditions.
type tree struct {
	*Program
	objectives []Sum
	best       point
	least      []float64 // the ranked objectives there
}

func (t *tree) record() {
	t.best = t.clone()
	for k := range t.least {
		t.least[k] = t.Sum(t.objectives[k])
	}
}

// explore searches among the points that keep the pins of the current one.
func (t *tree) explore(ctx context.Context) error {
	pins := slices.Clone(t.pins)
	if promising, err := t.relax(ctx); err != nil || !promising {
		return err
	}
	// Conditions are listed in order of time, and settling a late one settles many before it.
	broken := len(t.choices) - 1
	for broken >= 0 && min(t.distance(t.choices[broken][0]), t.distance(t.choices[broken][1])) <= same {
		broken--
	}
	if broken < 0 {
		t.record()
		return nil
	}
	t.pins = pins
	relaxed := t.clone()
	for side, bound := range t.choices[broken] {
		if side > 0 {
			t.point, t.stale = relaxed, true
		}
		t.prepare()
		if err := t.minimize(ctx, Sum{bound.toward()}); err != nil {
			return err
		}
		if t.distance(bound) > same {
			continue
		}
		t.pins[bound.v]++
		if err := t.explore(ctx); err != nil {
			return err
		}
	}
	return nil
}

// relax minimises the objectives without the conditions that are still open. It stops,
// and reports false, as soon as the outcome cannot beat the best point.
func (t *tree) relax(ctx context.Context) (promising bool, err error) {
	t.prepare()
	for k, objective := range t.objectives {
		if !promising && k == len(t.least) {
			break
		}
		if err := t.settle(ctx, objective); err != nil {
			return false, err
		}
		if !promising {
			gap := t.Sum(objective) - t.least[k]
			if math.Abs(gap) <= same+float64(1e-12*t.least[k]) {
				continue
			}
			if promising = gap < 0; !promising {
				break
			}
		}
	}
	return promising, nil
}
