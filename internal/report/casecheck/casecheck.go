// Package casecheck tells a case's author what was understood of it, and warns of
// figures that are valid but look like slips of units.
package casecheck

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/tailrace-hydro/tailrace/internal/calendar"
	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/casereader"
	"github.com/tailrace-hydro/tailrace/internal/plan/compile"
	"github.com/tailrace-hydro/tailrace/internal/report/layout"
	"github.com/tailrace-hydro/tailrace/internal/units"
	"github.com/tailrace-hydro/tailrace/internal/words"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

const (
	pageWidth = 120
	// Longer lists are cut short.
	mostScenarios, mostTables, mostYears = 12, 40, 24
)

type checker struct {
	*compile.Case
	i18n.Lang
}

// Write describes a case that has been read, and ends with its warnings.
func Write(w io.Writer, f *casereader.File, lang i18n.Lang) error {
	compiled, err := compile.New(f.Case, v1.Discharge_DISCHARGE_UNSPECIFIED)
	if err != nil {
		return err
	}
	c := checker{compiled, lang}
	sections := []string{c.overview()}
	if len(f.Tables) > 0 {
		sections = append(sections, c.tables(f.Tables))
	}
	for r := range c.Model.Reservoirs {
		sections = append(sections, c.reservoir(r), c.totals(r))
	}
	warnings := c.warningLines(f)
	verdict := c.Say(words.CaseValid)
	if len(warnings) > 0 {
		verdict = c.Say(words.CaseValidWith, words.NWarnings.With(len(warnings)))
	}
	_, err = io.WriteString(w, strings.Join(append(sections, strings.Join(warnings, "")+verdict+"\n"), "\n"))
	return err
}

// WriteWarnings writes only the warnings that Write ends with.
func WriteWarnings(w io.Writer, f *casereader.File, lang i18n.Lang) error {
	compiled, err := compile.New(f.Case, v1.Discharge_DISCHARGE_UNSPECIFIED)
	if err != nil {
		return err
	}
	for _, warning := range (checker{compiled, lang}).warningLines(f) {
		if _, err := io.WriteString(w, warning); err != nil {
			return err
		}
	}
	return nil
}

// warningLines tells what was assumed in reading a case, and what is unlikely in it.
func (c checker) warningLines(f *casereader.File) (lines []string) {
	all := slices.Clone(f.Warnings)
	for _, p := range Warnings(c.Case) {
		all = append(all, f.Locate(p))
	}
	for _, p := range all {
		lines = append(lines, words.Plain(c.Say(words.Warning, p.Line()))+"\n")
	}
	return lines
}

// line sets a text beside its name.
func (c checker) line(name i18n.Message, text string) string {
	const nameWidth = 11
	label := c.Say(name)
	return fmt.Sprintf("%s%*s %s\n", label, max(nameWidth-layout.Width(label), 0), "", words.Plain(text))
}

var periodCounts = map[v1.Step]i18n.Message{
	v1.Step_STEP_MONTH: words.NMonths, v1.Step_STEP_TEN_DAY: words.NTenDays, v1.Step_STEP_WEEK: words.NWeeks, v1.Step_STEP_DAY: words.NDays,
}

func (c checker) overview() string {
	periods := c.Calendar.Periods()
	step, regular := periodCounts[c.Source.GetHorizon().GetStep()]
	if !regular {
		step = words.NListedPeriods
	}
	text := c.line(words.Case, cmp.Or(c.Source.GetName(), c.Say(words.NoName))) +
		c.line(words.Horizon, c.Say(words.HorizonSpan, step.With(periods), c.Calendar.Date(0), c.lastDay(periods),
			words.NDays.With(calendar.DaysBetween(c.Calendar[0], c.Calendar[periods]))))
	if c.Past > 0 {
		text += c.line(words.ReplanLine, c.Say(words.ReplanAfter, c.Calendar.Date(c.Past), step.With(c.Past)))
	}
	names := c.Scenarios
	if len(names) > mostScenarios {
		names = []string{names[0], names[1], "…", names[len(names)-1]}
	}
	u := c.Units
	return text + c.line(words.ScenariosLine, c.Say(words.ScenarioList, len(c.Scenarios), strings.Join(names, ", "))) +
		c.line(words.UnitsLine, c.Say(words.UnitList, c.unit(u.Volume), c.unit(u.Energy), c.unit(u.Level), c.unit(u.Flow), c.unit(u.Power)))
}

