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
	at := 0
	for c := range row {
		row[c] = values[at]
		at += stride
	}
}
