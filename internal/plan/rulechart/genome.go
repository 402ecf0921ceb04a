package rulechart

// A genome is the coordinates of one shape, each from 0 to 1, by what they stand for.
type genome struct {
	// lines holds the top of each restriction, and then the guides, each with a value for every knot.
	lines []float64
	knots int
	// shares and passes have a value for each restriction, and outputs one for each zone above them.
	shares, passes, outputs []float64
}

func (g *genome) line(k int) []float64 { return g.lines[k*g.knots:][:g.knots] }

func (g *genome) restrictions() []float64 { return g.lines[:len(g.shares)*g.knots] }

func (g *genome) guides() []float64 { return g.lines[len(g.shares)*g.knots:] }

// roughness sums the mean squared second differences of some of the lines, round the year.
func (g *genome) roughness(lines []float64) (sum float64) {
	for ; len(lines) > 0; lines = lines[g.knots:] {
		before, at := lines[max(g.knots-2, 0)], lines[g.knots-1]
		for _, after := range lines[:g.knots] {
			bend := before - float64(2*at) + after
			sum += float64(bend * bend)
			before, at = at, after
		}
	}
	return sum / float64(g.knots)
}
