// Package lp solves sparse linear programmes with several objectives in order of
// importance, and with either-or conditions on their variables.
//
// A programme is built around a feasible point, such as a simulated schedule. Each
// variable is either free to choose, or defined by how it moves with earlier ones. So
// there is no search for a first solution, and variables that no objective cares about
// stay where they were.
//
// The arithmetic keeps to the rules of package reservoir, and gives the same bits on
// every processor. That is why no library does this job.
package lp

import (
	"errors"
	"slices"
)

// A Var is a variable of a Program.
type Var int32

// None stands for a variable that a programme does without. It is 0, and a Term of it
// is left out.
const None Var = -1

// A Term is a variable times a coefficient.
type Term struct {
	Var         Var
	Coefficient float64
}

// Times is the variable's term with a coefficient.
func (v Var) Times(coefficient float64) Term { return Term{v, coefficient} }

// A Sum is a linear expression.
type Sum []Term

// Times multiplies every term.
func (s Sum) Times(factor float64) Sum { return make(Sum, 0, len(s)).Plus(factor, s) }

// Plus appends a multiple of another sum, as append does.
func (s Sum) Plus(factor float64, other Sum) Sum {
	for _, term := range other {
		if term.Var != None {
			s = append(s, term.Var.Times(term.Coefficient*factor))
		}
	}
	return s
}

// Total is the sum of some variables.
func Total(vars ...Var) Sum {
	sum := make(Sum, len(vars))
	for i, v := range vars {
		sum[i] = v.Times(1)
	}
	return sum
}

// ErrUnsolved says that a programme ran out of its budget, or that rounding kept it from
// its optimum. Its point is still feasible.
var ErrUnsolved = errors.New("the linear programme was not solved")

// workPerVariable is what building a variable and its row costs, in the units of solving.
const workPerVariable = 100

// An entry is one number of a sparse row or column.
type entry struct {
	index int32
	value float64
}

// A Program is a set of bounded variables, at a point that satisfies their definitions.
// The zero value is empty, and has no budget.
type Program struct {
	// Budget bounds Work, which counts the numbers that solving has touched.
	Budget, Work int64

	lower, upper []float64
	// In every row, Σ value × change of the variable = 0. Its first entry is the variable that it defines.
	rows matrix
	// entryOf is the place there of each variable's latest entry.
	entryOf []int32
	choices []choice
	point

	// part is the one being built. Each row has a multiplier, and each choice the side that it keeps.
	part        int32
	multipliers recall[float64]
	sides       recall[int8]
	// isWarm says that the multipliers are those of an optimum.
	isWarm bool

	simplex
	quadratic quadratic
}

// A point is what a solver changes.
type point struct {
	values []float64
	basic  []bool
	// pins counts the reasons that a variable may not move.
	pins []int32
}

func (p point) clone() point {
	return point{slices.Clone(p.values), slices.Clone(p.basic), slices.Clone(p.pins)}
}

// Free adds a variable to choose. If its value lies outside the bounds, as by rounding
// it may, they widen to hold it.
func (p *Program) Free(value, lower, upper float64) Var {
	p.lower, p.upper = append(p.lower, min(lower, value)), append(p.upper, max(upper, value))
	p.values, p.basic, p.pins = append(p.values, value), append(p.basic, false), append(p.pins, 0)
	p.entryOf, p.Work = append(p.entryOf, 0), p.Work+workPerVariable
	return Var(len(p.values) - 1)
}

// Define adds a variable that changes by as much as some sums do together.
func (p *Program) Define(value, lower, upper float64, sums ...Sum) Var {
	if p.rows.ends == nil {
		p.rows.reset()
	}
	v, first := p.Free(value, lower, upper), len(p.rows.entries)
	entries := p.rows.entries
	entries = append(entries, entry{int32(v), -1})
	for _, sum := range sums {
		for _, term := range sum {
			if term.Var == None || term.Coefficient == 0 || p.lower[term.Var] == p.upper[term.Var] {
				continue
			}
			if at := p.entryOf[term.Var]; int(at) > first {
				entries[at].value += term.Coefficient
			} else {
				p.entryOf[term.Var], entries = int32(len(entries)), append(entries, entry{int32(term.Var), term.Coefficient})
			}
		}
	}
	p.rows.entries, p.basic[v] = entries, true
	p.rows.endLine()
	p.multipliers.add(p.part)
	return v
}

// Value is the variable's value at the current point.
func (p *Program) Value(v Var) float64 {
	if v == None {
		return 0
	}
	return p.values[v]
}

// Sum is the expression's value at the current point.
func (p *Program) Sum(s Sum) (sum float64) {
	for _, term := range s {
		sum += float64(term.Coefficient * p.Value(term.Var))
	}
	return sum
}

// bounds gives the range in which a variable may move for now.
func (p *Program) bounds(j int32) (lower, upper float64) {
	if p.pins[j] > 0 {
		return p.values[j], p.values[j]
	}
	return p.lower[j], p.upper[j]
}
