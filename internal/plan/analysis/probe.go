package analysis

import (
	"cmp"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/lanes"
	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/internal/parallel"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// A schedule is a candidate with the rule that it runs under.
type schedule struct {
	rule      reservoir.Rule
	decisions []float64
	// trials has its run in each scenario, which a probe's is compared with.
	trials []*trial
}

// A probe eases one decision of a searched schedule and keeps all the others. What that
// harms is what the decision is for.
type probe struct {
	kind  probeKind
	edits []edit
	// questions are the explanations that wait for it: one, unless probes were joined.
	questions []*question
	// lastObjective is the last that could be the purpose.
	lastObjective int
	// gain is what a change of energy takes off its own period's cost.
	gain float64
	// size is how much there is to explain, as a share of the plan, energy, demand or outflow.
	size float64
	// scores are its objectives by scenario, once it has been run.
	scores [][]float64
}

type probeKind int

const (
	moreEnergy probeKind = iota
	lessEnergy
	moreSupply
	lessPass
	noPass
	lessBreach
)

// An edit sets one decision of a candidate.
type edit struct {
	index int
	value float64
}

// A question is an explanation that has no purpose yet.
type question struct {
	place
	user        int   // who is short, if it is about a shortage
	broken      limit // if it is about a breach
	explanation *v1.Explanation
	answered    bool
}

// little is the part of a volume that a probe moves. It must outweigh the few m³ that
// rounding leaves in a pool.
func little(volume float64) float64 { return min(volume, max(float64(0.01*volume), 100)) }

func (x *explainer) newProbe(kind probeKind, q *question, size float64, edits ...edit) *probe {
	p := &probe{kind: kind, edits: edits, questions: []*question{q}, size: size, lastObjective: x.layout.Cost}
	x.probes = append(x.probes, p)
	return p
}

func (a *Analyst) targetIndex(at place) int { return a.Model.Offset(at.reservoir) + at.period }

func (a *Analyst) waterIndexes(at place) (supply, pass int) {
	supply, pass = a.Model.WaterIndex(at.reservoir)
	return supply + at.period, pass + at.period
}

// withdrawalIndex is that of the decision for a user on the pool.
func (a *Analyst) withdrawalIndex(at place, user int) int {
	return a.Model.UserIndex(at.reservoir, user) + at.period
}

// withWaterDecisions restates a trial under Scheduled. Under BypassAtLimit a higher head
// lets less water through at the same target, and a probe would seem to harm the users there.
func (a *Analyst) withWaterDecisions(t *trial) *schedule {
	if t.rule != reservoir.BypassAtLimit {
		return &schedule{t.rule, t.targets, []*trial{t}}
	}
	decisions := make([]float64, a.Model.Decisions(reservoir.Scheduled))
	copy(decisions, t.targets)
	for r := range t.trace {
		supply, pass := a.Model.WaterIndex(r)
		for period := range t.trace[r] {
			at := place{r, period}
			decisions[supply+period] = a.water(t, at).Supply
			if b := t.balance(at); b.Limit == reservoir.NoLimit {
				decisions[supply+period] = min(decisions[supply+period], b.Outflow)
			}
			if in := t.period(at); in.MaxOutflow != nil || in.MaxFall != nil { // which cut a release that is not carried
				decisions[pass+period] = max(a.released(t, at)-decisions[supply+period], 0)
			}
			for _, user := range a.Model.Reservoirs[r].PoolUsers() {
				decisions[a.withdrawalIndex(at, user)] = t.balance(at).Withdrawals[user]
			}
		}
	}
	return &schedule{reservoir.Scheduled, decisions, []*trial{a.try(t.scenario, t.scheme, reservoir.Scheduled, decisions)}}
}

// runProbes answers the questions. A question's probes take turns, as a later one is needed only if the earlier ones
// gave no answer. Those of different questions run at the same time.
func (x *explainer) runProbes() {
	probes := x.affordable(x.probes)
	if len(probes) == 0 {
		return
	}
	scores := x.score(slices.Concat([]*probe{{}}, probes)) // the first changes nothing
	for i, p := range probes {
		p.scores = scores[i+1]
	}
	for len(probes) > 0 {
		var turn []*probe
		turn, probes = nextTurn(probes)
		parallel.Each(len(turn), func(i int) { x.answer(turn[i], x.examine(turn[i], scores[0], turn[i].scores)) })
	}
}

// nextTurn splits the probes that have an open question into those that are first in line for all of theirs, and the rest.
func nextTurn(probes []*probe) (turn, later []*probe) {
	isTaken := map[*question]bool{}
	for _, p := range probes {
		isNeeded, mustWait := false, false
		for _, q := range p.questions {
			if !q.answered {
				isNeeded, mustWait, isTaken[q] = true, mustWait || isTaken[q], true
			}
		}
		if mustWait {
			later = append(later, p)
		} else if isNeeded {
			turn = append(turn, p)
		}
	}
	return turn, later
}

func (x *explainer) answer(p *probe, ev *evidence) {
	for _, q := range p.questions {
		if q.answered {
			continue
		}
		switch p.kind {
		case moreEnergy, lessEnergy:
			x.answerEnergy(q, p, ev)
		case lessBreach:
			x.answerBreach(q, ev)
		case moreSupply:
			x.answerShortage(q, ev)
		case lessPass, noPass:
			x.answerPassing(q, ev)
		}
	}
}

// affordable bounds the work on a very large case. Like probes of neighbouring periods are
// joined; if there are still too many, those with least to explain are dropped.
func (x *explainer) affordable(probes []*probe) []*probe {
	const (
		mostCells = 30_000_000 // periods of one reservoir to score, for a whole result
		traceCost = 9          // of tracing a scenario, against scoring it
	)
	runs := len(x.Scenarios) / len(x.trials)
	most := mostCells / (runs * (len(x.trials) + traceCost) * len(x.model.Reservoirs) * x.model.Periods())
	if len(probes) <= most {
		return probes
	}
	joined := x.join(probes, 2*(1+len(probes)/most))
	slices.SortStableFunc(joined, func(a, b *probe) int { return cmp.Compare(b.size, a.size) })
	return joined[:min(len(joined), most)]
}

// join makes one probe of up to so many of a kind at a reservoir. It joins none across a
// period that ends with the pool full or empty, as water kept before that serves nothing after it.
func (x *explainer) join(probes []*probe, together int) []*probe {
	type key struct {
		kind                     probeKind
		reservoir, user, stretch int
		broken                   limit
	}
	var joined []*probe
	open, stretches := map[key]*probe{}, x.stretches()
	for _, p := range probes {
		q := p.questions[0]
		k := key{p.kind, q.reservoir, q.user, stretches[q.reservoir][q.period], q.broken}
		if g := open[k]; g != nil && len(g.questions) < together {
			g.edits, g.questions = append(g.edits, p.edits...), append(g.questions, p.questions...)
			g.gain, g.size = g.gain+p.gain, g.size+p.size
			continue
		}
		open[k], joined = p, append(joined, p)
	}
	return joined
}

// stretches counts, for each reservoir and period, the periods before it that end with the pool
// full or empty in every scenario.
func (x *explainer) stretches() [][]int {
	counts := make([][]int, len(x.model.Reservoirs))
	for r, res := range x.model.Reservoirs {
		counts[r] = make([]int, x.model.Periods())
		for period := range x.model.Periods() - 1 {
			at := place{r, period}
			carriesOver := func(t *trial) bool { return !x.isFull(t, at) && objective.Counts(t.balance(at).End-res.Dead) }
			if counts[r][period+1] = counts[r][period]; !slices.ContainsFunc(x.trials, carriesOver) {
				counts[r][period+1]++
			}
		}
	}
	return counts
}

func (p *probe) apply(candidate []float64) {
	for _, e := range p.edits {
		candidate[e.index] = e.value
	}
}

// score returns the objectives by probe and scenario.
func (x *explainer) score(probes []*probe) [][][]float64 {
	base, width, scenarios := x.probed.decisions, x.model.Objectives(), len(x.model.Scenarios)
	scores := make([][][]float64, len(probes))
	for p := range scores {
		scores[p] = make([][]float64, scenarios)
	}
	blocks := slices.Collect(slices.Chunk(probes, lanes.Count))
	parallel.Each(len(blocks)*scenarios, func(task int) {
		block, scenario := task/scenarios, task%scenarios
		candidates, objectives := slices.Repeat(base, len(blocks[block])), make([]float64, len(blocks[block])*width)
		for c, p := range blocks[block] {
			p.apply(candidates[c*len(base):])
			scores[block*lanes.Count+c][scenario] = objectives[c*width:][:width]
		}
		reservoir.NewScorer(x.model.Only(scenario), x.probed.rule).Score(candidates, objectives)
	})
	return scores
}
