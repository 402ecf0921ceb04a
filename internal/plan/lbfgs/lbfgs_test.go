package lbfgs_test

import (
	"math"
	"slices"
	"testing"

	"github.com/tailrace-hydro/tailrace/internal/plan/lbfgs"
)

func rosenbrock(x, gradient []float64) (sum float64) {
	clear(gradient)
	for i := range len(x) - 1 {
		across, along := x[i+1]-x[i]*x[i], 1-x[i]
		sum += 100*across*across + along*along
		gradient[i] -= 400*across*x[i] + 2*along
		gradient[i+1] += 200 * across
	}
	return sum
}

// ridges has a corner wherever two neighbours are equal, and its minimum lies on all of them.
func ridges(x, gradient []float64) float64 {
	clear(gradient)
	sum := (x[0] - 1) * (x[0] - 1)
	gradient[0] = 2 * (x[0] - 1)
	for i := range len(x) - 1 {
		sign := math.Copysign(1, x[i+1]-x[i])
		sum += sign * (x[i+1] - x[i])
		gradient[i], gradient[i+1] = gradient[i]-sign, gradient[i+1]+sign
	}
	return sum
}

func TestFindsAMinimumAtAllOnes(t *testing.T) {
	for name, c := range map[string]struct {
		f       lbfgs.Function
		descent lbfgs.Descent
	}{
		"a curved valley": {rosenbrock, lbfgs.Descent{Memory: 5, LongestStep: 0.5}},
		"corners":         {ridges, lbfgs.Descent{Memory: 100, Curvature: 2, LongestStep: 0.5}},
	} {
		x, steps, last := []float64{0.2, -0.4, 0.7, 0.1, 0.5, -0.3, 0.9}, 0, math.Inf(1)
		c.descent.Minimize(c.f, x, func(value float64) bool {
			if value > last {
				t.Errorf("%s: step %d rose from %v to %v", name, steps, last, value)
			}
			steps, last = steps+1, value
			return steps < 200
		})
		if slices.Min(x) < 1-1e-4 || slices.Max(x) > 1+1e-4 {
			t.Errorf("%s: ended at %v after %d steps", name, x, steps)
		}
	}
}
