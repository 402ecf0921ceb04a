package lp

import (
	"context"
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
		p.sides.add(p.part)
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

// Improve minimises the objectives one after another, and stops at a local optimum of the Either conditions.
// Each keeps the bound that it meets now. Where it comes to meet both, and the reduced costs say that
// leaving the kept one would pay, it changes sides.
func (p *Program) Improve(ctx context.Context, objectives []Sum) error {
	for i := range p.sides.now {
		p.sides.now[i].value = 0
	}
	p.pinSides()
	return p.settleAll(ctx, objectives)
}

// Descend is Improve with squares as the last objective, for a series of programmes. The changes of side
// that the squares ask for are left to the next one: a condition that meets both its bounds starts on the
// side where the last programme left it.
func (p *Program) Descend(ctx context.Context, objectives []Sum, squares []Square) error {
	p.pinSides()
	if err := p.settleAll(ctx, objectives); err != nil {
		return err
	}
	err := p.minimizeSquares(ctx, squares)
	p.changeSides()
	return err
}

// pinSides pins the bound that each condition meets.
func (p *Program) pinSides() {
	for i, c := range p.choices {
		side := &p.sides.now[i].value
		if p.distance(c[*side]) > max(p.distance(c[1-*side]), same) {
			*side = 1 - *side
		}
		p.pins[c[*side].v]++
	}
}

// settleAll settles the objectives in turn, and again while that changes sides.
func (p *Program) settleAll(ctx context.Context, objectives []Sum) error {
	const mostRounds = 6
	for round := 1; ; round++ {
		p.letGo()
		for _, objective := range objectives {
			if err := p.settle(ctx, objective); err != nil {
				return err
			}
		}
		if round == mostRounds || !p.changeSides() {
			return nil
		}
	}
}

// changeSides does so where it pays, and reports whether it did.
func (p *Program) changeSides() (changed bool) {
	for i, c := range p.choices {
		side := &p.sides.now[i].value
		now, other := c[*side], c[1-*side]
		if pays := float64(p.held[now.v])*now.toward().Coefficient < 0; pays && p.distance(other) <= same {
			p.pins[now.v]--
			p.pins[other.v]++
			*side, changed = 1-*side, true
		}
	}
	return changed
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
