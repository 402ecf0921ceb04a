package search

import (
	"context"
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/pkg/swarm"
)

const (
	// probe is the step of a finite difference, as a share of a coordinate's scale.
	probe        = 1e-6
	descentSteps = 300
	// A descent ends after this many steps in a row that gain next to nothing.
	descentPatience = 20
	maxRestarts     = 5
	maxCuts         = 48
)

// A descent lowers one objective by gradient steps while those before it stay as
// they are. It learns where they rise from the trial points that break them: each
// such point gives a cutting plane that later steps keep to. Steps and gradients
// are in units of each coordinate's scale.
type descent struct {
	*walker
	objective int
	x, value  []float64 // the current point and its objectives
	gradient  []float64
	last      []float64 // the step that led here
	length    float64   // a step is about length × gradient
	cuts      []*cut
	restarts  int
}

// A cut allows the steps with normal · step ≤ slack. Its normal has length 1.
type cut struct {
	normal        []float64
	slack, weight float64
}

// descendFromBest descends from the best point, with its targets on their flats unless that does harm.
func (w *walker) descendFromBest(ctx context.Context) error {
	loose, _ := w.flats()
	value, err := w.visit(ctx, loose)
	if err != nil {
		return err
	}
	if gained(value, w.value, localGain) {
		return w.descend(ctx, w.best, w.value)
	}
	return w.descend(ctx, loose, value)
}

// descend lowers each objective in turn, from a candidate x with those values.
func (w *walker) descend(ctx context.Context, x, value []float64) error {
	for k := range value {
		if k < w.layout.Cost && !objective.Counts(value[k]) {
			continue
		}
		d := &descent{walker: w, objective: k, x: x, value: value, last: make([]float64, len(x))}
		if err := d.run(ctx); err != nil {
			return err
		}
		x, value = d.x, d.value
	}
	return nil
}

func (d *descent) run(ctx context.Context) error {
	for step, idle := 0, 0; step < descentSteps && idle < descentPatience; step++ {
		before := d.value[d.objective]
		if more, err := d.step(ctx); err != nil || !more {
			return err
		}
		if idle++; before-d.value[d.objective] > max(localGain*math.Abs(before), d.resolution()) {
			idle = 0
		}
	}
	return nil
}

// resolution is the least change of the objective that counts.
func (d *descent) resolution() float64 {
	if d.objective < d.layout.Cost {
		return objective.LeastVolume
	}
	return 1e-12
}

// step tries one step, and reports whether another may help.
func (d *descent) step(ctx context.Context) (bool, error) {
	if d.gradient == nil {
		gradients, err := d.gradients(ctx, d.x, d.value)
		if err != nil {
			return false, err
		}
		d.gradient = gradients[d.objective]
	}
	steepest := max(slices.Max(d.gradient), -slices.Min(d.gradient))
	if steepest == 0 {
		return false, nil
	}
	if d.length == 0 {
		d.length = 0.25 / steepest
		if d.objective == d.layout.Cost {
			d.length = min(d.length, 0.5) // the deviation's own curvature is 2
		}
	}
	direction := d.direction()
	if expected := -dot(direction, d.gradient); expected < max(d.resolution(), 0.1*localGain*math.Abs(d.value[d.objective])) {
		// Cuts from far off can wall in a point that could still move: learn them anew, nearer.
		walled := len(d.cuts) > 0 && d.restarts < maxRestarts
		d.cuts, d.length, d.restarts = nil, d.length/8, d.restarts+1
		return walled, nil
	}

	// Each trial is so much of the direction and so much of the last step.
	trials := [][2]float64{{1, 0}, {2, 0}, {0.5, 0}, {0.25, 0}, {1.0 / 16, 0}, {1.0 / 64, 0}, {1, 0.5}, {0.5, 0.5}, {1, 1}, {0.5, 1}}
	points := make([][]float64, len(trials))
	scores, err := d.vary(ctx, d.x, len(trials), func(c int, x []float64) {
		for i := range x {
			x[i] += float64(d.Scale[i] * (float64(trials[c][0]*direction[i]) + float64(trials[c][1]*d.last[i])))
		}
		points[c] = x
	})
	if err != nil {
		return false, err
	}
	best, bestScore := -1, d.value
	for c := range trials {
		if swarm.Less(d.row(scores, c), bestScore) {
			best, bestScore = c, d.row(scores, c)
		}
	}
	broke, err := d.learn(ctx, points[0], d.row(scores, 0))
	if err != nil {
		return false, err
	}
	switch {
	case best < 0 && !broke:
		d.length /= 64
	case best < 0:
		d.length *= 0.85
	case broke && trials[best][0] >= 0.5:
		d.length *= 1.25
	case !broke:
		d.length *= max(trials[best][0], 0.25)
	}
	if best >= 0 {
		d.moveTo(points[best], bestScore)
	}
	return true, nil
}

