package rulechart

import (
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

const (
	// restrictedShare is what a user with no max_cut is given under its restriction line.
	restrictedShare = 0.7
	// mostRestrictions is how many a chart may have.
	mostRestrictions = 6
)

// A restriction is a zone at the bottom of a chart, in which the users of one rank are cut and those after
// them get nothing.
type restriction struct {
	rank int
	// line is the zone's top, as storages: what that rank and those before it need in the years within their reliability.
	line []float64
}

// restrictedRanks lists the rank of each restriction, from the bottom up: one for each among the reservoir's users and
// those downstream. Of too many ranks, some share a zone with the next.
func (f *frame) restrictedRanks() (restricted []int) {
	var ranks []int
	for r := f.r; r >= 0; r = f.Record.Reservoirs[r].Downstream {
		for _, user := range f.Record.Reservoirs[r].Demands {
			ranks = append(ranks, user.Rank)
		}
	}
	slices.Sort(ranks)
	ranks = slices.Compact(ranks)
	for i, n := 0, min(len(ranks), mostRestrictions); i < n; i++ {
		restricted = append(restricted, ranks[(i+1)*len(ranks)/n-1])
	}
	return restricted
}

// restrictions lists those of the conventional chart.
func (s *site) restrictions() (all []restriction) {
	for _, rank := range s.restrictedRanks() {
		d := s.dutyThrough(rank, 1)
		line := s.neededFor(d, s.hardestYears(d, s.allowanceOf(rank)))
		for row := range line {
			line[row] = min(line[row], s.highestRestriction(row))
		}
		all = append(all, restriction{rank, line})
	}
	return all
}

// highestRestriction is the storage above which nobody is restricted on one of the chart's days. To cut a user at a full
// pool would save only water that spills.
func (f *frame) highestRestriction(row int) float64 {
	const nearlyFull = 0.95
	return f.res.Dead + float64(nearlyFull*(f.tops[row]-f.res.Dead))
}

// allowanceOf is the least of those that the users of a rank have, here or downstream. One with no required
// reliability has that of the firm output.
func (s *site) allowanceOf(rank int) reservoir.Allowance {
	least := reservoir.Allowance{Share: 1}
	for r := s.r; r >= 0; r = s.Record.Reservoirs[r].Downstream {
		for i, user := range s.Record.Reservoirs[r].Demands {
			allowed := s.Reliabilities.Allowed.Users[r][i]
			if s.Reliabilities.Required[r][i] == nil {
				allowed = s.Reliabilities.Firm
			}
			if user.Rank == rank {
				least.Share = min(least.Share, allowed.Share)
			}
		}
	}
	return least
}

// dutyThrough is to serve the ranks before one in full, and that one by a share or else by what its max_cut protects.
// Downstream it passes on the part of the demand there that this comes to.
func (f *frame) dutyThrough(rank int, share float64) duty {
	shareOf := func(user reservoir.Demand) float64 {
		switch {
		case user.Rank < rank:
			return 1
		case user.Rank > rank:
			return 0
		case user.Protected > 0 && share < 1:
			return percent(user.Protected, math.Ceil)
		}
		return share
	}
	var d duty
	for _, user := range f.res.Demands {
		d.shares = append(d.shares, shareOf(user))
	}
	var served, wanted float64
	for r := f.res.Downstream; r >= 0; r = f.Record.Reservoirs[r].Downstream {
		for _, p := range f.Record.Scenarios[0].Periods[r] {
			for i, amount := range p.Demands {
				served, wanted = served+float64(shareOf(f.Record.Reservoirs[r].Demands[i])*amount), wanted+amount
			}
		}
	}
	if wanted > 0 {
		d.pass = percent(served/wanted, math.Round)
	}
	return d
}

// percent rounds a share to whole per cent. One that is whole but for a rounding error stays as it is.
func percent(share float64, to func(float64) float64) float64 {
	return to(math.Round(share*1e9)/1e7) / 100
}

// zone is the one in which a duty is done.
func (f *frame) zone(d duty) reservoir.Zone {
	z := reservoir.Zone{Output: d.output, Pass: d.pass, Shares: d.shares}
	if f.res.Plant == nil {
		z.Unit = reservoir.Outflow
	}
	if !slices.ContainsFunc(f.periods, func(p reservoir.Period) bool { return p.DemandBelow > 0 }) {
		z.Pass = 0
	}
	return z
}
