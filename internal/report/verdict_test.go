package report_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/report"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/planning"
)

func TestVerdictSaysWhatTheTotalsHide(t *testing.T) {
	constant := func(v float64) *v1.Series { return &v1.Series{Constant: &v} }
	for want, c := range map[string]struct {
		robust bool
		change func(*v1.Case, *v1.Reservoir)
	}{
		"The plan differs by scenario": {true, func(_ *v1.Case, r *v1.Reservoir) {
			r.PlanKwh = &v1.Series{ByScenario: map[string]*v1.Series{"枯水年": constant(1e6), "丰水年": constant(3e6)}}
		}},
		"Robust plan for one scenario": {true, func(c *v1.Case, r *v1.Reservoir) {
			c.Scenarios, r.InflowM3 = nil, constant(1e7)
		}},
		"no targets to search, only water decisions": {false, func(_ *v1.Case, r *v1.Reservoir) {
			r.Plant, r.PlanKwh, r.InflowM3 = nil, nil, constant(0)
			r.Demands = []*v1.Demand{{Name: "town", AmountM3: constant(3e6)}, {Name: "farms", AmountM3: constant(3e7)}}
		}},
		"users are served for as long as there is water": {false, func(_ *v1.Case, r *v1.Reservoir) {
			r.Plant, r.PlanKwh, r.InflowM3 = nil, nil, constant(3e8)
		}},
		"the goal is what F3 ends with": {false, func(_ *v1.Case, r *v1.Reservoir) { r.InflowM3 = constant(3e8) }},
		// Every drop is supplied under both, but F3 gives the farms what the town needs later.
		"F3 leaves users of higher priority shorter": {false, func(_ *v1.Case, r *v1.Reservoir) {
			r.InflowM3, r.PlanKwh = constant(0), &v1.Series{Values: append([]float64{3e6, 1e6}, slices.Repeat([]float64{1e5}, 10)...)}
			r.Demands = []*v1.Demand{{Name: "town", AmountM3: constant(3e6)}, {Name: "farms", AmountM3: constant(3e7)}}
		}},
	} {
		result, err := solved("testdata/drought.yaml", func(in *v1.Case) (*v1.Result, error) {
			c.change(in, in.GetReservoirs()[0])
			return planning.Planner{}.Optimize(t.Context(), in, &v1.Settings{Robust: c.robust})
		})()
		if err != nil {
			t.Fatal(err)
		}
		contains(t, strings.Join(strings.Fields(written(t, result, report.Table, i18n.English)), " "), want)
	}
}
