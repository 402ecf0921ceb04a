package reservoir

import (
	"cmp"
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/lanes"
	"github.com/tailrace-hydro/tailrace/internal/objective"
)

// An Allowance is the share of a record's years, or of its periods, in which something may fail. It is
// one less the required reliability.
type Allowance struct {
	Share     float64
	ByPeriods bool
}

// Of is the weight that may fail out of a whole. It is generous by a rounding error, so that a tenth of 30 years is three.
func (a Allowance) Of(weight float64) float64 { return float64(a.Share * weight * (1 + 1e-9)) }

// unit numbers the year or the period that a failure counts in.
func (a Allowance) unit(year, period int) int {
	if a.ByPeriods {
		return period
	}
	return year
}

// Allowances excuse a chart's worst failures. The zero value excuses none.
type Allowances struct {
	// Users holds one for each reservoir and demand, or is nil. It does not cover a protected share.
	Users [][]Allowance
	// Limits is a share of the years, for each objective that is neither a shortage nor the cost.
	Limits float64
	// Output is that of the least output, under FirmOutput.
	Output Allowance
}

// A failure is what one year or period lacked. Its depth is the sum of the squared shares that were cut.
type failure struct {
	unit                  int
	amount, depth, weight float64
}

// A ledger lists each candidate's failures of one kind, of which so much weight is excused.
type ledger struct {
	Allowance
	excused  float64
	failures [][]failure // by lane
}

// add notes a failure. Within a unit, the amounts add up.
//
//lanes:serial
func (l *ledger) add(lane lanes.Lane, f failure) {
	if n := len(l.failures[lane]); n > 0 && l.failures[lane][n-1].unit == f.unit {
		last := &l.failures[lane][n-1]
		last.amount, last.depth = last.amount+f.amount, last.depth+f.depth
		return
	}
	l.failures[lane] = append(l.failures[lane], f)
}

// charged gives a candidate's failures, largest first, without the very largest, which are excused.
func (l *ledger) charged(lane int) []failure {
	failures, left, n := l.failures[lane], l.excused, 0
	slices.SortFunc(failures, func(a, b failure) int { return cmp.Or(cmp.Compare(b.amount, a.amount), cmp.Compare(a.unit, b.unit)) })
	for ; n < len(failures) && failures[n].weight <= left; n++ {
		left -= failures[n].weight
	}
	return failures[n:]
}

// accounts sum the objectives of some candidates over a record's years, less what is excused.
type accounts struct {
	record *Record
	total  tally
	// A ledger is nil where nothing is excused.
	users  [][]*ledger // by reservoir and demand
	limits []*ledger   // by objective
	output *ledger     // under FirmOutput; its amounts are the negative of the least output
	all    []*ledger
	worth  float64 // of a kW of least output
}

func newAccounts(rec *Record, allowed Allowances, width int) accounts {
	a := accounts{record: rec, total: newTally(rec.Model, width), limits: make([]*ledger, rec.Objectives())}
	open := func(allowance Allowance, counts func(t int) bool) *ledger {
		l := &ledger{allowance, allowance.Of(rec.WeightOf(allowance, counts)), make([][]failure, width)}
		a.all = append(a.all, l)
		return l
	}
	sc, layout := &rec.Scenarios[0], a.total.layout
	for r := range rec.Reservoirs {
		a.users = append(a.users, make([]*ledger, len(rec.Reservoirs[r].Demands)))
		for i := range a.users[r] {
			if allowed.Users != nil && allowed.Users[r][i].Share > 0 {
				a.users[r][i] = open(allowed.Users[r][i], func(t int) bool { return sc.Periods[r][t].Demands[i] > 0 })
			}
		}
	}
	for _, k := range []int{objective.Overfill, layout.OutflowBreach, layout.ReleaseCut, layout.StorageBreach, layout.EnergyBreach} {
		if k >= 0 && allowed.Limits > 0 {
			a.limits[k] = open(Allowance{Share: allowed.Limits}, func(int) bool { return true })
		}
	}
	if rec.Aim == FirmOutput {
		a.output, a.worth = open(allowed.Output, sc.HasCapacity), rec.FirmWorth()
	}
	return a
}

// WeightOf is that of the periods that count or, for an allowance by years, of the years that have one.
func (rec *Record) WeightOf(a Allowance, counts func(t int) bool) (weight float64) {
	last := -1
	for y, year := range rec.Years {
		for t := year.From; t < year.To; t++ {
			if unit := a.unit(y, t); unit != last && counts(t) {
				weight, last = weight+year.Weight, unit
			}
		}
	}
	return weight
}

