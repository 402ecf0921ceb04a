package lp

import (
	"context"
	"math"
)

// A Square is Weight × (Var − Centre)² + Slope × Var. The weight must not be negative, and the variable
// must have both bounds and no other Square.
type Square struct {
	Var                   Var
	Weight, Centre, Slope float64
}

func (s Square) slopeAt(x float64) float64 { return float64(2*s.Weight*(x-s.Centre)) + s.Slope }

// Squares is the value of their sum at the current point.
func (p *Program) Squares(squares []Square) (sum float64) {
	for _, s := range squares {
		gap := p.values[s.Var] - s.Centre
		sum += float64(s.Weight*gap*gap) + float64(s.Slope*p.values[s.Var])
	}
	return sum
}

const (
	mostIterations = 60
	// The method ends when the gap and the residuals have fallen to this share of their first values.
	convergence = 1e-12
	// A step goes this share of the way to the nearest bound.
	boldness = 0.995
)

// An interior is the working memory of the primal-dual interior-point method, with Mehrotra's (1992)
// predictor and corrector. Unlike that of the simplex method, its work grows in step with the horizon.
// It sees only the variables that may move, and each as its change from the current point.
type interior struct {
	vars    []int32
	normal  *cholesky
	x, dx   []float64
	y, dy   []float64 // the multipliers of the rows
	primal  []float64 // the residual of each row
	dual    []float64 // and of each variable
	slope   []float64 // of the objective, at the current point
	bend    []float64 // its second derivative
	inverse []float64 // of that, with the barriers'
	sides   []side
	// damping is the second derivative of a pull toward the last iterate. It keeps variables that
	// nothing else holds from running away.
	damping float64
}

// A side is a bound of one variable: room = sign × (x − bound) must stay positive, and so must its price.
type side struct {
	at           int32
	sign         float64
	room, price  float64
	dPrice, goal float64 // goal is what room × price is to become
}

