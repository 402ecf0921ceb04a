package lp

import (
	"context"
	"math"
)

const (
	// slack is how far a variable may stray past a bound, so that the ratio test can
	// choose a large pivot. Variables should be in units in which this is nothing.
	slack = 1e-6
	// leastPivot is the least entry of a column that limits a step.
	leastPivot = 1e-11
	// leastGain is the least reduced cost that counts, as a share of the largest cost.
	leastGain = 1e-9
	// Pricing picks the best of so many variables, going round all of them in turn.
	priced = 16
	// After so many steps in a row that move nothing, Bland's rule ends any cycle.
	stalledSteps = 500
	// mostExchanges bounds the exchanges between two factorings, and so the rounding error.
	mostExchanges = 400
)

// simplex is the working memory of the revised primal simplex method for bounded
// variables. A variable outside the basis may rest anywhere between its bounds.
type simplex struct {
	columns matrix
	basis   []int32 // the variable at each position
	inverse inverse
	// stale says that the basis has been changed without the inverse.
	stale bool

	costs, reduced []float64
	// held marks the variables that must stay where they are, as moving them would worsen
	// an earlier objective. It is the sign of that objective's reduced cost.
	held      []int8
	improving set
	cursor    int32

	byPosition, byVariable vector
	column, row            []entry
}

// letGo lets all variables move again that are not pinned.
func (p *Program) letGo() { p.held = zeroed(p.held, len(p.values)) }

// prepare sizes the working memory, if the programme is new or has grown.
func (p *Program) prepare() {
	if n := len(p.values); len(p.costs) != n {
		p.costs, p.reduced, p.improving = zeroed(p.costs, n), zeroed(p.reduced, n), newSet(n)
		p.byPosition, p.byVariable, p.stale = newVector(p.rows.lines()), newVector(n), true
		p.columns.transpose(&p.rows, n)
	}
}

// minimize lowers a sum as far as it goes without moving a variable that is held or pinned.
func (p *Program) minimize(ctx context.Context, objective Sum) error {
	p.prepare()
	p.setCosts(objective)
	if err := p.refresh(ctx); err != nil {
		return err
	}
	for stalled, fresh := 0, true; ; {
		entering := p.price(stalled > stalledSteps)
		if entering < 0 && fresh {
			return nil
		}
		if entering >= 0 {
			moved, err := p.step(entering, stalled > stalledSteps)
			if err != nil {
				return err
			}
			if stalled++; moved {
				stalled = 0
			}
		}
		// Reduced costs drift as they are updated, so an optimum is confirmed on new ones.
		p.stale = len(p.inverse.pivots) >= mostExchanges || p.inverse.work > p.factoringWork()
		if fresh = p.stale || entering < 0; fresh {
			if err := p.refresh(ctx); err != nil {
				return err
			}
		}
	}
}

// factoringWork is the work of solving after which it pays to factor the basis again.
func (p *Program) factoringWork() int64 { return 200 * int64(p.rows.lines()) }

func (p *Program) setCosts(objective Sum) {
	clear(p.costs)
	largest := 0.0
	for _, term := range objective {
		largest = max(largest, math.Abs(term.Coefficient))
	}
	for _, term := range objective {
		if term.Var != None && largest > 0 {
			p.costs[term.Var] += term.Coefficient / largest
		}
	}
}

// refresh factors the basis if it is stale, and computes the reduced costs anew.
func (p *Program) refresh(ctx context.Context) error {
	if p.stale {
		p.basis = p.basis[:0]
		for j, isBasic := range p.basic {
			if isBasic {
				p.basis = append(p.basis, int32(j))
			}
		}
		if !p.inverse.factor(&p.columns, p.basis) {
			return ErrUnsolved
		}
		p.Work += p.inverse.work + 20*int64(p.rows.lines())
		p.stale, p.inverse.work = false, 0
	}
	if p.Work += 2 * int64(len(p.values)); p.Work > p.Budget {
		return ErrUnsolved
	}
	for position, j := range p.basis {
		if p.costs[j] != 0 {
			p.byPosition.add(int32(position), p.costs[j])
		}
	}
	copy(p.reduced, p.costs)
	for _, e := range p.combineRows() {
		p.reduced[e.index] -= e.value
	}
	for j := range int32(len(p.values)) {
		p.classify(j)
	}
	return ctx.Err()
}

// combineRows returns, by variable, byPosition × the inverse × the matrix.
func (p *Program) combineRows() []entry {
	p.inverse.solveTransposed(p.byPosition)
	p.row = p.byPosition.drain(p.row[:0])
	for _, y := range p.row {
		row := p.rows.line(p.inverse.stepRow[y.index])
		p.byVariable.subtract(-y.value, row)
		p.inverse.work += int64(len(row))
	}
	p.row = p.byVariable.drain(p.row[:0])
	return p.row
}