// gradients returns the slope of each objective at x.
func (d *descent) gradients(ctx context.Context, x, value []float64) ([][]float64, error) {
	step := func(i int) float64 {
		if x[i]+float64(probe*d.Scale[i]) > d.Upper[i] {
			return -probe
		}
		return probe
	}
	scores, err := d.vary(ctx, x, len(x), func(i int, y []float64) { y[i] += float64(step(i) * d.Scale[i]) })
	if err != nil {
		return nil, err
	}
	gradients := make([][]float64, d.objective+1)
	for k := range gradients {
		gradients[k] = make([]float64, len(x))
		for i := range x {
			gradients[k][i] = (d.row(scores, i)[k] - value[k]) / step(i)
		}
	}
	return gradients, nil
}

// learn adds a cut for each earlier objective that is worse at y than at the
// current point, and reports whether there was one.
func (d *descent) learn(ctx context.Context, y, value []float64) (broke bool, err error) {
	var gradients [][]float64
	for k := range d.objective {
		level := objective.Whole(d.value[k])
		if value[k] < level+objective.LeastVolume {
			continue
		}
		if broke = true; gradients == nil {
			if gradients, err = d.gradients(ctx, y, value); err != nil {
				return false, err
			}
		}
		size := math.Sqrt(dot(gradients[k], gradients[k]))
		if size == 0 {
			continue
		}
		// Aim a little inside, as the edge is curved.
		c := &cut{normal: scaled(gradients[k], 1/size)}
		c.slack = dot(c.normal, d.stepTo(y)) - (value[k]-level)*1.01/size
		d.cuts = slices.DeleteFunc(d.cuts, func(old *cut) bool { return dot(old.normal, c.normal) > 0.9995 })
		d.cuts = append(d.cuts, c)
	}
	for len(d.cuts) > maxCuts {
		idle := max(slices.IndexFunc(d.cuts, func(c *cut) bool { return c.weight == 0 }), 0)
		d.cuts = slices.Delete(d.cuts, idle, idle+1)
	}
	return broke, nil
}

func (d *descent) stepTo(y []float64) []float64 {
	step := make([]float64, len(y))
	for i := range y {
		step[i] = (y[i] - d.x[i]) / d.Scale[i]
	}
	return step
}

func (d *descent) moveTo(y, value []float64) {
	d.last = d.stepTo(y)
	for _, c := range d.cuts {
		c.slack = max(c.slack-dot(c.normal, d.last), 0) // y is allowed, whatever an old cut says
	}
	d.x, d.value, d.gradient = y, value, nil
}

// direction is the gradient step projected onto the cuts and the bounds, by
// Hildreth's method: each cut in turn pushes the step back by a weight.
func (d *descent) direction() []float64 {
	const sweeps = 200
	free := scaled(d.gradient, -d.length)
	lo, hi := d.stepTo(make([]float64, len(free))), d.stepTo(d.Upper)
	step := make([]float64, len(free))
	push := func(normal []float64, by float64) {
		for i, n := range normal {
			free[i] -= float64(by * n)
			step[i] = min(max(free[i], lo[i]), hi[i])
		}
	}
	push(free, 0)
	for _, c := range d.cuts {
		c.weight = 0
	}
	for range sweeps {
		moved := 0.0
		for _, c := range d.cuts {
			if by := max(dot(c.normal, step)-c.slack, -c.weight); by != 0 {
				c.weight += by
				push(c.normal, by)
				moved = max(moved, math.Abs(by))
			}
		}
		if moved < 1e-10 {
			break
		}
	}
	return step
}

func dot(a, b []float64) (sum float64) {
	for i := range a {
		sum += float64(a[i] * b[i])
	}
	return sum
}
