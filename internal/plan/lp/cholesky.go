package lp

import "slices"

// A cholesky solves systems with A × D × Aᵀ, for one sparse A and ever new diagonals D, through the
// factors L × pivots × Lᵀ. Rows are numbered in the order of elimination.
type cholesky struct {
	// columns and rows are those of A, and stepOf gives the number here of each row as it was given.
	columns, rows matrix
	stepOf        []int32

	// Column j of L has the places from starts[j] to starts[j+1]. The first holds its pivot.
	starts, rowAt []int32
	values        []float64
	perPivot      []float64
	// products make up A × D × Aᵀ in those places.
	products []product
	// updates lists, from updatesOf[j] on, the earlier columns that change column j.
	updates   []update
	updatesOf []int32
	// work is that of one factoring.
	work int64

	// given is the matrix that all this was laid out for.
	given                matrix
	ordering             ordering
	parent, seenBy, next []int32
	dense                []float64
}

// A product is that of two entries in one column of A.
type product struct {
	place, column int32
	value         float64
}

// An update is a run of columns of L that have the same rows from some row on: a part of a supernode.
// They have length entries from there.
type update struct{ column, count, length int32 }

// load takes a matrix by rows. If it has the pattern of the last one, it keeps the order of elimination.
func (c *cholesky) load(rows *matrix, columns int) {
	samePlace := func(a, b entry) bool { return a.index == b.index }
	isKnown := slices.Equal(rows.ends, c.given.ends) && slices.EqualFunc(rows.entries, c.given.entries, samePlace)
	if !isKnown {
		c.given.entries, c.given.ends = append(c.given.entries[:0], rows.entries...), append(c.given.ends[:0], rows.ends...)
		c.columns.transpose(rows, columns)
		c.ordering.find(rows, &c.columns)
	}
	c.rows.reset()
	c.stepOf = zeroed(c.stepOf, rows.lines())
	for step, row := range c.ordering.order {
		c.stepOf[row], c.rows.entries = int32(step), append(c.rows.entries, rows.line(row)...)
		c.rows.endLine()
	}
	c.columns.transpose(&c.rows, columns)
	if !isKnown {
		c.countEntries()
	}
	c.placeEntries()
}

// countEntries finds the elimination tree and the length of each column of L. Row i of L has an entry in
// each column on the tree's paths up to i from the first rows of A's columns (Liu, 1990).
func (c *cholesky) countEntries() {
	size := c.rows.lines()
	c.parent, c.seenBy, c.starts = zeroed(c.parent, size), zeroed(c.seenBy, size), zeroed(c.starts, size+1)
	parent, seenBy, below := c.parent, c.seenBy, c.starts[1:]
	for i := range int32(size) {
		parent[i], seenBy[i] = -1, i
		for _, e := range c.rows.line(i) {
			for j := c.columns.line(e.index)[0].index; seenBy[j] != i; j = parent[j] {
				if seenBy[j], below[j] = i, below[j]+1; parent[j] < 0 {
					parent[j] = i
				}
			}
		}
	}
	c.work = 0
	for j, count := range below {
		c.work += 1 + int64(count)*int64(count+16)/8
		c.starts[j+1] = c.starts[j] + 1 + count
	}
	c.rowAt, c.values = zeroed(c.rowAt, int(c.starts[size])), zeroed(c.values, int(c.starts[size]))
	c.perPivot, c.dense, c.next = zeroed(c.perPivot, size), zeroed(c.dense, size), zeroed(c.next, size)
}