func (a *accounts) reset() {
	clear(a.total.sums)
	for _, l := range a.all {
		for lane := range l.failures {
			l.failures[lane] = l.failures[lane][:0]
		}
	}
}

// chargeShortage books what the users of reservoir r lack in period t of year y: in their ledgers, or else in the year's tally.
func (a *accounts) chargeShortage(year *tally, lane lanes.Lane, r, y, t int, shortage []float64) {
	res, amounts := &a.record.Reservoirs[r], a.record.Scenarios[0].Periods[r][t].Demands
	for i, lack := range shortage {
		if lack == 0 {
			continue
		}
		user := &res.Demands[i]
		if user.Protected > 0 {
			year.chargeProtected(lane, user, amounts[i], lack)
		}
		if l := a.users[r][i]; l != nil {
			cut := lack / amounts[i]
			l.add(lane, failure{l.unit(y, t), lack, float64(cut * cut), a.record.Years[y].Weight})
		} else {
			year.add(lane, year.layout.Shortage(a.record.Rank(*user)), lack)
		}
	}
}

// noteOutput takes each candidate's energy in period t of year y.
func (a *accounts) noteOutput(y, t int, energy []float64) {
	sc, l := &a.record.Scenarios[0], a.output
	if l == nil || !sc.HasCapacity(t) {
		return
	}
	unit, hours := l.unit(y, t), sc.Periods[0][t].Hours()
	for lane, kWh := range energy {
		if n := len(l.failures[lane]); n > 0 && l.failures[lane][n-1].unit == unit {
			l.failures[lane][n-1].amount = larger(l.failures[lane][n-1].amount, -kWh/hours)
		} else {
			l.add(lanes.Lane(lane), failure{unit: unit, amount: -kWh / hours, weight: a.record.Years[y].Weight})
		}
	}
}

// closeYear takes over the tally of year y for n candidates.
func (a *accounts) closeYear(y int, year *tally, n int) {
	weight := a.record.Years[y].Weight
	for k, l := range a.limits {
		for lane, sum := range year.row(k)[:n] {
			if l == nil {
				a.total.add(lanes.Lane(lane), k, float64(weight*sum))
			} else if sum > 0 {
				l.add(lanes.Lane(lane), failure{unit: y, amount: sum, weight: weight})
			}
		}
	}
}

// settle writes a candidate's objectives. An excused cut still has its price, or a chart would not care how deep
// it is: the square of its share, as in the shortage index, times its RankWeight, in periods of cost.
func (a *accounts) settle(lane int, objectives []float64) {
	layout := a.total.layout
	for k, l := range a.limits {
		if objectives[k] = a.total.row(k)[lane]; l != nil {
			objectives[k] = weightedAmount(l.charged(lane))
		}
	}
	if a.output != nil {
		if charged := a.output.charged(lane); len(charged) > 0 {
			objectives[layout.Cost] += float64(a.worth * charged[0].amount)
		}
	}
	var index float64
	for r, ledgers := range a.users {
		for i, l := range ledgers {
			if l == nil {
				continue
			}
			rank := a.record.Rank(a.record.Reservoirs[r].Demands[i])
			charged := l.charged(lane)
			objectives[layout.Shortage(rank)] += weightedAmount(charged)
			for _, f := range l.failures[lane] {
				index += float64(layout.RankWeight(rank) * f.weight * f.depth)
			}
		}
	}
	objectives[layout.Cost] += float64(index * a.record.PeriodOfCost(objectives[layout.Cost]))
}

// RankWeight is how much more a rank's shortage counts than the last rank's, where a chart is priced for it. It is
// four times that of the next, up to 64.
func (l Layout) RankWeight(rank int) float64 { return float64(int(1) << (2 * min(l.Ranks-1-rank, 3))) }

// PeriodOfCost is what it comes to if a whole period's generation is lost: a deviation of 1 or, under any
// other aim, a mean period's part of the record's cost.
func (rec *Record) PeriodOfCost(cost float64) float64 {
	if rec.Aim == FollowPlan {
		return 1
	}
	return math.Abs(cost) / float64(rec.Periods())
}

func weightedAmount(failures []failure) (sum float64) {
	for _, f := range failures {
		sum += float64(f.weight * f.amount)
	}
	return sum
}
