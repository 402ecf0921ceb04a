package planning_test

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"strings"

	"google.golang.org/protobuf/proto"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// A purpose is true if the schedule, with that one decision eased, does worse by it. This
// file eases decisions, by a little and by a lot, and replays them.

// scheduleOf reads the decisions from a run.
func scheduleOf(run *v1.Run) *v1.Schedule {
	s := &v1.Schedule{Rule: run.GetRule()}
	for _, res := range run.GetReservoirs() {
		for _, p := range res.GetPeriods() {
			if res.GetHasPlant() {
				s.TargetsKwh = append(s.TargetsKwh, p.GetTargetKwh())
			}
			if run.GetRule() == v1.Rule_RULE_SCHEDULED {
				s.SupplyM3, s.PassM3 = append(s.SupplyM3, p.GetScheduledSupplyM3()), append(s.PassM3, p.GetScheduledPassM3())
			}
		}
	}
	return s
}

// schedule gives the audited decisions. If they are targets that may ration, it adds the supply
// that they lead to, so that a change of head elsewhere does not cut it.
func (a *audit) schedule() *v1.Schedule {
	run := a.runs[0]
	s := scheduleOf(run)
	if run.GetRule() != v1.Rule_RULE_BYPASS_AT_LIMIT {
		return s
	}
	s.Rule = v1.Rule_RULE_SCHEDULED
	for at := range a.spots {
		p := at.in(run)
		supply := at.flowFor(p.GetSupplyM3())
		if bypassIsOpen := !at.out(run).GetHasPlant() || p.GetEnergyKwh() < p.GetTargetKwh(); bypassIsOpen {
			supply = at.flowFor(at.demands(run))
		}
		s.SupplyM3, s.PassM3 = append(s.SupplyM3, supply), append(s.PassM3, 0)
	}
	return s
}

func (s spot) demands(run *v1.Run) []float64 {
	demands := slices.Clone(s.in(run).GetSupplyM3())
	for d, lack := range s.in(run).GetShortageM3() {
		demands[d] += lack
	}
	return demands
}

// replay runs a schedule in the audited scenarios.
func (a *audit) replay(s *v1.Schedule) []*v1.Run {
	simulation := &v1.Simulation{Schedules: []*v1.Schedule{s}, Discharge: a.settings.GetDischarge()}
	if !a.robust {
		simulation.Scenario = a.runs[0].GetScenario()
	}
	return simulate(a.t, a.c, simulation).GetRuns()
}

type waterDecisions struct{ supply, pass float64 }

// changed returns a schedule with another target at the spot and, if given, other water decisions.
func (s spot) changed(schedule *v1.Schedule, target float64, water *waterDecisions) *v1.Schedule {
	schedule = proto.CloneOf(schedule)
	periods, plantsBefore := len(s.out(s.runs[0]).GetPeriods()), 0
	for _, res := range s.c.GetReservoirs()[:s.r] {
		if res.GetPlant() != nil {
			plantsBefore++
		}
	}
	if s.given().GetPlant() != nil {
		schedule.TargetsKwh[plantsBefore*periods+s.i] = target
	}
	if water != nil {
		schedule.SupplyM3[s.r*periods+s.i], schedule.PassM3[s.r*periods+s.i] = max(water.supply, 0), max(water.pass, 0)
	}
	return schedule
}

func (s spot) withWater(water waterDecisions) []*v1.Run {
	return s.replay(s.changed(s.schedule(), s.in(s.runs[0]).GetTargetKwh(), &water))
}

// nearerPlan yields each of some targets nearer the plan, with the runs that it leads to.
func (s spot) nearerPlan(yield func(float64, []*v1.Run) bool) {
	schedule, energy, plan := s.schedule(), s.energy(), s.plan()
	var targets []float64
	for _, share := range []float64{0.002, 0.03, 1} {
		targets = append(targets, energy+math.Copysign(min(share*max(energy, plan), math.Abs(plan-energy)), plan-energy))
	}
	for _, run := range s.runs { // a robust target may have no effect until it passes what a scenario delivers
		if delivered := s.in(run).GetEnergyKwh(); energy < delivered && delivered < plan {
			targets = append(targets, min(delivered+0.002*plan, plan))
		}
	}
	for _, target := range targets {
		if !yield(target, s.replay(s.changed(schedule, target, nil))) {
			return
		}
		if energy < plan || schedule.GetRule() != v1.Rule_RULE_SCHEDULED {
			continue
		}
		// The water decisions may hold the energy up. Cut them to what the target alone lets out.
		for n, unaided := range s.replay(s.changed(schedule, target, &waterDecisions{})) {
			at := s.r*len(s.out(unaided).GetPeriods()) + s.i
			outflow := outflowOf(s.in(unaided))
			supply := min(schedule.GetSupplyM3()[at], s.flowFor(s.demands(s.runs[n])), outflow)
			water := &waterDecisions{supply, min(schedule.GetPassM3()[at], outflow-supply)}
			if !yield(target, s.replay(s.changed(schedule, target, water))) {
				return
			}
		}
	}
}

