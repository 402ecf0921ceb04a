package planning

import (
	"cmp"
	"slices"
	"strings"

	"google.golang.org/protobuf/proto"

	"github.com/tailrace-hydro/tailrace/internal/invalid"
	"github.com/tailrace-hydro/tailrace/internal/plan/compile"
	"github.com/tailrace-hydro/tailrace/internal/plan/rulechart"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

const (
	fewestYears  = 3
	defaultFolds = 3
	mostFolds    = 10
	// chartNumbers is about the most that one reservoir has in a candidate of each fit, all together.
	chartNumbers = 1000

	derivationPlace = "settings.derivation"
)

// A chartRequest is a checked derivation of a rule chart.
type chartRequest struct {
	*request
	reliabilities compile.Reliabilities
	years         []compile.Year
	// splits has one for each chart to fit. The first is that of the chart to give, and the rest are the folds.
	splits []split
}

// A split names the years that a chart is fitted to and those that it is judged on, by their indexes.
type split struct{ fitted, heldOut []int }

func newChartRequest(c *v1.Case, s *v1.Settings) (*chartRequest, error) {
	settings := &v1.Settings{Derivation: &v1.Derivation{}}
	proto.Merge(settings, s)
	if err := checkChartSettings(settings); err != nil {
		return nil, err
	}
	base, err := newRequest(c, settings)
	if err != nil {
		return nil, err
	}
	if err := checkChartCase(base.Case); err != nil {
		return nil, err
	}
	r := &chartRequest{request: base, years: base.WholeYears(base.scenarios)}
	switch {
	case len(r.years) < fewestYears && s.GetScenario() != "":
		return nil, invalid.New("settings.scenario", msgScenarioTooShort.With(len(r.years), fewestYears))
	case len(r.years) < fewestYears:
		return nil, invalid.New("case.horizon", msgRecordTooShort.With(len(r.years), fewestYears))
	}
	if r.reliabilities, err = r.Reliabilities(derivationPlace, settings.GetDerivation()); err != nil {
		return nil, err
	}
	return r, r.split(r.settings.GetDerivation())
}

// checkChartCase refuses a case that can have no chart, however long it is.
func checkChartCase(c *compile.Case) error {
	const leapYear = 366
	hasStorage := func(res *v1.Reservoir) bool { return res.PoolLevelM == nil }
	if !slices.ContainsFunc(c.Source.GetReservoirs(), hasStorage) {
		return invalid.New("case.reservoirs", msgChartNeedsStorage)
	}
	for t := range c.Model.Periods() {
		if c.Days(t) > leapYear {
			return invalid.New("case.horizon", msgPeriodOverAYear)
		}
	}
	if c.Past > 0 {
		return invalid.New("case.replan_from", msgChartFromReplan)
	}
	return nil
}

func checkChartSettings(s *v1.Settings) error {
	var bad invalid.List
	d := s.GetDerivation()
	refuse := func(place string, isGiven bool) {
		if isGiven {
			bad.Add(place, msgNotForDerivation)
		}
	}
	refuse("settings.method", s.GetMethod() != v1.Method_METHOD_UNSPECIFIED && s.GetMethod() != v1.Method_METHOD_AUTO)
	refuse("settings.robust", s.GetRobust())
	refuse("settings.cvar_share", s.GetCvarShare() != 0)
	refuse("settings.rule_chart", s.GetRuleChart() != nil)
	if d.GetConventional() && s.GetParticles() != 0 {
		bad.Add("settings.particles", msgConventionalHasNoSwarm)
	}
	if d.GetConventional() && s.GetIterations() != 0 {
		bad.Add("settings.iterations", msgConventionalHasNoSwarm)
	}
	if folds := d.GetFolds(); folds < 0 || folds > mostFolds {
		bad.Add(derivationPlace+".folds", msgFoldCount.With(folds, mostFolds))
	} else if folds > 0 && d.GetFitUntil() != "" {
		bad.Add(derivationPlace+".folds", msgFoldsBesideFitUntil)
	}
	return bad.Err()
}

// split sets the splits, and fills in the derivation's folds.
func (r *chartRequest) split(d *v1.Derivation) error {
	all, n := r.allYears(), len(r.years)
	if d.GetFitUntil() != "" {
		last := r.findYear(d.GetFitUntil())
		if last < fewestYears-1 || last == n-1 {
			return r.refuseFitUntil(d.GetFitUntil())
		}
		r.splits = []split{{all[:last+1], all[last+1:]}}
		return nil
	}
	d.Folds = cmp.Or(d.GetFolds(), defaultFolds)
	folds := int(d.GetFolds())
	if folds > n {
		return invalid.New(derivationPlace+".folds", msgFoldCount.With(folds, n))
	}
	if leavesOneYear := folds == 2 && n == fewestYears; leavesOneYear {
		return invalid.New(derivationPlace+".folds", msgFoldOfOneYear)
	}
	r.splits = []split{{fitted: all}}
	for k := 0; k < folds && folds > 1; k++ {
		from, to := k*n/folds, (k+1)*n/folds
		r.splits = append(r.splits, split{slices.Concat(all[:from], all[to:]), all[from:to]})
	}
	return nil
}

// findYear gives the index of the year of that name, or else of the only one whose name ends in that part; or -1.
func (r *chartRequest) findYear(name string) int {
	if i := slices.IndexFunc(r.years, func(y compile.Year) bool { return y.Name == name }); i >= 0 {
		return i
	}
	endsSo := func(y compile.Year) bool {
		return strings.HasSuffix(y.Name, "-"+name) || strings.HasSuffix(y.Name, " "+name)
	}
	i := slices.IndexFunc(r.years, endsSo)
	if slices.ContainsFunc(r.years[i+1:], endsSo) {
		return -1
	}
	return i
}

func (r *chartRequest) refuseFitUntil(name string) error {
	const place = derivationPlace + ".fit_until"
	if len(r.years) <= fewestYears {
		return invalid.New(place, msgTooShortToSplit.With(len(r.years), fewestYears))
	}
	return invalid.New(place, msgBadFitUntil.With(name, fewestYears, r.years[fewestYears-1].Name, r.years[len(r.years)-2].Name))
}

func (r *chartRequest) allYears() []int {
	all := make([]int, len(r.years))
	for i := range all {
		all[i] = i
	}
	return all
}

func (r *chartRequest) yearsOf(indexes []int) (years []compile.Year) {
	for _, i := range indexes {
		years = append(years, r.years[i])
	}
	return years
}

func (r *chartRequest) problem(years []int) rulechart.Problem {
	return rulechart.Problem{Case: r.Case, Record: r.Record(r.yearsOf(years)), Reliabilities: r.reliabilities}
}

// chartModel tells a replica how to score the candidates of a fit to some years.
func (r *chartRequest) chartModel(years []int) *v1.Model {
	m := &v1.Model{
		Case: r.Source, Rule: v1.Rule_RULE_CHART, Discharge: r.settings.GetDischarge(), ModelVersion: LatestModelVersion,
		Objective: r.settings.GetObjective(), Chart: &v1.ChartModel{Derivation: r.settings.GetDerivation()},
	}
	if len(r.scenarios) == 1 {
		m.Case = r.Narrow(r.scenarios[0])
	}
	for _, y := range years {
		m.Chart.Years = append(m.Chart.Years, int32(y))
	}
	return m
}
