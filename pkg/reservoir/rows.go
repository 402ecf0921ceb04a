package reservoir

import "slices"

// newRows makes n rows, each with a lane for so many candidates.
func newRows(n, width int) [][]float64 {
	return slices.AppendSeq(make([][]float64, 0, n), slices.Chunk(make([]float64, n*width), width))
}

func setAll(row []float64, value float64) {
	for i := range row {
		row[i] = value
	}
}

// gather fills a row with values that lie a stride apart.
func gather(row, values []float64, stride int) {
	c, at := 0, 0
	for ; c+4 <= len(row); c, at = c+4, at+4*stride {
		to := row[c : c+4]
		to[0], to[1], to[2], to[3] = values[at], values[at+stride], values[at+2*stride], values[at+3*stride]
	}
	for ; c < len(row); c, at = c+1, at+stride {
		row[c] = values[at]
	}
}
