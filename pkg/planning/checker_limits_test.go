package planning_test

import (
	"cmp"
	"iter"
	"slices"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

const (
	noLimit    = v1.OperatingLimit_OPERATING_LIMIT_UNSPECIFIED
	maxOutflow = v1.OperatingLimit_OPERATING_LIMIT_MAX_OUTFLOW
	maxFall    = v1.OperatingLimit_OPERATING_LIMIT_MAX_DAILY_FALL
	maxRise    = v1.OperatingLimit_OPERATING_LIMIT_MAX_DAILY_RISE
	maxCut     = v1.OperatingLimit_OPERATING_LIMIT_MAX_CUT
	minStorage = v1.OperatingLimit_OPERATING_LIMIT_MIN_STORAGE
	minOutput  = v1.OperatingLimit_OPERATING_LIMIT_MIN_OUTPUT
)

// breach is the amount by which a period breaks a limit, or a user's.
func (s spot) breach(run *v1.Run, limit v1.OperatingLimit, user string) float64 {
	for _, b := range s.in(run).GetBreaches() {
		if b.GetLimit() == limit && b.GetDemand() == user {
			return b.GetAmount()
		}
	}
	return 0
}

func (c claim) broken(run *v1.Run) float64 {
	return c.breach(run, c.e.GetBrokenLimit(), c.e.GetDemand())
}

// lack is the water that would mend, in a run, what a claim is about.
func (c claim) lack(run *v1.Run) float64 {
	switch c.e.GetBrokenLimit() {
	case noLimit:
		return c.e.GetVolumeM3()
	case maxCut:
		return c.in(run).GetShortageM3()[c.userNamed(c.e.GetDemand())]
	}
	return c.broken(run)
}

func breaks(limits ...v1.OperatingLimit) condition {
	return condition{"that is no cause for this limit", func(c claim) bool { return slices.Contains(limits, c.e.GetBrokenLimit()) }}
}

// inNamedRun makes a condition on the scenario that a claim names, or on the only one.
func inNamedRun(conditions ...condition) condition {
	return condition{conditions[0].unmet + ", or the like, in the scenario named", func(c claim) bool {
		n := slices.IndexFunc(c.runs, func(run *v1.Run) bool { return len(c.runs) == 1 || run.GetScenario() == c.e.GetScenario() })
		if n < 0 || c.broken(c.runs[n]) == 0 {
			return false
		}
		narrowed := *c.audit
		narrowed.runs, narrowed.robust, c.audit = c.runs[n:n+1], false, &narrowed
		return c.meets(conditions) == ""
	}}
}

// place gives where a limit, or a user's, stands in the order of objectives.
func (s spot) place(limit v1.OperatingLimit, user string) int32 {
	switch limit {
	case maxOutflow, maxFall, maxRise:
		return 0
	case minStorage, minOutput:
		return 1000 + int32(limit)
	}
	return s.priority(s.userNamed(user))
}

// lastDrawn is the last period up to a claim's in which water left that could have stayed.
func (c claim) lastDrawn(run *v1.Run) (spot, bool) {
	for at := c.spot; at.i >= 0 && !at.isFull(run); at.i-- {
		if !isRemainder(outflowOf(at.in(run))+at.in(run).GetWithdrawalM3(), c.broken(run)) {
			return at, true
		}
	}
	return c.spot, false
}

// lastWaterGoesTo is the condition that all the last water to leave a pool that is too low was
// claimed, and some of it by a given party.
func lastWaterGoesTo(share func(c claim, at spot, run *v1.Run) float64) condition {
	return inNamedRun(breaks(minStorage), here, inEveryRun("other water leaves", func(c claim, run *v1.Run) bool {
		at, found := c.lastDrawn(run)
		return c.searched && found && isRemainder(at.unclaimed(run), c.broken(run)) && share(c, at, run) >= leastVolume
	}))
}

func either(unmet string, conditions ...condition) condition {
	return condition{unmet, func(c claim) bool {
		return slices.ContainsFunc(conditions, func(one condition) bool { return one.holds(c) })
	}}
}

var (
	simpleScheme = condition{"the scheme is F4", func(c claim) bool { return c.runs[0].GetScheme() != f4 }}

	easingHarmsLimit = condition{"easing the decision does not break that limit further", func(c claim) bool {
		after := fromNow
		if c.e.GetLimitIsLater() {
			after = later
		} else if c.e.GetBrokenLimit() != noLimit {
			after = anyTime
		}
		return easingHarms(func(c claim, at spot, was, now *v1.Run) float64 {
			return at.breach(now, c.e.GetLimit(), c.e.GetOtherDemand()) - at.breach(was, c.e.GetLimit(), c.e.GetOtherDemand())
		}, after).holds(c)
	}}
	limitComesFirst = condition{"that limit comes later in the order", func(c claim) bool {
		return spot{c.audit, c.other(), 0}.place(c.e.GetLimit(), c.e.GetOtherDemand()) <= c.place(c.e.GetBrokenLimit(), c.e.GetDemand())
	}}
	moreReleaseBreaksLimit = inEveryRun("there is no water, or the limit has room", func(c claim, run *v1.Run) bool {
		p := c.in(run)
		if c.live(run)+p.GetWithdrawalM3()+outflowOf(p)-c.released(run) < leastVolume {
			return false
		}
		if most := c.given().GetMaxOutflowM3S(); c.e.GetLimit() == maxOutflow {
			return most != nil && c.released(run) > c.value(run, most)*c.seconds()-leastVolume
		}
		curve, fall := c.given().GetLevelStorage(), c.given().GetMaxDailyFallM()
		left := p.GetStorageStartM3() + p.GetInflowM3() - p.GetLossM3() - c.released(run)
		fallen := interpolate(curve, p.GetStorageStartM3()) - interpolate(curve, left-leastVolume)
		return c.e.GetLimit() == maxFall && fall != nil && fallen >= c.value(run, fall)*float64(p.GetDays())
	})

	noRoom = inEveryRun("the pool has room", func(c claim, run *v1.Run) bool {
		return isRemainder(c.in(run).GetMaxStorageM3()-c.in(run).GetStorageEndM3(), c.broken(run))
	})
	holderAsStated = condition{upstreamAsStated.unmet, func(c claim) bool {
		if c.e.GetBrokenLimit() == maxRise { // which more water would not mend
			return here.holds(c)
		}
		return upstreamAsStated.holds(c)
	}}
	nothingLeaves = inEveryRun("water leaves", func(c claim, run *v1.Run) bool {
		_, drawnBefore := c.lastDrawn(run)
		return isRemainder(outflowOf(c.in(run))+c.in(run).GetWithdrawalM3(), c.broken(run)) && (!drawnBefore || breaks(maxFall).holds(c))
	})
	noMoreCanLeave = inEveryRun("more can leave", func(c claim, run *v1.Run) bool {
		wideOpen := c.changed(c.withWaterDecisions(), 1e12, &waterDecisions{c.flowFor(c.demands(run)), 1e13})
		return outflowOf(c.in(c.replay(wideOpen)[0])) <= outflowOf(c.in(run))*(1+atLimit)+c.broken(run)*atLimit+1
	})
	releaseStandsBefore = either("the fixed release is not in the way", easingHarms(fixedRelease, anyTime),
		lastWaterGoesTo(func(_ claim, at spot, run *v1.Run) float64 { return at.released(run) }))
	userAheadIsShort = inEveryRun("no such user is short", func(c claim, run *v1.Run) bool {
		own, other := c.userNamed(c.e.GetDemand()), c.userNamed(c.e.GetOtherDemand())
		return !c.drawsFromPool(own) && !c.drawsFromPool(other) && c.priority(other) < c.priority(own) &&
			c.in(run).GetShortageM3()[other] >= leastVolume
	})
	userStandsBefore = either("that user is not in the way", inNamedRun(breaks(maxCut), here, userAheadIsShort),
		easingHarms(supplyTo(func(c claim, at spot, d int) bool {
			comesFirst := c.e.GetBrokenLimit() != maxCut || at.priority(d) < c.priority(c.userNamed(c.e.GetDemand()))
			return comesFirst && d == at.userNamed(c.e.GetOtherDemand())
		}), anyTime),
		lastWaterGoesTo(func(c claim, at spot, run *v1.Run) float64 {
			return at.in(run).GetSupplyM3()[at.userNamed(c.e.GetOtherDemand())]
		}))
)

// breakingLess yields the runs of schedules that break a claim's limit by less.
func (c claim) breakingLess(yield func([]*v1.Run) bool) {
	for _, run := range c.runs {
		for _, share := range []float64{0.01, 1} {
			if c.broken(run) == 0 {
				break
			}
			for runs := range c.mending(run, min(max(share*c.broken(run), 100), c.broken(run))) {
				lessened := !slices.EqualFunc(runs, c.runs, func(now, was *v1.Run) bool { return c.broken(now) >= c.broken(was) })
				if lessened && !yield(runs) {
					return
				}
			}
		}
	}
}

// mending yields runs that try to take some amount off a breach in a run.
func (c claim) mending(run *v1.Run, amount float64) iter.Seq[[]*v1.Run] {
	at, p := c.spot, c.in(run)
	switch c.e.GetBrokenLimit() {
	case maxCut:
		return c.moreFor(c.userNamed(c.e.GetDemand()))
	case minOutput:
		return c.replays(c.changed(c.schedule(), p.GetEnergyKwh()+amount, nil))
	case maxRise:
		supply := c.flowFor(p.GetSupplyM3())
		moreEnergy := p.GetEnergyKwh() * (1 + amount/max(p.GetTurbineM3(), 1))
		return c.replays(
			c.changed(c.withWaterDecisions(), p.GetTargetKwh(), &waterDecisions{supply, outflowOf(p) + amount - supply}),
			c.changed(c.schedule(), moreEnergy, nil))
	case minStorage:
		at, _ = c.lastDrawn(run)
		p = at.in(run)
	}
	outflow, target := max(outflowOf(p)-amount, 0), p.GetTargetKwh()
	if turbine := max(outflow-at.released(run), 0); turbine < p.GetTurbineM3() {
		target = p.GetEnergyKwh() * turbine / p.GetTurbineM3()
	}
	supply := min(cmp.Or(p.GetScheduledSupplyM3(), at.flowFor(p.GetSupplyM3())), at.flowFor(at.demands(run)), outflow)
	ways := []*v1.Schedule{
		at.changed(at.schedule(), target, nil),
		at.changed(at.withWaterDecisions(), target, &waterDecisions{supply, min(p.GetScheduledPassM3(), outflow-supply)}),
	}
	for d, taken := range p.GetSupplyM3() {
		if at.drawsFromPool(d) {
			ways = append(ways, at.withdrawing(d, max(taken-amount, 0)))
		}
	}
	return c.replays(ways...)
}
