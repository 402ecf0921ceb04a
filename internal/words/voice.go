package words

import (
	"strings"

	"github.com/tailrace-hydro/tailrace/internal/plan/compile"
	"github.com/tailrace-hydro/tailrace/internal/units"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// Amounts below these are rounding noise: the objective counts whole cubic
// metres, and targets are kept to 0.01 kWh.
const (
	leastVolumeM3  = 0.5
	leastEnergyKWh = 0.005
)

// A Voice speaks of one result in one language, with the result's units and
// calendar.
type Voice struct {
	Lang
	// Volume, Energy and Level write m³, kWh and m in the case's units.
	Volume, Energy, Level Scale
	// NamesScenarios is false for a case without scenarios.
	NamesScenarios bool

	manyYears, isComparison bool
	days                    map[string]int // each period's length, by its first day
}

// NewVoice prepares to speak of a result. It fails if the result names a unit
// that this program does not know.
func NewVoice(result *v1.Result, lang Lang) (*Voice, error) {
	set, err := units.FromProto(result.GetUnits())
	if err != nil {
		return nil, err
	}
	scale := func(u units.Unit, least float64) Scale {
		return Scale{Unit: u.Label(lang == Chinese), SI: u.SI, Least: least}
	}
	v := &Voice{Lang: lang, Level: scale(set.Level, 0), days: map[string]int{}}
	v.Level.Decimals = 2
	for _, run := range result.GetRuns() {
		first := result.GetRuns()[0]
		v.NamesScenarios = v.NamesScenarios || run.GetScenario() != compile.BaseScenario
		v.isComparison = v.isComparison || run.GetScheme() != first.GetScheme()
	}

	// The smallest reservoir of a cascade sets the decimals, so that it is legible too.
	var volumes, energies smallest
	if runs := result.GetRuns(); len(runs) > 0 {
		for _, reservoir := range runs[0].GetReservoirs() {
			var volume, energy float64
			for _, p := range reservoir.GetObserved() {
				v.addPeriod(p.GetStart(), p.GetDays())
			}
			for _, p := range reservoir.GetPeriods() {
				v.addPeriod(p.GetStart(), p.GetDays())
				volume = max(volume, p.GetInflowM3(), p.GetTurbineM3()+p.GetBypassM3())
				energy = max(energy, p.GetPlanKwh(), p.GetEnergyKwh())
			}
			volumes.add(volume)
			energies.add(energy)
		}
	}
	v.Volume = scale(set.Volume, leastVolumeM3).fitted(float64(volumes))
	v.Energy = scale(set.Energy, leastEnergyKWh).fitted(float64(energies))

	years := map[string]bool{}
	for start := range v.days {
		year, _, _ := strings.Cut(start, "-")
		years[year] = true
	}
	v.manyYears = len(years) > 1
	return v, nil
}

func (v *Voice) addPeriod(start string, days int32) { v.days[start] = int(days) }

// Days is the length of the result's period that begins on start.
func (v *Voice) Days(start string) int { return v.days[start] }

// Again writes an amount whose unit the sentence has named already. Chinese
// repeats the unit, since its 万 reads as part of the number.
func (l Lang) Again(s Scale, si float64) string {
	if l == English {
		s.Unit = ""
	}
	return s.Amount(si)
}

// smallest keeps the least positive number added to it; 0 if there was none.
type smallest float64

func (s *smallest) add(x float64) {
	if x > 0 && (*s == 0 || x < float64(*s)) {
		*s = smallest(x)
	}
}

// Annotate fills in the English text of every explanation and warning of a
// result. A result whose units are unknown is annotated in SI.
func Annotate(result *v1.Result) {
	v, err := NewVoice(result, English)
	if err != nil {
		v, _ = NewVoice(&v1.Result{Runs: result.GetRuns()}, English) // the default units cannot fail
	}
	explain := func(explanations []*v1.Explanation) {
		for _, e := range explanations {
			e.Text = v.Explain(e, v.Days(e.GetStart()))
		}
	}
	for _, run := range result.GetRuns() {
		for _, reservoir := range run.GetReservoirs() {
			explain(reservoir.GetExplanations())
		}
	}
	for _, reservoir := range result.GetRobust().GetReservoirs() {
		explain(reservoir.GetExplanations())
	}
	for _, w := range result.GetWarnings() {
		w.Text = v.Warn(w)
	}
}
