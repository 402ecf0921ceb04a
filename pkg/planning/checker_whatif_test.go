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
		for user := range res.GetPeriods()[0].GetScheduledWithdrawalM3() {
			for _, p := range res.GetPeriods() {
				s.WithdrawalM3 = append(s.WithdrawalM3, p.GetScheduledWithdrawalM3()[user])
			}
		}
	}
	return s
}

// schedule gives the audited decisions. If they are targets that may ration, it adds the supply
// that they lead to, so that a change of head elsewhere does not cut it.
func (a *audit) schedule() *v1.Schedule {
	if a.runs[0].GetRule() != v1.Rule_RULE_BYPASS_AT_LIMIT {
		return scheduleOf(a.runs[0])
	}
	return a.withWaterDecisions()
}

// withWaterDecisions restates the audited decisions under RULE_SCHEDULED.
func (a *audit) withWaterDecisions() *v1.Schedule {
	run := a.runs[0]
	s := scheduleOf(run)
	if run.GetRule() == v1.Rule_RULE_SCHEDULED {
		return s
	}
	s.Rule = v1.Rule_RULE_SCHEDULED
	coversDemand := run.GetRule() == v1.Rule_RULE_COVER_DEMAND
	for at := range a.spots {
		p := at.in(run)
		supply := at.flowFor(p.GetSupplyM3())
		if bypassIsOpen := !at.out(run).GetHasPlant() || p.GetEnergyKwh() < p.GetTargetKwh(); bypassIsOpen || coversDemand {
			supply = at.flowFor(at.demands(run))
		}
		s.SupplyM3, s.PassM3 = append(s.SupplyM3, supply), append(s.PassM3, 0)
	}
	for at, d := range a.withdrawals {
		if s.WithdrawalM3 = append(s.WithdrawalM3, at.in(run).GetSupplyM3()[d]); coversDemand {
			s.WithdrawalM3[len(s.GetWithdrawalM3())-1] = at.demands(run)[d]
		}
	}
	return s
}

// withdrawals yields the spot and the user of each, in a schedule's order.
func (a *audit) withdrawals(yield func(spot, int) bool) {
	for r, res := range a.runs[0].GetReservoirs() {
		for d, user := range res.GetDemands() {
			for i := range res.GetPeriods() {
				if user.GetFromPool() && !yield(spot{a, r, i}, d) {
					return
				}
			}
		}
	}
}

// withdrawing returns the schedule with another withdrawal for user d at the spot.
func (s spot) withdrawing(d int, most float64) *v1.Schedule {
	schedule, index := s.withWaterDecisions(), 0
	for at, user := range s.withdrawals {
		if at == s && user == d {
			schedule.WithdrawalM3[index] = most
		}
		index++
	}
	return schedule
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

func (a *audit) replays(schedules ...*v1.Schedule) iter.Seq[[]*v1.Run] {
	return func(yield func([]*v1.Run) bool) {
		for _, s := range schedules {
			if !yield(a.replay(s)) {
				return
			}
		}
	}
}

// flatOut gives the runs with the turbines at their limit at the spot.
func (s spot) flatOut() []*v1.Run { return s.replay(s.changed(s.schedule(), 1e12, nil)) }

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
	return s.replay(s.changed(s.withWaterDecisions(), s.in(s.runs[0]).GetTargetKwh(), &water))
}

// span gives the energy that a claim explains, and the one toward which it is eased: the plan or, in
// a draft, none or the most.
func (c claim) span() (energy, toward float64) {
	most := func(runs []*v1.Run) (energy float64) {
		for _, run := range runs {
			energy = max(energy, c.in(run).GetEnergyKwh())
		}
		return energy
	}
	switch {
	case !c.draft:
		return c.energy(), c.plan()
	case strings.HasPrefix(c.e.GetReason().String(), "REASON_RAISED_"):
		return most(c.runs), 0
	}
	return c.energy(), most(c.flatOut())
}

// easedTargets yields each of some targets along a claim's span, with the runs that it leads to.
func (c claim) easedTargets(yield func(float64, []*v1.Run) bool) {
	s, schedule := c.spot, c.schedule()
	energy, plan := c.span()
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
		if c.draft && c.robust && plan < energy {
			target = min(target, c.energy())
		}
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
				if s.drawsFromPool(d) {
					if !yield(s.replay(s.withdrawing(d, p.GetSupplyM3()[d]+share*p.GetShortageM3()[d]))) {
						return
					}
					continue
				}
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
	case c.e.GetBrokenLimit() != noLimit:
		c.breakingLess(yield)
	case c.e.GetVolumeM3() == 0:
		c.easedTargets(func(_ float64, runs []*v1.Run) bool { return yield(runs) })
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
	anyTime = -1 << 20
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
				for i := max(c.i+after, 0); i < len(c.out(was).GetPeriods()); i++ {
					if lost(c, spot{c.audit, c.other(), i}, was, runs[n]) >= leastVolume {
						return true
					}
				}
			}
		}
		return false
	}}
}