// moreFor yields runs in which user d gets more: out of the water passed on, or on top of it.
func (s spot) moreFor(d int) iter.Seq[[]*v1.Run] {
	return func(yield func([]*v1.Run) bool) {
		for _, share := range []float64{0.002, 0.03, 1} {
			for _, run := range s.runs {
				p, before := s.in(run), s.demands(run)
				for other := range before {
					if s.priority(other) >= s.priority(d) {
						before[other] = 0
					}
				}
				passed := s.reserved(run)
				local := outflowOf(p) - passed
				supply := max(s.flowFor(before), local) + share*p.GetShortageM3()[d]
				ways := []waterDecisions{{supply, outflowOf(p) - supply}, {supply, passed}}
				if s.given().GetDemands()[d].GetInstream() {
					ways = append(ways, waterDecisions{local, passed + supply - local})
				}
				for _, water := range ways {
					if !yield(s.withWater(water)) {
						return
					}
				}
			}
		}
	}
}

// passingLess yields runs that pass on less, by each of some shares.
func (s spot) passingLess(shares ...float64) iter.Seq[[]*v1.Run] {
	return func(yield func([]*v1.Run) bool) {
		for _, share := range shares {
			for _, run := range s.runs {
				less := min(max(share*s.passedOn(run), 100), s.passedOn(run))
				if less > 0 && !yield(s.withWater(waterDecisions{s.in(run).GetScheduledSupplyM3(), s.reserved(run) - less})) {
					return
				}
			}
		}
	}
}

// eased yields the runs of schedules in which the decision that a claim explains is eased.
func (c claim) eased(yield func([]*v1.Run) bool) {
	switch d := c.userNamed(c.e.GetDemand()); {
	case c.e.GetChangeKwh() != 0:
		c.nearerPlan(func(_ float64, runs []*v1.Run) bool { return yield(runs) })
	case c.isAboutShortage():
		c.moreFor(d)(yield)
	default:
		c.passingLess(0.01, 1)(yield)
	}
}

func (c claim) isAboutShortage() bool {
	return strings.HasPrefix(c.e.GetReason().String(), "REASON_SHORT_")
}

// When a harm may fall, in periods after the claim's own.
const (
	fromNow = 0
	later   = 1
)

// easingHarms is the condition that easing the decision causes a loss, at the reservoir and in
// the scenario that the claim names.
func easingHarms(lost loss, after int) condition {
	return condition{"easing the decision does no such harm", func(c claim) bool {
		if !c.searched {
			return false
		}
		for runs := range c.eased {
			for n, was := range c.runs {
				if cmp.Or(c.e.GetScenario(), was.GetScenario()) != was.GetScenario() {
					continue
				}
				for i := c.i + after; i < len(c.out(was).GetPeriods()); i++ {
					if lost(c, spot{c.audit, c.other(), i}, was, runs[n]) >= leastVolume {
						return true
					}
				}
			}
		}
		return false
	}}
}

// objectives judges runs of the audited scenarios: by the mean, or by that of the worst share.
func (a *audit) objectives(runs []*v1.Run) []float64 {
	judged := make([]float64, len(objectivesOf(a.c, runs[0])))
	share := 1.0
	if a.robust {
		share = cmp.Or(a.settings.GetCvarShare(), 1)
	}
	for k := range judged {
		value, left := func(run *v1.Run) float64 { return objectivesOf(a.c, run)[k] }, share
		for _, run := range slices.SortedFunc(slices.Values(runs), func(x, y *v1.Run) int { return cmp.Compare(value(y), value(x)) }) {
			taken := min(a.weight(run), left)
			judged[k], left = judged[k]+taken*value(run)/share, left-taken
		}
	}
	return judged
}

// compare tells whether some volume is worse in other runs than in the audited ones, and by how
// much the deviation is less.
func (a *audit) compare(runs []*v1.Run) (volumeIsWorse bool, gain float64) {
	was, now := a.objectives(a.runs), a.objectives(runs)
	last := len(was) - 1
	for k := range last {
		volumeIsWorse = volumeIsWorse || now[k]-was[k] >= leastVolume
	}
	return volumeIsWorse, was[last] - now[last]
}

var (
	easingGainsLittle = condition{"a target nearer the plan lessens the deviation by much of its own part", func(c claim) bool {
		term := func(energy float64) float64 { return math.Pow((energy-c.plan())/c.planScale(), 2) }
		for target, runs := range c.nearerPlan {
			moved := !slices.EqualFunc(runs, c.runs, func(a, b *v1.Run) bool { return c.in(a).GetEnergyKwh() == c.in(b).GetEnergyKwh() })
			if _, gain := c.compare(runs); c.searched && moved && gain < 0.6*(term(c.energy())-term(target)) {
				return true
			}
		}
		return false
	}}
	easingIsBetter = condition{"no target nearer the plan is better", func(c claim) bool {
		for _, runs := range c.nearerPlan {
			if volumeIsWorse, gain := c.compare(runs); c.searched && !volumeIsWorse && gain > 0 {
				return true
			}
		}
		return false
	}}
)