// classify notes whether moving a variable would lower the objective.
func (p *Program) classify(j int32) {
	mayMove := !p.basic[j] && p.held[j] == 0 && p.pins[j] == 0
	gains := p.reduced[j] < -leastGain && p.values[j] < p.upper[j] || p.reduced[j] > leastGain && p.values[j] > p.lower[j]
	if mayMove && gains {
		p.improving.add(j)
	} else {
		p.improving.remove(j)
	}
}

// price picks the variable to move, or -1 at an optimum.
func (p *Program) price(bland bool) int32 {
	if bland {
		return p.improving.next(0)
	}
	best, first := int32(-1), int32(-1)
	for range priced {
		j := p.improving.next(p.cursor)
		if j < 0 {
			j = p.improving.next(0)
		}
		if j == first || j < 0 {
			break
		}
		if p.cursor = j + 1; first < 0 {
			first = j
		}
		if best < 0 || math.Abs(p.reduced[j]) > math.Abs(p.reduced[best]) {
			best = j
		}
	}
	return best
}

// step moves a variable until it or a basic one meets a bound; in that case the two
// change places. It reports whether the point moved.
func (p *Program) step(entering int32, bland bool) (moved bool, err error) {
	direction, end := 1.0, p.upper[entering]
	if p.reduced[entering] > 0 {
		direction, end = -1, p.lower[entering]
	}
	p.inverse.solve(p.byPosition, p.columns.line(entering))
	p.column = p.byPosition.drain(p.column[:0])
	p.inverse.work += int64(3*len(p.column) + len(p.improving)/4)

	length, leaving := p.ratioTest(direction, math.Abs(end-p.values[entering]), bland)
	if math.IsInf(length, 1) {
		return false, ErrUnsolved
	}
	for _, e := range p.column {
		if j := p.basis[e.index]; p.pins[j] == 0 {
			p.values[j] = min(max(p.values[j]-float64(direction*length*e.value), p.lower[j]), p.upper[j])
		}
	}
	if leaving.index < 0 {
		p.values[entering] = end
		p.classify(entering)
		return true, nil
	}
	p.values[entering] += float64(direction * length)
	p.exchange(entering, leaving, direction)
	return length > slack, nil
}

// room is how far the basic variable of a column's entry can follow a step.
func (p *Program) room(e entry, direction float64) float64 {
	j := p.basis[e.index]
	lower, upper := p.bounds(j)
	if direction*e.value > 0 {
		return p.values[j] - lower
	}
	return upper - p.values[j]
}

// ratioTest finds the length of a step, up to longest, and the entry of the column that
// stops it; that has an index of -1 if none does. It takes two passes, after Harris
// (1973): of the entries that stop the step about as soon as any, the largest is chosen.
func (p *Program) ratioTest(direction, longest float64, bland bool) (length float64, leaving entry) {
	loose := math.Inf(1)
	for _, e := range p.column {
		if size := math.Abs(e.value); size > leastPivot {
			loose = min(loose, (p.room(e, direction)+slack)/size)
		}
	}
	length, leaving = longest, entry{index: -1}
	if longest <= loose {
		return length, leaving
	}
	for _, e := range p.column {
		size := math.Abs(e.value)
		if size <= leastPivot || p.room(e, direction)/size > loose {
			continue
		}
		isBetter := size > math.Abs(leaving.value)
		if bland {
			isBetter = leaving.index < 0 || p.basis[e.index] < p.basis[leaving.index]
		}
		if isBetter {
			length, leaving = p.room(e, direction)/size, e
		}
	}
	return length, leaving
}

// exchange puts the entering variable in the basis, in place of the one that stopped it.
func (p *Program) exchange(entering int32, leaving entry, direction float64) {
	left := p.basis[leaving.index]
	lower, upper := p.bounds(left)
	if p.values[left] = upper; direction*leaving.value > 0 {
		p.values[left] = lower
	}
	p.basic[left], p.basic[entering], p.basis[leaving.index] = false, true, entering

	ratio := p.reduced[entering] / leaving.value
	p.reduced[left] = 0
	p.byPosition.add(leaving.index, 1)
	for _, e := range p.combineRows() {
		p.reduced[e.index] -= float64(ratio * e.value)
		p.classify(e.index)
	}
	p.classify(entering)
	p.inverse.exchange(leaving.index, p.column)
}

// hold keeps later objectives from undoing the one just minimised. Its optima are the
// points at which every variable with a reduced cost stays where it is, so no tolerance
// on its value is needed.
func (p *Program) hold() {
	for j, reduced := range p.reduced {
		if p.held[j] == 0 && !p.basic[j] && math.Abs(reduced) > leastGain {
			p.held[j] = int8(math.Copysign(1, reduced))
		}
	}
}
