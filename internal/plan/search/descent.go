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
	probe = 1e-6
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
	broken    scored // a trial that has yet to be learned from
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
	for step, idle := 0, 0; step < d.gait.steps && idle < descentPatience; step++ {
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
	if err := d.findGradients(ctx); err != nil {
		return false, err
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

	trials := d.gait.trials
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
	broke := d.breaks(d.row(scores, 0))
	if broke {
		d.broken = scored{points[0], d.row(scores, 0)}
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

// A scored point has its objectives.
type scored struct{ x, value []float64 }

// findGradients finds that at the current point if it has moved, and learns from the last trial if that broke an
// earlier objective. The two take one batch.
func (d *descent) findGradients(ctx context.Context) error {
	var at []scored
	if d.broken.x != nil {
		at = append(at, d.broken)
	}
	if d.gradient == nil {
		at = append(at, scored{d.x, d.value})
	}
	n := len(d.x)
	step := func(p scored, i int) float64 {
		if p.x[i]+float64(probe*d.Scale[i]) > d.Upper[i] {
			return -probe
		}
		return probe
	}
	scores, err := d.vary(ctx, d.x, len(at)*n, func(c int, y []float64) {
		copy(y, at[c/n].x)
		y[c%n] += float64(step(at[c/n], c%n) * d.Scale[c%n])
	})
	if err != nil {
		return err
	}
	gradient := func(j, k int) []float64 {
		slopes := make([]float64, n)
		for i := range slopes {
			slopes[i] = (d.row(scores, j*n+i)[k] - at[j].value[k]) / step(at[j], i)
		}
		return slopes
	}
	if d.gradient == nil {
		d.gradient = gradient(len(at)-1, d.objective)
	}
	if d.broken.x != nil {
		d.learn(d.broken, func(k int) []float64 { return gradient(0, k) })
		d.broken = scored{}
	}
	return nil
}

// exceeds reports whether objective k is worse in some objectives than at the current point.
func (d *descent) exceeds(value []float64, k int) bool {
	return value[k] >= objective.Whole(d.value[k])+objective.LeastVolume
}

// breaks reports whether any earlier objective is.
func (d *descent) breaks(value []float64) bool {
	for k := range d.objective {
		if d.exceeds(value, k) {
			return true
		}
	}
	return false
}

// learn adds a cut for each earlier objective that is worse at a point than at the current one.
func (d *descent) learn(y scored, gradientOf func(k int) []float64) {
	for k := range d.objective {
		if !d.exceeds(y.value, k) {
			continue
		}
		gradient := gradientOf(k)
		size := math.Sqrt(dot(gradient, gradient))
		if size == 0 {
			continue
		}
		// Aim a little inside, as the edge is curved.
		c := &cut{normal: scaled(gradient, 1/size)}
		c.slack = max(dot(c.normal, d.stepTo(y.x))-(y.value[k]-objective.Whole(d.value[k]))*1.01/size, 0)
		d.cuts = slices.DeleteFunc(d.cuts, func(old *cut) bool { return dot(old.normal, c.normal) > 0.9995 })
		d.cuts = append(d.cuts, c)
	}
	for len(d.cuts) > maxCuts {
		idle := max(slices.IndexFunc(d.cuts, func(c *cut) bool { return c.weight == 0 }), 0)
		d.cuts = slices.Delete(d.cuts, idle, idle+1)
	}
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
