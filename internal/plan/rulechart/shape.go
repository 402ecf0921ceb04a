package rulechart

import (
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

const (
	// outputZones lie above the restrictions. The lines between them follow so many guides.
	outputZones, guideLines = 7, 3
	// mostKnots is how many points of a line the search moves. The line is straight between them.
	mostKnots = 12
	// A coordinate from 0 to 1 puts a line from so far below dead storage to so far above a full pool, in live storages.
	belowPool, abovePool = 0.25, 0.25
	// supplySteps is the number of steps from no supply to all.
	supplySteps = 20
	// mostPlanShare is the highest output under the aim of following the plan.
	mostPlanShare = 2.0
	// mostOutflow is the highest at a reservoir with no plant, in mean inflows.
	mostOutflow = 3.0
)

// A shape turns some coordinates of the search, each from 0 to 1, into the chart of one reservoir.
type shape struct {
	*frame
	// offset is that of its coordinates in a point. The first lineSize of them are those of its lines.
	offset, lineSize int
	// knots holds the rows of the chart at which the lines have their points, and rows where each lies between two.
	knots []int
	rows  []between
	// zones is how many lie above the restrictions. Their outputs are in the unit, and at most the ceiling.
	zones   int
	unit    reservoir.OutputUnit
	ceiling float64
	ruler   ruler
	// cuts holds each restriction's duty with its rank cut as far as may be, and not at all.
	cuts  []struct{ least, most duty }
	other reservoir.Zone // the zones above the restrictions, but for their output
}

// A between is a place some way along from one value of a list to another.
type between struct {
	from, to int
	along    float64
}

func (b between) of(from, to float64) float64 { return from + float64(b.along*(to-from)) }

func newShape(f *frame, offset int) *shape {
	s := &shape{frame: f, offset: offset, zones: outputZones, other: f.zone(f.fullDuty(0))}
	for i, n := 0, min(len(f.days), mostKnots); i < n; i++ {
		first, length := len(s.rows), (i+1)*len(f.days)/n-len(s.rows)
		s.knots = append(s.knots, first)
		for since := range length {
			s.rows = append(s.rows, between{i, (i + 1) % n, float64(since) / float64(length)})
		}
	}
	switch {
	case f.res.Plant != nil && f.Record.Aim == reservoir.FollowPlan:
		s.unit, s.ceiling, s.ruler = reservoir.PlanShare, mostPlanShare, shareRuler(100)
	case f.res.Plant != nil:
		s.unit, s.ceiling, s.ruler = reservoir.Power, f.capacity(), f.powers()
	default:
		const leastSteps = 300
		s.unit, s.ceiling = reservoir.Outflow, mostOutflow*meanInflow(f.Record, f.r)
		if s.ruler = newRuler(f.Case.Units.Flow, s.ceiling, leastSteps); !f.gainsByReleasing() {
			s.zones, s.ceiling = 1, 0
		}
	}
	for _, rank := range f.restrictedRanks() {
		s.cuts = append(s.cuts, struct{ least, most duty }{f.dutyThrough(rank, 0), f.dutyThrough(rank, 1)})
	}
	s.lineSize = (len(s.cuts) + s.guides()) * len(s.knots)
	return s
}

// meanInflow is about that of reservoir r, in m³/s: its own, and what the users upstream leave. It is not negative.
func meanInflow(rec *reservoir.Record, r int) float64 {
	var seconds float64
	volumes := make([]float64, len(rec.Reservoirs))
	for _, at := range rec.Order() {
		res, consumed := &rec.Reservoirs[at], 0.0
		for _, p := range rec.Scenarios[0].Periods[at] {
			if volumes[at] += p.Inflow; at == r {
				seconds += p.Seconds
			}
			for i, user := range res.Demands {
				if !user.Instream {
					consumed += float64((1 - user.Returned) * p.Demands[i])
				}
			}
		}
		if res.Downstream >= 0 {
			volumes[res.Downstream] += max(volumes[at]-consumed, 0)
		}
	}
	return max(volumes[r]/seconds, 0)
}

// gainsByReleasing reports whether a reservoir with no plant may have cause to let out more than its users need.
func (f *frame) gainsByReleasing() bool {
	return f.res.Downstream >= 0 || f.res.SpillCapacity != nil || f.Record.Limits.Outflow
}

func (s *shape) guides() int { return min(guideLines, s.zones-1) }

func (s *shape) size() int { return s.lineSize + 2*len(s.cuts) + s.zones }

// genomeOf shares the memory of a point.
func (s *shape) genomeOf(point []float64) *genome {
	cuts := len(s.cuts)
	rest := point[s.offset+s.lineSize:]
	return &genome{point[s.offset:][:s.lineSize], len(s.knots), rest[:cuts], rest[cuts : 2*cuts], rest[2*cuts:][:s.zones]}
}

func (s *shape) storageOf(coordinate float64) float64 {
	return s.res.Dead + float64((float64(coordinate*(belowPool+1+abovePool))-belowPool)*(s.highest-s.res.Dead))
}

func (s *shape) coordinateOf(storage float64) float64 {
	if s.highest <= s.res.Dead {
		return 0
	}
	return min(max(((storage-s.res.Dead)/(s.highest-s.res.Dead)+belowPool)/(belowPool+1+abovePool), 0), 1)
}

// blankChart has room for any that the shape can draw.
func (s *shape) blankChart() reservoir.Chart {
	chart := reservoir.Chart{Days: s.days, Zones: slices.Repeat([]reservoir.Zone{s.other}, len(s.cuts)+s.zones)}
	for k := range chart.Zones {
		zone := &chart.Zones[k]
		if zone.Unit, zone.Shares = s.unit, slices.Clone(zone.Shares); k > 0 {
			zone.Line = make([]float64, len(s.days))
		}
	}
	return chart
}

// draw makes a blankChart the one that a genome stands for. Outputs and passes are sorted, so that they rise with the level.
func (s *shape) draw(zones []reservoir.Zone, g *genome) {
	var room [max(outputZones, mostRestrictions)]float64
	sorted := func(values []float64) []float64 {
		values = append(room[:0], values...)
		slices.Sort(values)
		return values
	}
	supplies := shareRuler(supplySteps)
	for k, pass := range sorted(g.passes) {
		share, cut := supplies.round(g.shares[k], math.Round), &s.cuts[k]
		for i, least := range cut.least.shares {
			zones[k].Shares[i] = max(least, cut.most.shares[i]*share)
		}
		zones[k].Pass = s.other.Pass * supplies.round(pass, math.Round)
	}
	for k, output := range sorted(g.outputs) {
		zones[len(s.cuts)+k].Output = s.ruler.round(output*s.ceiling, math.Round)
	}
	s.drawLines(zones[1:], g)
}

// drawLines gives zones their lines. Each is smoothed over three knots, which leaves no zigzag, and one that would fall
// below the one under it is raised to that.
func (s *shape) drawLines(zones []reservoir.Zone, g *genome) {
	var points, line [mostKnots]float64
	for k := range zones {
		s.pointsOf(g, k, points[:g.knots])
		before := points[g.knots-1]
		for i, at := range points[:g.knots] {
			after := points[s.rows[s.knots[i]].to]
			line[i], before = max(line[i], float64(0.25*(before+after))+float64(0.5*at)), at
		}
		for row, place := range s.rows {
			storage := s.storageOf(place.of(line[place.from], line[place.to]))
			if isRestriction := k < len(s.cuts); isRestriction {
				storage = min(storage, s.highestRestriction(row))
			}
			zones[k].Line[row] = s.level(row, storage)
		}
	}
}

// pointsOf fills in the coordinates of the top of zone k at the knots. The lines between the output zones are spread evenly from the
// first guide through the others to the last, so that those which the record never reaches still follow their neighbours.
func (s *shape) pointsOf(g *genome, k int, points []float64) {
	first := len(s.cuts)
	if k < first {
		copy(points, g.line(k))
		return
	}
	at := float64((k-first)*(s.guides()-1)) / float64(s.zones-2)
	below := min(int(at), s.guides()-2)
	place := between{first + below, first + below + 1, at - float64(below)}
	low, high := g.line(place.from), g.line(place.to)
	for i := range points {
		points[i] = place.of(low[i], high[i])
	}
}
