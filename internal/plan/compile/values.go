package compile

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
	"github.com/tailrace-hydro/tailrace/internal/units"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// A sign says whether a number may be negative.
type sign bool

const (
	notNegative sign = false
	anySign     sign = true
)

// fault says what is wrong with a number, or nothing.
func fault(v float64, s sign) i18n.Message {
	switch {
	case math.IsNaN(v):
		return msgNotANumber
	case math.Abs(v) > largest:
		return msgTooLarge
	case v < 0 && s == notNegative:
		return msgNegative
	}
	return i18n.Message{}
}

func (c *compiler) number(place string, v float64, s sign) float64 {
	if f := fault(v, s); !f.IsZero() {
		c.bad.Add(place, f)
		return 0
	}
	return v
}

func checkNumbers(bad *invalid.List, place string, values []float64, s sign) {
	for i, v := range values {
		if f := fault(v, s); !f.IsZero() {
			bad.Add(fmt.Sprintf("%s[%d]", place, i), f)
		}
	}
}

// CheckTargets checks that every target is finite and not negative.
func CheckTargets(place string, targets []float64) error {
	for _, v := range targets {
		if ok := v >= 0 && v <= largest; !ok {
			var bad invalid.List
			checkNumbers(&bad, place, targets, notNegative)
			return bad.Err()
		}
	}
	return nil
}

func (c *compiler) within(place string, v, lo, hi float64, want i18n.Message) {
	if v < lo || v > hi || math.IsNaN(v) {
		c.bad.Add(place, msgOutOfRange.With(v, want))
	}
}

func checkEnum(bad *invalid.List, place string, e protoreflect.Enum) {
	if e.Descriptor().Values().ByNumber(e.Number()) == nil {
		bad.Add(place, msgUnknownEnum.With(e.Number(), e.Descriptor().Name()))
	}
}

// show writes an SI value in the unit that the case's author uses.
func show(v float64, u units.Unit) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v/u.SI, 'g', 8, 64), 64) // it reads what was just written
	return strconv.FormatFloat(rounded, 'f', -1, 64) + " (" + u.Name + ")"
}

// A series is a checked Series. If it was absent or faulty it has no rows, and
// is zero throughout.
type series struct {
	// rows has one entry, or one per scenario; each has one value, or one per period.
	rows   [][]float64
	places []string
}

func (s series) given() bool { return len(s.rows) > 0 }

func (s series) at(scenario, period int) float64 {
	if !s.given() {
		return 0
	}
	row := s.rows[min(scenario, len(s.rows)-1)]
	return row[min(period, len(row)-1)]
}

// each visits every value that was written, with a function that gives its place.
func (s series) each(visit func(v *float64, place func() string)) {
	for i, row := range s.rows {
		for t := range row {
			visit(&row[t], func() string {
				if len(row) == 1 {
					return s.places[i]
				}
				return fmt.Sprintf("%s.values[%d]", s.places[i], t)
			})
		}
	}
}

func (c *compiler) required(place string, s *v1.Series, want i18n.Message) series {
	if s == nil {
		c.bad.Add(place, msgMissing.With(want))
	}
	return c.series(place, s, notNegative)
}

func (c *compiler) series(place string, s *v1.Series, sg sign) series {
	if s == nil {
		return series{}
	}
	before := c.bad.Len()
	var out series
	add := func(place string, s *v1.Series) {
		out.rows, out.places = append(out.rows, c.row(place, s, sg)), append(out.places, place)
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
func (c *compiler) row(place string, s *v1.Series, sg sign) []float64 {
	constant, values := s != nil && s.Constant != nil, s.GetValues()
	switch {
	case len(s.GetByScenario()) > 0 || constant && len(values) > 0:
		c.bad.Add(place, msgMixedForms)
	case constant:
		return []float64{c.number(place+".constant", s.GetConstant(), sg)}
	case len(values) != c.periods:
		c.bad.Add(place+".values", msgSeriesLength.With(len(values), c.periods))
	default:
		checkNumbers(&c.bad, place+".values", values, sg)
	}
	return slices.Clone(values)
}

// sample lists the first few names.
func sample(names []string) string {
	const shown = 8
	text := ""
	for i, name := range names {
		if i == shown {
			return text + ", …"
		}
		if i > 0 {
			text += ", "
		}
		text += name
	}
	return text
}
