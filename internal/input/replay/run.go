package replay

import (
	"slices"
	"time"

	"github.com/tailrace-hydro/tailrace/internal/field"
	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/suggest"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// A run holds the rows of one scenario, or those for all, each in its place in the case.
type run struct {
	// first is the first row in the file. It has the run's scenario and rule.
	first *row
	// rows is by reservoir and period to come; nil where the file has none.
	rows [][]*row
}

// sortIntoRuns gives the runs in the file's order. It notes what is wrong with each row.
func (o *outline) sortIntoRuns(rows []*row, bad *invalid.List) []*run {
	var runs []*run
	byScenario, unknown := map[string]*run{}, map[string]bool{}
	for _, r := range rows {
		reservoir := slices.Index(o.reservoirs, r.reservoir)
		if reservoir < 0 {
			if !unknown[r.reservoir] {
				bad.AddAt(r.place(reservoirColumn), msgNoSuchReservoir.With(r.reservoir, suggest.Advice(r.reservoir, o.reservoirs)))
			}
			unknown[r.reservoir] = true
			continue
		}
		period, toCome := o.periodOf(r, bad)
		if !toCome {
			continue
		}
		to := byScenario[r.scenario]
		if to == nil {
			to = &run{first: r, rows: make([][]*row, len(o.reservoirs))}
			for i := range to.rows {
				to.rows[i] = make([]*row, o.periods())
			}
			runs, byScenario[r.scenario] = append(runs, to), to
		}
		switch earlier := to.rows[reservoir][period]; {
		case earlier != nil:
			bad.AddAt(r.place(startColumn), msgPeriodDoubled.With(r.start.Format(time.DateOnly), r.reservoir, earlier.place(startColumn)))
		case r.rule != to.first.rule:
			bad.AddAt(r.place(ruleColumn), msgRulesDiffer.With(choiceName(r.rule), to.first.place(ruleColumn), choiceName(to.first.rule)))
		default:
			o.checkDecisions(r, reservoir, bad)
		}
		to.rows[reservoir][period] = r
	}
	return runs
}

// periodOf finds a row's period among those to come. One that a re-plan has left behind is no fault.
func (o *outline) periodOf(r *row, bad *invalid.List) (period int, toCome bool) {
	switch i, starts := o.calendar.Index(r.start); {
	case !starts:
		last := o.calendar.Date(o.calendar.Periods() - 1)
		bad.AddAt(r.place(startColumn), msgNoSuchPeriod.With(r.start.Format(time.DateOnly), o.calendar.Date(0), last))
	case r.has(daysColumn) && r.amounts[daysColumn] != float64(o.calendar.Days(i)):
		bad.AddAt(r.place(daysColumn), msgOtherLength.With(r.amounts[daysColumn], o.calendar.Days(i)))
	default:
		return i - o.past, i >= o.past
	}
	return 0, false
}

// checkDecisions makes sure that a row has the decisions that its rule and its reservoir take, and no others.
func (o *outline) checkDecisions(r *row, reservoir int, bad *invalid.List) {
	for _, c := range o.decisions {
		isTarget := c == targetColumn
		othersUser := c.isWithdrawal() && !slices.Contains(o.withdrawals[reservoir], c)
		wanted := isTarget && o.hasPlant[reservoir] || !isTarget && !othersUser && r.rule == v1.Rule_RULE_SCHEDULED
		var fault i18n.Message
		switch {
		case wanted && r.has(c):
			fault = field.NotNegative.Fault(r.amounts[c])
		case wanted && c.isWithdrawal():
			fault = msgNoWithdrawal.With(o.userOf(c))
		case wanted:
			fault = msgNoDecision.With(c.naming().label, c.naming().csv)
		case !r.has(c):
		case othersUser:
			fault = msgNotOnThisPool.With(o.userOf(c), r.reservoir)
		case !isTarget:
			fault = msgWaterUnderOtherRule.With(choiceName(r.rule))
		case r.amounts[c] != 0:
			fault = msgTargetWithoutPlant.With(r.reservoir)
		}
		if !fault.IsZero() {
			bad.AddAt(r.place(c), fault)
		}
	}
}

// schedule lays out a run's decisions, and notes the periods that lack them.
func (o *outline) schedule(path string, r *run, bad *invalid.List) *v1.Schedule {
	s := &v1.Schedule{Scenario: r.first.scenario, Rule: r.first.rule}
	scheduled := s.GetRule() == v1.Rule_RULE_SCHEDULED
	for i, rows := range r.rows {
		if decides := o.hasPlant[i] || scheduled; !decides {
			continue
		}
		if first := slices.Index(rows, nil); first >= 0 {
			missing := len(slices.DeleteFunc(slices.Clone(rows), func(r *row) bool { return r != nil }))
			place := i18n.Verbatim(path)
			if s.GetScenario() != "" {
				place = msgScenarioPlace.With(path, s.GetScenario())
			}
			bad.AddAt(place, msgPeriodsMissing.With(missing, o.reservoirs[i], o.calendar.Date(o.past+first)))
			continue
		}
		for _, row := range rows {
			if o.hasPlant[i] {
				s.TargetsKwh = append(s.TargetsKwh, row.amounts[targetColumn])
			}
			if scheduled {
				s.SupplyM3, s.PassM3 = append(s.SupplyM3, row.amounts[supplyColumn]), append(s.PassM3, row.amounts[passColumn])
			}
		}
		if scheduled {
			for _, c := range o.withdrawals[i] {
				for _, row := range rows {
					s.WithdrawalM3 = append(s.WithdrawalM3, row.amounts[c])
				}
			}
		}
	}
	return s
}

// agree reports whether two rows have the same amount in a column. None is the same as zero.
func agree(a, b *row, c column) bool {
	isZero := func(r *row) bool { return !r.has(c) || r.amounts[c] == 0 }
	return a.amounts[c] == b.amounts[c] || isZero(a) && isZero(b)
}

// firstDisagreement names the first decision of some runs that is not that of another
// run, and the other's place. Both are zero if there is none.
func (o *outline) firstDisagreement(runs []*run, other *run) (place, otherPlace i18n.Message) {
	for _, r := range runs {
		if r.first.rule != other.first.rule {
			return r.first.place(ruleColumn), other.first.place(ruleColumn)
		}
		for i, rows := range r.rows {
			for t, own := range rows {
				for _, c := range o.decisions {
					if others := other.rows[i][t]; own != nil && others != nil && !agree(own, others, c) {
						return own.place(c), others.place(c)
					}
				}
			}
		}
	}
	return place, otherPlace
}
