package lp

import (
	"context"
	"math"
)

// A Square is Weight × (Var − Centre)² + Slope × Var. The weight must not be negative.
type Square struct {
	Var                   Var
	Weight, Centre, Slope float64
	// IsMinor says that the square does not set the scale of the solution. The variable of any other must have both bounds.
	IsMinor bool
}

// SlopeAt is the derivative where the variable has a value.
func (s Square) SlopeAt(x float64) float64 { return float64(2*s.Weight*(x-s.Centre)) + s.Slope }

// Squares is the value of their sum at the current point.
func (p *Program) Squares(squares []Square) (sum float64) {
	for _, s := range squares {
		gap := p.values[s.Var] - s.Centre
		sum += float64(s.Weight*gap*gap) + float64(s.Slope*p.values[s.Var])
	}
	return sum
}

// A quadratic is a programme with squares as the interior-point method sees it: only the variables
// that may move, each as its change from the current point.
type quadratic struct {
	interior
	variables []movable
	// vars has the variable of each unknown, and kept the row of each line of the matrix.
	vars, kept []int32
	matrix     matrix
	folds      []fold
}

type movable struct {
	slope, bend float64
	// down and up are how far it may move.
	down, up float64
	// unknown is its index among those, or stays if it is none. rows counts the rows that have it.
	unknown, rows int32
	// downBy and upBy are 1 + the index of the fold that sets that bound, if one does.
	downBy, upBy int32
}

const stays = -1

// A fold is a row that only makes one variable a multiple of another. It is left out, and the bounds of
// the first become bounds of the second. A third of a river's rows are such.
type fold struct {
	row, from, onto int32
	factor          float64
}

// minimizeSquares lowers a sum of squares as far as it goes without moving a variable that is held or
// pinned. Then it holds the variables that it could not move, as hold does.
func (p *Program) minimizeSquares(ctx context.Context, squares []Square) error {
	q := &p.quadratic
	if p.findMovable(squares); q.usualGap == 0 {
		return nil
	}
	p.foldRows()
	p.loadMatrix()
	const warmIterations, coldIterations = 30, 60
	var isSolved bool
	var err error
	if p.isWarm {
		p.loadUnknowns()
		q.startWarm()
		isSolved, err = p.converge(ctx, warmIterations)
	}
	if !isSolved && err == nil {
		p.loadUnknowns()
		q.startCold()
		isSolved, err = p.converge(ctx, coldIterations)
	}
	if err != nil {
		return err
	}
	if p.isWarm = isSolved; !isSolved && !q.isNearlyFeasible(q.measure()) {
		return ErrUnsolved
	}
	p.takeSolution()
	p.takeMultipliers()
	if p.holdByMultipliers(squares); !isSolved {
		return ErrUnsolved
	}
	return nil
}

// converge iterates, and reports whether that reached the optimum before rounding got in the way.
func (p *Program) converge(ctx context.Context, mostIterations int) (bool, error) {
	q, least := &p.quadratic, math.Inf(1)
	// At this gap an unknown that belongs on a bound is next to it.
	enough := q.usualGap * min(max(0.01*same/q.usual, 1e-12), 1e-7)
	for range mostIterations {
		if p.Work += q.normal.work + 15*int64(len(q.vars)); p.Work > p.Budget {
			return false, ErrUnsolved
		}
		if err := ctx.Err(); err != nil {
			return false, err
		}
		o := q.measure()
		// A row whose pivot is lost in rounding keeps its residual.
		isFeasible := o.infeasibility < same || o.infeasibility > least/2 && q.isNearlyFeasible(o)
		if o.gap < enough && isFeasible && o.imbalance < 1e-7*q.usualGap {
			return true, nil
		}
		least = min(least, o.infeasibility)
		isClosingIn := o.gap > 1e-24*q.usualGap && o.infeasibility < float64(100*least)+same
		if hasHope := o.gap > enough || isClosingIn; !hasHope {
			break
		}
		q.iterate(o.gap)
	}
	return false, nil
}

func (q *quadratic) isNearlyFeasible(o optimality) bool {
	return o.infeasibility < float64(1e-5*q.usual)+same
}

// findMovable sizes up the variables. It leaves usualGap at 0 if no move can gain.
func (p *Program) findMovable(squares []Square) {
	q := &p.quadratic
	q.variables = zeroed(q.variables, len(p.values))
	for j, value := range p.values {
		v := &q.variables[j]
		if v.down, v.up = value-p.lower[j], p.upper[j]-value; p.held[j] != 0 || p.pins[j] > 0 || v.down+v.up <= slack {
			v.unknown = stays
		}
	}
	for _, e := range p.rows.entries {
		q.variables[e.index].rows++
	}
	var widths, gaps, count float64
	for _, s := range squares {
		v, slope := &q.variables[s.Var], s.SlopeAt(p.values[s.Var])
		if v.slope, v.bend = v.slope+slope, v.bend+float64(2*s.Weight); v.unknown != stays && !s.IsMinor {
			width := v.down + v.up
			widths, gaps, count = widths+width, gaps+float64(width*(math.Abs(slope)+float64(s.Weight*width))), count+1
		}
	}
	q.usual, q.usualGap = widths/max(count, 1), gaps/max(count, 1)
}

