package search

import (
	"context"
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/internal/plan/lbfgs"
	"github.com/tailrace-hydro/tailrace/internal/plan/schedule"
	"github.com/tailrace-hydro/tailrace/internal/plan/surrogate"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

const (
	// Valleys are compared at fineBlur, after a descent that ends when its last steps gain less than valleyGain of the merit.
	fineBlur   = 0.006
	valleyGain = 5e-5
	// Settling goes down to lastBlur, and on until they gain less than settledGain.
	lastBlur    = 1e-4
	settledGain = 3e-6
)

// focused is the focus whose limits give way by about as much as a blur.
func focused(blur float64) surrogate.Focus { return surrogate.Focus{Blur: blur, Stiffness: 0.4 / blur} }

// afresh is the focus for a start that may be far from any good plan. Its limits hardly count. Stiff ones would have every
// reservoir upstream drawn down at once to meet them, and a pool that has lost its head does not get it back.
var afresh = surrogate.Focus{Blur: 0.3, Stiffness: 0.004}

// An explorer descends on the surrogate of a model. Its points are those of a space, in units of each scale.
type explorer struct {
	*surrogate.Model
	space *space
	// allowed holds the volumes that it must keep to.
	allowed objective.Vector
}

// A valley is the bottom of one.
type valley struct {
	X []float64
	// Merit is the least at fineBlur, with the surrogate fitted to X.
	Merit float64
	// Objectives are the model's, if it has been settled. IsBroken is true if that could not keep to the volumes.
	Objectives objective.Vector
	IsBroken   bool
}

// A task is what explorers are to do: vary a space, with no more of any volume than its base has. A strict one allows none at all.
type task struct {
	Space    *space
	IsStrict bool
}

// allowed gives the volumes that the task allows in a model.
func (t task) allowed(m *reservoir.Model) objective.Vector {
	if t.IsStrict {
		return make(objective.Vector, m.Objectives())
	}
	return schedule.Score(m, t.Space.Rule, t.Space.Base).Objectives
}

func (t task) newExplorer(m *reservoir.Model) *explorer {
	s := t.Space
	variables := make([]surrogate.Variable, len(s.Varied))
	for d, index := range s.Varied {
		variables[d] = surrogate.Variable{Index: index, Scale: s.Scale[d]}
	}
	return &explorer{surrogate.New(m, schedule.Plan{Rule: s.Rule, Decisions: s.Base}, variables, !t.IsStrict), s, t.allowed(m)}
}

// inScales gives the coordinates of a candidate in units of each scale.
func (s *space) inScales(candidate []float64) []float64 {
	x := s.pointOf(candidate)
	for d := range x {
		x[d] /= s.Scale[d]
	}
	return x
}

// fromScales is its inverse, within the bounds.
func (s *space) fromScales(x []float64) []float64 {
	point := make([]float64, len(x))
	for d := range x {
		point[d] = min(max(x[d]*s.Scale[d], 0), s.Upper[d])
	}
	return s.candidates(point)
}

func (e *explorer) fit(x []float64) objective.Vector { return e.Fit(e.space.fromScales(x)) }

// meritAt is the surrogate's in a focus.
func (e *explorer) meritAt(f surrogate.Focus) lbfgs.Function {
	return func(x, slopes []float64) float64 { return e.Merit(f, x, slopes) }
}

// tethered adds to a function the square of the distance from a point, times a stiffness.
func tethered(f lbfgs.Function, point []float64, stiffness float64) lbfgs.Function {
	return func(x, slopes []float64) float64 {
		value := f(x, slopes)
		for d := range x {
			pull := float64(stiffness * (x[d] - point[d]))
			value, slopes[d] = value+float64(pull*(x[d]-point[d])), slopes[d]+pull+pull
		}
		return value
	}
}

// minimize moves x down a function, until its last steps gain less than a share of it. It gives
// up sooner if they gain too little to get under a goal.
func minimize(ctx context.Context, d *lbfgs.Descent, f lbfgs.Function, x []float64, share, goal float64) float64 {
	const lastSteps, hope = 10, 10
	var values []float64
	return d.Minimize(f, x, func(value float64) bool {
		gain := math.Inf(1)
		if values = append(values, value); len(values) > lastSteps {
			gain = values[len(values)-1-lastSteps] - value
		}
		isGaining := gain > float64(share*math.Abs(value))+1e-9 && value-float64(hope*gain) < goal
		return isGaining && len(values) < min(150+len(x)/2, 600) && ctx.Err() == nil
	})
}

// newDescent returns one that learns the curvature from at least so many steps, and from more for a long cascade. With few
// coordinates it can afford to learn that of every corner, and takes about the deviation's own for the rest.
func newDescent(x []float64, memory int) *lbfgs.Descent {
	const few, longestStep = 48, 0.3
	if len(x) <= few {
		return &lbfgs.Descent{Memory: 3 * len(x), Curvature: 3, LongestStep: longestStep}
	}
	return &lbfgs.Descent{Memory: memory + min(len(x)/16, 50), LongestStep: longestStep}
}

// explore descends from a focus that hides the small valleys. It stiffens the limits and then sharpens the blur, down to
// fineBlur: graduated optimisation. It returns the merit there, or any that is higher than the goal.
func (e *explorer) explore(ctx context.Context, x []float64, f surrogate.Focus, goal float64) float64 {
	const memory, stiffening, sharpening = 10, 10, 4
	d := newDescent(x, memory)
	for f.Blur > 2*fineBlur {
		minimize(ctx, d, e.meritAt(f), x, 10*valleyGain, math.Inf(1))
		if f.Stiffness *= stiffening; f.Stiffness < focused(f.Blur).Stiffness {
			e.fit(x) // it has come far
		} else {
			f = focused(f.Blur / sharpening)
		}
	}
	return minimize(ctx, d, e.meritAt(focused(fineBlur)), x, valleyGain, goal)
}

// settle takes a point that has been explored to the bottom of the model's own valley.
func (e *explorer) settle(ctx context.Context, from []float64) valley {
	v := e.sharpen(ctx, from, surrogate.Focus{Blur: fineBlur})
	if v.IsBroken { // it may lie on a flat just beyond a limit, which a wide blur with stiff limits can see back across
		if again := e.sharpen(ctx, from, surrogate.Focus{Blur: 0.5, Stiffness: 1000}); !again.IsBroken {
			v = again
		}
	}
	v.Merit = e.sketch(ctx, slices.Clone(v.X)).Merit
	return v
}

// sharpen takes a focus down to lastBlur, and fits the surrogate again after each step. It then tightens each limit that the
// model finds broken, until there is none. A fit holds only near its point, so each descent is tethered to that, ever more stiffly.
func (e *explorer) sharpen(ctx context.Context, from []float64, f surrogate.Focus) valley {
	const memory, sharpening, mostTightenings, margin = 40, 6, 6, 1e-5
	defer e.Loosen()
	d, v := newDescent(from, memory), valley{X: slices.Clone(from), IsBroken: true}
	e.fit(v.X)
	for tether, tightenings := 0.02, 0; v.IsBroken && tightenings <= mostTightenings; tether *= 4 {
		f.Blur = max(f.Blur/sharpening, lastBlur)
		f.Stiffness = max(f.Stiffness, focused(f.Blur).Stiffness)
		minimize(ctx, d, tethered(e.meritAt(f), slices.Clone(v.X), tether), v.X, settledGain, math.Inf(1))
		if v.Objectives = e.fit(v.X); f.Blur == lastBlur {
			v.IsBroken, tightenings = compareVolumes(v.Objectives, e.allowed) > 0, tightenings+1
			e.Tighten(margin)
		}
	}
	return v
}

// sketch fits the surrogate to a point that has been explored, and descends once more. It costs much less than settling.
func (e *explorer) sketch(ctx context.Context, x []float64) valley {
	e.fit(x)
	return valley{X: x, Merit: e.explore(ctx, x, focused(fineBlur), math.Inf(1))}
}

// goal is the merit that a descent must get under to be worth keeping in the valley's place.
func (v valley) goal() float64 {
	if v.IsBroken {
		return math.Inf(1)
	}
	return v.Merit
}

func (v valley) planIn(s *space) schedule.Plan {
	return schedule.Plan{Rule: s.Rule, Decisions: s.fromScales(v.X), Objectives: v.Objectives}
}
