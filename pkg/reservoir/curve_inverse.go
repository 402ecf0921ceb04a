package reservoir

import (
	"math"
	"slices"
	"sync"
)

// inverses give the x at which a curve that never falls passes a finite y. Where it is flat there are many.
// Few curves need them, so they are worked out on demand.
type inverses struct {
	once                              sync.Once
	last, lastExtended, firstExtended *Curve
}

// lastNotAbove gives the x past which the curve is above y: −Inf if it always is, and +Inf if it never is.
func (c *Curve) lastNotAbove() *Curve {
	c.inverted.once.Do(c.invert)
	return c.inverted.last
}

// extendedInverses have the curve's first and last piece drawn on, unless they are flat. They give the
// least x at which that reaches y, and the x past which it is above y.
func (c *Curve) extendedInverses() (firstReaching, lastNotAbove *Curve) {
	c.inverted.once.Do(c.invert)
	return c.inverted.firstExtended, c.inverted.lastExtended
}

func (c *Curve) invert() {
	n, lowest := len(c.segments), c.segments[0].a
	pieces, highest := []segment{{lo: math.Inf(-1), hi: lowest, a: math.Inf(-1)}}, lowest
	for i := 1; i < n-1; i++ {
		next := &c.segments[i+1]
		if y := next.at(next.lo); y > highest && c.segments[i].b > 0 {
			pieces, highest = append(pieces, c.segments[i].inverse(highest, y)), y
		}
	}
	pieces = append(pieces, segment{lo: highest, hi: math.Inf(1), a: math.Inf(1)})
	c.inverted.last = curveOf(pieces, lowest, highest)

	pieces = slices.Clone(pieces)
	if n > 1 && c.segments[1].b > 0 {
		pieces[0] = c.segments[1].inverse(math.Inf(-1), lowest)
	}
	if n > 1 && c.segments[n-2].b > 0 {
		pieces[len(pieces)-1] = c.segments[n-2].inverse(highest, math.Inf(1))
	}
	c.inverted.lastExtended = curveOf(pieces, lowest, highest)

	pieces = slices.Clone(pieces)
	for i := 1; i < len(pieces); i++ { // a y on a knot now belongs to the piece below it
		pieces[i].lo = math.Nextafter(pieces[i].lo, math.Inf(1))
		pieces[i-1].hi = pieces[i].lo
	}
	c.inverted.firstExtended = curveOf(pieces, lowest, highest)
}

// inverse solves a rising segment's line for x, as a segment from one y to another.
func (s *segment) inverse(lo, hi float64) segment {
	return segment{lo: lo, hi: hi, a: -s.a / s.b, b: 1 / s.b}
}