// foldRows sorts the rows into those that are kept, those that are folded, and those in which nothing moves.
func (p *Program) foldRows() {
	q := &p.quadratic
	q.kept, q.folds = q.kept[:0], q.folds[:0]
	for i := range int32(p.rows.lines()) {
		row, moving, last := p.rows.line(i), 0, entry{}
		for _, e := range row {
			if q.variables[e.index].unknown != stays {
				moving, last = moving+1, e
			}
		}
		if isFolded := moving == 2 && q.fold(fold{i, row[0].index, last.index, last.value}); moving > 0 && !isFolded {
			q.kept = append(q.kept, i)
		}
	}
}

// fold makes one, unless its first variable has more to it than bounds, or these would leave the second no room.
func (q *quadratic) fold(f fold) bool {
	from, onto := &q.variables[f.from], &q.variables[f.onto]
	if from.unknown == stays || from.rows > 1 || from.slope != 0 || from.bend != 0 || f.factor == 0 {
		return false
	}
	down, up := from.down/f.factor, from.up/f.factor
	if f.factor < 0 {
		down, up = -up, -down
	}
	if min(down, onto.down)+min(up, onto.up) <= same {
		return false
	}
	from.unknown, q.folds = stays, append(q.folds, f)
	if down < onto.down {
		onto.down, onto.downBy = down, int32(len(q.folds))
	}
	if up < onto.up {
		onto.up, onto.upBy = up, int32(len(q.folds))
	}
	return true
}

func (p *Program) loadMatrix() {
	q := &p.quadratic
	q.vars = q.vars[:0]
	for j := range q.variables {
		if v := &q.variables[j]; v.unknown != stays {
			v.unknown, q.vars = int32(len(q.vars)), append(q.vars, int32(j))
		}
	}
	q.matrix.reset()
	for _, i := range q.kept {
		for _, e := range p.rows.line(i) {
			if at := q.variables[e.index].unknown; at != stays {
				q.matrix.entries = append(q.matrix.entries, entry{at, e.value})
			}
		}
		q.matrix.endLine()
	}
	q.normal.load(&q.matrix, len(q.vars))
	p.Work += q.normal.work + 100*int64(len(q.kept))
}

// loadUnknowns sets the method to the current point and the last multipliers.
func (p *Program) loadUnknowns() {
	q := &p.quadratic
	n, m := len(q.vars), len(q.kept)
	q.unknowns, q.inverse = zeroed(q.unknowns, n), zeroed(q.inverse, n)
	q.y, q.dy, q.primal = zeroed(q.y, m), zeroed(q.dy, m), zeroed(q.primal, m)
	for at, j := range q.vars {
		u, v := &q.unknowns[at], &q.variables[j]
		// The slack gives some room even to a variable that the rows hold on its bound. Its price would grow without end.
		u.slope, u.bend, u.lower.room, u.upper.room = v.slope, v.bend, min(v.down+slack, far), min(v.up+slack, far)
	}
	for line, i := range q.kept {
		q.y[q.normal.stepOf[line]] = p.multipliers.now[i].value
	}
}

// takeSolution moves the programme there. A variable that ends next to a bound is put on it.
func (p *Program) takeSolution() {
	q := &p.quadratic
	near := same + float64(1e-9*q.usual)
	move := func(j int32, by float64) {
		value := p.values[j] + float64(by)
		switch down, up := value-p.lower[j], p.upper[j]-value; {
		case up <= near && up <= down:
			value = p.upper[j]
		case down <= near:
			value = p.lower[j]
		}
		p.values[j] = value
	}
	for at, j := range q.vars {
		move(j, q.unknowns[at].x)
	}
	for _, f := range q.folds {
		move(f.from, f.factor*q.unknowns[q.variables[f.onto].unknown].x)
	}
}

// takeMultipliers gives each row its own. That of a fold is the price of the bound that it sets.
func (p *Program) takeMultipliers() {
	q, multipliers := &p.quadratic, p.multipliers.now
	for i := range multipliers {
		multipliers[i].value = 0
	}
	for line, i := range q.kept {
		multipliers[i].value = q.y[q.normal.stepOf[line]]
	}
	for k, f := range q.folds {
		onto := &q.variables[f.onto]
		if onto.downBy == int32(k+1) {
			multipliers[f.row].value += q.unknowns[onto.unknown].lower.price / f.factor
		}
		if onto.upBy == int32(k+1) {
			multipliers[f.row].value -= q.unknowns[onto.unknown].upper.price / f.factor
		}
	}
}

// holdByMultipliers marks the pinned variables that have a reduced cost.
func (p *Program) holdByMultipliers(squares []Square) {
	p.reduced = zeroed(p.reduced, len(p.values))
	for _, s := range squares {
		p.reduced[s.Var] += s.SlopeAt(p.values[s.Var])
	}
	for i, y := range p.multipliers.now {
		for _, e := range p.rows.line(int32(i)) {
			p.reduced[e.index] -= float64(e.value * y.value)
		}
	}
	least := 1e-6 * p.quadratic.usualGap / p.quadratic.usual
	for j, reduced := range p.reduced {
		if p.pins[j] > 0 && p.held[j] == 0 && math.Abs(reduced) > least {
			p.held[j] = int8(math.Copysign(1, reduced))
		}
	}
}
