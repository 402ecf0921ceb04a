package lp

import (
	"math"
	"slices"
)

const (
	// A pivot must be at least this share of the largest entry in its column.
	pivotShare = 0.1
	// Columns wait for their turn in buckets by length, the longer ones all in the last.
	buckets = 12
)

// An elimination factors a basis into L and U by Gaussian elimination. It picks pivots
// in the manner of Markowitz (1957): a short column, and in it a short row. Most of a
// river network's basis is triangular, and causes no fill at all.
type elimination struct {
	columns     [][]entry // what is left of each
	rows        [][]int32 // the columns that have, or had, an entry in each
	rowLength   []int32
	columnStep  []int32 // the step that eliminated each column, or -1
	byLength    [buckets][]int32
	loneRows    []int32
	entryMemory []entry
	indexMemory []int32
}

// factor factors the given columns of a matrix, and reports false if they are singular.
// It reorders basis to the order of the pivots.
func (f *inverse) factor(columns *matrix, basis []int32) bool {
	e, size := &f.elimination, len(basis)
	e.load(columns, basis)
	f.reset(size)
	ordered := make([]int32, size)
	for step := range int32(size) {
		row, column := e.choosePivot()
		if row < 0 {
			return false
		}
		f.rowStep[row], f.stepRow[step], e.columnStep[column], ordered[step] = step, row, step, basis[column]
		f.diagonal[step] = e.eliminate(row, column, &f.lowerColumns, &f.upperRows)
	}
	copy(basis, ordered)
	for i, l := range f.lowerColumns.entries {
		f.lowerColumns.entries[i].index = f.rowStep[l.index]
	}
	for i, u := range f.upperRows.entries {
		f.upperRows.entries[i].index = e.columnStep[u.index]
	}
	f.lowerRows.transpose(&f.lowerColumns, size)
	f.upperColumns.transpose(&f.upperRows, size)
	return true
}

func (e *elimination) load(columns *matrix, basis []int32) {
	size := len(basis)
	e.columns, e.rows = zeroed(e.columns, size), zeroed(e.rows, size)
	e.rowLength, e.columnStep = zeroed(e.rowLength, size), zeroed(e.columnStep, size)
	entries := 0
	for _, j := range basis {
		for _, a := range columns.line(j) {
			e.rowLength[a.index]++
		}
		entries += len(columns.line(j))
	}
	e.entryMemory, e.indexMemory, e.loneRows = zeroed(e.entryMemory, entries), zeroed(e.indexMemory, entries), e.loneRows[:0]
	indexes := e.indexMemory
	for row, length := range e.rowLength {
		if e.rows[row], indexes = indexes[:0:length], indexes[length:]; length == 1 {
			e.loneRows = append(e.loneRows, int32(row))
		}
	}
	for b := range e.byLength {
		e.byLength[b] = e.byLength[b][:0]
	}
	memory := e.entryMemory
	for c, j := range basis {
		n := copy(memory, columns.line(j))
		e.columns[c], memory, e.columnStep[c] = memory[:n:n], memory[n:], -1
		for _, a := range e.columns[c] {
			e.rows[a.index] = append(e.rows[a.index], int32(c))
		}
		e.enqueue(int32(c))
	}
}

func (e *elimination) bucketOf(column int32) int { return min(len(e.columns[column]), buckets-1) }

func (e *elimination) enqueue(column int32) {
	b := e.bucketOf(column)
	e.byLength[b] = append(e.byLength[b], column)
}

// dequeue returns a column that is still in a bucket, or -1.
func (e *elimination) dequeue(bucket int) int32 {
	for queue := &e.byLength[bucket]; len(*queue) > 0; {
		column := (*queue)[len(*queue)-1]
		if *queue = (*queue)[:len(*queue)-1]; e.columnStep[column] < 0 && e.bucketOf(column) == bucket {
			return column
		}
	}
	return -1
}

// choosePivot returns a row of -1 if there is no pivot left.
func (e *elimination) choosePivot() (row, column int32) {
	if column = e.dequeue(1); column >= 0 {
		return e.bestRow(column), column
	}
	for len(e.loneRows) > 0 {
		row, e.loneRows = e.loneRows[len(e.loneRows)-1], e.loneRows[:len(e.loneRows)-1]
		if e.rowLength[row] == 1 {
			column = e.rows[row][slices.IndexFunc(e.rows[row], func(c int32) bool { return e.columnStep[c] < 0 })]
			if e.columns[column][find(e.columns[column], row)].value != 0 {
				return row, column
			}
		}
	}
	for bucket := 2; bucket < buckets; bucket++ {
		if column = e.dequeue(bucket); column >= 0 {
			return e.bestRow(column), column
		}
	}
	return -1, -1
}

// bestRow is the shortest row whose entry in a column is large enough, or -1.
func (e *elimination) bestRow(column int32) int32 {
	largest, best := 0.0, int32(-1)
	for _, a := range e.columns[column] {
		largest = max(largest, math.Abs(a.value))
	}
	for _, a := range e.columns[column] {
		isStable := a.value != 0 && math.Abs(a.value) >= pivotShare*largest
		if isStable && (best < 0 || e.rowLength[a.index] < e.rowLength[best]) {
			best = a.index
		}
	}
	return best
}

// eliminate takes one step, adds its lines to the factors, and returns its pivot.
func (e *elimination) eliminate(row, column int32, lower, upper *matrix) float64 {
	pivot, first := e.take(row, column), len(lower.entries)
	for _, a := range e.columns[column] {
		lower.entries = append(lower.entries, entry{a.index, a.value / pivot})
	}
	multipliers := lower.entries[first:]
	for _, other := range e.rows[row] {
		if e.columnStep[other] >= 0 {
			continue
		}
		u := e.take(row, other)
		upper.entries = append(upper.entries, entry{other, u})
		for _, l := range multipliers {
			if at := find(e.columns[other], l.index); at >= 0 {
				e.columns[other][at].value -= float64(l.value * u)
				continue
			}
			e.columns[other] = append(e.columns[other], entry{l.index, -l.value * u})
			e.rows[l.index] = append(e.rows[l.index], other)
			e.rowLength[l.index]++
		}
		e.enqueue(other)
	}
	for _, l := range multipliers {
		if e.rowLength[l.index]--; e.rowLength[l.index] == 1 {
			e.loneRows = append(e.loneRows, l.index)
		}
	}
	e.rowLength[row] = 0
	lower.endLine()
	upper.endLine()
	return pivot
}

// take removes an entry from its column, and returns its value.
func (e *elimination) take(row, column int32) float64 {
	entries := e.columns[column]
	at, last := find(entries, row), len(entries)-1
	value := entries[at].value
	entries[at], e.columns[column] = entries[last], entries[:last]
	return value
}

func find(entries []entry, index int32) int {
	for at := range entries {
		if entries[at].index == index {
			return at
		}
	}
	return -1
}
