package reservoir

import (
	"math"
	"slices"
)

// window is how many neighbouring segments of a curve the kernel searches in registers.
const window = 16

// columnsOf lays out segments for the kernel: all lo, all a, all b, all steepest,
// each padded so that a window may start at any segment.
func columnsOf(segments []segment) []float64 {
	n := len(segments) + window
	columns := slices.Repeat([]float64{math.Inf(1)}, 4*n)
	for i, s := range segments {
		columns[i], columns[n+i], columns[2*n+i], columns[3*n+i] = s.lo, s.a, s.b, s.steepest
	}
	return columns
}

// A plain stage is one that the vector kernel can run: see kernel_support.go. This type
// holds its constants and rows for the kernel, which repeats the steps of Stage.Run on
// eight candidates at once, to the same bits. A candidate in a rare state, such as past
// the peak of its energy, is left to Stage.
//
//nolint:unused // the assembly uses the first fields
type plain struct {
	// What one pass of the kernel leaves for the next: a value or a bit per lane.
	available, bypassTo, base, offset, perMostHead [blockSize]float64
	top, topEnergy, energy, work, water            [blockSize]float64
	kept, pending, atLimit                         [blockSize / 8]uint8

	storage, upstream, target, outflow, deviation *float64 // rows

	inflow, lossShare, lossVolume, maxStorage float64
	dead, minStorage, maxTurbine, capacity    float64
	demand, plan, perPlanScale                float64
	// The bypass serves up to bypassDemand. Generation is raised to the demand if the
	// excess over the maximum storage is below raiseBelow.
	bypassDemand, raiseBelow float64

	// The head's base is startShare × start + availableShare × available storage.
	startShare, availableShare                       float64
	weight, offsetWeight, drawdown, lever            float64
	perDrawdown, leastEnd                            float64
	tailwater, keep, fixedLoss, yield, perYield      float64
	reach, snap, nudge, one, four, twiceCapacityWork float64

	level *Curve
	// windows holds, for each pass, the first of the segments that it searches.
	windows [4]int
}

// set fills in the constants of a stage that has been bound to a reservoir and a period that the
// kernel supports. It reports whether the kernel knows the rule and the head convention too.
func (k *plain) set(s *Stage) bool {
	r, plant, p := s.res, s.plant, s.period
	k.inflow, k.lossShare, k.lossVolume, k.maxStorage = p.Inflow, p.LossShare, p.LossVolume, p.MaxStorage
	k.dead, k.minStorage, k.maxTurbine, k.capacity = r.Dead, plant.MinStorage, p.MaxTurbine, p.MaxEnergy
	k.demand, k.plan, k.perPlanScale = s.carry, p.Plan, 1/p.PlanScale

	k.bypassDemand, k.raiseBelow = s.carry, s.raiseBelow()
	switch s.rule {
	case TargetOnly:
		k.bypassDemand = 0
	case CoverDemand, BypassAtLimit, Repair, Scheduled:
	default:
		return false
	}

	k.perDrawdown, k.leastEnd = s.perDrawdown, math.Inf(-1)
	switch plant.Head {
	case HeadMean:
		k.startShare, k.availableShare = 0.5, 0.5
	case HeadStart: // the head has one piece, with no end
		k.startShare, k.availableShare, k.leastEnd = 1, 0, math.Inf(1)
	case HeadMeanAvailable:
		k.startShare, k.availableShare = 0, 1
	default:
		return false
	}
	k.weight, k.offsetWeight, k.drawdown, k.lever = s.weight, 1-s.weight, s.drawdown, s.weight*s.drawdown
	k.tailwater, k.keep, k.fixedLoss, k.yield, k.perYield = s.lowestTail, s.keep, plant.FixedLoss, s.yield, s.perYield
	k.reach, k.snap, k.nudge = 1-limitTolerance, roundingShare*s.carry, nudgeShare
	k.one, k.four, k.twiceCapacityWork = 1, 4, 2*p.MaxEnergy*s.perYield
	if k.level != r.Level {
		k.level, k.windows = r.Level, [4]int{}
	}
	return true
}