// minimizeSquares lowers a sum of squares as far as it goes without moving a variable that is held or
// pinned. Then it holds the variables that it could not move, as hold does.
func (p *Program) minimizeSquares(ctx context.Context, squares []Square) error {
	in, stepOf, usual := p.newInterior(squares)
	if usual == 0 {
		return nil
	}
	firstGap, least := in.gap(), math.Inf(1)
	for range mostIterations {
		if p.Work += in.normal.work + 15*int64(len(in.vars)); p.Work > p.Budget {
			return ErrUnsolved
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		infeasibility := in.findResiduals()
		least = min(least, infeasibility)
		isLost := in.gap() < convergence*convergence*firstGap || infeasibility > float64(100*least)+same
		if in.gap() < convergence*firstGap && infeasibility < same || isLost {
			break
		}
		in.iterate()
	}
	if infeasibility := in.findResiduals(); !(infeasibility < float64(1e-6*usual)+same) {
		return ErrUnsolved
	}
	p.take(in, usual)
	clear(p.reduced)
	for _, s := range squares {
		p.reduced[s.Var] = s.slopeAt(p.values[s.Var])
	}
	for j, column := range p.columns {
		reduced := p.reduced[j]
		for _, e := range column {
			reduced -= float64(e.value * in.y[stepOf[e.index]])
		}
		if p.pins[j] > 0 && p.held[j] == 0 && math.Abs(reduced)*usual > 1e-6*firstGap {
			p.held[j] = int8(math.Copysign(1, reduced))
		}
	}
	return nil
}

// newInterior starts well inside all bounds, with the same room × price at each. It also returns the
// step of each row, and the usual range of the squares' variables: 0 if none of them may move.
func (p *Program) newInterior(squares []Square) (in *interior, stepOf []int32, usual float64) {
	in = new(interior)
	place, columns := make([]int32, len(p.values)), [][]entry(nil)
	for j := range int32(len(p.values)) {
		if place[j] = -1; p.held[j] == 0 && p.pins[j] == 0 && p.upper[j]-p.lower[j] > slack {
			place[j], in.vars, columns = int32(len(in.vars)), append(in.vars, j), append(columns, p.columns[j])
		}
	}
	n, m := len(in.vars), len(p.rows)
	for _, list := range []*[]float64{&in.x, &in.dx, &in.dual, &in.slope, &in.bend, &in.inverse} {
		*list = make([]float64, n)
	}
	in.y, in.dy, in.primal = make([]float64, m), make([]float64, m), make([]float64, m)
	var product, count float64
	for _, s := range squares {
		if at, width := place[s.Var], p.upper[s.Var]-p.lower[s.Var]; at >= 0 {
			in.slope[at], in.bend[at] = s.slopeAt(p.values[s.Var]), 2*s.Weight
			usual, product, count = usual+width, product+float64(width*(math.Abs(in.slope[at])+float64(s.Weight*width))), count+1
		}
	}
	if product == 0 {
		return in, nil, 0
	}
	usual, product = usual/count, product/count
	in.damping = 1e-10 * product / (usual * usual)
	for at, j := range in.vars {
		lower, upper := p.lower[j]-p.values[j], p.upper[j]-p.values[j]
		margin := min(0.25*(upper-lower), 0.25*usual)
		in.x[at] = min(max(0, lower+margin), upper-margin)
		for _, s := range [...]side{{sign: 1, room: in.x[at] - lower}, {sign: -1, room: upper - in.x[at]}} {
			if s.at, s.price = int32(at), product/s.room; s.price > 0 {
				in.sides = append(in.sides, s)
			}
		}
	}
	in.normal, stepOf = newCholesky(columns, m)
	p.Work += 5*in.normal.work + 100*int64(m)
	return in, stepOf, usual
}

// gap is the mean room × price, which is 0 at an optimum.
func (in *interior) gap() (sum float64) {
	for i := range in.sides {
		sum += float64(in.sides[i].room * in.sides[i].price)
	}
	return sum / float64(len(in.sides))
}

// findResiduals returns the largest of the rows'. Those of the variables leave out the prices.
func (in *interior) findResiduals() (largest float64) {
	clear(in.primal)
	for at, x := range in.x {
		dual := in.slope[at] + float64(in.bend[at]*x)
		for _, e := range in.normal.columns.line(int32(at)) {
			in.primal[e.index] += float64(e.value * x)
			dual -= float64(e.value * in.y[e.index])
		}
		in.dual[at] = dual
	}
	for _, residual := range in.primal {
		largest = max(largest, math.Abs(residual))
	}
	return largest
}

func (in *interior) iterate() {
	for at, bend := range in.bend {
		in.inverse[at] = bend + in.damping
	}
	for i := range in.sides {
		s := &in.sides[i]
		in.inverse[s.at], s.goal = in.inverse[s.at]+s.price/s.room, 0
	}
	for at := range in.inverse {
		in.inverse[at] = 1 / in.inverse[at]
	}
	in.normal.factor(in.inverse)

	// The predictor heads straight for the optimum. The further it gets, the less the corrector centres.
	length, gap, predicted := in.findDirection(), in.gap(), 0.0
	for i := range in.sides {
		s := &in.sides[i]
		predicted += float64((s.room + float64(length*s.sign*in.dx[s.at])) * (s.price + float64(length*s.dPrice)))
	}
	share := predicted / float64(len(in.sides)) / gap
	for i := range in.sides {
		s := &in.sides[i]
		s.goal = float64(share*share*share*gap) - float64(length*s.sign*in.dx[s.at]*s.dPrice)
	}
	length = boldness * in.findDirection()

	for at, dx := range in.dx {
		in.x[at] += float64(length * dx)
	}
	for i, dy := range in.dy {
		in.y[i] += float64(length * dy)
	}
	for i := range in.sides {
		s := &in.sides[i]
		s.room, s.price = s.room+float64(length*s.sign*in.dx[s.at]), s.price+float64(length*s.dPrice)
	}
}

// findDirection finds Newton's step toward the sides' goals, and returns how much of it, up to a
// little over all, can be taken within the bounds.
func (in *interior) findDirection() (length float64) {
	for at, dual := range in.dual {
		in.dx[at] = -dual
	}
	for i := range in.sides {
		s := &in.sides[i]
		in.dx[s.at] += s.sign * s.goal / s.room
	}
	for i, primal := range in.primal {
		in.dy[i] = -primal
	}
	for at := range in.dx {
		in.dx[at] = float64(in.dx[at] * in.inverse[at])
		for _, e := range in.normal.columns.line(int32(at)) {
			in.dy[e.index] -= float64(e.value * in.dx[at])
		}
	}
	in.normal.solve(in.dy)
	for at := range in.dx {
		var pull float64
		for _, e := range in.normal.columns.line(int32(at)) {
			pull += float64(e.value * in.dy[e.index])
		}
		in.dx[at] += float64(pull * in.inverse[at])
	}
	length = 1 / boldness
	for i := range in.sides {
		s := &in.sides[i]
		dRoom := s.sign * in.dx[s.at]
		s.dPrice = (s.goal-float64(s.price*dRoom))/s.room - s.price
		if s.room < -length*dRoom {
			length = -s.room / dRoom
		}
		if s.price < -length*s.dPrice {
			length = -s.price / s.dPrice
		}
	}
	return length
}

// take moves the programme to the solution. A variable that ends next to a bound is put on it.
func (p *Program) take(in *interior, usual float64) {
	for at, j := range in.vars {
		p.values[j] = min(max(p.values[j]+in.x[at], p.lower[j]), p.upper[j])
	}
	for _, s := range in.sides {
		switch j := in.vars[s.at]; {
		case s.room > same+float64(1e-9*usual):
		case s.sign > 0:
			p.values[j] = p.lower[j]
		default:
			p.values[j] = p.upper[j]
		}
	}
}