// placeEntries walks those paths again, and lists what factor is to do.
func (c *cholesky) placeEntries() {
	parent, seenBy, next, starts := c.parent, c.seenBy, c.next, c.starts
	products, updates := c.products[:0], c.updates[:0]
	c.updatesOf = append(c.updatesOf[:0], 0)
	for i := range int32(len(parent)) {
		c.rowAt[starts[i]], next[i], seenBy[i] = i, starts[i]+1, i
		for _, e := range c.rows.line(i) {
			column, run := c.columns.line(e.index), update{}
			for j := column[0].index; seenBy[j] != i; j = parent[j] {
				length := starts[j+1] - next[j]
				c.rowAt[next[j]], next[j], seenBy[j] = i, next[j]+1, i
				if j == run.column+run.count && length == run.length && run.count < 4 {
					run.count++
					updates[len(updates)-1] = run
				} else {
					run = update{j, 1, length}
					updates = append(updates, run)
				}
			}
			for _, above := range column {
				if above.index <= i {
					products = append(products, product{next[above.index] - 1, e.index, above.value * e.value})
				}
			}
		}
		c.updatesOf = append(c.updatesOf, int32(len(updates)))
	}
	c.products, c.updates = products, updates
}

// factor factors the matrix for a diagonal. A row that depends on those before it gets a pivot of 0,
// and is left out of solutions.
func (c *cholesky) factor(diagonal []float64) {
	const lostInRounding = 1e-14
	values, dense := c.values, c.dense
	clear(values)
	for _, p := range c.products {
		values[p.place] += float64(p.value * diagonal[p.column])
	}
	for j := range c.perPivot {
		c.gather(c.updates[c.updatesOf[j]:c.updatesOf[j+1]])
		column := values[c.starts[j]:c.starts[j+1]]
		pivot := column[0] - dense[j]
		perPivot := 1 / pivot
		if pivot <= lostInRounding*column[0] {
			pivot, perPivot = 0, 0
		}
		for k, i := range c.rowAt[c.starts[j]:][:len(column)] {
			column[k], dense[i] = (column[k]-dense[i])*perPivot, 0
		}
		column[0], c.perPivot[j] = pivot, perPivot
	}
}

// gather sums in dense what some earlier columns take off the next.
func (c *cholesky) gather(updates []update) {
	values, dense := c.values, c.dense
	for _, u := range updates {
		starts := c.starts[u.column:]
		rows := c.rowAt[starts[1]-u.length : starts[1]]
		// tail is the end of a column of the run, with the factor by which it is taken off.
		tail := func(k int) ([]float64, float64) {
			t := values[starts[k+1]-u.length:][:len(rows)]
			return t, t[0] * values[starts[k]]
		}
		a, ofA := tail(0)
		switch u.count {
		case 1:
			for k, i := range rows {
				dense[i] += float64(ofA * a[k])
			}
		case 2:
			b, ofB := tail(1)
			for k, i := range rows {
				dense[i] += float64(ofA*a[k]) + float64(ofB*b[k])
			}
		case 3:
			b, ofB := tail(1)
			d, ofD := tail(2)
			for k, i := range rows {
				dense[i] += float64(ofA*a[k]) + float64(ofB*b[k]) + float64(ofD*d[k])
			}
		default:
			b, ofB := tail(1)
			d, ofD := tail(2)
			e, ofE := tail(3)
			for k, i := range rows {
				dense[i] += (float64(ofA*a[k]) + float64(ofB*b[k])) + (float64(ofD*d[k]) + float64(ofE*e[k]))
			}
		}
	}
}

// solve turns a right-hand side into the solution.
func (c *cholesky) solve(v []float64) {
	starts, rowAt, values := c.starts, c.rowAt, c.values
	for j, perPivot := range c.perPivot {
		x, column := v[j], values[starts[j]+1:starts[j+1]]
		for k, i := range rowAt[starts[j]+1:][:len(column)] {
			v[i] -= float64(column[k] * x)
		}
		v[j] = x * perPivot
	}
	for j := len(v) - 1; j >= 0; j-- {
		x, column := v[j], values[starts[j]+1:starts[j+1]]
		rows := rowAt[starts[j]+1:][:len(column)]
		for k := len(column) - 1; k >= 0; k-- { // the nearest row was found last, so it is waited for last
			x -= float64(column[k] * v[rows[k]])
		}
		v[j] = x
	}
}