// lastDay is the day before period t starts.
func (c checker) lastDay(t int) string { return c.Calendar[t].AddDate(0, 0, -1).Format(time.DateOnly) }

func (c checker) tables(all []casereader.Table) string {
	text := c.Say(words.TablesRead) + "\n"
	for _, t := range all[:min(len(all), mostTables)] {
		header := c.Say(words.NoHeader)
		if t.Header != "" {
			header = c.Say(words.UnderHeader, fmt.Sprintf("%.60s", t.Header))
		}
		text += "  " + words.Plain(c.Say(words.TableFrom, t.Use, t.Place, header)) + "\n" +
			"      " + c.Say(words.TableIn, t.Extent, t.Unit) + "\n"
	}
	if len(all) > mostTables {
		text += "  " + c.Say(words.MoreTables, len(all)-mostTables) + "\n"
	}
	return text
}

func (c checker) reservoir(r int) string {
	res, source, periods := c.Model.Reservoirs[r], c.Source.GetReservoirs()[r], c.periods(0, r)
	text := c.line(words.Reservoir, source.GetName())
	storage := func(name i18n.Message, volume float64) {
		text += c.line(name, c.Say(words.StorageAtLevel, c.amount(volume, c.Units.Volume), c.amount(res.Level.At(volume), c.Units.Level)))
	}
	top := largest(periods, maxStorage)
	if source.PoolLevelM != nil {
		text += c.line(words.PoolLine, c.Say(words.RunOfRiverAt, c.amount(source.GetPoolLevelM(), c.Units.Level)))
	} else {
		storage(words.DeadLine, res.Dead)
		if c.Past > 0 {
			storage(words.ObservedLine, res.Initial)
		} else {
			storage(words.InitialLine, res.Initial)
		}
		if lowest := -largest(periods, func(p *reservoir.Period) float64 { return -p.MaxStorage }); lowest < top {
			storage(words.LowLimitLine, lowest)
		}
		storage(words.MaximumLine, top)
	}
	if p := res.Plant; p != nil {
		capacity := largest(periods, func(p *reservoir.Period) float64 { return p.MaxEnergy * 3600 / p.Seconds })
		text += c.line(words.PlantLine, c.Say(words.PlantFigures, c.amount(capacity, c.Units.Power), figure(p.Coefficient),
			c.amount(res.Level.At(top)-p.Tailwater.At(0), c.Units.Level)))
	}
	if source.GetDownstream() != "" {
		text += c.line(words.FlowsToLine, c.Say(words.FlowsTaking, source.GetDownstream(), words.NPeriods.With(int(source.GetTravelPeriods()))))
	}
	return text
}

// A stretch is the periods from first until end of one scenario.
type stretch struct{ scenario, first, end int }

// stretches cuts each scenario into years, counted from the horizon's start.
func (c checker) stretches() (all []stretch) {
	for scenario := range c.Scenarios {
		for first, years := 0, 1; first < c.Calendar.Periods(); years++ {
			if end, _ := c.Calendar.Index(c.Calendar[0].AddDate(years, 0, 0)); end > first {
				all, first = append(all, stretch{scenario, first, end}), end
			}
		}
	}
	return all
}

// extremes keeps, in their order, the few stretches with the least and with the most
// mean inflow: a slip shows there.
func (c checker) extremes(all []stretch, r int) []stretch {
	const few = 5
	flows := make(map[stretch]float64, len(all))
	for _, s := range all {
		flows[s] = meanInflow(c.periods(s.scenario, r)[s.first:s.end])
	}
	ranked := slices.SortedStableFunc(slices.Values(all), func(a, b stretch) int { return cmp.Compare(flows[a], flows[b]) })
	kept := slices.Concat(ranked[:few], ranked[len(ranked)-few:])
	return slices.DeleteFunc(slices.Clone(all), func(s stretch) bool { return !slices.Contains(kept, s) })
}

