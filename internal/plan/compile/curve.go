package compile

import (
	"fmt"
	"math"
	"sort"
	"sync"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/units"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

const (
	// newtonSteps is how many straight pieces stand for each interval of a Newton curve.
	newtonSteps = 8
	// A polynomial is cut finer until no piece strays from it by more than
	// polynomialError of its rise, or there are maxPolynomialSteps pieces.
	polynomialError    = 2e-6
	maxPolynomialSteps = 4096
	// tailwaterDip is how far, in m, a fitted tailwater curve may fall: published
	// fits often dip a little at low flow.
	tailwaterDip = 0.1
)

// points is a curve tabulated for straight-line reading. It is empty if the curve
// was absent or faulty.
type points struct{ x, y []float64 }

func (p points) curve() *reservoir.Curve {
	if len(p.x) == 0 {
		return nil
	}
	return reservoir.NewCurve(p.x, p.y)
}

func constant(y float64) *reservoir.Curve { return reservoir.NewCurve([]float64{0}, []float64{y}) }

// A shape says what a curve relates, for checks and messages.
type shape struct {
	x, y i18n.Message
	sign sign
	dip  float64
}

var (
	storageCurve   = shape{x: msgStorage, y: units.Level.Name(), sign: anySign}
	tailwaterCurve = shape{x: units.Flow.Name(), y: units.Level.Name(), sign: anySign, dip: tailwaterDip}
	areaCurve      = shape{x: msgStorage, y: units.Area.Name()}
	spillCurve     = shape{x: msgStorage, y: units.Flow.Name()}
	capacityCurve  = shape{x: msgHead, y: msgOutput}
)

func (c *compiler) curve(place string, curve *v1.Curve, s shape) points {
	if curve == nil {
		return points{}
	}
	before := c.bad.Len()
	if c.checkCurve(place, curve, s); c.bad.Len() > before {
		return points{}
	}
	p := points{curve.GetX(), curve.GetY()}
	var how i18n.Message
	switch {
	case len(curve.GetPolynomial()) > 0:
		p, how = tabulatePolynomial(curve.GetPolynomial(), p.x[0], p.x[1]), msgCheckCoefficients
	case curve.GetInterpolation() == v1.Interpolation_INTERPOLATION_NEWTON:
		p, how = tabulateNewton(p), msgUseLinear
	default:
		return p
	}
	high := p.y[0]
	for i, y := range p.y {
		at := msgShareOfRange.With(100 * (p.x[i] - p.x[0]) / (p.x[len(p.x)-1] - p.x[0]))
		if !fault(y, s.sign).IsZero() {
			c.bad.Add(place, msgImpossibleValue.With(s.y, at, how))
			return points{}
		}
		if high = max(high, y); high-y > s.dip+float64(1e-12*math.Abs(high)) {
			c.bad.Add(place, msgFitFalls.With(s.y, s.x, at, how))
			return points{}
		}
	}
	return p
}

func (c *compiler) checkCurve(place string, curve *v1.Curve, s shape) {
	x, y, polynomial := curve.GetX(), curve.GetY(), curve.GetPolynomial()
	checkEnum(&c.bad, place+".interpolation", curve.GetInterpolation())
	switch {
	case len(polynomial) > maxDegree+1:
		c.bad.Add(place+".polynomial", msgTooManyCoefficients.With(len(polynomial), maxDegree+1))
	case len(polynomial) > 0 && (len(x) != 2 || len(y) > 0 || curve.GetInterpolation() == v1.Interpolation_INTERPOLATION_NEWTON):
		c.bad.Add(place, msgPolynomialWithPoints.With(s.x))
	case len(polynomial) == 0 && len(x) != len(y):
		c.bad.Add(place, msgUnpairedPoints.With(len(x), s.x, len(y), s.y))
	case len(x) < 2 || len(x) > MaxCurvePoints:
		c.bad.Add(place, msgPointCount.With(len(x), MaxCurvePoints))
	}
	checkNumbers(&c.bad, place+".x", x, notNegative)
	checkNumbers(&c.bad, place+".y", y, s.sign)
	checkNumbers(&c.bad, place+".polynomial", polynomial, anySign)
	for i := 1; i < len(x); i++ {
		if x[i]-x[i-1] <= smallest*max(1, x[i]) {
			c.bad.Add(fmt.Sprintf("%s.x[%d]", place, i), msgPointsOutOfOrder.With(s.x, i, i+1))
		}
	}
	for i := 1; i < len(y); i++ {
		if y[i] < y[i-1] {
			c.bad.Add(fmt.Sprintf("%s.y[%d]", place, i), msgPointsFall.With(s.y, i, i+1))
		}
	}
}

func tabulatePolynomial(coefficients []float64, from, to float64) points {
	at := func(x float64) (y float64) {
		for i := len(coefficients) - 1; i >= 0; i-- {
			y = float64(y*x) + coefficients[i]
		}
		return y
	}
	allowed := polynomialError * math.Abs(at(to)-at(from))
	for steps := 16; ; steps *= 2 {
		p := points{[]float64{from}, []float64{at(from)}}
		worst := 0.0
		for i := 1; i <= steps; i++ {
			x := to - (to-from)*float64(steps-i)/float64(steps)
			p.x, p.y = append(p.x, x), append(p.y, at(x))
			worst = max(worst, math.Abs(at(0.5*(p.x[i-1]+x))-float64(0.5*(p.y[i-1]+p.y[i]))))
		}
		// The last test keeps the knots of a very narrow range apart.
		if worst <= allowed || steps >= maxPolynomialSteps || p.x[1]-from < smallest*to {
			return p
		}
	}
}

// tabulateNewton reads each interval by the polynomial through the four nearest
// points, built from divided differences.
func tabulateNewton(p points) points {
	var out points
	n := len(p.x)
	for i := range n - 1 {
		first := max(0, min(i-1, n-4))
		x := p.x[first:min(first+4, n)]
		var differences [4]float64
		copy(differences[:], p.y[first:])
		for order := 1; order < len(x); order++ {
			for j := len(x) - 1; j >= order; j-- {
				differences[j] = (differences[j] - differences[j-1]) / (x[j] - x[j-order])
			}
		}
		out.x, out.y = append(out.x, p.x[i]), append(out.y, p.y[i])
		for step := 1; step < newtonSteps; step++ {
			at := p.x[i] + float64((p.x[i+1]-p.x[i])*float64(step)/newtonSteps)
			y := 0.0
			for j := len(x) - 1; j >= 0; j-- {
				y = float64(y*(at-x[j])) + differences[j]
			}
			out.x, out.y = append(out.x, at), append(out.y, y)
		}
	}
	return points{append(out.x, p.x[n-1]), append(out.y, p.y[n-1])}
}

// storageAt returns the least storage at which the pool stands at a level.
func (p points) storageAt(level float64) (float64, bool) {
	const slack = 1e-9 // m; absorbs a change of unit
	last := len(p.y) - 1
	if level < p.y[0]-slack || level > p.y[last]+slack {
		return 0, false
	}
	i := sort.SearchFloat64s(p.y, min(level, p.y[last]))
	if i == 0 || p.y[i] <= level {
		return p.x[i], true
	}
	return p.x[i-1] + (p.x[i]-p.x[i-1])*(level-p.y[i-1])/(p.y[i]-p.y[i-1]), true
}

// Storages returns a function that turns a pool level, m, into a storage, m³, by a
// storage curve.
func Storages(curve *v1.Curve) func(level float64) (float64, error) {
	tabulated := sync.OnceValue(func() points { return new(compiler).curve("level_storage", curve, storageCurve) })
	return func(level float64) (float64, error) {
		p := tabulated()
		if len(p.x) == 0 {
			return 0, msgLevelNeedsCurve.Err()
		}
		storage, ok := p.storageAt(level)
		if !ok || math.IsNaN(level) {
			return 0, msgLevelOffCurveSI.With(level, p.y[0], p.y[len(p.y)-1]).Err()
		}
		return storage, nil
	}
}
