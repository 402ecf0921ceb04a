// Package lbfgs minimises a function of many variables by the limited-memory BFGS method (Nocedal, 1980).
// It knows nothing of water.
//
// Its line search asks only for the weak Wolfe conditions, and so copes with corners. The arithmetic keeps to
// the rules of package reservoir, and gives the same bits on every processor.
package lbfgs

import (
	"math"
	"slices"
)

// A Function returns its value at x, and writes its gradient there.
type Function func(x, gradient []float64) float64

// A Descent is the state of the method. It keeps the curvature that it has learned from one call
// to the next, which helps while the function changes little.
type Descent struct {
	// Memory is the number of steps that the curvature is learned from.
	Memory int
	// Curvature, if set, is taken for the second derivative where nothing has been learned. Otherwise the last step's is.
	Curvature float64
	// LongestStep bounds the first trial's change of any variable.
	LongestStep float64

	pairs []pair // the oldest first
}

// A pair is a step, and the change of the gradient over it.
type pair struct {
	step, change []float64
	// inverse is 1 / (step · change), and weight is working memory.
	inverse, weight float64
}

// A point is one with the function's value and gradient.
type point struct {
	x, gradient []float64
	value       float64
}

// Minimize moves x downhill and returns its value. It goes on while a step can be found, and more,
// which is told the value after each, returns true.
func (d *Descent) Minimize(f Function, x []float64, more func(value float64) bool) float64 {
	n := len(x)
	at, trial := point{x: slices.Clone(x), gradient: make([]float64, n)}, point{x: make([]float64, n), gradient: make([]float64, n)}
	at.value = f(at.x, at.gradient)
	for direction := make([]float64, n); ; {
		d.findDirection(direction, at.gradient)
		if !d.searchLine(f, &at, &trial, direction) {
			break
		}
		d.learn(&at, &trial)
		if at, trial = trial, at; !more(at.value) {
			break
		}
	}
	copy(x, at.x)
	return at.value
}

// findDirection multiplies the gradient by the negative inverse of the curvature, in two loops.
func (d *Descent) findDirection(direction, gradient []float64) {
	for i, slope := range gradient {
		direction[i] = -slope
	}
	if len(d.pairs) == 0 {
		return
	}
	for i := range slices.Backward(d.pairs) {
		p := &d.pairs[i]
		p.weight = p.inverse * dot(p.step, direction)
		addTimes(direction, p.change, -p.weight)
	}
	curvature := d.Curvature
	if last := &d.pairs[len(d.pairs)-1]; curvature == 0 {
		curvature = last.inverse * dot(last.change, last.change)
	}
	scale := 1 / curvature
	for i := range direction {
		direction[i] *= scale
	}
	for i := range d.pairs {
		p := &d.pairs[i]
		addTimes(direction, p.step, p.weight-float64(p.inverse*dot(p.change, direction)))
	}
}

// searchLine looks for a trial point that lies lower, and past the steepest part of the line.
func (d *Descent) searchLine(f Function, from, trial *point, direction []float64) (found bool) {
	const mostTrials, leastGain, steepest = 20, 1e-4, 0.9
	slope := dot(direction, from.gradient)
	if !(slope < 0) {
		return false
	}
	short, long := 0.0, math.Inf(1)
	length := min(1, d.LongestStep/max(slices.Max(direction), -slices.Min(direction)))
	for range mostTrials {
		copy(trial.x, from.x)
		addTimes(trial.x, direction, length)
		trial.value = f(trial.x, trial.gradient)
		gain, expected := from.value-trial.value, -float64(length*slope)
		switch {
		case !(gain >= leastGain*expected):
			long = length
		case dot(direction, trial.gradient) < steepest*slope:
			short = length
		default:
			return true
		}
		switch {
		case short == 0: // go to the bottom of a parabola
			length *= min(max(0.5*expected/(expected-gain), 0.1), 0.5)
		case math.IsInf(long, 1):
			length *= 3
		default:
			length = float64(0.5 * (short + long))
		}
	}
	return false
}

func (d *Descent) learn(from, to *point) {
	var p pair
	if len(d.pairs) == d.Memory {
		p, d.pairs = d.pairs[0], slices.Delete(d.pairs, 0, 1)
	}
	p.step, p.change = append(p.step[:0], to.x...), append(p.change[:0], to.gradient...)
	addTimes(p.step, from.x, -1)
	addTimes(p.change, from.gradient, -1)
	if product := dot(p.step, p.change); product > 0 { // as it is but for rounding
		p.inverse = 1 / product
		d.pairs = append(d.pairs, p)
	}
}

// dot keeps four sums, which the processor can work on at once.
func dot(a, b []float64) float64 {
	var s0, s1, s2, s3 float64
	for ; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		s0, s1, s2, s3 = s0+float64(a[0]*b[0]), s1+float64(a[1]*b[1]), s2+float64(a[2]*b[2]), s3+float64(a[3]*b[3])
	}
	for i := range a {
		s0 += float64(a[i] * b[i])
	}
	return s0 + s1 + s2 + s3
}

func addTimes(sum, x []float64, factor float64) {
	for i, v := range x[:len(sum)] {
		sum[i] += float64(factor * v)
	}
}
