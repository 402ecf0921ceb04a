package reservoir

import "math"

// These size a curve's look-up table, so that few buckets hold a knot.
const bucketsPerSegment, leastBuckets = 8, 256

// A Curve is a piecewise linear function that holds its end values beyond its ends.
type Curve struct {
	// segments has a flat one before the first point and one after the last.
	segments []segment
	// buckets gives, for equal steps of x, the first segment that may hold it.
	buckets     []int32
	first, last float64
	perBucket   float64
	lastBucket  float64
	// dip is the most by which the curve falls from any point to a later one.
	dip float64

	inverted *inverses
}

// A segment is y = a + b x for lo ≤ x < hi.
type segment struct {
	lo, hi, a, b float64
	// steepest is the greatest slope of this segment and all above it.
	steepest float64
}

func (s *segment) at(x float64) float64 { return s.a + float64(s.b*x) }

// NewCurve joins the points (x[i], y[i]). There must be at least one, and x must
// rise strictly. A single point makes a constant.
func NewCurve(x, y []float64) *Curve {
	n := len(x)
	if n == 1 {
		return curveOf([]segment{{lo: math.Inf(-1), hi: math.Inf(1), a: y[0]}}, x[0], x[0])
	}
	segments := append(make([]segment, 0, n+1), segment{lo: math.Inf(-1), hi: x[0], a: y[0]})
	high, dip := y[0], 0.0
	for i := 1; i < n; i++ {
		b := (y[i] - y[i-1]) / (x[i] - x[i-1])
		segments = append(segments, segment{lo: x[i-1], hi: x[i], a: y[i-1] - float64(b*x[i-1]), b: b})
		high = max(high, y[i])
		dip = max(dip, high-y[i])
	}
	segments = append(segments, segment{lo: x[n-1], hi: math.Inf(1), a: y[n-1]})
	for i := n - 1; i >= 0; i-- {
		segments[i].steepest = max(segments[i].b, segments[i+1].steepest)
	}
	c := curveOf(segments, x[0], x[n-1])
	c.dip = dip
	return c
}

// curveOf indexes segments that cover all numbers, and meet between first and last.
func curveOf(segments []segment, first, last float64) *Curve {
	c := &Curve{segments: segments, first: first, last: last, buckets: []int32{0}, inverted: new(inverses)}
	if first == last {
		return c
	}
	c.buckets = make([]int32, max(bucketsPerSegment*len(segments), leastBuckets))
	c.perBucket = float64(len(c.buckets)) / (last - first)
	c.lastBucket = float64(len(c.buckets) - 1)
	next := 0
	for i := range segments {
		// Every x below a segment's end falls in that end's bucket or an earlier one.
		for end := c.bucket(segments[i].hi); next <= end; next++ {
			c.buckets[next] = int32(i)
		}
	}
	return c
}

func (c *Curve) bucket(x float64) int {
	at := (x - c.first) * c.perBucket
	if at >= c.lastBucket {
		return len(c.buckets) - 1
	}
	if at > 0 {
		return int(at)
	}
	return 0
}

// segment returns the segment that holds the finite number x.
//
//lanes:lookup
func (c *Curve) segment(x float64) *segment {
	i := c.buckets[c.bucket(x)]
	for x >= c.segments[i].hi {
		i++
	}
	return &c.segments[i]
}

// segmentNear is segment, for a caller that remembers the last answer.
//
//lanes:lookup
func (c *Curve) segmentNear(x float64, last **segment) *segment {
	if s := *last; x < s.lo || x >= s.hi {
		c.seek(x, last)
	}
	return *last
}

// seek is kept apart so that segmentNear is small enough to be inlined.
//
//go:noinline
func (c *Curve) seek(x float64, last **segment) { *last = c.segment(x) }

// At returns the curve's value at the finite number x.
func (c *Curve) At(x float64) float64 { return c.segment(x).at(x) }

// Covers reports whether x lies between the curve's ends, give or take rounding.
// A constant covers everything.
func (c *Curve) Covers(x float64) bool {
	slack := float64(1e-9 * (c.last - c.first))
	return len(c.segments) == 1 || x >= c.first-slack && x <= c.last+slack
}

// inverseSlope is dx/dy at x, or that of the nearer end beyond the ends.
func (c *Curve) inverseSlope(x float64) float64 {
	if len(c.segments) == 1 {
		return 0
	}
	if x >= c.last {
		return 1 / c.segments[len(c.segments)-2].b
	}
	return 1 / c.segment(larger(x, c.first)).b
}

// IsStraight reports whether the curve is one line between its ends.
func (c *Curve) IsStraight() bool {
	for i := 2; i < len(c.segments)-1; i++ {
		if first := c.segments[1].b; math.Abs(c.segments[i].b-first) > 1e-9*first {
			return false
		}
	}
	return true
}
