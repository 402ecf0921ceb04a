package network

import (
	"math"

	"github.com/tailrace-hydro/tailrace/internal/plan/lp"
)

// keepMargin asks that a margin, which has a value in the trace and changes by a sum, is not negative, and
// charges an objective with what it falls short. It returns the margin as far as it is kept.
func (n *network) keepMargin(index int, margin float64, change lp.Sum) lp.Var {
	return n.keepMarginAt(index, 1, margin, change)
}

// keepMarginAt is keepMargin at a price for each m³.
func (n *network) keepMarginAt(index int, price, margin float64, change lp.Sum) lp.Var {
	breach := n.Free(max(-margin, 0), 0, unbounded)
	n.volumes[index] = append(n.volumes[index], breach.Times(price))
	return n.Define(max(margin, 0), 0, unbounded, change, lp.Total(breach))
}

// addLimits adds the operating limits on water, and lets the fixed release be cut only at one that
// ranks before it, or in an empty pool.
func (n *network) addLimits(c *node) {
	b, p, index := c.balance, c.inputs, n.layout.OutflowBreach
	outflowMargin, fallMargin := lp.None, lp.None
	if p.MaxOutflow != nil {
		outflowMargin = n.keepMargin(index, *p.MaxOutflow-b.Outflow, c.outflow.Times(-1))
	}
	if lowest, perStart := c.endBound(true); !math.IsInf(lowest, 0) {
		fallMargin = n.keepMargin(index, b.End-lowest, append(c.start.Times(-perStart), c.end...))
	}
	if highest, perStart := c.endBound(false); !math.IsInf(highest, 0) {
		n.keepMargin(index, highest-b.End, append(c.start.Times(perStart), c.end.Times(-1)...))
	}
	if p.MinStorage > max(b.End-c.reach, c.lowestEnd) {
		n.keepMargin(n.layout.StorageBreach, b.End-p.MinStorage, c.end)
	}
	if c.releaseCut != lp.None {
		room := n.lesserOf(c.live, fallMargin)
		if len(c.withdrawn) > 0 { // the release comes before the users on the pool
			room = n.Define(n.Value(room)+b.Withdrawn, 0, unbounded, lp.Total(room), c.withdrawn)
		}
		n.Either(c.releaseCut.AtLower(), n.lesserOf(room, outflowMargin).AtLower())
	}
}

// endBound is the lowest or the highest end storage that the limits on level change allow, and its
// change for one more m³ at the start. It is infinite if there is no such limit.
func (c *node) endBound(lowest bool) (storage, perStart float64) {
	bound := func(start float64) float64 {
		low, high := c.res.EndRange(c.inputs, start)
		if lowest {
			return low
		}
		return high
	}
	start, step := c.balance.Start, 1+float64(1e-6*c.balance.Start)
	if storage = bound(start); math.IsInf(storage, 0) || c.res.Level.IsStraight() {
		return storage, 1
	}
	if !c.res.Level.Covers(start + step) {
		step = -step
	}
	const steepest = 100 // a flat piece of the curve makes the bound jump
	return storage, min(max((bound(start+step)-storage)/step, 0), steepest)
}

// notNegative adds a variable that equals a sum, and may not fall below zero.
func (n *network) notNegative(sum lp.Sum) lp.Var { return n.Define(n.Sum(sum), 0, unbounded, sum) }

// lesserOf adds the lesser of two variables that are not negative. The second may be None.
func (n *network) lesserOf(a, b lp.Var) lp.Var {
	if b == lp.None {
		return a
	}
	lesser := n.Free(min(n.Value(a), n.Value(b)), 0, unbounded)
	above := func(v lp.Var) lp.Bound { return n.notNegative(lp.Sum{v.Times(1), lesser.Times(-1)}).AtLower() }
	n.Either(above(a), above(b))
	return lesser
}
