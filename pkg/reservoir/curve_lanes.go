package reservoir

import (
	"math"

	"github.com/tailrace-hydro/tailrace/internal/lanes"
)

// A segmentMemo holds, for one look-up in the vector code, the segment that each lane found last. Mostly
// that holds the next x too.
type segmentMemo struct {
	curve *Curve
	foundSegment
}

//lanes:each
type foundSegment struct {
	segment //nolint:unused // but for its rows

	rows *foundSegmentRows
}

var holdingNothing = func() (lo lanes.Row) {
	setAll(lo[:], math.Inf(1))
	return lo
}()

// use makes the memo one of a curve.
func (m *segmentMemo) use(c *Curve) {
	if m.curve != c {
		m.forget(c)
	}
}

func (m *segmentMemo) forget(c *Curve) {
	if m.curve == nil {
		m.widen()
	}
	m.curve, *m.rows.lo = c, holdingNothing
}

// find looks up the lanes whose segments do not hold their x. Candidates are mostly alike, so it offers
// the first one's segment to all, for as long as that settles many.
func (m *segmentMemo) find(f *frame, missing lanes.Mask, x *lanes.Row) {
	const many = 8
	for left := missing.Size(); left >= many; {
		before := left
		missing &^= m.offerTogether(f, missing, m.curve.segment(x[missing.First()]), x)
		if left = missing.Size(); before-left < many/2 {
			break
		}
	}
	curve, rows := m.curve, *m.rows
	for ; missing != 0; missing &= missing - 1 {
		c := missing.First()
		s := curve.segment(x[c])
		rows.lo[c], rows.hi[c], rows.a[c], rows.b[c], rows.steepest[c] = s.lo, s.hi, s.a, s.b, s.steepest
	}
}

// offer takes a segment if it holds x.
//
//lanes:kernel
func (m *segmentMemo) offer(s *segment, x float64) (taken bool) { //nolint:unused // but for its vector form
	offered := *s
	if taken = x >= offered.lo && x < offered.hi; taken {
		m.segment = offered
	}
	return taken
}
