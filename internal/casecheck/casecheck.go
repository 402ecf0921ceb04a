// Package casecheck tells a case's author what was understood of it, and warns of
// figures that are valid but look like slips of units.
package casecheck

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tailrace-hydro/tailrace/internal/calendar"
	"github.com/tailrace-hydro/tailrace/internal/casereader"
	"github.com/tailrace-hydro/tailrace/internal/compile"
	"github.com/tailrace-hydro/tailrace/internal/report/table"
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
}

// Write describes a case that has been read, and ends with its warnings.
func Write(w io.Writer, f *casereader.File) error {
	compiled, err := compile.New(f.Case, v1.Discharge_DISCHARGE_UNSPECIFIED)
	if err != nil {
		return err
	}
	c := checker{compiled}
	sections := []string{c.overview()}
	if len(f.Tables) > 0 {
		sections = append(sections, tables(f.Tables))
	}
	for r := range c.Model.Reservoirs {
		sections = append(sections, c.reservoir(r), c.totals(r))
	}
	warnings := warningLines(f, compiled)
	verdict := "The case is valid.\n"
	if len(warnings) > 0 {
		verdict = fmt.Sprintf("The case is valid, with %s.\n", counted(len(warnings), "warning"))
	}
	_, err = io.WriteString(w, strings.Join(append(sections, strings.Join(warnings, "")+verdict), "\n"))
	return err
}

// WriteWarnings writes only the warnings that Write ends with.
func WriteWarnings(w io.Writer, f *casereader.File) error {
	compiled, err := compile.New(f.Case, v1.Discharge_DISCHARGE_UNSPECIFIED)
	if err != nil {
		return err
	}
	for _, warning := range warningLines(f, compiled) {
		if _, err := io.WriteString(w, warning); err != nil {
			return err
		}
	}
	return nil
}

// warningLines tells what was assumed in reading a case, and what is unlikely in it.
func warningLines(f *casereader.File, compiled *compile.Case) (lines []string) {
	all := slices.Clone(f.Warnings)
	for _, p := range Warnings(compiled) {
		all = append(all, f.Locate(p))
	}
	for _, p := range all {
		lines = append(lines, words.Plain(fmt.Sprintf("Warning: %s: %s", p.Place, p.Message))+"\n")
	}
	return lines
}

func line(name, format string, args ...any) string {
	return fmt.Sprintf("%-11s %s\n", name, words.Plain(fmt.Sprintf(format, args...)))
}

func (c checker) overview() string {
	periods := c.Calendar.Periods()
	step := cmp.Or(map[v1.Step]string{
		v1.Step_STEP_MONTH: "month", v1.Step_STEP_TEN_DAY: "ten-day period", v1.Step_STEP_WEEK: "week", v1.Step_STEP_DAY: "day",
	}[c.Source.GetHorizon().GetStep()], "listed period")
	text := line("Case", "%s", cmp.Or(c.Source.GetName(), "(no name)")) +
		line("Horizon", "%s, %s to %s (%s)", counted(periods, step), c.Calendar.Date(0), c.lastDay(periods),
			counted(calendar.DaysBetween(c.Calendar[0], c.Calendar[periods]), "day"))
	if c.Past > 0 {
		text += line("Re-plan", "from %s, after %s", c.Calendar.Date(c.Past), counted(c.Past, step))
	}
	names := c.Scenarios
	if len(names) > mostScenarios {
		names = []string{names[0], names[1], "…", names[len(names)-1]}
	}
	u := c.Units
	return text + line("Scenarios", "%d: %s", len(c.Scenarios), strings.Join(names, ", ")) +
		line("Units", "volume %s, energy %s, level %s, flow %s, power %s", u.Volume.Name, u.Energy.Name, u.Level.Name, u.Flow.Name, u.Power.Name)
}

// lastDay is the day before period t starts.
func (c checker) lastDay(t int) string { return c.Calendar[t].AddDate(0, 0, -1).Format(time.DateOnly) }

func tables(all []casereader.Table) string {
	text := "Tables\n"
	for _, t := range all[:min(len(all), mostTables)] {
		header := "no header"
		if t.Header != "" {
			header = fmt.Sprintf("under \"%.60s\"", t.Header)
		}
		text += "  " + words.Plain(fmt.Sprintf("%s: from %s, %s", t.Use, t.Place, header)) + "\n" +
			fmt.Sprintf("      %s; in %s\n", t.Extent, t.Unit)
	}
	if len(all) > mostTables {
		text += fmt.Sprintf("  and %d more\n", len(all)-mostTables)
	}
	return text
}

func (c checker) reservoir(r int) string {
	res, source, periods := c.Model.Reservoirs[r], c.Source.GetReservoirs()[r], c.periods(0, r)
	text := line("Reservoir", "%s", source.GetName())
	storage := func(name string, volume float64) {
		text += line("  "+name, "%s, at %s", amount(volume, c.Units.Volume), amount(res.Level.At(volume), c.Units.Level))
	}
	top := largest(periods, maxStorage)
	if source.PoolLevelM != nil {
		text += line("  pool", "%s, run-of-river", amount(source.GetPoolLevelM(), c.Units.Level))
	} else {
		storage("dead", res.Dead)
		if c.Past > 0 {
			storage("observed", res.Initial)
		} else {
			storage("initial", res.Initial)
		}
		if lowest := -largest(periods, func(p *reservoir.Period) float64 { return -p.MaxStorage }); lowest < top {
			storage("low limit", lowest)
		}
		storage("maximum", top)
	}
	if p := res.Plant; p != nil {
		capacity := largest(periods, func(p *reservoir.Period) float64 { return p.MaxEnergy * 3600 / p.Seconds })
		text += line("  plant", "%s, coefficient %s, gross head up to %s", amount(capacity, c.Units.Power), figure(p.Coefficient),
			amount(res.Level.At(top)-p.Tailwater.At(0), c.Units.Level))
	}
	if source.GetDownstream() != "" {
		text += line("  flows to", "%s, taking %s", source.GetDownstream(), counted(int(source.GetTravelPeriods()), "period"))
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
	t := table.Table{Rows: len(rows)}
	t.AddKey(table.Texts("Scenario", func(row int) string { return c.Scenarios[rows[row].scenario] }))
	t.AddKey(table.Texts("Totals for", func(row int) string { return c.Calendar.Date(rows[row].first) + " to " + c.lastDay(rows[row].end) }))
	add := func(name string, u units.Unit, value func([]reservoir.Period) float64) {
		t.Add(table.Column{Name: name, Unit: u.Name, Numeric: true, Cell: func(row int) table.Cell {
			return table.Cell{Text: figure(value(periods(row)) / u.SI)}
		}})
	}
	total := func(of field) func([]reservoir.Period) float64 {
		return func(periods []reservoir.Period) float64 { return sum(periods, of) }
	}
	add("Inflow", c.Units.Volume, total(inflow))
	add("Mean inflow", c.Units.Flow, meanInflow)
	for d, user := range c.Source.GetReservoirs()[r].GetDemands() {
		add(user.GetName(), c.Units.Volume, total(demand(d)))
	}
	if c.Model.Reservoirs[r].Plant != nil {
		add("Plan", c.Units.Energy, total(plan))
	}
	text := t.Text(pageWidth)
	if len(all) > len(rows) {
		text += fmt.Sprintf("These are the driest and the wettest of %d years.\n", len(all))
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

func amount(si float64, u units.Unit) string {
	if strings.HasPrefix(u.Name, "1e") {
		return figure(si/u.SI) + " × " + u.Name
	}
	return figure(si/u.SI) + " " + u.Name
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
