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

// Improve minimises the objectives one after another and then the squares, if any. It stops at a local optimum of the
// Either conditions. Each keeps the bound that it meets now. Where it comes to meet both,
// and the reduced costs say that leaving the kept one would pay, it changes sides.
func (p *Program) Improve(ctx context.Context, objectives []Sum, squares ...Square) error {
	const mostRounds = 6
	kept := make([]int, len(p.choices))
	for i, c := range p.choices {
		if p.distance(c[0]) > max(p.distance(c[1]), same) {
			kept[i] = 1
		}
		p.pins[c[kept[i]].v]++
	}
	for round := range mostRounds {
		p.prepare()
		before := p.Squares(squares)
		for _, objective := range objectives {
			if err := p.settle(ctx, objective); err != nil {
				return err
			}
		}
		if len(squares) > 0 {
			if err := p.minimizeSquares(ctx, squares); err != nil {
				return err
			}
			if isIdle := round > 0 && math.Abs(before-p.Squares(squares)) <= 1e-7*before; isIdle {
				break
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
