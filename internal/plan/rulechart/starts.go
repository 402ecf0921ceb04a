package rulechart

import "github.com/tailrace-hydro/tailrace/pkg/reservoir"

// A guided shape has the conventional chart of its reservoir to go by.
type guided struct {
	*shape
	basis *basis
}

// starts gives ways to set a genome that are worth beginning with. Every shape has as many, in the same order.
func (s guided) starts() []func(*genome) {
	// Above this line the record always had water for all users.
	safe := s.basis.neededFor(s.fullDuty(0), nil)
	firm := safe
	if s.basis.upper != nil {
		firm = highestOf(s.basis.upper, safe)
	}
	usual, most := s.usualOutputs()
	needs := make([][]float64, len(s.cuts))
	for k, cut := range s.cuts {
		needs[k] = s.basis.neededFor(cut.most, nil)
	}
	cautious, hedging := s.cautiousRestrictions(needs), s.hedgingRestrictions(needs)
	start := func(restrict func(*genome), lowest []float64, margin, least, most float64) func(*genome) {
		return func(g *genome) {
			restrict(g)
			s.spreadOutputs(g, lowest, margin, least, most)
		}
	}
	const margin = 0.05
	return []func(*genome){
		start(s.conventionalRestrictions, safe, margin, 0, most),
		start(s.conventionalRestrictions, firm, 0, usual, most),
		// These two generate nothing of their own accord. Their lines still lie in the pool: with lines above it, no
		// change of lines alone or of outputs alone would change anything, and the search could not leave them.
		start(cautious, safe, margin, 0, 0),
		start(hedging, safe, margin, 0, 0),
		start(cautious, safe, margin, 0, most),
		start(cautious, safe, margin, usual/2, most),
		start(cautious, safe, 0, usual, usual),
	}
}

// usualOutputs gives the coordinates of the plan, the firm output or the mean inflow, and of a good output for the top zone.
func (s guided) usualOutputs() (usual, most float64) {
	switch {
	case s.ceiling == 0:
		return 0, 0
	case s.unit == reservoir.PlanShare:
		return 1 / s.ceiling, 1.1 / s.ceiling
	case s.unit == reservoir.Power:
		return s.basis.firm / s.ceiling, 1
	}
	return 1 / mostOutflow, 1
}

func (s guided) conventionalRestrictions(g *genome) {
	for k := range s.basis.restrictions {
		s.restrictConventionally(g, k, 1)
	}
}

// restrictConventionally gives restriction k the conventional shares, and its conventionalLine.
func (s guided) restrictConventionally(g *genome, k int, height float64) {
	copy(g.line(k), s.conventionalLine(k, height))
	g.shares[k], g.passes[k] = restrictedShare, s.dutyThrough(s.basis.restrictions[k].rank, restrictedShare).pass
}

// conventionalLine gives the coordinates of restriction k's, at a part of its height above dead storage.
func (s guided) conventionalLine(k int, height float64) (points []float64) {
	for _, row := range s.knots {
		points = append(points, s.coordinateOf(s.res.Dead+float64(height*(s.basis.restrictions[k].line[row]-s.res.Dead))))
	}
	return points
}

// cautiousRestrictions cut a rank only for those before it, and then wholly and in time for the worst year of the record.
// They are given what each restriction's rank and those before it need in that year.
func (s guided) cautiousRestrictions(needs [][]float64) func(*genome) {
	return func(g *genome) {
		for k, need := range needs {
			s.setLine(g.line(k), need)
			g.shares[k], g.passes[k] = 1, s.cuts[k].most.pass
		}
	}
}

// hedgingRestrictions cut the last rank in part and early, and no rank wholly.
func (s guided) hedgingRestrictions(needs [][]float64) func(*genome) {
	return func(g *genome) {
		for k := range needs {
			s.restrictConventionally(g, k, 0)
		}
		if last := len(needs) - 1; last > 0 {
			s.setLine(g.line(last), needs[last])
		}
	}
}

// spreadOutputs puts the guides evenly from a margin above a line up to a full pool, and the outputs evenly between two coordinates.
func (s guided) spreadOutputs(g *genome, lowest []float64, margin, least, most float64) {
	part := func(i, n int) float64 { return float64(i) / float64(max(n-1, 1)) }
	full := s.coordinateOf(s.highest)
	for j := range s.guides() {
		guide := g.line(len(s.cuts) + j)
		s.setLine(guide, lowest)
		for i, low := range guide {
			low = min(low+margin, 1)
			guide[i] = low + float64(max(full-low, 0)*part(j, s.guides()))
		}
	}
	for k := range g.outputs {
		g.outputs[k] = least + float64((most-least)*part(k, s.zones))
	}
}

// setLine sets the coordinates of a line so that, when it is smoothed, it lies at or above some storages at each knot.
func (s guided) setLine(points, storages []float64) {
	n := len(s.knots)
	for i, row := range s.knots {
		points[i] = s.coordinateOf(max(storages[s.knots[(i+n-1)%n]], storages[row], storages[s.knots[(i+1)%n]]))
	}
}
