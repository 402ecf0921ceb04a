package lp

import (
	"math"
	"math/rand/v2"
	"testing"
)

// gridMatrix has a row for each node of a grid, as a cascade has over time, and a column for each node and each edge.
func gridMatrix(random *rand.Rand, width, length int32) (rows *matrix, columns int) {
	var byColumn matrix
	byColumn.reset()
	for node := range width * length {
		for _, other := range []int32{node, node + 1, node + length} {
			byColumn.entries = append(byColumn.entries, entry{node, 1 + random.Float64()})
			if other > node && other < width*length && (other-node == length || other%length > 0) {
				byColumn.entries = append(byColumn.entries, entry{other, random.NormFloat64()})
			}
			byColumn.endLine()
		}
	}
	rows = new(matrix)
	rows.transpose(&byColumn, int(width*length))
	return rows, byColumn.lines()
}

func TestCholeskySolvesAGridWithLittleFill(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var c cholesky
	for _, width := range []int32{1, 30, 30, 7} { // the third has the pattern of the second
		const length = 36
		rows, columns := gridMatrix(random, width, length)
		diagonal, want := make([]float64, columns), make([]float64, rows.lines())
		for j := range diagonal {
			diagonal[j] = 0.1 + random.Float64()
		}
		c.load(rows, columns)
		c.factor(diagonal)

		combined, got := make([]float64, columns), make([]float64, len(want))
		for i := range want {
			want[i] = random.NormFloat64()
			for _, e := range rows.line(int32(i)) {
				combined[e.index] += e.value * want[i] * diagonal[e.index]
			}
		}
		for i := range want {
			for _, e := range rows.line(int32(i)) {
				got[c.stepOf[i]] += e.value * combined[e.index]
			}
		}
		c.solve(got)
		for i := range want {
			if math.Abs(got[c.stepOf[i]]-want[i]) > 1e-9 {
				t.Fatalf("width %d, row %d: got %v, want %v", width, i, got[c.stepOf[i]], want[i])
			}
		}
		if banded := int(width+1) * len(want); len(c.values) > banded || width == 30 && len(c.values) > banded/2 {
			t.Errorf("width %d: the factor has %d entries, and a band %d", width, len(c.values), banded)
		}
	}
}