// totals tabulates what each scenario brings and asks for, year by year.
func (c checker) totals(r int) string {
	all := c.stretches()
	rows := all
	if len(all) > mostYears {
		rows = c.extremes(all, r)
	}
	periods := func(row int) []reservoir.Period {
		return c.periods(rows[row].scenario, r)[rows[row].first:rows[row].end]
	}
	t := layout.Table{Rows: len(rows)}
	t.AddKey(layout.Texts(c.Say(words.Scenario), func(row int) string { return c.Scenarios[rows[row].scenario] }))
	t.AddKey(layout.Texts(c.Say(words.TotalsFor), func(row int) string {
		return c.Say(i18n.FromTo, c.Calendar.Date(rows[row].first), c.lastDay(rows[row].end))
	}))
	add := func(name string, u units.Unit, value func([]reservoir.Period) float64) {
		t.Add(layout.Column{Name: name, Unit: c.unit(u), Numeric: true, Cell: func(row int) layout.Cell {
			return layout.Cell{Text: figure(value(periods(row)) / u.SI)}
		}})
	}
	total := func(of field) func([]reservoir.Period) float64 {
		return func(periods []reservoir.Period) float64 { return sum(periods, of) }
	}
	add(c.Say(words.Inflow), c.Units.Volume, total(inflow))
	add(c.Say(words.MeanInflow), c.Units.Flow, meanInflow)
	for d, user := range c.Source.GetReservoirs()[r].GetDemands() {
		add(user.GetName(), c.Units.Volume, total(demand(d)))
	}
	if c.Model.Reservoirs[r].Plant != nil {
		add(c.Say(words.Plan), c.Units.Energy, total(plan))
	}
	text := t.Text(pageWidth)
	if len(all) > len(rows) {
		text += c.Say(words.ExtremeYears, len(all)) + "\n"
	}
	return text
}

// periods gives a reservoir's inputs over the whole horizon, the past included.
func (c checker) periods(scenario, r int) []reservoir.Period {
	coming := c.Model.Scenarios[scenario].Periods[r]
	if c.Past == 0 {
		return coming
	}
	return slices.Concat(c.PastPeriods[scenario][r], coming)
}

func (c checker) years() float64 {
	return float64(calendar.DaysBetween(c.Calendar[0], c.Calendar[c.Calendar.Periods()])) / 365.25
}

// A field picks one input of a period.
type field func(*reservoir.Period) float64

func inflow(p *reservoir.Period) float64 { return p.Inflow }

func plan(p *reservoir.Period) float64 { return p.Plan }

func maxStorage(p *reservoir.Period) float64 { return p.MaxStorage }

func demand(d int) field { return func(p *reservoir.Period) float64 { return p.Demands[d] } }

func sum(periods []reservoir.Period, of field) (total float64) {
	for i := range periods {
		total += of(&periods[i])
	}
	return total
}

func meanInflow(periods []reservoir.Period) float64 {
	return sum(periods, inflow) / sum(periods, func(p *reservoir.Period) float64 { return p.Seconds })
}

func largest(periods []reservoir.Period, of field) float64 {
	most := math.Inf(-1)
	for i := range periods {
		most = max(most, of(&periods[i]))
	}
	return most
}

// figure writes a number to five digits, or as a whole number if it has more.
func figure(x float64) string {
	const digits = 5
	if x == 0 {
		return "0"
	}
	text := words.Fixed(x, min(max(digits-1-int(math.Floor(math.Log10(math.Abs(x)))), 0), 12))
	if strings.Contains(text, ".") {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	return text
}

func (c checker) amount(si float64, u units.Unit) string {
	name := c.unit(u)
	if strings.HasPrefix(name, "1") { // a power of ten
		name = "× " + name
	}
	return figure(si/u.SI) + " " + name
}

// unit names a unit in a way that a case file may use.
func (c checker) unit(u units.Unit) string { return c.Say(msgUnitSpelling, u.Name, u.Label()) }