// price is what the objective gets for a kWh of a draft.
func (s spot) price(run *v1.Run) float64 {
	if s.given().GetPrice() == nil || s.settings.GetObjective() != v1.Objective_OBJECTIVE_ENERGY {
		return 1
	}
	return s.value(run, s.given().GetPrice())
}

// score lists a run's objectives in their order, with places for each priority up to 5.
func (a *audit) score(run *v1.Run) []float64 {
	var users [2 * 5]float64 // beyond max_cut, and in all
	for s := range a.spots {
		for d, user := range s.given().GetDemands() {
			first := 2 * (s.priority(d) - 1)
			if a.c.GetShortage() == v1.ShortageOrder_SHORTAGE_ORDER_TOTAL {
				first = 0
			}
			users[first] += s.breach(run, maxCut, user.GetName())
			users[first+1] += s.in(run).GetShortageM3()[d]
		}
	}
	cost, b := run.GetDeviation(), run.GetBreaches()
	switch a.settings.GetObjective() {
	case v1.Objective_OBJECTIVE_ENERGY:
		cost = -run.GetWorth()
	case v1.Objective_OBJECTIVE_FIRM:
		cost = -run.GetEnergyKwh()
		for _, p := range periods(run) {
			cost -= 100 * run.GetLeastOutputKw() * 24 * float64(p.GetDays())
		}
	}
	return slices.Concat([]float64{run.GetOverfillM3(), b.GetOutflowAndLevelM3(), run.GetReleaseCutM3()}, users[:],
		[]float64{b.GetMinStorageM3(), b.GetMinOutputKwh(), run.GetEndDeficitM3(), cost})
}

// objectives judges runs of the audited scenarios: by the mean, or by that of the worst share.
func (a *audit) objectives(runs []*v1.Run) []float64 {
	scores := map[*v1.Run][]float64{}
	for _, run := range runs {
		scores[run] = a.score(run)
	}
	judged := make([]float64, len(scores[runs[0]]))
	share := 1.0
	if a.robust {
		share = cmp.Or(a.settings.GetCvarShare(), 1)
	}
	for k := range judged {
		value, left := func(run *v1.Run) float64 { return scores[run][k] }, share
		for _, run := range slices.SortedFunc(slices.Values(runs), func(x, y *v1.Run) int { return cmp.Compare(value(y), value(x)) }) {
			taken := min(a.weight(run), left)
			judged[k], left = judged[k]+taken*value(run)/share, left-taken
		}
	}
	return judged
}

// compare tells whether some volume is worse in other runs than in the audited ones, and by how
// much the cost is less.
func (a *audit) compare(runs []*v1.Run) (volumeIsWorse bool, gain float64) {
	was, now := a.objectives(a.runs), a.objectives(runs)
	last := len(was) - 1
	for k := range last {
		volumeIsWorse = volumeIsWorse || now[k]-was[k] >= leastVolume
	}
	return volumeIsWorse, was[last] - now[last]
}

var (
	easingGainsLittle = condition{"an eased target lessens the cost by much of its own part", func(c claim) bool {
		term := func(energy float64) float64 {
			if c.draft {
				return -energy * c.mean(c.price)
			}
			return math.Pow((energy-c.plan())/c.planScale(), 2)
		}
		for target, runs := range c.easedTargets {
			moved := !slices.EqualFunc(runs, c.runs, func(a, b *v1.Run) bool { return c.in(a).GetEnergyKwh() == c.in(b).GetEnergyKwh() })
			if _, gain := c.compare(runs); c.searched && moved && gain < 0.6*(term(c.energy())-term(target)) {
				return true
			}
		}
		return false
	}}
	easingIsBetter = condition{"no eased target is better", func(c claim) bool {
		for _, runs := range c.easedTargets {
			if volumeIsWorse, gain := c.compare(runs); c.searched && !volumeIsWorse && gain > 0 {
				return true
			}
		}
		return false
	}}
)
