package lp

// Restart empties the programme for the next of a series, such as the steps of a descent. That one is
// built in the same memory, and starts from this one's multipliers and sides of the Either conditions.
func (p *Program) Restart(budget int64) {
	p.Budget, p.Work, p.part = budget, 0, 0
	p.lower, p.upper, p.entryOf, p.choices = p.lower[:0], p.upper[:0], p.entryOf[:0], p.choices[:0]
	p.point = point{p.values[:0], p.basic[:0], p.pins[:0]}
	p.rows.reset()
	p.costs = p.costs[:0]
	p.multipliers.restart()
	p.sides.restart()
}

// NextPart begins a part of the programme. All those of a series must have the same parts, and they
// recognise a row or a condition by its part and its order in that.
func (p *Program) NextPart() { p.part++ }

// LastWorth is the multiplier that the row defined last had in the programme before this one: how much a free unit
// of its variable would have lowered the squares. It reports false if that programme was not solved.
func (p *Program) LastWorth() (float64, bool) {
	return p.multipliers.now[len(p.multipliers.now)-1].value, p.isWarm
}

// A recall has a value for each item of a programme, and those of the programme before it.
type recall[T any] struct {
	now, before []recalled[T]
	next        int // in before
}

type recalled[T any] struct {
	part  int32
	value T
}

func (r *recall[T]) restart() { r.now, r.before, r.next = r.before[:0], r.now, 0 }

// add adds an item to a part, with the value that it had before, if any.
func (r *recall[T]) add(part int32) {
	for r.next < len(r.before) && r.before[r.next].part < part {
		r.next++
	}
	item := recalled[T]{part: part}
	if r.next < len(r.before) && r.before[r.next].part == part {
		item, r.next = r.before[r.next], r.next+1
	}
	r.now = append(r.now, item)
}
