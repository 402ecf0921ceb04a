package lp

// An inverse solves systems with the basis. It holds the LU factors of an earlier basis,
// and in product form the columns that have been exchanged since. Rows and columns of
// the factors are numbered by the step of the elimination.
type inverse struct {
	rowStep, stepRow        []int32
	diagonal                []float64 // of U; that of L is 1
	lowerColumns, lowerRows matrix
	upperColumns, upperRows matrix

	// Each exchange has the solved column that came in, without its pivot.
	exchanges matrix
	pivots    []entry
	// touching lists, for each position of the basis, its entries in those columns.
	touching [][]entry
	sums     []float64 // by exchange, while solving

	elimination elimination
	work        int64
}

func (f *inverse) reset(size int) {
	f.rowStep, f.stepRow, f.diagonal = zeroed(f.rowStep, size), zeroed(f.stepRow, size), zeroed(f.diagonal, size)
	f.lowerColumns.reset()
	f.upperRows.reset()
	if len(f.touching) != size {
		f.touching = make([][]entry, size)
	}
	for i := range f.touching {
		f.touching[i] = f.touching[i][:0]
	}
	f.exchanges.reset()
	f.pivots = f.pivots[:0]
}

// exchange puts a column, as solve gave it, in a position of the basis.
func (f *inverse) exchange(position int32, solved []entry) {
	number := int32(len(f.pivots))
	for _, e := range solved {
		if e.index == position {
			f.pivots = append(f.pivots, e)
		} else {
			f.exchanges.entries = append(f.exchanges.entries, e)
			f.touching[e.index] = append(f.touching[e.index], entry{number, e.value})
		}
	}
	f.exchanges.endLine()
}

// solve leaves in the empty vector v the x, by position, for which basis × x = column.
func (f *inverse) solve(v vector, column []entry) {
	for _, e := range column {
		v.add(f.rowStep[e.index], e.value)
	}
	f.substituteForward(v, &f.lowerColumns, nil)
	f.substituteBackward(v, &f.upperColumns, f.diagonal)
	for number, pivot := range f.pivots {
		if v.values[pivot.index] != 0 {
			v.values[pivot.index] /= pivot.value
			f.subtract(v, pivot.index, f.exchanges.line(int32(number)))
		}
	}
}

// solveTransposed turns v, by position, into the y for which y × basis = v. The y of
// row i is at rowStep[i].
func (f *inverse) solveTransposed(v vector) {
	f.sums = zeroed(f.sums, len(f.pivots))
	spread := func(position int32, change float64) {
		for _, e := range f.touching[position] {
			f.sums[e.index] += float64(e.value * change)
		}
		f.work += int64(len(f.touching[position]))
	}
	for i := v.used.next(0); i >= 0; i = v.used.next(i + 1) {
		spread(i, v.values[i])
	}
	for number := len(f.pivots) - 1; number >= 0; number-- {
		at := f.pivots[number].index
		if before, after := v.values[at], (v.values[at]-f.sums[number])/f.pivots[number].value; after != before {
			v.values[at] = after
			v.used.add(at)
			spread(at, after-before)
		}
	}
	f.substituteForward(v, &f.upperRows, f.diagonal)
	f.substituteBackward(v, &f.lowerRows, nil)
}

func (f *inverse) substituteForward(v vector, m *matrix, diagonal []float64) {
	for i := v.used.next(0); i >= 0; i = v.used.next(i + 1) {
		if diagonal != nil {
			v.values[i] /= diagonal[i]
		}
		f.subtract(v, i, m.line(i))
	}
}

func (f *inverse) substituteBackward(v vector, m *matrix, diagonal []float64) {
	for i := v.used.previous(int32(len(v.values) - 1)); i >= 0; i = v.used.previous(i - 1) {
		if diagonal != nil {
			v.values[i] /= diagonal[i]
		}
		f.subtract(v, i, m.line(i))
	}
}

// subtract takes a line, times the vector's own value at i, off the vector.
func (f *inverse) subtract(v vector, i int32, line []entry) {
	if factor := v.values[i]; factor > negligible || factor < -negligible {
		v.subtract(factor, line)
	}
	f.work += int64(1 + len(line))
}
