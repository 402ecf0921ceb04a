package planning_test

import (
	"math"
	"slices"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// A subject is what an explanation is about.
type subject string

const (
	energyChange   subject = "the change of energy"
	poolOverfilled subject = "the overfill"
	releaseCut     subject = "the cut release"
	userShort      subject = "the shortage"
	waterPassed    subject = "the water passed on"
)

// A claim is an explanation in its place.
type claim struct {
	spot
	e *v1.Explanation
}

// A condition is one thing that must hold for a claim to be true.
type condition struct {
	unmet string
	holds func(claim) bool
}

type claimKind struct {
	subject    subject
	conditions []condition
}

func about(s subject, conditions ...condition) claimKind { return claimKind{s, conditions} }

// claims says what each Reason asserts.
var claims = map[v1.Reason]claimKind{
	v1.Reason_REASON_RAISED_FOR_DEMAND:             about(energyChange, raised, here, turbinesCarryUser),
	v1.Reason_REASON_RAISED_AGAINST_OVERFILL:       about(energyChange, raised, easingHarms(overfill, fromNow)),
	v1.Reason_REASON_RAISED_FOR_DOWNSTREAM:         about(energyChange, raised, downstream, easingHarms(goalOrEnergy, fromNow)),
	v1.Reason_REASON_RAISED_FOR_DOWNSTREAM_DEMAND:  about(energyChange, raised, downstream, easingHarms(namedUser, fromNow)),
	v1.Reason_REASON_RAISED_FOR_DOWNSTREAM_RELEASE: about(energyChange, raised, downstream, easingHarms(fixedRelease, fromNow)),
	v1.Reason_REASON_RAISED_AS_SCHEDULED:           about(energyChange, raised, notSearched, scheduled, turbinesCarrySchedule),
	v1.Reason_REASON_INTAKE_REACHED:                about(energyChange, lowered, hasPool, atIntake),
	v1.Reason_REASON_USER_INTAKE_REACHED:           about(energyChange, lowered, atUserIntake),
	v1.Reason_REASON_INFLOW_TOO_LOW:                about(energyChange, lowered, hasNoPool, atIntake),
	v1.Reason_REASON_CAPACITY_REACHED:              about(energyChange, lowered, atCapacity),
	v1.Reason_REASON_FLOW_LIMIT_REACHED:            about(energyChange, lowered, atMaxFlow),
	v1.Reason_REASON_HEAD_TOO_LOW:                  about(energyChange, lowered, heldByHead),
	v1.Reason_REASON_SAVED_FOR_DEMAND:              about(energyChange, lowered, easingHarms(namedUser, later)),
	v1.Reason_REASON_SAVED_FOR_RELEASE:             about(energyChange, lowered, easingHarms(fixedRelease, later)),
	v1.Reason_REASON_SAVED_FOR_GENERATION:          about(energyChange, lowered, easingHarms(plannedEnergy, later), easingGainsLittle),
	v1.Reason_REASON_SAVED_FOR_END_STORAGE:         about(energyChange, lowered, easingHarms(endGoal, fromNow)),
	v1.Reason_REASON_SAVED_AGAINST_OVERFILL:        about(energyChange, lowered, easingHarms(overfill, fromNow)),
	v1.Reason_REASON_BALANCED:                      about(energyChange, easingGainsLittle),
	v1.Reason_REASON_NOT_CONVERGED:                 about(energyChange, easingIsBetter),
	v1.Reason_REASON_TARGET_GIVEN:                  about(energyChange, notSearched, targetDeparts),
	v1.Reason_REASON_NO_SINGLE_CAUSE:               about(energyChange), // which asserts only the change

	v1.Reason_REASON_OVERFILL:    about(poolOverfilled, spillwayIsFull),
	v1.Reason_REASON_RELEASE_CUT: about(releaseCut, poolIsEmpty, upstreamAsStated),

	v1.Reason_REASON_SHORT_NO_WATER:         about(userShort, hasPool, notRationed, here, upstreamAsStated),
	v1.Reason_REASON_SHORT_LOW_INFLOW:       about(userShort, hasNoPool, notRationed, here, upstreamAsStated),
	v1.Reason_REASON_SHORT_HELD_UPSTREAM:    about(userShort, notRationed, elsewhere, upstreamAsStated),
	v1.Reason_REASON_SHORT_LOW_TARGET:       about(userShort, rationed, ruleAddsNothing),
	v1.Reason_REASON_SHORT_AS_SCHEDULED:     about(userShort, rationed, scheduled),
	v1.Reason_REASON_SHORT_RATIONED:         about(userShort, rationed, here, easingHarms(userAsHigh, later)),
	v1.Reason_REASON_SHORT_FOR_DOWNSTREAM:   about(userShort, rationed, downstream, easingHarms(otherUserAsHigh, fromNow)),
	v1.Reason_REASON_SHORT_FOR_INSTREAM:     about(userShort, rationed, here, otherUserIsInstream, easingHarms(otherUserAsHigh, fromNow)),
	v1.Reason_REASON_SHORT_FOR_RELEASE:      about(userShort, rationed, easingHarms(fixedRelease, fromNow)),
	v1.Reason_REASON_SHORT_FOR_TOTAL:        about(userShort, rationed, shortageIsTotal, easingHarms(userBelow, fromNow)),
	v1.Reason_REASON_SHORT_AGAINST_OVERFILL: about(userShort, rationed, downstream, easingHarms(overfill, fromNow)),

	v1.Reason_REASON_PASSED_FOR_DEMAND:       about(waterPassed, downstream, easingHarms(namedUser, fromNow)),
	v1.Reason_REASON_PASSED_FOR_RELEASE:      about(waterPassed, downstream, easingHarms(fixedRelease, fromNow)),
	v1.Reason_REASON_PASSED_FOR_END_STORAGE:  about(waterPassed, downstream, easingHarms(endGoal, fromNow)),
	v1.Reason_REASON_PASSED_FOR_GENERATION:   about(waterPassed, downstream, easingHarms(plannedEnergy, fromNow)),
	v1.Reason_REASON_PASSED_AGAINST_OVERFILL: about(waterPassed, easingHarms(overfill, fromNow)),
	v1.Reason_REASON_PASSED_POOL_FULL:        about(waterPassed, hasPool, poolIsFull),
	v1.Reason_REASON_PASSED_AS_SCHEDULED:     about(waterPassed, scheduled, passIsScheduled),
}

func (c claim) check(conditions []condition) string {
	if c.e.GetOtherReservoir() != "" && (c.other() < 0 || c.other() == c.r) {
		return "there is no such other reservoir"
	}
	if c.e.GetScenario() != "" && !c.robust {
		return "only a robust plan has a scenario that binds"
	}
	for _, condition := range conditions {
		if !condition.holds(c) {
			return condition.unmet
		}
	}
	return ""
}

func (a *audit) reservoirNamed(name string) int {
	return slices.IndexFunc(a.c.GetReservoirs(), func(res *v1.Reservoir) bool { return res.GetName() == name })
}

func (s spot) userNamed(name string) int {
	return slices.IndexFunc(s.given().GetDemands(), func(d *v1.Demand) bool { return d.GetName() == name })
}

func (s spot) priority(d int) int32 { return s.out(s.runs[0]).GetDemands()[d].GetPriority() }

// other is the reservoir where the claim puts the cause.
func (c claim) other() int {
	if c.e.GetOtherReservoir() == "" {
		return c.r
	}
	return c.reservoirNamed(c.e.GetOtherReservoir())
}

// travel is the periods that water takes from one reservoir to another, or -1 if it never gets there.
func (a *audit) travel(from, to int) (periods int) {
	for from != to {
		res := a.c.GetReservoirs()[from]
		if from = a.reservoirNamed(res.GetDownstream()); from < 0 {
			return -1
		}
		periods += int(res.GetTravelPeriods())
	}
	return periods
}

// inEveryRun makes a condition that must hold in all of a schedule's scenarios.
func inEveryRun(unmet string, holds func(claim, *v1.Run) bool) condition {
	return condition{unmet, func(c claim) bool {
		return !slices.ContainsFunc(c.runs, func(run *v1.Run) bool { return !holds(c, run) })
	}}
}

// inBestRun makes a condition on the scenarios that deliver most.
func inBestRun(unmet string, holds func(claim, *v1.Run) bool) condition {
	return condition{unmet, func(c claim) bool {
		return slices.ContainsFunc(c.runs, func(run *v1.Run) bool {
			deliversMore := func(other *v1.Run) bool { return c.in(other).GetEnergyKwh() > c.in(run).GetEnergyKwh() }
			return !slices.ContainsFunc(c.runs, deliversMore) && holds(c, run)
		})
	}}
}

// atLimit is the share by which an amount may miss a limit that it is said to have reached.
const atLimit = 2e-4

func (s spot) seconds() float64 { return 86400 * float64(s.in(s.runs[0]).GetDays()) }

// Conditions on the kind of schedule and on the place.
var (
	raised      = condition{"the energy is not above the plan", func(c claim) bool { return c.energy() > c.plan() }}
	lowered     = condition{"the energy is not below the plan", func(c claim) bool { return c.energy() < c.plan() }}
	notSearched = condition{"the schedule was searched for", func(c claim) bool { return !c.searched }}
	scheduled   = condition{"there are no water decisions", func(c claim) bool { return c.rule() == v1.Rule_RULE_SCHEDULED }}
	hasPool     = condition{"there is no pool", func(c claim) bool { return !c.isRunOfRiver() }}
	hasNoPool   = condition{"there is a pool", func(c claim) bool { return c.isRunOfRiver() }}
	here        = condition{"it names another reservoir", func(c claim) bool { return c.other() == c.r }}
	elsewhere   = condition{"it names no other reservoir", func(c claim) bool { return c.other() != c.r }}
	downstream  = condition{"it names no reservoir downstream", func(c claim) bool {
		return c.other() != c.r && c.travel(c.r, c.other()) >= 0
	}}

	otherUserIsInstream = condition{"the other user is not instream", func(c claim) bool {
		d := c.userNamed(c.e.GetOtherDemand())
		return d >= 0 && c.given().GetDemands()[d].GetInstream()
	}}
	shortageIsTotal = condition{"shortage goes by priority", func(c claim) bool {
		return c.c.GetShortage() == v1.ShortageOrder_SHORTAGE_ORDER_TOTAL
	}}
)

// Conditions on the energy.
var (
	atIntake = inBestRun("the turbines could take more water", func(c claim, run *v1.Run) bool {
		p := c.in(run)
		left := p.GetStorageEndM3() + outflowOf(p) - p.GetTurbineM3() - c.released(run) - c.out(run).GetMinStorageM3()
		return left <= atLimit*p.GetTurbineM3()+1e-3
	})
	atUserIntake = inBestRun("the pool is above the intakes in use", func(c claim, run *v1.Run) bool {
		p := c.in(run)
		left := p.GetStorageEndM3() + outflowOf(p) - p.GetTurbineM3() - c.released(run) - c.floor(run)
		return c.floor(run) > c.out(run).GetDeadStorageM3() && left <= atLimit*p.GetTurbineM3()+1e-3
	})
	atMaxFlow = inBestRun("the turbines could pass more", func(c claim, run *v1.Run) bool {
		most := c.given().GetPlant().GetMaxFlowM3S()
		return most != nil && c.in(run).GetTurbineM3() >= c.value(run, most)*c.seconds()*(1-atLimit)
	})
	atCapacity = inBestRun("the plant is under its capacity", func(c claim, run *v1.Run) bool {
		return c.in(run).GetEnergyKwh() >= c.value(run, c.given().GetPlant().GetCapacityKw())*c.seconds()/3600*(1-atLimit)
	})
	heldByHead = condition{"the plant could give more, or is held by something else", func(c claim) bool {
		atPlan := c.replay(c.changed(c.schedule(), c.plan(), nil))
		for n, run := range c.runs {
			if c.in(atPlan[n]).GetEnergyKwh() > c.in(run).GetEnergyKwh()*(1+atLimit) {
				return false
			}
		}
		return c.given().GetPlant().GetCapacityHead() != nil || !atCapacity.holds(c)
	}}
	targetDeparts = inEveryRun("the target does not account for it", func(c claim, run *v1.Run) bool {
		if p := c.in(run); p.GetEnergyKwh() > p.GetPlanKwh() {
			return p.GetTargetKwh() >= p.GetEnergyKwh()*(1-1e-6)
		}
		return c.in(run).GetTargetKwh() <= c.in(run).GetEnergyKwh()
	})
	turbinesCarrySchedule = inEveryRun("the turbines pass more than the schedule sets", func(c claim, run *v1.Run) bool {
		p := c.in(run)
		return p.GetTurbineM3()+c.released(run) <= (p.GetScheduledSupplyM3()+p.GetScheduledPassM3())*(1+1e-9)
	})
	// The last of the turbines' water must go to the user: to none of higher priority, nor on downstream.
	turbinesCarryUser = condition{"the last of the turbines' water does not go to that user", func(c claim) bool {
		d := c.userNamed(c.e.GetDemand())
		return d >= 0 && slices.ContainsFunc(c.runs, func(run *v1.Run) bool {
			const last = 0.02 // a share of the turbines' water
			p := c.in(run)
			water, before := p.GetTurbineM3()+c.released(run), c.flowFor(c.servedBefore(run, d, false))
			through := c.flowFor(c.servedBefore(run, d, true))
			if c.given().GetDemands()[d].GetInstream() { // which water passed on serves, whatever others get
				before = 0
			} else {
				through += p.GetScheduledPassM3()
			}
			return p.GetSupplyM3()[d] >= leastVolume && water >= before+leastVolume && water-last*p.GetTurbineM3() <= through
		})
	}}
)

// servedBefore gives what the users of higher priority than d got, and on request those of its own.
func (s spot) servedBefore(run *v1.Run, d int, andPeers bool) []float64 {
	supplies := slices.Clone(s.in(run).GetSupplyM3())
	for other := range supplies {
		if s.priority(other) > s.priority(d) || s.priority(other) == s.priority(d) && !andPeers {
			supplies[other] = 0
		}
	}
	return supplies
}

// Conditions on the water.
var (
	spillwayIsFull = inEveryRun("the spillway could pass more", func(c claim, run *v1.Run) bool {
		p, most := c.in(run), math.Inf(1)
		if curve := c.given().GetSpillCapacityCurve(); curve != nil {
			most = interpolate(curve, p.GetStorageEndM3())
		} else if c.given().SpillCapacityM3S != nil {
			most = c.given().GetSpillCapacityM3S()
		}
		return outflowOf(p)-p.GetTurbineM3()-c.released(run) >= most*c.seconds()-1e-6*outflowOf(p)
	})
	poolIsEmpty = inEveryRun("the pool has water left", func(c claim, run *v1.Run) bool { return c.live(run) < leastVolume })
	poolIsFull  = inEveryRun("the pool has room", func(c claim, run *v1.Run) bool { return c.isFull(run) || c.passedOn(run) < leastVolume })
	notRationed = inEveryRun("there is water for the user", func(c claim, run *v1.Run) bool {
		return !c.isRationed(run, c.userNamed(c.e.GetDemand()))
	})
	rationed = condition{"there is no water for the user", func(c claim) bool { return !notRationed.holds(c) }}

	ruleAddsNothing = inEveryRun("the rule or the bypass adds water", func(c claim, run *v1.Run) bool {
		mayAdd := c.rule() == v1.Rule_RULE_COVER_DEMAND || c.rule() == v1.Rule_RULE_SCHEDULED
		return !mayAdd && c.out(run).GetHasPlant() && (c.in(run).GetBypassM3() < c.released(run)+leastVolume || c.isFull(run))
	})
	passIsScheduled = inEveryRun("the schedule passes less", func(c claim, run *v1.Run) bool {
		return c.in(run).GetScheduledPassM3() > c.passedOn(run)-leastVolume
	})
	// The reservoir that is named holds water that could have come in time; if none is named, none does.
	upstreamAsStated = inEveryRun("the reservoirs upstream do not hold what it says", func(c claim, run *v1.Run) bool {
		holds := func(r int) bool {
			travel := c.travel(r, c.r)
			return r != c.r && travel >= 0 && travel <= c.i && !isRemainder(spot{c.audit, r, c.i - travel}.live(run), c.e.GetVolumeM3())
		}
		if c.other() != c.r {
			return holds(c.other())
		}
		for r := range c.c.GetReservoirs() {
			if holds(r) {
				return false
			}
		}
		return true
	})
)

func interpolate(curve *v1.Curve, x float64) float64 {
	xs, ys := curve.GetX(), curve.GetY()
	after, _ := slices.BinarySearch(xs, x)
	i := min(max(after, 1), len(xs)-1)
	return ys[i-1] + (ys[i]-ys[i-1])*min(max((x-xs[i-1])/(xs[i]-xs[i-1]), 0), 1)
}

// A loss tells how much worse something is at a spot in one run than in another.
type loss func(c claim, at spot, was, now *v1.Run) float64

func overfill(_ claim, at spot, was, now *v1.Run) float64 {
	return at.in(now).GetOverfillM3() - at.in(was).GetOverfillM3()
}

func fixedRelease(_ claim, at spot, was, now *v1.Run) float64 {
	return at.in(now).GetReleaseCutM3() - at.in(was).GetReleaseCutM3()
}

func endGoal(_ claim, at spot, was, now *v1.Run) float64 {
	if at.i < len(at.out(was).GetPeriods())-1 {
		return 0
	}
	return min(at.in(was).GetStorageEndM3(), at.out(was).GetEndStorageGoalM3()) - at.in(now).GetStorageEndM3()
}

// plannedEnergy is the energy under the plan that is lost, in Wh.
func plannedEnergy(_ claim, at spot, was, now *v1.Run) float64 {
	return 1000 * (min(at.in(was).GetEnergyKwh(), at.in(was).GetPlanKwh()) - at.in(now).GetEnergyKwh())
}

func goalOrEnergy(c claim, at spot, was, now *v1.Run) float64 {
	return max(endGoal(c, at, was, now), plannedEnergy(c, at, was, now))
}

// supplyTo makes the loss of the users that a test picks.
func supplyTo(picks func(c claim, at spot, d int) bool) loss {
	return func(c claim, at spot, was, now *v1.Run) (most float64) {
		for d, supply := range at.in(was).GetSupplyM3() {
			if picks(c, at, d) {
				most = max(most, supply-at.in(now).GetSupplyM3()[d])
			}
		}
		return most
	}
}

func ranksAsHigh(c claim, at spot, d int) bool {
	return at.priority(d) <= c.priority(c.userNamed(c.e.GetDemand()))
}

var (
	namedUser       = supplyTo(func(c claim, at spot, d int) bool { return d == at.userNamed(c.e.GetDemand()) })
	userAsHigh      = supplyTo(ranksAsHigh)
	userBelow       = supplyTo(func(c claim, at spot, d int) bool { return !ranksAsHigh(c, at, d) })
	otherUserAsHigh = supplyTo(func(c claim, at spot, d int) bool {
		return d == at.userNamed(c.e.GetOtherDemand()) && ranksAsHigh(c, at, d)
	})
)
