package search

import (
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/objective"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
	"github.com/tailrace-hydro/tailrace/pkg/swarm"
)

// grid is the precision, in kWh, to which people copy a target.
const grid = 0.01

func roundUp(kWh float64) float64   { return math.Ceil(float64(kWh*100)-1e-6) / 100 }
func roundDown(kWh float64) float64 { return math.Floor(float64(kWh*100)+1e-6) / 100 }

// FinalRule is the rule under which the targets of a search are run.
func FinalRule(robust bool) reservoir.Rule {
	if robust {
		return reservoir.CoverDemand
	}
	return reservoir.BypassAtLimit
}

// Targets returns the best plan so far as targets for FinalRule.
//
// Optima sit on edges, such as a demand just met. So the targets are whole
// hundredths of a kWh, on the safe side of each edge, unless that would make a
// user short who was not, or leave the plan worse than F3.
func (s *Search) Targets() []float64 {
	if len(s.upper) == 0 {
		return nil
	}
	var exact []float64
	var rounded [][]float64
	if s.options.Robust {
		exact = s.tighten(s.Best)
		rounded = roundRobust(exact)
	} else {
		trace, _ := s.model.Trace(0, s.rule, s.Best)
		exact = s.replay(trace)
		for _, margin := range []float64{0, 1, 4, 16, 64, 1024, -1} {
			rounded = append(rounded, s.follow(trace, margin))
		}
	}
	final := FinalRule(s.options.Robust)
	best, floor, combined := exact, s.judge(final, exact), s.judge(final, s.combined)
	if swarm.Less(combined, floor) {
		best, floor = s.combined, combined
	}
	var bestScore []float64
	for _, targets := range rounded {
		score := s.judge(final, targets)
		if !withinRounding(score, floor) || swarm.Less(combined, score) {
			continue
		}
		for k, volume := range score.Volumes() { // none at all beats next to none
			if volume > 0 {
				score[k] = max(volume, 1)
			}
		}
		if bestScore == nil || swarm.Less(score, bestScore) {
			best, bestScore = targets, score
		}
	}
	return best
}

// withinRounding reports whether objectives are worse than the exact ones by no
// more than rounded targets explain. A volume that was nil must stay so.
func withinRounding(objectives, exact objective.Vector) bool {
	const roundingVolume = 20 // m³
	for k, volume := range exact.Volumes() {
		if objective.Counts(objectives[k]) && (!objective.Counts(volume) || objectives[k] > volume+roundingVolume) {
			return false
		}
	}
	return objectives.Deviation() <= float64(exact.Deviation()*(1+1e-4))+1e-9
}

// follow returns rounded targets that keep the storage margin m³ above a trace's
// wherever they can, and serve every user whom the trace serves in full.
func (s *Search) follow(trace [][]reservoir.Balance, margin float64) []float64 {
	return s.walk(func(r, t int, st *reservoir.Stage) float64 {
		res, p, b := &s.model.Reservoirs[r], &s.model.Scenarios[0].Periods[r][t], &trace[r][t]
		if b.Limit != reservoir.NoLimit {
			return limitTarget(st, p)
		}
		target := roundDown(b.Energy)
		if math.Abs(b.Energy-p.Plan) < grid {
			target = roundDown(p.Plan + grid/2)
		} else if b.Spill == 0 && b.Outflow <= b.Turbine+p.Release {
			if o, ok := st.Release(st.Available() - b.End - margin); ok {
				target = roundDown(o.Energy)
			}
		}
		under, ok := st.UnderLimit()
		if ok && target > under.Energy {
			target = roundDown(under.Energy)
		}
		if served := servedInFull(res, p, b); st.Run(target).Outflow < served {
			o, ok := st.Release(served)
			if !ok {
				return limitTarget(st, p)
			}
			target = roundUp(o.Energy + grid/100)
		}
		return target
	})
}

// servedInFull is the demand of the ranks that a period leaves no one short in.
func servedInFull(res *reservoir.Reservoir, p *reservoir.Period, b *reservoir.Balance) float64 {
	firstShort := math.MaxInt
	for i, lack := range b.Shortage {
		if objective.Counts(lack) {
			firstShort = min(firstShort, res.Demands[i].Rank)
		}
	}
	return demandUpTo(res, p, firstShort-1)
}

// roundRobust returns ways to round targets that all scenarios share. The lower
// ones leave a margin of water, as a mean of under half a m³ can hide a real
// shortage in one scenario of many.
func roundRobust(exact []float64) [][]float64 {
	nearest := slices.Clone(exact)
	for i, target := range exact {
		nearest[i] = roundDown(target + grid/2)
	}
	ways := [][]float64{nearest}
	for _, margin := range []float64{0, 1e-7, 1e-6, 1e-5} {
		down := scaled(exact, 1-margin)
		for i, target := range down {
			down[i] = roundDown(target)
		}
		ways = append(ways, down)
	}
	return ways
}

// A reach tells, for each target of a candidate, how it fared over all scenarios.
type reach struct {
	least, most []float64 // energy delivered
	// raised and limited say that the rule raised it, or the turbine limit cut it,
	// in every scenario. Near such a target the objectives are flat.
	raised, limited []bool
}

func (s *Search) reachOf(candidate []float64) reach {
	n := len(candidate)
	re := reach{
		least: slices.Repeat([]float64{math.Inf(1)}, n), most: make([]float64, n),
		raised: slices.Repeat([]bool{true}, n), limited: slices.Repeat([]bool{true}, n),
	}
	for sc := range s.model.Scenarios {
		trace, _ := s.model.Trace(sc, s.rule, candidate)
		s.eachTarget(func(i, r, t int) {
			b := &trace[r][t]
			re.least[i], re.most[i] = min(re.least[i], b.Energy), max(re.most[i], b.Energy)
			re.raised[i] = re.raised[i] && b.Energy > candidate[i]
			re.limited[i] = re.limited[i] && b.Energy < candidate[i]
		})
	}
	return re
}

// tighten moves each target that is on a flat to its edge, where a small step
// has an effect again. The plan stays the same.
func (s *Search) tighten(candidate []float64) []float64 {
	re := s.reachOf(candidate)
	out := slices.Clone(candidate)
	for i := range out {
		if re.raised[i] {
			out[i] = re.least[i]
		} else if re.limited[i] {
			out[i] = min(out[i], roundUp(re.most[i]+grid))
		}
	}
	if s.twoPass() && gained(s.judge(s.rule, out), s.judge(s.rule, candidate), polishGain) {
		return candidate // two_pass delivers less at the limit than just under it
	}
	return out
}

// loosen moves each target that is on a flat to the far end of it, so that it
// keeps to its edge while the others change.
func (s *Search) loosen(candidate []float64) []float64 {
	probe := func(by float64) reach { return s.reachOf(scaled(candidate, by)) }
	lower, higher := probe(1-1e-7), probe(1+1e-7)
	out := slices.Clone(candidate)
	for i := range out {
		if higher.limited[i] {
			out[i] = s.upper[i]
		} else if lower.raised[i] {
			out[i] = 0
		}
	}
	return out
}

func (s *Search) twoPass() bool {
	return slices.ContainsFunc(s.model.Reservoirs, func(r reservoir.Reservoir) bool {
		return r.Plant != nil && r.Plant.Solver == reservoir.TwoPass
	})
}
