package compile

import (
	"fmt"
	"maps"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/field"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// A series is a checked Series. If it was absent or faulty it has no rows, and
// is zero throughout.
type series struct {
	// rows has one entry, or one per scenario; each has one value, or one per period.
	rows   [][]float64
	places []string
}

func (s series) given() bool { return len(s.rows) > 0 }

func (s series) row(scenario int) []float64 { return s.rows[min(scenario, len(s.rows)-1)] }

func (s series) at(scenario, period int) float64 {
	if !s.given() {
		return 0
	}
	row := s.row(scenario)
	return row[min(period, len(row)-1)]
}

// place is the field path of the value that at gives.
func (s series) place(scenario, period int) string {
	i := min(scenario, len(s.rows)-1)
	if len(s.rows[i]) == 1 {
		return s.places[i]
	}
	return fmt.Sprintf("%s.values[%d]", s.places[i], period)
}

// each visits every value that was written, with a function that gives its place.
func (s series) each(visit func(v *float64, place func() string)) {
	for i, row := range s.rows {
		for t := range row {
			visit(&row[t], func() string { return s.place(i, t) })
		}
	}
}

// firstAbove finds the first scenario and period in which the series exceeds a ceiling by
// more than a change of unit could explain.
func (s series) firstAbove(ceiling series) (scenario, period int, found bool) {
	if !s.given() || !ceiling.given() {
		return 0, 0, false
	}
	for i := range max(len(s.rows), len(ceiling.rows)) {
		for t := range max(len(s.row(i)), len(ceiling.row(i))) {
			if s.at(i, t) > ceiling.at(i, t)*(1+1e-12) {
				return i, t, true
			}
		}
	}
	return 0, 0, false
}

func (c *compiler) series(place string, s *v1.Series, within field.Range) series {
	if s == nil {
		return series{}
	}
	before := c.bad.Len()
	var out series
	add := func(place string, s *v1.Series) {
		out.rows, out.places = append(out.rows, c.row(place, s, within)), append(out.places, place)
	}
	by := s.GetByScenario()
	if len(by) == 0 || s.Constant != nil || len(s.GetValues()) > 0 {
		add(place, s)
	} else {
		for _, name := range slices.Sorted(maps.Keys(by)) {
			if !c.known[name] {
				c.bad.Add(scenarioPlace(place, name), msgUnlistedScenario.With(sample(c.Scenarios)))
			}
		}
		for _, name := range c.Scenarios {
			if own, ok := by[name]; ok {
				add(scenarioPlace(place, name), own)
			} else {
				c.bad.Add(place+".by_scenario", msgScenarioLacksSeries.With(name))
			}
		}
	}
	if c.bad.Len() > before {
		return series{}
	}
	return out
}

func scenarioPlace(place, name string) string {
	return fmt.Sprintf("%s.by_scenario[%.200q]", place, name)
}

// row checks a series that is the same in every scenario, and copies its values.
func (c *compiler) row(place string, s *v1.Series, within field.Range) []float64 {
	constant, values := s != nil && s.Constant != nil, s.GetValues()
	switch {
	case len(s.GetByScenario()) > 0 || constant && len(values) > 0:
		c.bad.Add(place, msgMixedForms)
	case constant:
		return []float64{within.Check(&c.bad, place+".constant", s.GetConstant())}
	case len(values) != c.periods:
		c.bad.Add(place+".values", msgSeriesLength.With(len(values), c.periods))
	default:
		within.CheckAll(&c.bad, place+".values", values)
	}
	return slices.Clone(values)
}
