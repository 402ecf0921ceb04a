package reservoir

import (
	"math"
	"sort"
)

// bucketsPerSegment sizes a curve's look-up table, so that few buckets hold more
// than one knot.
const bucketsPerSegment = 4

// A Curve is a piecewise linear function that holds its end values beyond its ends.
type Curve struct {
	// segments has a flat one before the first point and one after the last.
	segments []segment
	columns  []float64 // the segments again, for the vector kernel
	// buckets gives, for equal steps of x, the first segment that may hold it.
	buckets     []int32
	first, last float64
	perBucket   float64
	lastBucket  float64
	// dip is the most by which the curve falls from any point to a later one.
	dip float64
}

// A segment is y = a + b x for lo ≤ x < hi.
type segment struct {
	lo, hi, a, b float64
	// steepest is the greatest slope of this segment and all above it.
	steepest float64
}

func (s *segment) holds(x float64) bool { return x >= s.lo && x < s.hi }

func (s *segment) at(x float64) float64 { return s.a + float64(s.b*x) }

// NewCurve joins the points (x[i], y[i]). There must be at least one, and x must
// rise strictly. A single point makes a constant.
func NewCurve(x, y []float64) *Curve {
	n := len(x)
	if n == 1 {
		whole := segment{lo: math.Inf(-1), hi: math.Inf(1), a: y[0]}
		return &Curve{segments: []segment{whole}, columns: columnsOf([]segment{whole}), buckets: []int32{0}, first: x[0], last: x[0]}
	}
	c := &Curve{first: x[0], last: x[n-1], segments: make([]segment, 0, n+1)}
	c.segments = append(c.segments, segment{lo: math.Inf(-1), hi: x[0], a: y[0]})
	high := y[0]
	for i := 1; i < n; i++ {
		b := (y[i] - y[i-1]) / (x[i] - x[i-1])
		c.segments = append(c.segments, segment{lo: x[i-1], hi: x[i], a: y[i-1] - float64(b*x[i-1]), b: b})
		high = max(high, y[i])
		c.dip = max(c.dip, high-y[i])
	}
	c.segments = append(c.segments, segment{lo: x[n-1], hi: math.Inf(1), a: y[n-1]})
	for i := n - 1; i >= 0; i-- {
		c.segments[i].steepest = max(c.segments[i].b, c.segments[i+1].steepest)
	}

	c.columns = columnsOf(c.segments)

	c.buckets = make([]int32, bucketsPerSegment*n)
	c.perBucket = float64(len(c.buckets)) / (c.last - c.first)
	c.lastBucket = float64(len(c.buckets) - 1)
	next := 0
	for i := range c.segments {
		// Every x below a segment's end falls in that end's bucket or an earlier one.
		for end := c.bucket(c.segments[i].hi); next <= end; next++ {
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
func (c *Curve) segment(x float64) *segment {
	i := c.buckets[c.bucket(x)]
	for x >= c.segments[i].hi {
		i++
	}
	return &c.segments[i]
}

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
	return 1 / c.segment(max(x, c.first)).b
}

// firstReaching is the least x at which a curve that never falls reaches y: −Inf if it is never below
// y, and +Inf if it always is.
func (c *Curve) firstReaching(y float64) float64 {
	return c.crossing(y, func(value float64) bool { return value >= y })
}

// lastNotAbove is the x past which such a curve is above y, likewise.
func (c *Curve) lastNotAbove(y float64) float64 {
	return c.crossing(y, func(value float64) bool { return value > y })
}

// crossing is the x at which the curve passes y, and from which on its values pass a test.
func (c *Curve) crossing(y float64, isPast func(float64) bool) float64 {
	n := len(c.segments)
	if isPast(c.segments[0].a) {
		return math.Inf(-1)
	}
	if !isPast(c.segments[n-1].a) {
		return math.Inf(1)
	}
	next := 2 + sort.Search(n-3, func(i int) bool { s := &c.segments[i+2]; return isPast(s.at(s.lo)) })
	s := &c.segments[next-1]
	if s.b <= 0 {
		return s.hi
	}
	return lesser(larger((y-s.a)/s.b, s.lo), s.hi)
}

// extendedCrossing is the x that find gives for y. Where that is infinite, the curve's first or last piece
// is drawn on, unless it is flat.
func (c *Curve) extendedCrossing(y float64, find func(float64) float64) float64 {
	x, n := find(y), len(c.segments)
	if n == 1 || !math.IsInf(x, 0) {
		return x
	}
	end := &c.segments[1]
	if x > 0 {
		end = &c.segments[n-2]
	}
	if end.b <= 0 {
		return x
	}
	return (y - end.a) / end.b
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
