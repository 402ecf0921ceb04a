package replay

import (
	"fmt"
	"math"
	"slices"

	"google.golang.org/protobuf/encoding/protojson"

	"github.com/tailrace-hydro/tailrace/internal/calendar"
	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// readJSON reads a Result. An unknown field is refused: it may be a misspelt decision, or
// one that a later release takes.
func readJSON(path, text string, o *outline) (*contents, error) {
	result := new(v1.Result)
	if err := protojson.Unmarshal([]byte(text), result); err != nil {
		return nil, invalid.New(path, msgNotAResult.With(err))
	}
	j := jsonReader{path: path, outline: o}
	j.robust, j.discharge = result.GetRobust() != nil, result.GetSettings().GetDischarge()
	var last jsonRun
	for n, run := range result.GetRuns() {
		if run.GetScheme() != v1.Scheme_SCHEME_F4_OPTIMIZED {
			continue
		}
		last = jsonRun{fmt.Sprintf("runs[%d]", n), run.GetRule(), nil}
		for _, res := range run.GetReservoirs() {
			last.poolUsers = append(last.poolUsers, poolUsers(res))
		}
		for i, res := range run.GetReservoirs() {
			for t, p := range res.GetPeriods() {
				r := j.add(last, last.path, i, t, p)
				r.scenario, r.reservoir = run.GetScenario(), res.GetName()
				r.amounts[supplyColumn], r.amounts[passColumn] = orNaN(p.ScheduledSupplyM3), orNaN(p.ScheduledPassM3)
				r.amounts[energyColumn], r.amounts[storageColumn] = p.GetEnergyKwh(), p.GetStorageEndM3()
			}
		}
	}
	if len(j.rows) == 0 {
		return nil, invalid.New(path, msgNoOptimizedRun)
	}
	for i, res := range result.GetRobust().GetReservoirs() {
		for t, p := range res.GetPeriods() {
			r := j.add(last, "robust", i, t, p)
			r.reservoir = res.GetName()
			r.amounts[supplyColumn], r.amounts[passColumn] = orNaN(p.ScheduledSupplyM3), orNaN(p.ScheduledPassM3)
		}
	}
	return &j.contents, j.bad.Err()
}

type jsonReader struct {
	contents
	*outline
	path string
	bad  invalid.List
}

// A jsonRun is the run that gives some periods their rule and their users.
type jsonRun struct {
	path string
	rule v1.Rule
	// poolUsers is by reservoir, in the order of each period's withdrawals.
	poolUsers [][]string
}

func poolUsers(res *v1.ReservoirRun) (names []string) {
	for _, user := range res.GetDemands() {
		if user.GetFromPool() {
			names = append(names, user.GetName())
		}
	}
	return names
}

// A jsonPeriod is a Period or a RobustPeriod.
type jsonPeriod interface {
	GetStart() string
	GetDays() int32
	GetTargetKwh() float64
	GetScheduledWithdrawalM3() []float64
}

// add begins the row for period t of reservoir i in the message at owner.
func (j *jsonReader) add(run jsonRun, owner string, i, t int, p jsonPeriod) *row {
	r := j.newRow(func(c column) i18n.Message {
		at := fmt.Sprintf("%s.reservoirs[%d].periods[%d]", owner, i, t)
		switch c {
		case scenarioColumn, ruleColumn:
			at = run.path
		case reservoirColumn:
			at = fmt.Sprintf("%s.reservoirs[%d]", owner, i)
		}
		return i18n.Qualified.With(j.path, at+"."+c.naming().json)
	})
	r.rule = run.rule
	var err error
	if r.start, err = calendar.ParseDate(p.GetStart()); err != nil {
		j.bad.AddAt(r.place(startColumn), i18n.Of(err))
	}
	if known := v1.Rule_name[int32(run.rule)] != ""; !known || run.rule == v1.Rule_RULE_UNSPECIFIED {
		j.bad.AddAt(r.place(ruleColumn), msgJSONRule)
	}
	r.amounts[daysColumn], r.amounts[targetColumn] = float64(p.GetDays()), p.GetTargetKwh()
	var users []string
	if i < len(run.poolUsers) {
		users = run.poolUsers[i]
	}
	j.addWithdrawals(r, users, p.GetScheduledWithdrawalM3())
	j.rows = append(j.rows, r)
	return r
}

// addWithdrawals matches a period's withdrawals to the case's users by name, as their order may have changed.
func (j *jsonReader) addWithdrawals(r *row, users []string, m3 []float64) {
	if len(m3) > 0 && len(m3) != len(users) {
		j.bad.AddAt(r.place(firstWithdrawalColumn), msgWithdrawalCount.With(len(m3), len(users)))
		return
	}
	for u, volume := range m3 {
		if slices.Contains(j.poolUsers, users[u]) {
			r.amounts[j.withdrawalColumn(users[u])] = volume
		} else {
			j.bad.AddAt(r.place(firstWithdrawalColumn), msgNoSuchPoolUser.With(users[u]))
		}
	}
}

func orNaN(x *float64) float64 {
	if x == nil {
		return math.NaN()
	}
	return *x
}
