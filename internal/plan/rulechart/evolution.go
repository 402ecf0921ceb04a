package rulechart

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tailrace-hydro/tailrace/pkg/swarm"
)

// The spread of the offspring falls from the first of these to the second, in coordinates.
const firstSpread, lastSpread = 0.1, 0.005

// runEvolution does the generations of an evolution strategy with weighted recombination, the (μ/μ, λ)-ES of Beyer and
// Schwefel (2002). Each draws offspring about the mean, and moves that to the weighted mean of the best quarter.
// The mean thus feels the trend of the cost, and not the steps that a single year makes by crossing a line.
func (f *Fit) runEvolution(ctx context.Context, e swarm.Evaluator) error {
	n, width := f.space.size, len(f.Score)
	points, scores := make([]float64, f.budget.particles*n), make([]float64, f.budget.particles*width)
	for f.Generations < f.budget.generations {
		f.breed(points)
		if err := e.Evaluate(ctx, points, scores); err != nil {
			return err
		}
		ranked := rank(scores, width)
		f.offer(points[ranked[0]*n:][:n], scores[ranked[0]*width:][:width])

		parents, mean := max(len(ranked)/4, 1), make([]float64, n)
		for place, c := range ranked[:parents] {
			weight := float64(2*(parents-place)) / float64(parents*(parents+1))
			for i, x := range points[c*n:][:n] {
				mean[i] += float64(weight * x)
			}
		}
		for i, x := range mean { // whose weights may add up to a hair over 1
			mean[i] = withinBounds(x)
		}
		f.Mean, f.Generations, f.Evaluations = mean, f.Generations+1, f.Evaluations+int64(len(ranked))
		f.pause()
	}
	return nil
}

// breed fills in the offspring of a generation. The first is the mean itself. The others come in pairs that step to opposite
// sides of it, which is known as mirrored sampling.
func (f *Fit) breed(points []float64) {
	random := rand.NewPCG(f.options.Seed, uint64(f.Generations))
	left := 1 - float64(f.Generations)/float64(f.budget.generations)
	spread := lastSpread + float64((firstSpread-lastSpread)*left*left)

	n := copy(points, f.Mean)
	steps := make([]float64, n)
	for c := 1; c*n < len(points); c++ {
		along := -spread
		if isFirstOfPair := c%2 == 1; isFirstOfPair {
			along = spread
			for _, shape := range f.space.shapes {
				mutate(shape.genomeOf(steps), random)
			}
		}
		point, mean := points[c*n:][:n], f.Mean[:n]
		for i, step := range steps {
			point[i] = withinBounds(mean[i] + float64(along*step))
		}
	}
}

// withinBounds clamps a coordinate. It is quicker than min and max, which allow for NaN.
func withinBounds(x float64) float64 {
	switch {
	case x < 0:
		return 0
	case x > 1:
		return 1
	}
	return x
}

// mutate fills a genome with a random step. A line moves as a whole and in humps three knots wide, so that it stays smooth.
func mutate(g *genome, random *rand.PCG) {
	// These are the sizes of the steps, in spreads. An output has much effect, and a share little.
	const wholeLine, hump, shoulder, output, share = 0.4, 0.75, 0.45, 0.4, 2
	var humps [mostKnots + 2]float64 // with the last knot's before them, and the first's after
	for k := range len(g.lines) / g.knots {
		shift := float64(wholeLine * bell(random))
		for i := range g.knots {
			humps[i+1] = bell(random)
		}
		humps[0], humps[g.knots+1] = humps[g.knots], humps[1]
		line := g.line(k)
		for i := range line {
			line[i] = shift + float64(hump*humps[i+1]) + float64(shoulder*(humps[i]+humps[i+2]))
		}
	}
	for k := range g.outputs {
		g.outputs[k] = output * bell(random)
	}
	for k := range g.shares {
		g.shares[k], g.passes[k] = share*bell(random), share*bell(random)
	}
}

// bell is nearly a standard normal number, as the sum of four uniform ones. The library's own uses
// functions whose last bits differ between processors.
func bell(random *rand.PCG) float64 {
	const size = 1 << 16
	bits := random.Uint64()
	sum := int(bits%size + bits>>16%size + bits>>32%size + bits>>48)
	return float64(float64(sum-2*(size-1)) * (math.Sqrt(3) / size))
}

// rank lists the indexes of some scores, each so wide, from the best to the worst.
func rank(scores []float64, width int) []int {
	ranked := make([]int, len(scores)/width)
	for i := range ranked {
		ranked[i] = i
	}
	slices.SortFunc(ranked, func(a, b int) int {
		switch ofA, ofB := scores[a*width:][:width], scores[b*width:][:width]; {
		case swarm.Less(ofA, ofB):
			return -1
		case swarm.Less(ofB, ofA):
			return 1
		}
		return a - b
	})
	return ranked
}
