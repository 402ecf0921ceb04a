package replay

import (
	"fmt"
	"math"

	"google.golang.org/protobuf/encoding/protojson"

	"github.com/tailrace-hydro/tailrace/internal/calendar"
	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// readJSON reads a Result. An unknown field is refused: it may be a misspelt decision, or
// one that a later release takes.
func readJSON(path, text string) (*contents, error) {
	result := new(v1.Result)
	if err := protojson.Unmarshal([]byte(text), result); err != nil {
		return nil, invalid.New(path, msgNotAResult.With(err))
	}
	j := jsonReader{path: path, contents: contents{robust: result.GetRobust() != nil, discharge: result.GetSettings().GetDischarge()}}
	var last jsonRun
	for n, run := range result.GetRuns() {
		if run.GetScheme() != v1.Scheme_SCHEME_F4_OPTIMIZED {
			continue
		}
		last = jsonRun{fmt.Sprintf("runs[%d]", n), run.GetRule()}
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
			r.amounts[energyColumn], r.amounts[storageColumn] = math.NaN(), math.NaN()
		}
	}
	return &j.contents, j.bad.Err()
}

type jsonReader struct {
	contents
	path string
	bad  invalid.List
}

// A jsonRun is the run that gives some periods their rule.
type jsonRun struct {
	path string
	rule v1.Rule
}

// A jsonPeriod is a Period or a RobustPeriod.
type jsonPeriod interface {
	GetStart() string
	GetDays() int32
	GetTargetKwh() float64
}

// add begins the row for period t of reservoir i in the message at owner.
func (j *jsonReader) add(run jsonRun, owner string, i, t int, p jsonPeriod) *row {
	r := &row{rule: run.rule, place: func(c column) i18n.Message {
		at := fmt.Sprintf("%s.reservoirs[%d].periods[%d]", owner, i, t)
		switch c {
		case scenarioColumn, ruleColumn:
			at = run.path
		case reservoirColumn:
			at = fmt.Sprintf("%s.reservoirs[%d]", owner, i)
		}
		return i18n.Qualified.With(j.path, at+"."+columns[c].json)
	}}
	var err error
	if r.start, err = calendar.ParseDate(p.GetStart()); err != nil {
		j.bad.AddAt(r.place(startColumn), i18n.Of(err))
	}
	if known := v1.Rule_name[int32(run.rule)] != ""; !known || run.rule == v1.Rule_RULE_UNSPECIFIED {
		j.bad.AddAt(r.place(ruleColumn), msgJSONRule)
	}
	r.amounts[daysColumn], r.amounts[targetColumn] = float64(p.GetDays()), p.GetTargetKwh()
	j.rows = append(j.rows, r)
	return r
}

func orNaN(x *float64) float64 {
	if x == nil {
		return math.NaN()
	}
	return *x
}
