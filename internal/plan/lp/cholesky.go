package lp

import (
	"slices"
)

// A cholesky solves systems with A × D × Aᵀ, for one sparse A and ever new diagonals D, through the
// factors L × pivots × Lᵀ. Rows are numbered in the order of elimination.
type cholesky struct {
	// columns are those of A, with their rows renumbered.
	columns matrix
	// lower holds the columns of L below the diagonal, and above lists for each row its places there.
	lower  matrix
	above  [][]int32
	owner  []int32 // the column of each place
	pivots []float64
	// products tells, for each pair of entries in each column of A in turn, its place in lower.
	products []int32
	dense    []float64
	// work is that of one factoring.
	work int64
}

// newCholesky orders the rows of a matrix, which is given by columns, and lays out the factors.
func newCholesky(columns [][]entry, rows int) (c *cholesky, stepOf []int32) {
	neighbours := make([][]int32, rows)
	for _, column := range columns {
		for _, a := range column {
			for _, b := range column {
				if a.index != b.index {
					neighbours[a.index] = append(neighbours[a.index], b.index)
				}
			}
		}
	}
	for i := range neighbours {
		slices.Sort(neighbours[i])
		neighbours[i] = slices.Compact(neighbours[i])
	}
	order := minimumDegree(neighbours)
	stepOf = make([]int32, rows)
	for step, row := range order {
		stepOf[row] = int32(step)
	}
	byIndex := func(a, b entry) int { return int(a.index - b.index) }

	c = &cholesky{above: make([][]int32, rows), pivots: make([]float64, rows), dense: make([]float64, rows)}
	c.lower.reset()
	for step, row := range order {
		for _, other := range neighbours[row] {
			c.lower.entries, c.owner = append(c.lower.entries, entry{index: stepOf[other]}), append(c.owner, int32(step))
		}
		c.lower.endLine()
		slices.SortFunc(c.lower.line(int32(step)), byIndex)
		c.work += int64(1 + len(neighbours[row])*(len(neighbours[row])+8)/4)
	}
	for place, e := range c.lower.entries {
		c.above[e.index] = append(c.above[e.index], int32(place))
	}
	c.columns.reset()
	for j, column := range columns {
		for _, a := range column {
			c.columns.entries = append(c.columns.entries, entry{stepOf[a.index], a.value})
		}
		c.columns.endLine()
		line := c.columns.line(int32(j))
		slices.SortFunc(line, byIndex)
		for k, a := range line {
			for _, b := range line[k+1:] {
				at, _ := slices.BinarySearchFunc(c.lower.line(a.index), b, byIndex)
				c.products = append(c.products, c.lower.ends[a.index]+int32(at))
			}
		}
	}
	return c, stepOf
}

// minimumDegree eliminates the nodes of a graph, each time one with the fewest neighbours, which keeps
// the factors sparse (Tinney and Walker, 1967). It leaves each node with the neighbours that it had then.
func minimumDegree(neighbours [][]int32) (order []int32) {
	var byDegree [][]int32
	lowest, done := 0, make([]bool, len(neighbours))
	enqueue := func(node int32) {
		degree := len(neighbours[node])
		for len(byDegree) <= degree {
			byDegree = append(byDegree, nil)
		}
		byDegree[degree], lowest = append(byDegree[degree], node), min(lowest, degree)
	}
	for node := range int32(len(neighbours)) {
		enqueue(node)
	}
	var merged []int32
	for len(order) < len(neighbours) {
		for len(byDegree[lowest]) == 0 {
			lowest++
		}
		queue := byDegree[lowest]
		node := queue[len(queue)-1]
		if byDegree[lowest] = queue[:len(queue)-1]; done[node] || len(neighbours[node]) != lowest {
			continue
		}
		order, done[node] = append(order, node), true
		for _, other := range neighbours[node] {
			merged = union(merged[:0], neighbours[other], neighbours[node], node, other)
			neighbours[other] = append(neighbours[other][:0], merged...)
			enqueue(other)
		}
	}
	return order
}

// union appends the members of two rising lists, in order, but for two that it leaves out.
func union(out, a, b []int32, not, nor int32) []int32 {
	for len(a) > 0 || len(b) > 0 {
		var next int32
		switch {
		case len(b) == 0 || len(a) > 0 && a[0] < b[0]:
			next, a = a[0], a[1:]
		case len(a) == 0 || b[0] < a[0]:
			next, b = b[0], b[1:]
		default:
			next, a, b = a[0], a[1:], b[1:]
		}
		if next != not && next != nor {
			out = append(out, next)
		}
	}
	return out
}

// factor factors the matrix for a diagonal. A row that depends on those before it gets a pivot of 0,
// and is left out of solutions.
func (c *cholesky) factor(diagonal []float64) {
	const lostInRounding = 1e-14
	entries := c.lower.entries
	for i := range entries {
		entries[i].value = 0
	}
	clear(c.pivots)
	products := c.products
	for j, d := range diagonal {
		line := c.columns.line(int32(j))
		for k, a := range line {
			scaled := d * a.value
			c.pivots[a.index] += float64(scaled * a.value)
			for _, b := range line[k+1:] {
				entries[products[0]].value += float64(scaled * b.value)
				products = products[1:]
			}
		}
	}
	for i := range int32(len(c.pivots)) {
		pivot := c.pivots[i]
		for _, place := range c.above[i] {
			column := c.owner[place]
			scaled := entries[place].value * c.pivots[column]
			pivot -= float64(scaled * entries[place].value)
			for _, e := range entries[place+1 : c.lower.ends[column+1]] {
				c.dense[e.index] += float64(scaled * e.value)
			}
		}
		perPivot := 1 / pivot
		if pivot <= lostInRounding*c.pivots[i] {
			pivot, perPivot = 0, 0
		}
		line := c.lower.line(i)
		for k, e := range line {
			line[k].value, c.dense[e.index] = (e.value-c.dense[e.index])*perPivot, 0
		}
		c.pivots[i] = pivot
	}
}

// solve turns a right-hand side into the solution.
func (c *cholesky) solve(v []float64) {
	for i, pivot := range c.pivots {
		for _, e := range c.lower.line(int32(i)) {
			v[e.index] -= float64(e.value * v[i])
		}
		if pivot == 0 {
			v[i] = 0
		} else {
			v[i] /= pivot
		}
	}
	for i := len(v) - 1; i >= 0; i-- {
		for _, e := range c.lower.line(int32(i)) {
			v[i] -= float64(e.value * v[e.index])
		}
	}
}
