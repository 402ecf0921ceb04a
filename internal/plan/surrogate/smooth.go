package surrogate

import "math"

// A corner rounds off that of a maximum or a minimum, by a parabola, where the two values are less than its width apart.
type corner struct{ width, perWidth float64 }

func newCorner(width float64) corner { return corner{width, 1 / width} }

// larger returns the rounded maximum, and its slope in a. That in b is the rest of 1.
func (c corner) larger(a, b float64) (value, ofA float64) {
	gap := a - b
	if gap >= c.width {
		return a, 1
	} else if gap <= -c.width {
		return b, 0
	}
	ofA = 0.5 + float64(0.5*gap*c.perWidth)
	return b + float64(c.width*ofA*ofA), ofA
}

// lesser returns the rounded minimum, and its slope in a.
func (c corner) lesser(a, b float64) (value, ofA float64) {
	value, ofA = c.larger(-a, -b)
	return -value, ofA
}

// worstMean is a rounded mean of the highest values. Each may make up at most its cap of the mean, and those within
// a width of the last to count share its place. It writes the slopes in the values.
func worstMean(values, caps []float64, width float64, slopes []float64) (mean float64) {
	low, high := math.Inf(1), math.Inf(-1)
	for _, v := range values {
		low, high = min(low, v-width), max(high, v)
	}
	// Newton's method, kept within bounds, finds the threshold at which the slopes add up to 1.
	threshold, perWidth := high-width, 1/width
	for range 60 {
		var sum, rate float64
		mean = threshold
		for i, v := range values {
			switch above := float64((v - threshold) * perWidth); {
			case above <= 0:
				slopes[i] = 0
			case above < 1:
				slopes[i], rate = float64(caps[i]*above), rate+caps[i]
				mean += float64(0.5 * slopes[i] * (v - threshold))
			default:
				slopes[i] = caps[i]
				mean += float64(caps[i] * (v - threshold - float64(0.5*width)))
			}
			sum += slopes[i]
		}
		if math.Abs(sum-1) < 1e-9 {
			break
		}
		if sum > 1 {
			low = threshold
		} else {
			high = threshold
		}
		if threshold += (sum - 1) * width / rate; !(low < threshold && threshold < high) {
			threshold = float64(0.5 * (low + high))
		}
	}
	return mean
}

// A cubic is a polynomial in (x − middle) × perHalf, from -1 to 1. Beyond that it goes on straight.
type cubic struct {
	middle, perHalf float64
	terms           [4]float64
}

func constant(value float64) cubic { return cubic{terms: [4]float64{value}} }

// fitCubic returns the cubic that meets f at the four Chebyshev points of a range.
func fitCubic(f func(float64) float64, low, high float64) cubic {
	const inner, outer = 0.3826834323650898, 0.9238795325112867
	middle, half := float64(0.5*(low+high)), float64(0.5*(high-low))
	if half < 1 {
		return constant(f(middle))
	}
	parts := func(u float64) (even, odd float64) {
		above, below := f(middle+float64(u*half)), f(middle-float64(u*half))
		return float64(0.5 * (above + below)), (above - below) / (2 * u)
	}
	evenInner, oddInner := parts(inner)
	evenOuter, oddOuter := parts(outer)
	square, cube := (evenOuter-evenInner)/(outer*outer-inner*inner), (oddOuter-oddInner)/(outer*outer-inner*inner)
	return cubic{middle, 1 / half, [4]float64{evenInner - float64(inner*inner*square), oddInner - float64(inner*inner*cube), square, cube}}
}

// at returns the value, and its first and second derivatives.
func (c *cubic) at(x float64) (value, slope, bend float64) {
	whole := float64((x - c.middle) * c.perHalf)
	u := whole
	if u > 1 {
		u = 1
	} else if u < -1 {
		u = -1
	}
	cube := float64(c.terms[3] * u)
	square := c.terms[2] + cube
	line := c.terms[1] + float64(square*u)
	if slope = line + float64((square+cube)*u); u == whole {
		bend = 2 * (square + cube + cube) * c.perHalf * c.perHalf
	}
	return c.terms[0] + float64(line*u) + float64(slope*(whole-u)), slope * c.perHalf, bend
}

// lesser is min without the cost of its care for NaN.
func lesser(a, b float64) float64 {
	if b < a {
		return b
	}
	return a
}
